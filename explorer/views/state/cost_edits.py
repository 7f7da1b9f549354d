"""Edits of the costs' ranges, which all spread sliders and tables share."""

from collections.abc import Hashable

from PySide6.QtCore import QObject, Signal

from explorer.editing.spread import ObjectiveText
from explorer.views.state.workspace import Workspace


class CostEdits(QObject):
    """Knows where the costs stand in the text, also while the analysis has not caught up with its own edits."""

    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.workspace = workspace
        self._objective: ObjectiveText | None = None
        workspace.opened.connect(self._forget)
        workspace.frame_changed.connect(self.changed)

    @property
    def objective(self) -> ObjectiveText | None:
        """The costs of the present text, or None until it has been read."""
        text, frame = self.workspace.document.text, self.workspace.frame
        if self._objective is None or self._objective.text != text:
            if frame is None or frame.text != text:
                return None
            self._objective = frame.overview.objective if frame.overview else ObjectiveText.of(text, frame.problem)
        return self._objective

    def write(self, objective: ObjectiveText, group: Hashable | None = None) -> None:
        """Put changed costs into the text. Successive edits of the same `group` make one undo step."""
        self._objective = objective
        self.workspace.edit(objective.text, group)
        self.changed.emit()

    def _forget(self) -> None:
        self._objective = None
