"""The pixels of a part of a widget, kept for as long as what it shows stays the same."""

from collections.abc import Callable

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter, QPixmap, QTransform


class KeptPixels:
    """An opaque picture is stored once it is wanted twice in a row, so that one which keeps changing costs no copy.

    Any other is stored at once, since text comes out a little heavier on a clear ground and would flicker.
    """

    def __init__(self, is_opaque: bool = False) -> None:
        self._is_opaque = is_opaque
        self._key: object = None
        self._pixmap: QPixmap | None = None

    def paint(self, painter: QPainter, area: QRect, content: object, draw: Callable[[QPainter], None]) -> None:
        """Paint what `draw` does within an area of the widget. `content` must decide what that is."""
        ratio, transform = painter.device().devicePixelRatioF(), painter.worldTransform()
        if (key := (content, area, ratio, transform)) != self._key:
            self._key, self._pixmap = key, None
            if self._is_opaque:
                draw(painter)
                return
        if self._pixmap is None:
            pixmap = QPixmap(area.size() * ratio)
            pixmap.setDevicePixelRatio(ratio)
            if not self._is_opaque:
                pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as inner:
                inner.setFont(painter.font())
                inner.setWorldTransform(transform * QTransform.fromTranslate(-area.x(), -area.y()))
                draw(inner)
            self._pixmap = pixmap
        painter.setWorldMatrixEnabled(False)
        painter.drawPixmap(area.topLeft(), self._pixmap)
        painter.setWorldMatrixEnabled(True)
