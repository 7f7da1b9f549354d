"""Quick painting of a picture in motion, in which markers and level text are copied to the nearest pixel."""

import math
from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPixmap

from explorer.export.painting import paint
from explorer.figures.scene import Element, Mark, Text
from explorer.figures.theme import Theme

_ORIGIN = (0.0, 0.0)
_OVERHANG = 4  # pixels, for italics, scripts and rims


def paint_draft(painter: QPainter, elements: Iterable[Element], theme: Theme) -> None:
    """Paint the elements of a scene in their order. The painter may be scaled, but not moved or turned."""
    scale = painter.worldTransform().m11() * painter.device().devicePixelRatioF()
    for element in elements:
        if isinstance(element, Mark):
            bare: Mark | Text = Mark(_ORIGIN, element.marker, element.radius, element.style)
        elif isinstance(element, Text) and not element.angle:
            bare = Text(_ORIGIN, element.text, element.style, element.align, size=element.size, is_bold=element.is_bold)
        else:
            paint(painter, (element,), theme, is_draft=True)
            continue
        (x, y), (pixmap, left, top) = element.at, _picture_of(bare, theme, scale)
        painter.drawPixmap(QPointF((round(x * scale) + left) / scale, (round(y * scale) + top) / scale), pixmap)


@lru_cache(maxsize=256)
def _picture_of(element: Mark | Text, theme: Theme, scale: float) -> tuple[QPixmap, int, int]:
    """Return the picture of an element at the origin, and the device's pixel at which its top left corner lies."""
    if isinstance(element, Text):
        (left, top), _, (right, bottom), _ = element.corners
    else:
        left = top = -(right := 1.5 * element.radius)
        bottom = right
    first_x, first_y = (math.floor((end - _OVERHANG) * scale) for end in (left, top))
    last_x, last_y = (math.ceil((end + _OVERHANG) * scale) for end in (right, bottom))
    pixmap = QPixmap(last_x - first_x, last_y - first_y)
    pixmap.setDevicePixelRatio(scale)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.translate(-first_x / scale, -first_y / scale)
        paint(painter, (element,), theme)
    return pixmap, first_x, first_y
