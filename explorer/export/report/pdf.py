"""The worked solution as an A4 PDF, set without TeX."""

import html
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QLineF, QPointF, QSizeF
from PySide6.QtGui import QColor, QPainter, QPdfWriter, QPen, QTextDocument, QTextLine, QTextOption

from explorer.export.figure import FigureLayout
from explorer.export.painting import font_of
from explorer.export.rendering import paint_figure, pdf_pages
from explorer.export.report.blocks import Block, TextBlock
from explorer.figures.style import Role
from explorer.figures.table import Table
from explorer.figures.text_runs import rich_text
from explorer.figures.theme import LIGHT
from explorer.figures.typeset import printable

_SCALE = 0.72  # points per pixel, which makes the text 10.8 points
_A4 = QSizeF(595, 842)
_MARGIN = 94.0
_WIDTH, _BOTTOM = _A4.width() / _SCALE - 2 * _MARGIN, _A4.height() / _SCALE - _MARGIN
_ROW_HEIGHT, _COLUMN_GAP, _TABLE_SIZE = 18.0, 22.0, 14
_LINE_HEIGHT = 1.25
_HEADING_ROOM = 110.0


class _TextFormat(NamedTuple):
    size: int
    is_bold: bool = False
    indent: int = 0
    space_above: int = 0


_FORMATS = {
    "title": _TextFormat(25, is_bold=True),
    "note": _TextFormat(15, space_above=6),
    "heading": _TextFormat(18, is_bold=True, space_above=20),
    "sentence": _TextFormat(15, space_above=4),
    "formula": _TextFormat(15, indent=20, space_above=3),
    "verdict": _TextFormat(15, is_bold=True, space_above=6),
}


def pdf_report(title: str, blocks: Sequence[Block]) -> bytes:
    """Return the contents of a PDF that holds the blocks."""
    buffer = QBuffer()
    with pdf_pages(buffer, title, _A4, _SCALE) as (writer, painter):
        flow = _Flow(writer, painter)
        for index, block in enumerate(blocks):
            if isinstance(block, TextBlock):
                if block.kind == "heading":
                    flow.make_room(_room_for_heading(blocks[index + 1 : index + 3]))
                flow.paragraph(block)
            elif isinstance(block, FigureLayout):
                flow.figure(block)
            else:
                flow.table(block)
        flow.number_the_page()
    return bytes(buffer.data().data())


def _room_for_heading(following: Sequence[Block]) -> float:
    """Return the height that keeps a heading on one page with a few lines and with its figure, if it has one."""
    for block in following:
        if isinstance(block, FigureLayout):
            return _HEADING_ROOM + block.height * _WIDTH / block.width
    return _HEADING_ROOM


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


def _cells(texts: Sequence[str]) -> list[_Paragraph]:
    return [_Paragraph(rich_text(text), _TABLE_SIZE) for text in texts]


class _Flow:
    """Sets blocks one below the other, and starts new pages as they fill."""

    def __init__(self, writer: QPdfWriter, painter: QPainter) -> None:
        self._writer, self._painter = writer, painter
        self._y, self._page = _MARGIN, 1

    def make_room(self, height: float) -> None:
        """Start a new page unless this height still fits or the page is empty."""
        if self._y + height > _BOTTOM and self._y > _MARGIN:
            self.number_the_page()
            self._writer.newPage()
            self._y, self._page = _MARGIN, self._page + 1

    def number_the_page(self) -> None:
        number = _Paragraph(str(self._page), 13)
        self._write(_MARGIN + (_WIDTH - number.width) / 2, _BOTTOM + 40, number.lines[0], Role.MUTED)

    def paragraph(self, block: TextBlock) -> None:
        size, is_bold, indent, space_above = _FORMATS[block.kind]
        if block.text.startswith("  "):
            indent *= 2
        self._y += space_above
        text = block.text.strip()
        is_from_user = block.kind in ("title", "note")
        markup = html.escape(printable(text)) if is_from_user else rich_text(text)
        paragraph = _Paragraph(markup, size, is_bold, _WIDTH - indent)
        for line in paragraph.lines:
            self.make_room(_LINE_HEIGHT * size)
            self._write(_MARGIN + indent, self._y + size, line)
            self._y += _LINE_HEIGHT * size

    def figure(self, figure_layout: FigureLayout) -> None:
        factor = _WIDTH / figure_layout.width
        self.make_room(figure_layout.height * factor)
        self._painter.save()
        self._painter.translate(_MARGIN, self._y + 4)
        self._painter.scale(factor, factor)
        paint_figure(self._painter, figure_layout)
        self._painter.restore()
        self._y += figure_layout.height * factor + 8

    def table(self, table: Table) -> None:
        rows = list(table)
        header = _cells(table.header)
        body = [_cells(row.cells) for row in rows]
        columns = zip(
            header, *(cells for cells, row in zip(body, rows, strict=True) if not row.is_heading), strict=True
        )
        widths = [max(cell.width for cell in column) + _COLUMN_GAP for column in columns]
        width = max(sum(widths), *(cells[0].width for cells in body), 0)
        factor, height = min(1.0, _WIDTH / width), _ROW_HEIGHT * (len(rows) + 1.4)
        self._y += 8
        self.make_room(height * factor)
        self._painter.save()
        self._painter.translate(_MARGIN, self._y)
        self._painter.scale(factor, factor)
        self._painter.setPen(QPen(QColor(LIGHT.lines[Role.MUTED]), 0.6))
        self._painter.drawLine(QLineF(0, _ROW_HEIGHT + 1, width, _ROW_HEIGHT + 1))
        self._write_row(header, widths, _ROW_HEIGHT * 0.8, Role.MUTED)
        for number, row in enumerate(rows, 1):
            role = Role.MUTED if row.is_heading else row.role
            self._write_row(body[number - 1], widths, _ROW_HEIGHT * (number + 0.8) + 3, role)
        self._painter.restore()
        self._y += height * factor

    def _write_row(self, cells: Sequence[_Paragraph], widths: Sequence[float], baseline: float, role: Role) -> None:
        for column, cell in enumerate(cells):
            self._write(sum(widths[:column]), baseline, cell.lines[0], role)

    def _write(self, x: float, baseline: float, line: QTextLine, role: Role = Role.INK) -> None:
        self._painter.setPen(QColor(LIGHT.lines[role]))
        line.draw(self._painter, QPointF(x, baseline - line.y() - line.ascent()))
