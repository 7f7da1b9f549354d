"""The problem's text. Its history is the document's, so that typing and dragging undo alike."""

import time
from typing import NamedTuple

from PySide6.QtCore import QEvent, QMimeData, QPointF, QSignalBlocker, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFontDatabase,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QShowEvent,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextFormat,
)
from PySide6.QtWidgets import QMenu, QPlainTextEdit, QTextEdit

from explorer.editing.document import Splice
from explorer.engine.problem import Span
from explorer.figures.style import Links, Role, are_linked
from explorer.formats.decoding import normalize_newlines
from explorer.formats.ofc.literals import WrittenNumber, number_at
from explorer.formats.ofc.outline import FIELD
from explorer.views.panels.highlighter import Highlighter, utf16_length
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.style import colour, tint

_PAUSE = 1.0  # seconds without typing that end an undo step
_MAX_FOLDED = 500  # lines from the top, in which a title or a note is folded away
_MAX_WARNINGS_MARKED = 50
_MAX_HIGHLIGHTED = 100_000  # characters; colouring more would hold the window up


class _Mark(NamedTuple):
    line: int
    column: int  # where a wavy underline starts; 0 tints the whole line
    role: Role


class Editor(QPlainTextEdit):
    """Edits the document's text, and marks errors, warnings and the lines of whatever is hovered over.

    The title and the note are folded away until they are asked for or the cursor enters them. While the editor is
    hidden it does nothing, and it catches up when it is shown.
    """

    wanted = Signal()  # it must be shown
    fields_toggled = Signal(bool)  # whether the lines of the title and the note are shown

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._shown = ""
        self._needs_loading = True
        self.shows_fields = False
        self._number: Span | None = None
        self._typed_at, self._undo_group = 0.0, 0
        self._marks: list[_Mark] = []
        self.setAccessibleName("Problem text")
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPointSizeF(self.font().pointSizeF())
        self.setFont(font)
        self.setTabStopDistance(4 * self.fontMetrics().horizontalAdvance(" "))
        self.setUndoRedoEnabled(False)
        self.setTabChangesFocus(True)
        self.setMouseTracking(True)
        self._highlighter = Highlighter(self.document(), workspace.theme)
        self.textChanged.connect(self._typed)
        self.cursorPositionChanged.connect(self._unfold_at_cursor)
        workspace.opened.connect(self._forget)
        workspace.text_changed.connect(self._catch_up)
        workspace.frame_changed.connect(self._catch_up)
        workspace.hovered_changed.connect(self._catch_up)
        workspace.style_changed.connect(self._catch_up)

    def go_to(self, line: int, column: int) -> None:
        """Ask for the focus and put the cursor at a position, counted from 1."""
        self.wanted.emit()
        self.setTextCursor(self._cursor_at(line, column))

    def go_to_offset(self, offset: int) -> None:
        """Put the cursor before a character of the text."""
        self.setTextCursor(self._cursor_over((offset, offset)))

    def digit_at(self, position: QPointF) -> int | None:
        """Return the place in the text of the character under a point, unless that is selected or there is none."""
        cursor, selected = self.cursorForPosition(position.toPoint()), self.textCursor()
        caret = self.cursorRect(cursor)
        is_on_text = abs(position.x() - caret.x()) <= self.fontMetrics().horizontalAdvance("0")
        if not (is_on_text and caret.top() <= position.y() <= caret.bottom() + 1):
            return None
        if selected.selectionStart() < cursor.position() < selected.selectionEnd():
            return None
        return max(0, self._offset_of(cursor) - (position.x() < caret.x()))

    @property
    def number_at_cursor(self) -> WrittenNumber | None:
        """The number that the cursor stands in or beside."""
        offset = self._offset_of(self.textCursor())
        return number_at(self._shown, offset) or number_at(self._shown, max(0, offset - 1))

    def mark_number(self, digits: Span | None) -> None:
        """Set off the number that takes this stretch of the text."""
        if digits != self._number:
            self._number = digits
            self._show_marks()

    def editing_menu(self) -> QMenu:
        """Return the menu for a right click."""
        menu = self.createStandardContextMenu()
        for action in menu.actions()[:3]:  # its own undo and redo, which are switched off
            menu.removeAction(action)
        return menu

    # The title and the note

    def show_fields(self, is_shown: bool) -> None:
        """Unfold the lines of the title and the note, or fold them away."""
        self.shows_fields = is_shown
        self._fold()
        if is_shown:
            self.verticalScrollBar().setValue(0)
        self.fields_toggled.emit(is_shown)

    def _fold(self) -> None:
        document = self.document()
        blocks = [document.findBlockByNumber(number) for number in range(min(self.blockCount(), _MAX_FOLDED))]
        others = [block for block in blocks if not _is_field(block)]
        for block in blocks:
            is_visible = self.shows_fields or not others or not _is_field(block)
            if is_visible != block.isVisible():
                block.setVisible(is_visible)
                document.markContentsDirty(block.position(), block.length())
        if not self.textCursor().block().isVisible():
            self.setTextCursor(QTextCursor(others[0]))
        self.viewport().update()

    def _unfold_at_cursor(self) -> None:
        """Show the title and the note before a key could change them unseen."""
        cursor, document = self.textCursor(), self.document()
        first, last = (
            document.findBlock(end).blockNumber() for end in (cursor.selectionStart(), cursor.selectionEnd())
        )
        blocks = map(document.findBlockByNumber, range(first, min(last + 1, _MAX_FOLDED)))
        if not self.shows_fields and any(_is_field(block) or not block.isVisible() for block in blocks):
            self.show_fields(True)
            self.ensureCursorVisible()

    # Following the document

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._catch_up()

    def _forget(self) -> None:
        self._needs_loading = True

    def _catch_up(self) -> None:
        if not self.isVisible():
            return
        if self._needs_loading:
            self._load()
        self._follow()
        self._apply_theme()
        self._conceal_fields()
        self._mark_lines()

    def _load(self) -> None:
        self._shown, self._marks, self._number = self._workspace.document.text, [], None
        self._needs_loading = False
        with QSignalBlocker(self):
            self.setExtraSelections([])
            self._highlighter.setDocument(None)
            self.setPlainText(self._shown)
            if len(self._shown) <= _MAX_HIGHLIGHTED:
                self._highlighter.setDocument(self.document())
        self.show_fields(False)

    def _typed(self) -> None:
        # toPlainText would turn no-break spaces into spaces.
        text = self.document().toRawText().replace("\u2029", "\n").replace("\u2028", "\n")
        if text != self._shown and self.isVisible():
            now = time.monotonic()
            if now - self._typed_at > _PAUSE:
                self._undo_group += 1
            self._shown, self._typed_at = text, now
            self._workspace.edit(text, ("typing", self._undo_group, self.textCursor().blockNumber()))

    def _follow(self) -> None:
        """Replace only what changed, which keeps the cursor and the scroll position."""
        text = self._workspace.document.text
        if text == self._shown:
            return
        splice = Splice.between(self._shown, text)
        cursor = self._cursor_over((splice.start, splice.start + len(splice.removed)))
        self._shown = text
        with QSignalBlocker(self):
            cursor.insertText(splice.inserted)
        if self.hasFocus():
            self.setTextCursor(cursor)
        if "\n" in splice.removed + splice.inserted or _is_field(cursor.block()) == cursor.block().isVisible():
            self._fold()

    def _apply_theme(self) -> None:
        if self._highlighter.theme is not self._workspace.theme:
            self._highlighter.theme, self._marks = self._workspace.theme, []
            self._highlighter.rehighlight()

    def _conceal_fields(self) -> None:
        if self._highlighter.conceals_fields != self._workspace.hides_verdict:
            self._highlighter.conceals_fields = self._workspace.hides_verdict
            self._highlighter.rehighlight()

    def _mark_lines(self) -> None:
        workspace, frame = self._workspace, self._workspace.frame
        marks: list[_Mark] = []
        if workspace.error is not None:
            line, column = workspace.error.line or 1, workspace.error.column or 1
            marks += [_Mark(line, 0, Role.WITNESS), _Mark(line, column, Role.WITNESS)]
        elif frame is not None and workspace.is_current:
            plotter = frame.walkthrough.plotter
            warnings = frame.problem.warnings[:_MAX_WARNINGS_MARKED]
            marks += [_Mark(line, column, Role.RANGE) for line, column, _ in warnings]
            for links, role in ((frame.page.subject, Role.CUT), (workspace.hovered, Role.REGION)):
                by_line = plotter.links_by_line if links and plotter else {}
                marks += [_Mark(line, 0, role) for line, on_line in by_line.items() if are_linked(links, on_line)]
        if marks != self._marks or workspace.error is not None:
            self._marks = marks
            self._show_marks()

    def _show_marks(self) -> None:
        selections = [self._selection(*mark) for mark in self._marks]
        if self._number is not None:
            number, style = QTextEdit.ExtraSelection(), QTextCharFormat()
            style.setBackground(tint(self._workspace.theme, Role.REGION, 0.3))
            number.cursor, number.format = self._cursor_over(self._number), style
            selections.append(number)
        self.setExtraSelections(selections)

    def _selection(self, line: int, column: int, role: Role) -> QTextEdit.ExtraSelection:
        style, cursor = QTextCharFormat(), self._cursor_at(line, column or 1)
        if column:
            if cursor.atBlockEnd():
                cursor.movePosition(QTextCursor.MoveOperation.PreviousCharacter)
            cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
            style.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
            style.setUnderlineColor(colour(self._workspace.theme, role))
        else:
            style.setBackground(QColor(tint(self._workspace.theme, role, 0.16)))
            style.setProperty(QTextFormat.Property.FullWidthSelection, True)
            if cursor.block().lineCount() > 1:  # a wrapped line
                cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
        selection = QTextEdit.ExtraSelection()
        selection.cursor, selection.format = cursor, style
        return selection

    def _cursor_at(self, line: int, column: int) -> QTextCursor:
        block = self.document().findBlockByNumber(min(line, self.blockCount()) - 1)
        cursor = QTextCursor(block)
        cursor.setPosition(block.position() + utf16_length(block.text()[: column - 1]))
        return cursor

    def _cursor_over(self, span: Span) -> QTextCursor:
        cursor, (start, end) = QTextCursor(self.document()), (utf16_length(self._shown[:offset]) for offset in span)
        cursor.setPosition(start)
        cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _offset_of(self, cursor: QTextCursor) -> int:
        if self._shown.isascii():
            return cursor.position()
        before = self._shown.encode("utf-16-le", "surrogatepass")[: 2 * cursor.position()]
        return len(before.decode("utf-16-le", "surrogatepass"))

    def _links_on(self, line: int) -> Links:
        frame = self._workspace.frame
        plotter = frame.walkthrough.plotter if frame and self._workspace.is_current else None
        return plotter.links_by_line.get(line, ()) if plotter else ()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        cursor = self.cursorForPosition(event.position().toPoint())
        is_on_line = event.position().y() <= self.cursorRect(cursor).bottom() + 2
        self._workspace.hover(self._links_on(cursor.blockNumber() + 1) if is_on_line else ())

    def leaveEvent(self, event: QEvent) -> None:
        self._workspace.hover(())
        super().leaveEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Undo):
            self._workspace.undo()
        elif event.matches(QKeySequence.StandardKey.Redo):
            self._workspace.redo()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            line = self.textCursor().block().text()[: self.textCursor().positionInBlock()]
            self.insertPlainText("\n" + line[: len(line) - len(line.lstrip())])
        else:
            super().keyPressEvent(event)

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        """Refuse a dropped file, so that the window opens it."""
        return source.hasText() and not source.hasUrls()

    def insertFromMimeData(self, source: QMimeData) -> None:
        self.insertPlainText(normalize_newlines(source.text()))


def _is_field(block: QTextBlock) -> bool:
    found = FIELD.match(block.text())
    return found is not None and found[1].lower() in ("title", "note")
