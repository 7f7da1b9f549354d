"""The part of `lay_out` that turns the items of a 3-D diagram into flat elements of the scene.

1. Each polyhedron, plane and cone becomes a bounded solid (`geometry3d`).
2. The translucent faces of all solids are painted from back to front (`bsp`).
3. The edges go on top, with the hidden ones dashed, and then the points, arrows and paths.

Lengths are in the ball coordinates of `explorer.figures.camera`, except the widths of lines.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Viewport
from explorer.figures.diagram import ArrowItem, BoundaryItem, ConeItem, Item, PathItem, PointItem, PolyhedronItem
from explorer.figures.geometry2d import XY, Segment, clip, clip_segments, hull, sides_of
from explorer.figures.layout.bsp import Fragment, Partition
from explorer.figures.layout.geometry3d import (
    XYZ,
    Edge,
    Face,
    Solid,
    TaggedPlanes,
    signed_distance,
    solid_in_box,
    split,
)
from explorer.figures.layout.label_positions import beside, within
from explorer.figures.layout.labels import LabelRequest, Rank
from explorer.figures.layout.scene_builder import SceneBuilder, ink
from explorer.figures.scene import Area, Lines
from explorer.figures.style import Links, Role, Style
from explorer.figures.text_metrics import SMALL_SIZE

_LIGHT = np.array([-0.35, 0.6, 0.72])  # in the camera's frame
_DEEPEST_SHADOW = 0.2
_MIN_FILL, _MAX_FILL = 0.09, 0.38
_RULING_SPACING = 0.3
_FADE_WIDTH, _FADE_STEPS = 0.09, 3
_PLANE_MARGIN = 0.05
_TOUCHING = 1e-6
_DIAGONALS = np.array([signs for signs in product((-1, 0, 1), repeat=3) if sum(map(abs, signs)) > 1], float)
_DIAGONALS /= np.hypot.reduce(_DIAGONALS, axis=1)[:, None]  # with a cube's sides, they make a rough ball
_CONE_REACH = 3.0  # half the side of the box in which a pyramid is built
_CAP_ROW = -10  # negative like the rows of the box, so that the base of a pyramid is an open side
_CONE_ROLES = (Role.CONE, Role.PICK)
_SET_ROLES = (Role.REGION, Role.RANGE, Role.COVER)  # cones and planes are sized to fit these
_PICKABLE_ROLES = (Role.REGION, Role.RANGE, Role.WINNER)  # faces of the others let the pointer through


class _Mesh(NamedTuple):
    """A solid with the item that it stands for."""

    solid: Solid
    item: PolyhedronItem | BoundaryItem | ConeItem
    planes: TaggedPlanes = ()  # all rows of a polyhedron, also those that make no face


def draw_3d(builder: SceneBuilder, items: Sequence[Item]) -> None:
    """Draw the items into the builder."""
    meshes = _meshes(builder, items)
    _paint_faces(builder, [mesh for mesh in meshes if mesh.item.style.fill])
    eye = builder.viewport.view.camera.eye.tolist()
    face_of_row: dict[Links, Face] = {}
    for mesh in meshes:
        if isinstance(mesh.item, BoundaryItem):
            _outline_plane(builder, mesh.item, mesh.solid)
        elif isinstance(mesh.item, PolyhedronItem):
            _outline_polyhedron(builder, mesh, mesh.item, eye)
            if mesh.item.row_links and mesh.item.style.role in _PICKABLE_ROLES:
                face_of_row |= {mesh.item.row_links[face.row]: face for face in mesh.solid.faces}
    for item in items:
        if isinstance(item, PointItem):
            builder.point(item)
        elif isinstance(item, ArrowItem):
            builder.arrow(item)
        elif isinstance(item, PathItem):
            builder.path(item)
        elif isinstance(item, BoundaryItem) and not item.is_prominent and item.links in face_of_row:
            _label_face(builder, item, face_of_row[item.links], eye)


# From items to solids


def _meshes(builder: SceneBuilder, items: Sequence[Item]) -> list[_Mesh]:
    """Return the meshes of the polyhedra, then of the planes, then of the small cones."""
    polyhedra = [_polyhedron_mesh(builder, item) for item in items if isinstance(item, PolyhedronItem)]
    edges = [edge for mesh in polyhedra if mesh.item.style.role in _SET_ROLES for edge in mesh.solid.edges]
    corners = np.array(_ends(edges)).reshape(-1, 3)
    limits = _bounding_planes(corners)
    boundaries = [item for item in items if isinstance(item, BoundaryItem) and _is_drawn_as_plane(item)]
    return [
        *(_as_pyramid(mesh, corners) for mesh in polyhedra),
        *(_plane_mesh(builder, boundary, limits) for boundary in boundaries),
        *(_cone_mesh(builder, item) for item in items if isinstance(item, ConeItem)),
    ]


def _polyhedron_mesh(builder: SceneBuilder, item: PolyhedronItem) -> _Mesh:
    rows = as_floats(item.shape.rows).copy()
    rows[-1:, -1] -= item.sweep * (1 - builder.progress)
    planes = _tagged_planes(builder.viewport, rows, item.shape.equations)
    return _Mesh(solid_in_box(planes, builder.viewport.half_box), item, planes)


def _as_pyramid(mesh: _Mesh, corners: Array) -> _Mesh:
    """Rebuild a cone from its apex to just past the corners, ignoring the box, so that it reads as a cone.

    Any other mesh is returned as it is.
    """
    if mesh.item.style.role not in _CONE_ROLES or not mesh.solid.open_sides or mesh.solid.is_flat:
        return mesh
    if (apex := _apex(mesh.planes)) is None:
        return mesh
    axis = -np.array([plane[:3] for plane, _ in mesh.planes]).sum(axis=0)
    if (length := np.hypot.reduce(axis)) < _TOUCHING:
        return mesh
    reach = max((corners @ axis / length).max(initial=0.0), apex @ axis / length + 0.4) + 3 * _FADE_WIDTH
    cap = (*(axis / length).tolist(), -float(reach))
    return mesh._replace(solid=solid_in_box(((cap, _CAP_ROW), *mesh.planes), (_CONE_REACH,) * 3))


def _apex(planes: TaggedPlanes) -> Array | None:
    """Return the one point that lies on all the planes, or None."""
    rows = np.array([plane for plane, _ in planes]).reshape(-1, 4)
    apex, _, rank, _ = np.linalg.lstsq(rows[:, :3], -rows[:, 3])
    if rank == 3 and np.abs(rows[:, :3] @ apex + rows[:, 3]).max() <= _TOUCHING:
        return np.asarray(apex)
    return None


def _is_drawn_as_plane(boundary: BoundaryItem) -> bool:
    """Return whether a boundary gets a plane of its own. Other constraints show as the faces that they make."""
    return boundary.is_prominent or (bool(boundary.label) and boundary.style.role is Role.MUTED)


def _bounding_planes(corners: Array) -> TaggedPlanes:
    """Return the sides of a box a little larger than the corners. A plane drawn larger would hide the rest."""
    if not len(corners):
        return ()
    normals = np.concatenate([np.eye(3), -np.eye(3)])
    planes = np.column_stack([normals, -(corners @ normals.T).max(axis=0) - _PLANE_MARGIN])
    return tuple((tuple(plane), 0) for plane in planes.tolist())


def _plane_mesh(builder: SceneBuilder, boundary: BoundaryItem, limits: TaggedPlanes) -> _Mesh:
    """Return the part of a plane within the limits or, if it misses them, within the view's box."""
    row = np.append(as_floats(boundary.normal), -as_float(boundary.offset) - boundary.sweep * (1 - builder.progress))
    planes = _tagged_planes(builder.viewport, row[None], np.ones(1, bool))
    solid = solid_in_box((*planes, *limits), builder.viewport.half_box)
    if not solid.faces:
        solid = solid_in_box(planes, builder.viewport.half_box)
    return _Mesh(solid, boundary)


def _tagged_planes(viewport: Viewport, rows: Array, equations: Array) -> TaggedPlanes:
    """Return the rows as planes in ball coordinates, each with its index. An equation gives two."""
    planes = viewport.planes_in_ball(rows)
    reversed_equations = ((tuple((-planes[row]).tolist()), int(row)) for row in np.flatnonzero(equations))
    return (*((tuple(plane), row) for row, plane in enumerate(planes.tolist())), *reversed_equations)


def _cone_mesh(builder: SceneBuilder, cone: ConeItem) -> _Mesh:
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
    return _Mesh(Solid(faces, [], [], solid.is_flat), cone)


# Faces


def _paint_faces(builder: SceneBuilder, meshes: Sequence[_Mesh]) -> None:
    """Add the faces of all the meshes to the fills, from back to front."""
    camera = builder.viewport.view.camera
    eye, light = camera.eye.tolist(), (_LIGHT @ camera.basis).tolist()
    faces = [(mesh, face) for mesh in meshes for face in mesh.solid.faces]
    styles, links = [], []
    for mesh, face in faces:
        is_facing = _is_facing(face, eye)
        styles.append(_face_style(mesh, face, is_facing, light))
        links.append(_face_links(mesh, face, is_facing))
    partition = _partition(tuple((tuple(face.points), face.plane) for _, face in faces))
    layers = [
        (points, fragment.owner)
        for fragment in partition.back_to_front(eye)
        for points in _fill_layers(fragment, faces[fragment.owner][0])
    ]
    # One projection of all points is much faster than one for each layer.
    pixels = iter(_pixels(builder.viewport, [point for points, _ in layers for point in points]))
    for points, owner in layers:
        polygon = _clipped_polygon(builder, list(islice(pixels, len(points))))
        if len(polygon) > 2:
            builder.fills.append(Area(polygon, styles[owner], links[owner]))


_partition = lru_cache(maxsize=8)(Partition.of)  # turning the camera needs no new tree


def _fades(mesh: _Mesh) -> bool:
    """Return whether a mesh fades out where it is cut off, to show that it goes on."""
    return isinstance(mesh.item, PolyhedronItem) and bool(mesh.solid.open_sides)


def _fill_layers(fragment: Fragment, mesh: _Mesh) -> Iterator[Sequence[XYZ]]:
    """Yield a fragment and, if its solid fades out, copies that stop ever further short of the open sides."""
    yield fragment.points
    if not _fades(mesh):
        return
    for step in range(1, _FADE_STEPS):
        inset = _FADE_WIDTH * step / (_FADE_STEPS - 1)
        points = fragment.points
        for *normal, offset in mesh.solid.open_sides:
            if points:
                points, _ = split(points, (*normal, offset + inset))
        if points:
            yield points


def _face_style(mesh: _Mesh, face: Face, is_facing: bool, light: Sequence[float]) -> Style:
    """Return the style of one layer of a face, which is darker the more it turns from the light."""
    style = mesh.item.style
    fill = _face_opacity(mesh, is_facing)
    if _fades(mesh):
        fill = 1 - (1 - fill) ** (1 / _FADE_STEPS)  # so that all layers together have the opacity
    a, b, c, _ = face.plane
    brightness = abs(a * light[0] + b * light[1] + c * light[2])
    tint = _DEEPEST_SHADOW * brightness
    return Style(style.role, fill=round(fill, 3), shade=style.shade, tint=round(tint, 2))


def _face_opacity(mesh: _Mesh, is_facing: bool) -> float:
    style = mesh.item.style
    if style.role is Role.WITNESS and style.is_hatched:
        return _MAX_FILL
    if style.role in _CONE_ROLES and isinstance(mesh.item, PolyhedronItem):
        return style.fill * 0.6 if is_facing else style.fill  # what lies in a cone shows through its near wall
    fill = min(max(style.fill, _MIN_FILL), _MAX_FILL)
    if mesh.solid.is_flat:
        return fill * 1.2
    # A line of sight meets two faces, and the near one carries the shading.
    return fill if is_facing else fill * 0.55


def _face_links(mesh: _Mesh, face: Face, is_facing: bool) -> Links:
    item = mesh.item
    if not isinstance(item, PolyhedronItem) or item.style.role not in _PICKABLE_ROLES:
        return ()
    if not is_facing and not mesh.solid.is_flat:
        return ()
    return item.row_links[face.row] if item.row_links else item.links


# Lines and labels


def _outline_polyhedron(builder: SceneBuilder, mesh: _Mesh, item: PolyhedronItem, eye: Sequence[float]) -> None:
    """Draw the edges of a polyhedron, its hatching, and the rulings of a cone."""
    _stroke_edges(builder, mesh, item, eye)
    points = {point for face in mesh.solid.faces for point in face.points}
    points.update(_ends(mesh.solid.edges))
    builder.silhouette(item, _clipped_polygon(builder, hull(_pixels(builder.viewport, list(points)))))
    if item.style.role in _CONE_ROLES and item.style.fill and mesh.solid.open_sides:
        _draw_rulings(builder, mesh)


def _stroke_edges(builder: SceneBuilder, mesh: _Mesh, item: PolyhedronItem, eye: Sequence[float]) -> None:
    """Draw the edges of a solid. Those that its own faces hide are thin and dashed."""
    solid, style = mesh.solid, item.style
    pixels = _pixels(builder.viewport, _ends(solid.edges))
    groups: dict[tuple[bool, Links], list[Segment]] = {}
    for edge, start, end in zip(solid.edges, pixels[::2], pixels[1::2], strict=True):
        facing = [face for face in edge.faces if _is_facing(face, eye)]
        is_visible = solid.is_flat or bool(facing)
        groups.setdefault((is_visible, _edge_links(mesh, item, edge, facing)), []).append((start, end))

    visible = style._replace(width=style.width * (0.8 if solid.faces else 2))
    dash = "dashed" if style.dash == "solid" else style.dash
    hidden = style._replace(width=min(style.width, 1.0), dash=dash, opacity=0.6 * style.opacity)
    for (is_visible, links), segments in groups.items():
        layer, line_style = (builder.outlines, visible) if is_visible else (builder.guides, hidden)
        builder.stroke(layer, _clipped_segments(builder, segments), line_style, links)


def _edge_links(mesh: _Mesh, item: PolyhedronItem, edge: Edge, facing: Sequence[Face]) -> Links:
    """Return the links of the rows that an edge stands for.

    A hidden face is picked by its hidden edges, and a side of a flat solid by its rim.
    """
    if not item.row_links:
        return ()
    if mesh.solid.is_flat:
        touching = [
            row
            for plane, row in mesh.planes
            if min(signed_distance(plane, edge.start), signed_distance(plane, edge.end)) > -_TOUCHING
        ]
        rows = sorted(touching, key=lambda row: bool(item.shape.equations[row]))[:1]  # an inequality if there is one
    elif facing and item.style.role in _PICKABLE_ROLES:
        rows = [face.row for face in facing]
    else:
        rows = [face.row for face in edge.faces]
    return tuple(link for row in rows for link in item.row_links[row][:1])


def _draw_rulings(builder: SceneBuilder, cone: _Mesh) -> None:
    """Draw lines from the apex along each wall, since bare walls with the apex out of view do not read as a cone."""
    if (apex := _apex(cone.planes)) is None:
        return
    segments: list[Segment] = []
    for face in cone.solid.faces:
        # Angles are measured at the apex, in the wall, from the direction of the wall's centre.
        spokes = np.array(face.points) - apex
        middle = spokes.mean(axis=0)
        distance = np.hypot.reduce(middle)
        along = middle / distance
        sideways = np.cross(face.plane[:3], along)
        angles = np.arctan2(spokes @ sideways, spokes @ along + _TOUCHING)
        count = min(int(np.ptp(angles) * distance / _RULING_SPACING), 5)
        for angle in np.linspace(angles.min(), angles.max(), count + 2)[1:-1]:
            # A ruling is where a plane through the apex splits the wall.
            normal = sideways * np.cos(angle) - along * np.sin(angle)
            behind, ahead = split(face.points, (*normal.tolist(), -float(normal @ apex)))
            ends = [point for point in behind if point in ahead]
            if len(ends) == 2:
                start, end = _pixels(builder.viewport, ends)
                segments.append((start, end))
    style = Style(cone.item.style.role, 0.8, opacity=0.3 * cone.item.style.opacity)
    builder.backdrop.append(Lines(_clipped_segments(builder, segments), style))


def _outline_plane(builder: SceneBuilder, boundary: BoundaryItem, solid: Solid) -> None:
    """Draw the rim of a plane, and request a label at its highest corner."""
    if not solid.faces:
        return
    polygon = _pixels(builder.viewport, solid.faces[0].points)
    style = boundary.style._replace(width=min(boundary.style.width, 1.4))
    builder.stroke(builder.guides, _clipped_segments(builder, sides_of(polygon)), style, boundary.links)
    if visible := _clipped_polygon(builder, polygon):
        positions = beside(min(visible, key=lambda point: point[1]), 4)
        rank = Rank.ESSENTIAL if boundary.is_prominent else Rank.SHAPE
        builder.label_requests.append(
            LabelRequest(boundary.label, ink(style), positions, rank, boundary.links, is_bold=boundary.is_prominent)
        )


def _label_face(builder: SceneBuilder, boundary: BoundaryItem, face: Face, eye: Sequence[float]) -> None:
    """Request a constraint's label on the face that it makes, if that is turned to the viewer."""
    if not _is_facing(face, eye):
        return
    if polygon := _clipped_polygon(builder, _pixels(builder.viewport, face.points)):
        positions = within(polygon, may_leave=False)
        builder.label_requests.append(
            LabelRequest(boundary.label, ink(boundary.style), positions, Rank.CONSTRAINT, boundary.links, SMALL_SIZE)
        )


# Projecting and clipping


def _is_facing(face: Face, eye: Sequence[float]) -> bool:
    return signed_distance(face.plane, eye) > 0


def _ends(edges: Sequence[Edge]) -> list[XYZ]:
    return [point for start, end, _ in edges for point in (start, end)]


def _pixels(viewport: Viewport, points: Sequence[XYZ]) -> list[XY]:
    return viewport.pixels_from_ball(np.array(points)) if points else []


def _clipped_polygon(builder: SceneBuilder, polygon: list[XY]) -> list[XY]:
    return polygon if builder.bounds.holds_all(polygon) else clip(polygon, builder.bounds.sides)


def _clipped_segments(builder: SceneBuilder, segments: list[Segment]) -> list[Segment]:
    if builder.bounds.holds_all([end for segment in segments for end in segment]):
        return segments
    return clip_segments(segments, builder.bounds)
