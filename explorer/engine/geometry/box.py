"""Recognising the systems of constraints that describe a box."""

from typing import NamedTuple

import numpy as np

from explorer.engine.lp.system import LinearSystem
from explorer.engine.numeric.types import Array, Mask, Scalar


class BoxBounds(NamedTuple):
    """A box with sides along the axes."""

    centre: Array
    radius: Array
    low: Array  # in floats, centre − radius loses the smaller end of a wide interval
    high: Array

    def corner(self, upward: Mask) -> Array:
        """Return the corner that is at the upper bound in the marked coordinates and at the lower one elsewhere."""
        return np.where(upward, self.high, self.low)


def find_box(system: LinearSystem) -> BoxBounds | None:
    """Return the bounds of a system whose rows each limit one variable, if its box is bounded and not empty."""
    if np.count_nonzero(system.normals) != len(system):
        return None
    rows, columns = system.normals.nonzero()
    if not np.array_equal(rows, np.arange(len(system))):
        return None
    lows: list[list[Scalar]] = [[] for _ in range(system.dimension)]
    highs: list[list[Scalar]] = [[] for _ in range(system.dimension)]
    for row, column in zip(rows, columns, strict=True):
        weight = system.normals[row, column]
        if weight > 0 or system.equations[row]:
            highs[column].append(system.offsets[row] / weight)
        if weight < 0 or system.equations[row]:
            lows[column].append(system.offsets[row] / weight)
    if not all(lows) or not all(highs):
        return None
    low = system.arithmetic.array([max(bounds) for bounds in lows])
    high = system.arithmetic.array([min(bounds) for bounds in highs])
    if (low > high).any():
        return None
    return BoxBounds((low + high) / 2, (high - low) / 2, low, high)
