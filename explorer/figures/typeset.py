"""Numbers, names and linear forms as they are printed: 7/2, c₁, 3x₁ − x₂ ≤ 4."""

import re
from collections.abc import Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from functools import lru_cache

import numpy as np

from explorer.engine.numeric.arithmetic import as_short_fraction
from explorer.engine.numeric.types import Array, Scalar

# How many characters an exact number may take before it is rounded and marked with ≈.
IN_A_LABEL, IN_A_SENTENCE, IN_A_TABLE = 8, 24, 40
MAX_TERMS = 8
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_NUMBERED = re.compile(r"([^\W\d_])_?([0-9]+)")
RELATIONS = {"<=": "≤", ">=": "≥", "=": "="}


def number(value: Scalar, room: int = IN_A_SENTENCE, prefers_decimals: bool = False) -> str:
    """Format a number. An exact one is rounded only if it needs more than `room` characters.

    >>> from fractions import Fraction as F
    >>> [number(value, 8) for value in (F(-7, 2), F(53, 10), F(69, 13), F(10**9, 7), 0.1 + 0.2)]
    ['−7/2', '5.3', '69/13', '≈1.429·10⁸', '0.3']
    """
    digits = _significant_digits(room)
    if isinstance(value, float):
        return _rounded(f"{value + 0.0:.{digits}g}")
    return _exact(int(value.numerator), int(value.denominator), room, digits, prefers_decimals)


def _significant_digits(room: int) -> int:
    if room <= IN_A_LABEL:
        return 4
    return 6 if room <= IN_A_SENTENCE else 10


@lru_cache(maxsize=4096)
def _exact(numerator: int, denominator: int, room: int, digits: int, prefers_decimals: bool) -> str:
    if max(abs(numerator), denominator).bit_length() < 4 * room:
        places = next((places for places in range(room) if 10**places % denominator == 0), None)
        is_simple_fraction = 1 < denominator <= 8 and denominator != 5 and abs(numerator) < 100
        if places is not None and (prefers_decimals or not is_simple_fraction):
            text = f"{Decimal(f'{numerator * 10**places // denominator}e-{places}'):f}"
        else:
            text = f"{numerator}/{denominator}"
        if len(text.lstrip("-")) <= room:
            return text.replace("-", "−")
    return "≈" + _rounded(f"{Context(prec=digits).divide(numerator, denominator).normalize():.{digits}g}")


def _rounded(text: str) -> str:
    """Rewrite the output of the "g" format with a true minus sign and a power of ten."""
    mantissa, _, exponent = text.partition("e")
    if exponent and 0 <= int(exponent) < 7:
        mantissa = f"{Decimal(text):f}"
    elif exponent:
        mantissa += f"·10{superscript(int(exponent))}"
    return mantissa.replace("-", "−").replace("inf", "∞")


def limit(value: Scalar | None, sign: int, room: int = IN_A_SENTENCE) -> str:
    """Format an end of an interval, where None is infinity with this sign."""
    if value is None:
        return "−∞" if sign < 0 else "∞"
    return number(value, room)


def bound(value: Scalar, sign: int, digits: int) -> str:
    """Return a decimal that is rounded up (1) or down (−1), so that a claim made with it still holds.

    >>> bound(1 / 3, 1, 4), bound(-1 / 3, -1, 2), bound(0.1 + 0.2, 1, 4)
    ('0.3334', '−0.34', '0.3')
    """
    fraction = as_short_fraction(value)
    rounded = Context(digits, ROUND_CEILING if sign > 0 else ROUND_FLOOR).divide(*fraction.as_integer_ratio())
    return _rounded(f"{rounded.normalize():.{digits}g}")


def span(low: Scalar | None, high: Scalar | None) -> str:
    """Format an interval as "from 1 to ∞", or as one number if its ends are equal."""
    if low is not None and low == high:
        return number(low)
    return f"from {limit(low, -1)} to {limit(high, 1)}"


def decimal(value: Scalar) -> str:
    """Format a number as a short decimal, never as a fraction, for comparing by eye."""
    text = number(value, IN_A_LABEL, prefers_decimals=True)
    return f"≈{number(float(value), IN_A_LABEL)}" if "/" in text else text


def percentage(share: float) -> str:
    """Format a share of 1 as a percentage, so that a tiny one is not taken for zero."""
    return f"{100 * share:.3g}%" if share >= 0.001 or not share else "under 0.1%"


def subscript(index: int) -> str:
    return str(index).translate(_SUBSCRIPTS)


def superscript(index: int) -> str:
    return str(index).translate(_SUPERSCRIPTS)


@lru_cache(maxsize=4096)
def name(written: str) -> str:
    """Format the name of a variable or parameter, with its number as a subscript.

    >>> [name(written) for written in ("x1", "c_x12", "price")]
    ['x₁', 'c(x₁₂)', 'price']
    """
    if found := _NUMBERED.fullmatch(written):
        return found[1] + found[2].translate(_SUBSCRIPTS)
    if written.startswith("c_") and 2 < len(written) < 80:
        return f"c({name(written[2:])})"
    return written


def point(coordinates: Sequence[Scalar] | Array, room: int = IN_A_SENTENCE) -> str:
    """Format a point as (3, 7/2), and a point on a line as a bare number. A long one ends in an ellipsis."""
    max_shown = 2 * MAX_TERMS if room >= IN_A_TABLE else MAX_TERMS
    shown = [number(value, room) for value in coordinates[:max_shown]]
    if any("." in text for text in shown):  # (5.2, 1.5), not (5.2, 3/2)
        shown = [number(value, room, prefers_decimals=True) for value in coordinates[:max_shown]]
    if len(coordinates) == 1:
        return shown[0]
    return f"({', '.join(shown)}{', …' if len(coordinates) > max_shown else ''})"


def linear_form(terms: Iterable[tuple[Scalar, str]], room: int = IN_A_SENTENCE) -> str:
    """Format a sum of (weight, factor) terms, of which at most `MAX_TERMS` are shown.

    >>> from fractions import Fraction as F
    >>> linear_form([(F(3), "x₁"), (F(-1), "x₂"), (F(0), "x₃"), (F(1, 2), "y"), (F(2), "usd")])
    '3x₁ − x₂ + 1/2·y + 2·usd'
    """
    parts: list[str] = []
    for weight, factor in terms:
        if not weight:
            continue
        if len(parts) == MAX_TERMS:
            parts.append("+ …")
            break
        size = number(abs(weight), room)
        if not factor:
            term = size
        elif size == "1":
            term = factor
        else:
            is_symbol = factor[0].isalpha() and not factor[1:2].isalpha()
            term = size + factor if is_symbol and size.isdigit() else f"{size}·{factor}"
        parts.append(f"{'−' if weight < 0 else '+'} {term}")
    if not parts:
        return "0"
    text = " ".join(parts)
    return text[2:] if text[0] == "+" else "−" + text[2:]


def inequality(
    normal: Array, offset: Scalar, names: Sequence[str], is_equation: bool = False, room: int = IN_A_SENTENCE
) -> str:
    """Format normal·x ≤ offset, turned round where that spares all the minus signs."""
    used = np.flatnonzero(normal)[: MAX_TERMS + 1]
    sign = -1 if len(used) and all(normal[column] < 0 for column in used) else 1
    form = linear_form(((sign * normal[column], names[column]) for column in used), room)
    relation = "≤" if sign > 0 else "≥"
    if is_equation:
        relation = "="
    return f"{form} {relation} {number(sign * offset, room)}"


def substituted(weights: Array, values: Array) -> str:
    """Format a linear form with its numbers put in: −4/9·3 + 1/3·11/2."""
    factors = (f"({text})" if text[0] in "−≈" else text for text in map(number, values))
    return linear_form(zip(weights, factors, strict=True))


def compared(weights: Array, values: Array, level: Scalar, relation: str, bound: Scalar) -> str:
    """Format a linear form with its numbers put in, its value `level`, and how that compares with a bound.

    >>> compared(np.array([2, 1]), np.array([3, 4]), 10, ">", 9)
    '2·3 + 4 = 10 > 9'
    >>> compared(np.array([0, 1]), np.array([3, 4]), 4, "≤", 9)
    '4 ≤ 9'
    """
    form, comparison = substituted(weights, values), f"{number(level)} {relation} {number(bound)}"
    if form.strip("()") == number(level):
        return comparison
    return f"{form} = {comparison}".replace("= ≈", "≈ ")


def listing(items: Sequence[str], most: int = 6) -> str:
    """Join items as in a sentence, in at most `most` parts.

    >>> listing(["a", "b", "c"]), listing(list("abcde"), 3)
    ('a, b and c', 'a, b and 3 more')
    """
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    if len(items) <= 1:
        return "".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


def counted(count: int, noun: str, plural: str = "") -> str:
    """Format a count with its noun: "1 cut", "1,200 cuts"."""
    if count != 1:
        noun = plural or noun + "s"
    return f"{count:,} {noun}"


def vertex_count(count: int) -> str:
    return counted(count, "vertex", "vertices")


def printable(text: str) -> str:
    """Replace control characters, which a terminal would obey and XML forbids, with spaces."""
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)
