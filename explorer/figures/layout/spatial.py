"""Drawing in three dimensions: translucent faces in depth order, then edges, with the hidden ones dashed."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from explorer.engine.arithmetic import as_float, as_floats
from explorer.engine.program import Array
from explorer.figures.diagram import Arrow, Body, Boundary, Dot, Fan, Item, Path
from explorer.figures.layout.depth import Fragment, Partition
from explorer.figures.layout.labels import Wish, beside, within
from explorer.figures.layout.metrics import SMALL_SIZE
from explorer.figures.layout.plane import XY, Segment, clip, clip_segment, hull, sides_of
from explorer.figures.layout.sheet import ARROW_LENGTH, Sheet, ink
from explorer.figures.layout.space import XYZ, Edge, Face, Plane, Solid, height, solid_in_box, split
from explorer.figures.layout.view import Viewport
from explorer.figures.look import Links, Look, Role
from explorer.figures.scene import Area

_LIGHT = np.array([-0.35, 0.6, 0.72])  # in the camera's frame
_DEEPEST_SHADOW = 0.36
_FADE_WIDTH, _FADE_STEPS = 0.09, 3
_TOUCHING = 1e-6
_GRASPABLE = (Role.REGION, Role.RANGE, Role.WINNER)  # faces of the others let the pointer through


class _Piece(NamedTuple):
    """A solid with the item that it stands for."""

    solid: Solid
    item: Body | Boundary | Fan
    planes: tuple[tuple[Plane, int], ...] = ()


def draw_spatial(sheet: Sheet, items: Sequence[Item]) -> None:
    pieces = [piece for item in items if (piece := _piece(sheet, item)) is not None]
    _paint_faces(sheet, [piece for piece in pieces if piece.item.look.fill])
    eye = sheet.viewport.view.camera.eye.tolist()
    named_faces: dict[Links, tuple[Face, bool]] = {}
    for piece in pieces:
        _stroke_edges(sheet, piece, eye)
        if isinstance(body := piece.item, Body):
            corners = [point for face in piece.solid.faces for point in face.points]
            corners += [point for edge in piece.solid.edges for point in edge[:2]]
            sheet.silhouette(body, _visible(sheet, hull(_pixels(sheet.viewport, list(dict.fromkeys(corners))))))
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
                sheet.wishes.append(Wish(item.label, ink(item.look), within(polygon), 1, item.links, SMALL_SIZE))


def _piece(sheet: Sheet, item: Item) -> _Piece | None:
    viewport, remaining = sheet.viewport, 1 - sheet.progress
    if isinstance(item, Body):
        rows = as_floats(item.shape.rows).copy()
        rows[-1:, -1] -= item.sweep * remaining
        planes = _planes(viewport, rows, item.shape.equations)
        return _Piece(solid_in_box(planes, viewport.half_box), item, planes)
    if isinstance(item, Boundary) and (item.is_prominent or (item.label and item.look.role is Role.MUTED)):
        row = np.append(as_floats(item.normal), -as_float(item.offset) - item.sweep * remaining)
        inner = tuple(half * 0.97 for half in viewport.half_box)
        return _Piece(solid_in_box(_planes(viewport, row[None], np.ones(1, bool)), inner), item)
    return _fan(viewport, item) if isinstance(item, Fan) else None


def _planes(viewport: Viewport, rows: Array, equations: Array) -> tuple[tuple[Plane, int], ...]:
    planes = viewport.planes_in_ball(rows)
    reversed_equations = ((tuple((-planes[row]).tolist()), int(row)) for row in np.flatnonzero(equations))
    return (*((tuple(plane), row) for row, plane in enumerate(planes.tolist())), *reversed_equations)


def _fan(viewport: Viewport, fan: Fan) -> _Piece:
    size = ARROW_LENGTH / viewport.scale[0]
    planes = viewport.planes_in_ball(np.column_stack([as_floats(fan.rows), np.zeros(len(fan.rows))]))
    planes[:, 3] = 0
    cube = (size, size, size)
    uncapped = solid_in_box(tuple((tuple(plane), 0) for plane in planes.tolist()), cube)
    tips = np.array(
        [point for edge in uncapped.edges for point in edge[:2] if max(map(abs, point)) > size / 2]
    ).reshape(-1, 3)
    axis = (tips / np.hypot.reduce(tips, axis=1)[:, None]).sum(axis=0)
    if (length := np.hypot.reduce(axis)) > 0.1:
        planes = np.vstack([planes, [*(axis / length), -0.7 * size]])
    solid = solid_in_box(tuple((tuple(plane), 0) for plane in planes.tolist()), cube)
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
    fill = look.fill * (1.2 if piece.solid.is_flat else 0.95 if is_facing else 0.5)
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
    return polygon if sheet.holds_the_box else clip(polygon, sheet.bounds.sides)


def _clipped(sheet: Sheet, segments: list[Segment]) -> list[Segment]:
    return (
        segments
        if sheet.holds_the_box
        else [part for each in segments if (part := clip_segment(*each, sheet.bounds.sides))]
    )
