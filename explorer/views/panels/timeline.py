"""The steps of a walkthrough on a track that can be clicked and scrubbed."""

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractSlider, QSizePolicy

from explorer.figures.style import Role
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.kept_pixels import KeptPixels
from explorer.views.widgets.style import colour, emphasised, plain_tip, tint

_TRACK_Y = 11.0
_MIN_GAP_FOR_DOTS = 12.0
_GAP_BETWEEN_NAMES = 13.0  # clearly more than a space within a name
_MAX_SHIFT = 0.25  # of the width of a name
_MIN_LENGTH_OF_SHORTENED_NAME = 8
_MAX_STEPS_NAMED_SINGLY = 20


class StepLabel(NamedTuple):
    """A step's name as it is painted, and the stretch of the timeline that it takes."""

    step: int
    text: str
    left: float
    right: float

    def is_clear_of(self, other: "StepLabel") -> bool:
        return self.left >= other.right + _GAP_BETWEEN_NAMES or other.left >= self.right + _GAP_BETWEEN_NAMES


class Timeline(QAbstractSlider):
    """A slider with a dot and a name for each step, as far as there is room.

    While the verdict is held back, the steps on the way to it have neither, since they could give it away.
    """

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
        self._pixels = KeptPixels()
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
        self.setAccessibleDescription(frame.step.name if frame else "")
        self.update()

    def _is_concealed(self, index: int) -> bool:
        return (
            self._workspace.hides_verdict
            and not self._workspace.is_practising
            and self.value() < index < self.maximum()
        )

    def x_of(self, index: int) -> float:
        """Return the horizontal position of a step, in pixels."""
        margin = min(3.6 * self.fontMetrics().height(), self.width() / 10)
        return margin + (self.width() - 2 * margin) * (index / self.maximum() if self.maximum() else 1)

    def _index_at(self, x: float) -> int:
        if not self.maximum():
            return 0
        share = (x - self.x_of(0)) / (self.x_of(self.maximum()) - self.x_of(0))
        return round(max(0.0, min(share, 1.0)) * self.maximum())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            index = self._index_at(event.pos().x())
            is_named = bool(self._step_names) and not self._is_concealed(index)
            self.setToolTip(plain_tip(f"Step {index + 1:,}: {self._step_names[index]}") if is_named else "")
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setValue(self._index_at(event.position().x()))

    mouseMoveEvent = mousePressEvent

    @reports_faults
    def paintEvent(self, _event: QPaintEvent) -> None:
        workspace = self._workspace
        state = (self.value(), self.hasFocus(), workspace.hides_verdict, workspace.is_practising)
        with QPainter(self) as painter:
            self._pixels.paint(
                painter, self.rect(), (self._step_names, state, workspace.theme, self.font()), self._paint
            )

    def _paint(self, painter: QPainter) -> None:
        if not self._step_names:
            return
        theme, current, last = self._workspace.theme, self.value(), self.maximum()
        done, to_come = colour(theme, Role.COVER), tint(theme, Role.MUTED, 0.32)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for start, end, ink in ((0, current, done), (current, last, to_come)):
            painter.fillRect(
                round(self.x_of(start)), int(_TRACK_Y) - 2, round(self.x_of(end) - self.x_of(start)), 4, ink
            )
        has_dots = not last or self.x_of(1) - self.x_of(0) >= _MIN_GAP_FOR_DOTS
        painter.setPen(Qt.PenStyle.NoPen)
        for index in range(last + 1) if has_dots else (0, last):
            if self._is_concealed(index):
                continue
            painter.setBrush(done if index <= current else to_come)
            painter.drawEllipse(QPointF(self.x_of(index), _TRACK_Y), 5, 5)
        painter.setBrush(done)
        painter.setPen(QPen(tint(theme, Role.COVER, 0.4), 2.5) if self.hasFocus() else QPen(Qt.PenStyle.NoPen))
        painter.drawEllipse(QPointF(self.x_of(current), _TRACK_Y), 8.5, 8.5)
        for label in self.labels:
            painter.setFont(self._font_of(label.step))
            painter.setPen(colour(theme, Role.INK if label.step == current else Role.MUTED))
            painter.drawText(QPointF(label.left, 2 * _TRACK_Y + painter.fontMetrics().ascent()), label.text)

    @property
    def labels(self) -> list[StepLabel]:
        """The names that are painted: the current step's, then those of the ends, then as many others as fit."""
        if not self._step_names:
            return []
        if every_label := self._all_labels():
            return every_label
        placed: list[StepLabel] = []
        for index in dict.fromkeys((self.value(), self.maximum(), 0, *self._steps_to_name())):
            label = self._label_of(index)
            is_legible = len(label.text) >= min(len(self._step_names[index]), _MIN_LENGTH_OF_SHORTENED_NAME)
            if not placed or (is_legible and not self._is_concealed(index) and all(map(label.is_clear_of, placed))):
                placed.append(label)
        return placed

    def _all_labels(self) -> list[StepLabel]:
        """Return the whole name of every step, if moving some a little to the right makes them all fit."""
        steps = range(self.maximum() + 1)
        if self.maximum() > _MAX_STEPS_NAMED_SINGLY or any(map(self._is_concealed, steps)):
            return []
        placed: list[StepLabel] = []
        for label in map(self._label_of, steps):
            shift = max(0.0, placed[-1].right + _GAP_BETWEEN_NAMES - label.left) if placed else 0.0
            is_under_its_dot = shift <= _MAX_SHIFT * (label.right - label.left)
            if not is_under_its_dot or label.right + shift > self.width() or label.text != self._step_names[label.step]:
                return []
            placed.append(label._replace(left=label.left + shift, right=label.right + shift))
        return placed

    def _steps_to_name(self) -> range:
        """Return every step of a short run, and evenly spaced steps of a long one."""
        last = self.maximum()
        if last <= _MAX_STEPS_NAMED_SINGLY:
            return range(last)
        widest = max(self.fontMetrics().horizontalAdvance(self._step_names[index]) for index in (last // 2, last - 1))
        room = min(widest, self.width() / 3) + 2 * _GAP_BETWEEN_NAMES
        gap = max(self.x_of(1) - self.x_of(0), 1 / last)
        strides = (digit * 10**power for power in count() for digit in (1, 2, 5))
        return range(0, last, next(stride for stride in strides if stride * gap >= room))

    def _font_of(self, index: int) -> QFont:
        return emphasised(self.font()) if index == self.value() else self.font()

    def _label_of(self, index: int) -> StepLabel:
        metrics = QFontMetrics(self._font_of(index))
        room = self.width() if index == self.value() else self.width() // 3
        # Names such as "Cut 12" differ at their ends.
        text = metrics.elidedText(self._step_names[index], Qt.TextElideMode.ElideMiddle, room)
        width = metrics.horizontalAdvance(text)
        left = max(0.0, min(self.x_of(index) - width / 2, self.width() - width))
        return StepLabel(index, text, left, left + width)
