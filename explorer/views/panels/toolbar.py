"""The row at the top: quiet buttons for the file and the text, the analyses as tabs, and the ways to teach."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QWidget

from explorer.views.widgets.buttons import action_button, menu_button
from explorer.views.widgets.tab_row import TabRow

_MARGIN, _BETWEEN_GROUPS = 6, 16


class ToolBar(QWidget):
    """In a narrow window the buttons at the right lose their labels, and then the last tabs go into a menu."""

    def __init__(
        self, examples: QMenu, editing: Sequence[QAction], analyses: Sequence[QAction], showing: Sequence[QAction]
    ) -> None:
        super().__init__()
        self.tabs = TabRow("Analyses", padding=(11, 9))
        self.tabs.show_actions(analyses)
        self._labelled = [action_button(action, "quiet", has_label=False) for action in showing]
        examples_button = menu_button("Examples", examples, "quiet", "library-big")
        examples_button.setToolTip("Open an example")
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(_MARGIN, 0, _MARGIN, 0)
        self._row.setSpacing(0)
        for button in (examples_button, *(action_button(action, "quiet", has_label=False) for action in editing)):
            self._row.addWidget(button, alignment=Qt.AlignmentFlag.AlignVCenter)
        self._row.addSpacing(_BETWEEN_GROUPS)
        self._row.addWidget(self.tabs, 1)
        for button in self._labelled:
            self._row.addWidget(button, alignment=Qt.AlignmentFlag.AlignVCenter)
        self.setMinimumWidth(self._row.minimumSize().width())

    def resizeEvent(self, event: QResizeEvent) -> None:
        for button in self._labelled:
            button.show_label(False)
        room = self.width() - self._row.sizeHint().width()
        for button in self._labelled:
            room -= button.label_width
            button.show_label(room >= 0)
        super().resizeEvent(event)
