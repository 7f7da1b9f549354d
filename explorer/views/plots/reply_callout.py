"""Shows the reply to a student's move where the move was made."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRect, QRectF, QSize, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QAbstractButton, QWidget

from explorer.engine.numeric.arithmetic import as_floats
from explorer.figures.camera import View
from explorer.figures.geometry2d import XY
from explorer.figures.scene import Scene
from explorer.teaching.practice import Game, Judgement, Move
from explorer.teaching.walkthrough import game_in
from explorer.views.plots.callout import BOLD_LABEL, Callout, Obstacle, obstacles_in
from explorer.views.plots.canvas import Canvas
from explorer.views.state.workspace import Workspace

_NOT_IN_PLAY = 90.0  # the cost of covering a button
_HEADINGS: dict[Judgement, str] = {
    "right": "Right",
    "wrong": "No",
    "unproved": "Not proved yet",
    "hint": "Hint",
    "note": "",
}


class _Click(NamedTuple):
    """A pixel, which means the same point only while the view and the plot's size stay."""

    at: XY
    view: View | None
    size: QSize


class ReplyCallout(Callout):
    """Points at the vertex, constraint or button that a reply is about, and follows it when the plot moves.

    `button_for` gives the button at which a move's reply belongs, and whether it belongs there even if the plot
    shows the move.
    """

    def __init__(
        self, workspace: Workspace, bar: QWidget, canvas: Canvas, button_for: Callable[[Move], tuple[QWidget, bool]]
    ) -> None:
        super().__init__(bar.window())
        self._workspace, self._bar, self._canvas, self._button_for = workspace, bar, canvas, button_for
        self._click: _Click | None = None
        self._click_of_move: _Click | None = None
        self._moves: tuple[Move, ...] = ()
        self._picture: Scene | None = None
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self.refresh)
        canvas.viewport().installEventFilter(self)
        workspace.frame_changed.connect(self.refresh_soon)

    def refresh_soon(self) -> None:
        """Refresh once the plot and the layout have caught up."""
        self._timer.start()

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseButtonRelease:
            at = event.position() / self._canvas.magnification
            self._click = _Click((at.x(), at.y()), self._canvas.view, self._canvas.size())
        elif event.type() == QEvent.Type.Paint and self.isVisible() and self._canvas.picture is not self._picture:
            self.refresh_soon()
        return False

    def refresh(self) -> None:
        frame, canvas = self._workspace.frame, self._canvas
        game = game_in(frame.walkthrough) if frame else None
        if frame is None or game is None or game.reply is None or frame.index != frame.walkthrough.initial_step:
            self.hide()
            return
        if (moves := frame.request.query.moves or ()) != self._moves:
            self._moves, self._click_of_move, self._click = moves, self._click, None
        reply, self._picture = game.reply, canvas.picture
        subject = reply.subject or moves[-1]
        self.setFont(self._bar.font())
        if game.is_over:
            self.say(reply.judgement, "Right, and finished", f"{reply.reason}\n{game.score}", self._workspace.theme)
        else:
            self.say(reply.judgement, _HEADINGS[reply.judgement], reply.reason, self._workspace.theme)
        button, is_at_button = self._button_for(subject)
        is_whole = frame.plots["range"].reduction is None
        pixel = self._pixel_of(game, subject) if is_whole and not is_at_button else None
        plot, bar = self._box_of(canvas), self._box_of(self._bar)
        if pixel is None:
            spot = QPoint(self._box_of(button).center().x(), self._box_of(button).bottom())
        else:
            spot = plot.topLeft() + (QPointF(*pixel) * canvas.magnification).toPoint()
        room = QRect(QPoint(bar.left(), bar.bottom() + 10), QPoint(bar.right(), plot.bottom()))
        self.point_at(spot, room, list(self._obstacles()), is_ringed=pixel is not None)

    def _obstacles(self) -> Iterator[Obstacle]:
        """Yield what should stay in view. The plot of the plans counts for less, as no move is made there."""
        for child in self.window().findChildren(QWidget):
            if isinstance(child, QAbstractButton) and child.isVisible():
                yield Obstacle(QRectF(self._box_of(child)), _NOT_IN_PLAY)
            elif isinstance(child, Canvas) and child.isVisible():
                for box, cost in obstacles_in(child, self._box_of(child).topLeft()):
                    yield Obstacle(box, cost if child is self._canvas else min(cost, BOLD_LABEL) / 2)

    def _box_of(self, widget: QWidget) -> QRect:
        return QRect(widget.mapTo(self.window(), QPoint()), widget.size())

    def _pixel_of(self, game: Game, move: Move) -> XY | None:
        """Return where the plot shows a vertex or a constraint, or None if it does not."""
        canvas, picture = self._canvas, self._picture
        if picture is None:
            return None
        if move.kind == "vertex":
            points = np.array(
                [move.point[:-1]] if move.point[-1] and len(move.point) == game.points.shape[1] else [], float
            )
        elif move.kind == "cut":
            was_clicked = game.reply is not None and game.reply.judgement != "hint"
            click = self._click_of_move
            if was_clicked and click is not None and (click.view, click.size) == (canvas.view, canvas.size()):
                return click.at
            shape = game.model.uncertainty_set.polyhedron
            vertices = shape.generators.vertices
            points = as_floats(vertices[vertices @ shape.normals[move.row] == shape.offsets[move.row]])
        else:
            return None
        if not len(points):
            return None
        (x, y), frame = picture.viewport.pixel(points.mean(axis=0)), picture.viewport.frame
        return (x, y) if frame.left <= x <= frame.right and frame.top <= y <= frame.bottom else None
