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
    lines = _wrapped(words, metrics, box.width())
    for kept in range(len(words) - 1, 0, -1):
        if len(lines) <= most_lines:
            break
        start = kept // 3
        lines = _wrapped([*words[:start], "…", *words[start - kept :]], metrics, box.width())
    return FittedLines(font, lines)


def _wrapped(words: Sequence[str], metrics: QFontMetrics, width: int) -> list[str]:
    lines = [words[0]]
    for word in words[1:]:
        if metrics.horizontalAdvance(longer := f"{lines[-1]} {word}") <= width:
            lines[-1] = longer
        else:
            lines.append(word)
    return lines
