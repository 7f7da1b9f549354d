"""Read tokens as sums of terms. The text is only ever parsed, never evaluated."""

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from explorer.engine.control import checkpoint
from explorer.engine.problem import Span
from explorer.formats.errors import InputError, quoted
from explorer.formats.limits import MAX_NESTING
from explorer.formats.ofc.numbers import read_number, within_limits
from explorer.formats.ofc.source import Source
from explorer.formats.ofc.tokens import SIGNS, Token


@dataclass(frozen=True, eq=False)
class WrittenInterval:
    """An interval is compared by identity, since two with equal ends still vary independently."""

    low: Fraction
    high: Fraction
    span: Span
    low_span: Span
    high_span: Span


# A term is a number times at most one variable and at most one uncertain factor.
Term: TypeAlias = tuple[str | None, str | WrittenInterval | None]
Sum: TypeAlias = dict[Term, Fraction]
CONSTANT: Term = (None, None)
_ONE = Fraction(1)
_STARTS_A_FACTOR = ("number", "name", "(", "[")
_EXPONENT_LIKE_A_NAME = re.compile(r"[eE]\d+$")


class ExpressionReader:
    """This recursive-descent parser reads the expressions of one text.

    `parameters` are the names that count as uncertain factors. `known_names` are all names in the text, by which
    `2e1` is found to be ambiguous.
    """

    def __init__(self, source: Source, parameters: Container[str] = (), known_names: Container[str] = ()) -> None:
        self._source = source
        self._parameters = parameters
        self._known_names = known_names
        self._tokens: Sequence[Token] = ()
        self._position = 0

    def read(self, tokens: Sequence[Token]) -> Sum:
        """Return the expression that these tokens form, multiplied out. Raises `InputError`."""
        self._tokens = [*tokens, Token("end", "", tokens[-1].end, tokens[-1].end)]
        self._position = 0
        total = self._sum(0)
        if self._next.kind != "end":
            raise self._unexpected("+ or -")
        return total

    @property
    def _next(self) -> Token:
        return self._tokens[self._position]

    def _take(self) -> Token:
        self._position += 1
        return self._tokens[self._position - 1]

    def _sum(self, depth: int) -> Sum:
        if depth > MAX_NESTING:
            cause = f"Brackets nest deeper than the limit of {MAX_NESTING}."
            raise self._source.error(self._next.start, cause, "Multiply them out.")
        total = self._product(depth)
        while self._next.kind in SIGNS:
            start = self._next.start
            for term, weight in self._product(depth).items():
                total[term] = self._checked(total[term] + weight, start) if term in total else weight
        return total

    def _product(self, depth: int) -> Sum:
        checkpoint()
        negative = self._signs()
        product = self._factor(depth)
        while (following := self._next).kind in ("*", "/", "^", *_STARTS_A_FACTOR):
            if following.kind == "^":
                raise self._source.error(
                    following.start, "A power makes the problem quadratic, not linear.", "Remove it."
                )
            if following.kind == "number":
                previous = self._tokens[self._position - 1]
                cause = f"The number {quoted(following.text)} follows {quoted(previous.text)} directly."
                raise self._source.error(following.start, cause, "Put +, - or * between them, or close the gap.")
            if following.kind in ("*", "/"):
                self._take()
                negative ^= self._signs()
            factor = self._factor(depth)
            if following.kind == "/":
                factor = self._inverse(factor, following)
            product = self._multiply(product, factor, following)
        return {term: -weight for term, weight in product.items()} if negative else product

    def _signs(self) -> bool:
        """Take any signs that come next, and tell whether they make a minus."""
        negative = False
        while self._next.kind in SIGNS:
            negative ^= self._take().kind == "-"
        return negative

    def _factor(self, depth: int) -> Sum:
        if self._next.kind not in _STARTS_A_FACTOR:
            raise self._unexpected("a number or a name")
        token = self._take()
        if token.kind == "name":
            term: Term = (None, token.text) if token.text in self._parameters else (token.text, None)
            return {term: _ONE}
        if token.kind == "number":
            return {CONSTANT: self._number(token)}
        if token.kind == "[":
            return {(None, self._interval(token, depth)): _ONE}
        inner = self._sum(depth + 1)
        self._close(token, ")")
        return inner

    def _number(self, token: Token) -> Fraction:
        if (tail := _EXPONENT_LIKE_A_NAME.search(token.text)) and tail[0] in self._known_names:
            cause = f"{quoted(token.text)} is ambiguous: it is a number, but {quoted(tail[0])} is also a name."
            raise self._source.error(token.start, cause, "Put a space before the name, or + after the e.")
        try:
            return read_number(token.text)
        except InputError as error:
            raise self._source.error(token.start, error.cause, error.remedy) from None

    def _interval(self, opening: Token, depth: int) -> WrittenInterval:
        low, low_span = self._interval_end(depth)
        if self._next.kind not in (",", ";"):
            raise self._unexpected("a comma between the two ends of the interval")
        self._take()
        high, high_span = self._interval_end(depth)
        if self._next.kind == ",":
            remedy = "Write [1.5, 2.5], or [1,5; 2,5] with decimal commas."
            raise self._source.error(self._next.start, "This interval has more than two numbers.", remedy)
        closing = self._close(opening, "]")
        if low > high:
            raise self._source.error(
                opening.start, "This interval starts above its end.", "Put the smaller number first."
            )
        return WrittenInterval(low, high, (opening.start, closing.end), low_span, high_span)

    def _interval_end(self, depth: int) -> tuple[Fraction, Span]:
        start = self._next.start
        end = self._sum(depth + 1)
        if set(end) != {CONSTANT}:
            remedy = "A name with brackets goes in double quotes."
            raise self._source.error(start, "The ends of an interval must be numbers.", remedy)
        return end[CONSTANT], (start, self._tokens[self._position - 1].end)

    def _close(self, opening: Token, kind: str) -> Token:
        if self._next.kind != kind:
            raise self._source.error(opening.start, f"This {opening.text} is never closed.", f"Add the {kind}.")
        return self._take()

    def _inverse(self, divisor: Sum, operator: Token) -> Sum:
        if set(divisor) != {CONSTANT}:
            raise self._source.error(
                operator.start, "Dividing by a name or an interval is not linear.", "Divide by a number."
            )
        if not divisor[CONSTANT]:
            raise self._source.error(operator.start, "This divides by zero.", "Change the divisor.")
        return {CONSTANT: 1 / divisor[CONSTANT]}

    def _multiply(self, left: Sum, right: Sum, at: Token) -> Sum:
        product: Sum = {}
        for (variable, factor), weight in left.items():
            for (other_variable, other_factor), other_weight in right.items():
                if variable and other_variable:
                    pair = f"{quoted(variable)} times {quoted(other_variable)}"
                    cause = f"{pair} is a product of two variables, which is quadratic."
                    remedy = "A coefficient of the objective belongs under “uncertain”; in a row, write an interval."
                    raise self._source.error(at.start, cause, remedy)
                if factor and other_factor:
                    pair = f"{_describe(factor)} times {_describe(other_factor)}"
                    cause = f"{pair} is a product of two uncertain numbers."
                    raise self._source.error(
                        at.start, cause, "Every name under “uncertain” is a parameter, not a variable."
                    )
                term = (variable or other_variable, factor or other_factor)
                value = weight if other_weight is _ONE else self._checked(weight * other_weight, at.start)
                product[term] = product[term] + value if term in product else value
        return product

    def _checked(self, number: Fraction, offset: int) -> Fraction:
        """Return the number unchanged, or raise an error at `offset` if it is past the limits."""
        try:
            return within_limits(number)
        except InputError as error:
            raise self._source.error(offset, error.cause, error.remedy) from None

    def _unexpected(self, wanted: str) -> InputError:
        token = self._next
        if token.kind == "end":
            return self._source.error(
                token.start, f"The expression stops where {wanted} should follow.", "Complete it."
            )
        if token.kind == "inf":
            return self._source.error(
                token.start,
                "Infinity can only stand alone as a limit.",
                "Write “x <= inf”, or leave the limit out.",
            )
        remedy = "A label with spaces goes in double quotes." if token.kind == ":" else "Correct or remove it."
        return self._source.error(token.start, f"{quoted(token.text)} stands where {wanted} should.", remedy)


def _describe(factor: str | WrittenInterval) -> str:
    return quoted(factor) if isinstance(factor, str) else "an interval"
