"""Frame times of real drags, as multiples of a bare pyqtgraph repaint in the same run.

A frame is the mouse event, the edit, the exact analysis and a repaint of the whole 1440×900 window.
The last line is JSON, in which `slowest` is the worst of all analyses in the plane.
`--memory` drags for 10,000 frames and reports the memory in use.
"""

import argparse
import json
import math
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import numpy as np
import pyqtgraph as pg
from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QEvent, QPointF, QSettings, QStandardPaths, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QWidget

from explorer.analyses.registry import ANALYSES, DEFAULT_ANALYSIS
from explorer.editing.document import Document
from explorer.views.application import configure
from explorer.views.main_window import MainWindow
from explorer.views.plots.canvas import Canvas
from explorer.views.state import runner

PLANE = """\
maximize c1 x1 + c2 x2
subject to
  a: x1 + 6 x2 <= 58
  b: 3 x1 + 4 x2 <= 42
  c: 3 x1 + x2 <= 24
  d: 4 x1 - x2 <= 29
  e: x1 + x2 >= 2
  f: x2 - 2 x1 <= 8
  x1 >= 0
  x2 >= 0
uncertain
  c1 <= 5
  c2 <= 3.5
  c1 >= 3
  c2 >= 1.9
  c1 + c2 <= 8.1
  c1 + c2 >= 5.4
  c1 - c2 <= 2.7
  c2 - c1 <= 0.1
"""
KNOWN_PROFITS = PLANE.partition("uncertain")[0].replace("c1 x1 + c2 x2", "4 x1 + 2.7 x2")
INTERVALS = """\
minimize [-16, -15] x1 + [-18, -17] x2
subject to
  x1 <= [10, 11]
  -x1 + [5, 6] x2 <= [25, 26]
  [6, 6.5] x1 + [3, 4.5] x2 <= [81, 82]
  -x1 <= -1
  x1 + [-12, -10] x2 <= [-2, -1]
bounds
  x1 free
  x2 free
"""
SPACE = """\
maximize c1 x1 + c2 x2 + c3 x3
subject to
  2 x1 + x2 + x3 <= 14
  x1 + 3 x2 + x3 <= 16
  x1 + x2 + 2 x3 <= 14
  x1 <= 6
  x2 <= 5
  x3 <= 6
  x1 + x2 + x3 >= 1
  x1 - x2 <= 5
  x3 - x1 <= 5
  x1 >= 0
  x2 >= 0
  x3 >= 0
uncertain
  5 <= c1 <= 7
  6 <= c2 <= 8
  5 <= c3 <= 7
  c1 + c2 + c3 <= 21
  c1 + c2 + c3 >= 17
  c1 - c3 <= 1.4
  c3 - c1 <= 1.4
  c2 - c1 <= 2.5
  c2 - c3 <= 2.5
"""
ROUNDS, FRAMES_PER_ROUND = 8, 25
_LEFT, _NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
_EMPTY_SPOT = QPointF(30, 60)


class Baseline:
    def __init__(self) -> None:
        self._widget = pg.GraphicsLayoutWidget(size=(1400, 700), show=True)
        self._curves = []
        for _ in range(2):
            plot = self._widget.addPlot()
            plot.showGrid(x=True, y=True)
            plot.setRange(xRange=(0, 10), yRange=(0, 10))
            self._curves.append(plot.plot())
        QApplication.processEvents()

    def frames(self, count: int) -> Iterator[float]:
        angles = np.linspace(0, 2 * np.pi, 9)
        for index in range(count):
            radius = 3 + math.sin(index)
            for curve in self._curves:
                curve.setData(5 + radius * np.cos(angles), 5 + radius * np.sin(angles))
            began = time.perf_counter()
            self._widget.viewport().repaint()
            yield time.perf_counter() - began


def send(target: QWidget, kind: QEvent.Type, at: QPointF) -> None:
    button = _NONE if kind == QEvent.Type.MouseMove else _LEFT
    held = _NONE if kind == QEvent.Type.MouseButtonRelease else _LEFT
    event = QMouseEvent(kind, at, target.mapToGlobal(at), button, held, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(target, event)


def drag(window: MainWindow, canvas: Canvas, start: QPointF, way: QPointF, count: int) -> Iterator[float]:
    """To and fro. Only frames that change the text or the view count."""
    target, workspace = canvas.viewport(), window.workspace
    send(target, QEvent.Type.MouseButtonPress, start)
    # A repaint of the window passes over these unless they are marked.
    opaque = [area.viewport() for area in window.findChildren(QAbstractScrollArea)]
    moves, is_orbit = 0, start == _EMPTY_SPOT
    while count:
        moves += 1
        at, before = start + way * math.sin(moves * 0.7), (workspace.document.text, canvas.view)
        began = time.perf_counter()
        send(target, QEvent.Type.MouseMove, at)
        for widget in opaque:
            widget.update()
        window.repaint()
        seconds = time.perf_counter() - began
        QApplication.processEvents()
        if (workspace.document.text, canvas.view) != before:
            assert workspace.is_dragging or is_orbit, "The grasp missed, and only the view has moved."
            assert workspace.frame is not None
            assert workspace.is_current
            assert workspace.frame.answer is not None
            assert workspace.frame.answer.engine == "exact"
            assert workspace.frame.answer.status in ("necessary", "none", "optimal")
            count, moves = count - 1, moves % 1000
            yield seconds
        elif moves > 2000:
            sys.exit("The drag changes nothing.")
    send(target, QEvent.Type.MouseButtonRelease, start)


class Grasp(NamedTuple):
    """Where a drag starts. Without a point it grasps nothing, and so orbits."""

    side: str
    point: Sequence[float] | None = None


class Case(NamedTuple):
    """A problem, the drags that take turns in it, and the step of an analysis that is on screen."""

    text: str
    grasps: Sequence[Grasp]
    analysis: str = DEFAULT_ANALYSIS
    step: int = 2  # the first cut


_IN_RANGE, _IN_PLANS, _LAST_STEP = Grasp("range", (5, 2.7)), Grasp("plans", (6.8, 3.6)), sys.maxsize
CASES = {
    "2d": Case(PLANE, [_IN_RANGE, _IN_PLANS]),
    "3d": Case(SPACE, [Grasp("range", (7, 6.7, 6.3)), Grasp("plans", (2, 2, 5))]),
    "orbit": Case(SPACE, [Grasp("range")]),
    # Each analysis at its answer, where most is drawn.
    **{name: Case(PLANE, [_IN_RANGE, _IN_PLANS], name, _LAST_STEP) for name in ANALYSES},
    "enclose": Case(INTERVALS, [Grasp("plans", (8.5, 5.72)), Grasp("plans", (8.55, 6.91))], "enclose", _LAST_STEP),
    "sensitivity": Case(KNOWN_PROFITS, [_IN_PLANS], "sensitivity", _LAST_STEP),
}


def prepare(window: MainWindow, case: Case, grasp: Grasp) -> tuple[Canvas, QPointF]:
    window.workspace.open(Document(case.text, "benchmark"), case.analysis)
    window.workspace.go_to(case.step)
    QApplication.processEvents()
    assert window.workspace.request.query.analysis == case.analysis
    canvas = window.plots[grasp.side].canvas
    assert canvas.viewport_map is not None
    return canvas, QPointF(*canvas.viewport_map.pixel(np.array(grasp.point))) if grasp.point else _EMPTY_SPOT


def race(window: MainWindow, baseline: Baseline, name: str) -> float:
    case = CASES[name]
    ours: list[float] = []
    theirs: list[float] = []
    for turn in range(ROUNDS):
        canvas, start = prepare(window, case, case.grasps[turn % len(case.grasps)])
        ours += drag(window, canvas, start, QPointF(22, -9), FRAMES_PER_ROUND)
        theirs += baseline.frames(FRAMES_PER_ROUND)
    frame, slow, bare = statistics.median(ours), np.percentile(ours, 95), statistics.median(theirs)
    print(f"{name}: {1000 * frame:.1f} ms a frame, {1000 * slow:.1f} at the 95th percentile, against {1000 * bare:.2f}")
    return round(frame / bare, 1)


def watch_memory(window: MainWindow) -> None:
    import resource

    canvas, start = prepare(window, CASES["2d"], _IN_RANGE)
    for index, _ in enumerate(drag(window, canvas, start, QPointF(60, 0), 10_000), 1):
        if index % 2000 == 0:
            print(f"{index} frames: peak {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    parser.add_argument("--memory", action="store_true")
    options = parser.parse_args()
    application = QApplication([])
    configure(application)
    _collector = GarbageCollector()  # as in the window, garbage is collected on a timer
    runner.INLINE_TIMEOUT = math.inf  # every frame is timed whole, on this thread
    QStandardPaths.setTestModeEnabled(True)
    with tempfile.TemporaryDirectory() as folder:
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        window = MainWindow()
        window.resize(1440, 900)
        window.show()
        if options.memory:
            watch_memory(window)
        baseline = Baseline()
        ratios = {name: race(window, baseline, name) for name in options.cases}
        window.recovery.discard()
    if ratios.keys() >= ANALYSES.keys():
        ratios["slowest"] = max(ratios[name] for name in ANALYSES)
    print(json.dumps(ratios))


if __name__ == "__main__":
    main()
