"""Round numbers along an axis, for the ticks that `lay_out` draws and the grid that a drag snaps to."""

import math
from functools import lru_cache

from explorer.figures.typeset import superscript


def round_step(least: float) -> tuple[int, int]:
    """Return the smallest of 1, 2 or 5 times a power of ten that is at least `least`, as (digit, exponent).

    >>> round_step(0.03), round_step(7)
    ((5, -2), (1, 1))
    """
    exponent = math.floor(math.log10(least))
    digit = next((digit for digit in (1, 2, 5) if digit * 10.0**exponent >= least * (1 - 1e-9)), None)
    return (1, exponent + 1) if digit is None else (digit, exponent)


@lru_cache(maxsize=64)
def ticks(low: float, high: float, least_step: float) -> list[tuple[float, str]]:
    """Return the value and the text of each tick from `low` to `high`, at least `least_step` apart.

    >>> [text for _, text in ticks(-0.6, 1.2, 0.4)]
    ['−0.5', '0', '0.5', '1']
    """
    digit, exponent = round_step(least_step)
    step = digit * 10.0**exponent
    multiples = range(math.ceil(low / step), math.floor(high / step) + 1)
    return [(multiple * step, _formatted(multiple * digit, exponent)) for multiple in multiples]


def _formatted(digits: int, exponent: int) -> str:
    """Format digits·10^exponent, with a power of ten only where the decimal would be long."""
    if not digits:
        return "0"
    if -5 <= exponent <= 4:
        text = f"{digits * 10.0**exponent:.{max(0, -exponent)}f}"
        if "." in text:
            text = text.rstrip("0").rstrip(".")
    else:
        places = len(str(abs(digits))) - 1
        text = f"{digits / 10**places:.15g}·10{superscript(exponent + places)}"
    return text.replace("-", "−")
