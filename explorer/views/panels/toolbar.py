"""The row of buttons at the top. All of them are in the menus too, so some can give way in a narrow window."""

from collections.abc import Sequence

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLayout, QMenu, QWidget

from explorer.views.state.workspace import Workspace
from explorer.views.widgets.buttons import action_button, menu_button
from explorer.views.widgets.style import button_sheet

_GAP, _BETWEEN_GROUPS = 4, 18


class ToolBar(QWidget):
    def __init__(
        self, workspace: Workspace, examples: QMenu, groups: Sequence[Sequence[QAction]], spare: Sequence[QAction]
    ) -> None:
        """The last group stands at the right. The spare actions give way in their order."""
        super().__init__()
        self._workspace = workspace
        buttons = {action: action_button(action) for group in groups for action in group}
        self._buttons = [menu_button("Examples", examples), *buttons.values()]
        self._spare = [buttons[action] for action in spare]
        self._row = QHBoxLayout(self)
        self._row.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self._row.setContentsMargins(10, 5, 10, 5)
        self._row.setSpacing(_GAP)
        self._row.addWidget(self._buttons[0])
        for group in groups:
            if group is groups[-1]:
                self._row.addStretch()
            elif group is not groups[0]:
                self._row.addSpacing(_BETWEEN_GROUPS)
            for action in group:
                self._row.addWidget(buttons[action])
        workspace.style_changed.connect(self._recolour)

    def minimumSizeHint(self) -> QSize:
        whole = self._row.sizeHint()
        return whole - QSize(sum(each.sizeHint().width() + _GAP for each in self._spare if not each.isHidden()), 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        room = self.width() - self.minimumSizeHint().width()
        for button in reversed(self._spare):
            room -= button.sizeHint().width() + _GAP
            button.setVisible(room >= 0)
        super().resizeEvent(event)

    def _recolour(self) -> None:
        for button in self._buttons:
            button.setStyleSheet(button_sheet(self._workspace.theme))
