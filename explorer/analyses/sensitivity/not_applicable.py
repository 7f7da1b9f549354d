"""Why the sensitivity analysis does not start."""

from collections.abc import Sequence

from explorer.engine.problem import Problem
from explorer.engine.sensitivity.rhs import right_hand_sides_of
from explorer.figures.typeset import listing, printable
from explorer.walkthrough.not_applicable import NotApplicableWalkthrough


def names_unknown(problem: Problem, variables: Sequence[str], rows: Sequence[str]) -> NotApplicableWalkthrough:
    """Name the first variable or row of a what-if that the problem lacks, and list those that it has."""
    if variables:
        noun, name, known = "variable", variables[0], list(problem.variables)
    else:
        noun, name = "row", rows[0]
        known = list(dict.fromkeys(rhs.name for rhs in right_hand_sides_of(problem)))
    headline = f"The what-if names the {noun} “{printable(name[:40])}”, which this problem lacks"
    return NotApplicableWalkthrough(problem, headline, f"It has {printable(listing(known)) or 'none'}")
