"""How much of a bounded polyhedron its parts take up."""

from collections.abc import Sequence

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array

MAX_DIMENSIONS = 5
_FLAT = 1e-9


def shares(whole: Polyhedron, parts: Sequence[Polyhedron]) -> list[float] | None:
    """Lengths, areas or volumes within the affine hull of the whole. None where it is unbounded or too large."""
    if not 0 < whole.dimension <= MAX_DIMENSIONS or not whole.generators.is_bounded:
        return None
    # Shift first, while the numbers are still exact.
    origin = whole.generators.vertices[0]
    corners = as_floats(whole.generators.vertices - origin)
    spans = np.where(corners.any(axis=0), np.ptp(corners, axis=0), 1.0)
    _, sizes, axes = np.linalg.svd(corners / spans, full_matrices=False)
    in_hull = (axes[sizes > _FLAT] / sizes[sizes > _FLAT, None] / spans).T
    total = _measure(corners @ in_hull)
    return [_measure(as_floats(part.generators.vertices - origin) @ in_hull) / total for part in parts]


def _measure(points: Array) -> float:
    size = points.shape[1]
    if len(points) <= size:
        return 0.0
    if size < 2:
        return float(np.ptp(points)) if size else 1.0
    from scipy.spatial import ConvexHull, QhullError  # slow to import

    try:
        return float(ConvexHull(points).volume)
    except QhullError:  # flat
        return 0.0
