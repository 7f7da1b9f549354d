"""Why the sensitivity analysis does not start."""

from collections.abc import Sequence

from explorer.engine.problem import Problem
from explorer.engine.sensitivity.rhs import limits_of
from explorer.engine.sensitivity.run import MOST_TABLEAU_ENTRIES, tableau_size
from explorer.figures.typeset import listing, printable
from explorer.walkthrough.not_applicable import RefusalStory


def tableau_too_large(problem: Problem) -> RefusalStory:
    detail = f"Its tableau would have {tableau_size(problem):,} entries, and the limit is {MOST_TABLEAU_ENTRIES:,}"
    return RefusalStory(problem, f"With {len(problem.variables):,} variables, the model is too large", detail)


def names_unknown(problem: Problem, variables: Sequence[str], rows: Sequence[str]) -> RefusalStory:
    noun, name = ("variable", variables[0]) if variables else ("row", rows[0])
    known = problem.variables if variables else list(dict.fromkeys(limit.name for limit in limits_of(problem)))
    headline = f"The what-if names the {noun} “{printable(name[:40])}”, which this problem lacks"
    return RefusalStory(problem, headline, f"It has {printable(listing(known)) or 'none'}")
