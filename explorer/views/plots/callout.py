"""A speech bubble that points at a spot of the window, and keeps clear of what is drawn around it."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPoint, QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from explorer.figures.geometry2d import XY
from explorer.figures.scene import Area, Element, Lines, Mark, Text
from explorer.figures.style import Kind, Role
from explorer.figures.theme import LIGHT, Theme
from explorer.teaching.practice import Judgement
from explorer.views.plots.canvas import Canvas
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.style import colour, emphasised, tint

_PADDING, _GAP, _RING = 8, 22, 11  # pixels
_WIDTHS = (19, 13)  # of the text, in lines' heights
_GRID = 6  # pixels between the places that are tried
_WRAPPED = Qt.TextFlag.TextWordWrap
# What covering a thing costs, in pixels of distance from the spot.
FORBIDDEN, BOLD_LABEL, _LABEL, _LINE = 10_000.0, 1_000.0, 120.0, 5.0


class _Form(NamedTuple):
    """How a judgement looks. The symbol and the outline tell it without the colour."""

    symbol: str
    role: Role
    is_round: bool
    line: Qt.PenStyle


_FORMS: dict[Judgement, _Form] = {
    "right": _Form("✓", Role.CONE, True, Qt.PenStyle.SolidLine),
    "wrong": _Form("✕", Role.WITNESS, False, Qt.PenStyle.SolidLine),
    "unproved": _Form("…", Role.REGION, True, Qt.PenStyle.SolidLine),
    "hint": _Form("?", Role.REGION, True, Qt.PenStyle.DashLine),
    "note": _Form("i", Role.MUTED, True, Qt.PenStyle.DotLine),
}


class Obstacle(NamedTuple):
    """A part of the window that a bubble should leave in view."""

    box: QRectF
    cost: float


class Callout(QWidget):
    """Paints a judgement with a heading and a reason over its parent. Clicks pass through it."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setAccessibleName("Answer to your move")
        self.judgement: Judgement = "note"
        self.heading = self.reason = ""
        self.spot, self.bubble = QPoint(), QRect()  # in the parent's coordinates
        self._theme, self._is_ringed = LIGHT, False
        self.hide()

    def say(self, judgement: Judgement, heading: str, reason: str, theme: Theme) -> None:
        self.judgement, self.heading, self.reason, self._theme = judgement, heading, reason, theme
        self.setAccessibleDescription(f"{heading} {reason}")

    def point_at(self, spot: QPoint, room: QRect, obstacles: Sequence[Obstacle], is_ringed: bool) -> None:
        """Show the bubble within `room`, as near the spot as the obstacles allow."""
        own = Obstacle(QRectF(spot.x() - _GAP, spot.y() - _GAP, 2 * _GAP, 2 * _GAP), FORBIDDEN if is_ringed else 0)
        places = [_best_place(self._size(width), spot, room, [own, *obstacles]) for width in _WIDTHS]
        _, self.bubble = min(places, key=lambda place: place[0])
        self.spot, self._is_ringed = spot, is_ringed
        self.setGeometry(self.bubble.united(QRect(spot, spot)).adjusted(-_GAP, -_GAP, _GAP, _GAP))
        self.show()
        self.raise_()
        self.update()

    @property
    def _badge_size(self) -> int:
        return round(1.4 * self.fontMetrics().height())

    @property
    def _heading_height(self) -> int:
        return QFontMetrics(emphasised(self.font())).height() if self.heading else 0

    def _size(self, width: int) -> QSize:
        metrics = self.fontMetrics()
        text = metrics.boundingRect(QRect(0, 0, width * metrics.height(), 0), _WRAPPED, self._unbroken_reason).size()
        heading_width = QFontMetrics(emphasised(self.font())).horizontalAdvance(self.heading)
        return QSize(
            max(text.width(), heading_width) + 2 + self._badge_size + 3 * _PADDING,
            max(text.height() + self._heading_height, self._badge_size) + 2 * _PADDING,
        )

    @property
    def _unbroken_reason(self) -> str:
        """The reason with no line break inside a point or beside an operator."""
        return re.sub(r"(?<=\d,) (?=[−\d])| (?=[≤≥<>=+−] )|(?<=[≤≥<>=+−]) ", "\u00a0", self.reason)

    @reports_faults
    def paintEvent(self, _event: QPaintEvent) -> None:
        form, theme = _FORMS[self.judgement], self._theme
        ink, bubble = colour(theme, form.role), QRectF(self.bubble)
        badge = QRectF(bubble.left() + _PADDING, bubble.top() + _PADDING, self._badge_size, self._badge_size)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(-self.pos())
            painter.setPen(QPen(ink, 2, form.line))
            if self._is_ringed:
                ring = QRectF(self.spot.x() - _RING, self.spot.y() - _RING, 2 * _RING, 2 * _RING)
                painter.drawRoundedRect(ring, _RING * form.is_round, _RING * form.is_round)
            painter.setBrush(tint(theme, form.role, 0.1))
            painter.drawRoundedRect(bubble, 12 * form.is_round, 12 * form.is_round)
            painter.setBrush(ink)
            self._paint_tail(painter)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.drawRoundedRect(badge, badge.width() / 2 * form.is_round, badge.width() / 2 * form.is_round)
            painter.setFont(emphasised(self.font()))
            painter.setPen(colour(theme, Role.PAPER))
            painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, form.symbol)
            text = bubble.adjusted(badge.width() + 2 * _PADDING, _PADDING, -_PADDING, 0)
            painter.setPen(colour(theme, Role.INK))
            painter.drawText(text, _WRAPPED, self.heading)
            painter.setFont(self.font())
            painter.drawText(text.adjusted(0, self._heading_height, 0, 0), _WRAPPED, self._unbroken_reason)

    def _paint_tail(self, painter: QPainter) -> None:
        """Join the bubble to the spot or its ring: by a wedge or, from afar, by dots that no one takes for an edge."""
        spot, bubble = self.spot, self.bubble
        x, y = (
            min(max(spot.x(), bubble.left()), bubble.right() + 1),
            min(max(spot.y(), bubble.top()), bubble.bottom() + 1),
        )
        if y != spot.y():
            x, half_base = min(max(x, bubble.left() + 16), bubble.right() - 16), QPointF(4, 0)
        else:
            y, half_base = min(max(y, bubble.top() + 16), bubble.bottom() - 16), QPointF(0, 4)
        line = QLineF(QPointF(x, y), QPointF(spot))
        line.setLength(max(1.0, line.length() - _RING * self._is_ringed))
        if line.length() > 1.5 * _GAP:
            painter.setPen(QPen(colour(self._theme, Role.MUTED), 2, Qt.PenStyle.DotLine, Qt.PenCapStyle.RoundCap))
            painter.drawLine(line)
        else:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.drawPolygon(QPolygonF([line.p1() - half_base, line.p2(), line.p1() + half_base]))


def _best_place(size: QSize, spot: QPoint, room: QRect, obstacles: Sequence[Obstacle]) -> tuple[float, QRect]:
    """Return the least cost of a box of this size, which is its distance plus what it covers, and that box."""
    width, height = size.width(), size.height()
    lefts = np.arange(room.left(), max(room.left(), room.right() - width) + 1, _GRID)
    tops = np.arange(room.top(), max(room.top(), room.bottom() - height) + 1, _GRID)
    left, top, right, bottom = np.array([obstacle.box.getCoords() for obstacle in obstacles]).T
    meets_across = (lefts[:, None] < right) & (lefts[:, None] + width > left)
    meets_down = (tops[:, None] < bottom) & (tops[:, None] + height > top)
    covered = (meets_across * np.array([obstacle.cost for obstacle in obstacles])) @ meets_down.T
    across, down = np.abs(lefts + width / 2 - spot.x()), np.abs(tops + height / 2 - spot.y())
    distances = np.hypot((across - width / 2).clip(0)[:, None], (down - height / 2).clip(0))
    costs = covered + distances + 0.05 * np.hypot(across[:, None], down)
    column, row = np.unravel_index(costs.argmin(), costs.shape)
    return float(costs.min()), QRect(int(lefts[column]), int(tops[row]), width, height)


def obstacles_in(canvas: Canvas, origin: QPoint) -> Iterator[Obstacle]:
    """Yield what a plot shows, given its top left corner. What can be clicked must not be covered."""
    for element in canvas.picture.elements if canvas.picture else ():
        for corners, cost in _parts(element):
            points = [QPointF(x, y) * canvas.magnification + QPointF(origin) for x, y in corners]
            margin = _RING if isinstance(element, Mark) else 2
            yield Obstacle(QPolygonF(points).boundingRect().adjusted(-margin, -margin, margin, margin), cost)


def _parts(element: Element) -> Iterator[tuple[Sequence[XY], float]]:
    """Yield small groups of points that together outline an element, each with the cost of covering it."""
    kind = element.links[0].kind if element.links else None
    if isinstance(element, Mark):
        yield [element.at], FORBIDDEN
    elif isinstance(element, Text) and element.is_bold and element.label:
        yield element.corners, BOLD_LABEL
    elif isinstance(element, Text):
        yield element.corners, _LABEL * (4 if kind is Kind.CORNER else 1 if element.label else 0.1)
    elif isinstance(element, Area):
        if element.style.role is Role.RANGE:
            yield element.points, FORBIDDEN
    elif isinstance(element, Lines) and element.style.role is not Role.GRID:
        for start, end in element.segments:
            points = np.linspace(start, end, 2 + min(60, int(math.dist(start, end) / _GAP))).tolist()
            yield from ((pair, _LINE * (4 if element.style.role is Role.COVER else 1)) for pair in pairwise(points))
