"""The part of `lay_out` that turns the items of a 3-D diagram into flat elements of the scene, through a camera.

1. Each polyhedron, plane and cone becomes a bounded solid (`meshes`).
2. The faces are painted from back to front (`bsp`). X, Φ and their parts are nearly opaque, and the cover has no faces.
3. The edges go on top, with the hidden parts dashed (`hidden_lines`), and then the points, arrows and paths.

Lengths are in the ball coordinates of `explorer.figures.camera`, except the widths of lines.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import View, Viewport
from explorer.figures.diagram import (
    ArrowItem,
    BoundaryItem,
    ConeItem,
    Item,
    PathItem,
    PointItem,
    PolyhedronItem,
    are_alike,
)
from explorer.figures.geometry2d import XY, Rect, Segment, between, clip, clip_segments, hatching, hull
from explorer.figures.layout.bsp import Fragment, Partition
from explorer.figures.layout.geometry3d import XYZ, Edge, Face, Solid, signed_distance, split
from explorer.figures.layout.hidden_lines import Occluder
from explorer.figures.layout.label_positions import within
from explorer.figures.layout.label_request import LabelRequest, Rank
from explorer.figures.layout.meshes import TOUCHING, Mesh, cone_mesh, ends_of, fan_mesh, plane_mesh, polyhedron_mesh
from explorer.figures.layout.scene_builder import SceneBuilder, ink
from explorer.figures.scene import Area
from explorer.figures.style import Links, Role, Style
from explorer.figures.text_metrics import FONT_SIZE, SMALL_SIZE

_LIGHT = np.array([-0.4, 0.62, 0.68])  # in the camera's frame
_OPAQUE, _OPAQUE_IF_OPEN = 0.94, 0.8
_SHADING = 0.9  # how much the strength of a solid's colour varies with the light
_HATCH = 1.0  # the width of its lines
_FADE_WIDTH, _FADE_STEPS = 0.09, 3
CONE_ROLES = (Role.CONE, Role.PICK)
_SOLID_ROLES = (Role.REGION, Role.RANGE, Role.WINNER, Role.WITNESS)
_SET_ROLES = (Role.REGION, Role.RANGE, Role.COVER)  # cones and planes are sized to fit these
_PICKABLE_ROLES = (Role.REGION, Role.RANGE, Role.WINNER)  # faces of the others let the pointer through


def is_cone(item: Item) -> bool:
    """Return whether an item is an optimality cone among the coefficients."""
    return isinstance(item, PolyhedronItem) and item.style.role in CONE_ROLES and bool(item.style.fill)


def draw_3d(builder: SceneBuilder, items: Sequence[Item]) -> None:
    """Draw the items into the builder."""
    has_cone = any(map(is_cone, items))
    solid_items = [item for item in items if _shapes_solids(item, has_cone)]
    viewport = builder.viewport
    drawn, occluder, face_of_row = _drawn_solids(
        _Solids(viewport.view, viewport.frame, builder.bounds, builder.progress, solid_items)
    )
    builder.extend(drawn)
    # One projection of all points is much faster than one for each.
    points = as_floats(np.array([item.point for item in items if isinstance(item, PointItem)])).reshape(-1, 3)
    in_ball = viewport.into_ball(points)
    seen = zip(viewport.pixels_from_ball(in_ball), occluder.hides(in_ball).tolist(), strict=True)
    for item in items:
        if isinstance(item, PointItem):
            at, is_hidden = next(seen)
            builder.point(item._replace(label="") if is_hidden and item.label and not item.is_prominent else item, at)
        elif isinstance(item, ArrowItem):
            builder.arrow(item)
        elif isinstance(item, PathItem):
            builder.path(item)
        elif isinstance(item, BoundaryItem) and not item.is_prominent and item.links in face_of_row:
            _label_face(builder, item, face_of_row[item.links])


def _shapes_solids(item: Item, has_cone: bool) -> bool:
    """Return whether an item bears on the faces and edges. Prominent points choose which walls of a cone show."""
    if isinstance(item, PointItem):
        return has_cone and item.is_prominent
    if isinstance(item, BoundaryItem):
        return _is_drawn_as_plane(item)
    return isinstance(item, PolyhedronItem | ConeItem)


@dataclass(frozen=True, eq=False)
class _Solids:
    """All that decides the faces and edges of a scene."""

    view: View
    frame: Rect
    bounds: Rect
    progress: float
    items: list[Item]

    def __hash__(self) -> int:
        return hash(self.view)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Solids) and are_alike(list(vars(self).values()), list(vars(other).values()))


@lru_cache(maxsize=3)  # a drag in one plot mostly leaves the solids in the other alone
def _drawn_solids(solids: _Solids) -> tuple[SceneBuilder, Occluder, Mapping[Links, Face]]:
    """Return the faces and edges in a builder of their own, what hides points, and the face of each constraint."""
    builder = SceneBuilder(Viewport(solids.view, solids.frame), solids.bounds, solids.progress)
    meshes, eye = _meshes(builder, solids.items), builder.viewport.eye
    _paint_faces(builder, meshes)
    main = (mesh for mesh in meshes if mesh.item.style.role in (Role.REGION, Role.RANGE) and mesh.item.style.width)
    occluder = Occluder(next((mesh.solid for mesh in main if isinstance(mesh.item, PolyhedronItem)), None), eye)
    face_of_row: dict[Links, Face] = {}
    for mesh in meshes:
        if isinstance(mesh.item, BoundaryItem):
            outline_plane(builder, mesh.item, mesh.solid, occluder)
        elif isinstance(mesh.item, PolyhedronItem):
            _outline_polyhedron(builder, mesh, mesh.item, occluder)
            if mesh.item.row_links and mesh.item.style.role in _PICKABLE_ROLES:
                face_of_row |= {mesh.item.row_links[face.row]: face for face in mesh.solid.faces}
    return builder, occluder, face_of_row


def _meshes(builder: SceneBuilder, items: Sequence[Item]) -> list[Mesh]:
    """Return the meshes of the optimality cones, the other polyhedra, the planes and the small cones."""
    polyhedra = [item for item in items if isinstance(item, PolyhedronItem)]
    solids = [polyhedron_mesh(builder, item) for item in polyhedra if not is_cone(item)]
    sets = [mesh for mesh in solids if mesh.item.style.role in _SET_ROLES]
    marked = [as_floats(item.point) for item in items if isinstance(item, PointItem) and item.is_prominent]
    corners = np.array([point for mesh in sets for point in mesh.points]).reshape(-1, 3)
    # A cone's wall matters if it comes between Φ and the points that a step is about.
    tested = [point for mesh in sets if mesh.item.style.role is Role.RANGE for point in mesh.points]
    tested_points = np.vstack([np.reshape(tested, (-1, 3)), builder.viewport.into_ball(np.reshape(marked, (-1, 3)))])
    cones = [cone_mesh(builder, item, corners) for item in polyhedra if is_cone(item)]
    boundaries = [item for item in items if isinstance(item, BoundaryItem) and _is_drawn_as_plane(item)]
    return [
        *(_with_walls_that_matter(cone, tested_points) for cone in cones),
        *solids,
        *(plane_mesh(builder, boundary, corners) for boundary in boundaries),
        *(fan_mesh(builder, item) for item in items if isinstance(item, ConeItem)),
    ]


def _with_walls_that_matter(cone: Mesh, points: Array) -> Mesh:
    """Keep the faces that the points cross, or else the one that they come nearest. All edges stay."""
    if not cone.solid.faces or not len(points):
        return cone
    planes = np.array([face.plane for face in cone.solid.faces])
    reach = (points @ planes[:, :3].T + planes[:, 3]).max(axis=0)
    matters = reach >= min(reach.max(), TOUCHING)
    faces = [face for face, is_kept in zip(cone.solid.faces, matters, strict=True) if is_kept]
    return cone._replace(solid=cone.solid._replace(faces=faces))


def _is_drawn_as_plane(boundary: BoundaryItem) -> bool:
    """Return whether a boundary gets a plane of its own. Other constraints show as the faces that they make."""
    is_guide = bool(boundary.label) and boundary.style.role is Role.MUTED
    return boundary.is_prominent or boundary.within is not None or is_guide


# Faces


def _paint_faces(builder: SceneBuilder, meshes: Sequence[Mesh]) -> None:
    """Add the faces of all the meshes to the fills, from back to front."""
    eye, light = builder.viewport.eye, (_LIGHT @ builder.viewport.view.camera.basis).tolist()
    filled = [mesh for mesh in meshes if mesh.item.style.fill and mesh.item.style.role is not Role.COVER]
    faces = [(mesh, face) for mesh in filled for face in mesh.solid.faces]
    # The far side of a closed solid is left out, but stays in the tree, which then serves every angle.
    is_seen = [not _is_closed_solid(mesh) or _is_facing(face, eye) for mesh, face in faces]
    partition = _partition(tuple((tuple(face.points), face.plane) for _, face in faces))
    layers = [
        (points, fragment.owner, layer)
        for fragment in partition.back_to_front(eye)
        if is_seen[fragment.owner]
        for layer, points in enumerate(_fill_layers(fragment, faces[fragment.owner][0]))
    ]
    looks = {
        owner: (_face_style(mesh, face, light), _face_links(mesh, face, eye))
        for owner, (mesh, face) in enumerate(faces)
        if is_seen[owner]
    }
    # One projection of all points is much faster than one for each layer.
    pixels = iter(pixels_of(builder.viewport, [point for points, _, _ in layers for point in points]))
    for points, owner, layer in layers:
        polygon = clipped_polygon(builder, list(islice(pixels, len(points))))
        if len(polygon) > 2:
            builder.fills.append(Area(polygon, *looks[owner]))
            if (style := faces[owner][0].item.style).is_hatched and not layer:
                builder.stroke(builder.fills, hatching(polygon), Style(style.role, _HATCH, opacity=0.7))


_partition = lru_cache(maxsize=8)(Partition.of)  # turning the camera needs no new tree


def _is_closed_solid(mesh: Mesh) -> bool:
    return isinstance(mesh.item, PolyhedronItem) and not mesh.solid.is_flat and not mesh.solid.open_sides


def _fades(mesh: Mesh) -> bool:
    """Return whether a mesh fades out where it is cut off, to show that it goes on."""
    return isinstance(mesh.item, PolyhedronItem) and bool(mesh.solid.open_sides)


def _fill_layers(fragment: Fragment, mesh: Mesh) -> Iterator[Sequence[XYZ]]:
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


def _face_style(mesh: Mesh, face: Face, light: Sequence[float]) -> Style:
    """Return the style of one layer of a face. A solid's is opaque, and paler the more it turns to the light."""
    style, (a, b, c, _) = mesh.item.style, face.plane
    darkness = 0.62 - abs(a * light[0] + b * light[1] + c * light[2])
    fill, tint = style.fill, style.tint
    if isinstance(mesh.item, PolyhedronItem) and style.role in _SOLID_ROLES:
        strength = min(1.0, (0.1 + style.fill) * (1 - style.tint) * (1 + _SHADING * darkness))
        fill, tint = _OPAQUE_IF_OPEN if _fades(mesh) else _OPAQUE, 1 - strength
    elif is_cone(mesh.item):
        fill *= 1.6 + darkness
    if _fades(mesh):
        fill = 1 - (1 - fill) ** (1 / _FADE_STEPS)  # so that all layers together have the opacity
    return Style(style.role, fill=round(fill, 3), shade=style.shade, tint=round(tint, 2))


def _face_links(mesh: Mesh, face: Face, eye: Sequence[float]) -> Links:
    item = mesh.item
    if not isinstance(item, PolyhedronItem) or item.style.role not in _PICKABLE_ROLES:
        return ()
    if not _is_facing(face, eye) and not mesh.solid.is_flat:
        return ()
    return item.row_links[face.row] if item.row_links else item.links


# Lines and labels


def _outline_polyhedron(builder: SceneBuilder, mesh: Mesh, item: PolyhedronItem, occluder: Occluder) -> None:
    """Draw the edges of a polyhedron, and note its outline for its label."""
    solid, style, eye = mesh.solid, item.style, builder.viewport.eye
    is_opaque = style.role in _SOLID_ROLES and not solid.is_flat
    groups: dict[tuple[bool, Links], list[Segment]] = {}
    for edge, parts in zip(solid.edges, _parts(builder.viewport, solid.edges, occluder), strict=True):
        facing = [face for face in edge.faces if _is_facing(face, eye)]
        links = _edge_links(mesh, item, edge, facing)
        for segment, is_visible in parts:
            groups.setdefault((is_visible and (bool(facing) or not is_opaque), links), []).append(segment)
    width = style.width * (0.8 if solid.faces or not solid.is_flat else 2)
    for (is_visible, links), segments in groups.items():
        # The hidden edges of all the cells in Φ would be a thicket.
        if is_visible or style.role is not Role.WINNER:
            _stroke(builder, segments, style._replace(width=width), links, is_visible)
    if item.label:
        outline = clipped_polygon(builder, hull(pixels_of(builder.viewport, mesh.points)))
        builder.silhouette(item._replace(style=style._replace(is_hatched=False)), outline)


def _parts(viewport: Viewport, edges: Sequence[Edge], occluder: Occluder) -> Iterator[list[tuple[Segment, bool]]]:
    """Yield the parts of each edge in pixels, with whether the occluder leaves them visible."""
    ends = np.array(ends_of(edges)).reshape(-1, 3)
    pixels = viewport.pixels_from_ball(ends)
    firsts, lasts = occluder.hidden_parts(ends[::2], ends[1::2])
    for start, end, first, last in zip(pixels[::2], pixels[1::2], firsts.tolist(), lasts.tolist(), strict=True):
        shares = ((0.0, first, True), (first, last, False), (last, 1.0, True))
        yield [
            ((between(start, end, low), between(start, end, high)), is_visible)
            for low, high, is_visible in shares
            if high - low > 1e-3
        ]


def _stroke(builder: SceneBuilder, segments: list[Segment], style: Style, links: Links, is_visible: bool) -> None:
    """Draw edges in a style, or thin and dashed if they are hidden."""
    if not builder.bounds.holds_all([end for segment in segments for end in segment]):
        segments = clip_segments(segments, builder.bounds)
    if is_visible:
        builder.stroke(builder.outlines, segments, style, links)
    else:
        dash = "dashed" if style.dash == "solid" else style.dash
        hidden = style._replace(width=min(style.width, 0.9), dash=dash, opacity=0.65 * style.opacity)
        builder.stroke(builder.guides, segments, hidden, links)


def _edge_links(mesh: Mesh, item: PolyhedronItem, edge: Edge, facing: Sequence[Face]) -> Links:
    """Return the links of the rows that an edge stands for.

    A hidden face is picked by its hidden edges, and a side of a flat solid by its rim.
    """
    if not item.row_links:
        return ()
    if mesh.solid.is_flat:
        touching = [
            row
            for plane, row in mesh.planes
            if min(signed_distance(plane, edge.start), signed_distance(plane, edge.end)) > -TOUCHING
        ]
        rows = sorted(touching, key=lambda row: bool(item.shape.equations[row]))[:1]  # an inequality if there is one
    elif facing and item.style.role in _PICKABLE_ROLES:
        rows = [face.row for face in facing]
    else:
        rows = [face.row for face in edge.faces]
    return tuple(link for row in rows for link in item.row_links[row][:1])


def outline_plane(builder: SceneBuilder, boundary: BoundaryItem, solid: Solid, occluder: Occluder) -> None:
    """Draw the rim of a plane, and request its label inside."""
    if not solid.faces:
        return
    rim = solid.faces[0].points
    edges = [Edge(start, rim[index - 1], ()) for index, start in enumerate(rim)]
    style = boundary.style._replace(width=min(boundary.style.width, 1.8))
    parts = [part for parts in _parts(builder.viewport, edges, occluder) for part in parts]
    for is_visible in (False, True):
        _stroke(builder, [segment for segment, seen in parts if seen is is_visible], style, boundary.links, is_visible)
    if outline := clipped_polygon(builder, pixels_of(builder.viewport, rim)):
        rank, size = (Rank.ESSENTIAL, FONT_SIZE) if boundary.is_prominent else (Rank.SHAPE, SMALL_SIZE)
        builder.label_requests.append(
            LabelRequest(boundary.label, ink(style), within(outline), rank, boundary.links, size, boundary.is_prominent)
        )


def _label_face(builder: SceneBuilder, boundary: BoundaryItem, face: Face) -> None:
    """Request a constraint's label on the face that it makes, if that is turned to the viewer."""
    if not _is_facing(face, builder.viewport.eye):
        return
    if polygon := clipped_polygon(builder, pixels_of(builder.viewport, face.points)):
        positions = within(polygon, may_leave=False)
        builder.label_requests.append(
            LabelRequest(boundary.label, ink(boundary.style), positions, Rank.CONSTRAINT, boundary.links, SMALL_SIZE)
        )


# Projecting and clipping


def _is_facing(face: Face, eye: Sequence[float]) -> bool:
    return signed_distance(face.plane, eye) > 0


def pixels_of(viewport: Viewport, points: Sequence[XYZ]) -> list[XY]:
    """Return the pixels of points in ball coordinates."""
    return viewport.pixels_from_ball(np.array(points)) if points else []


def clipped_polygon(builder: SceneBuilder, polygon: list[XY]) -> list[XY]:
    """Return the part of a polygon within the builder's bounds."""
    return polygon if builder.bounds.holds_all(polygon) else clip(polygon, builder.bounds.sides)
