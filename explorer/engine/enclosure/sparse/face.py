"""The face of X on which all optimal plans lie, and the variables that are zero on all of it."""

from dataclasses import replace

import numpy as np

from explorer.engine.lp.base import Optimum
from explorer.engine.lp.highs import Bounds
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Mask

_NEARLY_ZERO = 1e-3  # only variables with a smaller limit are tried


def forced_zeros(region: SparseLP, box: Bounds) -> Mask:
    """Return which variables an exact LP shows to be zero, given a box of `SparseConditions` for this region.

    At a degenerate vertex a variable can be zero without a reduced cost that says so. The columns that the reduced
    costs do hold on a limit then leave it no room.
    """
    width, size = region.width, region.size
    costs = Bounds(*(ends[width : 2 * width] for ends in box))
    low, high = list(region.low), list(region.high)
    for column in np.flatnonzero(costs.high < 0).tolist():
        high[column] = low[column]
    for column in np.flatnonzero(costs.low > 0).tolist():
        low[column] = high[column]
    solver = VerifiedHighs(replace(region, low=low, high=high))
    tried = {column for column in range(size) if low[column] == 0 and box.high[column] < _NEARLY_ZERO}
    is_zero = np.zeros(size, bool)
    while tried and isinstance(found := solver.maximize(dict.fromkeys(tried, EXACT.number(1))), Optimum):
        if tried.isdisjoint(found.point):
            is_zero[list(tried)] = True
            break
        tried -= found.point.keys()
    return is_zero
