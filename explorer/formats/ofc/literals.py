"""Find the number at a place in a text, and write another value there. Only that line is read."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from explorer.engine.problem import Span
from explorer.formats.errors import InputError
from explorer.formats.ofc.formatting import write_number
from explorer.formats.ofc.numbers import VULGAR_FRACTIONS, read_number
from explorer.formats.ofc.outline import FIELD, HEADING
from explorer.formats.ofc.source import Source
from explorer.formats.ofc.tokens import RELATIONS, SIGNS, Token, tokenize

OPERAND_ENDS = ("number", "name", "inf", ")", "]")  # a sign after one of these joins two terms
_MAX_LINE = 20_000  # characters
_MAX_PLACES = 8  # that are filled up with zeros


class WrittenNumber(NamedTuple):
    """A number of a text together with its sign, so that the one in `3 x - 2 y` is −2."""

    value: Fraction
    span: Span  # with the sign
    digits: Span  # without it
    unit: Fraction  # of its last digit, or one over its denominator
    is_fraction: bool = False
    is_divisor: bool = False
    joins_terms: bool = False  # its sign must be written even if it is a plus
    least: Fraction | None = None  # the other end of its interval, which it cannot pass
    most: Fraction | None = None

    def clamped(self, value: Fraction) -> Fraction:
        """Return the nearest value that keeps the ends of its interval in order."""
        if self.least is not None:
            value = max(value, self.least)
        return value if self.most is None else min(value, self.most)


def tokens_of_line(text: str, offset: int) -> list[Token]:
    """Return the tokens of the line that holds an offset, after any heading. A note or a faulty line has none."""
    start, end = text.rfind("\n", 0, offset) + 1, text.find("\n", offset)
    line = text[start:] if end < 0 else text[start:end]
    if len(line) > _MAX_LINE or FIELD.match(line):
        return []
    heading = HEADING.match(line)
    skipped = heading.end() if heading and not (heading["end"] or heading["integer"]) else 0
    try:
        tokens = tokenize(Source(line), skipped, len(line))
    except InputError:
        return []
    return [Token(kind, spelling, start + first, start + last) for kind, spelling, first, last in tokens]


def number_at(text: str, offset: int) -> WrittenNumber | None:
    """Return the number whose digits hold the character at an offset. Names, labels and comments hold none.

    >>> number_at("max 3 x - 2/3 y", 10).value
    Fraction(-2, 3)
    """
    tokens = tokens_of_line(text, offset)
    numbers = _numbers_among(tokens, text)
    found = next((number for number in numbers if number.digits[0] <= offset < number.digits[1]), None)
    return found and _within_its_interval(found, numbers, tokens)


def number_from(text: str, start: int) -> WrittenNumber | None:
    """Return the first number from an offset on in its line, which finds one again after `with_value`."""
    numbers = _numbers_among(tokens_of_line(text, start), text)
    return next((number for number in numbers if number.span[1] > start), None)


def with_value(text: str, number: WrittenNumber, value: Fraction, unit: Fraction | None = None) -> str:
    """Return the text with another value for one of its numbers, written to the decimal place of `unit` at least.

    >>> text = "max 3 x - 2.5 y"
    >>> with_value(text, number_at(text, 10), Fraction(1))
    'max 3 x + 1.0 y'
    """
    if value == number.value and unit is None:
        return text
    digits = str(abs(value)) if number.is_fraction else _decimal(abs(value), unit or number.unit)
    if number.is_divisor and "/" in digits:
        digits = f"({digits})"
    start, end = number.span
    if number.joins_terms:
        sign = ("-" if value < 0 else "+") + text[start + 1 : number.digits[0]]
    else:
        sign = "-" if value < 0 else ""
    if text[start - 1 : start].isalpha():  # as in max-2x
        sign = sign or " "
    return text[:start] + sign + digits + text[end:]


def _decimal(size: Fraction, unit: Fraction) -> str:
    """Keep the zeros at the end of a decimal, so that the line holds still and the next step is as fine."""
    places = math.ceil(math.log10(unit.denominator))
    if 0 < places <= _MAX_PLACES and (scaled := size * 10**places).denominator == 1:
        whole, decimals = divmod(scaled.numerator, 10**places)
        return f"{whole}.{decimals:0{places}}"
    return write_number(size)


def _numbers_among(tokens: Sequence[Token], text: str) -> list[WrittenNumber]:
    kinds = [*(token.kind for token in tokens), "", ""]  # what lies beyond either end has no kind
    numbers: list[WrittenNumber] = []
    for index, token in enumerate(tokens):
        if token.kind != "number" or kinds[index + 1] == ":" or (numbers and token.end <= numbers[-1].span[1]):
            continue
        has_sign = kinds[index - 1] in SIGNS
        first = index - has_sign
        is_divisor = kinds[first - 1] == "/"
        is_quotient = kinds[index + 1 : index + 3] == ["/", "number"] and not is_divisor
        is_quotient = is_quotient and (token.text + tokens[index + 2].text).isdecimal()
        last = tokens[index + 2] if is_quotient else token
        try:
            size = read_number(token.text) / (read_number(last.text) if is_quotient else 1)
        except (InputError, ZeroDivisionError):
            continue
        is_fraction = is_quotient or token.text[-1] in VULGAR_FRACTIONS
        numbers.append(
            WrittenNumber(
                -size if kinds[first] == "-" else size,
                (tokens[first].start, last.end),
                (token.start, last.end),
                1 / read_number(last.text) if is_quotient else _unit_of(token.text, size),
                is_fraction,
                is_divisor,
                has_sign and (kinds[first - 1] in OPERAND_ENDS if first else _continues_a_sum(tokens, text)),
            )
        )
    return numbers


def _unit_of(written: str, size: Fraction) -> Fraction:
    if written[-1] in VULGAR_FRACTIONS:
        return Fraction(1, size.denominator)
    exponent = Decimal(written.replace(",", ".").replace("−", "-")).as_tuple().exponent
    return Fraction(10) ** min(0, int(exponent))


def _continues_a_sum(tokens: Sequence[Token], text: str) -> bool:
    """Tell whether a line that starts with a sign may go on from the line above. If in doubt, it does."""
    start = text.rfind("\n", 0, tokens[0].start) + 1
    if text[start : tokens[0].start].strip() or not start:
        return False  # it follows a heading
    if not _has_relation(tokens):
        return True
    above = text[text.rfind("\n", 0, start - 1) + 1 : start - 1]
    return not (HEADING.fullmatch(above) or _has_relation(tokens_of_line(text, start - 1)))


def _has_relation(tokens: Sequence[Token]) -> bool:
    return any(token.kind in (*RELATIONS, "in", "free") for token in tokens)


def _within_its_interval(
    number: WrittenNumber, numbers: Sequence[WrittenNumber], tokens: Sequence[Token]
) -> WrittenNumber:
    """Give a number its limit if it is one end of an interval such as [2, 4]."""
    before = {after.start: token.kind for token, after in pairwise(tokens)}
    behind = {token.end: after for token, after in pairwise(tokens)}
    for low, high in pairwise(numbers):
        if number not in (low, high) or before.get(low.span[0]) != "[" or high.span[1] not in behind:
            continue
        comma = behind[low.span[1]]
        if comma.kind in (",", ";") and behind[comma.end].start == high.span[0] and behind[high.span[1]].kind == "]":
            return number._replace(most=high.value) if number == low else number._replace(least=low.value)
    return number
