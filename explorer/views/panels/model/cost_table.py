"""A table of the table view. The ranges of its costs can be typed in, and dragged by the ends of their bars."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from statistics import median_low

from PySide6.QtCore import QEvent, QModelIndex, QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QLineEdit, QToolTip, QWidget

from explorer.editing.spread import Cost, ObjectiveText, read_cost
from explorer.figures import typeset
from explorer.figures.style import Role
from explorer.figures.table import RangeBar, Table
from explorer.formats.errors import InputError
from explorer.formats.ofc.formatting import write_number
from explorer.views.keys import with_native_keys
from explorer.views.panels.model.range_bar import BarScale, paint_bar
from explorer.views.panels.table_view import Place, TableView, paint_line
from explorer.views.plots.canvas import CLICK_SLACK, snaps
from explorer.views.state.cost_edits import CostEdits
from explorer.views.widgets.style import colour, plain_tip, tint
from explorer.walkthrough.model_summary import gain_of

_GRIP = 7  # pixels from an end within which it is grasped
_BAR_MARGIN, _LEAST_BAR_WIDTH = 8, 130
_LEAST_NAME_SHARE = 0.3  # of the width
_NAME_PADDING = 10
_LEAST_FIELD_WIDTH = 150
_MAX_LIVE_COSTS = 1000  # a longer objective is rewritten only at the end of a drag
_DRAG_HINT = "Drag to move this end · Ctrl: both ends · Shift: finer · Esc: cancel"
_TYPE_HINT = "Type a range, like 0.9 … 1.1 or ±5%, or one number"
_NOT_EDITABLE = "This coefficient is not a plain number or interval. Change it under Model text"
_Key = Qt.Key


@dataclass(eq=False)
class _Drag:
    """An end of a bar in the hand."""

    before: ObjectiveText
    bar: RangeBar
    scale: BarScale
    start: float
    end: int  # 0 for the lower end and 1 for the upper
    cost: Cost | None = None  # None until the pointer has moved


class _RangeField(QLineEdit):
    """The field over a cell. `finish` is told whether to keep the text, and returns whether the field may close."""

    def __init__(self, parent: QWidget, finish: Callable[[bool], bool]) -> None:
        super().__init__(parent)
        self._finish = finish
        self.variable = ""  # empty while it is closed
        self.setAccessibleName("Range")
        self.hide()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (_Key.Key_Return, _Key.Key_Enter, _Key.Key_Escape):
            self._finish(event.key() != _Key.Key_Escape)
        else:
            super().keyPressEvent(event)
            event.accept()  # the table must not move under it

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        is_passing = event.reason() in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)
        if not is_passing and not self._finish(True):
            self._finish(False)


class CostTable(TableView):
    """Draws each row's bar in the spare width, and writes changes of a range into the text."""

    _row_spacing = 9
    _drag: _Drag | None = None

    def __init__(self, edits: CostEdits) -> None:
        super().__init__(edits.workspace)
        self._edits = edits
        self._held_back: Table | None = None  # it came during a drag or typing, when no row may move
        self._share = 0.0  # the usual spread, which sets the scale of the bars
        self._pointed_row = -1
        self.field = _RangeField(self.viewport(), self._finish_typing)
        self.verticalScrollBar().valueChanged.connect(self.field.clearFocus)

    @property
    def range_column(self) -> int | None:
        frame, header = self._workspace.frame, self.table.header
        if frame is None or not self.table.columns:
            return None
        gain = gain_of(frame.problem).title()
        return next((header.index(heading) for heading in (f"{gain} range", gain) if heading in header), None)

    def show_table(self, table: Table) -> None:
        if self._drag is not None or self.field.variable:
            self._held_back = table
        elif table is not self.sorter.table:
            if (frame := self._workspace.frame) and frame.overview:
                self._share = median_low([*map(float, frame.overview.objective.shares)] or [0.0])
            super().show_table(table)

    def _catch_up(self) -> None:
        table, self._held_back = self._held_back, None
        if table is not None:
            self.show_table(table)

    # Painting

    def _fit_columns(self, may_shrink: bool) -> None:
        super()._fit_columns(may_shrink)
        if (column := self.table.bar_column) is None:
            return
        # The bars take the spare width. If there is too little, long names give way.
        whole, names = self.viewport().width(), self.columnWidth(0)
        room = whole - (self.horizontalHeader().length() - self.columnWidth(0) - self.columnWidth(column))
        self.setColumnWidth(0, min(names, max(room - _LEAST_BAR_WIDTH, round(_LEAST_NAME_SHARE * whole))))
        self.setColumnWidth(column, max(_LEAST_BAR_WIDTH, room - self.columnWidth(0)))

    def scale_of(self, index: int) -> BarScale | None:
        bar, column = self.table.row(index).bar, self.table.bar_column
        if bar is None or column is None:
            return None
        cell = QRectF(self.visualRect(self.model().index(index, column)))
        return BarScale.of(bar, cell.adjusted(_BAR_MARGIN, 0, -_BAR_MARGIN, 0), self._share)

    def _paint_row(self, painter: QPainter, area: QRect, index: int, places: list[Place]) -> None:
        theme, drag, row, column = self._workspace.theme, self._drag, self.table.row(index), self.table.bar_column
        if index % 2 == 0:
            painter.fillRect(area, tint(theme, Role.MUTED, 0.055))
        if column is None:
            super()._paint_row(painter, area, index, places)
            return
        cells = list(row.cells)
        # Long names tend to differ at both ends.
        cells[0] = self.fontMetrics().elidedText(
            cells[0], Qt.TextElideMode.ElideMiddle, places[0].width - _NAME_PADDING
        )
        if (bar := row.bar) is not None and (scale := self.scale_of(index)) is not None:
            cells[column] = ""
            if drag is not None and drag.cost is not None and drag.bar.variable == bar.variable:
                low, high = map(float, drag.cost.ends)
                bar, scale = bar._replace(stated=(low, high)), drag.scale._replace(cell=scale.cell)
                if self.range_column is not None:
                    cells[self.range_column] = f"{typeset.number(low)} … {typeset.number(high)}"
            paint_bar(painter, bar, scale, theme, has_handles=index == self._pointed_row)
        for role, part in ((Role.INK, slice(column)), (row.role, slice(column, None))):
            painter.setPen(colour(theme, role))
            paint_line(painter, area, cells[part], places[part])

    # Typing

    def _editable(self, variable: str) -> ObjectiveText | None:
        """Return the text in which a variable's cost can be changed, or say why there is none."""
        if (objective := self._edits.objective) is None:
            self._workspace.hinted.emit("A range can be changed once the text has been read")
        elif variable not in objective.costs:
            self._workspace.hinted.emit(_NOT_EDITABLE)
            return None
        return objective

    def _begin_typing(self, index: QModelIndex) -> bool:
        if not index.isValid() or index.column() != self.range_column:
            return False
        variable = str(self.table.columns[0].entries[index.row()])
        if (objective := self._editable(variable)) is None:
            return False
        field, cell = self.field, self.visualRect(index)
        field.variable = variable
        field.setText(" … ".join(map(write_number, dict.fromkeys(objective.costs[variable].ends))))
        width = max(_LEAST_FIELD_WIDTH, cell.width(), self.fontMetrics().horizontalAdvance(f"{field.text()}  0"))
        field.setGeometry(min(cell.left(), self.viewport().width() - width), cell.top(), width, cell.height())
        field.selectAll()
        field.show()
        field.setFocus()
        self._workspace.hinted.emit(_TYPE_HINT)
        return True

    def _finish_typing(self, keeps: bool) -> bool:
        field, variable, objective = self.field, self.field.variable, self._edits.objective
        if not variable:
            return True
        if keeps and field.isModified() and objective is not None and variable in objective.costs:
            try:
                objective = objective.with_cost(variable, read_cost(field.text(), objective.costs[variable].middle))
            except InputError as error:
                self._workspace.hinted.emit(str(error))
                QToolTip.showText(field.mapToGlobal(QPoint(0, field.height() // 2)), plain_tip(str(error)), field)
                return False
            self._edits.write(objective)
        field.variable = ""
        if field.hasFocus():
            self.setFocus()
        field.hide()
        if not keeps:
            QToolTip.hideText()
        self._catch_up()
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        starts_a_range = bool(event.text()) and event.text() in "0123456789.[±"
        is_request = starts_a_range or event.key() in (_Key.Key_Return, _Key.Key_Enter, _Key.Key_F2)
        if self._drag is not None:
            if event.key() == _Key.Key_Escape:
                self._end_drag(self._drag.before)
        elif not (is_request and self._begin_typing(self.currentIndex())):
            super().keyPressEvent(event)
        elif starts_a_range:
            self.field.insert(event.text())

    # Dragging

    def _end_at(self, at: QPoint) -> int | None:
        """Return which end of a bar is under a point, if any."""
        index = self.rowAt(at.y())
        if index < 0 or (bar := self.table.row(index).bar) is None or (scale := self.scale_of(index)) is None:
            return None
        distances = [abs(scale.x_of(end) - at.x()) for end in bar.stated]
        return distances.index(min(distances)) if min(distances) <= _GRIP else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._drag is not None:
            return
        super().mousePressEvent(event)
        at = event.position().toPoint()
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if (end := self._end_at(at)) is None:
            self._begin_typing(self.indexAt(at))
            return
        bar, scale = self.table.row(self.rowAt(at.y())).bar, self.scale_of(self.rowAt(at.y()))
        if bar and scale and (objective := self._editable(bar.variable)):
            self._drag = _Drag(objective, bar, scale, at.x(), end)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, drag = event.position().toPoint(), self._drag
        if drag is None:
            super().mouseMoveEvent(event)
            self._point_at(at)
        elif drag.cost is not None or abs(at.x() - drag.start) > CLICK_SLACK:
            self._workspace.is_dragging = True
            moves_both = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
            value = drag.scale.cost_at(at.x(), snaps(event.modifiers()))
            drag.cost = _dragged(drag.before.costs[drag.bar.variable], drag.end, value, moves_both)
            if len(drag.before.costs) <= _MAX_LIVE_COSTS:
                self._edits.write(drag.before.with_cost(drag.bar.variable, drag.cost), drag)
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (drag := self._drag) is None:
            super().mouseReleaseEvent(event)
        elif not event.buttons():
            self._end_drag(drag.before.with_cost(drag.bar.variable, drag.cost) if drag.cost else drag.before)

    def _end_drag(self, objective: ObjectiveText) -> None:
        assert self._drag is not None
        self._edits.write(objective, self._drag)
        self._drag = None
        self._catch_up()
        self._workspace.is_dragging = False
        self.viewport().update()

    def _point_at(self, at: QPoint) -> None:
        index = self.indexAt(at)
        if self._end_at(at) is not None:
            cursor, hint = Qt.CursorShape.SizeHorCursor, with_native_keys(_DRAG_HINT)
        elif index.isValid() and index.column() == self.range_column:
            cursor, hint = Qt.CursorShape.IBeamCursor, _TYPE_HINT
        else:
            cursor, hint = Qt.CursorShape.ArrowCursor, ""
        if cursor != self.viewport().cursor().shape():
            self.viewport().setCursor(cursor)
            self._workspace.hinted.emit(hint)
        if index.row() != self._pointed_row:
            self._pointed_row = index.row()
            self.viewport().update()

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(QPoint(-1, -1))
        super().leaveEvent(event)

    def event(self, event: QEvent) -> bool:
        # During a drag no shortcut may change the problem under it.
        if event.type() == QEvent.Type.ShortcutOverride and self._drag is not None:
            event.accept()
            return True
        return super().event(event)


def _dragged(cost: Cost, end: int, value: Fraction, moves_both: bool) -> Cost:
    """Return a range with one end moved. The ends meet but never cross, and a known cost opens to either side."""
    low, high = cost.ends
    if moves_both:
        return Cost(cost.middle, abs(value - cost.middle))
    if low == high:
        return Cost.between(min(low, value), max(high, value))
    return Cost.between(low, max(low, value)) if end else Cost.between(min(value, high), high)
