"""The part of `lay_out` that draws a 3-D diagram as it is seen from the origin: flat, with every cone a polygon."""

import math
from collections.abc import Sequence

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats
from explorer.figures.camera import ApexViewport
from explorer.figures.diagram import ArrowItem, BoundaryItem, Item, PathItem, PointItem, PolyhedronItem
from explorer.figures.geometry2d import XY, Segment, area, clip_segments, hull, is_inside, sides_of
from explorer.figures.layout.draw2d import draw_2d
from explorer.figures.layout.draw3d import clipped_polygon, outline_plane, pixels_of
from explorer.figures.layout.geometry3d import XYZ, Plane, Solid, signed_distance, split
from explorer.figures.layout.hidden_lines import Occluder
from explorer.figures.layout.meshes import Mesh, plane_mesh, polyhedron_mesh
from explorer.figures.layout.scene_builder import SceneBuilder
from explorer.figures.scene import Area
from explorer.figures.style import Links, Role, Style

_NEAREST = 1e-3  # solids are cut off this near the apex, as a share of the distance to the middle of the view


def draw_from_apex(builder: SceneBuilder, items: Sequence[Item]) -> None:
    """Draw the items into a builder that has an `ApexViewport`, in their order."""
    near_plane = _near_plane(builder)
    range_outline: Sequence[XY] = ()
    for item in items:
        if isinstance(item, PolyhedronItem) and _is_conic(item):
            draw_2d(builder, [item])
        elif isinstance(item, PolyhedronItem):
            outline = _draw_outline(builder, polyhedron_mesh(builder, item), item, near_plane)
            range_outline = outline if item.style.role is Role.RANGE else range_outline
        elif isinstance(item, BoundaryItem) and item.is_prominent:
            _draw_plane(builder, item, near_plane)
        elif isinstance(item, PointItem):
            if not _is_needless(item, builder.viewport.pixel(item.point), range_outline):
                builder.point(item)
        elif isinstance(item, ArrowItem):
            builder.arrow(item)
        elif isinstance(item, PathItem):
            builder.path(item)


def _is_needless(point: PointItem, at: XY, range_outline: Sequence[XY]) -> bool:
    """Return whether a point is a plain vertex that falls within Φ's outline, where it would mean nothing."""
    if point.marker not in ("dot", "square") or point.label or point.is_prominent or len(range_outline) < 3:
        return False
    is_corner = any(math.dist(at, corner) < 1 for corner in range_outline)
    return not is_corner and (point.style.role is Role.RANGE or is_inside(at, range_outline))


def _near_plane(builder: SceneBuilder) -> Plane:
    """Return the plane, in ball coordinates, behind which the viewport can show points."""
    viewport = builder.viewport
    assert isinstance(viewport, ApexViewport)
    depth = viewport.chart[2]
    return tuple(viewport.planes_in_ball(np.append(-depth, _NEAREST * abs(depth @ viewport.centre))[None])[0].tolist())


def _is_conic(item: PolyhedronItem) -> bool:
    """Return whether all of a set's planes pass through the origin, and so appear as lines."""
    return not item.sweep and not as_floats(item.shape.offsets).any()


def _draw_outline(builder: SceneBuilder, mesh: Mesh, item: PolyhedronItem, near_plane: Plane) -> list[XY]:
    """Draw the polygon of the directions in a solid, and return it."""
    pieces = [face.points for face in mesh.solid.faces] or [edge[:2] for edge in mesh.solid.edges]
    points = list({point for piece in pieces for point in split(piece, near_plane)[0]})
    pixels = pixels_of(builder.viewport, points)
    outline, style = hull(pixels), item.style
    polygon = clipped_polygon(builder, outline)
    if style.fill and area(polygon) >= 1:
        # Opaque, so that Φ keeps its colour over the cone.
        is_opaque = style.role in (Role.RANGE, Role.WITNESS)
        fill, tint = (1.0, 1 - style.fill) if is_opaque else (style.fill, style.tint)
        builder.fills.append(Area(polygon, Style(style.role, fill=fill, shade=style.shade, tint=tint), item.links))
    corner_at = dict(zip(pixels, points, strict=True))
    groups: dict[Links, list[Segment]] = {}
    for side in sides_of(outline):
        groups.setdefault(_side_links(builder, mesh, item, side, corner_at), []).append(side)
    for links, sides in groups.items():
        builder.stroke(builder.outlines, clip_segments(sides, builder.bounds), style, links)
    builder.silhouette(item, polygon)
    return outline


def _side_links(
    builder: SceneBuilder, mesh: Mesh, item: PolyhedronItem, side: Segment, corner_at: dict[XY, XYZ]
) -> Links:
    """Return the links of the face at a side of the outline that is seen most nearly edge-on."""
    if not item.row_links:
        return ()
    ends = [corner_at[end] for end in side]
    faces = [face for face in mesh.solid.faces if all(end in face.points for end in ends)]
    face = min(faces, key=lambda face: abs(signed_distance(face.plane, builder.viewport.eye)), default=None)
    return () if face is None else item.row_links[face.row]


def _draw_plane(builder: SceneBuilder, boundary: BoundaryItem, near_plane: Plane) -> None:
    """Draw a plane through the origin as a line. Any other would fill the picture, so only a part of it is drawn."""
    if not boundary.offset and not boundary.sweep:
        draw_2d(builder, [boundary])
        return
    for face in plane_mesh(builder, boundary, np.zeros((0, 3))).solid.faces:
        if len(points := split(face.points, near_plane)[0]) > 2:
            ahead = Solid([face._replace(points=points)], [], [], True)
            outline_plane(builder, boundary, ahead, Occluder(None, builder.viewport.eye))
