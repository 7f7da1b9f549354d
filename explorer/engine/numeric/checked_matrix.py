"""Sparse matrices of checked floats."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from explorer.engine.numeric.checked_array import CheckedArray
from explorer.engine.numeric.sparse_vector import Vector
from explorer.engine.numeric.types import Array, Indices, Mask

if TYPE_CHECKING:
    from scipy.sparse import csr_array

ONE = 1  # the place of the number 1 in every pool


class Entries(NamedTuple):
    """Non-zero entries of a matrix."""

    rows: Indices
    columns: Indices
    numbers: CheckedArray

    @classmethod
    def of(cls, rows: Sequence[Vector]) -> "Entries":
        """Round exact rows, and keep the order of their entries."""
        numbers = CheckedArray.of([number for row in rows for number in row.values()])
        lengths = np.fromiter(map(len, rows), np.intp)
        return cls(np.arange(len(rows)).repeat(lengths), np.fromiter(chain(*rows), np.int32), numbers)

    def at(self, chosen: Indices | Mask) -> "Entries":
        return Entries(self.rows[chosen], self.columns[chosen], self.numbers[chosen])


@dataclass(frozen=True, eq=False)
class CheckedMatrix:
    """A sparse matrix whose entries are `places` in a pool, so that slices of it share their numbers.

    The pool starts with 0 and 1, and a negative place stands for the negative of a number.
    """

    places: "csr_array"
    pool: CheckedArray
    is_precise: Mask | None  # for each place in the pool. None says that all are

    @classmethod
    def of(cls, parts: Sequence[Entries], ones: Indices, size: int) -> "CheckedMatrix":
        """Return the square matrix with these entries, and with `ONE` at some places of its diagonal."""
        from scipy.sparse import csr_array  # slow to import

        numbers = [CheckedArray.zeros(1), CheckedArray.ones(1), *(part.numbers for part in parts)]
        pool = CheckedArray.joined(numbers)
        rows = np.concatenate([ones, *(part.rows for part in parts)], dtype=np.int32)
        columns = np.concatenate([ones, *(part.columns for part in parts)], dtype=np.int32)
        places = np.arange(ONE + 1 - len(ones), len(pool), dtype=np.int32).clip(min=ONE)
        is_precise = np.concatenate([part.is_precise for part in numbers])
        matrix = csr_array((places, (rows, columns)), shape=(size, size))
        return cls(matrix, pool, None if is_precise.all() else is_precise)

    def __len__(self) -> int:
        return int(self.places.shape[0])

    def numbers_at(self, places: Indices) -> CheckedArray:
        return self.pool[np.abs(places)].times(np.sign(places))

    @cached_property
    def values(self) -> Array:
        """The entries, row by row."""
        values: Array = self.pool.values.take(np.abs(self.places.data))
        values *= np.sign(self.places.data)
        return values

    def may_be_positive(self) -> Indices:
        """Return the entries that are not surely negative. Entries are counted row by row."""
        return np.flatnonzero(~self.numbers_at(-self.places.data).is_surely_nonnegative)

    @cached_property
    def imprecise_entries(self) -> Indices:
        if self.is_precise is None:
            return np.zeros(0, np.intp)
        return np.flatnonzero(~self.is_precise.take(np.abs(self.places.data)))

    def rows_of(self, entries: Indices) -> Indices:
        return np.asarray(np.searchsorted(self.places.indptr, entries, side="right") - 1)

    @property
    def entry_rows(self) -> Indices:
        return np.repeat(np.arange(len(self)), np.diff(self.places.indptr))

    @property
    def entry_columns(self) -> Indices:
        return np.asarray(self.places.indices)

    def rows(self, chosen: Indices, signs: Indices | None = None) -> "CheckedMatrix":
        """Return the chosen rows, each times its sign."""
        places = self.places[chosen]
        if signs is not None:
            places.data *= np.repeat(signs.astype(np.int32), np.diff(places.indptr))
        return replace(self, places=places)

    def columns(self, chosen: Indices, signs: Indices | None = None) -> "CheckedMatrix":
        """Return the chosen columns, each times its sign."""
        places = self.places[:, chosen]
        if signs is not None:
            places.data *= signs.astype(np.int32)[places.indices]
        return replace(self, places=places)

    def transposed(self) -> "CheckedMatrix":
        return replace(self, places=self.places.T.tocsr())

    def dense(self) -> CheckedArray:
        dense = CheckedArray.zeros(self.places.shape)
        dense[self.entry_rows, self.entry_columns] = self.numbers_at(self.places.data)
        return dense
