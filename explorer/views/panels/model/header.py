"""Above the verdict: the model's name and size, its spread, and the ways to take the answer away."""

from collections.abc import Sequence

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from explorer.figures.typeset import counted
from explorer.views.panels.spread_slider import SpreadSlider
from explorer.views.state.cost_edits import CostEdits
from explorer.views.widgets.buttons import action_button
from explorer.views.widgets.elided_label import ElidedLabel
from explorer.views.widgets.style import emphasised, plain_label
from explorer.walkthrough.model_summary import gain_of, size_of

_MAX_TITLE_LENGTH = 200


class ModelHeader(QWidget):
    """One row, in which only the name and the size give way."""

    def __init__(self, edits: CostEdits, exports: Sequence[QAction]) -> None:
        super().__init__()
        self._edits = edits
        self.title, self.sizes = ElidedLabel(), ElidedLabel(is_muted=True)
        self.title.setFont(emphasised(self.font(), 1.25))
        self.subject, self.spread = plain_label(), SpreadSlider(edits)
        names, row = QVBoxLayout(), QHBoxLayout(self)
        names.setSpacing(0)
        names.addWidget(self.title)
        names.addWidget(self.sizes)
        row.setContentsMargins(6, 0, 0, 0)
        row.addLayout(names, 1)
        row.addWidget(self.subject)
        row.addWidget(self.spread)
        row.addSpacing(12)
        for action in exports:
            button = action_button(action)
            button.padding = (9, 5)
            row.addWidget(button)
        edits.changed.connect(self._refresh)

    def _refresh(self) -> None:
        workspace, frame = self._edits.workspace, self._edits.workspace.frame
        if not workspace.shows_tables:
            return
        self.title.setText((frame and frame.problem.title[:_MAX_TITLE_LENGTH]) or workspace.document.name)
        if frame is None:
            self.sizes.clear()
            self.subject.clear()
            return
        problem, gain = frame.problem, gain_of(frame.problem)
        relaxed = [f"LP relaxation: {counted(len(problem.relaxed), 'variable')} made continuous"] * bool(
            problem.relaxed
        )
        self.sizes.setText(" · ".join([*relaxed, size_of(problem)]))
        if (objective := self._edits.objective) is not None:
            count = len(objective.chosen)
            is_all = count == sum(bool(cost.weights or cost.constant) for cost in problem.objective.values())
            subject = f"{gain.title()}s" if is_all or not count else counted(count, gain)
            self.subject.setText(f"{subject} {'varies' if count == 1 and not is_all else 'vary'} by")
