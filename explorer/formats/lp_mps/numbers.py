"""Read numbers as solvers write them."""

import math
import re
from fractions import Fraction
from functools import lru_cache

from explorer.formats.errors import InputError, quoted
from explorer.formats.ofc.numbers import read_number

Limit = Fraction | float  # a float is an infinity
INFINITY_WORDS = ("inf", "infinity")
INFINITE_FROM = 1e20  # as in CPLEX and HiGHS; most writers put 1e30
_NUMBER = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eEdD][-+]?[0-9]++)?")
_FORTRAN = str.maketrans("dD", "ee")


@lru_cache(maxsize=4096)
def read_coefficient(text: str) -> Fraction:
    """Return the exact value of a finite number, which may have Fortran's exponent. Raises `InputError`.

    >>> str(read_coefficient("-1.5D-1"))
    '-3/20'
    """
    if not _NUMBER.fullmatch(text):
        raise InputError(f"{quoted(text)} is not a finite number.", "Write it like -1234.5 or 1.2e3.")
    return read_number(text.translate(_FORTRAN))


@lru_cache(maxsize=4096)
def read_limit(text: str) -> Limit:
    """Return a bound or right-hand side, which is infinite from 1e20 on. Raises `InputError`.

    >>> read_limit("-1e30"), read_limit("Inf"), read_limit("2.")
    (-inf, inf, Fraction(2, 1))
    """
    sign = "-" if text.startswith("-") else "+"
    is_word = text.lower().removeprefix(sign) in INFINITY_WORDS
    if is_word or (_NUMBER.fullmatch(text) and abs(float(text.translate(_FORTRAN))) >= INFINITE_FROM):
        return -math.inf if sign == "-" else math.inf
    return read_coefficient(text)
