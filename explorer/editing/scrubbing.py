"""Changing a number of the text by dragging it sideways."""

import math
from fractions import Fraction

from explorer.formats.errors import InputError
from explorer.formats.ofc.literals import WrittenNumber, with_value
from explorer.formats.ofc.reader import parse

PIXELS_PER_STEP = 10
_FINE = Fraction(1, 10)
_MAX_CHECKED = 8000  # characters; a longer text is read only once, off the interface thread


def step_of(number: WrittenNumber) -> Fraction:
    """Return the unit of a number's last digit, or of its third if it has more, or one over its denominator."""
    if number.is_fraction or not number.value:
        return number.unit
    return max(number.unit, power_of_ten_below(abs(number.value)) / 100)


def power_of_ten_below(size: Fraction) -> Fraction:
    """Return the largest power of ten that does not exceed a positive number."""
    return Fraction(10) ** math.floor(math.log10(size))


def has_mistake(text: str) -> bool:
    """Tell whether a text is found at once to be unreadable, as when it divides by zero."""
    try:
        if len(text) <= _MAX_CHECKED:
            parse(text)
    except InputError:
        return True
    return False


class Scrub:
    """One drag of a number. Every text is made from the one at its start."""

    def __init__(self, text: str, number: WrittenNumber, x: float) -> None:
        self.original = self.text = text
        self.number = number
        self._value = number.value
        self._from_x, self._from_value, self._is_fine = x, number.value, False
        self._last_x = x

    def to(self, x: float, is_fine: bool = False) -> str:
        """Return the text with the pointer at `x`. A value that would make a mistake is passed over."""
        if is_fine != self._is_fine:  # go on from here, so that the value does not jump
            self._from_x, self._from_value, self._is_fine = self._last_x, self._value, is_fine
        self._last_x = x
        step = step_of(self.number) * (_FINE if is_fine else 1)
        value = self.number.clamped(self._from_value + round((x - self._from_x) / PIXELS_PER_STEP) * step)
        if value != self._value and not has_mistake(text := with_value(self.original, self.number, value)):
            self._value, self.text = value, text
        return self.text
