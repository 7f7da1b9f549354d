"""The prices and ranges of a small problem, from its exact tableau."""

from collections import deque
from contextlib import suppress
from functools import cached_property, partial

import numpy as np

from explorer.engine.control import AnalysisStopped, checkpoint, report_progress, run_limits
from explorer.engine.lp.base import Optimum
from explorer.engine.lp.pivoting import End, reoptimise
from explorer.engine.lp.tableau import Tableau
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.sensitivity.matrix_entries import entry_changes
from explorer.engine.sensitivity.parametric import along_coefficient, along_offset
from explorer.engine.sensitivity.ranging import Ends, EntryRanging, Ranges, VariedNumber
from explorer.engine.sensitivity.rhs import RightHandSide

_SECONDS_ON_REQUEST = 10.0  # for the ranges at another objective


class TableauRanges(Ranges):
    """The ranges at an optimal tableau. `objective` is the direction in which plans get better."""

    def __init__(self, model: Model, objective: Array, tableau: Tableau) -> None:
        super().__init__(model)
        self.objective, self.tableau = objective, tableau

    @classmethod
    def of(cls, model: Model, objective: Array) -> "TableauRanges | None":
        """Solve an exact model for an objective given in either arithmetic. Return None if it has no optimum."""
        region, objective = model.region, EXACT.array(objective)
        if not isinstance(optimum := region.maximize(objective), Optimum):
            return None
        priced = np.flatnonzero(optimum.multipliers)[::-1]
        # The solver gives no basis, so one is built from the priced rows first, then from the other tight ones.
        start = Tableau.at(region, objective, [*priced, *region.active_rows(optimum.point)[::-1]])
        (end,) = deque(reoptimise(start), maxlen=1)
        assert isinstance(end, End)
        return cls(model, objective, end.tableau)

    def for_objective(self, objective: Array) -> "TableauRanges | None":
        """Return all ranges for another objective, or None if it has no optimum or they cannot be found in time."""
        with suppress(AnalysisStopped), run_limits(_SECONDS_ON_REQUEST):
            if ranges := self.of(self.model, objective):
                _ = ranges.value, ranges.rows, ranges.costs, ranges.entries  # computed now, under the time limit
            return ranges
        return None

    @property
    def plan(self) -> Array:
        return self.tableau.plan

    @property
    def value(self) -> Scalar:
        return stated_value(self.model, self.tableau)

    @cached_property
    def slacks(self) -> list[Scalar]:
        return [self.tableau.slacks[rhs.row] for rhs in self.right_hand_sides]

    @cached_property
    def reduced_costs(self) -> Array:
        is_bound = np.ones(len(self.model.region), bool)
        is_bound[[rhs.row for rhs in self.right_hand_sides]] = False
        multipliers, normals = self.tableau.multipliers[is_bound], self.model.region.normals[is_bound]
        return np.asarray(self.model.sign * self.model.arithmetic.matmul(multipliers, normals))

    @cached_property
    def entries(self) -> list[EntryRanging]:
        report_progress("ranging the matrix entries")
        found: dict[tuple[str, int], EntryRanging] = {}
        for rhs in self.right_hand_sides:
            normal = self.model.region.normals[rhs.row]
            sides = [other.row for other in self.right_hand_sides if other.name == rhs.name]
            for variable in np.flatnonzero(normal).tolist():
                checkpoint()
                ends = self._entry_ends(rhs, variable, sides)
                if other_side := found.get((rhs.name, variable)):
                    ends = self._two_sided_ends(rhs, other_side, ends)
                found[rhs.name, variable] = EntryRanging(rhs, variable, rhs.side.sign * normal[variable], ends)
        return list(found.values())

    def _entry_ends(self, rhs: RightHandSide, variable: int, sides: list[int]) -> Ends:
        sign, changes = rhs.side.sign, entry_changes(self.tableau, rhs.row, variable, sides)
        entry = self.model.region.normals[rhs.row, variable]
        low, high = (None if change is None else sign * (entry + change) for change in changes)
        return (low, high) if sign > 0 else (high, low)

    def _two_sided_ends(self, rhs: RightHandSide, other_side: EntryRanging, ends: Ends) -> Ends:
        """Combine an entry's ranges in the two sides of a row.

        Both sides change together, so while one is tight the other keeps its distance.
        """
        if self.tableau.column_of(rhs.row) is not None:
            return ends
        if self.tableau.column_of(other_side.rhs.row) is not None:
            return other_side.ends
        lows, highs = ([end for end in pair if end is not None] for pair in zip(ends, other_side.ends, strict=True))
        return max(lows, default=None), min(highs, default=None)

    def _rhs(self, index: int) -> VariedNumber:
        tableau, (row, _, side) = self.tableau, self.right_hand_sides[index]
        column = tableau.column_of(row)
        slope = EXACT.number(0) if column is None else -tableau.reduced_costs[column]
        return VariedNumber(self.model.region.offsets[row], slope, side.sign, partial(along_offset, tableau, row))

    def _cost(self, variable: int) -> VariedNumber:
        pieces = partial(along_coefficient, self.tableau, variable)
        return VariedNumber(self.objective[variable], self.plan[variable], self.model.sign, pieces)


def stated_value(model: Model, tableau: Tableau) -> Scalar:
    """Return the tableau's objective value as the problem states it."""
    return tableau.table[-1, -1] * model.sign + EXACT.number(model.problem.offset)
