"""The primal simplex method in floats on many programs at once, which share all their columns but one.

Each program maximises gains·w subject to levels + matrix·w ≥ 0 and w ≥ 0, and w = 0 is feasible. A few pivots solve
most, so no tableau is copied: each program keeps its pivots as terms of rank one. Nothing here is checked.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.control import checkpoint
from explorer.engine.numeric.row_sums import RowSums
from explorer.engine.numeric.types import Array, Indices

OPTIMAL, UNFINISHED = -1, -2  # in `FinalBases.rays`
_ZERO = 1e-11  # a sum this small beside its terms
_TINY = 1e-100  # in place of a level of zero, so that the largest pivot wins a tie
_PERTURBATION = 1e-80
_MAX_PIVOTS = 400


class FinalBases(NamedTuple):
    """A row for each program. Labels count the unknowns w, and then the slacks of the constraints."""

    basic: Indices
    nonbasic: Indices
    rays: Indices  # the label that can grow for ever, or `OPTIMAL` or `UNFINISHED`


class _Vectors:
    """A growing list of vectors, of which each program takes its own combination."""

    def __init__(self, size: int, room: int) -> None:
        self.entries, self._sizes, self._count = np.empty((room, size)), np.empty((room, size)), 0

    def append(self, vectors: Array) -> Indices:
        first, self._count = self._count, self._count + len(vectors)
        if self._count > len(self.entries):
            self.entries, self._sizes = (
                _with_room(old[:first], 2 * self._count) for old in (self.entries, self._sizes)
            )
        self.entries[first : self._count] = vectors
        np.abs(vectors, out=self._sizes[first : self._count])
        return np.arange(first, self._count)

    def clear(self, chosen: Indices, places: Indices) -> None:
        self.entries[chosen, places] = self._sizes[chosen, places] = 0

    def subtracted(self, start: Array, chosen: Indices, weights: Array) -> Array:
        """Return each row of `start` less a combination of its own chosen vectors."""
        if not (is_used := weights != 0).any():
            return start
        sums = RowSums(chosen, is_used, self.entries.shape)
        start -= sums.of(weights, self.entries)
        start *= np.abs(start) > sums.of(_ZERO * np.abs(weights), self._sizes)
        return start


def final_bases(levels: Array, matrix: Array, own: Array, gains: Array) -> FinalBases:
    """Solve a program for each row of `gains`. Its last column is the same row of `own`."""
    (count, width), height = gains.shape, len(levels)
    by_column = np.vstack([matrix.T, own])
    basic, nonbasic = np.tile(width + np.arange(height), (count, 1)), np.tile(np.arange(width), (count, 1))
    rays, active = np.full(count, UNFINISHED), np.arange(count)
    # Levels of zero are raised by unequal amounts, so that fewer pivots go nowhere.
    raised = levels + _PERTURBATION * (2 + np.sin(np.arange(height))) * np.abs(matrix).sum(axis=1)
    values, gains = np.tile(raised, (count, 1)), gains.copy()
    # Estimates of the squared length of each edge. Only the slacks that fall along it count at first.
    lengths = np.tile(np.append(np.square(matrix.clip(max=0)).sum(axis=0), 1) + _TINY, (count, 1))
    columns, rows = _Vectors(height, 8 * count), _Vectors(width, 8 * count)
    terms, left, entered = (np.zeros((count, 0), np.intp) for _ in range(3))  # a column for each pivot so far
    for _ in range(_MAX_PIVOTS):
        checkpoint()
        each, entering = np.arange(len(active)), (gains * np.abs(gains) / lengths).argmax(axis=1)
        column = by_column[np.where(entering == width - 1, entering + active, entering)]
        column[each[:, None], left] = 0
        column[(entered == entering[:, None]).any(axis=1)] = 0
        column = columns.subtracted(column, terms, rows.entries[terms, entering[:, None]])
        leaving = (column / (values + _TINY)).argmin(axis=1)
        pivot, gain = column[each, leaving], gains[each, entering]
        if not (goes_on := (gain > 0) & (pivot < 0)).all():
            rays[active[~goes_on]] = np.where(gain > 0, nonbasic[active, entering], OPTIMAL)[~goes_on]
            if not goes_on.any():
                break
            active, entering, leaving, pivot, gain = (it[goes_on] for it in (active, entering, leaving, pivot, gain))
            column, values, gains, lengths = (it[goes_on] for it in (column, values, gains, lengths))
            each, terms, left, entered = np.arange(len(active)), terms[goes_on], left[goes_on], entered[goes_on]

        row = np.column_stack([matrix[leaving], own[active, leaving]])
        row[each[:, None], entered] = 0
        row[(left == leaving[:, None]).any(axis=1)] = 0
        row = rows.subtracted(row, terms, columns.entries[terms, leaving[:, None]])
        # The pivot's row and column are cleared in all earlier terms, and the new term alone gives them.
        columns.clear(terms, leaving[:, None])
        rows.clear(terms, entering[:, None])
        column[each, leaving], row[each, entering] = 1, -1
        row /= pivot[:, None]
        step, length = values[each, leaving] / pivot, lengths[each, entering]
        values[each, leaving] = gains[each, entering] = lengths[each, entering] = 0
        # The rows and columns are sparse, so only the cells that they change are touched.
        cells = np.flatnonzero(column != 0)
        values.put(cells, _difference(values.take(cells), column.take(cells) * step[cells // height]).clip(min=0))
        cells = np.flatnonzero(row != 0)
        rates, owners = row.take(cells), cells // width
        gains.put(cells, _difference(gains.take(cells), rates * gain[owners]))
        lengths.put(cells, np.minimum(lengths.take(cells) + rates * rates * length[owners], 1 / _TINY))
        basic[active, leaving], nonbasic[active, entering] = nonbasic[active, entering], basic[active, leaving]
        rows.append(row)
        terms = np.column_stack([terms, columns.append(column)])
        left, entered = np.column_stack([left, leaving]), np.column_stack([entered, entering])
    return FinalBases(basic, nonbasic, rays)


def _difference(left: Array, right: Array) -> Array:
    left -= right
    left *= np.abs(left) > _ZERO * np.abs(right)
    return left


def _with_room(vectors: Array, room: int) -> Array:
    larger = np.empty((room, vectors.shape[1]))
    larger[: len(vectors)] = vectors
    return larger
