"""Makes the pictures in docs/images with the program itself: python docs/pictures.py"""

import math
import os
import tempfile
import time
from pathlib import Path

IMAGES = Path(__file__).parent / "images"
LAST = 1000


def figures() -> None:
    import explorer

    factory, solid = (explorer.solve(explorer.load(name)) for name in ("factory-triangle", "late-witness"))
    explorer.figure(factory, step="all", width="20cm", text_size=9).save(IMAGES / "cuts.gif", dpi=110)
    explorer.figure(solid, width="22cm", text_size=9).save(IMAGES / "space.svg")


def screenshots() -> None:
    from PySide6.QtTest import QTest

    from explorer.views.main_window import MainWindow

    window = MainWindow()
    window.resize(1440, 900)
    window.show()
    workspace = window.workspace

    def shoot(name: str, step: int) -> None:
        while workspace.runner.is_busy:
            time.sleep(0.05)  # unlike qWait, this lets the analysis's thread run
            QTest.qWait(1)
        workspace.go_to(step)
        QTest.qWait(600)  # for layouts to settle and a cut to finish its sweep
        window.grab().save(str(IMAGES / f"{name}.png"))

    window.files.open("factory-triangle")
    shoot("window", 3)
    workspace.edit(workspace.document.text.replace("  c1 <= 5\n", "  c1 <= 6\n"))
    shoot("witness", LAST)
    workspace.choose_analysis("regret")
    shoot("regret", LAST)
    workspace.undo()
    window.files.open("bakery")
    shoot("sensitivity", 1)
    window.files.open("stigler")
    workspace.choose_analysis("compare")
    shoot("model", LAST)


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from PySide6.QtCore import QSettings
    from PySide6.QtWidgets import QApplication

    from explorer.views.application import configure
    from explorer.views.state import runner

    application = QApplication([])
    configure(application)
    runner.INLINE_TIMEOUT = math.inf
    with tempfile.TemporaryDirectory() as folder:  # so that nobody's own layout shows
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        screenshots()
    figures()


if __name__ == "__main__":
    main()
