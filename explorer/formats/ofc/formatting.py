"""Numbers, names and constraints as .ofc text that reads back exactly."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from explorer.engine.problem import Constraint, Interval
from explorer.formats.ofc.outline import FIELD, HEADING
from explorer.formats.ofc.tokens import is_plain_name

_MAX_ZEROS = 9


def write_number(number: Fraction | Interval) -> str:
    """
    >>> [write_number(Fraction(text)) for text in ("7/2", "69/13", "-1e-30", "1200")]
    ['3.5', '69/13', '-1e-30', '1200']
    """
    if isinstance(number, Interval):
        return f"[{write_number(number.low)}, {write_number(number.high)}]"
    top, bottom = number.numerator, number.denominator
    if bottom == 1 and abs(top) < 10**_MAX_ZEROS:
        return str(top)
    if pow(10, bottom.bit_length(), bottom):
        return f"{top}/{bottom}"
    places = bottom.bit_length()
    digits = str(top * 10**places // bottom)
    significant = digits.rstrip("0")
    exact = Decimal(f"{significant}e{len(digits) - len(significant) - places}")
    # One digit before the point keeps the exponent within its limit, and its sign keeps e20 from looking like a name.
    plain, scientific = f"{exact:f}", f"{exact:e}"
    return plain if "0" * _MAX_ZEROS not in plain else min(plain, scientific, key=len)


def write_name(name: str) -> str:
    is_safe = is_plain_name(name) and not HEADING.match(name) and not FIELD.match(f"{name}:")
    return name if is_safe else quote_name(name)


def quote_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def write_sum(terms: Mapping[str, Fraction | Interval]) -> str:
    parts = []
    for name, weight in terms.items():
        sign, size = ("+", weight) if isinstance(weight, Interval) or weight >= 0 else ("-", -weight)
        parts.append(f"{sign} {write_name(name)}" if size == 1 else f"{sign} {write_number(size)} {write_name(name)}")
    text = " ".join(parts)
    return text[2:] if text.startswith("+") else "-" + text[2:]


def write_constraint(constraint: Constraint, says_unbounded_below: bool = False) -> str:
    """Without its label. Under `bounds`, a missing lower limit has to be said."""
    form, low, high = write_sum(constraint.terms), constraint.low, constraint.high
    if high is None:
        return f"{form} free" if low is None else f"{form} >= {write_number(low)}"
    if low == high:
        return f"{form} = {write_number(high)}"
    lower = f"{write_number(low)} <= " if low is not None else "-inf <= " * says_unbounded_below
    return f"{lower}{form} <= {write_number(high)}"
