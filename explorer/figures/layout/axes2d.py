"""The frame, grid and tick labels of a plot with one or two axes."""

import math
from collections.abc import Sequence

from explorer.figures.camera import View, Viewport
from explorer.figures.diagram import Diagram
from explorer.figures.geometry2d import Rect
from explorer.figures.layout.scene_builder import SceneBuilder
from explorer.figures.layout.ticks import ticks
from explorer.figures.scene import Lines, Text
from explorer.figures.style import Role, Style
from explorer.figures.text_metrics import FONT_SIZE, SMALL_SIZE, shortened, text_width

_TICK_SPACING = 44.0
_BELOW, _RIGHT, _NAME_ROOM = 40.0, 10.0, 20.0
_TICK_ROOM = 38.0
_STRIP_HEIGHT = 220.0
_MUTED, _INK = Style(Role.MUTED), Style(Role.INK)
GRID, AXIS = Style(Role.GRID, 1.0), Style(Role.MUTED, 1.0, opacity=0.6)


def viewport_2d(diagram: Diagram, view: View, page: Rect) -> Viewport:
    frame = Rect(page.left + _NAME_ROOM + _TICK_ROOM, page.top, page.right - _RIGHT, page.bottom - _BELOW)
    if view.dimension == 1:
        spare = max(0.0, frame.height - _STRIP_HEIGHT) / 2
        return Viewport(view, Rect(page.left + _RIGHT, frame.top + spare, frame.right, frame.bottom - spare))
    widest = max((text_width(text, SMALL_SIZE) for _, text in _ticks(diagram, Viewport(view, frame), 1)), default=0)
    # In coarse steps, so that the frame holds still during a pan.
    left = page.left + _NAME_ROOM + _TICK_ROOM + 16 * max(0, math.ceil((widest + 7 - _TICK_ROOM) / 16))
    return Viewport(view, frame._replace(left=min(left, page.left + page.width / 2)))


def draw_axes_2d(builder: SceneBuilder, diagram: Diagram, page: Rect) -> None:
    viewport, frame = builder.viewport, builder.viewport.frame
    columns = [(round(viewport.from_plane(x)[0]) + 0.5, text) for x, text in _ticks(diagram, viewport, 0)]
    rows = [(round(viewport.from_plane(0, y)[1]) + 0.5, text) for y, text in _ticks(diagram, viewport, 1)]
    left, bottom = round(frame.left) - 0.5, round(frame.bottom) + 0.5
    grid = [((x, frame.top), (x, bottom)) for x, _ in columns] + [((left, y), (frame.right, y)) for y, _ in rows]
    axes = [((left, bottom), (frame.right, bottom))] + [((x, bottom), (x, bottom + 4)) for x, _ in columns]
    axes += [((left - 4, y), (left, y)) for y, _ in rows] + [((left, frame.top), (left, bottom))] * (
        diagram.dimension > 1
    )
    builder.backdrop += [Lines(grid, GRID), Lines(axes, AXIS)]
    for x, text in columns:
        if page.left <= x - text_width(text, SMALL_SIZE) / 2 and x + text_width(text, SMALL_SIZE) / 2 <= page.right:
            builder.backdrop.append(Text((x, bottom + 18), text, _MUTED, "centre", size=SMALL_SIZE))
    for y, text in rows:
        if frame.top + 6 <= y and left - 7 - text_width(text, SMALL_SIZE) >= page.left + FONT_SIZE + 4:
            builder.backdrop.append(Text((left - 7, y + 4), text, _MUTED, "right", size=SMALL_SIZE))
    _name_axes(builder, diagram.axes, page)


def _name_axes(builder: SceneBuilder, names: Sequence[str], page: Rect) -> None:
    frame = builder.viewport.frame
    x, y = frame.left + frame.width / 2, frame.top + frame.height / 2
    builder.backdrop.append(Text((x, frame.bottom + _BELOW - 5), shortened(names[0], frame.width), _INK, "centre"))
    if len(names) > 1 and text_width(names[1]) <= FONT_SIZE + 2:
        builder.backdrop.append(Text((page.left + 1, y + 4), names[1], _INK))
    elif len(names) > 1:
        builder.backdrop.append(
            Text((page.left + FONT_SIZE, y), shortened(names[1], frame.height), _INK, "centre", -90.0)
        )


def _ticks(diagram: Diagram, viewport: Viewport, axis: int) -> list[tuple[float, str]]:
    if axis >= diagram.dimension:
        return []
    low, high, scale = viewport.window.low[axis], viewport.window.high[axis], viewport.scale[axis]
    if diagram.categories and not axis:
        names = enumerate(diagram.categories, 1)
        return [
            (float(at), shortened(name, scale - 4, SMALL_SIZE))
            for at, name in names
            if low <= at <= high and scale > 18
        ]
    least = 1.0 if axis in diagram.counting_axes else 0.0
    found = ticks(low, high, max(least, _TICK_SPACING * (0.6 if axis and diagram.is_chart else 1) / scale))
    widest = max((text_width(text, SMALL_SIZE) for _, text in found), default=0)
    return ticks(low, high, max(least, (widest + 16) / scale)) if not axis and widest + 8 > _TICK_SPACING else found
