"""Message boxes whose text is never taken for markup."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

Button = QMessageBox.StandardButton


def tell(parent: QWidget | None, text: str, details: str = "") -> None:
    """Show a warning without waiting for it to be closed."""
    box = _box(parent, QMessageBox.Icon.Warning, text)
    box.setDetailedText(details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def ask(parent: QWidget, text: str, buttons: Sequence[Button]) -> Button:
    """Return the button pressed. The first button is the default, and Esc gives the last."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    for button in buttons:
        box.addButton(button)
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def choose(parent: QWidget, text: str, choices: Sequence[str], default: str) -> str:
    """Return the label of the button pressed. Enter and Esc both give the default, which must be harmless."""
    box = _box(parent, QMessageBox.Icon.Warning, text)
    buttons = {choice: box.addButton(choice, QMessageBox.ButtonRole.ActionRole) for choice in choices}
    box.setDefaultButton(buttons[default])
    box.setEscapeButton(buttons[default])
    box.exec()
    chosen = next((choice for choice, button in buttons.items() if button is box.clickedButton()), default)
    box.deleteLater()
    return chosen


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "OFC Explorer", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box
