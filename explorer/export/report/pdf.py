"""A report as an A4 PDF, set without TeX."""

import html
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter, QPdfWriter, QPen, QTextDocument, QTextLine, QTextOption

from explorer.export.figure import FigureLayout
from explorer.export.painting import font_of
from explorer.export.rendering import paint_figure, pdf_pages
from explorer.export.report.blocks import Block, TextBlock
from explorer.export.report.table_layout import (
    COLUMN_GAP,
    PAGE_WIDTH,
    POINTS_PER_PIXEL,
    TABLE_SIZE,
    FittedRow,
    FittedTable,
)
from explorer.figures.style import Role
from explorer.figures.text_metrics import shortened, text_width
from explorer.figures.text_runs import rich_text
from explorer.figures.theme import LIGHT
from explorer.figures.typeset import printable

_A4 = QSizeF(595, 842)
_MARGIN = (_A4.width() / POINTS_PER_PIXEL - PAGE_WIDTH) / 2
_TOP, _BOTTOM = 80.0, _A4.height() / POINTS_PER_PIXEL - _MARGIN
_TABLE_LINE, _ROW_GAP, _RULE_GAP = 15.0, 3.0, 4.0
_ROWS_KEPT_WITH_A_HEADER, _MAX_ROWS_KEPT_WHOLE = 3, 12
_STRIPE = QColor("#f3f4f6")
_LINE_HEIGHT = 1.25
_HEADING_ROOM, _CAPTION_ROOM = 90.0, 44.0


class _TextFormat(NamedTuple):
    size: int
    is_bold: bool = False
    indent: int = 0
    space_above: int = 0
    role: Role = Role.INK


_FORMATS = {
    "title": _TextFormat(25, is_bold=True),
    "note": _TextFormat(15, space_above=6),
    "heading": _TextFormat(18, is_bold=True, space_above=20),
    "sentence": _TextFormat(15, space_above=4),
    "formula": _TextFormat(15, indent=20, space_above=3),
    "verdict": _TextFormat(20, is_bold=True, space_above=18),
    "caption": _TextFormat(14, space_above=6, role=Role.MUTED),
}


def pdf_report(title: str, blocks: Sequence[Block]) -> bytes:
    """Return the contents of a PDF that holds the blocks."""
    buffer = QBuffer()
    with pdf_pages(buffer, title, _A4, POINTS_PER_PIXEL) as (writer, painter):
        flow = _Flow(writer, painter, title)
        for index, (block, following) in enumerate(zip_longest(blocks, blocks[1:])):
            if isinstance(block, TextBlock):
                if block.kind == "heading":
                    flow.make_room(_room_for_heading(blocks[index + 1 : index + 3]))
                elif block.kind == "caption" and isinstance(following, FittedTable):
                    flow.make_room(_CAPTION_ROOM + _room_to_start(following))
                flow.paragraph(block)
            elif isinstance(block, FigureLayout):
                flow.figure(block)
            else:
                flow.table(block)
        flow.number_the_page()
    return bytes(buffer.data().data())


def _room_for_heading(following: Sequence[Block]) -> float:
    """Return the height that keeps a heading on one page with a few lines, and with any figure or table."""
    for block in following:
        if isinstance(block, FigureLayout):
            return _HEADING_ROOM + block.height * PAGE_WIDTH / block.width
        if isinstance(block, FittedTable):
            return _HEADING_ROOM + _room_to_start(block)
    return _HEADING_ROOM


def _room_to_start(table: FittedTable) -> float:
    rows = table.rows if len(table.rows) <= _MAX_ROWS_KEPT_WHOLE else table.rows[:_ROWS_KEPT_WITH_A_HEADER]
    return 8 + _RULE_GAP + sum(map(_height_of, (table.header, *rows)))


def _width_of(table: FittedTable) -> float:
    return sum(table.widths) + COLUMN_GAP * (len(table.widths) - 1)


def _height_of(row: FittedRow) -> float:
    return _TABLE_LINE * row.line_count + _ROW_GAP


class _Paragraph:
    """Rich text in the bundled font, broken into lines if it has a width. The lines last only as long as it does."""

    def __init__(self, markup: str, size: float, is_bold: bool = False, width: float = -1) -> None:
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setUseDesignMetrics(True)
        self._document = QTextDocument()
        self._document.setDefaultFont(font_of(size, is_bold))
        self._document.setDefaultTextOption(option)
        self._document.setDocumentMargin(0)
        self._document.setHtml(f'<span style="white-space: pre-wrap">{markup}</span>')
        self._document.setTextWidth(width)
        self.width = self._document.size().width()  # this lays the lines out
        layout = self._document.firstBlock().layout()
        self.lines = [layout.lineAt(index) for index in range(layout.lineCount())]


class _Flow:
    """Sets blocks one below the other, and starts new pages as they fill."""

    def __init__(self, writer: QPdfWriter, painter: QPainter, title: str) -> None:
        self._writer, self._painter = writer, painter
        self._title = html.escape(shortened(printable(title), 0.8 * PAGE_WIDTH, TABLE_SIZE))
        self._y, self._page = _TOP, 1

    def make_room(self, height: float) -> bool:
        """Start a new page unless this height still fits or the page is empty. Return whether one was started."""
        if self._y + height <= _BOTTOM or self._y == _TOP:
            return False
        self.number_the_page()
        self._writer.newPage()
        self._y, self._page = _TOP, self._page + 1
        return True

    def number_the_page(self) -> None:
        """Write the number at the foot of the page, and from the second page on the title too."""
        number, title = _Paragraph(str(self._page), TABLE_SIZE), _Paragraph(self._title, TABLE_SIZE)
        if self._page > 1:
            self._write(_MARGIN, _BOTTOM + 40, title.lines[0], Role.MUTED)
        self._write(_MARGIN + PAGE_WIDTH - number.width, _BOTTOM + 40, number.lines[0], Role.MUTED)

    def paragraph(self, block: TextBlock) -> None:
        size, is_bold, indent, space_above, role = _FORMATS[block.kind]
        if block.text.startswith("  "):
            indent *= 2
        self._y += space_above
        text = block.text.strip()
        is_from_user = block.kind in ("title", "note")
        markup = html.escape(printable(text)) if is_from_user else rich_text(text)
        paragraph = _Paragraph(markup, size, is_bold, PAGE_WIDTH - indent)
        for line in paragraph.lines:
            self.make_room(_LINE_HEIGHT * size)
            self._write(_MARGIN + indent, self._y + size, line, role)
            self._y += _LINE_HEIGHT * size

    def figure(self, figure_layout: FigureLayout) -> None:
        factor = PAGE_WIDTH / figure_layout.width
        self.make_room(figure_layout.height * factor + 10)
        self._painter.save()
        self._painter.translate(_MARGIN, self._y + 10)
        self._painter.scale(factor, factor)
        paint_figure(self._painter, figure_layout)
        self._painter.restore()
        self._y += figure_layout.height * factor + 12

    def table(self, table: FittedTable) -> None:
        """Set a table, with its header again on each new page. Every other row is shaded, to lead the eye."""
        self.make_room(_room_to_start(table))
        self._y += 8
        self._header(table)
        for index, row in enumerate(table.rows):
            if self.make_room(sum(map(_height_of, table.rows[index : index + 1 + row.is_heading]))):
                self._header(table)
            if index % 2 and not row.is_heading:
                self._painter.fillRect(QRectF(_MARGIN - 3, self._y, _width_of(table) + 6, _height_of(row)), _STRIPE)
            self._row(table, row)
        self._y += _RULE_GAP

    def _header(self, table: FittedTable) -> None:
        self._row(table, table.header)
        self._painter.setPen(QPen(QColor(LIGHT.lines[Role.MUTED]), 0.6))
        self._painter.drawLine(QLineF(_MARGIN - 3, self._y + 1, _MARGIN + _width_of(table) + 3, self._y + 1))
        self._y += _RULE_GAP

    def _row(self, table: FittedTable, row: FittedRow) -> None:
        for number in range(row.line_count):
            if self.make_room(_TABLE_LINE) and row is not table.header:  # only in a row that is higher than a page
                self._header(table)
            left = _MARGIN
            for cell, width, is_number in zip(row.cells, table.widths, table.are_numbers, strict=False):
                if number < len(cell.lines):
                    text = _Paragraph(rich_text(cell.lines[number]), TABLE_SIZE)
                    spare = width - text.width - text_width(cell.padding, TABLE_SIZE)
                    x = left + spare if is_number and not row.is_heading else left
                    self._write(x, self._y + TABLE_SIZE, text.lines[0], row.role)
                left += width + COLUMN_GAP
            self._y += _TABLE_LINE
        self._y += _ROW_GAP

    def _write(self, x: float, baseline: float, line: QTextLine, role: Role = Role.INK) -> None:
        self._painter.setPen(QColor(LIGHT.lines[role]))
        line.draw(self._painter, QPointF(x, baseline - line.y() - line.ascent()))
