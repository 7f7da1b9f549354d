"""A simplex tableau that can be set up at any basis, with the ratio tests of the primal and the dual method."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from explorer.engine.budget import NumericalTrouble, checkpoint
from explorer.engine.polyhedron import Polyhedron
from explorer.engine.program import Array, Indices, Mask

LINE = -1
_MOST_FLOAT_PIVOTS_PER_ROW = 50


@dataclass(frozen=True, eq=False)
class Tableau:
    """Each slack, then each variable, then the gain, as an affine function of the non-basic slacks.

    Bounds are rows like any other, so the slack of x ≥ 0 is x. The last column holds the current values.
    """

    region: Polyhedron
    table: Array
    tight: Indices  # the row whose slack each column stands for, or LINE where the region has a line

    @classmethod
    def at(cls, region: Polyhedron, objective: Array, preferred: Iterable[int]) -> "Tableau":
        """Equations become non-basic first, then the preferred rows, as far as they are independent."""
        arithmetic, count = region.arithmetic, len(region)
        table = arithmetic.zeros((count + region.dimension + 1, region.dimension + 1))
        table[:count] = -region.rows
        table[count:-1, :-1] = arithmetic.identity(region.dimension)
        table[-1, :-1] = objective
        tableau = cls(region, table, np.full(region.dimension, LINE))
        for row in (*np.flatnonzero(region.equations), *preferred, *reversed(range(count))):
            lines = np.flatnonzero(tableau.tight == LINE)
            if not len(lines):
                break
            if table[row, column := int(lines[np.abs(table[row, lines]).argmax()])]:
                tableau.pivot(int(row), column)
        return tableau

    @property
    def slacks(self) -> Array:
        return self.table[: len(self.region), -1]

    @property
    def plan(self) -> Array:
        return self.table[len(self.region) : -1, -1]

    @property
    def gains(self) -> Array:
        return self.table[-1, :-1]

    @property
    def movable(self) -> Mask:
        """The columns that may enter the basis: those of inequalities."""
        return np.asarray(~np.append(self.region.equations, True)[self.tight])

    @property
    def multipliers(self) -> Array:
        """The gain for one more unit of each row's offset."""
        multipliers = self.region.arithmetic.zeros(len(self.region) + 1)
        multipliers[self.tight] = -self.gains
        return multipliers[:-1]

    def variable(self, index: int) -> Array:
        return np.asarray(self.table[len(self.region) + index])

    def column_of(self, row: int) -> int | None:
        return next(iter(np.flatnonzero(self.tight == row).tolist()), None)

    def leaving_row(self, column: int) -> int | None:
        """The primal ratio test. Ties go to the least index, as Bland's rule asks."""
        rates = self.table[: len(self.region), column]
        falling = np.flatnonzero((rates < 0) & ~self.region.equations)
        return int(falling[(self.slacks[falling] / -rates[falling]).argmin()]) if len(falling) else None

    def entering_column(self, row: int, gains: Array) -> int | None:
        """The dual ratio test, likewise."""
        rising = self.in_order(self.movable & (self.table[row, :-1] > 0))
        return int(rising[(-gains[rising] / self.table[row, rising]).argmin()]) if len(rising) else None

    def in_order(self, columns: Mask) -> Indices:
        """By the index of their rows."""
        chosen = np.flatnonzero(columns)
        return chosen[self.tight[chosen].argsort()]

    def pivoted(self, row: int, column: int) -> "Tableau":
        result = self.copy()
        result.pivot(row, column)
        return result

    def copy(self) -> "Tableau":
        return replace(self, table=self.table.copy(), tight=self.tight.copy())

    def check_progress(self, pivots: int) -> None:
        """Bland's rule cannot cycle, unless rounding breaks its ties."""
        if self.region.arithmetic.name == "float" and pivots > _MOST_FLOAT_PIVOTS_PER_ROW * len(self.table):
            raise NumericalTrouble

    def pivot(self, row: int, column: int) -> None:
        """In place, so only for a tableau that nobody else holds."""
        checkpoint()
        table = self.table
        rows, columns = table[:, column].nonzero()[0], table[row].nonzero()[0]
        entering = table[rows, column] / table[row, column]
        block = np.ix_(rows, columns)
        table[block] = self.region.arithmetic.difference(table[block], entering[:, None] * table[row, columns])
        table[rows, column] = entering
        self.tight[column] = row
