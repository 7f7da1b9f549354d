"""The one policy on how numbers are written: as fractions or decimals, and with how many digits.

A text is made inside `with_policy`, which notes every number in it. If the text mixes fractions with decimals, or
rounds different numbers alike, it is made again with what was learnt.
"""

import math
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import cached_property, lru_cache, partial, wraps
from itertools import pairwise
from typing import Any, Literal, NamedTuple, ParamSpec, TypeAlias, TypeVar, cast

from explorer.engine.numeric.arithmetic import as_short_fraction
from explorer.engine.numeric.types import Scalar

Numbers: TypeAlias = Literal["auto", "fractions", "decimals"]
NUMBERS: dict[Numbers, str] = {"auto": "Automatic", "fractions": "Fractions", "decimals": "Decimals"}
Ratio: TypeAlias = tuple[int, int]  # numerator and denominator
Rounded: TypeAlias = tuple[tuple[str, Ratio], ...]  # numbers as they are shown, with their exact values
_Made = TypeVar("_Made")
_Given = ParamSpec("_Given")

_DIGITS = 4  # of a rounded number, which also keeps its whole part and one place
_MAX_DIGITS_UNROUNDED = 6
_FLOAT_DIGITS, _FULL_FLOAT_DIGITS = 9, 12  # what follows is rounding noise
_MAX_DIGITS = 60
_SHORT_NUMERATOR, _SHORT_DENOMINATOR = 999, 99
_MAX_EXACT_BITS = 13_000  # Python refuses to write longer integers
_PLAIN_EXPONENTS = range(-4, 10)
_NUMBER = re.compile(r"\d+(?:[./]\d+)?+(?:·10[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)?+(?!%)")
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


class Policy(NamedTuple):
    """How to write numbers."""

    choice: Numbers = "auto"
    is_exact: bool = False  # nothing is rounded, however long
    digits: Mapping[Ratio, int] = {}  # of the numbers that need more than usual
    noise: float = 0.0  # a smaller float is what rounding has left of zero


class Written(NamedTuple):
    """A number as text."""

    text: str
    is_rounded: bool = False  # an exact number has lost digits


@dataclass
class Record:
    """The numbers that were written for one text."""

    policy: Policy
    is_open: bool = True
    fractions: set[str] = field(default_factory=set)
    decimals: set[str] = field(default_factory=set)  # exact numbers only
    values: dict[Ratio, str] = field(default_factory=dict)  # each with its text if that is rounded, or else ""
    floats: set[Ratio] = field(default_factory=set)

    def include(self, other: "Record") -> None:
        """Note the numbers of another record, as if they had been written for this one."""
        self.fractions |= other.fractions
        self.decimals |= other.decimals
        self.floats |= other.floats
        for ratio, shown in other.values.items():
            self.values[ratio] = shown or self.values.get(ratio, "")

    def kinds_in(self, text: str) -> set[Numbers]:
        """Return whether the text has exact numbers as "fractions", as "decimals", or as both."""
        found = set(_NUMBER.findall(text))
        written: dict[Numbers, set[str]] = {"fractions": self.fractions, "decimals": self.decimals}
        return {kind for kind, texts in written.items() if found & texts}

    def digits_needed(self) -> dict[Ratio, int]:
        """Return more digits for the rounded numbers that would otherwise look equal to another, or out of order."""
        if not any(self.values.values()):
            return {}
        digits = {ratio: _usual_digits(ratio) if shown else _MAX_DIGITS for ratio, shown in self.values.items()}
        usual, ascending = dict(digits), sorted(digits, key=lambda ratio: _divided(ratio, _MAX_DIGITS))
        pairs = [pair for pair in pairwise(ascending) if self._are_distinct(*pair)]
        while unclear := {
            ratio
            for low, high in pairs
            if _divided(low, digits[low]) >= _divided(high, digits[high])
            for ratio in (low, high)
            if digits[ratio] < _MAX_DIGITS
        }:
            for ratio in unclear:
                digits[ratio] += 1
        return {ratio: count for ratio, count in digits.items() if count > usual[ratio]}

    def _are_distinct(self, first: Ratio, second: Ratio) -> bool:
        """Return whether two numbers differ by more than the noise of a float."""
        is_exact = first not in self.floats and second not in self.floats
        return is_exact or _divided(first, _FLOAT_DIGITS - 1) != _divided(second, _FLOAT_DIGITS - 1)

    def rounded_in(self, text: str) -> Rounded:
        """Return the exact numbers that stand rounded in the text, in its order."""
        exact = [(shown, ratio) for ratio, shown in self.values.items() if shown and ratio not in self.floats]
        order = _NUMBER.findall(text) if exact else []
        found = (pair for pair in exact if pair[0].lstrip("−") in order)
        return tuple(sorted(found, key=lambda pair: order.index(pair[0].lstrip("−"))))


_RECORD: ContextVar[Record | None] = ContextVar("numbers", default=None)


def with_policy(
    policy: Policy, make: Callable[[], _Made], text_of: Callable[[_Made], str] = lambda _: ""
) -> tuple[_Made, Record]:
    """Make something whose text has one kind of number, and in which different numbers look different."""
    made, record = _recorded(policy, make)
    may_mix = policy.choice == "auto" and not policy.is_exact and record.fractions and record.decimals
    if may_mix and len(record.kinds_in(text_of(made))) > 1:
        policy = policy._replace(choice="decimals")
        made, record = _recorded(policy, make)
    if digits := record.digits_needed():
        made, record = _recorded(policy._replace(digits={**policy.digits, **digits}), make)
    return made, record


def _recorded(policy: Policy, make: Callable[[], _Made]) -> tuple[_Made, Record]:
    record = Record(policy)
    token = _RECORD.set(record)
    try:
        return make(), record
    finally:
        record.is_open = False
        _RECORD.reset(token)


def keeping_policy(make: Callable[_Given, _Made], text_of: Callable[[_Made], str]) -> Callable[_Given, _Made]:
    """Return a function that follows the present policy, whenever and on whichever thread it is called."""
    if (record := _RECORD.get()) is None:
        return make

    def made(*given: _Given.args, **named: _Given.kwargs) -> _Made:
        bound = partial(make, *given, **named)
        return bound() if record.is_open else with_policy(record.policy, bound, text_of)[0]

    return made


def cached_by_policy(make: Callable[[Any], _Made]) -> "cached_property[_Made]":
    """Like `cached_property`, for something with numbers in its labels: it is made once for each kind of number."""

    @wraps(make)
    def get(owner: object) -> _Made:
        present = _RECORD.get() or Record(Policy("decimals"))
        made_so_far = vars(owner).setdefault(f"_{make.__name__}_by_kind", {})
        if (kind := present.policy.choice) not in made_so_far:
            made_so_far[kind] = _recorded(present.policy, partial(make, owner))
        made, record = made_so_far[kind]
        present.fractions |= record.fractions
        present.decimals |= record.decimals
        return cast(_Made, made)

    return cast("cached_property[_Made]", property(get))


def remembered(make: Callable[[], str], values: Iterable[Scalar], words: Hashable) -> str:
    """Return a text that depends only on these numbers and words, and write it only if it was not written lately.

    An edit leaves most formulas as they were.
    """
    present = _RECORD.get()
    if present is None or present.policy.digits:
        return make()
    policy = present.policy
    numbers = [
        value if isinstance(value, float) else (int(value.numerator), int(value.denominator)) for value in values
    ]
    # Noise concerns only floats, and it changes with every number of the problem.
    noise = policy.noise if float in map(type, numbers) else None
    kept = _kept_for((*numbers, words, policy.choice, policy.is_exact, noise))
    if not kept:
        kept.append(_recorded(policy, make))
    text, record = kept[0]
    present.include(record)
    return text


@lru_cache(maxsize=64)
def _kept_for(_key: Hashable) -> list[tuple[str, Record]]:
    return []


def is_zero(value: Scalar) -> bool:
    """Return whether a number is written as 0."""
    record = _RECORD.get()
    return not value or (isinstance(value, float) and record is not None and abs(value) < record.policy.noise)


def are_fractions(values: Iterable[Scalar], max_length: int = _MAX_DIGITS) -> bool:
    """Return whether these numbers, which stand together, are written as fractions."""
    ratios = []
    for value in values:
        if isinstance(value, float):
            return False
        if value.denominator != 1:
            ratios.append((abs(int(value.numerator)), int(value.denominator)))
    record, is_finite = _RECORD.get(), all(has_finite_decimal(bottom) for _, bottom in ratios)
    # Without a problem to go by, a finite decimal is taken to have been typed as one.
    choice = record.policy.choice if record else "decimals" if is_finite else "auto"
    if record and record.policy.is_exact:
        fits = all(max(ratio).bit_length() < _MAX_EXACT_BITS for ratio in ratios)
        return fits and not (choice == "decimals" and is_finite)
    if choice == "auto":
        return all(top <= _SHORT_NUMERATOR and bottom <= _SHORT_DENOMINATOR for top, bottom in ratios)
    return choice == "fractions" and all((top * bottom).bit_length() < 3.3 * max_length for top, bottom in ratios)


def write(values: Sequence[Scalar], max_length: int = _MAX_DIGITS) -> list[Written]:
    """Write numbers that stand together in one kind. Beyond `max_length`, a fraction is rounded whatever the choice."""
    as_fractions, record = are_fractions(values, max_length), _RECORD.get()
    return [_write(value, as_fractions, record) for value in values]


def _write(value: Scalar, as_fraction: bool, record: Record | None) -> Written:
    policy, is_float = record.policy if record else Policy(), isinstance(value, float)
    if is_float and not math.isfinite(value):
        return Written(str(value).replace("-", "−").replace("inf", "∞"))
    if is_zero(value):
        ratio = 0, 1
    elif is_float:
        ratio = Decimal(f"{value:.{_FULL_FLOAT_DIGITS if policy.is_exact else _FLOAT_DIGITS}g}").as_integer_ratio()
    else:
        ratio = int(value.numerator), int(value.denominator)
    if as_fraction and ratio[1] != 1:
        text, is_rounded = f"{ratio[0]}/{ratio[1]}".replace("-", "−"), False
    else:
        text, is_rounded = _decimal(ratio, _MAX_DIGITS if policy.is_exact else policy.digits.get(ratio, 0), is_float)
    if record:
        record.values[ratio] = text if is_rounded else record.values.get(ratio, "")
        if is_float:
            record.floats.add(ratio)
        elif ratio[1] != 1:
            (record.fractions if as_fraction else record.decimals).add(text.lstrip("−"))
    return Written(text, is_rounded and not is_float)


def as_decimal(value: Scalar) -> Written:
    """Write a number as a decimal, unless the user has asked for fractions or for the exact value."""
    record = _RECORD.get()
    if record and (record.policy.choice == "fractions" or record.policy.is_exact):
        return write([value])[0]
    return _write(value, False, record)


def bound(value: Scalar, sign: int, digits: int = _DIGITS) -> str:
    """Write a number so that a claim made with it still holds: a long one is rounded up (1) or down (−1).

    >>> bound(1 / 3, 1), bound(-1 / 3, -1), bound(0.1 + 0.2, 1), bound(123456.78, -1), bound(Fraction(1, 3), 1)
    ('0.3334', '−0.3334', '0.3', '123456.7', '1/3')
    """
    ratio, record = as_short_fraction(value).as_integer_ratio(), _RECORD.get()
    if are_fractions([value]) or (record and record.policy.is_exact) or not _decimal(ratio, 0, False).is_rounded:
        return write([value])[0].text
    text = decimal_bound(value, sign, digits)
    if record and not isinstance(value, float):
        record.decimals.add(text.lstrip("−"))
        record.values.setdefault(ratio, text)
    return text


def decimal_bound(value: Scalar, sign: int, digits: int) -> str:
    """Return a decimal that is rounded up (1) or down (−1), whatever the policy."""
    ratio = as_short_fraction(value).as_integer_ratio()
    rounding = Context(max(digits, _usual_digits(ratio)), ROUND_CEILING if sign > 0 else ROUND_FLOOR)
    return _text(rounding.divide(*ratio), keeps_zeros=False)


def exact_values(rounded: Rounded) -> str:
    """Return a line for each rounded number that gives its exact value."""
    return unrounded(lambda: "\n".join(f"{shown} ≈ {write([Fraction(*ratio)])[0].text}" for shown, ratio in rounded))


def unrounded(make: Callable[[], _Made]) -> _Made:
    """Make something by the present policy, but with no number rounded."""
    record = _RECORD.get()
    return _recorded((record.policy if record else Policy("decimals"))._replace(is_exact=True), make)[0]


@lru_cache(maxsize=4096)
def _decimal(ratio: Ratio, digits: int, is_float: bool) -> Written:
    digits = max(digits, _usual_digits(ratio))
    whole = _divided(ratio, max(digits, _MAX_DIGITS_UNROUNDED))
    if whole.as_integer_ratio() == ratio:
        return Written(_text(whole, keeps_zeros=False))
    # The zeros of 1.500 show that it is not 1.5.
    return Written(_text(_divided(ratio, digits), keeps_zeros=not is_float), True)


def _usual_digits(ratio: Ratio) -> int:
    whole = abs(ratio[0]) // ratio[1]
    return max(_DIGITS, len(str(whole)) + 1) if whole < 10**_PLAIN_EXPONENTS.stop else _DIGITS


@lru_cache(maxsize=4096)
def _divided(ratio: Ratio, digits: int) -> Decimal:
    return Context(digits, ROUND_HALF_UP).divide(*ratio)


def has_finite_decimal(denominator: int) -> bool:
    """Return whether the fractions with this denominator have a finite decimal of a sensible length."""
    return 10**30 % denominator == 0


def _text(value: Decimal, keeps_zeros: bool) -> str:
    if not keeps_zeros:
        value = value.normalize(Context(_MAX_DIGITS))
    if value.adjusted() in _PLAIN_EXPONENTS:
        return f"{value:f}".replace("-", "−")
    mantissa, _, exponent = f"{value:e}".partition("e")
    return f"{mantissa.replace('-', '−')}·10{superscript(int(exponent))}"


def superscript(index: int) -> str:
    return str(index).translate(_SUPERSCRIPTS)
