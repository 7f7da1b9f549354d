"""Buttons and combo boxes with accessible names."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QMenu, QToolButton


def action_button(action: QAction) -> QToolButton:
    """Return a button that triggers an action and follows its state."""
    button = _button()
    button.setDefaultAction(action)
    button.setAccessibleName(action.text().replace("&", ""))
    return button


def text_button(text: str, tip: str, clicked: Callable[[], object], is_checkable: bool = False) -> QToolButton:
    button = _button()
    button.setText(text)
    button.setToolTip(tip)
    button.setAccessibleName(text)
    button.setCheckable(is_checkable)
    button.clicked.connect(lambda: clicked())
    return button


def menu_button(text: str, menu: QMenu) -> QToolButton:
    """Return a button that opens a menu."""
    button = _button()
    button.setText(f"{text} ▾")
    button.setAccessibleName(text)
    button.setMenu(menu)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    return button


def chooser(name: str, choices: Mapping[str, str], chosen: Callable[[str], object]) -> QComboBox:
    """Return a combo box of labels by value, which calls `chosen` with the value that the user picks."""
    box = QComboBox()
    box.setAccessibleName(name)
    for value, label in choices.items():
        box.addItem(label, value)
    box.activated.connect(lambda index: chosen(box.itemData(index)))
    return box


def _button() -> QToolButton:
    button = QToolButton()
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the arrow keys where they were
    return button
