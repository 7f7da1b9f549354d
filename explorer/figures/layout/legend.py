"""The legend under a plot, in centred rows."""

from collections.abc import Iterator, Sequence

from explorer.figures.diagram import LegendEntry
from explorer.figures.geometry2d import Rect, hatching, sides_of
from explorer.figures.scene import Area, Element, Lines, Mark, Text
from explorer.figures.style import Role, Style
from explorer.figures.text_metrics import SMALL_SIZE, shortened, text_width

ROW_HEIGHT = 19.0
_SAMPLE_WIDTH, _SAMPLE_HEIGHT = 22.0, 11.0
_GAP_AFTER_SAMPLE, _GAP_BETWEEN_ENTRIES = 5.0, 14.0


def legend_rows(entries: Sequence[LegendEntry], width: float) -> list[list[LegendEntry]]:
    """Break the entries into rows that are at most this wide."""
    rows: list[list[LegendEntry]] = []
    for entry in entries:
        fitted = entry._replace(text=shortened(entry.text, width - _SAMPLE_WIDTH - _GAP_AFTER_SAMPLE, SMALL_SIZE))
        if rows and _width_of([*rows[-1], fitted]) <= width:
            rows[-1].append(fitted)
        else:
            rows.append([fitted])
    return rows


def draw_legend(rows: Sequence[Sequence[LegendEntry]], above: Rect) -> Iterator[Element]:
    """Yield the elements of a legend that starts under this rectangle."""
    for index, row in enumerate(rows):
        x, y = above.left + (above.width - _width_of(row)) / 2, above.bottom + (index + 0.55) * ROW_HEIGHT
        for entry in row:
            yield from _sample(entry, Rect(x, y - _SAMPLE_HEIGHT / 2, x + _SAMPLE_WIDTH, y + _SAMPLE_HEIGHT / 2))
            at = (x + _SAMPLE_WIDTH + _GAP_AFTER_SAMPLE, y + 0.3 * SMALL_SIZE)
            yield Text(at, entry.text, Style(Role.INK), size=SMALL_SIZE)
            x += _width_of([entry]) + _GAP_BETWEEN_ENTRIES


def _width_of(row: Sequence[LegendEntry]) -> float:
    widths = (_SAMPLE_WIDTH + _GAP_AFTER_SAMPLE + text_width(entry.text, SMALL_SIZE) for entry in row)
    return sum(widths) + _GAP_BETWEEN_ENTRIES * (len(row) - 1)


def _sample(entry: LegendEntry, box: Rect) -> Iterator[Element]:
    style, middle = entry.style, (box.top + box.bottom) / 2
    line = Style(style.role, style.width, style.dash, opacity=style.opacity, shade=style.shade)
    if entry.marker is not None:
        yield Mark(((box.left + box.right) / 2, middle), entry.marker, 4.4, Style(style.role, shade=style.shade))
    elif style.fill or style.is_hatched:
        yield Area(box.corners, Style(style.role, fill=style.fill, shade=style.shade, tint=style.tint))
        strokes = hatching(box.corners) if style.is_hatched else []
        yield Lines([*sides_of(box.corners), *strokes], line._replace(width=1.0))
    else:
        yield Lines([((box.left, middle), (box.right, middle))], line)
