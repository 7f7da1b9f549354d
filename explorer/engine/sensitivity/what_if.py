"""Reoptimisation of a tableau: the pivots from the old basis to the new optimum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from explorer.engine.geometry.polyhedron import polyhedron_of
from explorer.engine.lp.pivoting import End, Pivot, reoptimise
from explorer.engine.lp.tableau import LINE, Tableau
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Array
from explorer.engine.problem import ConstraintSide
from explorer.engine.sensitivity.changes import (
    Change,
    NewColumn,
    NewCost,
    NewRightHandSide,
    NewRow,
    WhatIf,
    changed_rhs,
)
from explorer.engine.sensitivity.rhs import row_names
from explorer.engine.sensitivity.tableau_ranges import TableauRanges, stated_value


@dataclass(frozen=True, eq=False)
class Reoptimisation(WhatIf):
    """The changed problem, the old basis in it, and the pivots from there to the end."""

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


def what_if(ranges: TableauRanges, changes: Sequence[Change]) -> Reoptimisation:
    """Apply changes, and pivot from the old optimal basis until the changed problem is solved."""
    model, objective = ranges.model, ranges.objective.copy()
    variables, arithmetic, old_sides = model.problem.variables, model.arithmetic, model.region_sides
    for change in changes:
        if isinstance(change, NewCost):
            objective[variables.index(change.variable)] = model.sign * EXACT.number(change.value)
    sides = _changed_sides(ranges, changes)
    changed_rows = tuple(row for row, side in enumerate(sides) if row >= len(old_sides) or side != old_sides[row])
    region = stated = polyhedron_of(sides, variables, arithmetic)
    artificial = None
    if len(changes) == 1 and isinstance(changes[0], NewRow) and sides[-1].relation == "=":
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
    answer = end.status, end.tableau.plan, stated_value(model, end.tableau), len(pivots)
    return Reoptimisation(changes, *answer, model, objective, changed_rows, start, artificial, pivots, end)


def _changed_sides(ranges: TableauRanges, changes: Sequence[Change]) -> list[ConstraintSide]:
    """Return the rows of the region after changes. The old rows keep their places."""
    sides, taken = list(ranges.model.region_sides), set(row_names(ranges.model.problem))
    for change in changes:
        if isinstance(change, NewRightHandSide):
            row = ranges.right_hand_sides[changed_rhs(ranges, change)].row
            constraint, relation = sides[row]
            low = constraint.low if relation == "<=" else change.value
            high = constraint.high if relation == ">=" else change.value
            sides[row] = ConstraintSide(replace(constraint, low=low, high=high), relation)
        elif isinstance(change, NewColumn):
            for row, name, _ in ranges.right_hand_sides:
                if name in change.entries:
                    constraint, relation = sides[row]
                    terms = {**constraint.terms, change.variable: change.entries[name]}
                    sides[row] = ConstraintSide(replace(constraint, terms=terms), relation)
        elif isinstance(change, NewRow):
            name = change.constraint.name or "new"
            while name in taken:
                name += "_"
            taken.add(name)
            sides += replace(change.constraint, name=name, place=None).sides
    return sides
