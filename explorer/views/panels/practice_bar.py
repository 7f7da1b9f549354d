"""The student's moves, for the keyboard and for dimensions that cannot be clicked."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QWidget

from explorer.engine.numeric.arithmetic import as_fraction
from explorer.figures.numbers import with_policy
from explorer.teaching.practice import Game, Move
from explorer.teaching.walkthrough import PracticeWalkthrough
from explorer.views.state.workspace import Workspace
from explorer.walkthrough.vocabulary import point_or_ray


class PracticeBar(QWidget):
    """Combo boxes for picking a vertex and a cut, and buttons for calling the verdict."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._moves: dict[QComboBox, list[Move]] = {}
        self.vertex, self.cut = QComboBox(placeholderText="Pick a vertex"), QComboBox(placeholderText="Pick a cut")
        self.necessary, self.none = QPushButton("x* is always optimal"), QPushButton("No plan is always optimal")
        again = QPushButton("Start Again")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for box in (self.vertex, self.cut):
            box.setAccessibleName(box.placeholderText())
            box.activated.connect(partial(self._choose, box))
            layout.addWidget(box, 1)
        self.necessary.clicked.connect(lambda: workspace.make_move(Move("necessary")))
        self.none.clicked.connect(lambda: workspace.make_move(Move("none")))
        again.clicked.connect(lambda: workspace.practise(True))
        for button in (self.necessary, self.none, again):
            layout.addWidget(button)
        workspace.frame_changed.connect(self._refresh)
        self.hide()

    def _choose(self, box: QComboBox, index: int) -> None:
        self._workspace.make_move(self._moves[box][index])

    def _refresh(self) -> None:
        walkthrough = self._workspace.frame.walkthrough if self._workspace.frame else None
        self.setVisible(isinstance(walkthrough, PracticeWalkthrough))
        if not isinstance(walkthrough, PracticeWalkthrough):
            return
        game = walkthrough.game
        (vertices, cuts), _ = with_policy(walkthrough.policy, lambda: _choices(game))
        for box, choices in ((self.vertex, vertices), (self.cut, cuts)):
            self._moves[box] = [move for _, move in choices]
            box.clear()
            box.addItems([text for text, _ in choices])
            box.setCurrentIndex(-1)
        if game.picked is not None:
            self.vertex.setCurrentIndex(int((game.points == game.picked).all(axis=1).argmax()))
        for control in (self.vertex, self.necessary, self.none):
            control.setEnabled(not game.is_over)
        self.cut.setEnabled(game.picked is not None)


def _choices(game: Game) -> tuple[list[tuple[str, Move]], list[tuple[str, Move]]]:
    """Return the vertices and the cuts that a student can choose, each with its name."""
    vertices = [(point_or_ray(point), Move("vertex", tuple(map(as_fraction, point)))) for point in game.points]
    rows = range(len(game.model.uncertainty_set.polyhedron))
    return vertices, [(game.words.range_row(row), Move("cut", row=row)) for row in rows]
