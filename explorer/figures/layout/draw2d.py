"""Drawing in one and two dimensions."""

import math
from collections.abc import Iterable, Sequence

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
from explorer.figures.layout.labels import LabelRequest, along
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
    for item in items:
        if isinstance(item, PolyhedronItem):
            _body(builder, item)
        elif isinstance(item, BoundaryItem):
            _boundary(builder, item)
        elif isinstance(item, PointItem):
            builder.dot(item)
        elif isinstance(item, ArrowItem):
            builder.arrow(item)
        elif isinstance(item, ConeItem):
            _fan(builder, item)
        else:
            builder.path(item)


def _body(builder: SceneBuilder, body: PolyhedronItem) -> None:
    viewport, style, frame = builder.viewport, body.style, builder.viewport.frame
    rows = as_floats(body.shape.rows).tolist()
    if body.sweep:
        rows[-1][-1] -= body.sweep * (1 - builder.progress)
    half_planes = [(viewport.half_plane(row), index) for index, row in enumerate(rows)]
    half_planes += [
        ((-a, -b, -c), index)
        for (a, b, c), index in half_planes
        if body.shape.equations[index] and any(rows[index][:-1])
    ]
    if viewport.view.dimension == 1:
        spare = frame.height * (1 - _BAR_HEIGHTS.get(style.role, _BAR_HEIGHT)) / 2
        frame = frame._replace(top=frame.top + spare, bottom=frame.bottom - spare)
    corners: list[Corner] = [(corner, -1 - side) for side, corner in enumerate(frame.corners)]
    for half_plane, index in half_planes:
        corners = clip_tagged(corners, half_plane, index)
    if not corners:
        return
    polygon = [point for point, _ in corners]
    is_flat = area(polygon) < 1
    if style.fill and not is_flat:
        reached = [
            frame.sides[-1 - tag] for _, tag in corners if tag < 0 and (tag % 2 == 0 or viewport.view.dimension > 1)
        ]
        is_open = reached and _is_open([half_plane for half_plane, _ in half_planes], viewport.view.dimension)
        builder.fills += _fading(polygon, reached if is_open else [], body)
    _outline(builder, body, corners, is_flat)
    builder.silhouette(body, polygon)


def _outline(builder: SceneBuilder, body: PolyhedronItem, corners: Sequence[Corner], is_flat: bool) -> None:
    polygon, style = [point for point, _ in corners], body.style
    if is_flat:
        ends = (min(polygon), max(polygon))
        if math.dist(*ends) < 2 and style.width and body.label:
            builder.marks.append(Mark(ends[0], "square", 3.2, ink(style), body.links))
        equations = [body.row_links[row] for row in body.shape.equations.nonzero()[0].tolist() if body.row_links]
        width = style.width * 2 if style.fill >= 0.15 else style.width
        builder.stroke(builder.outlines, [ends], style._replace(width=width), equations[0] if equations else body.links)
        return
    unlinked: list[Segment] = []
    for side, (_, row) in zip(sides_of(polygon), corners, strict=True):
        if row >= 0 and body.row_links and body.row_links[row]:
            builder.stroke(builder.outlines, [side], style, body.row_links[row])
        elif row >= 0:
            unlinked.append(side)
    builder.stroke(builder.outlines, unlinked, style)


def _fading(polygon: Sequence[XY], open_sides: Sequence[HalfPlane], body: PolyhedronItem) -> list[Area]:
    """Layers that stop ever further short of the frame. Every format can draw them, unlike a gradient."""
    style = body.style
    steps = _FADE_STEPS if open_sides else 1
    layer = Style(style.role, fill=1 - (1 - style.fill) ** (1 / steps), shade=style.shade)
    insets = (_FADE_WIDTH * step / steps for step in range(steps))
    layers = (clip(polygon, [(a, b, c + inset) for a, b, c in open_sides]) for inset in insets)
    return [
        Area(points, layer, body.links if not index else ()) for index, points in enumerate(layers) if len(points) > 2
    ]


def _is_open(half_planes: Sequence[HalfPlane], dimension: int) -> bool:
    """A polygon is unbounded where its normals leave half a turn free."""
    angles = sorted(math.atan2(b, a) for a, b, _ in half_planes)
    gaps = [
        after - before
        for before, after in zip(angles, [*angles[1:], *(angle + 2 * math.pi for angle in angles[:1])], strict=True)
    ]
    return max(gaps, default=math.inf) > math.pi + (1e-9 if dimension == 1 else -1e-9)


def _boundary(builder: SceneBuilder, boundary: BoundaryItem) -> None:
    offset = as_float(boundary.offset) + boundary.sweep * (1 - builder.progress)
    line = builder.viewport.half_plane([*as_floats(boundary.normal).tolist(), -offset])
    segment = line_across(line, builder.viewport.frame)
    if segment is None:
        return
    is_prominent = boundary.is_prominent
    builder.stroke(builder.pointers if is_prominent else builder.guides, [segment], boundary.style, boundary.links)
    size, rank = (FONT_SIZE, 0) if is_prominent else (SMALL_SIZE, 3)
    builder.label_requests.append(
        LabelRequest(
            boundary.label, ink(boundary.style), along(segment, line[:2]), rank, boundary.links, size, is_prominent
        )
    )


def _fan(builder: SceneBuilder, fan: ConeItem) -> None:
    viewport = builder.viewport
    x, y = viewport.pixel(fan.origin)
    if viewport.view.dimension == 1 or not viewport.frame.holds((x, y)):
        return
    slopes = (viewport.half_plane([*row, 0.0]) for row in as_floats(fan.rows).tolist())
    half_planes = [(a, b, -a * x - b * y) for a, b, _ in slopes]
    disc = [(x + across * builder.arrow_length, y + down * builder.arrow_length) for across, down in _CIRCLE]
    sector = clip(disc, [*half_planes, *viewport.frame.sides])
    if area(sector) >= 1:
        builder.fills.append(Area(sector, fan.style, fan.links))
    elif sector:
        builder.stroke(builder.guides, [(min(sector), max(sector))], Style(fan.style.role, 4.0, opacity=0.5))
