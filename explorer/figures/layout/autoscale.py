"""The first `View` of a diagram, for `lay_out`: what is in it, at which scale, and from which side."""

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Extent, View
from explorer.figures.diagram import Diagram, Focus
from explorer.figures.layout.viewpoint import view_3d

_MARGIN, _MARGIN_IN_3D, _CHART_MARGIN = 0.15, 0.1, 0.06
_MAX_ASPECT_RATIO = 8.0  # beyond this ratio of extents, each axis gets its own scale
_MAX_GROWTH_FOR_ORIGIN = {1: 3.0, 2: 3.0, 3: 1.4}  # by dimension: how much the view may grow to hold the origin
_MIN_SHARE_OF_VIEW = 0.15
_FARTHEST = 1e150  # coordinates are clipped to this, so that their squares stay finite


def fit(diagram: Diagram) -> View:
    """Return a view that shows the diagram's focus with a margin around it."""
    dimension = diagram.dimension
    if not dimension:
        return View(0, Extent((0, 0), (1, 1)))
    low, high = extent_of(diagram.focus, dimension)
    has_one_scale = not diagram.is_chart and (high - low).max() <= _MAX_ASPECT_RATIO * (high - low).min()

    def spans(low: Array, high: Array) -> Array:
        return np.full(dimension, (high - low).max()) if has_one_scale else high - low

    if diagram.focus.wants_origin and not diagram.is_chart:
        wide_low, wide_high = np.minimum(low, 0), np.maximum(high, 0)
        if (wide_high - wide_low <= _MAX_GROWTH_FOR_ORIGIN[dimension] * spans(low, high)).all():
            low, high = wide_low, wide_high
    margin = _margin_share(diagram) * spans(low, high)
    # Nothing interesting lies behind the axes, so less room is spent there.
    low, high = low - np.where(low == 0, margin / 3, margin), high + margin
    if dimension == 3:
        return view_3d(diagram, low, high, has_one_scale)
    window = Extent((*low.tolist(), -1.0)[:2], (*high.tolist(), 1.0)[:2])  # a number line gets the heights ±1
    return View(dimension, window, 1.0 if has_one_scale else None)


def _margin_share(diagram: Diagram) -> float:
    if diagram.is_chart:
        return _CHART_MARGIN
    return _MARGIN if diagram.dimension < 3 else _MARGIN_IN_3D


def still_fits(view: View, diagram: Diagram) -> bool:
    """Return whether a changed diagram lies within the view and is not too small in it."""
    if not diagram.dimension:
        return True
    low, high = extent_of(diagram.focus, diagram.dimension)
    shown_low, shown_high = (np.array(end[: diagram.dimension]) for end in view.box or view.window)
    is_within = (shown_low <= low).all() and (high <= shown_high).all()
    least_share = _MIN_SHARE_OF_VIEW if (low > 0).any() else 3 * _MIN_SHARE_OF_VIEW  # the origin takes no room
    room = shown_high - shown_low
    if diagram.dimension == 2 and view.stretch == 1:  # at one scale, the longer side sets the size
        room = room.max()
    return bool(is_within and ((high - low) / room).max() >= least_share)


def extent_of(focus: Focus, dimension: int) -> tuple[Array, Array]:
    """Return the corners of the least box around the vertices and the start of each ray. No side has length 0."""
    points = [as_floats(point)[None] for point in focus.points]
    rays = [np.zeros((0, dimension))]
    for shape in focus.shapes:
        spanning = as_floats(shape.generators.spanning)  # homogeneous: a ray ends in 0
        points.append(spanning[spanning[:, -1] != 0, :-1])
        rays.append(spanning[spanning[:, -1] == 0, :-1])
    found = np.concatenate([np.zeros((0, dimension)), *points]).clip(-_FARTHEST, _FARTHEST)
    if not len(found):
        found = np.zeros((1, dimension))
    directions = np.concatenate(rays)
    magnitude = float(np.abs(found).max()) or 1.0
    if len(directions):
        reach = max(float(np.ptp(found, axis=0).max()), magnitude) * 0.7
        steps = directions / np.abs(directions).max(axis=1)[:, None] * reach
        found = np.concatenate([found, found.mean(axis=0) + steps])
    low, high = found.min(axis=0), found.max(axis=0)
    is_flat = high - low <= 1e-9 * np.maximum(np.abs(low), np.abs(high))
    padding = magnitude if is_flat.all() else (high - low)[~is_flat].max()
    padding = np.maximum(padding, 1e-6 * np.abs(low)) / 4
    return np.where(is_flat, low - padding, low), np.where(is_flat, high + padding, high)
