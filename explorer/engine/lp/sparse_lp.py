"""Constraints as exact sparse columns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from explorer.engine.control import checkpoint
from explorer.engine.numeric.arithmetic import EXACT, as_float
from explorer.engine.numeric.sparse_vector import Vector, combination, float_matrix
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Constraint

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class SparseLP:
    """Constraints in the form rows·x − values = 0, so that every limit is a bound on a column.

    The columns are the variables x, and then the value of each row. A bound of None is infinite.
    """

    size: int  # the number of variables
    rows: list[Vector]
    low: list[Scalar | None]
    high: list[Scalar | None]
    sources: list[list[Constraint]]  # what limits each column

    @classmethod
    def of(cls, constraints: Iterable[Constraint], names: Sequence[str]) -> "SparseLP":
        """Return the program of these constraints, in which a constraint on one name becomes its bound."""
        index, size = {name: column for column, name in enumerate(names)}, len(names)
        program = cls(size, [], [None] * size, [None] * size, [[] for _ in names])
        for constraint in constraints:
            checkpoint()
            row = {index[name]: EXACT.number(weight) for name, weight in constraint.terms.items() if weight}
            low, high = (None if end is None else EXACT.number(end) for end in (constraint.low, constraint.high))
            if len(row) == 1:
                ((column, weight),) = row.items()
                if weight < 0:
                    low, high = high, low
                low, high = (None if end is None else end / weight for end in (low, high))
                program._tighten(column, low, high, constraint)
            elif constraint.sides:
                program.add_row(row, low, high, [constraint])
        return program

    def add_row(self, row: Vector, low: Scalar | None, high: Scalar | None, sources: Sequence[Constraint] = ()) -> None:
        """Append low ≤ row·x ≤ high. All rows must be added before `columns`, `matrix` or `float_bounds` is read."""
        self.rows.append(row)
        self.low.append(low)
        self.high.append(high)
        self.sources.append(list(sources))

    def with_free_rows(self, rows: Sequence[Vector]) -> "SparseLP":
        """Return a copy with more rows, whose values are further columns without bounds."""
        free = [None] * len(rows)
        sources = [*self.sources, *([] for _ in rows)]
        return SparseLP(self.size, [*self.rows, *rows], [*self.low, *free], [*self.high, *free], sources)

    def _tighten(self, column: int, low: Scalar | None, high: Scalar | None, source: Constraint) -> None:
        self.sources[column].append(source)
        if low is not None and (self.low[column] is None or low > self.low[column]):
            self.low[column] = low
        if high is not None and (self.high[column] is None or high < self.high[column]):
            self.high[column] = high

    @property
    def width(self) -> int:
        """The number of columns: variables and rows together."""
        return len(self.low)

    @cached_property
    def columns(self) -> list[Vector]:
        """The columns of the equations, each indexed by row."""
        columns: list[Vector] = [{} for _ in range(self.size)]
        for index, row in enumerate(self.rows):
            for column, weight in row.items():
                columns[column][index] = weight
        return columns + [{index: EXACT.number(-1)} for index in range(len(self.rows))]

    @cached_property
    def matrix(self) -> "csr_array":
        """The rows in floats."""
        return float_matrix(self.rows, self.size)

    @cached_property
    def float_bounds(self) -> tuple[Array, Array]:
        low = np.array([-np.inf if end is None else as_float(end) for end in self.low])
        return low, np.array([np.inf if end is None else as_float(end) for end in self.high])

    @cached_property
    def _sizes(self) -> "csr_array":
        return abs(self.matrix)

    def nearly_holds(self, point: Array, tolerance: float) -> bool:
        """Return whether variables in floats break no bound by more than this share of its terms, or of 1."""
        (low, high), values = self.float_bounds, np.append(point, self.matrix @ point)
        slack = tolerance * (1 + np.append(np.abs(point), self._sizes @ np.abs(point)))
        return bool(((low - slack <= values) & (values <= high + slack)).all())

    def is_fixed(self, column: int) -> bool:
        """Return whether the two bounds of a column are equal."""
        return self.low[column] is not None and self.low[column] == self.high[column]

    def row_combination(self, multipliers: Vector) -> Vector:
        """Return a linear combination of the equations, indexed by column."""
        total = combination(self.rows, multipliers)
        total.update((self.size + index, -weight) for index, weight in multipliers.items())
        return total
