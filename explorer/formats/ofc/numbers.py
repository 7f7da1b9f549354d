"""Read numbers, as people write them, as exact fractions."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from explorer.formats.errors import InputError, quoted
from explorer.formats.limits import MAX_DIGITS, MAX_EXPONENT

VULGAR_FRACTIONS = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
_DECIMAL = re.compile(r"([+-]?)(\d*)(?:[.,](\d*))?(?:[eE]([+-]?\d+))?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_MAX_SIZE = 10**MAX_EXPONENT
_MAX_BITS = 8 * MAX_DIGITS


@lru_cache(maxsize=4096)
def read_number(text: str) -> Fraction:
    """Return the value of a decimal, with a point or a comma, or of a number such as 2½. Raises `InputError`.

    >>> [str(read_number(text)) for text in ("0.1", "2.5e-3", "3,5", "2½")]
    ['1/10', '1/400', '7/2', '5/2']
    """
    if len(text) > MAX_DIGITS:
        raise InputError(f"This number has more than the limit of {MAX_DIGITS} digits.", "Round it.")
    if text[-1] in VULGAR_FRACTIONS:
        return int(text[:-1] or 0) + Fraction(unicodedata.numeric(text[-1])).limit_denominator(10)
    if _THOUSANDS.fullmatch(text):
        readings = f"{text.replace(',', '')} or {text.replace(',', '.')}"
        raise InputError(f"{text} is ambiguous: the comma may mark thousands or decimals.", f"Write {readings}.")
    parts = _DECIMAL.fullmatch(text.replace("−", "-"))
    if not parts or not (parts[2] or parts[3]):
        raise InputError(f"{quoted(text)} is not a number.", "Write it like 1234.5, without thousands separators.")
    sign, whole, decimals, exponent_text = parts.groups("")
    exponent = int(exponent_text or 0)
    if abs(exponent) > MAX_EXPONENT:
        raise InputError(f"The exponent of {quoted(text)} is past the limit of ±{MAX_EXPONENT}.", "Rescale it.")
    digits, shift = int(sign + whole + decimals), exponent - len(decimals)
    return within_limits(Fraction(digits * 10**shift) if shift >= 0 else Fraction(digits, 10**-shift))


def within_limits(number: Fraction) -> Fraction:
    """Return the number unchanged, or raise `InputError` if it is too large, too small or too long."""
    numerator, denominator = abs(number.numerator), number.denominator
    if numerator > _MAX_SIZE * denominator or (numerator and denominator > _MAX_SIZE * numerator):
        raise InputError(f"This number is past the limit of 1e±{MAX_EXPONENT} in size.", "Rescale it.")
    if denominator.bit_length() > _MAX_BITS:
        raise InputError("This number works out to more digits than the limit allows.", "Round it.")
    return number
