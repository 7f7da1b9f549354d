"""A `Table` on screen. Only the visible rows are ever worked out."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QPersistentModelIndex, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView

from explorer.export.tables import as_csv, as_latex, as_text
from explorer.figures.style import Role, are_linked
from explorer.figures.table import Table
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.icons import paint_icon
from explorer.views.widgets.prose import elided_between_words
from explorer.views.widgets.style import colour, plain_tip, tint
from explorer.views.widgets.table_sorter import TableSorter

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_PADDING = 7
_ARROW = 12  # the side of the icon that shows the order


def _cell(table: Table, index: _Index) -> str:
    if not index.isValid():
        return ""
    row = table.row(index.row())
    column = 0 if row.is_heading else index.column()
    return row.cells[column] if column < len(row.cells) else ""


class _TableModel(QAbstractTableModel):
    """Presents a `Table` to Qt's item views."""

    table = Table.of([], [])

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return self.table.length

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(self.table.header)

    @reports_faults
    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_tip(_cell(self.table.exact, index))
        is_text = role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole)
        return _cell(self.table, index) if is_text else None

    @reports_faults
    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        is_name = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.table.header[section] if is_name and section < len(self.table.header) else None


class Place(NamedTuple):
    """Where the texts of a column go."""

    left: int
    width: int
    is_right_aligned: bool = False


def paint_line(painter: QPainter, area: QRect, texts: Iterable[str], places: Iterable[Place]) -> None:
    """Paint texts in columns. An ellipsis stands for numbers that do not fit."""
    metrics, right = painter.fontMetrics(), area.right()
    baseline = area.top() + (area.height() - metrics.height()) // 2 + metrics.ascent()
    for text, (left, width, is_right_aligned) in zip(texts, places, strict=False):
        room = min(width, right - left) - _PADDING
        if text and room > 0 and left + width > 0:
            spare = room - metrics.horizontalAdvance(text)
            indent = _PADDING + (max(0, spare - _ARROW) if is_right_aligned else 0)
            painter.drawText(left + indent, baseline, text if spare >= 0 else elided_between_words(metrics, text, room))


def _places_of(header: QHeaderView, table: Table) -> list[Place]:
    """Return the places of the columns. Those that are known to hold numbers are aligned at the right."""
    numeric = {index for index, column in enumerate(table.columns) if not column.is_text} - {table.bar_column}
    return [
        Place(header.sectionViewportPosition(column), header.sectionSize(column), column in numeric)
        for column in range(header.count())
    ]


class _Header(QHeaderView):
    """The names of the columns, with an arrow at the one that sorts the rows."""

    def __init__(self, workspace: Workspace, sorter: TableSorter) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._workspace, self._sorter = workspace, sorter
        self.setSectionsClickable(True)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.sectionClicked.connect(sorter.cycle)

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 5)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)  # two quick clicks count as two

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Enter:
            self.setToolTip("Click to sort by this column" if self._sorter.can_sort else "These rows keep their order")
        return super().viewportEvent(event)

    @reports_faults
    def paintEvent(self, _event: QPaintEvent) -> None:
        theme, sorter, height = self._workspace.theme, self._sorter, self.height()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.rect(), colour(theme, Role.PAPER))
            painter.fillRect(0, height - 1, self.width(), 1, tint(theme, Role.MUTED, 0.3))
            names, columns = list(sorter.shown.header), _places_of(self, sorter.shown)
            if sorter.column is not None:
                self._paint_sorting(painter, names.pop(sorter.column), columns.pop(sorter.column))
            painter.setPen(colour(theme, Role.MUTED))
            paint_line(painter, self.rect(), names, columns)

    def _paint_sorting(self, painter: QPainter, name: str, column: Place) -> None:
        ink = colour(self._workspace.theme, Role.REGION)
        painter.setPen(ink)
        paint_line(painter, self.rect(), ["sorting…" if self._sorter.is_busy else name], [column])
        if not self._sorter.is_busy:
            left = column.left + _PADDING + self.fontMetrics().horizontalAdvance(name) + 2
            if column.is_right_aligned:
                left = column.left + column.width - _ARROW + 1
            arrow = "chevron-down" if self._sorter.is_descending else "chevron-up"
            paint_icon(painter, arrow, QRectF(left, (self.height() - _ARROW) / 2, _ARROW, _ARROW), ink)


class TableView(QTableView):
    """Shows and sorts a table, highlights the rows of whatever is hovered over, and copies as text, CSV or LaTeX."""

    _row_spacing = 4

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._model = _TableModel(self)
        self.sorter = TableSorter(self)
        self.sorter.changed.connect(self._show_sorted)
        self.setHorizontalHeader(_Header(workspace, self.sorter))
        self.setModel(self._model)
        self.horizontalHeader().sectionPressed.disconnect()  # the stock view would move to that column's first cell
        self.setAccessibleName("Table")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setMouseTracking(True)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerItem)  # the left edge never cuts a number
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.row_height)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for name, formatter in (("Text", as_text), ("CSV", as_csv), ("LaTeX", as_latex)):
            self.addAction(f"Copy the Table as {name}").triggered.connect(partial(self._copy, formatter))
        copy_cell = partial(self._copy, lambda table: _cell(table.exact, self.currentIndex()))
        self.addAction("Copy the Cell’s Exact Value").triggered.connect(copy_cell)
        self.addAction("Sort by This Column").triggered.connect(self._sort_by_current_column)
        workspace.hovered_changed.connect(self.viewport().update)
        workspace.style_changed.connect(self.viewport().update)

    @property
    def table(self) -> Table:
        return self._model.table

    @property
    def row_height(self) -> int:
        return self.fontMetrics().height() + self._row_spacing

    @property
    def wanted_width(self) -> int:
        return sum(self._column_widths()) + self.verticalScrollBar().sizeHint().width()

    def show_table(self, table: Table) -> None:
        """Show a table. One with the same columns as the last keeps the sort and the scroll position."""
        self.sorter.take(table)

    def _show_sorted(self) -> None:
        table, before = self.sorter.shown, self.table
        self.horizontalHeader().viewport().update()
        if table is before:
            return
        if (table.header, table.length) == (before.header, before.length):
            self._model.table = table
            self.viewport().update()
        else:
            scrolled = self.verticalScrollBar().value()
            self._model.beginResetModel()
            self._model.table = table
            self._model.endResetModel()
            self.horizontalHeader().setVisible(any(table.header))
            if table.columns and before.columns:
                self.updateGeometries()
                self.verticalScrollBar().setValue(scrolled)
        # Columns only grow during a drag, so that they do not jitter.
        self._fit_columns(may_shrink=not self._workspace.is_dragging or table.header != before.header)

    def _sort_by_current_column(self) -> None:
        if self.currentIndex().isValid():
            self.sorter.cycle(self.currentIndex().column())

    def _copy(self, formatter: Callable[[Table], str], *_: object) -> None:
        QGuiApplication.clipboard().setText(formatter(self.table))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self._copy(as_text)
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self.verticalHeader().setDefaultSectionSize(self.row_height)
            self._fit_columns(may_shrink=True)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns(may_shrink=False)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._fit_columns(may_shrink=False)
        self.viewport().update()
        self.horizontalHeader().viewport().update()

    def _visible_rows(self) -> range:
        first = max(0, self.rowAt(0))
        return range(first, min(self.table.length, first + self.height() // self.row_height + 1))

    def _column_widths(self) -> list[int]:
        """Return the width that each column needs for its name and for the cells that are in view."""
        advance = self.fontMetrics().horizontalAdvance
        rows = [row.cells for row in map(self.table.row, self._visible_rows()) if not row.is_heading]
        beside_a_name = 0 if self.table.columns else _ARROW - _PADDING
        widths = []
        for column, name in enumerate(self.table.header):
            texts = {cells[column] for cells in rows if column < len(cells)}
            widths.append(max([advance(name) + beside_a_name, *map(advance, texts)]))
        at_the_right = _ARROW if self.table.columns else _PADDING + 2
        return [_PADDING + width + at_the_right for width in widths]

    def _fit_columns(self, may_shrink: bool) -> None:
        widest = self.width() - self.verticalScrollBar().sizeHint().width()
        for column, width in enumerate(self._column_widths()):
            self.setColumnWidth(column, min(widest, width if may_shrink else max(width, self.columnWidth(column))))

    @reports_faults
    def paintEvent(self, _event: QPaintEvent) -> None:
        """Paint straight from the table; the stock view asks the model seven questions for each cell."""
        theme, width, height = self._workspace.theme, self.viewport().width(), self.row_height
        places = _places_of(self.horizontalHeader(), self.table)
        with QPainter(self.viewport()) as painter:
            for index in self._visible_rows():
                top = self.rowViewportPosition(index)
                if top + height - self._row_spacing > self.viewport().height():
                    break  # the upper half of a number can be misread
                self._paint_row(painter, QRect(0, top, width, height), index, places)
            if self.hasFocus() and self.currentIndex().isValid():
                painter.setPen(tint(theme, Role.REGION, 0.6))
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(0, 0, -1, -1))

    def _paint_row(self, painter: QPainter, area: QRect, index: int, places: list[Place]) -> None:
        theme, row = self._workspace.theme, self.table.row(index)
        if are_linked(row.links, self._workspace.hovered):
            painter.fillRect(area, tint(theme, Role.REGION, 0.16))
        elif row.is_heading:
            painter.fillRect(area, tint(theme, Role.MUTED, 0.07))
        painter.setPen(colour(theme, Role.MUTED if row.is_heading else row.role))
        paint_line(painter, area, row.cells, [Place(0, area.width())] if row.is_heading else places)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hover(self.indexAt(event.position().toPoint()))

    def currentChanged(self, current: _Index, previous: _Index) -> None:
        super().currentChanged(current, previous)
        self._hover(current)

    def leaveEvent(self, event: QEvent) -> None:
        self._workspace.hover(())
        super().leaveEvent(event)

    def _hover(self, index: _Index) -> None:
        self._workspace.hover(self.table.row(index.row()).links if index.isValid() else ())
