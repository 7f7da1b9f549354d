"""Drives the real window with key and mouse events."""

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from explorer.editing.document import Document
from explorer.figures.diagram import PolyhedronItem
from explorer.figures.scene import Mark, Text

LEFT, NO_BUTTON = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
PLAIN, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier


class Driver:
    """Reads what a window shows, and sends it keys."""

    def __init__(self, window, qtbot):
        self.window, self.workspace, self.qtbot = window, window.workspace, qtbot
        self.plans, self.range = (Plot(window.plots[side].canvas) for side in ("plans", "range"))

    @property
    def text(self):
        return self.workspace.document.text

    @property
    def verdict(self):
        return self.window.banner.verdict.sentence

    @property
    def narration(self):
        return self.window.step_panel.narration.toPlainText()

    @property
    def table(self):
        return [row.cells for row in self.window.step_panel.details.table.table]

    @property
    def messages(self):
        return [box.text() for box in self.window.findChildren(QMessageBox) if box.isVisible()]

    def sort_by(self, column):
        """Click the header of the table's column of this name, and wait for the sort."""
        table = self.window.step_panel.details.table
        header = table.horizontalHeader()
        at = QPoint(header.sectionViewportPosition(table.table.header.index(column)) + 10, 5)
        QTest.mouseClick(header.viewport(), LEFT, pos=at)
        self.qtbot.waitUntil(lambda: not table.sorter.is_busy)

    def lay_out(self):
        """Let the layouts settle, which takes several rounds of events."""
        for _ in range(4):
            QApplication.processEvents()

    def load(self, text):
        self.workspace.open(Document(text, "test"))
        self.settle()

    def press(self, *keys):
        for key in keys:
            QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(key))

    def type(self, text):
        self.window.sidebar.edit_text()
        QTest.keyClicks(self.window.sidebar.editor, text)

    def settle(self):
        """Wait until the analysis has finished."""
        self.qtbot.waitUntil(lambda: not self.workspace.runner.is_busy)

    def answer_with(self, button):
        """Press this standard button, or the one with this label, in the next message box.

        The list returned receives the question's text.
        """
        asked = []

        def answer():
            box = QApplication.activeModalWidget()
            asked.append(box.text())
            labelled = {choice.text(): choice for choice in box.buttons()}
            chosen = labelled[button] if isinstance(button, str) else box.button(button)
            chosen.click()

        QTimer.singleShot(0, answer)
        return asked


class Plot:
    """Reads what a canvas shows, and sends it mouse events. Positions are in pixels; `pixel` converts a point."""

    def __init__(self, canvas):
        self.canvas = canvas

    @property
    def labels(self):
        return [element.text for element in self.canvas.picture.elements if isinstance(element, Text)]

    def vertices_of(self, label):
        (body,) = (
            item for item in self.canvas.diagram.items if isinstance(item, PolyhedronItem) and item.label == label
        )
        return {tuple(map(str, vertex)) for vertex in body.shape.generators.vertices}

    @property
    def marks(self):
        return [element for element in self.canvas.picture.elements if isinstance(element, Mark)]

    def handle(self, link):
        return next(mark.at for mark in self.marks if link in mark.links)

    def pixel(self, *point):
        return self.canvas.picture.viewport.pixel(np.array(point, float))

    def hover(self, at):
        self._send(QMouseEvent.Type.MouseMove, at, NO_BUTTON, NO_BUTTON, PLAIN)

    def down(self, at, modifiers=PLAIN):
        self.hover(at)
        self._send(QMouseEvent.Type.MouseButtonPress, at, LEFT, LEFT, modifiers)

    def move(self, at, modifiers=PLAIN):
        self._send(QMouseEvent.Type.MouseMove, at, NO_BUTTON, LEFT, modifiers)

    def up(self, at):
        self._send(QMouseEvent.Type.MouseButtonRelease, at, LEFT, NO_BUTTON, PLAIN)

    def click(self, at):
        self.down(at)
        self.up(at)

    def drag(self, start, end, modifiers=PLAIN, moves=3):
        self.down(start, modifiers)
        for at in np.linspace(start, end, moves + 1)[1:]:
            self.move(at, modifiers)
        self.up(end)

    def wheel(self, at, notches):
        place, turn = QPointF(*at), QPoint(0, 120 * notches)
        on_screen, phase = self.canvas.viewport().mapToGlobal(place), Qt.ScrollPhase.NoScrollPhase
        event = QWheelEvent(place, on_screen, QPoint(), turn, NO_BUTTON, PLAIN, phase, False)
        QApplication.sendEvent(self.canvas.viewport(), event)

    def _send(self, kind, at, button, buttons, modifiers):
        viewport, place = self.canvas.viewport(), QPointF(*at)
        event = QMouseEvent(kind, place, viewport.mapToGlobal(place), button, buttons, modifiers)
        QApplication.sendEvent(viewport, event)
