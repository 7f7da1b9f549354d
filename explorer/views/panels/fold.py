"""A line that opens to show controls which are seldom wanted."""

from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from explorer.views.widgets.buttons import FlatButton


class Fold(QWidget):
    """A button with a summary, and under it a body that starts hidden."""

    def __init__(self, body: QWidget, tip: str) -> None:
        super().__init__()
        self._body, self._summary = body, ""
        self.button = FlatButton("quiet")
        self.button.padding = (2, 3)
        self.button.setToolTip(tip)
        self.button.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.button.setMinimumWidth(40)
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
