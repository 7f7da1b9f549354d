"""The box that a diagram's focus takes up. Each axis is measured in its own unit, since units may differ widely."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import FLOAT, as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import at_most_one
from explorer.figures.diagram import Focus

_FARTHEST = 1e150  # coordinates are clipped to this, so that their squares stay finite
_RAY_LENGTH = 0.4  # of the unit, along an axis that the vertices give a size
_NOISE = 1e-8  # above the slack that a projection leaves around a flat set
_RESOLUTION = 1e-12  # floats cannot draw a narrower range, even if it is exact


@lru_cache(maxsize=4)  # a frame asks several times, and an orbit in every frame
def extent_of(focus: Focus, dimension: int) -> tuple[Array, Array]:
    """Return the corners of the least box around the vertices and the start of each ray. No side has length 0."""
    vertices, rays = vertices_and_rays(focus.shapes, dimension)
    points = np.vstack([vertices, *map(as_floats, focus.points)]).clip(-_FARTHEST, _FARTHEST)
    if not len(points):
        points = np.zeros((1, dimension))
    low, high = _without_noise(points.min(axis=0), points.max(axis=0), focus)
    if not len(rays) and (low < high).all():
        return low, high
    sizes = np.maximum(high - low, np.maximum(-low, high))
    units = _units(sizes, focus.shapes)
    steps = at_most_one(at_most_one(rays) / units)
    steps = np.where(np.abs(steps) > _NOISE, steps, 0) * np.where(sizes, _RAY_LENGTH, 1) * units
    low, high = low + steps.min(axis=0, initial=0), high + steps.max(axis=0, initial=0)
    # A flat side becomes as long, in its own unit, as the longest of the others.
    share = ((high - low) / units).max() or 1.0
    padding = np.where(high - low > _RESOLUTION * units, 0, max(share, 10 * _RESOLUTION) * units / 2)
    return low - padding, high + padding


def vertices_and_rays(shapes: Sequence[Polyhedron], dimension: int) -> tuple[Array, Array]:
    """Return the vertices and the rays of all the shapes, in floats."""
    spanning = np.vstack([np.zeros((0, dimension + 1)), *(as_floats(shape.generators.spanning) for shape in shapes)])
    is_ray = spanning[:, -1] == 0
    return spanning[~is_ray, :-1].clip(-_FARTHEST, _FARTHEST), spanning[is_ray, :-1]


def _without_noise(low: Array, high: Array, focus: Focus) -> tuple[Array, Array]:
    """Close each side whose length is only rounding, and move an end that is only rounding to zero."""
    spans, sizes = high - low, np.maximum(-low, high)
    if any(shape.arithmetic is FLOAT for shape in focus.shapes):
        noise = _NOISE * np.maximum(sizes, max(spans.max(), 1.0))
    else:
        noise = sizes * (_RESOLUTION if focus.shapes else _NOISE)
    is_flat = spans <= noise
    middle = np.where(sizes <= spans, 0, (low + high) / 2)
    low, high = (np.where(np.abs(end) <= _NOISE * spans, 0, end) for end in (low, high))
    return np.where(is_flat, middle, low), np.where(is_flat, middle, high)


def _units(sizes: Array, shapes: Sequence[Polyhedron]) -> Array:
    """Return a typical length along each axis: its size, or else one that the rows trade for another axis's size."""
    units = np.where(sizes > 1 / _FARTHEST, sizes, 0)
    if units.all():
        return units
    weights = np.abs(np.vstack([np.zeros((0, len(sizes))), *(as_floats(shape.normals) for shape in shapes)]))
    weights = at_most_one(weights)
    for axis in np.flatnonzero(units == 0):
        others = (weights * units).max(axis=1)
        trades = (others > 0) & (weights[:, axis] > 1 / _FARTHEST)
        unit = np.median(others[trades] / weights[trades, axis]) if trades.any() else units.max() or 1.0
        units[axis] = np.clip(unit, 1 / _FARTHEST, _FARTHEST)
    return units
