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
    """
    >>> from fractions import Fraction as F
    >>> [number(value, 8) for value in (F(-7, 2), F(53, 10), F(69, 13), F(10**9, 7), 0.1 + 0.2)]
    ['−7/2', '5.3', '69/13', '≈1.429·10⁸', '0.3']
    """
    digits = 4 if room <= IN_A_LABEL else 6 if room <= IN_A_SENTENCE else 10
    if isinstance(value, float):
        return _rounded(f"{value + 0.0:.{digits}g}")
    return _exact(int(value.numerator), int(value.denominator), room, digits, prefers_decimals)


@lru_cache(maxsize=4096)
def _exact(top: int, bottom: int, room: int, digits: int, prefers_decimals: bool) -> str:
    if max(abs(top), bottom).bit_length() < 4 * room:
        places = next((places for places in range(room) if 10**places % bottom == 0), None)
        is_handy = 1 < bottom <= 8 and bottom != 5 and abs(top) < 100
        if places is not None and (prefers_decimals or not is_handy):
            text = f"{Decimal(f'{top * 10**places // bottom}e-{places}'):f}"
        else:
            text = f"{top}/{bottom}"
        if len(text.lstrip("-")) <= room:
            return text.replace("-", "−")
    return "≈" + _rounded(f"{Context(prec=digits).divide(top, bottom).normalize():.{digits}g}")


def _rounded(text: str) -> str:
    mantissa, _, exponent = text.partition("e")
    if exponent and 0 <= int(exponent) < 7:
        mantissa = f"{Decimal(text):f}"
    elif exponent:
        mantissa += f"·10{superscript(int(exponent))}"
    return mantissa.replace("-", "−").replace("inf", "∞")


def limit(value: Scalar | None, sign: int, room: int = IN_A_SENTENCE) -> str:
    """A number, where None is infinite."""
    return ("−∞" if sign < 0 else "∞") if value is None else number(value, room)


def bound(value: Scalar, sign: int, digits: int) -> str:
    """Return a decimal that is rounded up (1) or down (−1), so that a claim made with it still holds.

    >>> bound(1 / 3, 1, 4), bound(-1 / 3, -1, 2), bound(0.1 + 0.2, 1, 4)
    ('0.3334', '−0.34', '0.3')
    """
    fraction = as_short_fraction(value)
    rounded = Context(digits, ROUND_CEILING if sign > 0 else ROUND_FLOOR).divide(*fraction.as_integer_ratio())
    return _rounded(f"{rounded.normalize():.{digits}g}")


def span(low: Scalar | None, high: Scalar | None) -> str:
    return number(low) if low is not None and low == high else f"from {limit(low, -1)} to {limit(high, 1)}"


def decimal(value: Scalar) -> str:
    """For comparing by eye."""
    text = number(value, IN_A_LABEL, prefers_decimals=True)
    return f"≈{number(float(value), IN_A_LABEL)}" if "/" in text else text


def percentage(share: float) -> str:
    return f"{100 * share:.3g}%" if share >= 0.001 or not share else "under 0.1%"


def subscript(index: int) -> str:
    return str(index).translate(_SUBSCRIPTS)


def superscript(index: int) -> str:
    return str(index).translate(_SUPERSCRIPTS)


@lru_cache(maxsize=4096)
def name(written: str) -> str:
    """
    >>> [name(each) for each in ("x1", "c_x12", "price")]
    ['x₁', 'c(x₁₂)', 'price']
    """
    if found := _NUMBERED.fullmatch(written):
        return found[1] + found[2].translate(_SUBSCRIPTS)
    return f"c({name(written[2:])})" if written.startswith("c_") and 2 < len(written) < 80 else written


def point(coordinates: Sequence[Scalar] | Array, room: int = IN_A_SENTENCE) -> str:
    most = 2 * MAX_TERMS if room >= IN_A_TABLE else MAX_TERMS
    shown = [number(value, room) for value in coordinates[:most]]
    if any("." in text for text in shown):  # (5.2, 1.5), not (5.2, 3/2)
        shown = [number(value, room, prefers_decimals=True) for value in coordinates[:most]]
    if len(coordinates) == 1:
        return shown[0]
    return f"({', '.join(shown)}{', …' if len(coordinates) > most else ''})"


def linear_form(terms: Iterable[tuple[Scalar, str]], room: int = IN_A_SENTENCE) -> str:
    """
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
    text = " ".join(parts)
    return "0" if not text else text[2:] if text[0] == "+" else "−" + text[2:]


def inequality(
    normal: Array, offset: Scalar, names: Sequence[str], is_equation: bool = False, room: int = IN_A_SENTENCE
) -> str:
    """normal·x ≤ offset, turned round where that spares all the minus signs."""
    used = np.flatnonzero(normal)[: MAX_TERMS + 1]
    sign = -1 if len(used) and all(normal[column] < 0 for column in used) else 1
    form = linear_form(((sign * normal[column], names[column]) for column in used), room)
    return f"{form} {'=' if is_equation else '≤' if sign > 0 else '≥'} {number(sign * offset, room)}"


def substituted(weights: Array, values: Array) -> str:
    """A linear form with its numbers put in: −4/9·3 + 1/3·11/2."""
    factors = (f"({text})" if text[0] in "−≈" else text for text in map(number, values))
    return linear_form(zip(weights, factors, strict=True))


def compared(weights: Array, values: Array, level: Scalar, relation: str, bound: Scalar) -> str:
    """A form with its numbers put in, against a bound.

    >>> compared(np.array([2, 1]), np.array([3, 4]), 10, ">", 9)
    '2·3 + 4 = 10 > 9'
    >>> compared(np.array([0, 1]), np.array([3, 4]), 4, "≤", 9)
    '4 ≤ 9'
    """
    form, comparison = substituted(weights, values), f"{number(level)} {relation} {number(bound)}"
    return comparison if form.strip("()") == number(level) else f"{form} = {comparison}".replace("= ≈", "≈ ")


def listing(items: Sequence[str], most: int = 6) -> str:
    """
    >>> listing(["a", "b", "c"]), listing(list("abcde"), 3)
    ('a, b and c', 'a, b and 3 more')
    """
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return " and ".join([", ".join(items[:-1]), items[-1]] if len(items) > 1 else items)


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def vertex_count(count: int) -> str:
    return counted(count, "vertex", "vertices")


def printable(text: str) -> str:
    """Without control characters, which a terminal would obey and XML forbids."""
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)
