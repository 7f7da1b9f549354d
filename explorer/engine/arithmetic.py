"""The two kinds of number behind every algorithm.

Algorithms compare with zero directly. That is safe in floating point because `product` and
`difference` return an exact zero wherever the result is lost in rounding.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import starmap
from operator import truediv
from typing import Any, Literal

import numpy as np

from explorer.engine.budget import checkpoint
from explorer.engine.highs import Highs
from explorer.engine.program import Array, Mask, Program, Scalar
from explorer.engine.simplex import Simplex

# A sum counts as zero when it is this small beside the sizes of its terms.
ZERO_TOLERANCE = 1e-10
# Multiplications in one matrix product. Beyond this BLAS starts threads, which stall on a busy machine.
SMALL_PRODUCT = 250_000
_LARGEST_FLOAT = 10**300


class Arithmetic(ABC):
    name: Literal["exact", "float"]
    dtype: type

    @abstractmethod
    def number(self, value: Any) -> Scalar:
        """Convert an int, a float, a Fraction or a number of either arithmetic."""

    @abstractmethod
    def product(self, left: Array, right: Array) -> Any:
        """The matrix product."""

    @abstractmethod
    def difference(self, left: Array, right: Array) -> Array: ...

    @abstractmethod
    def signs(self, values: Array) -> Array: ...

    @abstractmethod
    def program(self, normals: Array, offsets: Array, equations: Mask, start: Sequence[int] = ()) -> Program:
        """A solver over these constraints. `start` names rows that are likely tight at the optimum."""

    def fractions(self, values: Collection[Fraction]) -> list[Scalar]:
        """`number` for many."""
        return [self.number(value) for value in values]

    def array(self, values: Any) -> Array:
        source = np.asarray(values, dtype=object)
        return np.array([self.number(value) for value in source.flat], self.dtype).reshape(source.shape)

    def zeros(self, shape: int | tuple[int, ...]) -> Array:
        return np.full(shape, self.number(0), self.dtype)

    def identity(self, size: int) -> Array:
        matrix = self.zeros((size, size))
        matrix.flat[:: size + 1] = self.number(1)
        return matrix

    def homogeneous(self, vector: Array, weight: int = 1) -> Array:
        """A point (weight 1) or a direction (weight 0) with its extra coordinate."""
        return np.concatenate([vector, np.full(1, self.number(weight), self.dtype)])

    def reduce(self, matrix: Array, columns: int | None = None) -> tuple[Array, list[int]]:
        """The reduced row echelon form and its pivot columns, pivoting in the first `columns` only."""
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
            matrix = self.difference(matrix, matrix[:, column, None] * unit)
            matrix[row] = unit
            pivots.append(column)
        return matrix, pivots


class Exact(Arithmetic):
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

    def product(self, left: Array, right: Array) -> Any:
        if not left.shape[-1]:
            return self.zeros(left.shape[:-1] + right.shape[1:])[()]
        return left @ right

    def difference(self, left: Array, right: Array) -> Array:
        return np.asarray(left - right)

    def signs(self, values: Array) -> Array:
        # Numerators compare several times faster than fractions.
        numerators = [int(value.numerator) for value in values.flat]
        return np.array([(top > 0) - (top < 0) for top in numerators], np.int8).reshape(values.shape)

    def program(self, normals: Array, offsets: Array, equations: Mask, start: Sequence[int] = ()) -> Program:
        return Simplex(self, normals, offsets, equations, start)


class Float(Arithmetic):
    name = "float"
    dtype = np.float64

    def number(self, value: Any) -> Scalar:
        return as_float(value)

    def fractions(self, values: Collection[Fraction]) -> list[Scalar]:
        try:
            return list(starmap(truediv, map(Fraction.as_integer_ratio, values)))  # thrice as quick as `float`
        except (OverflowError, AttributeError):
            return super().fractions(values)

    def product(self, left: Array, right: Array) -> Any:
        result = left @ right
        return result * (np.abs(result) > ZERO_TOLERANCE * (np.abs(left) @ np.abs(right)))

    def difference(self, left: Array, right: Array) -> Array:
        result = left - right
        return np.asarray(result * (np.abs(result) > ZERO_TOLERANCE * np.abs(left)))

    def signs(self, values: Array) -> Array:
        return np.asarray(np.sign(values))

    def program(self, normals: Array, offsets: Array, equations: Mask, start: Sequence[int] = ()) -> Program:
        return Highs(normals, offsets, equations)


EXACT = Exact()
FLOAT = Float()


def as_float(value: Scalar) -> float:
    try:
        return float(value)
    except OverflowError:
        return float(_LARGEST_FLOAT if value > 0 else -_LARGEST_FLOAT)


def as_floats(values: Array) -> Array:
    try:
        return np.asarray(values, np.float64)
    except OverflowError:
        return FLOAT.array(values)


def as_short_fraction(value: Scalar) -> Fraction:
    """A float stands for the short number that it rounds."""
    return Fraction(f"{value:.12g}") if isinstance(value, float) else as_fraction(value)


def as_fraction(value: Scalar) -> Fraction:
    if isinstance(value, float):
        return Fraction(value)
    return Fraction(int(value.numerator), int(value.denominator))
