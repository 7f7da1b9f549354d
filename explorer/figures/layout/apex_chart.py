"""The plane on which a 3-D diagram is seen from the apex of its cones.

Optimality depends only on the direction of the objective. So the picture on a plane that all of Φ's rays cross is flat,
exact, and hides nothing. Any affine image of that plane serves as well, and the one that spreads the cone's corners
evenly is taken.
"""

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import ApexChart, Extent, at_most_one
from explorer.figures.diagram import Diagram

_MIN_COSINE, _MIN_COSINE_OF_CONE = 0.03, 0.12  # between the line of sight and any ray of Φ, or of the cone
_PLAINLY_NARROW = 0.5  # a cosine that the search cannot miss by enough to fail
_STEPS = 300
_MAX_GROWTH_FOR_CONE, _MAX_GROWTH_FOR_CONTEXT = 7.0, 1.4
_MARGIN, _MARGIN_FOR_NEIGHBOURS = 0.14, 0.24


def has_apex_chart(diagram: Diagram) -> bool:
    """Return whether `apex_chart` finds a chart. For a narrow Φ that is plain without the search for the best one."""
    if (found := _spanning_and_sizes(diagram)) is None:
        return False
    own = _directions(*found)
    return (own @ own.mean(axis=0)).min() > _PLAINLY_NARROW or apex_chart(diagram) is not None


def apex_chart(diagram: Diagram) -> tuple[ApexChart, Extent] | None:
    """Return the chart and the part of it to show, or None if the diagram cannot be seen from the origin."""
    if (found := _spanning_and_sizes(diagram)) is None:
        return None
    spanning, sizes = found
    own, corners = _directions(spanning, sizes), _directions(_rays_of(diagram.cone), sizes)
    sight = _direction_among(np.vstack([own, corners]), _MIN_COSINE_OF_CONE) if len(corners) else None
    if sight is None:
        corners, sight = corners[:0], _direction_among(own, _MIN_COSINE)
    if sight is None:
        return None
    chart = _evened(np.vstack([np.linalg.svd(sight[None])[2][1:], sight]), corners) / sizes

    def seen(points: Array) -> Array:
        images = _directions(points, sizes) * sizes @ chart.T
        return np.asarray(images[images[:, 2] > _MIN_COSINE / 2, :2] / images[images[:, 2] > _MIN_COSINE / 2, 2:])

    shown, margin = seen(np.vstack([spanning, *map(as_floats, diagram.focus.points)])), _MARGIN
    with_cone = np.vstack([shown, seen(corners * sizes)])
    if len(corners) and (_size(with_cone) <= _MAX_GROWTH_FOR_CONE * _size(shown) or _size(shown) < 1e-9):
        shown, margin = with_cone, _MARGIN_FOR_NEIGHBOURS
    elif diagram.walls:
        shown = np.vstack([shown, _nearest_on_wall(diagram.walls[0].row[:3] @ np.linalg.inv(chart), shown)])
    for shape in (*diagram.focus.shapes[1:], *diagram.focus.context):
        wider = np.vstack([shown, seen(as_floats(shape.generators.vertices))])
        if _size(wider) <= _MAX_GROWTH_FOR_CONTEXT * _size(shown):
            shown = wider
    room = margin * (_size(shown) if _size(shown) > 1e-9 else 4.0)
    window = Extent(tuple((shown.min(axis=0) - room).tolist()), tuple((shown.max(axis=0) + room).tolist()))
    return tuple(map(tuple, chart.tolist())), window


def _spanning_and_sizes(diagram: Diagram) -> tuple[Array, Array] | None:
    """Return the vertices and rays of Φ, and its size along each axis, so that no picture depends on the units."""
    if diagram.apex_items is None or not diagram.focus.shapes:
        return None
    spanning = as_floats(diagram.focus.shapes[0].generators.spanning)[:, :-1]
    if not len(spanning) or not np.isfinite(spanning).all() or not spanning.any(axis=1).all():
        return None
    sizes = np.abs(spanning).max(axis=0)
    return spanning, np.where(sizes > 0, sizes, sizes.max())


def _directions(points: Array, sizes: Array) -> Array:
    scaled = at_most_one(points[points.any(axis=1)] / sizes)
    return np.asarray(scaled / np.hypot.reduce(np.abs(scaled), axis=1)[:, None])


def _rays_of(cone: Polyhedron | None) -> Array:
    """Return the edges of a pointed cone. Any other has no corners to show."""
    if cone is None or len(cone.generators.lines):
        return np.zeros((0, 3))
    return as_floats(cone.generators.rays)


def _direction_among(directions: Array, min_cosine: float) -> Array | None:
    """Return the unit vector whose widest angle to these is about the least, or None if that is still too wide.

    It points to the nearest point of their convex hull, which Frank and Wolfe's method approaches.
    """
    nearest = directions.mean(axis=0)
    for step in range(_STEPS):
        nearest = nearest + (directions[(directions @ nearest).argmin()] - nearest) / (step + 3)
    length = np.hypot.reduce(np.abs(nearest))
    return np.asarray(nearest / length) if (directions @ nearest).min() > min_cosine * length else None


def _evened(chart: Array, corners: Array) -> Array:
    """Return a chart of the same plane in which a triangle of corners is equilateral, with its last at the top."""
    if len(corners) < 3:
        return chart
    images = corners @ chart.T
    points = images[:, :2] / images[:, 2:]
    _, spreads, axes = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    if spreads[1] < 1e-9 * spreads[0]:
        return chart
    whitening = axes / spreads[:, None]
    x, y = whitening @ (points[-1] - points.mean(axis=0))
    return np.vstack([np.array([[y, -x], [x, y]]) / np.hypot(x, y) @ whitening @ chart[:2], chart[2]])


def _nearest_on_wall(line: Array, points: Array) -> Array:
    """Return the point of the line a x + b y + c = 0 that is nearest to the points, as a row; none at infinity."""
    length = np.hypot(*line[:2])
    if length <= 1e-6 * abs(line[2]):
        return points[:0]
    distances = (points @ line[:2] + line[2]) / length
    nearest = np.abs(distances).argmin()
    return np.asarray(points[nearest] - distances[nearest] * line[:2] / length)[None]


def _size(points: Array) -> float:
    return float(np.ptp(points, axis=0).max())
