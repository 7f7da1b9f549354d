"""Paragraphs to read and copy. What is put in is never taken for markup."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics, QPalette, QShowEvent, QTextBlockFormat, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QFrame, QTextEdit

from explorer.figures.style import Role
from explorer.figures.theme import Theme
from explorer.views.widgets.style import colour

_INSIDE_A_FORMULA = re.compile(r" (?=[≤≥=<>≈] )|(?<= [≤≥=<>≈]) |(?<=\d) (?=[+−] \d)|(?<=\d [+−]) (?=\d)")
_LAST_NUMBER = re.compile(r"[−≈±]*\d[\d./·⁰¹²³⁴⁵⁶⁷⁸⁹⁻]*$")
_SHORT_POINT_OR_INTERVAL = re.compile(r"[(\[][-−∞≈\d/., ]{1,30}[)\]]")
_MAX_NOTE_LENGTH = 20_000


class Paragraph(NamedTuple):
    """A paragraph of plain text, in the colour of its role."""

    text: str
    role: Role = Role.INK
    is_heading: bool = False


class Prose(QTextEdit):
    """A read-only text area whose lines do not break inside a formula."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._written: tuple[Sequence[Paragraph], Theme] | None = None
        self.setAccessibleName(name)
        self.setReadOnly(True)
        self.setUndoRedoEnabled(False)
        self.setAcceptDrops(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.viewport().setBackgroundRole(QPalette.ColorRole.Window)
        self.document().setDocumentMargin(1)

    def write(self, paragraphs: Sequence[Paragraph], theme: Theme) -> None:
        """Replace the contents. If they are unchanged, the scroll position and the selection stay."""
        if (paragraphs, theme) == self._written:
            return
        self._written = (paragraphs, theme)
        cursor = QTextCursor(self.document())
        cursor.beginEditBlock()
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.removeSelectedText()
        self._insert(cursor, paragraphs, theme)
        cursor.endEditBlock()
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():  # text that was written while it had no size would start part way down
            self.verticalScrollBar().setValue(0)

    def _insert(self, cursor: QTextCursor, paragraphs: Sequence[Paragraph], theme: Theme) -> None:
        spacing = QTextBlockFormat()
        spacing.setBottomMargin(4)
        cursor.setBlockFormat(spacing)
        for index, paragraph in enumerate(paragraphs):
            separator = "\n" if index else ""
            cursor.insertText(separator + with_no_break_spaces(paragraph.text), style_of(paragraph, theme))


def paragraphs_of_note(note: str) -> list[Paragraph]:
    """Return a problem's note, in which an invitation to try something stands out."""
    texts = filter(None, note[:_MAX_NOTE_LENGTH].split("\n\n"))
    return [Paragraph(text, Role.INK if text.startswith("Try it") else Role.MUTED) for text in texts]


def style_of(paragraph: Paragraph, theme: Theme) -> QTextCharFormat:
    style = QTextCharFormat()
    style.setForeground(colour(theme, paragraph.role))
    style.setFontWeight(QFont.Weight.Bold if paragraph.is_heading else QFont.Weight.Normal)
    return style


def elided_between_words(metrics: QFontMetrics, text: str, width: int) -> str:
    """Shorten a line to a width, but never inside a number."""
    elided = metrics.elidedText(text, Qt.TextElideMode.ElideRight, width)
    if elided == text:
        return text
    return _LAST_NUMBER.sub("", elided[:-1]) + "…"


def with_no_break_spaces(text: str) -> str:
    """Keep lines from breaking inside formulas and short points. The length of the text stays the same."""
    text = _SHORT_POINT_OR_INTERVAL.sub(lambda found: found[0].replace(" ", "\u00a0"), text)
    return _INSIDE_A_FORMULA.sub("\u00a0", text)
