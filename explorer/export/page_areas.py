"""Where the plots and the narration go on a page or a slide. All steps of a run share these areas."""

from collections.abc import Sequence
from typing import NamedTuple

from explorer.export.page_text import HEADING_HEIGHT, ROUNDING, PageText
from explorer.figures.geometry2d import Rect
from explorer.figures.text_metrics import FONT_SIZE

MARGIN = 14.0
_GAP = 6.0  # between the plots and the narration
_SLIDE_TEXT_SIZES = (FONT_SIZE + 2, FONT_SIZE + 1, FONT_SIZE)
_USUAL_SHARE, _MAX_SHARE = 0.2, 0.42  # of the height, for narration under the plots
_COLUMN_SHARE = 0.34  # of the width, for narration beside them


class PageAreas(NamedTuple):
    """The parts of a page in pixels, and the size of the narration's letters."""

    plots: Rect
    narration: Rect
    text_size: float

    @property
    def has_column(self) -> bool:
        """Whether the narration stands beside the plots."""
        return self.narration.left >= self.plots.right


def areas_of_page(texts: Sequence[PageText], width: float, plots_height: float) -> PageAreas:
    """Return the areas of a page that is as long as its longest narration needs."""
    plots = Rect(0, HEADING_HEIGHT, width, HEADING_HEIGHT + plots_height)
    height = max(text.height(width - 2 * MARGIN, FONT_SIZE) for text in texts)
    top = plots.bottom + _GAP
    return PageAreas(plots, Rect(MARGIN, top, width - MARGIN, top + height), FONT_SIZE)


def areas_of_slide(texts: Sequence[PageText], room: Rect, aspect: float, font_width: float = 1.0) -> PageAreas:
    """Divide the room of a slide, with the narration under the plots or beside them, whichever leaves them larger.

    `aspect` is the height over the width that suits the plots together. `font_width` says how much wider than the
    bundled font the narration may be set.
    """

    def needed(width: float, size: float) -> float:
        return max(text.height(width / font_width, size) for text in texts)

    def largest_size(width: float, height: float) -> float:
        return next((size for size in _SLIDE_TEXT_SIZES if needed(width, size) <= height), _SLIDE_TEXT_SIZES[-1])

    def merit(areas: PageAreas) -> tuple[bool, float]:
        is_whole = needed(areas.narration.width, areas.text_size) <= areas.narration.height + ROUNDING
        return is_whole, min(areas.plots.width, areas.plots.height / aspect)

    size = largest_size(room.width, _USUAL_SHARE * room.height)
    top = room.bottom - min(needed(room.width, size), _MAX_SHARE * room.height)
    under = PageAreas(room._replace(bottom=top - _GAP), room._replace(top=top), size)
    column = room._replace(left=room.right - _COLUMN_SHARE * room.width, top=room.top + _GAP)
    beside = PageAreas(room._replace(right=column.left - 2 * _GAP), column, largest_size(column.width, column.height))
    return max(under, beside, key=merit)
