"""Full screen and large type, with the verdict, the problem, the plots and one sentence."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QFont
from PySide6.QtWidgets import QMainWindow, QWidget

from explorer.views.plots.canvas import Canvas

_MIN_MAGNIFICATION = 1.5
_NATURAL_HEIGHT = 540  # pixels of a screen on which type of the usual size would be large enough


class _Before(NamedTuple):
    """What a presentation changes, to be put back at its end."""

    window_state: Qt.WindowState
    switches: dict[QAction, bool]


class Presentation(QObject):
    """Switches the window to full screen and back, hiding some widgets and enlarging others.

    The checkable actions `switches` are off when it starts, and as they were when it ends.
    """

    toggled = Signal(bool)

    def __init__(
        self,
        window: QMainWindow,
        hidden: Sequence[QWidget],
        enlarged: Sequence[QWidget],
        canvases: Collection[Canvas],
        switches: Sequence[QAction],
    ) -> None:
        super().__init__(window)
        self._window, self._switches = window, switches
        self._hidden, self._enlarged, self._canvases = hidden, enlarged, canvases
        self._before: _Before | None = None

    @property
    def is_on(self) -> bool:
        return self._before is not None

    @property
    def magnification(self) -> float:
        if not self.is_on:
            return 1.0
        return max(_MIN_MAGNIFICATION, self._window.screen().size().height() / _NATURAL_HEIGHT)

    def toggle(self) -> None:
        before, font = self._before, QFont()
        switches = {switch: switch.isChecked() for switch in self._switches}
        self._before = None if before else _Before(self._window.windowState(), switches)
        if self.is_on:
            font.setPointSizeF(self._window.font().pointSizeF() * self.magnification)
        for widget in self._hidden:
            widget.setVisible(not self.is_on)
        for widget in self._enlarged:
            widget.setFont(font)
        for canvas in self._canvases:
            canvas.magnification = self.magnification
            canvas.redraw()
        for switch in self._switches:
            switch.setChecked(before is not None and before.switches[switch])
        self.toggled.emit(self.is_on)
        if before is None:
            self._window.showFullScreen()
        else:
            self._window.setWindowState(before.window_state)

    def leave(self) -> None:
        if self.is_on:
            self.toggle()
