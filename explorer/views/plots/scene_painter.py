"""Paints scenes on screen, and keeps the pixels of what has not changed since the last time."""

from functools import partial

from PySide6.QtCore import QPoint, QPointF, QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPolygonF

from explorer.export.painting import paint
from explorer.figures.layout.line_gaps import gaps_of
from explorer.figures.scene import Scene
from explorer.figures.style import Role
from explorer.figures.theme import Theme
from explorer.views.plots.draft import paint_draft
from explorer.views.widgets.kept_pixels import KeptPixels
from explorer.views.widgets.style import colour


class ScenePainter:
    """Paints the scenes of one widget. An unchanged scene is copied whole, and else an unchanged backdrop."""

    def __init__(self) -> None:
        self._whole, self._backdrop = KeptPixels(is_opaque=True), KeptPixels(is_opaque=True)

    def paint(self, painter: QPainter, size: QSize, scene: Scene, theme: Theme, is_draft: bool = False) -> None:
        """Fill a widget of this size with the scene on its paper, at the painter's scale."""
        draw = partial(self._paint_scene, size, scene, theme, is_draft)
        self._whole.paint(painter, QRect(QPoint(), size), (scene, theme, is_draft), draw)

    def _paint_scene(self, size: QSize, scene: Scene, theme: Theme, is_draft: bool, painter: QPainter) -> None:
        area = QRect(QPoint(), size)
        self._backdrop.paint(painter, area, (scene.backdrop, theme), partial(_paint_backdrop, size, scene, theme))
        # The backdrop is kept without the gaps for labels, which move.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour(theme, Role.PAPER))
        for gap in gaps_of(scene.elements):
            painter.drawConvexPolygon(QPolygonF([QPointF(*corner) for corner in gap.corners]))
        (paint_draft if is_draft else paint)(painter, scene.elements[len(scene.backdrop) :], theme)


def _paint_backdrop(size: QSize, scene: Scene, theme: Theme, painter: QPainter) -> None:
    painter.fillRect(0, 0, size.width(), size.height(), colour(theme, Role.PAPER))
    paint(painter, scene.backdrop, theme)
