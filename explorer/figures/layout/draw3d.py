"""Drawing in three dimensions: translucent faces in depth order, then edges, with the hidden ones dashed."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Viewport
from explorer.figures.diagram import ArrowItem, BoundaryItem, ConeItem, Item, PathItem, PointItem, PolyhedronItem
from explorer.figures.geometry2d import XY, Segment, clip, clip_segment, hull, sides_of
from explorer.figures.layout.bsp import Fragment, Partition
from explorer.figures.layout.geometry3d import XYZ, Edge, Face, Plane, Solid, height, solid_in_box, split
from explorer.figures.layout.labels import LabelRequest, beside, within
from explorer.figures.layout.scene_builder import SceneBuilder, ink
from explorer.figures.scene import Area, Lines
from explorer.figures.style import Links, Role, Style
from explorer.figures.text_metrics import SMALL_SIZE

_LIGHT = np.array([-0.35, 0.6, 0.72])  # in the camera's frame
_DEEPEST_SHADOW = 0.2
_MIN_FILL, _MAX_FILL = 0.09, 0.38
_RULING_SPACING = 0.3
_FADE_WIDTH, _FADE_STEPS = 0.09, 3
_SHEET_MARGIN = 0.05
_TOUCHING = 1e-6
_DIAGONALS = np.array([each for each in product((-1, 0, 1), repeat=3) if sum(map(abs, each)) > 1], float)
_DIAGONALS /= np.hypot.reduce(_DIAGONALS, axis=1)[:, None]  # with a cube's sides, they make a rough ball
_CONES, _CONE_REACH = (Role.CONE, Role.PICK), 3.0
_GRASPABLE = (Role.REGION, Role.RANGE, Role.WINNER)  # faces of the others let the pointer through


class _Piece(NamedTuple):
    """A solid with the item that it stands for."""

    solid: Solid
    item: PolyhedronItem | BoundaryItem | ConeItem
    planes: tuple[tuple[Plane, int], ...] = ()


def draw_3d(builder: SceneBuilder, items: Sequence[Item]) -> None:
    pieces = [_body(builder, item) for item in items if isinstance(item, PolyhedronItem)]
    sets = (piece for piece in pieces if piece.item.style.role in (Role.REGION, Role.RANGE, Role.COVER))
    corners = np.array([point for piece in sets for edge in piece.solid.edges for point in edge[:2]]).reshape(-1, 3)
    pieces = [_as_pyramid(piece, corners) for piece in pieces]
    limits = _around(corners)
    pieces += [
        _plane(builder, item, limits) for item in items if isinstance(item, BoundaryItem) and _is_drawn_whole(item)
    ]
    pieces += [_fan(builder, item) for item in items if isinstance(item, ConeItem)]
    _paint_faces(builder, [piece for piece in pieces if piece.item.style.fill])
    eye = builder.viewport.view.camera.eye.tolist()
    named_faces: dict[Links, tuple[Face, bool]] = {}
    for piece in pieces:
        _stroke_edges(builder, piece, eye)
        if isinstance(body := piece.item, PolyhedronItem):
            points = {point for face in piece.solid.faces for point in face.points}
            points.update(point for edge in piece.solid.edges for point in edge[:2])
            builder.silhouette(body, _visible(builder, hull(_pixels(builder.viewport, list(points)))))
            if body.style.role in _CONES and body.style.fill and piece.solid.open_sides:
                _rule(builder, piece, body)
            if body.row_links and body.style.role in _GRASPABLE:
                named_faces |= {
                    body.row_links[face.row]: (face, height(face.plane, eye) > 0) for face in piece.solid.faces
                }
        elif isinstance(piece.item, BoundaryItem) and piece.solid.faces:
            _label_plane(builder, piece.item, piece.solid.faces[0])
    for item in items:
        if isinstance(item, PointItem):
            builder.dot(item)
        elif isinstance(item, ArrowItem):
            builder.arrow(item)
        elif isinstance(item, PathItem):
            builder.path(item)
        elif isinstance(item, BoundaryItem) and not item.is_prominent and item.links in named_faces:
            face, is_facing = named_faces[item.links]
            if is_facing and (polygon := _visible(builder, _pixels(builder.viewport, face.points))):
                builder.label_requests.append(
                    LabelRequest(
                        item.label, ink(item.style), within(polygon, may_leave=False), 3, item.links, SMALL_SIZE
                    )
                )


def _body(builder: SceneBuilder, body: PolyhedronItem) -> _Piece:
    rows = as_floats(body.shape.rows).copy()
    rows[-1:, -1] -= body.sweep * (1 - builder.progress)
    planes = _planes(builder.viewport, rows, body.shape.equations)
    return _Piece(solid_in_box(planes, builder.viewport.half_box), body, planes)


def _as_pyramid(piece: _Piece, corners: Array) -> _Piece:
    """A cone ignores the box: it runs from its apex to just past everything else, and so reads as a cone."""
    if piece.item.style.role not in _CONES or not piece.solid.open_sides or (apex := _apex(piece.planes)) is None:
        return piece
    axis = -np.array([plane[:3] for plane, _ in piece.planes]).sum(axis=0)
    if piece.solid.is_flat or (length := np.hypot.reduce(axis)) < _TOUCHING:
        return piece
    reach = max((corners @ axis / length).max(initial=0.0), apex @ axis / length + 0.4) + 3 * _FADE_WIDTH
    cap = (*(axis / length).tolist(), -float(reach))
    return piece._replace(solid=solid_in_box(((cap, -10), *piece.planes), (_CONE_REACH,) * 3))


def _is_drawn_whole(boundary: BoundaryItem) -> bool:
    """Other constraints show as the faces that they carry."""
    return boundary.is_prominent or (bool(boundary.label) and boundary.style.role is Role.MUTED)


def _around(corners: Array) -> tuple[tuple[Plane, int], ...]:
    """The sides of a box a little larger than the sets that a plane may cut. A larger sheet would hide the rest."""
    if not len(corners):
        return ()
    normals = np.concatenate([np.eye(3), -np.eye(3)])
    planes = np.column_stack([normals, -(corners @ normals.T).max(axis=0) - _SHEET_MARGIN])
    return tuple((tuple(plane), 0) for plane in planes.tolist())


def _plane(builder: SceneBuilder, boundary: BoundaryItem, limits: tuple[tuple[Plane, int], ...]) -> _Piece:
    row = np.append(as_floats(boundary.normal), -as_float(boundary.offset) - boundary.sweep * (1 - builder.progress))
    planes, half_box = _planes(builder.viewport, row[None], np.ones(1, bool)), builder.viewport.half_box
    solid = solid_in_box((*planes, *limits), half_box)
    return _Piece(solid if solid.faces else solid_in_box(planes, half_box), boundary)


def _planes(viewport: Viewport, rows: Array, equations: Array) -> tuple[tuple[Plane, int], ...]:
    planes = viewport.planes_in_ball(rows)
    reversed_equations = ((tuple((-planes[row]).tolist()), int(row)) for row in np.flatnonzero(equations))
    return (*((tuple(plane), row) for row, plane in enumerate(planes.tolist())), *reversed_equations)


def _fan(builder: SceneBuilder, fan: ConeItem) -> _Piece:
    viewport = builder.viewport
    size = 0.9 * builder.arrow_length / viewport.scale[0]
    planes = viewport.planes_in_ball(np.column_stack([as_floats(fan.rows), np.zeros(len(fan.rows))]))
    planes[:, 3] = 0
    ball = np.column_stack([_DIAGONALS, np.full(len(_DIAGONALS), -size)])
    solid = solid_in_box(tuple((tuple(plane), 0) for plane in np.vstack([planes, ball]).tolist()), (size, size, size))
    x, y, z = shift = viewport.into_ball(as_floats(fan.origin)).tolist()
    faces = [
        Face(
            [(a + x, b + y, c + z) for a, b, c in face.points],
            (*face.plane[:3], 2 * face.plane[3] - height(face.plane, shift)),
            0,
        )
        for face in solid.faces
    ]
    return _Piece(Solid(faces, [], [], solid.is_flat), fan)


def _paint_faces(builder: SceneBuilder, pieces: Sequence[_Piece]) -> None:
    camera = builder.viewport.view.camera
    eye, light = camera.eye.tolist(), (*(_LIGHT @ camera.basis).tolist(), 0.0)
    owners = [(piece, face) for piece in pieces for face in piece.solid.faces]
    styles = [
        _style(piece, face, height(face.plane, eye) > 0, abs(height((*face.plane[:3], 0), light)))
        for piece, face in owners
    ]
    partition = _partition(tuple((tuple(face.points), face.plane) for _, face in owners))
    layers = [
        (points, fragment.owner)
        for fragment in partition.back_to_front(eye)
        for points in _layers(fragment, owners[fragment.owner][0])
    ]
    pixels = iter(_pixels(builder.viewport, [point for points, _ in layers for point in points]))
    for points, owner in layers:
        if len(polygon := _visible(builder, list(islice(pixels, len(points))))) > 2:
            builder.fills.append(Area(polygon, *styles[owner]))


_partition = lru_cache(maxsize=8)(Partition.of)


def _fades(piece: _Piece) -> bool:
    return isinstance(piece.item, PolyhedronItem) and bool(piece.solid.open_sides)


def _layers(fragment: Fragment, piece: _Piece) -> Iterator[Sequence[XYZ]]:
    yield fragment.points
    for step in range(1, _FADE_STEPS if _fades(piece) else 1):
        points = fragment.points
        for *normal, offset in piece.solid.open_sides:
            points = points and split(points, (*normal, offset + _FADE_WIDTH * step / (_FADE_STEPS - 1)))[0]
        if points:
            yield points


def _style(piece: _Piece, face: Face, is_facing: bool, lit: float) -> tuple[Style, Links]:
    item, style = piece.item, piece.item.style
    # A line of sight meets two faces, and the near one carries the shading.
    fill = min(max(style.fill, _MIN_FILL), _MAX_FILL) * (1.2 if piece.solid.is_flat else 1.0 if is_facing else 0.55)
    fill = (
        style.fill * (0.6 if is_facing else 1.0) if style.role in _CONES and isinstance(item, PolyhedronItem) else fill
    )
    fill = _MAX_FILL if style.role is Role.WITNESS and style.is_hatched else fill
    fill = 1 - (1 - fill) ** (1 / _FADE_STEPS) if _fades(piece) else fill
    shaded = Style(style.role, fill=round(fill, 3), shade=style.shade, shadow=round(_DEEPEST_SHADOW * (1 - lit), 2))
    if not isinstance(item, PolyhedronItem) or style.role not in _GRASPABLE or not (is_facing or piece.solid.is_flat):
        return shaded, ()
    return shaded, item.row_links[face.row] if item.row_links else item.links


def _stroke_edges(builder: SceneBuilder, piece: _Piece, eye: Sequence[float]) -> None:
    solid, style = piece.solid, piece.item.style
    if isinstance(piece.item, BoundaryItem):
        polygon = _pixels(builder.viewport, solid.faces[0].points) if solid.faces else []
        builder.stroke(
            builder.guides,
            _clipped(builder, sides_of(polygon)),
            style._replace(width=min(style.width, 1.4)),
            piece.item.links,
        )
        return
    pixels = _pixels(builder.viewport, [point for edge in solid.edges for point in edge[:2]])
    near = style._replace(width=style.width * (0.8 if solid.faces else 2))
    far = style._replace(
        width=min(style.width, 1.0), dash="dashed" if style.dash == "solid" else style.dash, opacity=0.6 * style.opacity
    )
    groups: dict[tuple[bool, Links], list[Segment]] = {}
    for edge, start, end in zip(solid.edges, pixels[::2], pixels[1::2], strict=True):
        facing = [face for face in edge.faces if height(face.plane, eye) > 0]
        groups.setdefault((solid.is_flat or bool(facing), _edge_links(piece, edge, facing)), []).append((start, end))
    for (is_visible, links), segments in groups.items():
        builder.stroke(
            builder.outlines if is_visible else builder.guides,
            _clipped(builder, segments),
            near if is_visible else far,
            links,
        )


def _edge_links(piece: _Piece, edge: Edge, facing: Sequence[Face]) -> Links:
    """Hidden faces are grasped by their hidden edges, and the sides of a flat solid by its rim."""
    item = piece.item
    if not isinstance(item, PolyhedronItem) or not item.row_links:
        return ()
    if piece.solid.is_flat:
        touching = [
            row for plane, row in piece.planes if min(height(plane, edge.start), height(plane, edge.end)) > -_TOUCHING
        ]
        rows = sorted(touching, key=lambda row: bool(item.shape.equations[row]))[:1]
    else:
        rows = [face.row for face in (facing if item.style.role in _GRASPABLE else ()) or edge.faces]
    return tuple(link for row in rows for link in item.row_links[row][:1])


def _label_plane(builder: SceneBuilder, boundary: BoundaryItem, face: Face) -> None:
    polygon = _visible(builder, _pixels(builder.viewport, face.points))
    if not polygon:
        return
    x, y = min(polygon, key=lambda point: point[1])
    rank = 0 if boundary.is_prominent else 1
    builder.label_requests.append(
        LabelRequest(
            boundary.label, ink(boundary.style), beside((x, y), 4), rank, boundary.links, is_bold=boundary.is_prominent
        )
    )


def _pixels(viewport: Viewport, points: Sequence[XYZ]) -> list[XY]:
    return viewport.pixels_from_ball(np.array(points)) if points else []


def _visible(builder: SceneBuilder, polygon: list[XY]) -> list[XY]:
    return polygon if builder.bounds.holds_all(polygon) else clip(polygon, builder.bounds.sides)


def _clipped(builder: SceneBuilder, segments: list[Segment]) -> list[Segment]:
    if builder.bounds.holds_all([end for segment in segments for end in segment]):
        return segments
    return [part for each in segments if (part := clip_segment(*each, builder.bounds.sides))]


def _apex(planes: Sequence[tuple[Plane, int]]) -> Array | None:
    rows = np.array([plane for plane, _ in planes]).reshape(-1, 4)
    apex, _, rank, _ = np.linalg.lstsq(rows[:, :3], -rows[:, 3])
    return apex if rank == 3 and np.abs(rows[:, :3] @ apex + rows[:, 3]).max() <= _TOUCHING else None


def _rule(builder: SceneBuilder, piece: _Piece, cone: PolyhedronItem) -> None:
    """Lines from the apex along each wall. The apex is often out of view, and bare walls would not read as a cone."""
    if (apex := _apex(piece.planes)) is None:
        return
    segments: list[Segment] = []
    for face in piece.solid.faces:
        spokes = np.array(face.points) - apex
        middle = spokes.mean(axis=0)
        distance = np.hypot.reduce(middle)
        along = middle / distance
        sideways = np.cross(face.plane[:3], along)
        angles = np.arctan2(spokes @ sideways, spokes @ along + _TOUCHING)
        count = min(int(np.ptp(angles) * distance / _RULING_SPACING), 5)
        for angle in np.linspace(angles.min(), angles.max(), count + 2)[1:-1]:
            normal = sideways * np.cos(angle) - along * np.sin(angle)
            behind, ahead = split(face.points, (*normal.tolist(), -float(normal @ apex)))
            if len(ends := [point for point in behind if point in ahead]) == 2:
                start, end = _pixels(builder.viewport, ends)
                segments.append((start, end))
    builder.backdrop.append(
        Lines(_clipped(builder, segments), Style(cone.style.role, 0.8, opacity=0.3 * cone.style.opacity))
    )
