"""`lay_out`, which turns a `Diagram` of at most three dimensions and a `View` into a `Scene`."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from explorer.figures.camera import ApexViewport, View, Viewport
from explorer.figures.diagram import Diagram, Item, LegendEntry, PolyhedronItem
from explorer.figures.geometry2d import XY, Rect, sides_of
from explorer.figures.layout.axes2d import AXIS, draw_axes_2d, viewport_2d
from explorer.figures.layout.axes3d import draw_axes_3d, draw_triad
from explorer.figures.layout.draw2d import draw_2d
from explorer.figures.layout.draw3d import draw_3d
from explorer.figures.layout.draw_apex import draw_from_apex
from explorer.figures.layout.draw_wall import draw_wall
from explorer.figures.layout.label_memory import LabelMemory
from explorer.figures.layout.legend import ROW_HEIGHT, draw_legend, legend_rows
from explorer.figures.layout.scene_builder import SceneBuilder
from explorer.figures.scene import Lines, Scene, Text
from explorer.figures.style import Role, Style
from explorer.figures.text_metrics import FONT_SIZE, SMALL_SIZE, shortened, text_width

MIN_WIDTH, MIN_HEIGHT = 140.0, 110.0
_TITLE_HEIGHT, _TITLE_SIZE = 26.0, FONT_SIZE + 1
_ROOM_FOR_TICKS, _ROOM_FOR_FRAME = 26.0, 6.0
_MAX_SHARE_OF_LEGEND = 0.2  # of the height
_LAYER_OF = {Role.CUT: Role.COVER}  # hiding the cover hides its cuts too


class RenderOptions(NamedTuple):
    """How a scene is to differ from the plain one."""

    hidden: Collection[Role] = ()
    progress: float = 1.0  # of the step's transition, from 0 to 1
    moved: Mapping[str, XY] = {}  # the centres of labels, as shares of the width and height
    heading_width: float | None = None  # where something else stands at the top right
    memory: LabelMemory | None = None  # labels keep the places in it where they can, and it learns the new ones


_PLAIN = RenderOptions()


def viewport_of(diagram: Diagram, view: View, width: float, height: float) -> Viewport:
    """Return the viewport that `lay_out` would use, without drawing anything."""
    page = _page(diagram, width, height)
    if diagram.dimension < 3:
        return viewport_2d(diagram, view, page)
    if not _has_box(view):
        frame = Rect(page.left + _ROOM_FOR_FRAME, page.top, page.right - _ROOM_FOR_FRAME, page.bottom - 2)
        return Viewport(view, frame) if view.apex is None else ApexViewport(view, frame)
    room = _ROOM_FOR_TICKS
    return Viewport(view, Rect(page.left + room, page.top, page.right - room / 2, page.bottom - room))


def lay_out(diagram: Diagram, view: View, width: float, height: float, options: RenderOptions = _PLAIN) -> Scene:
    """Draw a diagram as a scene of this size in pixels. Pass a larger one through `reduce_diagram` first."""
    width, height = max(width, MIN_WIDTH), max(height, MIN_HEIGHT)
    page, viewport = _page(diagram, width, height), viewport_of(diagram, view, width, height)
    items = diagram.items
    if view.apex is not None and diagram.apex_items is not None:
        items = (*diagram.apex_items(), *items)
    shown = [item for item in items if _is_shown(item.style, options)]
    builder = SceneBuilder(viewport, page if _has_box(view) else viewport.frame, options.progress)
    captions = [diagram.caption]
    if diagram.dimension == 3:
        captions.append(_draw_in_space(builder, diagram, shown))
    elif diagram.dimension:
        draw_axes_2d(builder, diagram, page)
        draw_2d(builder, shown)
    caption = " · ".join(filter(None, captions))
    builder.backdrop += _heading(diagram.title, caption, builder.bounds.left, options.heading_width or page.right)
    legend = [[entry for entry in row if _is_shown(entry.style, options)] for row in _legend(diagram, width, height)]
    builder.backdrop += draw_legend(legend, page)
    moved = {label: (x * width, y * height) for label, (x, y) in options.moved.items()}
    elements = builder.build(moved, options.memory or LabelMemory())
    return Scene(width, height, elements, builder.viewport, tuple(builder.backdrop))


def _is_shown(style: Style, options: RenderOptions) -> bool:
    return _LAYER_OF.get(style.role, style.role) not in options.hidden


def _has_box(view: View) -> bool:
    """Return whether a view is of three dimensions in a box with ticks."""
    return view.dimension == 3 and view.apex is None and view.camera.is_upright


def _draw_in_space(builder: SceneBuilder, diagram: Diagram, items: Sequence[Item]) -> str:
    """Draw a 3-D diagram's axes and these of its items. Return a caption for a view that needs one."""
    view, caption = builder.viewport.view, ""
    if _has_box(view):
        draw_axes_3d(builder, diagram)
    else:
        builder.backdrop.append(Lines(sides_of(builder.bounds.corners), AXIS))
        draw_triad(builder, diagram)
    if view.apex is not None:
        draw_from_apex(builder, items)
        return "seen from the apex"
    wall = next((wall for wall in diagram.walls if view.sees_edge_on(wall.row)), None)
    cone = next((item for item in items if isinstance(item, PolyhedronItem) and item.shape is diagram.cone), None)
    if wall is not None and cone is not None:
        draw_wall(builder, wall, cone)
        items = [item for item in items if item is not cone]
        caption = wall.caption
    draw_3d(builder, items)
    return caption


def _page(diagram: Diagram, width: float, height: float) -> Rect:
    """Return the room between the heading and the legend, for the plot and its axes."""
    top = _TITLE_HEIGHT if diagram.title or diagram.caption else 8.0
    width, height = max(width, MIN_WIDTH), max(height, MIN_HEIGHT)
    return Rect(2.0, top, width - 2, height - 1 - ROW_HEIGHT * len(_legend(diagram, width, height)))


def _legend(diagram: Diagram, width: float, height: float) -> list[list[LegendEntry]]:
    """Return the rows of the legend, as far as they leave the plot enough room."""
    return legend_rows(diagram.legend, width - 4)[: int(_MAX_SHARE_OF_LEGEND * height / ROW_HEIGHT)]


def _heading(title: str, caption: str, left: float, right: float) -> list[Text]:
    """Return the title and the caption after it, shortened to fit between `left` and `right`."""
    baseline = _TITLE_HEIGHT - 9
    title = shortened(title, right - left, _TITLE_SIZE, True)
    caption_left = left + (text_width(title, _TITLE_SIZE, True) + 10 if title else 0)
    caption = shortened(caption, right - caption_left, SMALL_SIZE) if right - caption_left > 40 else ""
    texts = [
        Text((left, baseline), title, Style(Role.INK), size=_TITLE_SIZE, is_bold=True),
        Text((caption_left, baseline), caption, Style(Role.MUTED), size=SMALL_SIZE),
    ]
    return [text for text in texts if text.text]
