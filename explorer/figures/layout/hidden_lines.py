"""What a convex solid hides from the viewer. `draw3d` dashes those parts of the edges, which it paints last."""

from collections.abc import Sequence

import numpy as np

from explorer.engine.numeric.types import Array, Mask
from explorer.figures.layout.geometry3d import Solid, signed_distance

_DEPTH = 1e-5  # what lies less deep than this behind a face is on it


class Occluder:
    """The space inside and behind a solid. The near faces bound it, and a plane along each edge of the outline."""

    def __init__(self, solid: Solid | None, eye: Sequence[float]) -> None:
        self._planes = np.array([[0.0, 0.0, 0.0, 1.0]])  # nothing lies behind this one
        if solid is None or solid.is_flat or solid.open_sides:
            return
        near = {face.plane for face in solid.faces if signed_distance(face.plane, eye) > 0}
        outline = [edge[:2] for edge in solid.edges if sum(face.plane in near for face in edge.faces) == 1]
        if not outline:
            return
        starts, ends = np.array(outline).transpose(1, 0, 2)
        normals = np.cross(ends - starts, np.array(eye) - starts)
        lengths = np.hypot.reduce(np.abs(normals), axis=1)
        starts, normals = starts[lengths > 0], normals[lengths > 0] / lengths[lengths > 0, None]
        inside = np.array([edge.start for edge in solid.edges] + [edge.end for edge in solid.edges]).mean(axis=0)
        normals *= np.sign(((starts - inside) * normals).sum(axis=1))[:, None]
        self._planes = np.vstack([list(near), np.column_stack([normals, -(normals * starts).sum(axis=1)])])

    def hides(self, points: Array) -> Mask:
        """Return which points are hidden."""
        return np.asarray((self._heights(points) < 0).all(axis=1))

    def hidden_parts(self, starts: Array, ends: Array) -> tuple[Array, Array]:
        """Return the shares of each segment's length between which it is hidden. If it is not, they are equal."""
        before, after = self._heights(starts), self._heights(ends)
        crossings = before / np.where(before == after, 1, before - after)
        first = np.where((before >= 0) & (after < 0), crossings, 0).max(axis=1)
        last = np.where((before < 0) & (after >= 0), crossings, 1).min(axis=1)
        is_clear = ((before >= 0) & (after >= 0)).any(axis=1) | (last <= first)
        return np.where(is_clear, 1.0, first), np.where(is_clear, 1.0, last)

    def _heights(self, points: Array) -> Array:
        return np.asarray(points @ self._planes[:, :3].T + self._planes[:, 3] + _DEPTH)
