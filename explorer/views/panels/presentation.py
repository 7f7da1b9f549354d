"""Full screen and large type, with only the verdict, the plots and the steps."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QMainWindow, QWidget

from explorer.views.panels.step_splitter import StepSplitter
from explorer.views.plots.canvas import Canvas

MAGNIFICATION = 1.5


class Presentation:
    """Switches the window to full screen and back, hiding some widgets and enlarging others."""

    def __init__(
        self,
        window: QMainWindow,
        hidden: Sequence[QWidget],
        enlarged: Sequence[QWidget],
        canvases: Collection[Canvas],
        rows: StepSplitter,
    ) -> None:
        self._window, self._rows = window, rows
        self._hidden, self._enlarged, self._canvases = hidden, enlarged, canvases
        self._state_before: tuple[Qt.WindowState, QByteArray] | None = None

    @property
    def is_on(self) -> bool:
        return self._state_before is not None

    def toggle(self) -> None:
        before, font = self._state_before, QFont()
        self._state_before = None if before else (self._window.windowState(), self._rows.saveState())
        if self.is_on:
            font.setPointSizeF(self._window.font().pointSizeF() * MAGNIFICATION)
        for widget in self._hidden:
            widget.setVisible(not self.is_on)
        for widget in self._enlarged:
            widget.setFont(font)
        for canvas in self._canvases:
            canvas.magnification = MAGNIFICATION if self.is_on else 1.0
            canvas.redraw()
        if before is None:
            self._window.showFullScreen()
        else:
            self._window.setWindowState(before[0])
        self._rows.set_presenting(self.is_on)

    def leave(self) -> None:
        if self.is_on:
            self.toggle()
