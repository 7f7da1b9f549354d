"""Fits a sentence into a box without losing its end."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QSize
from PySide6.QtGui import QFont, QFontMetrics


class FittedLines(NamedTuple):
    """Lines of text, and the font in which they fit."""

    font: QFont
    lines: list[str]


def fitted_lines(sentence: str, fonts: Sequence[QFont], box: QSize) -> FittedLines:
    """Set a sentence on one line in the first font that allows it, or else on two in the last.

    If even that takes too many lines, whole words go from the middle, where a sentence about a plan lists its numbers.
    """
    for font in fonts:
        if QFontMetrics(font).horizontalAdvance(sentence) <= box.width():
            return FittedLines(font, [sentence])
    font = fonts[-1]
    metrics, words = QFontMetrics(font), sentence.split(" ")
    most_lines = 2 if box.height() >= 2 * metrics.height() else 1
    lines = wrapped(sentence, metrics, box.width())
    for kept in range(len(words) - 1, 0, -1):
        if len(lines) <= most_lines:
            break
        start = kept // 3
        lines = wrapped(" ".join([*words[:start], "…", *words[start - kept :]]), metrics, box.width())
    return FittedLines(font, lines)


def wrapped(sentence: str, metrics: QFontMetrics, width: int) -> list[str]:
    """Break a sentence into lines between its words."""
    first, *words = sentence.split(" ")
    lines = [first]
    for word in words:
        if metrics.horizontalAdvance(longer := f"{lines[-1]} {word}") <= width:
            lines[-1] = longer
        else:
            lines.append(word)
    return lines
