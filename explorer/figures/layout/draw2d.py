"""The part of `lay_out` that turns the items of a 1-D or 2-D diagram into elements of the scene."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.figures.diagram import ArrowItem, BoundaryItem, ConeItem, Item, PointItem, PolyhedronItem
from explorer.figures.geometry2d import (
    XY,
    Corner,
    HalfPlane,
    Segment,
    area,
    clip,
    clip_tagged,
    line_across,
    sides_of,
)
from explorer.figures.layout.label_positions import along
from explorer.figures.layout.label_request import LabelRequest, Rank
from explorer.figures.layout.scene_builder import SceneBuilder, ink
from explorer.figures.scene import Area, Mark
from explorer.figures.style import Role, Style
from explorer.figures.text_metrics import FONT_SIZE, SMALL_SIZE

_FADE_WIDTH, _FADE_STEPS = 30.0, 5
_CIRCLE = [(math.cos(math.pi * k / 24), math.sin(math.pi * k / 24)) for k in range(48)]
# On a number line sets are bars, each kind with its own height so that all stay visible.
_BAR_HEIGHTS = {Role.CONE: 0.62, Role.PICK: 0.74, Role.COVER: 0.34, Role.CUT: 0.34}
_BAR_HEIGHT = 0.18


def draw_2d(builder: SceneBuilder, items: Iterable[Item]) -> None:
    """Draw the items into the builder, in their order."""
    for item in items:
        if isinstance(item, PolyhedronItem):
            _draw_polyhedron(builder, item)
        elif isinstance(item, BoundaryItem):
            _draw_boundary(builder, item)
        elif isinstance(item, PointItem):
            builder.point(item)
        elif isinstance(item, ArrowItem):
            builder.arrow(item)
        elif isinstance(item, ConeItem):
            _draw_cone(builder, item)
        else:
            builder.path(item)


def _draw_polyhedron(builder: SceneBuilder, item: PolyhedronItem) -> None:
    """Clip the frame by each row. Each side is tagged with its row, or with −1 − k on the frame's side k."""
    style, frame, dimension = item.style, builder.viewport.frame, builder.viewport.view.dimension
    if dimension == 1:
        spare = frame.height * (1 - _BAR_HEIGHTS.get(style.role, _BAR_HEIGHT)) / 2
        frame = frame._replace(top=frame.top + spare, bottom=frame.bottom - spare)
    half_planes = _half_planes(builder, item)
    corners: list[Corner] = [(corner, -1 - side) for side, corner in enumerate(frame.corners)]
    for half_plane, row in half_planes:
        corners = clip_tagged(corners, half_plane, row)
    if not corners:
        return
    polygon = [point for point, _ in corners]
    if area(polygon) < 1:
        _draw_flat(builder, item, polygon)
    else:
        if style.fill:
            # A bar on a number line can run on only to the left and right, the odd sides of the frame.
            reached = [-1 - tag for _, tag in corners if tag < 0]
            open_sides = [frame.sides[side] for side in reached if dimension > 1 or side % 2]
            if open_sides and not _is_unbounded([half_plane for half_plane, _ in half_planes], dimension):
                open_sides = []
            builder.fills += _fill_layers(polygon, open_sides, item)
        _draw_outline(builder, item, corners)
    builder.silhouette(item, polygon)


def _half_planes(builder: SceneBuilder, item: PolyhedronItem) -> list[tuple[HalfPlane, int]]:
    """Return the half-planes of a polyhedron in pixels, each with its row. An equation gives two."""
    rows = as_floats(item.shape.rows).tolist()
    if item.sweep:
        rows[-1][-1] -= item.sweep * (1 - builder.progress)
    half_planes = [(builder.viewport.half_plane(row), index) for index, row in enumerate(rows)]
    opposites = [
        ((-a, -b, -c), index)
        for (a, b, c), index in half_planes
        if item.shape.equations[index] and any(rows[index][:-1])
    ]
    return half_planes + opposites


def _draw_flat(builder: SceneBuilder, item: PolyhedronItem, polygon: Sequence[XY]) -> None:
    """Draw a polyhedron without area as a segment, with a marker if it is a single point."""
    style, ends = item.style, (min(polygon), max(polygon))
    if math.dist(*ends) < 2 and style.width and item.label:
        builder.marks.append(Mark(ends[0], "square", 3.2, ink(style), item.links))
    equations = item.shape.equations.nonzero()[0].tolist()
    links = item.row_links[equations[0]] if equations and item.row_links else item.links
    width = style.width * 2 if style.fill >= 0.15 else style.width
    builder.stroke(builder.outlines, [ends], style._replace(width=width), links)


def _draw_outline(builder: SceneBuilder, item: PolyhedronItem, corners: Sequence[Corner]) -> None:
    """Draw the sides that come from rows. A side with links is an element of its own, so it can be pointed at."""
    unlinked: list[Segment] = []
    for side, (_, row) in zip(sides_of([point for point, _ in corners]), corners, strict=True):
        if row < 0:
            continue
        if item.row_links and item.row_links[row]:
            builder.stroke(builder.outlines, [side], item.style, item.row_links[row])
        else:
            unlinked.append(side)
    builder.stroke(builder.outlines, unlinked, item.style)


def _fill_layers(polygon: Sequence[XY], open_sides: Sequence[HalfPlane], item: PolyhedronItem) -> list[Area]:
    """Return the fill of a polygon, which fades out towards its open sides.

    The layers stop ever further short of those sides. Every format can draw them, unlike a gradient.
    """
    steps = _FADE_STEPS if open_sides else 1
    style = Style(item.style.role, fill=1 - (1 - item.style.fill) ** (1 / steps), shade=item.style.shade)
    layers = []
    for step in range(steps):
        inset = _FADE_WIDTH * step / steps
        points = clip(polygon, [(a, b, c + inset) for a, b, c in open_sides])
        if len(points) > 2:
            layers.append(Area(points, style, item.links if step == 0 else ()))
    return layers


def _is_unbounded(half_planes: Sequence[HalfPlane], dimension: int) -> bool:
    """Return whether the normals leave half a turn free. A bounded bar on a number line leaves exactly that."""
    if not half_planes:
        return True
    angles = sorted(math.atan2(b, a) for a, b, _ in half_planes)
    widest_gap = max(after - before for before, after in pairwise([*angles, angles[0] + 2 * math.pi]))
    return widest_gap > math.pi + (1e-9 if dimension == 1 else -1e-9)


def _draw_boundary(builder: SceneBuilder, boundary: BoundaryItem) -> None:
    offset = as_float(boundary.offset) + boundary.sweep * (1 - builder.progress)
    line = builder.viewport.half_plane([*as_floats(boundary.normal).tolist(), -offset])
    segment = line_across(line, builder.viewport.frame)
    if segment is None:
        return
    if boundary.is_prominent:
        layer, rank, size = builder.pointers, Rank.ESSENTIAL, FONT_SIZE
    else:
        layer, rank, size = builder.guides, Rank.CONSTRAINT, SMALL_SIZE
    builder.stroke(layer, [segment], boundary.style, boundary.links)
    subject = along(segment, line[:2])
    builder.label_requests.append(
        LabelRequest(boundary.label, ink(boundary.style), subject, rank, boundary.links, size, boundary.is_prominent)
    )


def _draw_cone(builder: SceneBuilder, cone: ConeItem) -> None:
    """Draw a cone as a sector of a disc around its apex, or as a thick line if it has no area."""
    viewport = builder.viewport
    x, y = viewport.pixel(cone.origin)
    if viewport.view.dimension == 1 or not viewport.frame.holds((x, y)):
        return
    half_planes = [(a, -b, b * y - a * x) for a, b in viewport.directions_in_pixels(cone.rows).tolist()]
    disc = [(x + across * builder.arrow_length, y + down * builder.arrow_length) for across, down in _CIRCLE]
    sector = clip(disc, [*half_planes, *viewport.frame.sides])
    if area(sector) >= 1:
        builder.fills.append(Area(sector, cone.style, cone.links))
    elif sector:
        builder.stroke(builder.guides, [(min(sector), max(sector))], Style(cone.style.role, 4.0, opacity=0.5))
