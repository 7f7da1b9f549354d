"""The first view of a diagram: what is in it, at which scale, and from which side."""

from itertools import product

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Camera, Extent, View, at_most_one
from explorer.figures.diagram import Diagram, Focus

_MARGIN, _MARGIN_IN_3D, _CHART_MARGIN = 0.15, 0.1, 0.06
_MAX_UNEQUAL = 8.0  # beyond this ratio of extents, each axis gets its own scale
_ORIGIN_MAY_COST = {1: 3.0, 2: 3.0, 3: 1.4}  # how much smaller the shapes may get for the origin's sake
_MIN_SHARE_IN_3D = 0.6
_MIN_SHARE_OF_VIEW = 0.15
_FARTHEST = 1e150


def fit(diagram: Diagram) -> View:
    size = diagram.dimension
    if not size:
        return View(0, Extent((0, 0), (1, 1)))
    low, high = extent_of(diagram.focus, size)
    spans = high - low
    is_equal = not diagram.is_chart and spans.max() <= _MAX_UNEQUAL * spans.min()
    if diagram.focus.wants_origin and not diagram.is_chart:
        wide_low, wide_high = np.minimum(low, 0), np.maximum(high, 0)
        allowed = _ORIGIN_MAY_COST[size] * (spans.max() if is_equal else spans)
        if (wide_high - wide_low <= allowed).all():
            low, high = wide_low, wide_high
    spans = high - low
    margin = (
        (_CHART_MARGIN if diagram.is_chart else _MARGIN if size < 3 else _MARGIN_IN_3D)
        * (spans.max() if is_equal else spans)
        * np.ones(size)
    )
    # Nothing interesting lies behind the axes, so less room is spent there.
    low, high = low - np.where(low == 0, margin / 3, margin), high + margin
    if size < 3:
        window = Extent((*low.tolist(), -1.0)[:2], (*high.tolist(), 1.0)[:2])
        return View(size, window, 1.0 if is_equal else None)
    halves = (high - low) / 2
    middle = low + halves
    if is_equal:
        halves = np.maximum(halves, _MIN_SHARE_IN_3D * halves.max())
    units = np.full(3, np.hypot.reduce(halves)) if is_equal else halves * np.sqrt(3)
    box = Extent(tuple((middle - halves).tolist()), tuple((middle + halves).tolist()))
    window = Extent((-0.88, -0.9), (0.88, 0.9))
    return View(3, window, 1.0, box, tuple(units.tolist()), _clearest_camera(diagram, units))


def still_suits(view: View, diagram: Diagram) -> bool:
    """Whether a changed diagram lies within the view and is not lost in it."""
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


def extent_of(focus: Focus, size: int) -> tuple[Array, Array]:
    """The least box around the vertices and the start of each ray. No side has length zero."""
    points = [as_floats(point)[None] for point in focus.points]
    rays = [np.zeros((0, size))]
    for shape in focus.shapes:
        spanning = as_floats(shape.generators.spanning)
        points.append(spanning[spanning[:, -1] != 0, :-1])
        rays.append(spanning[spanning[:, -1] == 0, :-1])
    found = np.concatenate([np.zeros((0, size)), *points]).clip(-_FARTHEST, _FARTHEST)
    found = found if len(found) else np.zeros((1, size))
    directions = np.concatenate(rays)
    magnitude = float(np.abs(found).max()) or 1.0
    if len(directions):
        reach = max(float(np.ptp(found, axis=0).max()), magnitude) * 0.7
        steps = directions / np.abs(directions).max(axis=1)[:, None] * reach
        found = np.concatenate([found, found.mean(axis=0) + steps])
    low, high = found.min(axis=0), found.max(axis=0)
    is_flat = high - low <= 1e-9 * np.maximum(np.abs(low), np.abs(high))
    filler = magnitude if is_flat.all() else (high - low)[~is_flat].max()
    filler = np.maximum(filler, 1e-6 * np.abs(low)) / 4
    return low - is_flat * filler, high + is_flat * filler


def _clearest_camera(diagram: Diagram, units: Array) -> Camera:
    """Of some conventional angles, one that sees no face edge-on and keeps the vertices apart."""
    cameras = [Camera(*angles) for angles in product((-25, -15, -35, -45, -5, 5, 15, 25, 35, -55, -65), (20, 28, 14))]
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
        faces = np.abs(normals @ basis[2]).min()
        corners = np.hypot.reduce(gaps @ basis[:2].T, axis=1).min(initial=1.0)
        return float(
            min(faces, 0.25) + 1.5 * min(corners, 0.15) - 0.5 * max(abs(outward @ basis[2]) - 0.55, 0) - 0.002 * rank
        )

    return cameras[max(range(len(cameras)), key=clarity)]
