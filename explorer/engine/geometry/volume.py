"""How much of a bounded polyhedron its parts take up."""

from collections.abc import Sequence

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array

MAX_DIMENSIONS = 5
_FLAT = 1e-9


def shares(whole: Polyhedron, parts: Sequence[Polyhedron]) -> list[float] | None:
    """Return each part's share of the length, area or volume of the whole, measured within its affine hull.

    The result is None if the whole is unbounded, or has no coordinates or more than `MAX_DIMENSIONS`.
    """
    if not 0 < whole.dimension <= MAX_DIMENSIONS or not whole.generators.is_bounded:
        return None
    # Shift first, while the numbers are still exact.
    origin = whole.generators.vertices[0]
    vertices = as_floats(whole.generators.vertices - origin)
    spans = np.where(vertices.any(axis=0), np.ptp(vertices, axis=0), 1.0)
    _, singular_values, axes = np.linalg.svd(vertices / spans, full_matrices=False)
    in_hull = (axes[singular_values > _FLAT] / singular_values[singular_values > _FLAT, None] / spans).T
    total = _measure(vertices @ in_hull)
    return [_measure(as_floats(part.generators.vertices - origin) @ in_hull) / total for part in parts]


def _measure(points: Array) -> float:
    """Return the volume of the convex hull of points."""
    size = points.shape[1]
    if len(points) <= size:
        return 0.0
    if size == 0:
        return 1.0
    if size == 1:
        return float(np.ptp(points))
    from scipy.spatial import ConvexHull, QhullError  # slow to import

    try:
        return float(ConvexHull(points).volume)
    except QhullError:  # flat
        return 0.0
