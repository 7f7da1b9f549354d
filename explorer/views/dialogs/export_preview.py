"""The figure as it will be written. Its labels can be dragged."""

from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from explorer.export.figure import FigureLayout, Panel
from explorer.export.rendering import paint_figure
from explorer.figures.geometry2d import XY, centre, is_inside
from explorer.figures.scene import Text
from explorer.views.widgets.faults import reports_faults

_MARGIN = 12


class Placement(NamedTuple):
    """Where the figure lies in the widget, and how much it is magnified."""

    left: float
    top: float
    factor: float


class _DraggedLabel(NamedTuple):
    panel: Panel
    label: str
    offset: XY  # from the pointer to the label's centre


class Preview(QWidget):
    """Paints a figure as large as it fits, on a pattern that shows through where it is transparent."""

    label_moved = Signal(str, str, tuple)  # side, label, and its centre as shares of the plot

    def __init__(self) -> None:
        super().__init__()
        self.figure_layout: FigureLayout | None = None
        self._dragged: _DraggedLabel | None = None
        self.setAccessibleName("Preview")
        self.setMinimumSize(420, 320)
        self.setMouseTracking(True)

    def show_layout(self, figure_layout: FigureLayout | None) -> None:
        self.figure_layout = figure_layout
        self.update()

    def placement(self, figure_layout: FigureLayout) -> Placement:
        width, height = figure_layout.width, figure_layout.height
        factor = min((self.width() - 2 * _MARGIN) / width, (self.height() - 2 * _MARGIN) / height)
        return Placement((self.width() - width * factor) / 2, (self.height() - height * factor) / 2, factor)

    @reports_faults
    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().mid())
            if (figure_layout := self.figure_layout) is not None:
                left, top, factor = self.placement(figure_layout)
                page = QRectF(left, top, figure_layout.width * factor, figure_layout.height * factor)
                painter.fillRect(page, Qt.GlobalColor.white)
                painter.fillRect(page, QBrush(Qt.GlobalColor.lightGray, Qt.BrushStyle.Dense5Pattern))
                painter.translate(left, top)
                painter.scale(factor, factor)
                paint_figure(painter, figure_layout)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._dragged = self._label_at(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragged is None:
            self.setCursor(Qt.CursorShape.SizeAllCursor if self._label_at(event) else Qt.CursorShape.ArrowCursor)
            return
        panel, label, (across, down) = self._dragged
        x, y = self._within(panel, event)
        self.label_moved.emit(panel.side, label, ((x + across) / panel.scene.width, (y + down) / panel.scene.height))

    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        self._dragged = None

    def _label_at(self, event: QMouseEvent) -> _DraggedLabel | None:
        for panel in self.figure_layout.panels if self.figure_layout else ():
            at = self._within(panel, event)
            texts = [element for element in panel.scene.elements if isinstance(element, Text)]
            if label := next((text.label for text in texts if text.label and is_inside(at, text.corners)), ""):
                x, y = centre([corner for text in texts if text.label == label for corner in text.corners])
                return _DraggedLabel(panel, label, (x - at[0], y - at[1]))
        return None

    def _within(self, panel: Panel, event: QMouseEvent) -> XY:
        """Return the pointer's position in the pixels of a panel's scene."""
        assert self.figure_layout is not None
        left, top, factor = self.placement(self.figure_layout)
        x, y = (event.position().x() - left) / factor, (event.position().y() - top) / factor
        return x - panel.corner[0], y - panel.corner[1]
