"""The two kinds of number behind every algorithm.

Algorithms compare with zero directly. That is safe in floating point because `matmul` and
`difference` return an exact zero wherever the result is lost in rounding.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from fractions import Fraction
from functools import cached_property, partial
from itertools import starmap
from operator import truediv
from typing import Any, Literal

import numpy as np

from explorer.engine.control import checkpoint
from explorer.engine.numeric.types import Array, Scalar

# A sum counts as zero when it is this small beside the sizes of its terms.
ZERO_TOLERANCE = 1e-10
# Multiplications in one matrix product. Beyond this BLAS starts threads, which stall on a busy machine.
SMALL_PRODUCT = 250_000
_LARGEST_FLOAT = 1e300
_MAX_ROUNDED_IN_A_LOOP = 64  # entries; in a larger array it pays to find the zeros first
# Exact products with at least this many multiplications are quicker in a `DomainMatrix`.
_MIN_COMPILED_PRODUCT = 60
# A `DomainMatrix` cannot be interrupted, so it gets no more than these at once.
_MAX_COMPILED_PRODUCT, _MAX_ROWS_INVERTED = 1_000_000, 110
# A matrix this large and this sparse is multiplied with a vector by its non-zero entries alone.
_MIN_SPARSE_ENTRIES, _MAX_SPARSE_DENSITY = 2_000, 0.1


class Arithmetic(ABC):
    """The operations on arrays that differ between fractions and floats. Its instances are `EXACT` and `FLOAT`."""

    name: Literal["exact", "float"]
    dtype: type

    @abstractmethod
    def number(self, value: Any) -> Scalar:
        """Convert an int, a float, a Fraction or a number of either arithmetic."""

    @abstractmethod
    def matmul(self, left: Array, right: Array) -> Any:
        """Return the matrix product, with an exact zero wherever it is lost in rounding."""

    @abstractmethod
    def difference(self, left: Array, right: Array) -> Array:
        """Return left − right, with an exact zero wherever it is lost in rounding."""

    @abstractmethod
    def signs(self, values: Array) -> Array:
        """Return −1, 0 or 1 for each value."""

    @abstractmethod
    def negative_indices(self, vector: Array) -> list[int]:
        """Return the indices of the negative entries, in ascending order."""

    def fractions(self, values: Collection[Fraction]) -> list[Scalar]:
        """Convert many fractions at once."""
        return [self.number(value) for value in values]

    def array(self, values: Any) -> Array:
        """Convert an array or nested sequences of numbers."""
        source = np.asarray(values, dtype=object)
        return np.array([self.number(value) for value in source.flat], self.dtype).reshape(source.shape)

    def zeros(self, shape: int | tuple[int, ...]) -> Array:
        zeros: Array = np.empty(shape, self.dtype)
        zeros.fill(self.number(0))  # for small arrays, several times quicker than `np.full`
        return zeros

    def identity(self, size: int) -> Array:
        matrix = self.zeros((size, size))
        matrix.flat[:: size + 1] = self.number(1)
        return matrix

    def homogeneous(self, vector: Array, weight: int = 1) -> Array:
        """Return a point (weight 1) or a direction (weight 0) with its weight as one more coordinate."""
        extended: Array = np.empty(len(vector) + 1, np.result_type(vector, self.dtype))
        extended[:-1], extended[-1] = vector, self.number(weight)
        return extended

    def rref(self, matrix: Array, columns: int | None = None) -> tuple[Array, list[int]]:
        """Return the reduced row echelon form and its pivot columns, pivoting in the first `columns` only."""
        matrix = matrix.copy()
        pivots: list[int] = []
        for column in range(matrix.shape[1] if columns is None else columns):
            row = len(pivots)
            if row == len(matrix):
                break
            checkpoint()
            best = row + int(np.abs(matrix[row:, column]).argmax())
            if not matrix[best, column]:
                continue
            unit = matrix[best] / matrix[best, column]
            matrix[best] = matrix[row]
            matrix = self._eliminated(matrix, column, unit)
            matrix[row] = unit
            pivots.append(column)
        return matrix, pivots

    def inverse(self, matrix: Array) -> Array | None:
        """Return the inverse of a square matrix, or None if it is singular."""
        size = len(matrix)
        reduced, pivots = self.rref(np.concatenate([matrix, self.identity(size)], axis=1), size)
        return reduced[:, size:] if len(pivots) == size else None

    def _eliminated(self, matrix: Array, column: int, unit: Array) -> Array:
        """Clear a column with multiples of a row that has a 1 there. The matrix may be changed in place."""
        return self.difference(matrix, matrix[:, column, None] * unit)


class Exact(Arithmetic):
    """Rational arithmetic, on object arrays of SymPy's `QQ`."""

    name = "exact"
    dtype = object

    @cached_property
    def _rational(self) -> Callable[..., Scalar]:
        from sympy import QQ  # slow to import, and a float run may never need it

        rational: Callable[..., Scalar] = QQ.dtype
        return rational

    def number(self, value: Any) -> Scalar:
        if type(value) is self._rational:
            return value
        if isinstance(value, float):
            value = Fraction(value)
        return self._rational(int(value.numerator), int(value.denominator))

    def matmul(self, left: Array, right: Array) -> Any:
        shape = left.shape[:-1] + right.shape[1:]
        if not left.size or not right.size:
            return self.zeros(shape)[()]
        multiplications = left.size * (right.size // len(right))
        if multiplications < _MIN_COMPILED_PRODUCT or not shape:
            return left @ right
        if right.ndim == 1 and left.ndim == 2 and left.size >= _MIN_SPARSE_ENTRIES:
            rows, columns = left.nonzero()
            if len(rows) <= _MAX_SPARSE_DENSITY * left.size:
                sums = self.zeros(len(left))
                np.add.at(sums, rows, left[rows, columns] * right[columns])
                return sums
        left, factor = left.reshape(-1, len(right)), self.matrix(right.reshape(len(right), -1))
        rows_at_once = max(1, _MAX_COMPILED_PRODUCT // right.size)
        entries = []
        for start in range(0, len(left), rows_at_once):
            if start:
                checkpoint()
            entries += self.matrix(left[start : start + rows_at_once]).matmul(factor).to_list_flat()
        return np.fromiter(entries, object, len(entries)).reshape(shape)

    def inverse(self, matrix: Array) -> Array | None:
        if not 3 < len(matrix) <= _MAX_ROWS_INVERTED:
            return super().inverse(matrix)
        return self.solve(matrix, self.identity(len(matrix)))

    def solve(self, matrix: Array, right: Array) -> Array | None:
        """Solve a square system for one right-hand side or several, or return None if it is singular."""
        from sympy.polys.matrices.exceptions import DMNonInvertibleMatrixError

        checkpoint()
        try:
            solution = self.matrix(matrix).lu_solve(self.matrix(right.reshape(len(right), -1)))
        except DMNonInvertibleMatrixError:
            return None
        return np.fromiter(solution.to_list_flat(), object, right.size).reshape(right.shape)

    def matrix(self, values: Array) -> Any:
        """Return SymPy's own form of a matrix, in which FLINT does the arithmetic."""
        return self._matrix_from_entries(values.ravel().tolist(), values.shape)

    @cached_property
    def _matrix_from_entries(self) -> Callable[..., Any]:
        """The constructor behind a `DomainMatrix`, whose own checks take longer than a small product."""
        from sympy import QQ
        from sympy.polys.matrices import DomainMatrix

        return partial(type(DomainMatrix([[QQ(0)]], (1, 1), QQ).rep).from_list_flat, domain=QQ)

    def _eliminated(self, matrix: Array, column: int, unit: Array) -> Array:
        rows, columns = matrix[:, column].nonzero()[0], unit.nonzero()[0]
        matrix[rows[:, None], columns] -= matrix[rows, column, None] * unit[columns]
        return matrix

    def difference(self, left: Array, right: Array) -> Array:
        return np.asarray(left - right)

    def signs(self, values: Array) -> Array:
        # Numerators compare several times faster than fractions.
        numerators = [int(value.numerator) for value in values.flat]
        return np.array([(numerator > 0) - (numerator < 0) for numerator in numerators], np.int8).reshape(values.shape)

    def negative_indices(self, vector: Array) -> list[int]:
        return [index for index, value in enumerate(vector.tolist()) if value and value.numerator < 0]


class Float(Arithmetic):
    """Double precision, in which a sum that is within `ZERO_TOLERANCE` of cancelling is zero."""

    name = "float"
    dtype = np.float64

    def number(self, value: Any) -> Scalar:
        return as_float(value)

    def fractions(self, values: Collection[Fraction]) -> list[Scalar]:
        try:
            rounded = list(starmap(truediv, map(Fraction.as_integer_ratio, values)))  # thrice as quick as `float`
        except (OverflowError, AttributeError):
            return super().fractions(values)
        has_underflow = any(value for value, number in zip(values, rounded, strict=True) if not number)
        return super().fractions(values) if has_underflow else rounded

    def matmul(self, left: Array, right: Array) -> Any:
        result = left @ right
        return result * (np.abs(result) > ZERO_TOLERANCE * (np.abs(left) @ np.abs(right)))

    def difference(self, left: Array, right: Array) -> Array:
        result = left - right
        return np.asarray(result * (np.abs(result) > ZERO_TOLERANCE * np.abs(left)))

    def signs(self, values: Array) -> Array:
        return np.asarray(np.sign(values))

    def negative_indices(self, vector: Array) -> list[int]:
        return np.flatnonzero(vector < 0).tolist()


EXACT = Exact()
FLOAT = Float()


def as_float(value: Scalar) -> float:
    """Round a number. One that is too large or too small for a float stays finite and keeps its sign."""
    try:
        rounded = float(value)
    except OverflowError:
        return _LARGEST_FLOAT if value > 0 else -_LARGEST_FLOAT
    if rounded or not value:
        return rounded
    return 1 / _LARGEST_FLOAT if value > 0 else -1 / _LARGEST_FLOAT


def as_floats(values: Array) -> Array:
    """Round an array of either arithmetic, as `as_float` does."""
    if not isinstance(values, np.ndarray) or values.dtype != object:
        return np.asarray(values, np.float64)
    if values.size <= _MAX_ROUNDED_IN_A_LOOP:
        return np.array(list(map(as_float, values.flat))).reshape(values.shape)
    rounded, is_used = np.zeros(values.shape), values.astype(bool)
    rounded[is_used] = [as_float(value) for value in values[is_used]]
    return rounded


def as_short_fraction(value: Scalar) -> Fraction:
    """Return a number as a `Fraction`, and take a float for the decimal of 12 digits nearest to it."""
    return Fraction(f"{value:.12g}") if isinstance(value, float) else as_fraction(value)


def as_fraction(value: Scalar) -> Fraction:
    """Return the `Fraction` that equals a number of either arithmetic."""
    if isinstance(value, float):
        return Fraction(value)
    return Fraction(int(value.numerator), int(value.denominator))
