"""Numbers as people write them, to exact fractions."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from explorer.formats.errors import InputError, quoted
from explorer.formats.limits import LARGEST_EXPONENT, MAX_DIGITS

VULGAR_FRACTIONS = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
_DECIMAL = re.compile(r"([+-]?)(\d*)(?:[.,](\d*))?(?:[eE]([+-]?\d+))?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_LARGEST = 10**LARGEST_EXPONENT
_MAX_BITS = 8 * MAX_DIGITS


@lru_cache(maxsize=4096)
def read_number(text: str) -> Fraction:
    """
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
    sign, whole, decimals, exponent = parts[1], parts[2], parts[3] or "", int(parts[4] or 0)
    if abs(exponent) > LARGEST_EXPONENT:
        raise InputError(f"The exponent of {quoted(text)} is past the limit of ±{LARGEST_EXPONENT}.", "Rescale it.")
    digits, shift = int(sign + whole + decimals), exponent - len(decimals)
    return within_limits(Fraction(digits * 10**shift) if shift >= 0 else Fraction(digits, 10**-shift))


def within_limits(number: Fraction) -> Fraction:
    top, bottom = abs(number.numerator), number.denominator
    if top > _LARGEST * bottom or (top and bottom > _LARGEST * top):
        raise InputError(f"This number is past the limit of 1e±{LARGEST_EXPONENT} in size.", "Rescale it.")
    if bottom.bit_length() > _MAX_BITS:
        raise InputError("This number works out to more digits than the limit allows.", "Round it.")
    return number
