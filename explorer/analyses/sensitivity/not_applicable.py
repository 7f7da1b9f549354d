"""Why the sensitivity analysis does not start."""

from collections.abc import Sequence

from explorer.engine.problem import Problem
from explorer.engine.sensitivity.rhs import limits_of
from explorer.engine.sensitivity.run import MAX_TABLEAU_ENTRIES, tableau_size
from explorer.figures.typeset import listing, printable
from explorer.walkthrough.not_applicable import NotApplicableWalkthrough


def tableau_too_large(problem: Problem) -> NotApplicableWalkthrough:
    detail = f"Its tableau would have {tableau_size(problem):,} entries, and the limit is {MAX_TABLEAU_ENTRIES:,}"
    return NotApplicableWalkthrough(
        problem, f"With {len(problem.variables):,} variables, the model is too large", detail
    )


def names_unknown(problem: Problem, variables: Sequence[str], rows: Sequence[str]) -> NotApplicableWalkthrough:
    noun, name = ("variable", variables[0]) if variables else ("row", rows[0])
    known = problem.variables if variables else list(dict.fromkeys(limit.name for limit in limits_of(problem)))
    headline = f"The what-if names the {noun} “{printable(name[:40])}”, which this problem lacks"
    return NotApplicableWalkthrough(problem, headline, f"It has {printable(listing(known)) or 'none'}")
