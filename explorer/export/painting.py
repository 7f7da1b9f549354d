"""The writer that draws a `Scene` on a QPainter. The screen, PNG, GIF and PDF all go through here."""

from collections.abc import Iterable
from functools import cache, lru_cache

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontDatabase, QPainter, QPen, QPolygonF

from explorer.figures.scene import (
    MARK_RIM,
    RING_WIDTH,
    SHARE_BEFORE_ANCHOR,
    Area,
    Element,
    Lines,
    Mark,
    Text,
    marker_outline,
)
from explorer.figures.style import DASH_PATTERNS, Role, Style
from explorer.figures.text_metrics import FONT_FAMILIES, FONT_FILES, font_data, set_line
from explorer.figures.theme import Theme

_ANTIALIASING = QPainter.RenderHint.Antialiasing
_NO_PEN = QPen(Qt.PenStyle.NoPen)


def paint(painter: QPainter, elements: Iterable[Element], theme: Theme, is_draft: bool = False) -> None:
    """Paint the elements of a scene in their order, in the theme's colours.

    A draft, for a picture in motion, has square ends in place of round ones. Qt draws those much faster.
    """
    for element in elements:
        if isinstance(element, Lines):
            _paint_lines(painter, element, _pen(element.style, theme, is_draft))
        elif isinstance(element, Text):
            _paint_text(painter, element, theme)
        elif isinstance(element, Area):
            # Without smoothing, the fragments of one face meet without a seam.
            painter.setRenderHint(_ANTIALIASING, element.style.fill == 1)
            painter.setPen(_NO_PEN)
            painter.setBrush(_brush(theme.fill(element.style), element.style.fill))
            painter.drawConvexPolygon(QPolygonF([QPointF(x, y) for x, y in element.points]))
        else:
            _paint_mark(painter, element, theme)


def _paint_lines(painter: QPainter, lines: Lines, pen: QPen) -> None:
    painter.setRenderHint(_ANTIALIASING)
    painter.setPen(pen)
    painter.drawLines([QLineF(*start, *end) for start, end in lines.segments])


def _paint_mark(painter: QPainter, mark: Mark, theme: Theme) -> None:
    painter.setRenderHint(_ANTIALIASING)
    if mark.marker == "ring":
        rim, fill = mark.style._replace(width=RING_WIDTH), theme.paper
    else:
        rim, fill = Style(Role.PAPER, MARK_RIM), theme.line(mark.style)
    painter.setPen(_pen(rim, theme))
    painter.setBrush(_brush(fill, mark.style.opacity))
    if outline := marker_outline(mark):
        painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in outline]))
    else:
        painter.drawEllipse(QPointF(*mark.at), mark.radius, mark.radius)


def _paint_text(painter: QPainter, text: Text, theme: Theme) -> None:
    painter.setPen(_pen(text.style, theme))
    spans, width = set_line(text.text, text.size, text.is_bold)
    x, y = text.at
    if text.angle:
        painter.save()
        painter.translate(x, y)
        painter.rotate(text.angle)
        x = y = 0.0
    x -= width * SHARE_BEFORE_ANCHOR[text.align]
    for span in spans:
        painter.setFont(font_of(span.size, text.is_bold, span.is_italic))
        painter.drawText(QPointF(x + span.x, y + span.drop), span.text)
    if text.angle:
        painter.restore()


@lru_cache(maxsize=512)
def _pen(style: Style, theme: Theme, is_draft: bool = False) -> QPen:
    pen = QPen(_brush(theme.line(style), style.opacity), style.width or 1.0)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    pattern = DASH_PATTERNS[style.dash]
    closing_cap = Qt.PenCapStyle.SquareCap if is_draft else Qt.PenCapStyle.RoundCap
    pen.setCapStyle(closing_cap if style.has_round_ends else Qt.PenCapStyle.FlatCap)
    if pattern:
        pen.setDashPattern([length / style.width for length in pattern])
    return pen


@lru_cache(maxsize=1024)
def _brush(colour: str, opacity: float) -> QBrush:
    translucent = QColor(colour)
    translucent.setAlphaF(opacity)
    return QBrush(translucent)


@lru_cache(maxsize=128)
def font_of(size: float, is_bold: bool, is_italic: bool = False) -> QFont:
    """Return the bundled font at a size in pixels."""
    _load_fonts()
    font = QFont(list(FONT_FAMILIES))
    font.setPixelSize(round(size))
    font.setBold(is_bold)
    font.setItalic(is_italic)
    font.setKerning(False)  # as it is measured
    # Hinted glyphs would change their width when the painter is scaled.
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    font.setFeature(QFont.Tag("liga"), 0)  # a PDF with ligatures cannot be searched for “profit”
    return font


@cache
def _load_fonts() -> None:
    """Register the bundled font. Without a screen, Qt may find no other, as on Windows."""
    for name in FONT_FILES:
        QFontDatabase.addApplicationFontFromData(font_data(name))
