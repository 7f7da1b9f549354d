"""Round numbers along an axis, for the ticks that `lay_out` draws and the grid that a drag snaps to."""

import math
from decimal import Decimal
from functools import lru_cache

from explorer.figures.typeset import superscript

_MAX_DECIMAL_LENGTH = 7  # beyond it, an axis takes powers of ten if they are shorter


def round_step(least: float) -> tuple[int, int]:
    """Return the smallest of 1, 2 or 5 times a power of ten that is at least `least`, as (digit, exponent).

    >>> round_step(0.03), round_step(7)
    ((5, -2), (1, 1))
    """
    exponent = math.floor(math.log10(least))
    digit = next((digit for digit in (1, 2, 5) if digit * 10.0**exponent >= least * (1 - 1e-9)), None)
    return (1, exponent + 1) if digit is None else (digit, exponent)


@lru_cache(maxsize=64)
def ticks(low: float, high: float, least_step: float, finest_step: float = 0.0) -> list[tuple[float, str]]:
    """Return the value and the text of each tick from `low` to `high`, at least `least_step` apart.

    One tick alone gives no scale, so the step shrinks until there are two, but not below `finest_step`.

    >>> [text for _, text in ticks(-0.6, 1.2, 0.4)]
    ['−0.5', '0', '0.5', '1']
    >>> [text for _, text in ticks(0.9, 2.7, 1.5)]
    ['1', '2']
    """
    digit, exponent = round_step(max(least_step, finest_step))
    step = digit * 10.0**exponent
    multiples = range(math.ceil(low / step), math.floor(high / step) + 1)
    if len(multiples) < 2 and low < high and 0.4 * step >= finest_step:
        return ticks(low, high, 0.4 * step, finest_step)
    numbers = [Decimal(multiple * digit).scaleb(exponent).normalize() for multiple in multiples]
    decimals, powers = [f"{number:f}" for number in numbers], [_with_power(number) for number in numbers]
    longest, longest_power = (max(map(len, texts), default=0) for texts in (decimals, powers))
    texts = decimals if longest <= max(_MAX_DECIMAL_LENGTH, longest_power) else powers
    return [(multiple * step, text.replace("-", "−")) for multiple, text in zip(multiples, texts, strict=True)]


def _with_power(number: Decimal) -> str:
    return f"{number.scaleb(-number.adjusted()):f}·10{superscript(number.adjusted())}" if number else "0"
