"""The row of buttons at the top, and the settings of the chosen analysis."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QMenu, QWidget

from explorer.analyses import ANALYSES, ENGINE
from explorer.views.buttons import action_button, chooser, menu_button
from explorer.views.style import button_sheet, plain_label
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
        self.settings = SettingsBar(workspace)
        layout.addWidget(self.settings)
        for action in last:
            self._buttons.append(action_button(action))
            layout.addWidget(self._buttons[-1])
        workspace.look_changed.connect(self._recolour)

    def _recolour(self) -> None:
        for button in self._buttons:
            button.setStyleSheet(button_sheet(self._workspace.theme))


class SettingsBar(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.choosers: dict[tuple[str, str], QComboBox] = {}  # by command and option; the engine's command is ""
        self._groups: dict[str, QWidget] = {}
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for command, options in (*((each.command, each.options) for each in ANALYSES.values()), ("", (ENGINE,))):
            group = self._groups[command] = QWidget()
            row = QHBoxLayout(group)
            row.setContentsMargins(0, 0, 0, 0)
            for option in (option for option in options if option.choices):
                box = chooser(option.name.title(), option.choices, partial(workspace.choose_setting, option.name))
                box.setToolTip(option.help.capitalize())
                self.choosers[command, option.name] = box
                row.addWidget(plain_label(option.name.title()))
                row.addWidget(box)
            layout.addWidget(group)
        self.choosers["", ENGINE.name].setMinimumContentsLength(len("Auto: exact") + 1)
        workspace.frame_changed.connect(self._refresh)

    def _refresh(self) -> None:
        question, frame = self._workspace.request.question, self._workspace.frame
        for command, group in self._groups.items():
            group.setVisible(command in ("", question.analysis))
        for (_, name), box in self.choosers.items():
            box.setCurrentIndex(max(0, box.findData(question.settings.get(name))))
        engine = self.choosers["", ENGINE.name]
        in_use = f"Auto: {frame.answer.engine}" if frame and not engine.currentIndex() else ENGINE.choices["auto"]
        if engine.itemText(0) != in_use:
            engine.setItemText(0, in_use)
