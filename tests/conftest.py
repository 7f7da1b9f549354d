import os
import threading

import pytest

os.environ["QT_QPA_PLATFORM"] = "offscreen"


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
    from explorer.views.state import runner
    from support.window_driver import Driver

    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr(recovery, "recovery_folder", lambda: tmp_path / "recovery")
    monkeypatch.setattr(runner, "INLINE_TIMEOUT", 600.0)  # so that no result depends on the machine's speed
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
