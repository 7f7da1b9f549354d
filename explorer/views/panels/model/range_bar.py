"""The picture of one cost in a table: its stated range, over the range in which the plan stays best."""

import math
from fractions import Fraction
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QPainter

from explorer.editing.gestures.snapping import GRID, rounded, step_of
from explorer.engine.numeric.arithmetic import as_fraction
from explorer.figures.style import Role
from explorer.figures.table import RangeBar
from explorer.figures.theme import Theme
from explorer.views.widgets.style import colour, tint

_USUAL_SHARE = 0.1  # sets the scale while no cost varies
_ROOM = 1.6  # the least ratio of the picture to the stated range
_FINE_GRID = 0.5  # pixels
_HOLDS, _STATED, _AT_RISK, _TICK = 0.78, 0.26, 0.52, 0.56  # heights, as shares of the row's


class BarScale(NamedTuple):
    """The map between costs and pixels in one cell. The nominal cost is in the middle."""

    cell: QRectF
    middle: float
    reach: float  # from the middle to an edge

    @classmethod
    def of(cls, bar: RangeBar, cell: QRectF, share: float) -> "BarScale":
        """Return the scale that all costs of this spread have in common, or a wider one if the range needs it."""
        size = abs(bar.nominal) or _farthest(bar.stated, 0) or 10 * _farthest(bar.holds, 0) or 1.0
        needed = max(share or _USUAL_SHARE, _farthest(bar.stated, bar.nominal) / size)
        return cls(cell, bar.nominal, size * float(step_of(_ROOM * needed)))

    def x_of(self, cost: float) -> float:
        offset = max(-1.0, min(1.0, (cost - self.middle) / self.reach))
        return self.cell.center().x() + offset * self.cell.width() / 2

    def cost_at(self, x: float, snaps: bool) -> Fraction:
        per_pixel = 2 * self.reach / self.cell.width()
        cost = self.middle + (x - self.cell.center().x()) * per_pixel
        return as_fraction(rounded(cost, per_pixel * (GRID / 2 if snaps else _FINE_GRID)))

    def band(self, low: float, high: float, thickness: float) -> QRectF:
        height, left = round(thickness * self.cell.height()), round(self.x_of(low))
        return QRectF(left, self.cell.top() + (self.cell.height() - height) // 2, round(self.x_of(high)) - left, height)


def _farthest(ends: tuple[float, float], origin: float) -> float:
    return max((abs(end - origin) for end in ends if math.isfinite(end)), default=0.0)


def paint_bar(painter: QPainter, bar: RangeBar, scale: BarScale, theme: Theme, has_handles: bool) -> None:
    """Paint a bar, with hatching where the stated range sticks out."""
    (low, high), (least, most) = bar.stated, bar.holds
    painter.fillRect(scale.band(least, most, _HOLDS), tint(theme, Role.CONE, 0.24))
    painter.fillRect(scale.band(low, high, _STATED), tint(theme, Role.RANGE, 1.0))
    alarm = colour(theme, Role.WITNESS)
    for start, end in ((low, min(least, high)), (max(most, low), high)):
        if start < end and not math.isclose(start, end):
            outside = scale.band(start, end, _AT_RISK)
            painter.fillRect(outside, tint(theme, Role.WITNESS))
            painter.fillRect(outside, QBrush(alarm, Qt.BrushStyle.BDiagPattern))
            painter.setPen(alarm)
            painter.drawRect(outside.adjusted(0, 0, 0, -1))
    painter.fillRect(scale.band(bar.nominal, bar.nominal, _TICK).adjusted(0, 0, 1, 0), colour(theme, Role.INK))
    if has_handles:
        for end in bar.stated:
            painter.fillRect(scale.band(end, end, _HOLDS).adjusted(-2, 0, 2, 0), colour(theme, Role.RANGE))
