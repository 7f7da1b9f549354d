"""Drawing in three dimensions: translucent faces in depth order, then edges, with the hidden ones dashed."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Viewport
from explorer.figures.diagram import Arrow, Body, Boundary, Dot, Fan, Item, Path
from explorer.figures.geometry2d import XY, Segment, clip, clip_segment, hull, sides_of
from explorer.figures.layout.bsp import Fragment, Partition
from explorer.figures.layout.geometry3d import XYZ, Edge, Face, Plane, Solid, height, solid_in_box, split
from explorer.figures.layout.labels import Wish, beside, within
from explorer.figures.layout.scene_builder import Sheet, ink
from explorer.figures.scene import Area, Lines
from explorer.figures.style import Links, Look, Role
from explorer.figures.text_metrics import SMALL_SIZE

_LIGHT = np.array([-0.35, 0.6, 0.72])  # in the camera's frame
_DEEPEST_SHADOW = 0.2
_LEAST_FILL, _MOST_FILL = 0.09, 0.38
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
    item: Body | Boundary | Fan
    planes: tuple[tuple[Plane, int], ...] = ()


def draw_spatial(sheet: Sheet, items: Sequence[Item]) -> None:
    pieces = [_body(sheet, item) for item in items if isinstance(item, Body)]
    sets = (piece for piece in pieces if piece.item.look.role in (Role.REGION, Role.RANGE, Role.COVER))
    corners = np.array([point for piece in sets for edge in piece.solid.edges for point in edge[:2]]).reshape(-1, 3)
    pieces = [_as_pyramid(piece, corners) for piece in pieces]
    limits = _around(corners)
    pieces += [_plane(sheet, item, limits) for item in items if isinstance(item, Boundary) and _is_drawn_whole(item)]
    pieces += [_fan(sheet, item) for item in items if isinstance(item, Fan)]
    _paint_faces(sheet, [piece for piece in pieces if piece.item.look.fill])
    eye = sheet.viewport.view.camera.eye.tolist()
    named_faces: dict[Links, tuple[Face, bool]] = {}
    for piece in pieces:
        _stroke_edges(sheet, piece, eye)
        if isinstance(body := piece.item, Body):
            points = {point for face in piece.solid.faces for point in face.points}
            points.update(point for edge in piece.solid.edges for point in edge[:2])
            sheet.silhouette(body, _visible(sheet, hull(_pixels(sheet.viewport, list(points)))))
            if body.look.role in _CONES and body.look.fill and piece.solid.open_sides:
                _rule(sheet, piece, body)
            if body.row_links and body.look.role in _GRASPABLE:
                named_faces |= {
                    body.row_links[face.row]: (face, height(face.plane, eye) > 0) for face in piece.solid.faces
                }
        elif isinstance(piece.item, Boundary) and piece.solid.faces:
            _label_plane(sheet, piece.item, piece.solid.faces[0])
    for item in items:
        if isinstance(item, Dot):
            sheet.dot(item)
        elif isinstance(item, Arrow):
            sheet.arrow(item)
        elif isinstance(item, Path):
            sheet.path(item)
        elif isinstance(item, Boundary) and not item.is_prominent and item.links in named_faces:
            face, is_facing = named_faces[item.links]
            if is_facing and (polygon := _visible(sheet, _pixels(sheet.viewport, face.points))):
                sheet.wishes.append(
                    Wish(item.label, ink(item.look), within(polygon, may_leave=False), 3, item.links, SMALL_SIZE)
                )


def _body(sheet: Sheet, body: Body) -> _Piece:
    rows = as_floats(body.shape.rows).copy()
    rows[-1:, -1] -= body.sweep * (1 - sheet.progress)
    planes = _planes(sheet.viewport, rows, body.shape.equations)
    return _Piece(solid_in_box(planes, sheet.viewport.half_box), body, planes)


def _as_pyramid(piece: _Piece, corners: Array) -> _Piece:
    """A cone ignores the box: it runs from its apex to just past everything else, and so reads as a cone."""
    if piece.item.look.role not in _CONES or not piece.solid.open_sides or (apex := _apex(piece.planes)) is None:
        return piece
    axis = -np.array([plane[:3] for plane, _ in piece.planes]).sum(axis=0)
    if piece.solid.is_flat or (length := np.hypot.reduce(axis)) < _TOUCHING:
        return piece
    reach = max((corners @ axis / length).max(initial=0.0), apex @ axis / length + 0.4) + 3 * _FADE_WIDTH
    cap = (*(axis / length).tolist(), -float(reach))
    return piece._replace(solid=solid_in_box(((cap, -10), *piece.planes), (_CONE_REACH,) * 3))


def _is_drawn_whole(boundary: Boundary) -> bool:
    """Other constraints show as the faces that they carry."""
    return boundary.is_prominent or (bool(boundary.label) and boundary.look.role is Role.MUTED)


def _around(corners: Array) -> tuple[tuple[Plane, int], ...]:
    """The sides of a box a little larger than the sets that a plane may cut. A larger sheet would hide the rest."""
    if not len(corners):
        return ()
    normals = np.concatenate([np.eye(3), -np.eye(3)])
    planes = np.column_stack([normals, -(corners @ normals.T).max(axis=0) - _SHEET_MARGIN])
    return tuple((tuple(plane), 0) for plane in planes.tolist())


def _plane(sheet: Sheet, boundary: Boundary, limits: tuple[tuple[Plane, int], ...]) -> _Piece:
    row = np.append(as_floats(boundary.normal), -as_float(boundary.offset) - boundary.sweep * (1 - sheet.progress))
    planes, half_box = _planes(sheet.viewport, row[None], np.ones(1, bool)), sheet.viewport.half_box
    solid = solid_in_box((*planes, *limits), half_box)
    return _Piece(solid if solid.faces else solid_in_box(planes, half_box), boundary)


def _planes(viewport: Viewport, rows: Array, equations: Array) -> tuple[tuple[Plane, int], ...]:
    planes = viewport.planes_in_ball(rows)
    reversed_equations = ((tuple((-planes[row]).tolist()), int(row)) for row in np.flatnonzero(equations))
    return (*((tuple(plane), row) for row, plane in enumerate(planes.tolist())), *reversed_equations)


def _fan(sheet: Sheet, fan: Fan) -> _Piece:
    viewport = sheet.viewport
    size = 0.9 * sheet.arrow_length / viewport.scale[0]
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


def _paint_faces(sheet: Sheet, pieces: Sequence[_Piece]) -> None:
    camera = sheet.viewport.view.camera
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
    pixels = iter(_pixels(sheet.viewport, [point for points, _ in layers for point in points]))
    for points, owner in layers:
        if len(polygon := _visible(sheet, list(islice(pixels, len(points))))) > 2:
            sheet.fills.append(Area(polygon, *styles[owner]))


_partition = lru_cache(maxsize=8)(Partition.of)


def _fades(piece: _Piece) -> bool:
    return isinstance(piece.item, Body) and bool(piece.solid.open_sides)


def _layers(fragment: Fragment, piece: _Piece) -> Iterator[Sequence[XYZ]]:
    yield fragment.points
    for step in range(1, _FADE_STEPS if _fades(piece) else 1):
        points = fragment.points
        for *normal, offset in piece.solid.open_sides:
            points = points and split(points, (*normal, offset + _FADE_WIDTH * step / (_FADE_STEPS - 1)))[0]
        if points:
            yield points


def _style(piece: _Piece, face: Face, is_facing: bool, lit: float) -> tuple[Look, Links]:
    item, look = piece.item, piece.item.look
    # A line of sight meets two faces, and the near one carries the shading.
    fill = min(max(look.fill, _LEAST_FILL), _MOST_FILL) * (1.2 if piece.solid.is_flat else 1.0 if is_facing else 0.55)
    fill = look.fill * (0.6 if is_facing else 1.0) if look.role in _CONES and isinstance(item, Body) else fill
    fill = _MOST_FILL if look.role is Role.WITNESS and look.is_hatched else fill
    fill = 1 - (1 - fill) ** (1 / _FADE_STEPS) if _fades(piece) else fill
    shaded = Look(look.role, fill=round(fill, 3), shade=look.shade, shadow=round(_DEEPEST_SHADOW * (1 - lit), 2))
    if not isinstance(item, Body) or look.role not in _GRASPABLE or not (is_facing or piece.solid.is_flat):
        return shaded, ()
    return shaded, item.row_links[face.row] if item.row_links else item.links


def _stroke_edges(sheet: Sheet, piece: _Piece, eye: Sequence[float]) -> None:
    solid, look = piece.solid, piece.item.look
    if isinstance(piece.item, Boundary):
        polygon = _pixels(sheet.viewport, solid.faces[0].points) if solid.faces else []
        sheet.stroke(
            sheet.guides,
            _clipped(sheet, sides_of(polygon)),
            look._replace(width=min(look.width, 1.4)),
            piece.item.links,
        )
        return
    pixels = _pixels(sheet.viewport, [point for edge in solid.edges for point in edge[:2]])
    near = look._replace(width=look.width * (0.8 if solid.faces else 2))
    far = look._replace(
        width=min(look.width, 1.0), dash="dashed" if look.dash == "solid" else look.dash, opacity=0.6 * look.opacity
    )
    groups: dict[tuple[bool, Links], list[Segment]] = {}
    for edge, start, end in zip(solid.edges, pixels[::2], pixels[1::2], strict=True):
        facing = [face for face in edge.faces if height(face.plane, eye) > 0]
        groups.setdefault((solid.is_flat or bool(facing), _edge_links(piece, edge, facing)), []).append((start, end))
    for (is_visible, links), segments in groups.items():
        sheet.stroke(
            sheet.outlines if is_visible else sheet.guides,
            _clipped(sheet, segments),
            near if is_visible else far,
            links,
        )


def _edge_links(piece: _Piece, edge: Edge, facing: Sequence[Face]) -> Links:
    """Hidden faces are grasped by their hidden edges, and the sides of a flat solid by its rim."""
    item = piece.item
    if not isinstance(item, Body) or not item.row_links:
        return ()
    if piece.solid.is_flat:
        touching = [
            row for plane, row in piece.planes if min(height(plane, edge.start), height(plane, edge.end)) > -_TOUCHING
        ]
        rows = sorted(touching, key=lambda row: bool(item.shape.equations[row]))[:1]
    else:
        rows = [face.row for face in (facing if item.look.role in _GRASPABLE else ()) or edge.faces]
    return tuple(link for row in rows for link in item.row_links[row][:1])


def _label_plane(sheet: Sheet, boundary: Boundary, face: Face) -> None:
    polygon = _visible(sheet, _pixels(sheet.viewport, face.points))
    if not polygon:
        return
    x, y = min(polygon, key=lambda point: point[1])
    rank = 0 if boundary.is_prominent else 1
    sheet.wishes.append(
        Wish(boundary.label, ink(boundary.look), beside((x, y), 4), rank, boundary.links, is_bold=boundary.is_prominent)
    )


def _pixels(viewport: Viewport, points: Sequence[XYZ]) -> list[XY]:
    return viewport.pixels_from_ball(np.array(points)) if points else []


def _visible(sheet: Sheet, polygon: list[XY]) -> list[XY]:
    return polygon if sheet.bounds.holds_all(polygon) else clip(polygon, sheet.bounds.sides)


def _clipped(sheet: Sheet, segments: list[Segment]) -> list[Segment]:
    if sheet.bounds.holds_all([end for segment in segments for end in segment]):
        return segments
    return [part for each in segments if (part := clip_segment(*each, sheet.bounds.sides))]


def _apex(planes: Sequence[tuple[Plane, int]]) -> Array | None:
    rows = np.array([plane for plane, _ in planes]).reshape(-1, 4)
    apex, _, rank, _ = np.linalg.lstsq(rows[:, :3], -rows[:, 3])
    return apex if rank == 3 and np.abs(rows[:, :3] @ apex + rows[:, 3]).max() <= _TOUCHING else None


def _rule(sheet: Sheet, piece: _Piece, cone: Body) -> None:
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
                start, end = _pixels(sheet.viewport, ends)
                segments.append((start, end))
    sheet.backdrop.append(Lines(_clipped(sheet, segments), Look(cone.look.role, 0.8, opacity=0.3 * cone.look.opacity)))
