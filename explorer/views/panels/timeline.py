"""The steps of a walkthrough on a track that can be clicked and scrubbed."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractSlider, QSizePolicy

from explorer.figures.style import Role
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.style import colour, emphasised, tint

_TRACK_Y = 11.0
_MIN_GAP_FOR_DOTS = 12.0


class Timeline(QAbstractSlider):
    """A slider with a dot and a name for each step, as far as there is room."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._step_names: Sequence[str] = ()
        self.setAccessibleName("Timeline")
        self.setOrientation(Qt.Orientation.Horizontal)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.valueChanged.connect(workspace.go_to)
        workspace.frame_changed.connect(self._refresh)
        workspace.style_changed.connect(self.update)

    def sizeHint(self) -> QSize:
        return QSize(200, int(2 * _TRACK_Y) + self.fontMetrics().height())

    def _refresh(self) -> None:
        frame = self._workspace.frame
        self._step_names = frame.walkthrough.step_names if frame else ()
        self.blockSignals(True)
        self.setRange(0, max(0, len(self._step_names) - 1))
        self.setValue(frame.index if frame else 0)
        self.blockSignals(False)
        self.update()

    def x_of(self, index: int) -> float:
        """Return the horizontal position of a step, in pixels."""
        margin = 3.6 * self.fontMetrics().height()
        return margin + (self.width() - 2 * margin) * (index / self.maximum() if self.maximum() else 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.maximum():
            share = (event.position().x() - self.x_of(0)) / (self.x_of(self.maximum()) - self.x_of(0))
            self.setValue(round(share * self.maximum()))

    mouseMoveEvent = mousePressEvent

    @reports_faults
    def paintEvent(self, _event: QPaintEvent) -> None:
        if not self._step_names:
            return
        theme, current, last = self._workspace.theme, self.value(), self.maximum()
        done, to_come = colour(theme, Role.COVER), tint(theme, Role.MUTED, 0.32)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for start, end, ink in ((0, current, done), (current, last, to_come)):
                painter.fillRect(
                    round(self.x_of(start)), int(_TRACK_Y) - 2, round(self.x_of(end) - self.x_of(start)), 4, ink
                )
            has_dots = not last or self.x_of(1) - self.x_of(0) >= _MIN_GAP_FOR_DOTS
            painter.setPen(Qt.PenStyle.NoPen)
            for index in range(last + 1) if has_dots else (0, last):
                painter.setBrush(done if index <= current else to_come)
                painter.drawEllipse(QPointF(self.x_of(index), _TRACK_Y), 5, 5)
            painter.setBrush(done)
            painter.setPen(QPen(tint(theme, Role.COVER, 0.4), 2.5) if self.hasFocus() else QPen(Qt.PenStyle.NoPen))
            painter.drawEllipse(QPointF(self.x_of(current), _TRACK_Y), 8.5, 8.5)
            self._paint_names(painter)

    def _paint_names(self, painter: QPainter) -> None:
        """Paint the current step's name first, then as many others as fit."""
        current, last = self.value(), self.maximum()
        taken: list[tuple[float, float]] = []
        for index in dict.fromkeys((current, 0, last, *range(0, last, max(1, last // 20)))):
            painter.setFont(emphasised(self.font()) if index == current else self.font())
            metrics = painter.fontMetrics()
            width = metrics.horizontalAdvance(self._step_names[index])
            left = min(max(0.0, self.x_of(index) - width / 2), self.width() - width)
            if all(left > end + 10 or left + width < start - 10 for start, end in taken):
                taken.append((left, left + width))
                painter.setPen(colour(self._workspace.theme, Role.INK if index == current else Role.MUTED))
                painter.drawText(QPointF(left, 2 * _TRACK_Y + metrics.ascent()), self._step_names[index])
