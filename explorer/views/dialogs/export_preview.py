"""The figure as it will be written. Its labels can be dragged."""

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from explorer.export.figure import FigureLayout, Panel
from explorer.export.rendering import paint_figure
from explorer.figures.geometry2d import XY, centre, is_inside
from explorer.figures.scene import Text
from explorer.views.widgets.faults import reports_faults

_MARGIN = 12


class Preview(QWidget):
    label_moved = Signal(str, str, tuple)  # side, label, and its centre as shares of the plot

    def __init__(self) -> None:
        super().__init__()
        self.figure_layout: FigureLayout | None = None
        self._held: tuple[Panel, str, XY] | None = None
        self.setAccessibleName("Preview")
        self.setMinimumSize(420, 320)
        self.setMouseTracking(True)

    def show_layout(self, figure_layout: FigureLayout | None) -> None:
        self.figure_layout = figure_layout
        self.update()

    def placement(self, figure_layout: FigureLayout) -> tuple[float, float, float]:
        """Left, top and magnification."""
        factor = min(
            (self.width() - 2 * _MARGIN) / figure_layout.width, (self.height() - 2 * _MARGIN) / figure_layout.height
        )
        return (
            (self.width() - figure_layout.width * factor) / 2,
            (self.height() - figure_layout.height * factor) / 2,
            factor,
        )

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
        self._held = self._label_at(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is None:
            self.setCursor(Qt.CursorShape.SizeAllCursor if self._label_at(event) else Qt.CursorShape.ArrowCursor)
            return
        panel, label, (across, down) = self._held
        x, y = self._within(panel, event)
        self.label_moved.emit(panel.side, label, ((x + across) / panel.scene.width, (y + down) / panel.scene.height))

    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        self._held = None

    def _label_at(self, event: QMouseEvent) -> tuple[Panel, str, XY] | None:
        """With the way from the pointer to the label's centre."""
        for panel in self.figure_layout.panels if self.figure_layout else ():
            at, texts = self._within(panel, event), [each for each in panel.scene.elements if isinstance(each, Text)]
            if label := next((text.label for text in texts if text.label and is_inside(at, text.corners)), ""):
                x, y = centre([corner for text in texts if text.label == label for corner in text.corners])
                return panel, label, (x - at[0], y - at[1])
        return None

    def _within(self, panel: Panel, event: QMouseEvent) -> XY:
        assert self.figure_layout is not None
        left, top, factor = self.placement(self.figure_layout)
        return (event.position().x() - left) / factor - panel.corner[0], (
            event.position().y() - top
        ) / factor - panel.corner[1]
