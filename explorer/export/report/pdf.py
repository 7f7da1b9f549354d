"""The worked solution as an A4 PDF, set without TeX."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QLineF, QPointF, QSizeF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPdfWriter, QPen, QTextLayout, QTextOption

from explorer.export.figure import FigureLayout
from explorer.export.painting import font_of
from explorer.export.rendering import paint_figure, pdf_pages
from explorer.export.report.blocks import Block, TextBlock
from explorer.figures.style import Role
from explorer.figures.table import Table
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
        self._write(_MARGIN + _WIDTH / 2, _BOTTOM + 40, str(self._page), 13, role=Role.MUTED)

    def paragraph(self, block: TextBlock) -> None:
        size, is_bold, indent, space_above = _FORMATS[block.kind]
        if block.text.startswith("  "):
            indent *= 2
        self._y += space_above
        for line in _wrapped(printable(block.text.strip()), size, is_bold, _WIDTH - indent):
            self.make_room(_LINE_HEIGHT * size)
            self._write(_MARGIN + indent, self._y + size, line, size, is_bold)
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
        rows, metrics = list(table), QFontMetricsF(font_of(_TABLE_SIZE, False))
        columns = zip(table.header, *(row.cells for row in rows if not row.is_heading), strict=True)
        widths = [max(map(metrics.horizontalAdvance, cells)) + _COLUMN_GAP for cells in columns]
        width = max(sum(widths), *(metrics.horizontalAdvance(row.cells[0]) for row in rows), 0)
        factor, height = min(1.0, _WIDTH / width), _ROW_HEIGHT * (len(rows) + 1.4)
        self._y += 8
        self.make_room(height * factor)
        self._painter.save()
        self._painter.translate(_MARGIN, self._y)
        self._painter.scale(factor, factor)
        self._painter.setPen(QPen(QColor(LIGHT.lines[Role.MUTED]), 0.6))
        self._painter.drawLine(QLineF(0, _ROW_HEIGHT + 1, width, _ROW_HEIGHT + 1))
        self._write_row(table.header, widths, _ROW_HEIGHT * 0.8, Role.MUTED)
        for number, row in enumerate(rows, 1):
            role = Role.MUTED if row.is_heading else row.role
            self._write_row(row.cells, widths, _ROW_HEIGHT * (number + 0.8) + 3, role)
        self._painter.restore()
        self._y += height * factor

    def _write_row(self, cells: Sequence[str], widths: Sequence[float], baseline: float, role: Role) -> None:
        for column, cell in enumerate(cells):
            self._write(sum(widths[:column]), baseline, cell, _TABLE_SIZE, role=role)

    def _write(self, x: float, y: float, text: str, size: float, is_bold: bool = False, role: Role = Role.INK) -> None:
        self._painter.setFont(font_of(size, is_bold))
        self._painter.setPen(QColor(LIGHT.lines[role]))
        self._painter.drawText(QPointF(x, y), text)


def _wrapped(text: str, size: float, is_bold: bool, width: float) -> list[str]:
    layout, option = QTextLayout(text, font_of(size, is_bold)), QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    units = text.encode("utf-16-le")  # Qt counts positions in UTF-16 code units
    lines = []
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        lines.append(units[2 * line.textStart() : 2 * (line.textStart() + line.textLength())].decode("utf-16-le"))
    layout.endLayout()
    return lines
