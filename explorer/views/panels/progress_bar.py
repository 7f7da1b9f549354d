"""The progress of a running analysis, in the status bar."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from explorer.views.keys import with_native_keys
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.buttons import text_button
from explorer.views.widgets.style import plain_label

_TICK = 250  # milliseconds; a shorter run never shows


class ProgressBar(QWidget):
    """Shows what the analysis is doing and for how long, with a button that stops it."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._began = workspace, 0.0
        self.note = plain_label()
        self._bar = QProgressBar(textVisible=False, maximum=0)
        self._bar.setFixedSize(120, 12)
        self._bar.setAccessibleName("The analysis is running")
        tip = with_native_keys("Stop, and show what has been found so far (Ctrl+.)")
        self.cancel = text_button("Stop", tip, workspace.runner.stop)
        self.cancel.setMaximumHeight(self.fontMetrics().height() + 3)  # or the status bar would grow
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 6, 0)
        for widget in (self.note, self._bar, self.cancel):
            layout.addWidget(widget)
        self._timer = QTimer(self, interval=_TICK)
        self._timer.timeout.connect(self._tick)
        workspace.runner.busy_changed.connect(self._follow)
        self.hide()

    def _follow(self, is_busy: bool) -> None:
        if is_busy:
            self._began = time.monotonic()
            self._timer.start()
        else:
            self._timer.stop()
            self.hide()

    def _tick(self) -> None:
        note = self._workspace.runner.monitor.note or "working"
        self.note.setText(f"{note[0].upper()}{note[1:]} · {time.monotonic() - self._began:.0f} s")
        self.show()
