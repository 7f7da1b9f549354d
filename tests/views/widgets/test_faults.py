"""An exception while painting gives the usual message. Unguarded it ends the process, so the cases run in a child."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.quick

SCRIPT = """
import gc, sys
from pathlib import Path
from unittest.mock import patch
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox
from explorer.views import application, main_window
from explorer.views.services import recovery
from explorer.views.state import runner

app = QApplication([])
application.configure(app)
recovery.recovery_folder = lambda: Path("recovery").absolute()
runner.INLINE_TIMEOUT = 600  # qWait keeps the interpreter lock, and so would starve an analysis on its thread
main = main_window.MainWindow()
sys.excepthook = application.FaultHandler(main)
main.files.open("factory-triangle")
main.workspace.edit(main.workspace.document.text + "# unsaved")
main.show()
assert not main.workspace.runner.is_busy
main.export_actions.open_dialog()
gc.freeze()

def fail(*_):
    raise KeyError("unforeseen")

for name in sys.argv[1:]:
    for copy in Path("recovery").glob("*.json"):
        copy.unlink()
    with patch("explorer.views." + name, fail):
        main.resize(main.width() + 10, main.height())  # so that nothing is painted from a cache
        for _ in range(2):
            for widget in app.topLevelWidgets():
                widget.grab()
            QTest.qWait(20)
            gc.collect()
    boxes = [box for box in main.findChildren(QMessageBox) if box.isVisible()]
    print(name, [*(box.text() for box in boxes), *map(Path.read_text, Path("recovery").glob("*.json"))], flush=True)
    for box in boxes:
        box.close()
main.workspace.runner.shut_down()
"""
BROKEN = [
    "plots.canvas.paint",
    "panels.table_view.are_linked",
    "panels.banner.tint",
    "panels.timeline.tint",
    "dialogs.export_preview.paint_figure",
]


def test_an_exception_while_painting_is_reported_and_the_text_is_kept(tmp_path):
    environment = {**os.environ, "XDG_CONFIG_HOME": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT, *BROKEN], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    for name, line in zip(BROKEN, done.stdout.splitlines(), strict=True):
        assert "Something went wrong inside the program (KeyError)" in line, name
        assert "# unsaved" in line, name
