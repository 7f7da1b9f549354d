import threading

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QWidget

from explorer.views.dialogs import experiments
from explorer.views.dialogs.experiments import ExperimentsDialog
from explorer.views.state.workspace import Workspace


@pytest.fixture
def dialog(application, qtbot):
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


def start_a_long_run(dialog, qtbot):
    dialog.form.sizes.setPlainText("1x2x4, 10x30x90")
    dialog.form.problems.setValue(1000)
    click(qtbot, dialog.run_button)
    qtbot.waitUntil(lambda: dialog.progress.value() >= 4, timeout=30_000)


def test_a_run_can_be_exported(dialog, qtbot, tmp_path, monkeypatch):
    assert not dialog.chart_button.isEnabled()
    dialog.form.methods["listing"].setChecked(False)
    click(qtbot, dialog.run_button)
    qtbot.waitUntil(lambda: not dialog.is_running, timeout=30_000)
    assert dialog.status.text().startswith("Finished 6 of 6")
    names = iter(["table.csv", "table.tex", "chart.svg"])
    monkeypatch.setattr(experiments, "choose_file_to_write", lambda *_: tmp_path / next(names))
    click(qtbot, dialog.table_button)
    click(qtbot, dialog.table_button)
    dialog.open_export().export_requested.emit()
    header, *rows = (tmp_path / "table.csv").read_text("utf-8").splitlines()
    assert "Listing" not in header
    assert [row[:7] for row in rows] == ["1,2,4,1", "2,3,6,1"]
    assert (tmp_path / "table.tex").read_text("utf-8").startswith(r"\begin{tabular}")
    assert "Rows" in (tmp_path / "chart.svg").read_text("utf-8")


def test_cancel_keeps_the_results_so_far(dialog, qtbot):
    start_a_long_run(dialog, qtbot)
    click(qtbot, dialog.cancel_button)
    qtbot.waitUntil(lambda: not dialog.is_running, timeout=30_000)
    assert dialog.status.text().startswith("Stopped")
    assert dialog.table.table.row(0).cells[:3] == ("1", "2", "4")
    assert dialog.table_button.isEnabled()


def test_closing_stops_a_run(dialog, qtbot):
    start_a_long_run(dialog, qtbot)
    dialog.close()
    assert not dialog.is_running


def test_a_run_ends_with_its_window(dialog, qtbot):
    start_a_long_run(dialog, qtbot)
    assert dialog.is_running  # the fixture deletes the window and checks that the thread ends


def test_a_bad_size_is_explained(dialog, qtbot):
    dialog.form.sizes.setPlainText("5x3x10")
    click(qtbot, dialog.run_button)
    assert not dialog.is_running
    assert "m < n" in dialog.status.text()
