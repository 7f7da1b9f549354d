"""Checkable actions as a row of tabs. Those that do not fit go into a menu."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QSize
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from explorer.views.widgets.buttons import FlatButton, action_button, menu_button


class TabRow(QWidget):
    """Shows the checked tab, and as many of the first ones as there is room for."""

    def __init__(self, name: str, padding: tuple[int, int]) -> None:
        super().__init__()
        self._padding = padding
        self._tabs: list[FlatButton] = []
        self.overflow = QMenu(self)
        self._more = menu_button("More", self.overflow, "tab")
        self._more.padding = padding
        self._more.setParent(self)
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def show_actions(self, actions: Sequence[QAction]) -> None:
        for tab in self._tabs:
            tab.hide()
            tab.deleteLater()
        self._tabs = [action_button(action, "tab") for action in actions]
        for tab in self._tabs:
            tab.padding = self._padding
            tab.setParent(self)
            tab.toggled.connect(self._arrange)
        self.updateGeometry()
        self._arrange()

    def sizeHint(self) -> QSize:
        return QSize(sum(tab.sizeHint().width() for tab in self._tabs), self._more.sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return self._more.sizeHint() + QSize(max((tab.sizeHint().width() for tab in self._tabs), default=0), 0)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._arrange()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._arrange()

    def _arrange(self) -> None:
        widths = {button: button.sizeHint().width() for button in (*self._tabs, self._more)}
        shown = list(self._tabs)
        if self.sizeHint().width() > self.width():
            shown.append(self._more)
            spare = [tab for tab in self._tabs if not tab.isChecked()]
            while spare and sum(widths[button] for button in shown) > self.width():
                shown.remove(spare.pop())
        left = 0
        for button, width in widths.items():
            button.setVisible(button in shown)
            if button in shown:
                button.setGeometry(left, 0, width, self.height())
                left += width
        for action in self.overflow.actions():
            self.overflow.removeAction(action)
        self.overflow.addActions([tab.defaultAction() for tab in self._tabs if tab not in shown])
