"""The problem's text. Its history is the document's, so that typing and dragging undo alike."""

import re
import time
from typing import NamedTuple

from PySide6.QtCore import QEvent, QMimeData, QSignalBlocker, Qt, QTimer
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFontDatabase,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QTextCharFormat,
    QTextCursor,
    QTextFormat,
)
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from explorer.editing.document import Splice
from explorer.figures.style import Links, Role, are_linked
from explorer.formats.decoding import normalize_newlines
from explorer.views.panels.highlighter import Highlighter, utf16_length
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.style import colour, tint

_PAUSE = 1.0  # seconds without typing that end an undo step
_PREAMBLE = re.compile(r"(?:(?:title|note):.*\n)+", re.IGNORECASE)
_MAX_WARNINGS_MARKED = 50
_MAX_HIGHLIGHTED = 100_000  # characters; colouring more would hold the window up


class _Mark(NamedTuple):
    line: int
    column: int  # where a wavy underline starts; 0 tints the whole line
    role: Role


class Editor(QPlainTextEdit):
    """Edits the document's text, and marks errors, warnings and the lines of whatever is hovered over."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._shown = ""
        self._typed_at, self._undo_group = 0.0, 0
        self._marks: list[_Mark] = []
        self.setAccessibleName("Problem text")
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPointSizeF(self.font().pointSizeF())
        self.setFont(font)
        self.setTabStopDistance(4 * self.fontMetrics().horizontalAdvance(" "))
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.setUndoRedoEnabled(False)
        self.setTabChangesFocus(True)
        self.setMouseTracking(True)
        self._highlighter = Highlighter(self.document(), workspace.theme)
        self.textChanged.connect(self._typed)
        workspace.opened.connect(self._load)
        workspace.text_changed.connect(self._follow)
        workspace.frame_changed.connect(self._mark_lines)
        workspace.frame_changed.connect(self._conceal_fields)
        workspace.hovered_changed.connect(self._mark_lines)
        workspace.style_changed.connect(self._apply_theme)

    def go_to(self, line: int, column: int) -> None:
        """Take the focus and put the cursor at a position, counted from 1."""
        self.setTextCursor(self._cursor_at(line, column))
        self.setFocus()

    def _load(self) -> None:
        self._shown, self._marks = self._workspace.document.text, []
        with QSignalBlocker(self):
            self.setExtraSelections([])
            self._highlighter.setDocument(None)
            self.setPlainText(self._shown)
            if len(self._shown) <= _MAX_HIGHLIGHTED:
                self._highlighter.setDocument(self.document())
        QTimer.singleShot(0, self, self._scroll_past_the_note)  # once the editor has its size

    def _scroll_past_the_note(self) -> None:
        """Scroll the title and the note out of view if the problem needs the room. The sidebar shows them too."""
        preamble = _PREAMBLE.match(self._shown)
        self.verticalScrollBar().setValue(preamble[0].count("\n") if preamble else 0)

    def _typed(self) -> None:
        # toPlainText would turn no-break spaces into spaces.
        text = self.document().toRawText().replace("\u2029", "\n").replace("\u2028", "\n")
        if text != self._shown:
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
        splice, self._shown = Splice.between(self._shown, text), text
        cursor, start = QTextCursor(self.document()), utf16_length(text[: splice.start])
        cursor.setPosition(start)
        cursor.setPosition(start + utf16_length(splice.removed), QTextCursor.MoveMode.KeepAnchor)
        with QSignalBlocker(self):
            cursor.insertText(splice.inserted)
        if self.hasFocus():
            self.setTextCursor(cursor)

    def _apply_theme(self) -> None:
        if self._highlighter.theme is not self._workspace.theme:
            self._highlighter.theme, self._marks = self._workspace.theme, []
            self._highlighter.rehighlight()
            self._mark_lines()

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
            self.setExtraSelections([self._selection(*mark) for mark in marks])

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
        selection = QTextEdit.ExtraSelection()
        selection.cursor, selection.format = cursor, style
        return selection

    def _cursor_at(self, line: int, column: int) -> QTextCursor:
        block = self.document().findBlockByNumber(min(line, self.blockCount()) - 1)
        cursor = QTextCursor(block)
        cursor.setPosition(block.position() + utf16_length(block.text()[: column - 1]))
        return cursor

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

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = self.createStandardContextMenu()
        for action in menu.actions()[:3]:  # its own undo and redo, which are switched off
            menu.removeAction(action)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(event.globalPos())

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        """Refuse a dropped file, so that the window opens it."""
        return source.hasText() and not source.hasUrls()

    def insertFromMimeData(self, source: QMimeData) -> None:
        self.insertPlainText(normalize_newlines(source.text()))
