"""One long task behind a progress dialog that can cancel it."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from threading import Event
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QProgressDialog, QWidget

from explorer.engine.control import Monitor, run_limits, watched
from explorer.views.widgets.style import plain_label

_Result = TypeVar("_Result")
_POLL = 20  # milliseconds
_FOCUS_DELAY = 250  # milliseconds; a window manager overrides a request that comes while it is choosing


def in_background(parent: QWidget, text: str, work: Callable[[], _Result]) -> _Result:
    """Run `work` on another thread and return its result. Meanwhile the window repaints but takes no input.

    Raises whatever `work` raises, or `Cancelled`.
    """
    cancel, monitor = Event(), Monitor()

    def limited_work() -> _Result:
        with run_limits(cancel=cancel), watched(monitor):
            return work()

    dialog = QProgressDialog(parent, minimum=0, maximum=0)
    dialog.setLabel(plain_label(text))
    dialog.setWindowTitle("OFC Explorer")
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    dialog.canceled.connect(cancel.set)
    with ThreadPoolExecutor(1, "analysis") as pool:
        future: Future[_Result] = pool.submit(limited_work)
        loop, timer = QEventLoop(), QTimer(interval=_POLL)
        timer.timeout.connect(lambda: loop.quit() if future.done() else None)
        timer.timeout.connect(lambda: dialog.setLabelText(f"{text} {monitor.note}".strip()))
        timer.start()
        dialog.show()
        loop.exec()
        timer.stop()
    dialog.reset()
    dialog.hide()
    dialog.deleteLater()
    return future.result()


def accept_after_work(dialog: QDialog) -> None:
    """Accept a dialog and make sure that its parent gets the keyboard back.

    When a dialog closes together with its progress dialog, a window manager may give the keyboard to nobody.
    """
    dialog.accept()
    if (window := dialog.parentWidget()) is not None:
        QTimer.singleShot(_FOCUS_DELAY, window, partial(_reclaim_keyboard, window))


def _reclaim_keyboard(window: QWidget) -> None:
    if QGuiApplication.focusWindow() is None:
        window.activateWindow()
