"""The controls that play one number of the problem to and fro."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHBoxLayout, QLineEdit, QSlider, QVBoxLayout, QWidget

from explorer.editing.animation import Animation, frames_of_animation
from explorer.export.fixed_axes import with_room_for
from explorer.formats.errors import InputError
from explorer.formats.ofc.formatting import write_number
from explorer.formats.ofc.literals import WrittenNumber, number_from
from explorer.formats.ofc.reader import parse_number
from explorer.views.keys import with_native_keys
from explorer.views.panels.number_scrubber import release_axes
from explorer.views.plots.canvas import Canvas
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.buttons import text_button
from explorer.views.widgets.style import plain_label
from explorer.walkthrough.formulas import MAX_TYPESET

_FRAME_DURATION = 110  # milliseconds, or as long as the analysis takes
_QUICK = 0.15  # seconds, for an analysis that may be run at both ends while the window waits
_HINT = "Space: pause or play · Enter: keep this value · Esc: back to the old value"


class AnimationBar(QWidget):
    """Edits the text from value to value, all as one undo step. Any other edit ends it at the value on show."""

    number_moved = Signal(object)  # the span of the number's digits, or None once the animation has ended

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.animation: Animation | None = None
        self._shown, self._undo_group, self._direction = "", object(), 1
        self._timer = QTimer(self, interval=_FRAME_DURATION)
        self._timer.timeout.connect(self.advance)
        self.play_button = text_button("Pause", "Pause or play (Space)", self._toggle)
        self.play_button.setMinimumWidth(self.play_button.sizeHint().width())
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Value of the number")
        self.slider.valueChanged.connect(self._show_value)
        self.slider.actionTriggered.connect(self.pause)
        self.slider.sliderPressed.connect(self._hold)
        self.slider.sliderReleased.connect(self.pause)
        self.first, self.last = (self._end_field(name) for name in ("First value", "Last value"))
        self.keep_button = text_button("Keep", "Stop, and keep the value on show (Enter)", self.keep)
        self.restore_button = text_button("Reset", "Stop, and go back to the old value (Esc)", self.restore)
        self.message = plain_label()
        self.message.setWordWrap(True)
        self._arrange()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Animation of a number")
        self.hide()
        workspace.opened.connect(self.keep)
        workspace.text_changed.connect(self._end_if_edited)
        workspace.about_to_pause.connect(self.pause)

    def _end_field(self, name: str) -> QLineEdit:
        field = QLineEdit(alignment=Qt.AlignmentFlag.AlignCenter)
        field.setAccessibleName(name)
        field.setToolTip(name)
        field.setFixedWidth(7 * self.fontMetrics().horizontalAdvance("0") + 8)
        field.editingFinished.connect(self._read_ends)
        return field

    def _arrange(self) -> None:
        values, self._buttons, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for widget in (self.first, self.slider, self.last):
            values.addWidget(widget)
        for button in (self.play_button, self.keep_button, self.restore_button):
            self._buttons.addWidget(button)
        self._buttons.addStretch()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addLayout(values)
        column.addWidget(self.message)
        column.addLayout(self._buttons)

    def offer_export(self, export: Callable[[Animation], object]) -> None:
        """Add the button that hands the animation to `export`."""
        tip = "Save this animation as a GIF"
        self._buttons.addWidget(text_button("GIF…", tip, lambda: self.animation and export(self.animation)))

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def start(self, number: WrittenNumber) -> None:
        """Play a number of the present text, from its value upwards."""
        self.keep()
        self._shown, self._undo_group, self._direction = self._workspace.document.text, object(), 1
        animation = Animation.around(self._shown, number)
        self._use(animation)
        self.show()
        self.setFocus()
        self._make_room(animation)
        self.number_moved.emit(number.digits)
        self.play()

    def play(self) -> None:
        self._timer.start()
        self.play_button.setText("Pause")
        self._workspace.hinted.emit(with_native_keys(_HINT))

    def pause(self) -> None:
        if self.animation is not None:
            self._hold()
            self._workspace.is_dragging = False

    def _hold(self) -> None:
        self._timer.stop()
        self.play_button.setText("Play")

    def _toggle(self) -> None:
        if self.is_playing:
            self.pause()
        else:
            self.play()

    def advance(self) -> None:
        """Go to the next value, turning round at either end, unless the window is still busy with this one."""
        if QApplication.activeModalWidget() is not None:
            self.pause()
        elif not self._workspace.runner.is_busy and not QApplication.mouseButtons():
            if not 0 <= self.slider.value() + self._direction <= self.slider.maximum():
                self._direction *= -1
            self.slider.setValue(self.slider.value() + self._direction)

    def keep(self) -> None:
        """End the animation at the value on show."""
        if self.animation is not None:
            self._hold()
            self.animation = None
            self._workspace.hinted.emit("")
            self.number_moved.emit(None)
            self.hide()
            release_axes(self._workspace, self)

    def restore(self) -> None:
        """End the animation at the value that the number had before it."""
        if self.animation is not None:
            self._edit(self.animation.text)
            self.keep()

    def _use(self, animation: Animation) -> None:
        values = animation.values
        if len(values) < 2:
            raise InputError("The problem cannot be read with the values between these two.")
        self.animation = animation
        self.first.setText(write_number(animation.first))
        self.last.setText(write_number(animation.last))
        self.message.hide()
        now = (number_from(self._shown, animation.number.span[0]) or animation.number).value
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(len(values) - 1)
            self.slider.setValue(values.index(min(values, key=lambda value: abs(value - now))))

    def _make_room(self, animation: Animation) -> None:
        """Widen the plots beforehand to what they show at both ends, since the axes hold still on the way."""
        workspace, frame = self._workspace, self._workspace.frame
        if workspace.runner.is_busy or frame is None or frame.answer is None or frame.answer.seconds > _QUICK:
            return
        if len(animation.text) > MAX_TYPESET:
            return
        request = replace(frame.request, query=replace(frame.request.query, time_limit=2 * _QUICK, reruns=0))
        ends = frames_of_animation(animation, request, (animation.values[0], animation.values[-1]))
        diagrams = [plot.reduced for end in ends for plot in end.plots.values()]
        workspace.is_dragging = False
        for canvas in self.window().findChildren(Canvas):
            if canvas.diagram is not None and not canvas.diagram.is_chart:
                canvas.show_diagram(with_room_for(canvas.diagram, diagrams))

    def _read_ends(self) -> None:
        if self.animation is not None:
            try:
                first, last = parse_number(self.first.text()), parse_number(self.last.text())
                self._use(replace(self.animation, first=first, last=last))
                self._make_room(self.animation)
            except InputError as error:
                self.message.setText(str(error))
                self.message.show()

    def _show_value(self, index: int) -> None:
        if self.animation is not None:
            self._workspace.is_dragging = True  # so the axes hold still
            self._edit(self.animation.text_at(self.animation.values[index]))
            self._workspace.is_dragging = self.is_playing or self.slider.isSliderDown()
            number = number_from(self._shown, self.animation.number.span[0])
            self.number_moved.emit(number.digits if number else None)

    def _edit(self, text: str) -> None:
        self._shown = text
        self._workspace.edit(text, self._undo_group)

    def _end_if_edited(self) -> None:
        if self.animation is not None and self._workspace.document.text != self._shown:
            is_gesture = self._workspace.is_dragging and bool(QApplication.mouseButtons())
            self._hold()
            self.animation, self._workspace.is_dragging = None, is_gesture
            self.number_moved.emit(None)
            self.hide()

    def _action_of(self, event: QKeyEvent) -> Callable[[], None] | None:
        actions: dict[int, Callable[[], None]] = {Qt.Key.Key_Escape: self.restore}
        if self.hasFocus() or self.slider.hasFocus():
            actions |= {Qt.Key.Key_Space: self._toggle, Qt.Key.Key_Return: self.keep, Qt.Key.Key_Enter: self.keep}
            actions |= {Qt.Key.Key_Left: lambda: self._nudge(-1), Qt.Key.Key_Right: lambda: self._nudge(1)}
            if event.matches(QKeySequence.StandardKey.Undo):
                return self.restore
        return actions.get(event.key())

    def _nudge(self, by: int) -> None:
        self.pause()
        self.slider.setValue(self.slider.value() + by)

    def event(self, event: QEvent) -> bool:
        """Take the animation's keys in place of the window's shortcuts."""
        if isinstance(event, QKeyEvent) and (action := self._action_of(event)):
            event.accept()
            if event.type() == QEvent.Type.KeyPress:
                action()
            return True
        return super().event(event)
