"""Paragraphs in the font of the plots, with italic variables. What is copied from them is still the plain text."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from typing import Literal, TypeAlias

from PySide6.QtCore import QEvent
from PySide6.QtGui import QColor, QTextBlockFormat, QTextCharFormat, QTextCursor, QTextFormat

from explorer.export.painting import font_of
from explorer.figures.text_runs import LOWERED, RAISED, TextRun, text_runs
from explorer.figures.theme import Theme
from explorer.views.widgets.prose import Paragraph, Prose, style_of, with_no_break_spaces

_Setting: TypeAlias = Literal["upright", "italic", "index", "italic index", "unseen"]
_SIZE = 1.2  # of the widget's font, at which this one looks as large
_LEADING = 1.24
_LOWER = str.maketrans("0123456789", LOWERED)
_SCRIPT_DIGITS = {"subsub": _LOWER, "super": str.maketrans("0123456789−", RAISED)}


class TypesetProse(Prose):
    """A text area that sets mathematics as the plots do. A heading runs into the paragraph after it."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._follow_font()

    @property
    def line_height(self) -> int:
        return round(_LEADING * self.document().defaultFont().pixelSize())

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._follow_font()

    def _follow_font(self) -> None:
        self.document().setDefaultFont(font_of(_SIZE * self.fontInfo().pixelSize(), False))
        written, self._written = self._written, None
        if written:
            self.write(*written)

    def _insert(self, cursor: QTextCursor, paragraphs: Sequence[Paragraph], theme: Theme) -> None:
        spacing = QTextBlockFormat()
        spacing.setBottomMargin(3)
        # The font of the signs has very tall lines of its own.
        spacing.setLineHeight(self.line_height, QTextBlockFormat.LineHeightTypes.FixedHeight.value)
        cursor.setBlockFormat(spacing)
        separator = ""
        for paragraph in paragraphs:
            style = style_of(paragraph, theme)
            styles: dict[_Setting, QTextCharFormat] = {"upright": style}
            cursor.insertText(separator, style)
            for setting, text in _stretches(paragraph.text):
                if setting not in styles:
                    styles[setting] = _set_as(setting, style)
                cursor.insertText(text, styles[setting])
            separator = "\u2003" if paragraph.is_heading else "\n"


@lru_cache(maxsize=64)
def _stretches(text: str) -> tuple[tuple[_Setting, str], ...]:
    """Split a paragraph into the longest stretches that are set alike."""
    pieces = list(_pieces(text))
    rest, stretches = with_no_break_spaces("".join(piece for _, piece in pieces)), []
    for setting, group in groupby(pieces, itemgetter(0)):
        length = sum(len(piece) for _, piece in group)
        stretches.append((setting, rest[:length]))
        rest = rest[length:]
    return tuple(stretches)


def _pieces(text: str) -> Iterator[tuple[_Setting, str]]:
    """Yield the text in pieces. Scripts keep their own characters, since a copy of 10⁻³ must not read 10−3."""
    for is_lowered, group in groupby(text_runs(text), lambda run: run.script in ("sub", "subsub")):
        runs = list(group)
        if not is_lowered:
            yield from (("italic" if run.is_italic else "upright", _characters(run)) for run in runs)
        elif runs[0].is_formula and runs[0].text.isdigit():
            yield from (("upright", run.text.translate(_LOWER)) for run in runs)
        else:  # the name in c(cows)
            yield "unseen", "("
            yield from (("italic index" if run.is_italic else "index", _characters(run)) for run in runs)
            yield "unseen", ")"


def _characters(run: TextRun) -> str:
    return run.text.translate(_SCRIPT_DIGITS[run.script]) if run.script in _SCRIPT_DIGITS else run.text


def _set_as(setting: _Setting, plain: QTextCharFormat) -> QTextCharFormat:
    style = QTextCharFormat(plain)
    style.setFontItalic(setting in ("italic", "italic index"))
    if setting in ("index", "italic index"):
        style.setVerticalAlignment(QTextCharFormat.VerticalAlignment.AlignSubScript)
    elif setting == "unseen":
        style.setForeground(QColor(0, 0, 0, 0))
        style.setProperty(QTextFormat.Property.FontPixelSize, 1)
    return style
