import gc
import os
import threading
from functools import partial

import pytest

os.environ["QT_QPA_PLATFORM"] = "offscreen"

# Past these the program settles for less, so the machine's speed would decide what a test sees.
TIME_BUDGETS = [
    "explorer.engine.driver.SECONDS_FOR_FRACTIONS",
    "explorer.engine.robustness.sparse_method.SECONDS_FOR_THE_TOLERANCE",
    "explorer.engine.sensitivity.ranging._SECONDS_FOR_HALF_A_CURVE",
    "explorer.editing.editable_set.SECONDS_FOR_GUIDES",
    "explorer.editing.overview._TRIAL_SECONDS",
    "explorer.walkthrough.model_costs._SECONDS_FOR_STATED_RANGES",
]
WINDOW_TIME_BUDGETS = [
    "explorer.views.state.runner.INLINE_TIMEOUT",
    "explorer.views.dialogs.gallery._SECONDS_PER_THUMBNAIL",
    "explorer.views.panels.editor._PAUSE",
]
AMPLE_SECONDS = 600.0


@pytest.fixture(scope="session", autouse=True)
def _ample_time():
    with pytest.MonkeyPatch.context() as patch:
        for budget in TIME_BUDGETS:
            patch.setattr(budget, AMPLE_SECONDS)
        yield


def pytest_collection_finish():
    gc.freeze()  # or each full collection would go through all the collected tests


@pytest.fixture(scope="session")
def application(qapp):
    from explorer.engine.numeric.arithmetic import EXACT
    from explorer.views.application import configure

    configure(qapp)
    EXACT.number(0)
    return qapp


@pytest.fixture
def new_window(application, qtbot, tmp_path, monkeypatch):
    """Return a function that opens windows whose settings and recovery copies stay in the test's folder."""
    from PySide6.QtCore import QEvent, QSettings

    from explorer.views.main_window import MainWindow
    from explorer.views.services import recovery
    from support.window_driver import Driver

    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr(recovery, "recovery_folder", lambda: tmp_path / "recovery")
    for budget in WINDOW_TIME_BUDGETS:
        monkeypatch.setattr(budget, AMPLE_SECONDS)
    monkeypatch.setattr(qtbot, "waitUntil", partial(qtbot.waitUntil, timeout=60_000))
    windows = []

    def open_window(source="factory-triangle"):
        window = MainWindow()
        windows.append(window)
        window.resize(1440, 900)
        window.files.open(str(source))
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return Driver(window, qtbot)

    yield open_window
    for window in windows:
        window.files.may_discard = lambda: True
        window.close()
        window.deleteLater()
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not [thread for thread in threading.enumerate() if thread.name == "analysis"]


@pytest.fixture
def app(new_window):
    return new_window()
