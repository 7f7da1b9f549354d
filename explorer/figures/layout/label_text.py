"""The ways to set a label: on one line or on several, smaller, or at the last shortened."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from explorer.figures.scene import ASCENT, DESCENT
from explorer.figures.text_metrics import FONT_SIZE, shortened, text_width

LINE_HEIGHT = 1.25
_LONG_TEXT = 20  # characters
_SHORTEST_LINE, _MAX_LINES = 5, 5
_WIDE, _WIDEST = 0.6, 0.95  # shares of the frame
_NUMBER_AT_THE_END = re.compile(r"[−.-]?[\d₀-₉⁰¹²³⁴-⁹]\S*$")


class Setting(NamedTuple):
    """The lines of a label and their size, with a cost that says how much worse they are than the ideal ones."""

    cost: float
    lines: Sequence[str]
    size: float
    width: float
    height: float


def whole_settings(text: str, size: float, is_bold: bool, may_wrap: bool, room: float) -> Iterator[Setting]:
    """Yield the settings that keep all of a text and fit a frame of width `room`, the cheapest first.

    With `may_wrap`, a long text takes two lines even where one would fit.
    """
    if len(text) > _MAX_LINES * room:  # far too long, and slow to measure
        return
    prefers_two = (may_wrap and len(text) >= _LONG_TEXT) or text_width(text, size, is_bold) > _WIDE * room
    counts = [(2, 0.0), (1, 1.0)] if prefers_two else [(1, 0.0), (2, 2.5)]
    tried: list[list[str]] = []
    for count, cost in (*counts, *((count, 2.0 * count) for count in range(3, _MAX_LINES + 1))):
        lines = _wrapped(text, count)
        if lines in tried or (setting := _setting(cost, lines, size, is_bold)).width > _WIDEST * room:
            continue
        # Many lines are hard to read, so they are only for a text that needs them.
        if count > 3 and tried and text_width(text, size, is_bold) < (count - 1) * _WIDE * room / 2:
            return
        tried.append(lines)
        yield setting
        if size > FONT_SIZE:
            yield _setting(cost + 1.0, lines, FONT_SIZE + 1, is_bold)


def short_settings(text: str, size: float, is_bold: bool, room: float) -> Iterator[Setting]:
    """Yield ever shorter settings that end in an ellipsis. No number is cut in two, as that would make it another."""
    if len(text) > _MAX_LINES * room:
        text = _with_ellipsis(text[: int(_MAX_LINES * room)])
    for count, share in ((2, _WIDE), (1, _WIDE), (1, _WIDE / 2)):
        lines = _wrapped(text, count)
        short = [_shortened(line, share * room, size, is_bold) for line in lines]
        if short != lines:
            yield _setting(0.0, short, size, is_bold)


def _setting(cost: float, lines: Sequence[str], size: float, is_bold: bool) -> Setting:
    width = max(text_width(line, size, is_bold) for line in lines)
    return Setting(cost, lines, size, width, size * (ASCENT + DESCENT + LINE_HEIGHT * (len(lines) - 1)))


def _shortened(line: str, width: float, size: float, is_bold: bool) -> str:
    short = shortened(line, width, size, is_bold)
    return line if short == line else _with_ellipsis(short[:-1])


def _with_ellipsis(beginning: str) -> str:
    return _NUMBER_AT_THE_END.sub("", beginning) + "…"


def _wrapped(text: str, count: int) -> list[str]:
    """Return at most `count` lines of about equal length, broken where a formula or a sentence best allows."""
    if "\n" in text:
        return text.split("\n")
    if len(text) < _LONG_TEXT and text.startswith("("):  # a short tuple is read as one word
        return [text]
    lines = []
    for left in range(count, 1, -1):
        spaces = [index for index in range(2, len(text) - _SHORTEST_LINE) if text[index] == " "]
        if not spaces:
            break
        _, split = min((abs(index - len(text) / left) + _cost_of_break(text, index), index) for index in spaces)
        lines.append(text[:split])
        text = text[split + 1 :]
    return [*lines, text]


def _cost_of_break(text: str, index: int) -> float:
    """Return the cost of a break at a space, in characters by which the lines could as well differ."""
    before, after = text[index - 1], text[index + 1]
    if before in "=:" or after in "(≤≥":
        return 0.0
    is_in_brackets = text.count("(", 0, index) > text.count(")", 0, index)
    return 8.0 * is_in_brackets + (2.0 if before == "," or after in "+−" else 4.0)
