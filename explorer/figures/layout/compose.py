"""The whole way from a diagram of at most three dimensions to its scene."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from explorer.figures.camera import View, Viewport
from explorer.figures.diagram import Diagram
from explorer.figures.geometry2d import XY, Rect
from explorer.figures.layout.axes2d import draw_flat_axes, flat_viewport
from explorer.figures.layout.axes3d import draw_spatial_axes
from explorer.figures.layout.draw2d import draw_flat
from explorer.figures.layout.draw3d import draw_spatial
from explorer.figures.layout.scene_builder import Sheet
from explorer.figures.scene import Scene, Text
from explorer.figures.style import Look, Role
from explorer.figures.text_metrics import FONT_SIZE, SMALL_SIZE, shortened, text_width

LEAST_WIDTH, LEAST_HEIGHT = 140.0, 110.0
_TITLE_HEIGHT, _TITLE_SIZE = 26.0, FONT_SIZE + 1
_ROOM_FOR_TICKS = 26.0
_LAYER_OF = {Role.CUT: Role.COVER}


class Finish(NamedTuple):
    """How a scene is to differ from the plain one."""

    hidden: Collection[Role] = ()
    progress: float = 1.0  # of the step's transition
    moved: Mapping[str, XY] = {}  # the centres of labels, as shares of the width and height
    heading_width: float | None = None  # where something else stands at the top right


def viewport_of(diagram: Diagram, view: View, width: float, height: float) -> Viewport:
    page = _page(diagram, width, height)
    if diagram.dimension < 3:
        return flat_viewport(diagram, view, page)
    room = _ROOM_FOR_TICKS
    return Viewport(view, Rect(page.left + room, page.top, page.right - room / 2, page.bottom - room))


def lay_out(diagram: Diagram, view: View, width: float, height: float, finish: Finish = Finish()) -> Scene:  # noqa: B008
    width, height = max(width, LEAST_WIDTH), max(height, LEAST_HEIGHT)
    page, viewport = _page(diagram, width, height), viewport_of(diagram, view, width, height)
    items = [item for item in diagram.items if _LAYER_OF.get(item.look.role, item.look.role) not in finish.hidden]
    sheet = Sheet(viewport, page if diagram.dimension == 3 else viewport.frame, finish.progress)
    if diagram.dimension == 3:
        draw_spatial_axes(sheet, diagram)
        draw_spatial(sheet, items)
    elif diagram.dimension:
        draw_flat_axes(sheet, diagram, page)
        draw_flat(sheet, items)
    sheet.backdrop += _heading(diagram, sheet.bounds.left, finish.heading_width or page.right)
    moved = {label: (x * width, y * height) for label, (x, y) in finish.moved.items()}
    return Scene(width, height, sheet.finish(moved), sheet.viewport)


def _page(diagram: Diagram, width: float, height: float) -> Rect:
    top = _TITLE_HEIGHT if diagram.title or diagram.caption else 8.0
    return Rect(2.0, top, max(width, LEAST_WIDTH) - 2, max(height, LEAST_HEIGHT) - 1)


def _heading(diagram: Diagram, left: float, right: float) -> list[Text]:
    baseline = _TITLE_HEIGHT - 9
    title = shortened(diagram.title, right - left, _TITLE_SIZE, True)
    after = left + (text_width(title, _TITLE_SIZE, True) + 10 if title else 0)
    caption = shortened(diagram.caption, right - after, SMALL_SIZE) if right - after > 40 else ""
    texts = [
        Text((left, baseline), title, Look(Role.INK), size=_TITLE_SIZE, is_bold=True),
        Text((after, baseline), caption, Look(Role.MUTED), size=SMALL_SIZE),
    ]
    return [text for text in texts if text.text]
