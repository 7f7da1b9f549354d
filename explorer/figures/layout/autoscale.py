"""The first `View` of a diagram, for `lay_out`: what is in it, at which scale, and from which side."""

from itertools import product

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Camera, Extent, View, at_most_one
from explorer.figures.diagram import Diagram, Focus

_MARGIN, _MARGIN_IN_3D, _CHART_MARGIN = 0.15, 0.1, 0.06
_MAX_ASPECT_RATIO = 8.0  # beyond this ratio of extents, each axis gets its own scale
_MAX_GROWTH_FOR_ORIGIN = {1: 3.0, 2: 3.0, 3: 1.4}  # by dimension: how much the view may grow to hold the origin
_MIN_SHARE_IN_3D = 0.6  # the shortest side of the box over the longest
_MIN_SHARE_OF_VIEW = 0.15
_FARTHEST = 1e150  # coordinates are clipped to this, so that their squares stay finite
_AZIMUTHS = (-25, -15, -35, -45, -5, 5, 15, 25, 35, -55, -65)  # the preferred angles come first
_ELEVATIONS = (20, 28, 14)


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
        return _view_3d(diagram, low, high, has_one_scale)
    window = Extent((*low.tolist(), -1.0)[:2], (*high.tolist(), 1.0)[:2])  # a number line gets the heights ±1
    return View(dimension, window, 1.0 if has_one_scale else None)


def _margin_share(diagram: Diagram) -> float:
    if diagram.is_chart:
        return _CHART_MARGIN
    return _MARGIN if diagram.dimension < 3 else _MARGIN_IN_3D


def _view_3d(diagram: Diagram, low: Array, high: Array, has_one_scale: bool) -> View:
    """Return the view of a box, scaled so that its corners lie on the unit sphere."""
    halves = (high - low) / 2
    middle = low + halves
    if has_one_scale:
        halves = np.maximum(halves, _MIN_SHARE_IN_3D * halves.max())
        units = np.full(3, np.hypot.reduce(halves))
    else:
        units = halves * np.sqrt(3)
    box = Extent(tuple((middle - halves).tolist()), tuple((middle + halves).tolist()))
    window = Extent((-0.88, -0.9), (0.88, 0.9))
    return View(3, window, 1.0, box, tuple(units.tolist()), _clearest_camera(diagram, units))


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


def _clearest_camera(diagram: Diagram, units: Array) -> Camera:
    """Choose, among conventional angles, one that sees no face edge-on and keeps the vertices apart."""
    cameras = [Camera(*angles) for angles in product(_AZIMUTHS, _ELEVATIONS)]
    focus = diagram.focus
    shapes = focus.shapes if diagram.cone is None else (*focus.shapes, diagram.cone)
    normals = np.concatenate([np.eye(3), *(at_most_one(as_floats(shape.normals)) * units for shape in shapes)])
    normals = normals[normals.any(axis=1)]
    normals /= np.hypot.reduce(normals, axis=1)[:, None]
    listed = (as_floats(shape.generators.vertices[:40]) for shape in focus.shapes)
    vertices = np.concatenate([np.zeros((0, 3)), *listed]).clip(-_FARTHEST, _FARTHEST) / units
    gaps = (vertices[:, None] - vertices).reshape(-1, 3)
    gaps = gaps[np.abs(gaps).max(axis=1, initial=0) > 0.05]

    # Cones and objectives point away from the origin, and read best from the side.
    outward = vertices.sum(axis=0) / (np.hypot.reduce(np.abs(vertices.sum(axis=0))) or 1.0)

    def clarity(rank: int) -> float:
        basis = cameras[rank].basis
        thinnest_face = np.abs(normals @ basis[2]).min()
        smallest_gap = np.hypot.reduce(gaps @ basis[:2].T, axis=1).min(initial=1.0)
        head_on = max(abs(outward @ basis[2]) - 0.55, 0)
        return float(min(thinnest_face, 0.25) + 1.5 * min(smallest_gap, 0.15) - 0.5 * head_on - 0.002 * rank)

    return cameras[max(range(len(cameras)), key=clarity)]
