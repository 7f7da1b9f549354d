"""A `Table` on screen. Only the visible rows are ever worked out."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QMouseEvent, QPainter
from PySide6.QtWidgets import QFrame, QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from explorer.export.tables import as_csv, as_latex, as_text
from explorer.figures.style import Role, are_linked
from explorer.figures.table import Table
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.prose import elided_between_words
from explorer.views.widgets.style import colour, plain_tip, tint

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_ROWS_MEASURED = 30
_PADDING, _MAX_COLUMN_WIDTH = 8, 420
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


def _cell(table: Table, index: _Index) -> str:
    cells = table.row(index.row()).cells if index.isValid() else ()
    return cells[index.column()] if 0 <= index.column() < len(cells) else ""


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


class _CellDelegate(QStyledItemDelegate):
    """Paints straight from the table; the stock delegate asks the model seven questions for each cell."""

    def __init__(self, view: "TableView", workspace: Workspace) -> None:
        super().__init__(view)
        self._view, self._workspace = view, workspace

    @reports_faults
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        row, theme, rect = self._view.table.row(index.row()), self._workspace.theme, option.rect
        if are_linked(row.links, self._workspace.hovered):
            painter.fillRect(rect, tint(theme, Role.REGION, 0.16))
        elif row.is_heading:
            painter.fillRect(rect, tint(theme, Role.MUTED, 0.07))
        if index.column() < len(row.cells):
            text = elided_between_words(self._view.fontMetrics(), row.cells[index.column()], rect.width() - _PADDING)
            painter.setPen(colour(theme, Role.MUTED if row.is_heading else row.role))
            painter.drawText(rect.adjusted(_PADDING // 2, 0, 0, 0), _LEFT, text)


class TableView(QTableView):
    """Shows a table, highlights the rows of whatever is hovered over, and copies as text, CSV or LaTeX."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._model = _TableModel(self)
        self.setModel(self._model)
        self.setItemDelegate(_CellDelegate(self, workspace))
        self.setAccessibleName("Table")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setMouseTracking(True)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(1)
        self.horizontalHeader().setDefaultAlignment(_LEFT)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setSectionsClickable(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for name, formatter in (("Text", as_text), ("CSV", as_csv), ("LaTeX", as_latex)):
            self.addAction(f"Copy the Table as {name}").triggered.connect(partial(self._copy, formatter))
        copy_cell = partial(self._copy, lambda table: _cell(table.exact, self.currentIndex()))
        self.addAction("Copy the Cell’s Exact Value").triggered.connect(copy_cell)
        workspace.hovered_changed.connect(self.viewport().update)
        workspace.style_changed.connect(self.viewport().update)

    @property
    def table(self) -> Table:
        return self._model.table

    def show_table(self, table: Table) -> None:
        """Show a table. One of the same shape as the last keeps the scroll position."""
        if (table.header, table.length) == (self.table.header, self.table.length):
            self._model.table = table
            self.viewport().update()
        else:
            self._model.beginResetModel()
            self._model.table = table
            self._model.endResetModel()
            self.horizontalHeader().setVisible(any(table.header))
        self._measure()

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
            self._measure()

    def _measure(self) -> None:
        """Size the rows and columns from the first rows alone."""
        table, metrics = self.table, self.fontMetrics()
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 5)
        rows = [table.row(index) for index in range(min(table.length, _ROWS_MEASURED))]
        self.clearSpans()
        for index, row in enumerate(rows):
            if row.is_heading and len(table.header) > 1:
                self.setSpan(index, 0, 1, len(table.header))
        plain = [table.header, *(row.cells for row in rows if not row.is_heading)]
        for column, cells in enumerate(zip(*plain, strict=False)):
            longest = sorted(cells, key=len)[-2:]
            width = min(max(map(metrics.horizontalAdvance, longest)) + 3 * _PADDING, _MAX_COLUMN_WIDTH)
            # Columns only grow during a drag, so that they do not jitter.
            if width > self.columnWidth(column) or not self._workspace.is_dragging:
                self.setColumnWidth(column, width)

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
