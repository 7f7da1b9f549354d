"""A row of tabs that are known by their names."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QActionGroup

from explorer.views.widgets.style import plain_menu_text
from explorer.views.widgets.tab_row import TabRow


class NamedTabs(TabRow):
    """Makes its own actions, and tells which one the reader has clicked."""

    chosen = Signal(str)

    def __init__(self, name: str, padding: tuple[int, int]) -> None:
        super().__init__(name, padding)
        self._actions: dict[str, QAction] = {}
        self._group = QActionGroup(self)

    @property
    def names(self) -> list[str]:
        return list(self._actions)

    def show_names(self, names: Sequence[str], current: str) -> None:
        if list(names) != self.names:
            for action in self._actions.values():
                self._group.removeAction(action)
                action.deleteLater()
            self._actions = {name: self._group.addAction(plain_menu_text(name)) for name in names}
            for name, action in self._actions.items():
                action.setCheckable(True)
                action.triggered.connect(partial(self._choose, name))
            self.show_actions(list(self._actions.values()))
        if current in self._actions:
            self._actions[current].setChecked(True)

    def _choose(self, name: str, *_: object) -> None:
        self.chosen.emit(name)
