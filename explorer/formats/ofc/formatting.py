"""Write numbers, names and constraints as .ofc text that reads back exactly."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from explorer.engine.problem import Constraint, Interval
from explorer.formats.ofc.outline import FIELD, HEADING
from explorer.formats.ofc.tokens import is_plain_name

_MAX_ZEROS = 9


class SignedTerm(NamedTuple):
    """A term's sign is kept apart from its text, since a sum may break its line between them."""

    is_negative: bool
    text: str


def write_number(number: Fraction | Interval) -> str:
    """Write a number as a decimal if it has a finite one, and as a fraction otherwise.

    >>> [write_number(Fraction(text)) for text in ("7/2", "69/13", "-1e-30", "1200")]
    ['3.5', '69/13', '-1e-30', '1200']
    """
    if isinstance(number, Interval):
        return f"[{write_number(number.low)}, {write_number(number.high)}]"
    numerator, denominator = number.numerator, number.denominator
    if denominator == 1 and abs(numerator) < 10**_MAX_ZEROS:
        return str(numerator)
    places = denominator.bit_length()
    if pow(10, places, denominator):  # no power of ten is a multiple of the denominator
        return f"{numerator}/{denominator}"
    digits = str(numerator * 10**places // denominator)
    significant = digits.rstrip("0")
    exact = Decimal(f"{significant}e{len(digits) - len(significant) - places}")
    # One digit before the point keeps the exponent within its limit, and its sign keeps e20 from looking like a name.
    plain, scientific = f"{exact:f}", f"{exact:e}"
    return plain if "0" * _MAX_ZEROS not in plain else min(plain, scientific, key=len)


def write_name(name: str) -> str:
    """Write a name, in quotes if it would otherwise read as something else."""
    is_safe = is_plain_name(name) and not HEADING.match(name) and not FIELD.match(f"{name}:")
    return name if is_safe else quote_name(name)


def quote_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def write_term(weight: Fraction | Interval, written_name: str = "") -> SignedTerm:
    """Write a multiple of a name, or a constant if there is no name."""
    is_negative = False
    if not isinstance(weight, Interval):
        is_negative, weight = weight < 0, abs(weight)
    if not written_name:
        return SignedTerm(is_negative, write_number(weight))
    if weight == 1:
        return SignedTerm(is_negative, written_name)
    return SignedTerm(is_negative, f"{write_number(weight)} {written_name}")


def write_sum(terms: Mapping[str, Fraction | Interval]) -> str:
    """Write a linear expression such as `3 x - y`."""
    parts = []
    for name, weight in terms.items():
        is_negative, term = write_term(weight, write_name(name))
        parts.append(f"- {term}" if is_negative else f"+ {term}")
    text = " ".join(parts)
    return text[2:] if text.startswith("+") else "-" + text[2:]


def write_constraint(constraint: Constraint, says_unbounded_below: bool = False) -> str:
    """Write a constraint without its label.

    `says_unbounded_below` writes a missing lower limit as -inf, which a bound needs to lift the implied x ≥ 0.
    """
    form, low, high = write_sum(constraint.terms), constraint.low, constraint.high
    if high is None:
        return f"{form} free" if low is None else f"{form} >= {write_number(low)}"
    if low == high:
        return f"{form} = {write_number(high)}"
    return f"{write_lower_limit(low, says_unbounded_below)}{form} <= {write_number(high)}"


def write_lower_limit(low: Fraction | Interval | None, says_unbounded_below: bool) -> str:
    """Write what stands before the terms of a constraint that has an upper limit, such as `2 <= `."""
    if low is not None:
        return f"{write_number(low)} <= "
    return "-inf <= " if says_unbounded_below else ""
