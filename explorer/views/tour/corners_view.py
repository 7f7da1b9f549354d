"""The picture of a polytope's corners, under their number."""

from PySide6.QtCore import QLineF, QPointF, QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from explorer.figures.style import Role
from explorer.tour.corners import Projection
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.style import colour, emphasised, tint

_MARGIN = 24
_FEW_POINTS = 64


class CornersView(QWidget):
    """Paints a `Projection` in the colour of a role."""

    def __init__(self, workspace: Workspace, role: Role) -> None:
        super().__init__()
        self._workspace, self._role = workspace, role
        self._projection: Projection | None = None

    def show_projection(self, projection: Projection) -> None:
        self._projection = projection
        self.setAccessibleName(f"A {projection.name} with {projection.corner_count:,} corners")
        self.update()

    @reports_faults
    def paintEvent(self, _event: QPaintEvent) -> None:
        if (projection := self._projection) is None:
            return
        theme, line = self._workspace.theme, 2 * self.fontMetrics().height()
        radius = max(1.0, min(self.width(), self.height() - 4 * line) / 2 - _MARGIN)
        middle = QPointF(self.width() / 2, self.height() / 2 + line / 2)
        top = round(middle.y() - radius) - _MARGIN - 2 * line
        points = [middle + QPointF(x, -y) * radius for x, y in projection.points.tolist()]
        is_sparse = len(points) <= _FEW_POINTS
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(tint(theme, self._role, 0.7 if len(points) <= 16 else 0.2))
            painter.drawLines([QLineF(points[start], points[end]) for start, end in projection.edges])
            size = 9 if is_sparse else max(2.0, 72 / len(points) ** 0.5)
            cap = Qt.PenCapStyle.RoundCap if size > 2 else Qt.PenCapStyle.SquareCap  # which is far quicker
            painter.setPen(QPen(colour(theme, self._role), size, c=cap))
            painter.drawPoints(points)
            for text, y, role, font in (
                (f"Corners of a {projection.name}", top, Role.INK, emphasised(self.font(), 1.2)),
                (f"{projection.corner_count:,}", top + line, self._role, emphasised(self.font(), 1.6)),
                (projection.caption, round(middle.y() + radius) + _MARGIN // 2, Role.MUTED, self.font()),
            ):
                painter.setFont(font)
                painter.setPen(colour(theme, role))
                painter.drawText(QRect(0, y, self.width(), line), Qt.AlignmentFlag.AlignCenter, text)
