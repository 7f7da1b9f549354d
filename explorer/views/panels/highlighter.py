"""Colours for the problem's text: each section in the colour of its set."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QSyntaxHighlighter, QTextCharFormat, QTextDocument

from explorer.figures.style import Role
from explorer.figures.theme import Theme
from explorer.formats.ofc.outline import FIELD, HEADING
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.style import colour, tint

_SECTIONS = {
    "maximize": Role.INK,
    "minimize": Role.INK,
    "constraints": Role.REGION,
    "bounds": Role.REGION,
    "uncertain": Role.RANGE,
}
_ROLES = list(Role)
_INTERVAL_OR_COMMENT = re.compile(r'"[^"]*"|(?P<interval>\[[^\[\]#]*\])|(?P<comment>#.*)')


def utf16_length(text: str) -> int:
    """Return the length of a text as Qt counts it, in UTF-16 units."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


class Highlighter(QSyntaxHighlighter):
    """Colours a line by its section, which the block state carries from one line to the next."""

    def __init__(self, document: QTextDocument, theme: Theme) -> None:
        super().__init__(document)
        self.theme = theme
        self.conceals_fields = False  # whether the title, the note and comments are made illegible

    @reports_faults
    def highlightBlock(self, text: str) -> None:
        role = _ROLES[self.previousBlockState()] if self.previousBlockState() >= 0 else Role.INK
        heading = HEADING.match(text)
        section = next((name for name in _SECTIONS if heading and heading[name]), None)
        role = _SECTIONS[section] if section else role
        self.setCurrentBlockState(_ROLES.index(role))
        if FIELD.match(text):
            self._paint(text, 0, len(text), Role.MUTED)
            if self.conceals_fields:
                self._conceal(text, text.index(":") + 1)
            return
        self._paint(text, 0, len(text), role)
        if heading and section:
            self._paint(text, 0, heading.end(), Role.MUTED, is_bold=True)
        for found in _INTERVAL_OR_COMMENT.finditer(text, 0, 20_000):
            if found["comment"] and self.conceals_fields:
                self._conceal(text, found.start() + 1)
            elif found["comment"]:
                self._paint(text, *found.span(), Role.MUTED)
            elif found["interval"] and role is Role.INK:
                self._paint(text, *found.span(), Role.RANGE)

    def _conceal(self, text: str, start: int) -> None:
        style = QTextCharFormat()
        style.setForeground(Qt.GlobalColor.transparent)
        style.setBackground(tint(self.theme, Role.MUTED, 0.2))
        self.setFormat(utf16_length(text[:start]), utf16_length(text[start:]), style)

    def _paint(self, text: str, start: int, end: int, role: Role, is_bold: bool = False) -> None:
        style = QTextCharFormat()
        style.setForeground(colour(self.theme, role))
        if is_bold:
            style.setFontWeight(QFont.Weight.Bold)
        self.setFormat(utf16_length(text[:start]), utf16_length(text[start:end]), style)
