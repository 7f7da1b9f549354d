"""The pulsing ring that shows what to drag or click."""

import math
import time
from collections.abc import Callable

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QRegion
from PySide6.QtWidgets import QWidget

from explorer.figures.style import Role
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.style import colour, emphasised

_RADIUS, _PULSE = 22.0, 6.0
_REACH = 31  # of the ring at its widest
_CENTRE = QPoint(40, 60)
_SECONDS_PER_PULSE, _MILLISECONDS_PER_FRAME = 1.4, 60


class Pointer(QWidget):
    """A ring with a verb above it. It follows the place that `locate` gives, and lets the mouse through."""

    def __init__(
        self, parent: QWidget, workspace: Workspace, locate: Callable[[], QPoint | None], labels: Callable[[], QRegion]
    ) -> None:
        super().__init__(parent)
        self._workspace, self._locate, self._verb = workspace, locate, ""
        self._labels = labels  # the ring leaves a gap for them
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setFont(emphasised(self.font()))
        self.resize(2 * _CENTRE.x(), _CENTRE.y() + _REACH)
        self._pulse = QTimer(self, interval=_MILLISECONDS_PER_FRAME)
        self._pulse.timeout.connect(self._follow)

    @property
    def centre(self) -> QPoint:
        return self.pos() + _CENTRE

    def point(self, verb: str) -> None:
        """Show the ring with this verb, or hide it if there is none."""
        self._verb = verb
        if verb:
            self._pulse.start()
        else:
            self._pulse.stop()
        self._follow()

    def _follow(self) -> None:
        place = self._locate() if self._verb and not self._workspace.is_dragging else None
        self.setVisible(place is not None)
        if place is not None:
            self.move(place - _CENTRE)
            self.update()

    @reports_faults
    def paintEvent(self, _event: QPaintEvent) -> None:
        theme = self._workspace.theme
        radius = _RADIUS + _PULSE * abs(math.sin(math.pi * time.monotonic() / _SECONDS_PER_PULSE))
        width, height = self.fontMetrics().horizontalAdvance(self._verb) + 14, self.fontMetrics().height() + 4
        tag = QRectF(_CENTRE.x() - width / 2, _CENTRE.y() - _REACH - height, width, height)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(colour(theme, Role.PICK), 3))
            painter.setClipRegion(QRegion(self.rect()).subtracted(self._labels().translated(-self.pos())))
            painter.drawEllipse(QPointF(_CENTRE), radius, radius)
            painter.setClipping(False)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour(theme, Role.PICK))
            painter.drawRoundedRect(tag, 6, 6)
            painter.setPen(colour(theme, Role.PAPER))
            painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, self._verb)
