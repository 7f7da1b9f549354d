"""The first `View` of a diagram, for `lay_out`: what is in it, at which scale, and from which side."""

from dataclasses import replace

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Extent, View
from explorer.figures.diagram import Diagram
from explorer.figures.layout.extent import extent_of, vertices_and_rays
from explorer.figures.layout.viewpoint import aimed, still_aimed, view_3d

_MARGIN, _MARGIN_IN_3D, _CHART_MARGIN = 0.08, 0.07, 0.06
_ROOM_AROUND_POINTS = 0.2  # of the focus, for their arrows and labels
# Axes share a scale up to the first ratio of extents, and up to the second if their numbers are of a like size.
_MAX_RATIO, _MAX_RATIO_IN_LIKE_UNITS = 4.0, 8.0
# By dimension, how many times the focus the view may be: for the context, to reach the origin, and to lean towards it.
_GROWTHS = {1: (2.5, 3.3, 1.5), 2: (2.5, 3.3, 1.5), 3: (1.7, 2.0, 1.0)}
_MIN_SHARE_OF_VIEW, _MIN_SHARE_AT_ORIGIN, _MIN_SHARE_OF_AXIS = 0.2, 1 / 3, 0.12


def fit(diagram: Diagram) -> View:
    """Return a view that the diagram's focus fills, with as much of its context and the origin as leaves it large."""
    dimension, focus = diagram.dimension, diagram.focus
    if not dimension:
        return View(0, Extent((0, 0), (1, 1)))
    low, high = extent_of(focus, dimension)
    has_one_scale = _has_one_scale(diagram, low, high)

    def spans(low: Array, high: Array) -> Array:
        return np.full(dimension, (high - low).max()) if has_one_scale else high - low

    sizes = spans(low, high)
    for_context, to_origin, towards_origin = (growth * sizes for growth in _GROWTHS[dimension])
    if focus.context:
        vertices, _ = vertices_and_rays(focus.context, dimension)
        low, high = _widened(low, high, vertices, for_context)
    if focus.wants_origin and not diagram.is_chart:
        if (np.maximum(high, 0) - np.minimum(low, 0) <= to_origin).all():
            low, high = np.minimum(low, 0), np.maximum(high, 0)
        else:
            low, high = _widened(low, high, np.zeros((1, dimension)), towards_origin)
    margin = (_CHART_MARGIN if diagram.is_chart else _MARGIN if dimension < 3 else _MARGIN_IN_3D) * spans(low, high)
    # Nothing lies behind the axes but the arrow of a plan at the origin, so less room is spent there.
    below, above = low - np.where(low == 0, margin / 2, margin), high + margin
    if focus.points and dimension < 3 and not diagram.is_chart:
        points = np.array([as_floats(point) for point in focus.points]).clip(low, high)
        room = _ROOM_AROUND_POINTS * sizes
        room_below = np.where((low == 0) & points.any(axis=1).all(), 0, room)
        below, above = np.minimum(below, points.min(axis=0) - room_below), np.maximum(above, points.max(axis=0) + room)
    low, high = below, above
    if dimension == 3:
        return view_3d(diagram, low, high, has_one_scale)
    window = Extent((*low.tolist(), -1.0)[:2], (*high.tolist(), 1.0)[:2])  # a number line gets the heights ±1
    return View(dimension, window, 1.0 if has_one_scale else None)


def refit(view: View, diagram: Diagram) -> View:
    """Return the view that fits a changed diagram. In 3-D it is the same named view, or from the same side."""
    fitted = fit(diagram)
    if diagram.dimension < 3 or (view.name is None and view.apex is not None):
        return fitted
    return aimed(replace(fitted, camera=view.camera, name=view.name), diagram, view.name or view.camera)


def uncut(view: View, diagram: Diagram) -> View:
    """Return the same picture, with the box of a 3-D view grown so that it cuts nothing off the diagram's focus."""
    if view.box is None:
        return view
    (low, high), (box_low, box_high) = extent_of(diagram.focus, 3), np.array(view.box)
    if (box_low <= low).all() and (high <= box_high).all():
        return view
    margin = _MARGIN_IN_3D * (box_high - box_low)
    low, high = np.where(low < box_low, low - margin, box_low), np.where(high > box_high, high + margin, box_high)
    return view.with_box(Extent(tuple(low.tolist()), tuple(high.tolist())))


def still_fits(view: View, diagram: Diagram) -> bool:
    """Return whether a changed diagram's focus lies within the view, and is neither tiny nor flattened in it."""
    if not diagram.dimension:
        return True
    low, high = extent_of(diagram.focus, diagram.dimension)
    shown_low, shown_high = (np.array(end[: diagram.dimension]) for end in view.box or view.window)
    if (low < shown_low).any() or (shown_high < high).any() or not still_aimed(view, diagram):
        return False
    room = shown_high - shown_low
    shows_one_scale = len(set(view.units)) == 1 if view.box else view.stretch == 1
    shares = (high - low) / (room.max() if shows_one_scale else room)  # at one scale, the longer side sets the size
    may_be_thin = shows_one_scale and _has_one_scale(diagram, low, high)
    least_share = _MIN_SHARE_OF_VIEW if low.any() else _MIN_SHARE_AT_ORIGIN  # there the origin takes no room
    return bool(shares.max() >= least_share and (may_be_thin or shares.min() >= _MIN_SHARE_OF_AXIS))


def _has_one_scale(diagram: Diagram, low: Array, high: Array) -> bool:
    """Return whether the axes are in like units, both over the focus's extent and for its first shape alone."""
    if diagram.is_chart or diagram.has_mixed_units or not _is_in_like_units(low, high):
        return False
    first = replace(diagram.focus, shapes=diagram.focus.shapes[:1])
    return len(diagram.focus.shapes) < 2 or _is_in_like_units(*extent_of(first, diagram.dimension))


def _is_in_like_units(low: Array, high: Array) -> bool:
    spans, sizes = high - low, np.maximum(-low, high)
    is_alike = sizes.max() <= _MAX_RATIO * sizes.min()
    return bool(spans.max() <= (_MAX_RATIO_IN_LIKE_UNITS if is_alike else _MAX_RATIO) * spans.min())


def _widened(low: Array, high: Array, wanted: Array, longest: Array) -> tuple[Array, Array]:
    """Widen a box towards the wanted points, until it holds them or its sides have the lengths `longest`."""
    wanted = np.vstack([wanted, low, high])
    wide_low, wide_high = wanted.min(axis=0), wanted.max(axis=0)
    spare = np.maximum(longest - (high - low), 0)
    # Each end gets half of the spare room, and what the other end leaves.
    down, up = np.maximum(spare / 2, spare - (wide_high - high)), np.maximum(spare / 2, spare - (low - wide_low))
    return np.maximum(wide_low, low - down), np.minimum(wide_high, high + up)
