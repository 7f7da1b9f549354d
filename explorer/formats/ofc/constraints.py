"""One statement to its constraints: `a <= b`, `1 <= x <= 2`, `x in [1, 2]`, `x, y >= 0`, `x free`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from explorer.engine.problem import Constraint, Interval, SourceLocation, Span
from explorer.formats.ofc.expressions import Expressions, Sum, WrittenInterval
from explorer.formats.ofc.outline import Statement
from explorer.formats.ofc.source import Source
from explorer.formats.ofc.tokens import RELATIONS, SIGNS, Token

_LINKS = (*RELATIONS, "in", "free")
_REVERSED = {"<=": ">=", ">=": "<=", "=": "="}
_NO_LIMIT = Fraction(0)


class Limit(NamedTuple):
    value: Fraction | Interval | None  # None: written as infinite
    span: Span | None


class Written(NamedTuple):
    constraint: Constraint
    states_lower_limit: bool  # also by `free` or -inf
    start: int


class ConstraintReader:
    def __init__(self, source: Source, expressions: Expressions) -> None:
        self._source = source
        self._expressions = expressions

    def read(self, statement: Statement) -> list[Written]:
        name = statement.label.text if statement.label else ""
        clauses = list(_clauses(statement.tokens))
        if not clauses:
            start = (statement.label or statement.tokens[0]).start
            raise self._source.error(start, "There is no constraint here.", "Write one, or remove the line.")
        written = []
        for clause in clauses:
            span = (clause[0].start, clause[-1].end)
            for tokens in _with_lists_spelled_out(clause):
                terms, low, high = self._read_clause(tokens)
                line, last_line = map(self._source.line_of, span)
                place = SourceLocation(line, last_line, span, low.span if low else None, high.span if high else None)
                constraint = Constraint(terms, low.value if low else None, high.value if high else None, name, place)
                written.append(Written(constraint, low is not None, span[0]))
                name = ""
        return written

    def _read_clause(self, tokens: list[Token]) -> tuple[dict[str, Fraction | Interval], Limit | None, Limit | None]:
        sides, links = self._split(tokens)
        kinds = [link.kind for link in links]
        if kinds == ["free"]:
            if len(sides[0]) != 1 or sides[1]:
                raise self._source.error(links[0].start, "“free” follows a single name.", "Write “x free”.")
            return self._terms(self._expressions.read(sides[0]), tokens[0]), Limit(None, None), None
        if kinds == ["in"]:
            return self._between(sides[0], *self._interval_ends(sides[1], links[0]))
        if kinds in (["<=", "<="], [">=", ">="]):
            low, high = (sides[0], sides[2]) if kinds[0] == "<=" else (sides[2], sides[0])
            return self._between(sides[1], low, high)
        if len(kinds) > 1:
            cause = "A constraint has one relation, or two that point the same way."
            raise self._source.error(
                links[1].start, cause, "Write “1 <= x <= 2”, or give each constraint its own line."
            )
        left, right, relation = sides[0], sides[1], kinds[0]
        if not _has_names(left):
            left, right, relation = right, left, _REVERSED[relation]
        if not _has_names(right):
            return self._between(left, None if relation == "<=" else right, None if relation == ">=" else right)
        difference = self._expressions.read(left)
        for term, weight in self._expressions.read(right).items():
            difference[term] = difference.get(term, _NO_LIMIT) - weight
        limit = Limit(_total({term: -weight for term, weight in difference.items() if not term[0]}), None)
        return (
            self._terms(difference, tokens[0]),
            None if relation == "<=" else limit,
            None if relation == ">=" else limit,
        )

    def _split(self, tokens: list[Token]) -> tuple[list[list[Token]], list[Token]]:
        sides: list[list[Token]] = [[]]
        links = []
        for token in tokens:
            if token.kind in _LINKS:
                links.append(token)
                sides.append([])
            else:
                sides[-1].append(token)
        if not links:
            self._expressions.read(tokens)  # a mistake inside it is the better message
            remedy = "Add <=, >= or = and a limit. The headings are “subject to”, “bounds” and “uncertain”."
            raise self._source.error(tokens[-1].end, "This constraint has no relation.", remedy)
        for link, before, after in zip(links, sides, sides[1:], strict=False):
            if not before or not (after or link.kind == "free"):
                cause = f"Nothing stands {'after' if before else 'before'} {link.text}."
                raise self._source.error(link.start, cause, "Complete the constraint.")
        return sides, links

    def _interval_ends(self, tokens: list[Token], link: Token) -> tuple[list[Token], list[Token]]:
        separators = [index for index, token in enumerate(tokens) if token.kind in (",", ";")]
        if tokens[0].kind != "[":
            raise self._source.error(link.end, "“in” needs an interval in square brackets.", "Write “c in [1, 2]”.")
        is_whole = tokens[-1].kind == "]" and len(separators) == 1 and 1 < separators[0] < len(tokens) - 2
        if not is_whole or not any(token.kind == "inf" for token in tokens):
            self._expressions.read(tokens)
        if not is_whole:
            raise self._source.error(
                tokens[0].start, "“in” needs one interval and nothing more.", "Write “c in [1, 2]”."
            )
        return tokens[1 : separators[0]], tokens[separators[0] + 1 : -1]

    def _between(
        self, middle: list[Token], low: list[Token] | None, high: list[Token] | None
    ) -> tuple[dict[str, Fraction | Interval], Limit | None, Limit | None]:
        expression = self._expressions.read(middle)
        moved = {term: -weight for term, weight in expression.items() if not term[0]}
        terms = self._terms(expression, middle[0])
        return (
            terms,
            self._limit(low, moved, -1) if low else None,
            self._limit(high, moved, 1) if high else None,
        )

    def _limit(self, tokens: list[Token], moved: Sum, direction: int) -> Limit:
        span = (tokens[0].start, tokens[-1].end)
        if tokens[-1].kind == "inf" and all(token.kind in SIGNS for token in tokens[:-1]):
            if (-1) ** sum(token.kind == "-" for token in tokens) != direction:
                raise self._source.error(span[0], "No number meets this infinite limit.", "Change its sign.")
            return Limit(None, span)
        if _has_names(tokens):
            cause = "The outer parts of a double constraint must be numbers."
            raise self._source.error(span[0], cause, "Write it as two constraints.")
        limit = self._expressions.read(tokens)
        for term, weight in moved.items():
            limit[term] = limit.get(term, _NO_LIMIT) + weight
        return Limit(_total(limit), None if moved else span)

    def _terms(self, expression: Sum, first: Token) -> dict[str, Fraction | Interval]:
        by_name: dict[str, Sum] = {}
        for term, weight in expression.items():
            if term[0]:
                by_name.setdefault(term[0], {})[term] = weight
        if not by_name:
            raise self._source.error(
                first.start, "This constraint holds no name.", "Add a variable, or remove the line."
            )
        return {name: _total(parts) for name, parts in by_name.items()}


def _total(parts: Sum) -> Fraction | Interval:
    """Add up numbers and multiples of intervals."""
    if len(parts) == 1 and next(iter(parts))[1] is None:
        return next(iter(parts.values()))
    low = high = Fraction(0)
    for (_, factor), weight in parts.items():
        ends = (factor.low * weight, factor.high * weight) if isinstance(factor, WrittenInterval) else (weight,)
        low, high = low + min(ends), high + max(ends)
    return low if low == high else Interval(low, high)


def _has_names(tokens: Sequence[Token]) -> bool:
    return any(token.kind == "name" for token in tokens)


def _clauses(tokens: list[Token]) -> Iterator[list[Token]]:
    """Split at commas and semicolons, except inside brackets and inside a list of names."""
    depth, start, holds_a_name, is_list = 0, 0, False, True
    for index, token in enumerate(tokens):
        depth += (token.kind in ("(", "[")) - (token.kind in (")", "]"))
        if token.kind == "name":
            alone = index == start or tokens[index - 1].kind in (*RELATIONS, ",")
            is_list = alone and is_list and (not holds_a_name or tokens[index - 1].kind == ",")
            holds_a_name = True
        if token.kind in (",", ";") and depth <= 0:
            ahead = [each.kind for each in tokens[index + 1 : index + 3]]
            next_is_alone = ahead[:1] == ["name"] and (len(ahead) == 1 or ahead[1] in (*_LINKS, ",", ";"))
            if not (
                token.kind == "," and is_list and index > start and tokens[index - 1].kind == "name" and next_is_alone
            ):
                if index > start:
                    yield tokens[start:index]
                start, holds_a_name, is_list = index + 1, False, True
    if start < len(tokens):
        yield tokens[start:]


def _with_lists_spelled_out(clause: list[Token]) -> list[list[Token]]:
    """`x, y >= 0` becomes `x >= 0` and `y >= 0`."""
    names = [index for index, token in enumerate(clause) if token.kind == "name"]
    if (
        len(names) < 2
        or any(clause[index + 1].kind != "," for index in names[:-1])
        or names[-1] - names[0] != 2 * len(names) - 2
    ):
        return [clause]
    return [[*clause[: names[0]], clause[index], *clause[names[-1] + 1 :]] for index in names]
