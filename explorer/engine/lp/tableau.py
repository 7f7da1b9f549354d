"""An exact simplex tableau that can be set up at any basis, with the ratio tests of the primal and the dual method."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from explorer.engine.control import checkpoint
from explorer.engine.lp.system import LinearSystem
from explorer.engine.numeric.types import Array, Indices, Mask

LINE = -1  # in `Tableau.tight`, a column that no row has taken
_MAX_ENTRIES_IN_A_LOOP = 100  # up to here, NumPy's overhead outweighs its speed with fractions


@dataclass(frozen=True, eq=False)
class Tableau:
    """A dictionary of the simplex method: slacks, variables and objective as affine functions of non-basic slacks.

    The rows of `table` come in that order, and its last column holds the current values. Bounds are rows like any
    other, so the slack of x ≥ 0 is x.
    """

    region: LinearSystem
    table: Array
    tight: Indices  # the row whose slack each column stands for, or LINE where the region has a line

    @classmethod
    def at(
        cls, region: LinearSystem, objective: Array, preferred: Sequence[int] = (), by_index: bool = False
    ) -> "Tableau":
        """Return the tableau in which the equations, the preferred rows and then the last rows are non-basic.

        Rows are taken as far as they are independent. Each takes the column with the largest pivot, or with the least
        index if `by_index`.
        """
        tableau = cls(region, _first_table(region, objective), np.full(region.dimension, LINE))
        tableau._enter_basis(preferred, by_index)
        return tableau

    def _enter_basis(self, preferred: Sequence[int], by_index: bool) -> None:
        region, table = self.region, self.table
        # A column that is left to its own bound needs no elimination.
        supports = (region.normals[row].nonzero()[0] for row in preferred)
        reserved = {int(support[0]) for support in supports if len(support) == 1}
        lines = set(range(region.dimension))
        # Bounds come last among the rows and make the cheapest first basis.
        for row in (*region.equations.nonzero()[0], *preferred, *reversed(range(len(region)))):
            if not lines:
                return
            usable = [line for line in table[row].nonzero()[0].tolist() if line in lines]
            columns = [line for line in usable if line not in reserved] or usable
            if columns:
                column = columns[0] if by_index else columns[np.abs(table[row, columns]).argmax()]
                lines.remove(column)
                self.pivot(int(row), column)

    @property
    def slacks(self) -> Array:
        return self.table[: len(self.region), -1]

    @property
    def plan(self) -> Array:
        """The values of the variables at this basis."""
        return self.table[len(self.region) : -1, -1]

    @property
    def reduced_costs(self) -> Array:
        return self.table[-1, :-1]

    @property
    def movable(self) -> Mask:
        """The columns that may enter the basis: those of inequalities."""
        return np.asarray(~np.append(self.region.equations, True)[self.tight])

    @property
    def multipliers(self) -> Array:
        """The dual solution: how much the objective rises with one more unit of each row's offset."""
        multipliers = self.region.arithmetic.zeros(len(self.region) + 1)
        multipliers[self.tight] = -self.reduced_costs
        return multipliers[:-1]

    def variable(self, index: int) -> Array:
        """Return the row of the table that expresses a variable."""
        return np.asarray(self.table[len(self.region) + index])

    def column_of(self, row: int) -> int | None:
        """Return the column of a row's slack, or None if the slack is basic."""
        columns = np.flatnonzero(self.tight == row)
        return int(columns[0]) if len(columns) else None

    def improving_direction(self, column: int) -> Array:
        """Return how the variables change when a column moves by 1 in the sense that raises the objective."""
        direction = self.table[len(self.region) : -1, column]
        return direction.copy() if self.reduced_costs[column] > 0 else -direction

    def movable_columns(self) -> list[int]:
        """Return `in_order(movable)` as a list, which is several times quicker for a small tableau."""
        tight, equations = self.tight.tolist(), self.region.equations
        columns = [column for column, row in enumerate(tight) if row != LINE and not equations[row]]
        return sorted(columns, key=tight.__getitem__)

    def leaving_row(self, column: int, by_index: bool = True) -> int | None:
        """Return the row that the primal ratio test picks, or None if no row blocks the column.

        Ties go to the least index, as Bland's rule asks, or else to the largest pivot.
        """
        rates = self.table[: len(self.region), column]
        falling = np.array(self.region.arithmetic.negative_indices(rates), np.intp)
        falling = falling[~self.region.equations[falling]]
        return least_ratio(falling, self.slacks[falling], -rates[falling], by_index)

    def entering_column(self, row: int, gains: Array, by_index: bool = True) -> int | None:
        """Return the column that the dual ratio test picks, or None if no column raises the row's slack.

        `gains` are the reduced costs. Ties are broken as in `leaving_row`.
        """
        rates = self.table[row]
        rising = np.array([column for column in self.movable_columns() if rates[column] > 0], np.intp)
        return least_ratio(rising, -gains[rising], rates[rising], by_index)

    def in_order(self, columns: Mask) -> Indices:
        """Return the marked columns, sorted by the index of their rows."""
        chosen = np.flatnonzero(columns)
        return chosen[self.tight[chosen].argsort()]

    def copy(self) -> "Tableau":
        return replace(self, table=self.table.copy(), tight=self.tight.copy())

    def set_objective(self, objective: Array) -> None:
        """Replace the objective in place, and keep the basis."""
        self.table[-1] = objective @ self.table[len(self.region) : -1]

    def pivot(self, row: int, column: int) -> None:
        """Exchange a row for a column in place. Nobody else may hold this tableau."""
        checkpoint()
        table = self.table
        rows, columns = table[:, column].nonzero()[0], table[row].nonzero()[0]
        self.tight[column] = row
        if len(rows) * len(columns) <= _MAX_ENTRIES_IN_A_LOOP:
            _pivot_in_a_loop(table, row, column, rows.tolist(), columns.tolist())
            return
        entering = table[rows, column] / table[row, column]
        table[rows[:, None], columns] -= entering[:, None] * table[row, columns]
        table[rows, column] = entering


def least_ratio(choices: Indices, levels: Array, rates: Array, by_index: bool) -> int | None:
    """Return the choice with the least level for its positive rate, or None if there is no choice.

    Of several, the first is taken if `by_index`, and otherwise the one with the largest rate.
    """
    if not len(choices):
        return None
    if len(choices) == 1:
        return int(choices[0])
    ratios = levels / rates
    if by_index:
        return int(choices[ratios.argmin()])
    tied = np.flatnonzero(ratios == ratios.min())
    return int(choices[tied[rates[tied].argmax()]])


def _pivot_in_a_loop(table: Array, row: int, column: int, rows: list[int], columns: list[int]) -> None:
    pivot_row = table[row].tolist()
    other_columns = [index for index in columns if index != column]
    for changed in rows:
        factor = table[changed, column] = table[changed, column] / pivot_row[column]
        for index in other_columns:
            table[changed, index] -= factor * pivot_row[index]


def _first_table(region: LinearSystem, objective: Array) -> Array:
    """Return the table in which the variables themselves are non-basic."""
    arithmetic, count, size = region.arithmetic, len(region), region.dimension
    table = arithmetic.zeros((count + size + 1, size + 1))
    np.negative(region.rows, out=table[:count], where=region.rows.astype(bool))
    for variable in range(size):
        table[count + variable, variable] = arithmetic.number(1)
    table[-1, :-1] = objective
    return table
