"""The corners of a box and of a simplex in n dimensions: how many there are, and where to draw them."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from explorer.engine.numeric.types import Array

MIN_DIMENSION, MAX_DIMENSION = 2, 60
_MAX_DIMENSION_DRAWN, _MAX_DIMENSION_WITH_EDGES = 12, 7
_SECONDS_IN = {"years": 365.25 * 86400, "days": 86400, "hours": 3600, "minutes": 60, "seconds": 1}


class Projection(NamedTuple):
    """A polytope's corners projected into the unit disc. Of very many corners, it holds a sample."""

    name: str
    corner_count: int
    points: Array
    edges: list[tuple[int, int]]

    @property
    def caption(self) -> str:
        return f"{len(self.points):,} of them drawn" if len(self.points) < self.corner_count else ""


def box(dimension: int) -> Projection:
    """Return the corners of a box, with its edges while they are few."""
    if dimension <= _MAX_DIMENSION_DRAWN:
        bits = np.arange(2**dimension)[:, None] >> np.arange(dimension) & 1
    else:
        bits = np.random.default_rng(0).integers(2, size=(2**_MAX_DIMENSION_DRAWN, dimension))
    axes = np.arange(dimension)
    # Axes of unequal length keep two corners from landing on one spot.
    points = (bits - 0.5) @ (_directions(np.pi * axes / dimension) * np.sqrt(1 + axes / dimension)[:, None])
    edges = []
    if dimension <= _MAX_DIMENSION_WITH_EDGES:
        edges = [(int(corner), int(corner + 2**axis)) for corner, axis in np.argwhere(bits == 0)]
    return Projection("box", 2**dimension, points / np.hypot(*points.T).max(), edges)


def simplex(dimension: int) -> Projection:
    """Return the corners of a simplex, with its edges while they are few."""
    count = dimension + 1
    points = _directions(np.pi / 2 + 2 * np.pi * np.arange(count) / count)
    edges = list(combinations(range(count), 2)) if dimension <= _MAX_DIMENSION_WITH_EDGES else []
    return Projection("simplex", count, points, edges)


def time_to_check(corners: int) -> str:
    """Return how long it takes to check this many corners, at a million a second, or nothing if it is a moment.

    >>> time_to_check(2**10), time_to_check(2**30), time_to_check(2**60)
    ('', 'about 18 minutes', 'about 36,534 years')
    """
    seconds = corners / 1e6
    unit = next((unit for unit, length in _SECONDS_IN.items() if seconds >= 2 * length), None)
    return f"about {seconds / _SECONDS_IN[unit]:,.0f} {unit}" if unit else ""


def _directions(angles: Array) -> Array:
    return np.column_stack([np.cos(angles), np.sin(angles)])
