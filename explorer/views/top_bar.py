"""The row of buttons at the top."""

from collections.abc import Sequence

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QMenu, QWidget

from explorer.views.buttons import action_button, menu_button
from explorer.views.style import button_sheet
from explorer.views.workspace import Workspace


class TopBar(QWidget):
    def __init__(
        self, workspace: Workspace, examples: QMenu, groups: Sequence[Sequence[QAction]], last: Sequence[QAction]
    ) -> None:
        super().__init__()
        self._workspace = workspace
        self._buttons = [menu_button("Examples", examples)]
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 5, 10, 5)
        layout.setSpacing(4)
        layout.addWidget(self._buttons[0])
        for index, group in enumerate(groups):
            layout.addSpacing(18 * bool(index))
            for action in group:
                self._buttons.append(action_button(action))
                layout.addWidget(self._buttons[-1])
        layout.addStretch()
        for action in last:
            self._buttons.append(action_button(action))
            layout.addWidget(self._buttons[-1])
        workspace.look_changed.connect(self._recolour)

    def _recolour(self) -> None:
        for button in self._buttons:
            button.setStyleSheet(button_sheet(self._workspace.theme))
