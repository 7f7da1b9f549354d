"""The polyhedra, planes and cones of a 3-D diagram as bounded solids, in ball coordinates."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Viewport
from explorer.figures.diagram import BoundaryItem, ConeItem, PolyhedronItem
from explorer.figures.layout.geometry3d import XYZ, Edge, Face, Solid, TaggedPlanes, signed_distance, solid_in_box
from explorer.figures.layout.scene_builder import SceneBuilder

TOUCHING = 1e-6
_WIDE_BOX = (40.0, 40.0, 40.0)  # holds a bounded solid whole, also one that a drag has pulled out of the view's box
_ROOM_PAST_VERTICES = 1.25
_PLANE_MARGIN = 0.05
_DIAGONALS = np.array([signs for signs in product((-1, 0, 1), repeat=3) if sum(map(abs, signs)) > 1], float)
_DIAGONALS /= np.hypot.reduce(_DIAGONALS, axis=1)[:, None]  # with a cube's sides, they make a rough ball
_CONE_REACH = 3.0  # half the side of the box in which a pyramid is built
_CONE_OVERSHOOT = 0.27  # how far a pyramid goes past the sets
_CAP_ROW = -10  # negative like the rows of the box, so that the base of a pyramid is an open side


class Mesh(NamedTuple):
    """A solid with the item that it stands for."""

    solid: Solid
    item: PolyhedronItem | BoundaryItem | ConeItem
    planes: TaggedPlanes = ()  # all rows of a polyhedron, also those that make no face

    @property
    def points(self) -> list[XYZ]:
        """The corners of the solid, also those at which it is cut off."""
        on_faces = (point for face in self.solid.faces for point in face.points)
        return list({*on_faces, *ends_of(self.solid.edges)})


def ends_of(edges: Sequence[Edge]) -> list[XYZ]:
    """Return the start and the end of each edge, in one list."""
    return [point for start, end, _ in edges for point in (start, end)]


def polyhedron_mesh(builder: SceneBuilder, item: PolyhedronItem) -> Mesh:
    """Return a bounded polyhedron whole, and an unbounded one as far as the view's box or its last vertex."""
    planes = _planes_of(builder.viewport, item.shape, item.sweep * (1 - builder.progress))
    solid = solid_in_box(planes, _WIDE_BOX)
    reach = np.abs(np.array(Mesh(solid, item).points).reshape(-1, 3))
    is_vertex = reach.max(axis=1) < _WIDE_BOX[0] - TOUCHING
    if not is_vertex.all():
        halves = np.maximum(builder.viewport.half_box, _ROOM_PAST_VERTICES * reach[is_vertex].max(axis=0, initial=0))
        solid = solid_in_box(planes, tuple(halves.tolist()))
    return Mesh(solid, item, planes)


def cone_mesh(builder: SceneBuilder, item: PolyhedronItem, corners: Array) -> Mesh:
    """Return an optimality cone from its apex to just past the corners, so that it reads as a cone.

    One without an apex ends at the view's box.
    """
    planes = _planes_of(builder.viewport, item.shape)
    rows = np.array([plane for plane, _ in planes]).reshape(-1, 4)
    apex, _, rank, _ = np.linalg.lstsq(rows[:, :3], -rows[:, 3])
    axis = -rows[:, :3].sum(axis=0)
    length = np.hypot.reduce(np.abs(axis))
    if rank < 3 or length < TOUCHING or np.abs(rows[:, :3] @ apex + rows[:, 3]).max() > TOUCHING:
        return Mesh(solid_in_box(planes, builder.viewport.half_box), item, planes)
    reach = max((corners @ axis / length).max(initial=0.0), apex @ axis / length + 0.4) + _CONE_OVERSHOOT
    cap = (*(axis / length).tolist(), -float(reach))
    return Mesh(solid_in_box(((cap, _CAP_ROW), *planes), (_CONE_REACH,) * 3), item, planes)


def plane_mesh(builder: SceneBuilder, boundary: BoundaryItem, corners: Array) -> Mesh:
    """Return the part of a plane in its own set, or else near the corners. Drawn larger, it would hide the rest."""
    viewport = builder.viewport
    row = np.append(as_floats(boundary.normal), -as_float(boundary.offset) - boundary.sweep * (1 - builder.progress))
    planes = _tagged_planes(viewport, row[None], np.ones(1, bool))
    if boundary.within is not None:
        solid = solid_in_box((*planes, *_planes_of(viewport, boundary.within)), _WIDE_BOX)
        if solid.faces and not solid.open_sides:
            return Mesh(solid, boundary)
    solid = solid_in_box((*planes, *_bounding_planes(corners)), viewport.half_box)
    return Mesh(solid if solid.faces else solid_in_box(planes, viewport.half_box), boundary)


def fan_mesh(builder: SceneBuilder, cone: ConeItem) -> Mesh:
    """Return the part of a cone within a small ball around its apex. It has faces but no edges."""
    viewport = builder.viewport
    size = 0.9 * builder.arrow_length / viewport.scale[0]
    # It is built at the origin, and moved to its apex below.
    planes = np.column_stack([viewport.directions_in_pixels(cone.rows), np.zeros(len(cone.rows))])
    ball = np.column_stack([_DIAGONALS, np.full(len(_DIAGONALS), -size)])
    solid = solid_in_box(tuple((tuple(plane), 0) for plane in np.vstack([planes, ball]).tolist()), (size, size, size))
    x, y, z = shift = viewport.into_ball(as_floats(cone.origin)).tolist()
    faces = []
    for face in solid.faces:
        points = [(a + x, b + y, c + z) for a, b, c in face.points]
        offset = 2 * face.plane[3] - signed_distance(face.plane, shift)  # d − normal·shift
        faces.append(Face(points, (*face.plane[:3], offset), 0))
    return Mesh(Solid(faces, [], [], solid.is_flat), cone)


def _bounding_planes(corners: Array) -> TaggedPlanes:
    """Return the sides of a box a little larger than the corners."""
    if not len(corners):
        return ()
    normals = np.concatenate([np.eye(3), -np.eye(3)])
    planes = np.column_stack([normals, -(corners @ normals.T).max(axis=0) - _PLANE_MARGIN])
    return tuple((tuple(plane), 0) for plane in planes.tolist())


def _planes_of(viewport: Viewport, shape: Polyhedron, last_moved_out: float = 0.0) -> TaggedPlanes:
    rows = as_floats(shape.rows).copy()
    rows[-1:, -1] -= last_moved_out
    return _tagged_planes(viewport, rows, shape.equations)


def _tagged_planes(viewport: Viewport, rows: Array, equations: Array) -> TaggedPlanes:
    """Return the rows as planes in ball coordinates, each with its index. An equation gives two."""
    planes = viewport.planes_in_ball(rows)
    reversed_equations = ((tuple((-planes[row]).tolist()), int(row)) for row in np.flatnonzero(equations))
    return (*((tuple(plane), row) for row, plane in enumerate(planes.tolist())), *reversed_equations)
