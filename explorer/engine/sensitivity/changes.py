"""The changes that a what-if can make, and what comes of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Constraint, Problem
from explorer.engine.sensitivity.ranging import Ranges
from explorer.engine.sensitivity.rhs import right_hand_sides_of


class NewCost(NamedTuple):
    """A new objective coefficient for one variable."""

    variable: str
    value: Fraction


class NewRightHandSide(NamedTuple):
    """A new right-hand side for one row."""

    row: str
    value: Fraction
    end: str = ""  # "lower" or "upper", for a two-sided row


class NewColumn(NamedTuple):
    """New matrix entries for one variable."""

    variable: str
    entries: Mapping[str, Fraction]  # by row; the others stay


class NewRow(NamedTuple):
    """An added constraint."""

    constraint: Constraint


Change: TypeAlias = NewCost | NewRightHandSide | NewColumn | NewRow


@dataclass(frozen=True, eq=False)
class WhatIf:
    """The exact answer for the problem with all the changes made."""

    changes: Sequence[Change]
    status: Literal["optimal", "infeasible", "unbounded"]
    plan: Array  # this and the value mean something only at an optimum
    value: Scalar
    pivot_count: int


def unknown_names(problem: Problem, change: Change) -> tuple[list[str], list[str]]:
    """Return the variables and the rows that a change names and the problem lacks."""
    variables: list[str] = []
    rows: list[str] = []
    if isinstance(change, NewCost):
        variables = [change.variable]
    elif isinstance(change, NewRightHandSide):
        rows = [change.row]
    elif isinstance(change, NewColumn):
        variables, rows = [change.variable], list(change.entries)
    else:
        variables = list(change.constraint.terms)
    right_hand_sides = right_hand_sides_of(problem)
    known = {rhs.name for rhs in right_hand_sides}
    if isinstance(change, NewRightHandSide) and change.end and change.row in known:
        relation = ">=" if change.end == "lower" else "<="
        if not any(rhs.name == change.row and rhs.side.relation == relation for rhs in right_hand_sides):
            return [], [f"{change.end} {change.row}"]
    return [name for name in variables if name not in problem.variables], [name for name in rows if name not in known]


def changed_rhs(ranges: Ranges, change: NewRightHandSide) -> int:
    """Return the index of the right-hand side that a change means."""
    named = (
        index for index, rhs in enumerate(ranges.right_hand_sides) if (rhs.name, rhs.end) == (change.row, change.end)
    )
    return next(named, ranges.reported[change.row])
