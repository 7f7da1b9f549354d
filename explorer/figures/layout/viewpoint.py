"""The side from which a 3-D diagram is first seen."""

from itertools import product

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Camera, Extent, View, at_most_one
from explorer.figures.diagram import Diagram

_MIN_SHARE_IN_3D = 0.6  # the shortest side of the box over the longest
_FARTHEST = 1e150  # coordinates are clipped to this, so that their squares stay finite
_AZIMUTHS = (-25, -15, -35, -45, -5, 5, 15, 25, 35, -55, -65)  # the preferred angles come first
_ELEVATIONS = (20, 28, 14)


def view_3d(diagram: Diagram, low: Array, high: Array, has_one_scale: bool) -> View:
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
