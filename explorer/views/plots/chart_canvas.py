"""A chart on screen. Whatever in it carries a slider can be dragged along the horizontal axis."""

import math
from typing import NamedTuple

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from explorer.editing.editable_set import EditableSet
from explorer.editing.gestures.base import Gesture
from explorer.editing.gestures.chart import SlideAlong
from explorer.figures.geometry2d import XY
from explorer.figures.slider import slider_among
from explorer.views.keys import with_native_keys
from explorer.views.plots.canvas import CLICK_SLACK, Canvas, snaps
from explorer.views.state.workspace import Workspace
from explorer.walkthrough.base import Selection

_HINT = "Drag along the curve to change this number · Shift: no snapping · Esc: cancel"


class _Slide(NamedTuple):
    """A drag in progress."""

    gesture: Gesture
    selection: Selection  # as it was before, for Esc to restore


class ChartCanvas(Canvas):
    """A canvas in which a drag along a curve changes a number of the problem."""

    slide_ended = Signal()

    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__(workspace, name)
        self._slide: _Slide | None = None
        workspace.opened.connect(self._clear)

    @property
    def is_sliding(self) -> bool:
        return self._slide is not None

    def _gesture_at(self, at: XY) -> Gesture | None:
        element, frame, viewport = self.element_at(at), self.workspace.frame, self.viewport_map
        slider = slider_among(element.links) if element else None
        if slider is None or frame is None or viewport is None or not self.workspace.is_current:
            return None
        plotter = frame.walkthrough.plotter
        if plotter is None:
            return None
        return SlideAlong(EditableSet(frame.text, plotter, "region"), viewport, at, slider)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._slide is not None:
            return
        if event.button() == Qt.MouseButton.LeftButton and (gesture := self._gesture_at(self._position(event))):
            self.setFocus()
            self._slide = _Slide(gesture, self.workspace.request.selection)
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, workspace = self._position(event), self.workspace
        if self._slide is None:
            super().mouseMoveEvent(event)
            if not event.buttons():
                can_slide = self._gesture_at(at) is not None
                self.viewport().setCursor(Qt.CursorShape.SizeHorCursor if can_slide else Qt.CursorShape.ArrowCursor)
                workspace.hinted.emit(with_native_keys(_HINT) if can_slide else "")
        elif workspace.is_dragging or math.dist(at, self._slide.gesture.start) > CLICK_SLACK:
            workspace.is_dragging = True
            edit = self._slide.gesture.to(at, snaps(event.modifiers()))
            if edit.text is not None:
                workspace.edit(edit.text, self._slide.gesture)
            if edit.objective is not None:
                workspace.select(objective=edit.objective)
            workspace.hinted.emit(edit.remark or with_native_keys(_HINT))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._slide is None:
            super().mouseReleaseEvent(event)
        elif not event.buttons():
            self._end_slide()

    def event(self, event: QEvent) -> bool:
        # During a drag no shortcut may change the problem under it.
        if event.type() == QEvent.Type.ShortcutOverride and self._slide is not None:
            event.accept()
            return True
        return bool(super().event(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._slide is None:
            event.ignore()
        elif event.key() == Qt.Key.Key_Escape:
            self.workspace.edit(self._slide.gesture.editable.text, self._slide.gesture)
            self.workspace.select(**self._slide.selection._asdict())
            self._end_slide()

    def _clear(self) -> None:
        self._end_slide()
        self.show_diagram(None)

    def _end_slide(self) -> None:
        if self._slide is not None:
            self._slide, self.workspace.is_dragging = None, False
            self.slide_ended.emit()
