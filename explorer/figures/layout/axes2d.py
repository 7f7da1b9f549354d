"""The frame, grid and tick labels of a plot with one or two axes. `lay_out` draws them before the items."""

import math
from collections.abc import Sequence

from explorer.figures.camera import View, Viewport
from explorer.figures.diagram import Diagram
from explorer.figures.geometry2d import Rect
from explorer.figures.layout.scene_builder import SceneBuilder
from explorer.figures.layout.ticks import ticks
from explorer.figures.scene import Lines, Text
from explorer.figures.style import Role, Style
from explorer.figures.text_metrics import FONT_SIZE, SMALL_SIZE, shortened, shortened_in_the_middle, text_width

_TICK_SPACING, _TICK_GAP = 44.0, 3.0
_BOTTOM_MARGIN, _RIGHT_MARGIN, _NAME_ROOM = 40.0, 10.0, 20.0
_TICK_ROOM = 38.0
_MOST_FOR_NAMES = 0.7  # of the page's width, where categories stand along the second axis
_STRIP_HEIGHT = 220.0  # of a number line's frame, at most
_MUTED, _INK = Style(Role.MUTED), Style(Role.INK)
GRID, AXIS = Style(Role.GRID, 1.0), Style(Role.MUTED, 1.0, opacity=0.6)


def viewport_2d(diagram: Diagram, view: View, page: Rect) -> Viewport:
    """Return the viewport whose frame leaves room on the page for the ticks and the names of the axes."""
    left = page.left + _NAME_ROOM + _TICK_ROOM
    frame = Rect(left, page.top, page.right - _RIGHT_MARGIN, page.bottom - _BOTTOM_MARGIN)
    if view.dimension == 1:
        spare = max(0.0, frame.height - _STRIP_HEIGHT) / 2
        return Viewport(view, Rect(page.left + _RIGHT_MARGIN, frame.top + spare, frame.right, frame.bottom - spare))
    widest = max((text_width(text, SMALL_SIZE) for _, text in _ticks(diagram, Viewport(view, frame), 1)), default=0)
    # In coarse steps, so that the frame holds still during a pan.
    left += 16 * max(0, math.ceil((widest + 7 - _TICK_ROOM) / 16))
    most = _MOST_FOR_NAMES if diagram.category_axis else 0.5
    return Viewport(view, frame._replace(left=min(left, page.left + most * page.width)))


def draw_axes_2d(builder: SceneBuilder, diagram: Diagram, page: Rect) -> None:
    """Add the grid, the axes, their ticks and their names to the backdrop."""
    viewport, frame = builder.viewport, builder.viewport.frame
    # A thin line is sharp only in the middle of a pixel.
    columns = [(round(viewport.from_plane(x)[0]) + 0.5, text) for x, text in _ticks(diagram, viewport, 0)]
    rows = [(round(viewport.from_plane(0, y)[1]) + 0.5, text) for y, text in _ticks(diagram, viewport, 1)]
    left, bottom = round(frame.left) - 0.5, round(frame.bottom) + 0.5
    grid = [((x, frame.top), (x, bottom)) for x, _ in columns] + [((left, y), (frame.right, y)) for y, _ in rows]
    axes = [((left, bottom), (frame.right, bottom))] + [((x, bottom), (x, bottom + 4)) for x, _ in columns]
    axes += [((left - 4, y), (left, y)) for y, _ in rows]
    if diagram.dimension > 1:
        axes.append(((left, frame.top), (left, bottom)))
    builder.backdrop += [Lines(grid, GRID), Lines(axes, AXIS)]
    free_from = page.left
    for x, text in columns:
        half_width = text_width(text, SMALL_SIZE) / 2
        if free_from <= x - half_width and x + half_width <= page.right:
            builder.backdrop.append(Text((x, bottom + 18), text, _MUTED, "centre", size=SMALL_SIZE))
            free_from = x + half_width + _TICK_GAP
    for y, text in rows:
        if diagram.category_axis:
            text = shortened_in_the_middle(text, left - 7 - page.left, SMALL_SIZE)
        if diagram.category_axis or left - 7 - text_width(text, SMALL_SIZE) >= page.left + FONT_SIZE + 4:
            builder.backdrop.append(Text((left - 7, y + 4), text, _MUTED, "right", size=SMALL_SIZE))
    _name_axes(builder, diagram.axes, page)


def _name_axes(builder: SceneBuilder, names: Sequence[str], page: Rect) -> None:
    frame = builder.viewport.frame
    x, y = frame.left + frame.width / 2, frame.top + frame.height / 2
    name = shortened(names[0], max(frame.width, page.width - _RIGHT_MARGIN))
    x = min(x, page.right - text_width(name) / 2 - 1)
    builder.backdrop.append(Text((x, frame.bottom + _BOTTOM_MARGIN - 5), name, _INK, "centre"))
    if len(names) == 1 or not names[1]:
        return
    if text_width(names[1]) <= FONT_SIZE + 2:  # narrow enough to stand upright
        builder.backdrop.append(Text((page.left + 1, y + 4), names[1], _INK))
    else:
        name = shortened(names[1], frame.height)
        builder.backdrop.append(Text((page.left + FONT_SIZE, y), name, _INK, "centre", -90.0))


def _ticks(diagram: Diagram, viewport: Viewport, axis: int) -> list[tuple[float, str]]:
    """Return the value and the text of each tick on the horizontal (0) or vertical (1) axis."""
    if axis >= diagram.dimension:
        return []
    low, high, scale = viewport.window.low[axis], viewport.window.high[axis], viewport.scale[axis]
    is_horizontal = axis == 0
    if diagram.categories and axis == diagram.category_axis:
        names = [(float(at), name) for at, name in enumerate(diagram.categories, 1) if low <= at <= high]
        if not is_horizontal:
            return names if scale >= SMALL_SIZE else []
        return [(at, shortened(name, scale - 4, SMALL_SIZE)) for at, name in names] if scale > 18 else []
    finest = max(1.0 if axis in diagram.counting_axes else 0.0, (SMALL_SIZE + _TICK_GAP) / scale)
    spacing = 0.6 * _TICK_SPACING if diagram.is_chart and not is_horizontal else _TICK_SPACING
    found = ticks(low, high, spacing / scale, finest)
    if not is_horizontal:
        return found
    widest = max((text_width(text, SMALL_SIZE) for _, text in found), default=0)
    # A tick so near the end that its label would leave the page does not count.
    inset = max(0.0, widest / 2 + 1 - _RIGHT_MARGIN) / scale
    spacing = spacing if widest + 8 <= spacing else widest + 16
    return ticks(low + inset if diagram.dimension == 1 else low, high - inset, spacing / scale, finest)
