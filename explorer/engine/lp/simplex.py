"""The simplex method in exact arithmetic. Bland's least-index rule keeps it from cycling."""

from collections.abc import Sequence

import numpy as np

from explorer.engine.control import checkpoint
from explorer.engine.lp.base import Infeasible, Optimum, Outcome, Unbounded
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Array, Mask


class Simplex:
    """A dictionary: every slack, then every variable, as an affine function of n non-basic quantities.

    Column k stands for the slack of row `_tight[k]`. A column that no row could claim is a line
    of the polyhedron. The last column holds the current values.
    """

    def __init__(self, normals: Array, offsets: Array, equations: Mask) -> None:
        self._equations = equations
        self._rows, size = normals.shape
        self._table = EXACT.zeros((self._rows + size, size + 1))
        self._table[: self._rows, :-1] = -normals
        self._table[: self._rows, -1] = offsets
        self._table[self._rows :, :-1] = EXACT.identity(size)
        self._tight: dict[int, int] = {}
        self._lines = list(range(size))
        # Bounds come last among the rows and make the cheapest first basis.
        self._enter_basis([*np.flatnonzero(equations), *reversed(range(self._rows))])
        self._infeasible = self._find_feasible_basis()

    def maximize(self, objective: Array) -> Outcome:
        if self._infeasible:
            return self._infeasible
        variables = self._table[self._rows :]
        stalled = False
        while True:
            gains = objective @ variables[:, :-1]
            for line in self._lines:
                if gains[line]:
                    return Unbounded(variables[:, -1].copy(), variables[:, line] * (gains[line] / abs(gains[line])))
            improving = [column for column in self._movable() if gains[column] > 0]
            if not improving:
                return Optimum(variables[:, -1].copy(), self._multipliers(gains))
            # A cycle consists of degenerate pivots only, so Bland's rule is needed only after one.
            column = improving[0] if stalled else max(improving, key=gains.__getitem__)
            row = self._blocking_row(column)
            if row is None:
                return Unbounded(variables[:, -1].copy(), variables[:, column].copy())
            stalled = not self._table[row, -1]
            self._pivot(row, column)

    def _enter_basis(self, preferred_rows: Sequence[int]) -> None:
        for row in preferred_rows:
            if not self._lines:
                return
            column = next((line for line in self._lines if self._table[row, line]), None)
            if column is not None:
                self._lines.remove(column)
                self._pivot(int(row), column)

    def _find_feasible_basis(self) -> Infeasible | None:
        """The dual simplex method for a zero objective, with least indices throughout."""
        slacks = self._table[: self._rows, -1]
        for equation in np.flatnonzero(self._equations):
            if slacks[equation]:
                return self._conflict(int(equation))
        while (row := next((row for row, slack in enumerate(slacks) if slack < 0), None)) is not None:
            column = next((column for column in self._movable() if self._table[row, column] > 0), None)
            if column is None:
                return self._conflict(row)
            self._pivot(row, column)
        return None

    def _conflict(self, row: int) -> Infeasible:
        involved = [tight for column, tight in self._tight.items() if self._table[row, column]]
        return Infeasible(tuple(sorted([row, *involved])))

    def _movable(self) -> list[int]:
        """The columns of inequalities, by row index."""
        columns = (column for column, row in self._tight.items() if not self._equations[row])
        return sorted(columns, key=self._tight.__getitem__)

    def _blocking_row(self, column: int) -> int | None:
        rates, slacks = self._table[: self._rows, column], self._table[: self._rows, -1]
        falling = [row for row, rate in enumerate(rates) if rate < 0]
        return min(falling, key=lambda row: slacks[row] / -rates[row], default=None)

    def _multipliers(self, gains: Array) -> Array:
        multipliers = EXACT.zeros(self._rows)
        for column, row in self._tight.items():
            multipliers[row] = -gains[column]
        return multipliers

    def _pivot(self, row: int, column: int) -> None:
        checkpoint()
        table = self._table
        changed = table[:, column].nonzero()[0]
        entering = table[changed, column] / table[row, column]
        table[changed] -= entering[:, None] * table[row]
        table[changed, column] = entering
        self._tight[column] = row
