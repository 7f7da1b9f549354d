"""Exact vectors that store only their non-zero entries."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from explorer.engine.numeric.arithmetic import EXACT, as_float
from explorer.engine.numeric.types import Array, Scalar

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Vector: TypeAlias = dict[int, Scalar]  # exact, without its zeros


def combination(vectors: Sequence[Vector], weights: Mapping[int, Scalar]) -> Vector:
    """Return the sum of weights[i] · vectors[i]."""
    total: Vector = {}
    for index, weight in weights.items():
        add_multiple(total, vectors[index], weight)
    return total


def add_multiple(total: Vector, vector: Mapping[int, Scalar], factor: Scalar) -> None:
    """Add factor · vector to `total` in place, and drop the entries that cancel."""
    for index, value in vector.items():
        if result := total.get(index, 0) + factor * value:
            total[index] = result
        else:
            total.pop(index, None)


def dot(vector: Mapping[int, Scalar], other: Mapping[int, Scalar]) -> Scalar:
    short, long = sorted((vector, other), key=len)
    return sum((value * long[index] for index, value in short.items() if index in long), EXACT.number(0))


def dense(vector: Mapping[int, Scalar], size: int) -> Array:
    """Return the first `size` entries as an exact array."""
    values = EXACT.zeros(size)
    for index, value in vector.items():
        if index < size:
            values[index] = value
    return values


def in_floats(vector: Mapping[int, Scalar], size: int) -> Array:
    """Return the first `size` entries as an array of floats."""
    values = np.zeros(size)
    for index, value in vector.items():
        if index < size:
            values[index] = as_float(value)
    return values


def float_matrix(rows: Sequence[Mapping[int, Scalar]], width: int) -> "csr_array":
    """Return sparse rows as a SciPy matrix of floats."""
    from scipy.sparse import csr_array  # slow to import

    values = np.array([as_float(value) for row in rows for value in row.values()], float)
    columns = np.array([column for row in rows for column in row], np.int32)
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    return csr_array((values, columns, starts), shape=(len(rows), width))
