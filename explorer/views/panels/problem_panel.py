"""The problem: typeset to be read, and as text while it is edited."""

from functools import partial

from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import QApplication, QHBoxLayout, QMenu, QVBoxLayout, QWidget

from explorer.engine.problem import Span
from explorer.figures.style import Kind
from explorer.formats.errors import InputError
from explorer.formats.ofc.literals import WrittenNumber
from explorer.teaching.walkthrough import game_in
from explorer.views.keys import with_native_keys
from explorer.views.panels.animation_bar import AnimationBar
from explorer.views.panels.editor import Editor
from explorer.views.panels.notice import Notice
from explorer.views.panels.number_scrubber import PICKING_HINT, NumberScrubber
from explorer.views.panels.problem_view import ProblemView
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.buttons import text_button
from explorer.views.widgets.style import scrolling
from explorer.walkthrough.formulas import MAX_TYPESET

_HINT = "Click to edit the text here · Drag a number sideways to change it"
_EDIT_TIP, _DONE_TIP = "Edit the problem as text (Ctrl+L)", "Show the problem typeset (Esc)"
_PLAY_TIP = "Let a number run between two values: the one at the cursor, or the one that you click next"
_MIN_HEIGHT = 70


class ProblemPanel(QWidget):
    """Shows the editor while it is in use, the text has an error, or the model is large, and else the typeset form."""

    height_changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._is_editing = False
        self._played: Span | None = None
        self.view, self.editor = ProblemView(workspace), Editor(workspace)
        self.view.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.view.setCursor(Qt.CursorShape.IBeamCursor)
        self.view.setBackgroundRole(QPalette.ColorRole.Base)
        self._typeset = scrolling(self.view)
        self.notice = Notice(workspace, self.editor)
        self.animation_bar = AnimationBar(workspace)
        self.edit_button = text_button("Edit the text", "", self._toggle)
        self.play_button = text_button("Play a number", _PLAY_TIP, self._choose_number, is_checkable=True)
        self.fields_button = text_button("Title, note", "Edit the title and the note", self._toggle_fields, True)
        self._scrubbers: dict[ProblemView | Editor, NumberScrubber] = {
            self.view: NumberScrubber(workspace, self.view, self.view, self.view.digit_at, _HINT),
            self.editor: NumberScrubber(workspace, self.editor.viewport(), self.editor, self.editor.digit_at),
        }
        self._arrange()
        self._connect()
        self._choose_form()

    def _arrange(self) -> None:
        self._buttons = QWidget()
        row, column = QHBoxLayout(self._buttons), QVBoxLayout(self)
        for button in (self.edit_button, self.play_button, self.fields_button):
            row.addWidget(button)
        row.addStretch()
        for layout in (row, column):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(4)
        for form in (self._typeset, self.editor):
            form.setMinimumSize(2 * _MIN_HEIGHT, _MIN_HEIGHT)
            column.addWidget(form, 1)
        for widget in (self.notice, self._buttons, self.animation_bar):
            column.addWidget(widget)

    def _connect(self) -> None:
        for form, scrubber in self._scrubbers.items():
            scrubber.pressed.connect(self.animation_bar.pause)
            scrubber.picked.connect(self.play)
            scrubber.pointed_at.connect(self._mark_number)
            form.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            form.customContextMenuRequested.connect(partial(self._open_menu, form))
        self._scrubbers[self.view].clicked.connect(self._cut_or_edit_at)
        self.view.height_changed.connect(self.height_changed)
        self.editor.wanted.connect(self.edit_text)
        self.editor.fields_toggled.connect(self.fields_button.setChecked)
        self.animation_bar.number_moved.connect(self._follow_animation)
        self._workspace.opened.connect(self._end_editing)
        self._workspace.frame_changed.connect(self._choose_form)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)

    @property
    def shows_text(self) -> bool:
        return not self.editor.isHidden()

    def wanted_height(self) -> int | None:
        """Return the height that shows the whole typeset problem, or None for the editor, which takes any."""
        if self.shows_text:
            return None
        below = self._buttons if self.animation_bar.isHidden() else self.animation_bar
        notice = 0 if self.notice.isHidden() else self.notice.heightForWidth(self.width()) + 4
        # A scroll bar, once shown, narrows the rows, and would stay if they then took more lines.
        beside_a_bar = self.width() - self._typeset.verticalScrollBar().sizeHint().width()
        return max(_MIN_HEIGHT, self.view.heightForWidth(beside_a_bar)) + notice + below.sizeHint().height() + 6

    # The two forms

    def edit_text(self) -> None:
        """Show the editor and give it the keyboard."""
        self.animation_bar.pause()
        self._is_editing = True
        self._choose_form()
        self.editor.setFocus()

    def _cut_or_edit_at(self, position: QPointF) -> None:
        game = game_in(self._workspace.frame.walkthrough) if self._workspace.frame else None
        rows = [link.key for link in self.view.links_at(position) if link.kind is Kind.RANGE_ROW]
        if game is not None and not game.is_over and rows:
            self._workspace.make_move(game.cut_among(rows))
        else:
            self._edit_at(position)

    def _edit_at(self, position: QPointF) -> None:
        offset = self.view.offset_at(position)
        self.edit_text()
        self.editor.go_to_offset(offset)

    def _toggle(self) -> None:
        if self.shows_text:
            self._end_editing()
            self.view.setFocus()
        else:
            self.edit_text()

    def _end_editing(self) -> None:
        self._is_editing = False
        self._set_picking(False)
        self._choose_form()

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        if new is self.editor:
            self.edit_text()
        elif new is not None and new.window() is self.window() and not self._buttons.isAncestorOf(new):
            self._end_editing()

    def _choose_form(self) -> None:
        workspace = self._workspace
        is_large = len(workspace.document.text) > MAX_TYPESET
        needs_text = is_large or workspace.error is not None
        shows_text = needs_text or self._is_editing
        self.edit_button.setVisible(not is_large)
        self.edit_button.setEnabled(not needs_text)
        self.play_button.setEnabled(workspace.error is None)
        problem = workspace.frame.problem if workspace.frame else None
        has_fields = bool(problem.title or problem.note) if problem else not is_large
        self.fields_button.setVisible(shows_text and has_fields)
        if shows_text == self.shows_text and shows_text == self._typeset.isHidden():
            return
        shown, hidden = (self.editor, self._typeset) if shows_text else (self._typeset, self.editor)
        shown.show()
        if hidden.isAncestorOf(self.window().focusWidget() or self):  # or Qt would choose who gets the keyboard
            (self.editor if shows_text else self.view).setFocus()
        hidden.hide()
        self.edit_button.setText("Done" if shows_text else "Edit the text")
        self.edit_button.setAccessibleName(self.edit_button.text())
        self.edit_button.setToolTip(with_native_keys(_DONE_TIP if shows_text else _EDIT_TIP))
        self.editor.show_fields(False)
        self._mark_number(None)
        self.height_changed.emit()

    def _toggle_fields(self) -> None:
        self.edit_text()
        self.editor.show_fields(self.fields_button.isChecked())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.view.hasFocus() and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2):
            self.edit_text()
        else:
            super().keyPressEvent(event)

    # Numbers

    def play(self, number: WrittenNumber | None) -> None:
        """Play a number of the text as an animation."""
        self._set_picking(False)
        try:
            if number is not None:
                self.animation_bar.start(number)
        except InputError as error:
            self._workspace.hinted.emit(str(error))

    def _choose_number(self) -> None:
        is_wanted = self.play_button.isChecked()
        if is_wanted and self.shows_text and (number := self.editor.number_at_cursor):
            self.play(number)
        else:
            (self.editor if self.shows_text else self.view).setFocus()
            self._set_picking(is_wanted)

    def _set_picking(self, is_picking: bool) -> None:
        if is_picking or self._scrubbers[self.view].is_picking:
            self._workspace.hinted.emit(with_native_keys(PICKING_HINT) if is_picking else "")
        self.play_button.setChecked(is_picking)
        self.play_button.setText("Click a number…" if is_picking else "Play a number")
        for scrubber in self._scrubbers.values():
            scrubber.is_picking = is_picking

    def _open_menu(self, form: ProblemView | Editor, at: QPoint) -> None:
        self.animation_bar.pause()  # the number's place must still be right when its entry is chosen
        menu = self.editor.editing_menu() if form is self.editor else QMenu(self)
        if form is self.view:
            menu.addAction("&Edit the Text Here", partial(self._edit_at, QPointF(at)))
        if number := self._scrubbers[form].number_under(QPointF(at)):
            first = menu.actions()[0]
            menu.insertAction(first, menu.addAction("&Play This Number", partial(self.play, number)))
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(form.mapToGlobal(at))

    def _follow_animation(self, digits: Span | None) -> None:
        self._played = digits
        self._mark_number(None)
        is_over = self.animation_bar.animation is None
        if is_over == self._buttons.isHidden():
            if is_over and self.animation_bar.isAncestorOf(self.window().focusWidget() or self):
                (self.editor if self.shows_text else self.view).setFocus()
            self._buttons.setVisible(is_over)
            self.height_changed.emit()

    def _mark_number(self, digits: Span | None) -> None:
        (self.editor if self.shows_text else self.view).mark_number(self._played or digits)
