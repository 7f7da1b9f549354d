import threading

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QWidget

from explorer.views.dialogs import experiments
from explorer.views.dialogs.experiments import ExperimentsDialog
from explorer.views.state.workspace import Workspace


@pytest.fixture
def panel(application, qtbot):
    parent = QWidget()
    dialog = ExperimentsDialog(parent, Workspace(parent))
    dialog.form.sizes.setPlainText("1x2x4, 2x3x6")
    dialog.form.problems.setValue(1)
    dialog.form.time_limit.setValue(600)
    dialog.show()
    yield dialog
    parent.deleteLater()
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    for thread in threading.enumerate():
        if thread.name.startswith("analysis"):
            thread.join(30)
            assert not thread.is_alive()


def click(qtbot, button):
    qtbot.mouseClick(button, Qt.MouseButton.LeftButton)


def start_a_long_run(panel, qtbot):
    panel.form.sizes.setPlainText("1x2x4, 10x30x90")
    panel.form.problems.setValue(1000)
    click(qtbot, panel.run_button)
    qtbot.waitUntil(lambda: panel.progress.value() >= 4, timeout=30_000)


def test_a_run_can_be_exported(panel, qtbot, tmp_path, monkeypatch):
    assert not panel.chart_button.isEnabled()
    panel.form.methods["listing"].setChecked(False)
    click(qtbot, panel.run_button)
    qtbot.waitUntil(lambda: not panel.is_running, timeout=30_000)
    assert panel.status.text().startswith("Finished 6 of 6")
    names = iter(["table.csv", "table.tex", "chart.svg"])
    monkeypatch.setattr(experiments, "choose_file_to_write", lambda *_: tmp_path / next(names))
    click(qtbot, panel.table_button)
    click(qtbot, panel.table_button)
    panel.open_export().export_asked.emit()
    header, *rows = (tmp_path / "table.csv").read_text("utf-8").splitlines()
    assert "Listing" not in header
    assert [row[:7] for row in rows] == ["1,2,4,1", "2,3,6,1"]
    assert (tmp_path / "table.tex").read_text("utf-8").startswith(r"\begin{tabular}")
    assert "Rows" in (tmp_path / "chart.svg").read_text("utf-8")


def test_cancel_keeps_the_results_so_far(panel, qtbot):
    start_a_long_run(panel, qtbot)
    click(qtbot, panel.cancel_button)
    qtbot.waitUntil(lambda: not panel.is_running, timeout=30_000)
    assert panel.status.text().startswith("Stopped")
    assert panel.table.table.row(0).cells[:3] == ("1", "2", "4")
    assert panel.table_button.isEnabled()


def test_closing_stops_a_run(panel, qtbot):
    start_a_long_run(panel, qtbot)
    panel.close()
    assert not panel.is_running


def test_a_run_ends_with_its_window(panel, qtbot):
    start_a_long_run(panel, qtbot)
    assert panel.is_running  # the fixture deletes the window and checks that the thread ends


def test_a_bad_size_is_explained(panel, qtbot):
    panel.form.sizes.setPlainText("5x3x10")
    click(qtbot, panel.run_button)
    assert not panel.is_running
    assert "m < n" in panel.status.text()
