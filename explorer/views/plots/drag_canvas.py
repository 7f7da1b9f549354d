"""A plot that can be edited: mouse and key events become gestures, and gestures become edits of the text."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QHideEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QMenu

from explorer.editing import constraint_edits
from explorer.editing.editable_set import EditableSet
from explorer.editing.gestures import hit_actions
from explorer.editing.gestures.base import EditResult, Gesture
from explorer.editing.gestures.constraint import Draw, slide_guides
from explorer.editing.gestures.hit_actions import HitAction
from explorer.editing.gestures.snapping import Grid, on_screen
from explorer.editing.presenter import Plot
from explorer.engine.robustness.thresholds import Space
from explorer.figures.diagram import Diagram, Item
from explorer.figures.geometry2d import XY
from explorer.figures.reduction import DimensionReduction, anchor_of, reduction_kinds
from explorer.figures.style import Link, Links
from explorer.views.keys import with_native_keys
from explorer.views.plots.canvas import CLICK_SLACK, Canvas, snaps
from explorer.views.state.workspace import Workspace
from explorer.walkthrough.base import Selection
from explorer.walkthrough.section import Section

_Key, _Cursor, _Modifier = Qt.Key, Qt.CursorShape, Qt.KeyboardModifier
_ARROWS: dict[int, XY] = {_Key.Key_Left: (-1, 0), _Key.Key_Right: (1, 0), _Key.Key_Up: (0, -1), _Key.Key_Down: (0, 1)}
_ROW_EDITS: dict[int, tuple[str, Callable[[EditableSet, int], str]]] = {
    _Key.Key_R: ("Flip\tR", constraint_edits.flipped),
    _Key.Key_O: ("Switch Off\tO", constraint_edits.switched_off),
    _Key.Key_Delete: ("Delete\tDel", constraint_edits.deleted),
}
_CURSORS = {"move": _Cursor.SizeAllCursor, "grab": _Cursor.OpenHandCursor, "point": _Cursor.PointingHandCursor}
_SLIDE_CURSORS = (_Cursor.SizeHorCursor, _Cursor.SizeFDiagCursor, _Cursor.SizeVerCursor, _Cursor.SizeBDiagCursor)
_GUIDE_DELAY = 200  # milliseconds that the mouse rests on a constraint before its guides show


@dataclass
class _Press:
    """A held mouse button, with the text and the selection that Esc restores."""

    at: XY
    hit_action: HitAction | None
    text: str
    selection: Selection
    gesture: Gesture | None = None
    has_moved: bool = False


class DragCanvas(Canvas):
    """A canvas whose constraints, vertices and objective can be selected, dragged and nudged."""

    def __init__(self, workspace: Workspace, name: str, space: Space) -> None:
        super().__init__(workspace, name)
        self._space = space
        self._side = "plans" if space == "region" else "range"
        self._plot: Plot | None = None
        self.selected: Link | None = None
        self._editable: EditableSet | None = None
        self._press: _Press | None = None
        self._disabled_constraints: Sequence[Item] = ()
        self._guides: Sequence[Item] = ()
        self._was_plan_dragged = False  # and not picked by a click
        self._undo_group = 0  # edits with the same number make one undo step
        self._guide_timer = QTimer(self, singleShot=True, interval=_GUIDE_DELAY)
        self._guide_timer.timeout.connect(self._show_guides)
        workspace.opened.connect(self._reset)

    # What is drawn besides the diagram

    def show_diagram(self, diagram: Diagram | None, plot: Plot | None = None) -> None:
        """Show a diagram, which `plot` may have reduced. It can be edited if it is whole or a slice."""
        frame, before, slice_before = self.workspace.frame, self._editable, _held_slice(self._plot)
        self._plot, held = plot, _held_slice(plot)
        plotter = frame.walkthrough.plotter if frame else None
        is_projection = plot is not None and plot.reduction is not None and held is None
        is_editable = diagram is not None and not is_projection and diagram.dimension > 0 and not diagram.is_chart
        if frame is None or plotter is None or not is_editable:
            self._editable, self._disabled_constraints, self._guides = None, (), ()
            self.selected = None
        elif before is None or before.plotter is not plotter or held != slice_before:
            section = None if held is None else Section(np.array(held.anchor), held.axes)
            self._editable = EditableSet(frame.text, plotter, self._space, section)
            self._disabled_constraints, self._guides = hit_actions.disabled_constraints(self._editable), ()
            self._guide_timer.start()
            if before is not None:
                self._follow_selected_row(before, self._editable)
        super().show_diagram(diagram)

    def _follow_selected_row(self, before: EditableSet, after: EditableSet) -> None:
        if self.selected is None or self.selected.kind is not after.row_kind:
            return
        row, was_hovered = after.row_after(before, self.selected.key), self.selected in self.workspace.hovered
        if row != self.selected.key:
            self.selected = None if row is None else Link(after.row_kind, row)
            if was_hovered:
                self.workspace.hover((self.selected,) if self.selected else ())

    @property
    def is_dragged(self) -> bool:
        return self._press is not None and self._press.gesture is not None

    def overlay_items(self) -> Sequence[Item]:
        if self._press is not None and self._press.gesture is not None:
            return (*self._disabled_constraints, *self._press.gesture.guides)
        if self._editable is None or self.selected is None or self.viewport_map is None:
            return (*self._disabled_constraints, *self._guides)
        return (
            *self._disabled_constraints,
            *self._guides,
            *hit_actions.handles(self._editable, self.viewport_map, self.selected),
        )

    def highlighted_links(self) -> Links:
        return (*super().highlighted_links(), self.selected) if self.selected else super().highlighted_links()

    def _show_guides(self) -> None:
        editable, guides = self._current_editable, list[Item]()
        if editable is not None and self._press is None:
            link = self.selected or next(iter(self.workspace.hovered), None)
            if link is not None and link.kind is editable.row_kind and editable.can_slide(link.key):
                guides = slide_guides(editable, link.key)
        if guides or self._guides:
            self._guides = guides
            self.redraw()

    @property
    def _current_editable(self) -> EditableSet | None:
        """The set to edit, or None while the plot lags behind the text or a student plays."""
        return self._editable if self.workspace.is_current and not self.workspace.is_playing else None

    def _select(self, link: Link | None) -> None:
        if link != self.selected:
            self.selected, self._guides = link, ()
            self._guide_timer.start()
            self.redraw()

    def _reset(self) -> None:
        self._end_press()
        self.selected = None

    # The mouse

    def _hit_action_at(self, at: XY) -> HitAction | None:
        element, editable, frame = self.element_at(at), self._current_editable, self.workspace.frame
        if element is None or frame is None:
            return None
        if self.workspace.is_playing:
            return hit_actions.action_in_practice(element, len(frame.problem.parameters), self.workspace.make_move)
        if editable is None:
            pick = hit_actions.picker(element.links[0])
            return HitAction("Click to see whether this plan can be optimal", "point", click=pick) if pick else None
        dragged_plan = self.workspace.request.selection.plan if self._was_plan_dragged else None
        return hit_actions.action_on(element, editable, frame.page, self.selected, dragged_plan)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at, editable = self._position(event), self._current_editable
        self.setFocus()
        self.finish_turn()
        if self._press is not None:
            return
        if event.button() == Qt.MouseButton.RightButton:
            self._press = _Press(at, None, self.workspace.document.text, self.workspace.request.selection)
        elif event.button() == Qt.MouseButton.LeftButton:
            wants_to_draw = self.workspace.is_drawing or bool(event.modifiers() & _Modifier.ControlModifier)
            hit_action: HitAction | None
            if wants_to_draw and editable and editable.is_editable:
                hit_action = HitAction("", "point", partial(Draw, editable))
            else:
                hit_action = self._hit_action_at(at)
            self._press = _Press(at, hit_action, self.workspace.document.text, self.workspace.request.selection)
            if hit_action is not None and hit_action.drag is not None:
                return
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, press = self._position(event), self._press
        if press is None:
            super().mouseMoveEvent(event)
            if not event.buttons():
                self._hover(at)
            return
        press.has_moved = press.has_moved or math.dist(at, press.at) > CLICK_SLACK
        if press.hit_action is None or press.hit_action.drag is None:
            super().mouseMoveEvent(event)
        elif press.has_moved and self.viewport_map is not None:
            if press.gesture is None:
                press.gesture = press.hit_action.drag(self.viewport_map, press.at)
                self._begin_drag(press.hit_action)
            self._apply(press.gesture.to(at, snaps(event.modifiers())), press.hit_action.hint)

    def _begin_drag(self, hit_action: HitAction) -> None:
        self._select(hit_action.selects)
        self._undo_group += 1
        self.workspace.is_dragging = True
        self._hold_slices()
        if hit_action.moves_plan is not None and hit_action.moves_plan == self.workspace.request.selection.plan:
            self.workspace.select(plan=None)
        self.redraw()

    def _hold_slices(self) -> None:
        """Keep the axes of both plots' slices, and this one's anchor. They would follow the answer during a drag."""
        workspace = self.workspace
        for side, plot in workspace.frame.plots.items() if workspace.frame else ():
            if (held := _held_slice(plot)) is not None:
                held = held if side == self._side else held._replace(anchor=None)
                if held != workspace.request.reductions.get(side):
                    workspace.choose_reduction(side, held)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press = self._press
        if press is None or press.hit_action is None or press.hit_action.drag is None:
            super().mouseReleaseEvent(event)
        if press is None or event.buttons():
            return
        self._end_press()
        if press.has_moved:
            self.workspace.set_drawing(False)
        elif event.button() == Qt.MouseButton.RightButton:
            hit_action = self._hit_action_at(press.at)
            self._select(hit_action.selects if hit_action else None)
            self._open_menu(event.globalPosition().toPoint())
        else:
            self._select(press.hit_action.selects if press.hit_action else None)
            self._undo_group += 1
            if press.hit_action and press.hit_action.click and self.viewport_map:
                self._apply(press.hit_action.click(self.viewport_map, press.at))
            elif press.hit_action is None and self._space == "region":
                self.workspace.select(plan=None)

    def leaveEvent(self, event: QEvent) -> None:
        if self._hint_of_projection:
            self.workspace.hinted.emit("")
        super().leaveEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        if self._press is not None:  # a hidden plot would never hear of the button's release
            self._end_press()
        super().hideEvent(event)

    def _end_press(self) -> None:
        was_dragged = self.is_dragged
        self._press, self.workspace.is_dragging = None, False
        if (held := self.workspace.request.reductions.get(self._side)) is not None and held.anchor is not None:
            self.workspace.choose_reduction(self._side, held._replace(anchor=None))
        if was_dragged:
            self.follow_diagram()
        self._guide_timer.start()
        self.redraw()

    def _hover(self, at: XY) -> None:
        hit_action, editable = self._hit_action_at(at), self._editable
        if self.workspace.is_drawing:
            self.viewport().setCursor(_Cursor.CrossCursor)
            return
        cursor = _CURSORS.get(hit_action.cursor, _Cursor.ArrowCursor) if hit_action else _Cursor.ArrowCursor
        if hit_action and hit_action.cursor == "slide" and hit_action.selects and editable and self.viewport_map:
            across, down = on_screen(self.viewport_map, editable.shape.normals[hit_action.selects.key])
            cursor = _SLIDE_CURSORS[round(math.atan2(down, across) / (math.pi / 4)) % 4]
        self.viewport().setCursor(cursor)
        hints = (with_native_keys(hit_action.hint) if hit_action else "", self._hint_of_projection)
        self.workspace.hinted.emit(" · ".join(filter(None, hints)))
        self._guide_timer.start()

    @property
    def _hint_of_projection(self) -> str:
        """What to do in order to drag, if this plot is a projection whose slice could be dragged."""
        plot, frame = self._plot, self.workspace.frame
        if self._editable or not plot or not frame or not frame.walkthrough.plotter or self.workspace.is_practising:
            return ""
        return "To drag, choose Slice under the plot" if "slice" in reduction_kinds(plot.original) else ""

    def _apply(self, result: EditResult, hint: str = "") -> None:
        if result.text is not None:
            self.workspace.edit(result.text, (self._space, self._undo_group))
        if result.plan is not None:
            self._was_plan_dragged = self.is_dragged
        picked = {"plan": result.plan, "objective": result.objective}
        self.workspace.select(**{name: point for name, point in picked.items() if point})
        self.workspace.hinted.emit(result.remark or with_native_keys(hint))

    def _open_menu(self, at: QPoint) -> None:
        menu = QMenu(self)
        if self._selected_row is not None:
            for text, edit in _ROW_EDITS.values():
                menu.addAction(text, partial(self._edit_row, edit))
            menu.addSeparator()
        if self._editable is not None and self._editable.is_editable:
            menu.addAction("Add a Constraint\tA", partial(self.workspace.set_drawing, True))
        menu.addAction("Fit\tF", self.fit)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(at)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """Open the menu for the keyboard only. The right button also scales the axes, so it waits for the release."""
        if event.reason() != QContextMenuEvent.Reason.Mouse:
            self._open_menu(event.globalPos())

    # The keys

    @property
    def _selected_row(self) -> int | None:
        editable = self._current_editable
        if editable is None or self.selected is None or self.selected.kind is not editable.row_kind:
            return None
        row: int = self.selected.key
        return row if editable.can_slide(row) or editable.section is None else None

    def _edit_row(self, edit: Callable[[EditableSet, int], str]) -> None:
        if self._editable is not None and (row := self._selected_row) is not None:
            try:
                self.workspace.edit(edit(self._editable, row))
                self.workspace.select(plan=None)
            except constraint_edits.EditRefused as reason:
                self.workspace.hinted.emit(str(reason))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and self._claims(event.key()):
            event.accept()
            return True
        return bool(super().event(event))

    def _claims(self, key: int) -> bool:
        """Return whether a key goes here in place of a shortcut. No shortcut may change the problem under a drag."""
        return self._press is not None or (self.selected is not None and key in _ARROWS)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editable, frame, key = self._current_editable, self.workspace.frame, event.key()
        if self._press is not None:
            if key == _Key.Key_Escape:
                self._cancel(self._press)
        elif editable is None or frame is None or self.viewport_map is None:
            event.ignore()
        elif key in _ARROWS and self.selected in hit_actions.selectable(editable, frame.page) and self.selected:
            if not event.isAutoRepeat():
                self._undo_group += 1
            grid = Grid(self.viewport_map, snaps(event.modifiers()))
            self._apply(hit_actions.nudged(editable, frame.page, grid, self.selected, _ARROWS[key]))
        elif key == _Key.Key_N and (links := hit_actions.selectable(editable, frame.page)):
            following = links.index(self.selected) + 1 if self.selected in links else 0
            self._select(links[following % len(links)])
        elif edit := _ROW_EDITS.get(_Key.Key_Delete if key == _Key.Key_Backspace else key):
            self._edit_row(edit[1])
        else:
            event.ignore()

    def _cancel(self, press: _Press) -> None:
        if press.gesture is not None:
            self.workspace.edit(press.text, (self._space, self._undo_group))
            self.workspace.select(**press.selection._asdict())
            self._end_press()
            self.workspace.set_drawing(False)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self._select(None)
        super().focusOutEvent(event)


def _held_slice(plot: Plot | None) -> DimensionReduction | None:
    """Return the reduction that keeps a plot's slice where it is, or None if the plot is not a slice."""
    if plot is None or plot.reduction is None or plot.reduction.kind != "slice":
        return None
    anchor = anchor_of(plot.original, plot.reduction)
    return None if anchor is None else plot.reduction._replace(anchor=tuple(anchor))
