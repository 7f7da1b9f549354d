"""Makes the pictures in docs/images with the program itself: python docs/pictures.py"""

import math
import os
import tempfile
from pathlib import Path

IMAGES = Path(__file__).parent / "images"


def figures() -> None:
    import explorer

    factory, solid = (explorer.solve(explorer.load(name)) for name in ("factory-triangle", "late-witness"))
    explorer.figure(factory, step="all", width="20cm", text_size=9).save(IMAGES / "cuts.gif", dpi=110)
    explorer.figure(solid, width="22cm", text_size=9).save(IMAGES / "space.svg")


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from PySide6.QtCore import QSettings
    from PySide6.QtWidgets import QApplication

    from explorer.views import runner
    from explorer.views.application import configure
    from explorer.views.window import Window

    application = QApplication([])
    configure(application)
    runner.PATIENCE = math.inf
    with tempfile.TemporaryDirectory() as folder:  # so that nobody's own layout shows
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        window = Window()
        window.resize(1440, 900)
        window.files.open("factory-triangle")
        window.workspace.go_to(3)
        window.show()
        application.processEvents()
        window.grab().save(str(IMAGES / "window.png"))
    figures()


if __name__ == "__main__":
    main()
