"""Reoptimisation after one change: the pivots from the old basis to the new optimum."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from explorer.engine.geometry.polyhedron import polyhedron_of
from explorer.engine.lp.pivoting import End, Pivot, reoptimise
from explorer.engine.lp.tableau import LINE, Tableau
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Constraint, ConstraintSide, Problem
from explorer.engine.sensitivity.ranging import SensitivityRanges
from explorer.engine.sensitivity.rhs import right_hand_sides_of, row_names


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
class Reoptimisation:
    """The changed problem, the old basis in it, and the pivots from there to the end."""

    change: Change
    model: Model  # the old rows keep their places in its region
    objective: Array
    changed_rows: tuple[int, ...]  # with those that are new
    start: Tableau
    artificial: int | None  # the row whose slack costs M
    pivots: tuple[Pivot, ...]
    end: End

    @property
    def ray(self) -> Array:
        """The direction in which plans improve without bound, if the changed problem is unbounded."""
        tableau, column = self.end.tableau, self.end.column
        assert column is not None
        sign = 1 if tableau.reduced_costs[column] > 0 else -1
        return sign * tableau.table[len(tableau.region) : -1, column]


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


def what_if(ranges: SensitivityRanges, change: Change) -> Reoptimisation:
    """Apply a change, and pivot from the old optimal basis until the changed problem is solved."""
    model, objective = ranges.model, ranges.exact_objective.copy()
    variables, arithmetic, old_sides = model.problem.variables, model.arithmetic, model.region_sides
    if isinstance(change, NewCost):
        objective[variables.index(change.variable)] = model.sign * EXACT.number(change.value)
    sides = _changed_sides(ranges, change)
    changed_rows = tuple(row for row, side in enumerate(sides) if row >= len(old_sides) or side != old_sides[row])
    region = stated = polyhedron_of(sides, variables, arithmetic)
    artificial = None
    if isinstance(change, NewRow) and sides[-1].relation == "=":
        # The artificial variable is the slack of that half of the equation which the old plan satisfies.
        artificial, excess = len(sides) - 1, stated.excess(ranges.plan)[-1]
        half = ConstraintSide(sides[-1].constraint, ">=" if excess > 0 else "<=")
        region = polyhedron_of([*sides[:-1], half], variables, arithmetic)
    start = Tableau.at(region, objective, [row for row in ranges.tableau.tight.tolist() if row != LINE])
    satisfies_new_equation = artificial is not None and not start.slacks[artificial]
    *steps, end = [End(start, "optimal")] if satisfies_new_equation else reoptimise(start, artificial)
    assert isinstance(end, End)
    pivots = tuple(step for step in steps if isinstance(step, Pivot))
    model = model.with_region(stated, sides)
    return Reoptimisation(change, model, arithmetic.array(objective), changed_rows, start, artificial, pivots, end)


def _changed_sides(ranges: SensitivityRanges, change: Change) -> list[ConstraintSide]:
    """Return the rows of the region after a change. The old rows keep their places."""
    sides = list(ranges.model.region_sides)
    if isinstance(change, NewRightHandSide):
        named = (rhs for rhs in ranges.right_hand_sides if rhs.name == change.row and rhs.end == change.end)
        row, _, side = next(named, ranges.right_hand_sides[ranges.reported[change.row]])
        low = side.constraint.low if side.relation == "<=" else change.value
        high = side.constraint.high if side.relation == ">=" else change.value
        sides[row] = ConstraintSide(replace(side.constraint, low=low, high=high), side.relation)
    elif isinstance(change, NewColumn):
        for row, name, side in ranges.right_hand_sides:
            if name in change.entries:
                terms = {**side.constraint.terms, change.variable: change.entries[name]}
                sides[row] = ConstraintSide(replace(side.constraint, terms=terms), side.relation)
    elif isinstance(change, NewRow):
        taken = set(row_names(ranges.model.problem))
        name = change.constraint.name or "new"
        while name in taken:
            name += "_"
        sides += replace(change.constraint, name=name, place=None).sides
    return sides
