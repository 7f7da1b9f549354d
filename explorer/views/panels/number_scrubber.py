"""What the mouse does to a number of the problem, alike in its typeset form and in the editor."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QWidget

from explorer.editing.scrubbing import Scrub, step_of
from explorer.engine.problem import Span
from explorer.formats.ofc.formatting import write_number
from explorer.formats.ofc.literals import WrittenNumber, number_at, number_from
from explorer.views.keys import with_native_keys
from explorer.views.plots.canvas import Canvas
from explorer.views.state.workspace import Workspace

_Type = QEvent.Type
_CLICK_SLACK = 4  # pixels
_HINT = "Drag sideways to change this number in steps of {step} · Shift: finer · Right-click: play it"
_DRAGGING_HINT = "Shift: finer steps · Esc: cancel"
PICKING_HINT = "Click the number to play · Esc: cancel"


class NumberScrubber(QObject):
    """Watches the events of a widget that shows the text. A sideways drag that starts on a number changes it.

    `digit_at` gives the place in the text under a point of `surface`, and `keyboard` is the widget that has the focus.
    """

    pressed = Signal()  # on a number, before it changes
    clicked = Signal(QPointF)  # anywhere, without a drag
    picked = Signal(object)  # while `is_picking`: the number that was clicked, or None
    pointed_at = Signal(object)  # the span of a number's digits, or None

    def __init__(
        self,
        workspace: Workspace,
        surface: QWidget,
        keyboard: QWidget,
        digit_at: Callable[[QPointF], int | None],
        hint: str = "",
    ) -> None:
        super().__init__(surface)
        self._workspace, self._surface, self._digit_at, self._hint = workspace, surface, digit_at, hint
        self._usual_cursor = surface.cursor()
        self.is_picking = False
        self._pressed_at: QPointF | None = None
        self._scrub: Scrub | None = None
        self._is_scrubbing = self._is_cancelled = False
        self._shown_hint = ""
        surface.installEventFilter(self)
        keyboard.installEventFilter(self)
        workspace.opened.connect(self._end)

    def number_under(self, position: QPointF) -> WrittenNumber | None:
        offset = self._digit_at(position) if self._workspace.error is None else None
        return None if offset is None else number_at(self._workspace.document.text, offset)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QKeyEvent):
            return self._take_key(event)
        if kind == _Type.Hide:  # a hidden widget would never hear of the button's release
            self._end()
        elif kind == _Type.Leave and not self._is_scrubbing:
            self._point_at(None, "")
        elif isinstance(event, QMouseEvent) and watched is self._surface:
            if kind == _Type.MouseMove:
                return self._move(event)
            if event.button() == Qt.MouseButton.LeftButton and kind != _Type.MouseButtonDblClick:
                return self._press(event) if kind == _Type.MouseButtonPress else self._release(event)
        return False

    def _press(self, event: QMouseEvent) -> bool:
        number = self.number_under(event.position())
        if self.is_picking:
            self.picked.emit(number)
            return True
        self._pressed_at = event.position()
        if number is not None:
            self.pressed.emit()
            self._scrub = Scrub(self._workspace.document.text, number, event.globalPosition().x())
        return False

    def _move(self, event: QMouseEvent) -> bool:
        scrub, workspace = self._scrub, self._workspace
        if scrub is None or self._pressed_at is None:
            if not event.buttons():
                self._hover(self.number_under(event.position()))
            return False
        if not self._is_scrubbing and abs(event.position().x() - self._pressed_at.x()) > _CLICK_SLACK:
            self._is_scrubbing = workspace.is_dragging = True
        if self._is_scrubbing and not self._is_cancelled:
            is_fine = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self._edit(scrub, scrub.to(event.globalPosition().x(), is_fine), _DRAGGING_HINT)
        return True

    def _edit(self, scrub: Scrub, text: str, hint: str) -> None:
        self._workspace.edit(text, scrub)
        number = number_from(text, scrub.number.span[0])
        self._point_at(number.digits if number else None, hint)

    def _release(self, event: QMouseEvent) -> bool:
        pressed_at, was_scrubbing = self._pressed_at, self._is_scrubbing
        self._end()
        if was_scrubbing:
            self._hover(self.number_under(event.position()))
        elif pressed_at is not None and (event.position() - pressed_at).manhattanLength() <= 2 * _CLICK_SLACK:
            self.clicked.emit(pressed_at)
        return False

    def _take_key(self, event: QKeyEvent) -> bool:
        """Keep every key from the shortcuts during a drag, since none may change the problem under it."""
        is_escape = event.key() == Qt.Key.Key_Escape
        if not (self._is_scrubbing or (self.is_picking and is_escape)):
            return False
        event.accept()
        if is_escape and event.type() == _Type.KeyPress:
            if self._scrub is None:
                self.picked.emit(None)
            else:
                self._is_cancelled = True
                self._edit(self._scrub, self._scrub.original, "")
        return True

    def _end(self) -> None:
        was_scrubbing = self._is_scrubbing
        self._pressed_at = self._scrub = None
        self._is_scrubbing = self._is_cancelled = False
        if was_scrubbing:
            release_axes(self._workspace, self._surface)

    def _hover(self, number: WrittenNumber | None) -> None:
        if self.is_picking:
            cursor, hint = Qt.CursorShape.PointingHandCursor, PICKING_HINT
        else:
            cursor = Qt.CursorShape.SizeHorCursor
            hint = _HINT.format(step=write_number(step_of(number))) if number else self._hint
        self._surface.setCursor(cursor if number else self._usual_cursor)
        self._point_at(number.digits if number else None, hint)

    def _point_at(self, digits: Span | None, hint: str) -> None:
        self.pointed_at.emit(digits)
        if hint or self._shown_hint:
            self._workspace.hinted.emit(with_native_keys(hint))
        self._shown_hint = hint


def release_axes(workspace: Workspace, widget: QWidget) -> None:
    """End a change of a number, and let the plots of the widget's window catch up with what has left their view."""
    workspace.is_dragging = False
    for canvas in widget.window().findChildren(Canvas):
        canvas.follow_diagram()
