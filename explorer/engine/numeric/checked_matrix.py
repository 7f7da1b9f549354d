"""Sparse matrices of checked floats, and their solution against an exact LU factorisation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from explorer.engine.control import NumericalError, checkpoint
from explorer.engine.numeric.checked_array import CheckedArray
from explorer.engine.numeric.sparse_lu import SparseLU
from explorer.engine.numeric.sparse_vector import Vector
from explorer.engine.numeric.types import Indices, Mask

if TYPE_CHECKING:
    from scipy.sparse import csr_array

ONE = 1  # the place of the number 1 in every pool
_MAX_ENTRIES = 5_000_000  # of a solution; each takes about 150 bytes while it is worked with


class SparseRow(NamedTuple):
    """The non-zero entries of a row of checked floats."""

    columns: Indices
    entries: CheckedArray


@dataclass(frozen=True, eq=False)
class CheckedMatrix:
    """A sparse matrix whose entries are `pool[places]`, so that slices of it share their numbers.

    The pool starts with 0 and 1, and `pool[-place]` is the negative of `pool[place]`.
    """

    places: "csr_array"
    pool: CheckedArray
    is_precise: Mask | None  # for each place in the pool. None says that all are

    @classmethod
    def of(cls, rows: Sequence[SparseRow], width: int) -> "CheckedMatrix":
        from scipy.sparse import csr_array  # slow to import

        pool = CheckedArray.joined([CheckedArray.zeros(1), CheckedArray.ones(1), *(row.entries for row in rows)])
        columns = np.concatenate([np.zeros(0, np.int32), *(row.columns for row in rows)], dtype=np.int32)
        starts = np.cumsum([0, *(len(row.columns) for row in rows)], dtype=np.int32)
        indices = np.arange(2, len(pool), dtype=np.int32)
        indices[(pool.values[2:] == 1) & (pool.residues[2:] == 1) & (pool.perturbed[2:] == 1)] = ONE
        places = csr_array((indices, columns, starts), shape=(len(rows), width))
        is_precise = pool.is_precise
        mirrored = None if is_precise.all() else np.concatenate([is_precise, is_precise[:0:-1]])
        return cls(places, CheckedArray.joined([pool, -pool[:0:-1]]), mirrored)

    def __len__(self) -> int:
        return int(self.places.shape[0])

    def may_be_positive(self) -> Indices:
        """Return the entries that are not surely negative. Entries are counted row by row."""
        return np.flatnonzero(~(-self.pool[self.places.data]).is_surely_nonnegative)

    @property
    def imprecise_entries(self) -> Indices:
        return np.zeros(0, np.intp) if self.is_precise is None else np.flatnonzero(~self.is_precise[self.places.data])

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
        return self.pool[self.places.toarray()]


def checked_rows(vectors: Sequence[Vector]) -> list[SparseRow]:
    """Round exact vectors."""
    entries = CheckedArray.of([value for vector in vectors for value in vector.values()])
    columns = np.array([column for vector in vectors for column in vector], np.intp)
    ends = np.cumsum([len(vector) for vector in vectors]).tolist()
    parts = (slice(end - len(vector), end) for vector, end in zip(vectors, ends, strict=True))
    return [SparseRow(columns[part], entries[part]) for part in parts]


def solve_rows(factors: SparseLU, right: Sequence[Vector], width: int) -> list[SparseRow]:
    """Return the rows of X with BX = R, from the rows of R. Raises `NumericalError` if X would not fit in memory."""
    substitutions, results = factors.substitutions()
    rows, stored = checked_rows(right), 0
    slots, is_used = np.zeros(width, np.intp), np.zeros(width, bool)
    for sources, weights in checked_rows(substitutions):
        checkpoint()
        terms = [rows[source] for source in sources.tolist()]
        if len(terms) == 1:
            rows.append(SparseRow(terms[0].columns, terms[0].entries * weights))
        else:
            columns = np.concatenate([term.columns for term in terms])
            factors_by_entry = weights.repeated([len(term.columns) for term in terms])
            products = CheckedArray.joined([term.entries for term in terms]) * factors_by_entry
            is_used[columns] = True
            used = is_used.nonzero()[0]
            is_used[used], slots[used] = False, np.arange(len(used))
            sums = products.summed(slots[columns], len(used))
            kept = sums.values.nonzero()[0]
            rows.append(SparseRow(used[kept], sums[kept]))
        stored += len(rows[-1].columns)
        if stored > _MAX_ENTRIES:
            raise NumericalError
    return [rows[result] for result in results]
