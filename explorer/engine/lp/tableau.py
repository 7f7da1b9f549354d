"""A simplex tableau that can be set up at any basis, with the ratio tests of the primal and the dual method."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from explorer.engine.control import NumericalError, checkpoint
from explorer.engine.lp.system import LinearSystem
from explorer.engine.numeric.arithmetic import EXACT, Arithmetic, as_floats
from explorer.engine.numeric.checked_array import CheckedArray, Numbers, checked, plain
from explorer.engine.numeric.types import Array, Indices, Mask, Scalar

LINE = -1
_MAX_FLOAT_PIVOTS_PER_ROW = 50


@dataclass(frozen=True, eq=False)
class Tableau:
    """Each slack, then each variable, then the gain, as an affine function of the non-basic slacks.

    Bounds are rows like any other, so the slack of x ≥ 0 is x. The last column holds the current values.
    In floats, an entry is zero exactly when it is so in fractions, and every other entry has been checked.
    """

    region: LinearSystem
    numbers: Numbers
    tight: Indices  # the row whose slack each column stands for, or LINE where the region has a line
    spares: list["Tableau"] = field(default_factory=list, init=False, repr=False)  # equal copies, for `Excursion`

    @classmethod
    def at(cls, region: LinearSystem, objective: Array, preferred: Sequence[int]) -> "Tableau":
        """Equations become non-basic first, then the preferred rows, as far as they are independent.

        The objective is exact, whatever the arithmetic of the region.
        """
        numbers: Numbers = _first_table(EXACT, region.exact, objective)
        if region.arithmetic is not EXACT:
            numbers = CheckedArray.of(_first_table(region.arithmetic, region, as_floats(objective)), numbers)
        tableau = cls(region, numbers, np.full(region.dimension, LINE))
        # A column that is left to its own bound needs no elimination.
        normals = region.normals[list(preferred)].astype(bool)
        is_reserved = normals[normals.sum(axis=1) == 1].any(axis=0)
        for row in (*np.flatnonzero(region.equations), *preferred, *reversed(range(len(region)))):
            is_line = tableau.tight == LINE
            if not is_line.any():
                break
            if len(lines := np.flatnonzero(is_line & tableau.table[row, :-1].astype(bool))):
                lines = lines if is_reserved[lines].all() else lines[~is_reserved[lines]]
                tableau._exchange(int(row), int(lines[np.abs(tableau.table[row, lines]).argmax()]))
        checked(numbers)
        return tableau

    @property
    def table(self) -> Array:
        return np.asarray(plain(self.numbers))

    def number(self, exact: Scalar) -> Numbers:
        """Return a fraction in the form in which it can be combined with `numbers`."""
        exact = EXACT.number(exact)
        return exact if self.region.arithmetic is EXACT else CheckedArray.of_number(exact)

    @property
    def slacks(self) -> Array:
        return self.table[: len(self.region), -1]

    @property
    def plan(self) -> Array:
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
        """The gain for one more unit of each row's offset."""
        multipliers = self.region.arithmetic.zeros(len(self.region) + 1)
        multipliers[self.tight] = -self.reduced_costs
        return multipliers[:-1]

    def variable(self, index: int) -> Array:
        return np.asarray(self.table[len(self.region) + index])

    def column_of(self, row: int) -> int | None:
        return next(iter(np.flatnonzero(self.tight == row).tolist()), None)

    def leaving_row(self, column: int, by_index: bool = True) -> int | None:
        """The primal ratio test. Ties go to the least index, as Bland's rule asks, or else to the largest pivot."""
        rates = self.table[: len(self.region), column]
        falling = np.flatnonzero((rates < 0) & ~self.region.equations)
        return least_ratio(falling, self.slacks[falling], -rates[falling], by_index)

    def entering_column(self, row: int, gains: Array, by_index: bool = True) -> int | None:
        """The dual ratio test, likewise."""
        rising = self.in_order(self.movable & (self.table[row, :-1] > 0))
        return least_ratio(rising, -gains[rising], self.table[row, rising], by_index)

    def in_order(self, columns: Mask) -> Indices:
        """By the index of their rows."""
        chosen = np.flatnonzero(columns)
        return chosen[self.tight[chosen].argsort()]

    def pivoted(self, row: int, column: int) -> "Tableau":
        result = self.copy()
        result.pivot(row, column)
        return result

    def copy(self) -> "Tableau":
        return replace(self, numbers=self.numbers.copy(), tight=self.tight.copy())

    def check_progress(self, pivots: int) -> None:
        """Bland's rule cannot cycle, unless rounding breaks its ties."""
        if self.region.arithmetic.name == "float" and pivots > _MAX_FLOAT_PIVOTS_PER_ROW * len(self.table):
            raise NumericalError

    def pivot(self, row: int, column: int) -> None:
        """In place, so only for a tableau that nobody else holds."""
        checked(self._exchange(row, column))

    def _exchange(
        self, row: int, column: int, wanted_rows: Mask | bool = True, wanted_columns: Mask | bool = True
    ) -> Numbers:
        """Pivot without a check, and return the entries that were eliminated from. Unwanted ones go stale."""
        checkpoint()
        numbers, table = self.numbers, self.table
        rows = np.flatnonzero(table[:, column].astype(bool) & wanted_rows)
        columns = np.flatnonzero(table[row].astype(bool) & wanted_columns)
        entering = numbers[rows, column] / numbers[row, column]
        flat, block = numbers.reshape(-1), rows[:, None] * table.shape[1] + columns  # quicker than two indices
        changed = flat[block] = flat[block] - entering[:, None] * numbers[row, columns]
        numbers[rows, column] = entering
        self.tight[column] = row
        return changed


class Excursion:
    """Pivots away from a shared tableau, which keep only the slacks, the gain and the columns that can move.

    Copying a large tableau takes longer than a few pivots. So one spare copy serves all excursions in turn, and each
    puts back the rows that it changed.
    """

    def __init__(self, start: Tableau, own_row: int | None = None, own_variable: int | None = None) -> None:
        self.tableau = self._start = start
        count = len(start.region)
        self._rows = np.zeros(len(start.table), bool)
        self._rows[:count] = self._rows[-1] = True
        if own_variable is not None:
            self._rows[count + own_variable] = True
        self._columns = np.append(start.movable | (start.tight == LINE) | (start.tight == own_row), True)
        self._changed = np.zeros(len(start.table), bool)

    def __enter__(self) -> "Excursion":
        return self

    def __exit__(self, *_: object) -> None:
        spare, start = self.tableau, self._start
        if spare is not start:
            spare.numbers[self._changed], spare.tight[:] = start.numbers[self._changed], start.tight
            start.spares.append(spare)

    def pivot(self, row: int, column: int) -> None:
        if self.tableau is self._start:
            self.tableau = self._start.spares.pop() if self._start.spares else self._start.copy()
        self._changed |= self.tableau.table[:, column].astype(bool) & self._rows
        checked(self.tableau._exchange(row, column, self._rows, self._columns))


def least_ratio(choices: Indices, levels: Array, rates: Array, by_index: bool) -> int | None:
    """Return the choice with the least level for its positive rate: of several, the first or else the steepest."""
    if not len(choices):
        return None
    ratios = levels / rates
    tied = np.flatnonzero(ratios == ratios.min())
    return int(choices[tied[0 if by_index else rates[tied].argmax()]])


def _first_table(arithmetic: Arithmetic, region: LinearSystem, objective: Array) -> Array:
    count, size = len(region), region.dimension
    table = arithmetic.zeros((count + size + 1, size + 1))
    rows, columns = region.rows.nonzero()
    table[rows, columns] = -region.rows[rows, columns]
    table[np.arange(count, count + size), np.arange(size)] = arithmetic.number(1)
    table[-1, :-1] = objective
    return table
