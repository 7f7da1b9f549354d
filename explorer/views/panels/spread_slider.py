"""A slider and a number field that make the costs uncertain by a percentage. They edit the text, like a drag."""

import math
from collections.abc import Collection
from fractions import Fraction

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSignalBlocker, QSize, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen, QShowEvent
from PySide6.QtWidgets import QDoubleSpinBox, QHBoxLayout, QSlider, QWidget

from explorer.figures.numbers import decimal_bound
from explorer.figures.style import Role
from explorer.views.state.cost_edits import CostEdits
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.style import colour, tint

_MANTISSAS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)
PERCENTAGES = [0.0, *(round(mantissa * 10.0**power, 4) for power in range(-3, 2) for mantissa in _MANTISSAS), 100.0]
_DELAY_PER_COST, _MAX_DELAY = 0.3, 300  # milliseconds; a large text is rewritten once the slider rests
_KNOB, _GROOVE = 7, 4  # the radius of one and the thickness of the other
_MIXED = -1.0  # the field's value while the costs have different spreads


class _MarkedSlider(QSlider):
    """Steps through `PERCENTAGES`. Its groove is green as far as the plan is safe, and a mark says how far that is."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setMaximum(len(PERCENTAGES) - 1)
        self.setPageStep(len(_MANTISSAS))
        self._workspace = workspace
        self.safe_spread: float | None = None
        self.setAccessibleName("Spread")

    def sizeHint(self) -> QSize:
        return QSize(220, 2 * _KNOB + self.fontMetrics().height() + 2)

    def minimumSizeHint(self) -> QSize:
        return QSize(120, self.sizeHint().height())

    def mark(self, safe_spread: float | None) -> None:
        self.safe_spread = safe_spread
        self.setAccessibleDescription(self.caption)
        self.update()

    @property
    def caption(self) -> str:
        if self.safe_spread is None:
            return ""
        if math.isinf(self.safe_spread):
            return "safe at any spread"
        if not self.safe_spread:
            return "no spread is safe"
        percent = Fraction(f"{100 * self.safe_spread:.12g}")
        return f"safe up to ±{decimal_bound(percent, -1, 4)}%"

    def x_of(self, percent: float) -> float:
        """Return the position of a percentage, which may lie between two steps."""
        ends = np.linspace(_KNOB + 1, self.width() - _KNOB - 1, len(PERCENTAGES))
        return float(np.interp(percent, PERCENTAGES, ends))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(True)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            start, end = self.x_of(0), self.x_of(100)
            self.setValue(round(self.maximum() * (event.position().x() - start) / (end - start)))

    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        self.setSliderDown(False)

    @reports_faults
    def paintEvent(self, _event: QPaintEvent) -> None:
        theme, metrics = self._workspace.theme, self.fontMetrics()
        start, knob, y = self.x_of(0), self.x_of(PERCENTAGES[self.value()]), _KNOB + 2
        amber = tint(theme, Role.RANGE, 1.0) if self.isEnabled() else tint(theme, Role.MUTED, 0.5)
        stretches = [(self.x_of(100), tint(theme, Role.MUTED, 0.3)), (knob, amber)]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.safe_spread is not None:
                mark, green = self.x_of(100 * self.safe_spread), colour(theme, Role.CONE)
                stretches.append((mark, tint(theme, Role.CONE, 0.8)))
                width = metrics.horizontalAdvance(self.caption)
                painter.setPen(green if self.safe_spread else colour(theme, Role.WITNESS))
                left = max(0, min(mark - width / 2, self.width() - width))
                painter.drawText(QPointF(left, self.height() - metrics.descent()), self.caption)
                if 0 < self.safe_spread <= 1:
                    painter.fillRect(QRectF(mark - 1, 0, 2, 2 * y), green)
            for end, fill in stretches:
                painter.fillRect(QRectF(start, y - _GROOVE / 2, end - start, _GROOVE), fill)
            painter.setPen(QPen(colour(theme, Role.INK if self.hasFocus() else Role.RANGE)))
            painter.setBrush(amber)
            painter.drawEllipse(QPointF(knob, y), _KNOB, _KNOB)


class _PercentField(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return f"{value:.{self.decimals()}f}".rstrip("0").rstrip(".").replace(".", self.locale().decimalPoint())

    def show_share(self, share: Fraction | None) -> None:
        """Show a share, or with None that there is no common one."""
        self.setMinimum(_MIXED if share is None else 0.0)
        self.setSpecialValueText("mixed" if share is None else "")
        self.setValue(_MIXED if share is None else float(100 * share))


class SpreadSlider(QWidget):
    """Shows the spread of the chosen costs and changes it. One drag is one undo step."""

    def __init__(self, edits: CostEdits) -> None:
        super().__init__()
        self._edits, self._workspace = edits, edits.workspace
        self._undo_group = object()
        self._chosen: Collection[str] | None = None  # a new choice of costs, until it is written
        self.slider = _MarkedSlider(self._workspace)
        self.percent = _PercentField(prefix="± ", suffix=" %", decimals=4, maximum=1000)
        self.percent.setKeyboardTracking(False)
        self.percent.setAccessibleName("Spread in percent")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.slider, 1)
        row.addWidget(self.percent)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write)
        self.slider.valueChanged.connect(lambda index: self.percent.setValue(PERCENTAGES[index]))
        self.slider.sliderPressed.connect(self._begin_drag)
        self.slider.sliderReleased.connect(self._end_drag)
        self.percent.valueChanged.connect(self._write_soon)
        edits.changed.connect(self._follow)
        self._workspace.opened.connect(self._reset)
        self._workspace.style_changed.connect(self.slider.update)

    def choose(self, variables: Collection[str]) -> None:
        """Apply the spread to the costs of these variables, and make the others plain numbers."""
        self._chosen = variables
        self._write_soon()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow()

    def _reset(self) -> None:
        self._timer.stop()
        self._chosen = None
        self._show({Fraction(0)})

    def _follow(self) -> None:
        if not self.isVisible():
            return
        objective, frame = self._edits.objective, self._workspace.frame
        self.setEnabled(objective is not None and bool(objective.spreadable))
        self.slider.mark(frame.overview.safe_spread if frame and frame.overview else None)
        if objective is not None and objective.chosen and not (self._timer.isActive() or self.slider.isSliderDown()):
            self._show(objective.shares)

    def _show(self, shares: Collection[Fraction]) -> None:
        share = max(shares) if len(shares) == 1 else None
        if self.percent.value() != (_MIXED if share is None else float(100 * share)):  # or typing would be wiped out
            with QSignalBlocker(self.percent):
                self.percent.show_share(share)
        self._place_slider(float(100 * max(shares)))

    def _place_slider(self, percent: float) -> None:
        nearest = min(PERCENTAGES, key=lambda percentage: abs(percentage - percent))
        with QSignalBlocker(self.slider):
            self.slider.setValue(PERCENTAGES.index(nearest))

    def _begin_drag(self) -> None:
        self._undo_group, self._workspace.is_dragging = object(), True

    def _end_drag(self) -> None:
        if self._timer.isActive():
            self._write()
        self._workspace.is_dragging = False

    def _write_soon(self) -> None:
        if (objective := self._edits.objective) is None:
            return
        percent = self.percent.value() if self.percent.value() >= 0 else PERCENTAGES[self.slider.value()]
        with QSignalBlocker(self.percent):
            self.percent.show_share(Fraction(percent) / 100)
        if not self.slider.isSliderDown():
            self._undo_group = object()
            self._place_slider(percent)
        self._timer.start(min(_MAX_DELAY, math.floor(_DELAY_PER_COST * len(objective.spreadable))))

    def _write(self) -> None:
        self._timer.stop()
        chosen, self._chosen = self._chosen, None
        if (objective := self._edits.objective) is not None:
            share = Fraction(f"{self.percent.value():.4f}") / 100
            self._edits.write(objective.with_spread(share, chosen), self._undo_group)
