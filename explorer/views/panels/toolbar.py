"""The row of buttons at the top. All of them are in the menus too, so some can give way in a narrow window."""

from collections.abc import Sequence

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLayout, QMenu, QWidget

from explorer.views.state.workspace import Workspace
from explorer.views.widgets.buttons import action_button, menu_button
from explorer.views.widgets.style import button_stylesheet

_GAP, _BETWEEN_GROUPS = 4, 18


class ToolBar(QWidget):
    """Groups of buttons, the last at the right. In a narrow window the optional ones are hidden, in their order."""

    def __init__(
        self, workspace: Workspace, examples: QMenu, groups: Sequence[Sequence[QAction]], optional: Sequence[QAction]
    ) -> None:
        super().__init__()
        self._workspace = workspace
        buttons = {action: action_button(action) for group in groups for action in group}
        self._buttons = [menu_button("Examples", examples), *buttons.values()]
        self._optional = [buttons[action] for action in optional]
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
        workspace.style_changed.connect(self._apply_theme)

    def minimumSizeHint(self) -> QSize:
        optional_width = sum(button.sizeHint().width() + _GAP for button in self._optional if not button.isHidden())
        return self._row.sizeHint() - QSize(optional_width, 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        room = self.width() - self.minimumSizeHint().width()
        for button in reversed(self._optional):
            room -= button.sizeHint().width() + _GAP
            button.setVisible(room >= 0)
        super().resizeEvent(event)

    def _apply_theme(self) -> None:
        for button in self._buttons:
            button.setStyleSheet(button_stylesheet(self._workspace.theme))
