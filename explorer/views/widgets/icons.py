"""The bundled icons, drawn as vectors in any colour."""

from functools import lru_cache

from PySide6.QtCore import QRectF
from PySide6.QtGui import QAction, QColor, QPainter
from PySide6.QtSvg import QSvgRenderer

from explorer._resources import RESOURCES

_PROPERTY = "iconName"


def set_icon(action: QAction, name: str) -> None:
    """Give an action's buttons the icon in this file of `resources/icons`. They notice at the action's next change."""
    action.setProperty(_PROPERTY, name)


def icon_of(action: QAction) -> str:
    """Return the name of an action's icon, which is empty if it has none."""
    return str(action.property(_PROPERTY) or "")


def paint_icon(painter: QPainter, name: str, square: QRectF, ink: QColor) -> None:
    _renderer(name, ink.name()).render(painter, square)


@lru_cache(maxsize=128)
def _renderer(name: str, ink: str) -> QSvgRenderer:
    drawing = (RESOURCES / "icons" / f"{name}.svg").read_bytes()
    return QSvgRenderer(drawing.replace(b"currentColor", ink.encode()))
