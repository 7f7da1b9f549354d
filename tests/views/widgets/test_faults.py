"""An exception while painting gives the usual message. Unguarded it ends the process, so each case has its own."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.quick

SCRIPT = """
import gc, sys
from pathlib import Path
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox
from explorer.views import application, main_window
from explorer.views.services import recovery

app = QApplication([])
application.configure(app)
recovery.recovery_folder = lambda: Path("recovery").absolute()
main = main_window.MainWindow()
sys.excepthook = application.FaultHandler(main)
main.files.open("factory-triangle")
main.workspace.edit(main.workspace.document.text + "# unsaved")
main.show()
while main.workspace.runner.is_busy:
    QTest.qWait(10)

def fail(*_):
    raise KeyError("unforeseen")

for module, name in (argument.rsplit(".", 1) for argument in sys.argv[1:]):
    setattr(sys.modules["explorer.views." + module], name, fail)
main.export_actions.open_dialog()
for _ in range(3):
    for widget in app.topLevelWidgets():
        widget.grab()
    QTest.qWait(20)
    gc.collect()
print(*(box.text() for box in main.findChildren(QMessageBox)), *map(Path.read_text, Path("recovery").glob("*.json")))
main.workspace.runner.shut_down()
"""


@pytest.mark.parametrize(
    "broken",
    [
        ["plots.canvas.paint"],
        ["panels.table_view.are_linked"],
        ["panels.banner.tint", "panels.timeline.tint", "dialogs.export_preview.paint_figure"],
    ],
    ids=["plot", "table", "other widgets"],
)
def test_an_exception_while_painting_is_reported_and_the_text_is_kept(broken, tmp_path):
    environment = {**os.environ, "XDG_CONFIG_HOME": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT, *broken], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert "Something went wrong inside the program (KeyError)" in done.stdout
    assert "# unsaved" in done.stdout
