"""A line that opens to show controls which are seldom wanted."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QToolButton, QVBoxLayout, QWidget


class Fold(QWidget):
    """A button with a summary, and under it a body that starts hidden."""

    def __init__(self, body: QWidget, tip: str) -> None:
        super().__init__()
        self._body, self._summary = body, ""
        self.button = QToolButton()
        self.button.setToolTip(tip)
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.button.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.button.setMinimumWidth(40)
        self.button.setStyleSheet(
            "QToolButton { background: transparent; border: 1px solid transparent; padding: 1px 0 }"
            "QToolButton:hover, QToolButton:focus { color: palette(highlight) }"
        )
        self.button.clicked.connect(self._toggle)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.button)
        column.addWidget(body)
        body.hide()

    def summarise(self, summary: str) -> None:
        """Write what the line says, open or closed."""
        self._summary = summary
        self.button.setText(f"{'▸' if self._body.isHidden() else '▾'} {summary}")
        self.button.setAccessibleName(summary)

    def _toggle(self) -> None:
        self._body.setVisible(self._body.isHidden())
        self.summarise(self._summary)
