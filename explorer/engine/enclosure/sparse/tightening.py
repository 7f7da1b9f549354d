"""Two ways to shrink a box around the solutions of linear rows. Both round outward."""

from typing import TYPE_CHECKING, NamedTuple

import highspy
import numpy as np

from explorer.engine.control import seconds_left
from explorer.engine.lp.float_lp import PRIMAL_SIMPLEX
from explorer.engine.lp.highs import LARGEST_BOUND, Bounds, SparseRows, accepted, load, run
from explorer.engine.lp.scaling import power_of_two
from explorer.engine.numeric.types import Array

if TYPE_CHECKING:
    from scipy.sparse import csr_array

ROUNDING = 1e-11  # the share of its terms by which a sum of floats is widened
_LP_MARGIN = 1e-8  # the same for a bound from an LP, whose multipliers balance only nearly
_IMBALANCE = 1e-10  # the share of its terms up to which the weight left on an unlimited unknown counts as rounding
_NEGLIGIBLE_MULTIPLIER = 1e-13  # of the largest
_SMALLEST, _LARGEST = 1e-100, 1e15  # limits beyond these sizes are of no use, and their products could leave the floats
_SLICE = 1.0  # seconds of HiGHS between two checkpoints


class Rows(NamedTuple):
    """The constraints low ≤ matrix·w ≤ high."""

    matrix: "csr_array"
    low: Array
    high: Array


class Propagation:
    """Limits each unknown of a row by the limits of the others."""

    def __init__(self, rows: Rows) -> None:
        from scipy.sparse import vstack  # slow to import

        has_high, has_low = np.flatnonzero(rows.high < np.inf), np.flatnonzero(rows.low > -np.inf)
        sides = vstack([rows.matrix[has_high], -rows.matrix[has_low]], format="coo")
        sides.eliminate_zeros()
        self._rows, self._columns, self._entries = sides.row, sides.col, sides.data
        self._limits = np.concatenate([rows.high[has_high], -rows.low[has_low]])

    def tightened(self, box: Bounds) -> Bounds:
        """Return the box after one pass over all rows."""
        rows, columns, entries, count = self._rows, self._columns, self._entries, len(self._limits)
        is_rising = entries > 0
        least = entries * np.where(is_rising, box.low[columns], box.high[columns])
        is_endless = np.isinf(least)
        least[is_endless] = 0
        sizes = np.bincount(rows, np.abs(least), count) + np.abs(self._limits)
        room = self._limits - np.bincount(rows, least, count) + ROUNDING * sizes
        reach = (room[rows] + least) / np.abs(entries)
        is_tiny = np.abs(reach) < _SMALLEST
        reach[is_tiny] = np.where(reach[is_tiny] > 0, _SMALLEST, 0)
        is_known = (np.bincount(rows, is_endless, count)[rows] == is_endless) & (np.abs(reach) < _LARGEST)
        low, high = box.low.copy(), box.high.copy()
        np.minimum.at(high, columns[is_known & is_rising], reach[is_known & is_rising])
        np.maximum.at(low, columns[is_known & ~is_rising], -reach[is_known & ~is_rising])
        return Bounds(low, high)


class BoundingLP:
    """Limits one unknown at a time by an LP, and takes nothing from HiGHS but multipliers.

    Any multipliers give a true bound (Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear
    programming", 2004), so a poor solve costs only sharpness.
    """

    def __init__(self, rows: Rows, box: Bounds) -> None:
        from scipy.sparse import diags_array

        scales = 1 / power_of_two(abs(rows.matrix).max(axis=1).toarray().ravel())
        matrix = (diags_array(scales) @ rows.matrix).tocsr()
        self._limits, self._box = Bounds(rows.low * scales, rows.high * scales), box
        self._transposed = matrix.T.tocsr()
        self._sizes = abs(self._transposed)
        entries = SparseRows(matrix.indptr[:-1], matrix.indices, matrix.data)
        self._highs = load(_clipped(box), entries, _clipped(self._limits))
        self._column = 0

    def restrict(self, box: Bounds) -> None:
        """Go on within a smaller box."""
        changed = np.flatnonzero((box.low != self._box.low) | (box.high != self._box.high)).astype(np.int32)
        low, high = _clipped(Bounds(box.low[changed], box.high[changed]))
        accepted(self._highs.changeColsBounds(len(changed), changed, low, high))
        self._box = box

    def greatest(self, column: int, sign: int) -> tuple[float, Array | None]:
        """Return an upper bound on sign·w[column], which may be infinite, and a point that nearly reaches it."""
        highs, statuses = self._highs, highspy.HighsModelStatus
        accepted(highs.changeColCost(self._column, 0.0))
        accepted(highs.changeColCost(column, -sign))
        self._column = column
        while (status := run(highs, min(_SLICE, seconds_left()))) == statuses.kTimeLimit:
            pass
        if status != statuses.kOptimal:
            if status != statuses.kUnbounded:
                accepted(highs.clearSolver())  # HiGHS can stall on the basis that another objective left
            return np.inf, None
        accepted(highs.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX))
        solution = highs.getSolution()
        point = np.array(solution.col_value)
        return self._proved(column, sign, -np.array(solution.row_dual), point), point

    def _proved(self, column: int, sign: int, multipliers: Array, point: Array) -> float:
        limits = np.where(multipliers > 0, self._limits.high, self._limits.low)
        is_used = np.isfinite(limits) & (np.abs(multipliers) > _NEGLIGIBLE_MULTIPLIER * np.abs(multipliers).max())
        multipliers, limits = np.where(is_used, multipliers, 0), np.where(is_used, limits, 0)
        weights, sizes = -(self._transposed @ multipliers), self._sizes @ np.abs(multipliers)
        weights[column] += sign
        ends = np.where(weights > 0, self._box.high, self._box.low)
        is_endless = np.isinf(ends)
        if (np.abs(weights) > _IMBALANCE * sizes)[is_endless].any():
            return np.inf
        ends[is_endless] = point[is_endless]
        margin = _LP_MARGIN * (np.abs(multipliers) @ np.abs(limits) + sizes @ np.abs(point))
        margin += ROUNDING * (sizes + np.abs(weights)) @ np.abs(ends)
        return float(multipliers @ limits + weights @ ends + margin)


def _clipped(limits: Bounds) -> Bounds:
    return Bounds(*(np.where(np.isinf(ends), ends, ends.clip(-LARGEST_BOUND, LARGEST_BOUND)) for ends in limits))
