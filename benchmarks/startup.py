"""How long the window takes to be on screen, against importing PySide6, pyqtgraph and SymPy alone."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

ROUNDS = 9
IMPORTS = "import PySide6.QtWidgets, pyqtgraph, sympy, os; os._exit(0)"
# The real start, ended at the first paint of a plot that has its picture.
WINDOW = """
import os
from explorer.cli import main
from explorer.export import painting

paint = painting.paint
painting.paint = lambda *arguments: (paint(*arguments), os._exit(0))
main([])
os._exit(1)
"""


def seconds(script: str, folder: str) -> float:
    environment = {"QT_QPA_PLATFORM": "offscreen"} if not os.environ.get("DISPLAY") else {}
    environment |= {**os.environ, "XDG_CONFIG_HOME": folder, "XDG_DATA_HOME": folder}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # the libraries come compiled, as an installed app does
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", script], env=environment, check=True, capture_output=True)
    return time.perf_counter() - began


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        pairs = [(seconds(WINDOW, folder), seconds(IMPORTS, folder)) for _ in range(ROUNDS)]
    window, imports = (statistics.median(times) for times in zip(*pairs, strict=True))
    print(f"window {window:.2f} s, imports {imports:.2f} s, ratio {window / imports:.2f}")


if __name__ == "__main__":
    main()
