"""Starts the window, and keeps it alive through unexpected exceptions."""

import signal
import sys
import traceback
from types import TracebackType

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox

from explorer._resources import RESOURCES
from explorer.engine.numeric.arithmetic import EXACT
from explorer.export.qt_process import claim_process
from explorer.views.main_window import MainWindow
from explorer.views.tour.launch import was_tour_shown
from explorer.views.widgets import messages

_MIN_POINT_SIZE = 10.0


def run(source: str, offers_tour: bool = False) -> int:
    """Show the window on a file or an example, and return the exit status once it closes.

    With `offers_tour`, it begins with the tour, unless that has been shown before.
    """
    application = QApplication(sys.argv[:1])
    configure(application)
    # Left to itself, Python might collect Qt's objects on the analysis thread.
    collector = GarbageCollector()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = MainWindow()
    sys.excepthook = FaultHandler(window)
    EXACT.number(0)  # or its import would count against the first frame's inline timeout
    window.files.open(source)
    window.show()
    if offers_tour and not was_tour_shown():
        window.open_tour()
    QTimer.singleShot(0, window.recovery.offer)
    status = application.exec()
    collector.timer.stop()
    return status


def configure(application: QApplication) -> None:
    """Set the application's name, icon, style and font. Call this before any window is made."""
    claim_process()
    application.setOrganizationName("ofc-explorer")
    application.setApplicationName("ofc-explorer")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    # Each call from Qt into Python waits this long for its turn while an analysis runs.
    sys.setswitchinterval(0.0002)
    application.setStyle("Fusion")
    font = application.font()
    font.setPointSizeF(max(font.pointSizeF(), _MIN_POINT_SIZE))
    application.setFont(font)


class FaultHandler:
    """A `sys.excepthook` that writes a recovery copy of the text and shows each distinct exception once."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._seen: set[str] = set()

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        self._window.recovery.write()
        if details in self._seen or any(box.isVisible() for box in self._window.findChildren(QMessageBox)):
            return
        self._seen.add(details)
        print(details, file=sys.stderr)
        text = f"Something went wrong inside the program ({kind.__name__}). Your text is unharmed and can be saved."
        # Later, since the fault may have come from painting.
        QTimer.singleShot(0, self._window, lambda: messages.tell(self._window, text, details))
