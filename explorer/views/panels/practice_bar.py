"""The student's buttons and keys: every move, a hint, undo and the next exercise."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QMenu, QToolButton, QWidget

from explorer.figures.numbers import with_policy
from explorer.figures.style import Kind, Link, Links
from explorer.teaching.exercises import MAX_CUTS, Exercise
from explorer.teaching.practice import NECESSARY, NONE, Game, Move
from explorer.teaching.walkthrough import game_in
from explorer.views.plots.canvas import Canvas
from explorer.views.plots.reply_callout import ReplyCallout
from explorer.views.services.exercises import ExerciseDocument, play_exercise
from explorer.views.services.files import Files
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.buttons import menu_button, text_button
from explorer.views.widgets.style import plain_menu_text
from explorer.walkthrough.plotter import corner_link
from explorer.walkthrough.vocabulary import point_or_ray


class PracticeBar(QWidget):
    """A row of buttons above the plots, each with a key. Its menus also serve where a plot cannot be clicked."""

    def __init__(self, workspace: Workspace, range_canvas: Canvas, files: Files) -> None:
        super().__init__()
        self._workspace, self._range_canvas, self._files = workspace, range_canvas, files
        self._moves_by_button: tuple[Move, ...] = ()  # the game as it stood after the last move that was made here
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(4)
        # These stand above the plot of the plans, where their answers cover nothing that must be clicked.
        self.hint = self._move_button("Hint", "First a nudge, then a right move", "?", Move("hint"))
        self.undo = self._move_button("Undo", "Take back the last right move", "U", Move("undo"))
        self._row.addSpacing(12)
        self.vertex = self._menu_button("Corner", "Pick a vertex of the cover from a list", "1", _vertices)
        self.cut = self._menu_button("Cut", "Pick a constraint of Φ from a list", "2", _cuts)
        self.necessary = self._move_button(NECESSARY, "The whole cover lies in the cone", "3", Move("necessary"))
        self.none = self._move_button(NONE, "The point that you picked lies in Φ", "4", Move("none"))
        self._row.addStretch()
        self.again = self._add(
            text_button("Restart", "Play this problem again", partial(workspace.practise, True)), "0"
        )
        self.next = self._add(text_button("Next Exercise", "Play a new problem of this size", self._play_next), "X")
        workspace.frame_changed.connect(self._refresh)
        self.hide()

    @cached_property
    def callout(self) -> ReplyCallout:
        """The bubble with the replies. It is made on first use, when the bar has its place in the window."""
        return ReplyCallout(self._workspace, self, self._range_canvas, self._button_for)

    @property
    def _game(self) -> Game | None:
        return game_in(self._workspace.frame.walkthrough) if self._workspace.frame else None

    def _add(self, button: QToolButton, key: str) -> QToolButton:
        button.setShortcut(QKeySequence(key))
        button.setToolTip(f"{button.toolTip()} ({key})")
        button.setMinimumWidth(40)  # a narrow window shortens the text
        self._row.addWidget(button)
        return button

    def _move_button(self, text: str, tip: str, key: str, move: Move) -> QToolButton:
        return self._add(text_button(text, tip, partial(self._play, move)), key)

    def _menu_button(self, text: str, tip: str, key: str, choices: Callable[[Game], list["_Choice"]]) -> QToolButton:
        menu = QMenu(self)
        menu.aboutToShow.connect(partial(self._fill, menu, choices))
        menu.aboutToHide.connect(partial(self._workspace.hover, ()))
        button = menu_button(text, menu)
        button.setToolTip(tip)
        return self._add(button, key)

    def _fill(self, menu: QMenu, choices: Callable[[Game], list["_Choice"]]) -> None:
        menu.clear()
        menu.setFont(self.font())
        if (frame := self._workspace.frame) is None or (game := self._game) is None:
            return
        for text, move, links in with_policy(frame.walkthrough.policy, partial(choices, game))[0]:
            action = menu.addAction(plain_menu_text(text), partial(self._play, move))
            action.hovered.connect(partial(self._workspace.hover, links))

    def _play(self, move: Move) -> None:
        self._moves_by_button = (*(self._workspace.request.query.moves or ()), move)
        self._workspace.make_move(move)

    def _button_for(self, move: Move) -> tuple[QWidget, bool]:
        moves = self._workspace.request.query.moves or ()
        is_at_button = moves == self._moves_by_button and move in moves[-1:]
        buttons = {
            "vertex": self.vertex,
            "cut": self.cut,
            "necessary": self.necessary,
            "none": self.none,
            "hint": self.hint,
            "undo": self.undo,
        }
        return buttons[move.kind], is_at_button

    def _play_next(self) -> None:
        document, game = self._workspace.document, self._game
        if isinstance(document, ExerciseDocument):
            exercise = document.exercise.following
        else:
            size = len(game.model.problem.parameters) if game else 0
            exercise = Exercise(dimension=min(max(size, min(MAX_CUTS)), max(MAX_CUTS)))
        play_exercise(self, self._workspace, self._files, exercise)

    def _refresh(self) -> None:
        game = self._game
        if not self._workspace.is_dragging:  # or the plot would shift under the mouse
            self.setVisible(self._workspace.is_practising)
        if not self._workspace.is_practising:
            return
        if not self._workspace.request.query.moves:
            self._moves_by_button = ()
        is_open = game is not None and not game.is_over
        for button in (self.vertex, self.necessary, self.none, self.hint):
            button.setEnabled(is_open)
        self.cut.setEnabled(game is not None and game.picked is not None)
        self.undo.setEnabled(game is not None and game.can_undo)
        self.again.setEnabled(game is not None and game.reply is not None)
        self.callout.refresh_soon()


class _Choice(NamedTuple):
    """An entry of a menu, with what lights up in the plot while it is pointed at."""

    text: str
    move: Move
    links: Links


def _vertices(game: Game) -> list[_Choice]:
    return [_Choice(point_or_ray(point), Move.picking(point), (corner_link(point[:-1]),)) for point in game.points]


def _cuts(game: Game) -> list[_Choice]:
    rows = range(len(game.model.uncertainty_set.polyhedron))
    return [_Choice(game.words.range_row(row), Move("cut", row=row), (Link(Kind.RANGE_ROW, row),)) for row in rows]
