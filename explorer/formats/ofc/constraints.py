"""Read one statement as its constraints: `a <= b`, `1 <= x <= 2`, `x in [1, 2]`, `x, y >= 0`, `x free`."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from explorer.engine.problem import Constraint, Interval, SourceLocation, Span
from explorer.formats.ofc.expressions import ExpressionReader, Sum, WrittenInterval
from explorer.formats.ofc.outline import Statement
from explorer.formats.ofc.source import Source
from explorer.formats.ofc.tokens import RELATIONS, SIGNS, Token

_OPERATORS = (*RELATIONS, "in", "free")
_REVERSED = {"<=": ">=", ">=": "<=", "=": "="}
_ZERO = Fraction(0)


class _Limit(NamedTuple):
    value: Fraction | Interval | None  # None: written as infinite
    span: Span | None


class _Clause(NamedTuple):
    terms: dict[str, Fraction | Interval]
    low: _Limit | None  # None: not written
    high: _Limit | None


class WrittenConstraint(NamedTuple):
    """A constraint comes with the facts of its spelling that the reader's checks need."""

    constraint: Constraint
    states_lower_limit: bool  # also by `free` or -inf
    start: int  # the offset to blame


class ReadStatement(NamedTuple):
    """The constraints of a statement, with the offset and the line at which it starts."""

    constraints: list[WrittenConstraint]
    start: int
    line: int

    def moved_to(self, start: int, line: int) -> "ReadStatement":
        if (start, line) == (self.start, self.line):
            return self
        moved = [_moved(written, start - self.start, line - self.line) for written in self.constraints]
        return ReadStatement(moved, start, line)


def _moved(written: WrittenConstraint, letters: int, lines: int) -> WrittenConstraint:
    old = written.constraint
    assert old.place is not None
    line, last_line, (start, end) = old.place.line + lines, old.place.last_line + lines, old.place.statement
    low, high = (span and (span[0] + letters, span[1] + letters) for span in (old.place.low, old.place.high))
    place = SourceLocation(line, last_line, (start + letters, end + letters), low, high)
    constraint = Constraint(old.terms, old.low, old.high, old.name, place)
    return WrittenConstraint(constraint, written.states_lower_limit, written.start + letters)


class ConstraintReader:
    """The reader turns the statements under “subject to”, “bounds” and “uncertain” into constraints.

    With the `statements` of a text that had the same names as `earlier`, it reads only the statements that are new.
    """

    def __init__(self, source: Source, expressions: ExpressionReader) -> None:
        self._source = source
        self._expressions = expressions
        self.earlier: Mapping[Hashable, ReadStatement] | None = None  # None: nothing is kept either
        self.statements: dict[Hashable, ReadStatement] = {}

    def read(self, statement: Statement) -> list[WrittenConstraint]:
        """Return the constraints of a statement, of which the first gets its label. Raises `InputError`."""
        name = statement.label.text if statement.label else ""
        if self.earlier is None or not statement.tokens:
            return self._read_anew(statement, name)
        key, start = (name, statement.wording(self._source)), statement.tokens[0].start
        line = self._source.line_of(start)
        read = self.earlier.get(key) or ReadStatement(self._read_anew(statement, name), start, line)
        read = self.statements[key] = read.moved_to(start, line)
        return read.constraints

    def _read_anew(self, statement: Statement, name: str) -> list[WrittenConstraint]:
        clauses = list(_clauses(statement.tokens))
        if not clauses:
            start = (statement.label or statement.tokens[0]).start
            raise self._source.error(start, "There is no constraint here.", "Write one, or remove the line.")
        written = []
        for clause in clauses:
            span = (clause[0].start, clause[-1].end)
            for tokens in _expand_name_list(clause):
                terms, low, high = self._read_clause(tokens)
                line, last_line = map(self._source.line_of, span)
                place = SourceLocation(line, last_line, span, low.span if low else None, high.span if high else None)
                constraint = Constraint(terms, low.value if low else None, high.value if high else None, name, place)
                written.append(WrittenConstraint(constraint, low is not None, span[0]))
                name = ""
        return written

    def _read_clause(self, tokens: list[Token]) -> _Clause:
        sides, operators = self._split(tokens)
        kinds = [operator.kind for operator in operators]
        if kinds == ["free"]:
            if len(sides[0]) != 1 or sides[1]:
                raise self._source.error(operators[0].start, "“free” follows a single name.", "Write “x free”.")
            return _Clause(self._terms(self._expressions.read(sides[0]), tokens[0]), _Limit(None, None), None)
        if kinds == ["in"]:
            return self._between(sides[0], *self._interval_ends(sides[1], operators[0]))
        if kinds in (["<=", "<="], [">=", ">="]):
            low, high = (sides[0], sides[2]) if kinds[0] == "<=" else (sides[2], sides[0])
            return self._between(sides[1], low, high)
        if len(kinds) > 1:
            cause = "A constraint has one relation, or two that point the same way."
            raise self._source.error(
                operators[1].start, cause, "Write “1 <= x <= 2”, or give each constraint its own line."
            )
        left, right, relation = sides[0], sides[1], kinds[0]
        if not _has_names(left):
            left, right, relation = right, left, _REVERSED[relation]
        if not _has_names(right):
            return self._between(left, None if relation == "<=" else right, None if relation == ">=" else right)
        difference = self._expressions.read(left)
        for term, weight in self._expressions.read(right).items():
            difference[term] = difference.get(term, _ZERO) - weight
        limit = _Limit(_total(_negated_constants(difference)), None)
        return _Clause(
            self._terms(difference, tokens[0]),
            None if relation == "<=" else limit,
            None if relation == ">=" else limit,
        )

    def _split(self, tokens: list[Token]) -> tuple[list[list[Token]], list[Token]]:
        """Return the sides of a clause, and the operators between them."""
        sides: list[list[Token]] = [[]]
        operators = []
        for token in tokens:
            if token.kind in _OPERATORS:
                operators.append(token)
                sides.append([])
            else:
                sides[-1].append(token)
        if not operators:
            self._expressions.read(tokens)  # a mistake inside it is the better message
            remedy = "Add <=, >= or = and a limit. The headings are “subject to”, “bounds” and “uncertain”."
            raise self._source.error(tokens[-1].end, "This constraint has no relation.", remedy)
        for operator, before, after in zip(operators, sides, sides[1:], strict=False):
            if not before or not (after or operator.kind == "free"):
                where = "after" if before else "before"
                cause = f"Nothing stands {where} {operator.text}."
                raise self._source.error(operator.start, cause, "Complete the constraint.")
        return sides, operators

    def _interval_ends(self, tokens: list[Token], operator: Token) -> tuple[list[Token], list[Token]]:
        """Return the tokens of the two ends of the interval after `in`. Either may be infinite."""
        separators = [index for index, token in enumerate(tokens) if token.kind in (",", ";")]
        if tokens[0].kind != "[":
            raise self._source.error(operator.end, "“in” needs an interval in square brackets.", "Write “c in [1, 2]”.")
        is_whole = tokens[-1].kind == "]" and len(separators) == 1 and 1 < separators[0] < len(tokens) - 2
        if not is_whole or not any(token.kind == "inf" for token in tokens):
            self._expressions.read(tokens)
        if not is_whole:
            raise self._source.error(
                tokens[0].start, "“in” needs one interval and nothing more.", "Write “c in [1, 2]”."
            )
        return tokens[1 : separators[0]], tokens[separators[0] + 1 : -1]

    def _between(self, middle: list[Token], low: list[Token] | None, high: list[Token] | None) -> _Clause:
        """Read `low <= middle <= high`, where either limit may be missing."""
        expression = self._expressions.read(middle)
        moved = _negated_constants(expression)
        terms = self._terms(expression, middle[0])
        return _Clause(
            terms,
            self._limit(low, moved, -1) if low else None,
            self._limit(high, moved, 1) if high else None,
        )

    def _limit(self, tokens: list[Token], moved: Sum, direction: int) -> _Limit:
        """Read a lower limit (direction -1) or an upper one (1), and add the constants moved over from the middle."""
        span = (tokens[0].start, tokens[-1].end)
        if tokens[-1].kind == "inf" and all(token.kind in SIGNS for token in tokens[:-1]):
            sign = (-1) ** sum(token.kind == "-" for token in tokens)
            if sign != direction:
                raise self._source.error(span[0], "No number meets this infinite limit.", "Change its sign.")
            return _Limit(None, span)
        if _has_names(tokens):
            cause = "The outer parts of a double constraint must be numbers."
            raise self._source.error(span[0], cause, "Write it as two constraints.")
        limit = self._expressions.read(tokens)
        for term, weight in moved.items():
            limit[term] = limit.get(term, _ZERO) + weight
        return _Limit(_total(limit), None if moved else span)

    def _terms(self, expression: Sum, first: Token) -> dict[str, Fraction | Interval]:
        by_name: dict[str, Sum] = {}
        for (name, factor), weight in expression.items():
            if name:
                by_name.setdefault(name, {})[name, factor] = weight
        if not by_name:
            raise self._source.error(
                first.start, "This constraint holds no name.", "Add a variable, or remove the line."
            )
        return {name: _total(parts) for name, parts in by_name.items()}


def _negated_constants(expression: Sum) -> Sum:
    """Return the terms without a variable, as they stand once they are moved across the relation."""
    return {(name, factor): -weight for (name, factor), weight in expression.items() if not name}


def _total(parts: Sum) -> Fraction | Interval:
    """Add up numbers and multiples of intervals."""
    if len(parts) == 1:
        (((_, factor), weight),) = parts.items()
        if factor is None:
            return weight
    low = high = Fraction(0)
    for (_, factor), weight in parts.items():
        ends = (factor.low * weight, factor.high * weight) if isinstance(factor, WrittenInterval) else (weight,)
        low, high = low + min(ends), high + max(ends)
    return low if low == high else Interval(low, high)


def _has_names(tokens: Sequence[Token]) -> bool:
    return any(token.kind == "name" for token in tokens)


def _clauses(tokens: list[Token]) -> Iterator[list[Token]]:
    """Split at commas and semicolons, except inside brackets and inside a list of names."""
    depth = start = 0
    holds_a_name = False
    is_list = True  # the clause's names so far are separated by commas only
    for index, token in enumerate(tokens):
        if token.kind in ("(", "["):
            depth += 1
        elif token.kind in (")", "]"):
            depth -= 1
        elif token.kind == "name":
            may_follow = (",",) if holds_a_name else (*RELATIONS, ",")
            if index > start and tokens[index - 1].kind not in may_follow:
                is_list = False
            holds_a_name = True
        elif token.kind in (",", ";") and depth <= 0:
            if index > start:
                if is_list and _is_comma_between_names(tokens, index):
                    continue
                yield tokens[start:index]
            start, holds_a_name, is_list = index + 1, False, True
    if start < len(tokens):
        yield tokens[start:]


def _is_comma_between_names(tokens: list[Token], index: int) -> bool:
    """Tell whether this token is a comma after a name, and before a name that is not the start of a sum."""
    kinds = [token.kind for token in tokens[index - 1 : index + 3]]
    if kinds[:3] != ["name", ",", "name"]:
        return False
    return len(kinds) == 3 or kinds[3] in (*_OPERATORS, ",", ";")


def _expand_name_list(clause: list[Token]) -> list[list[Token]]:
    """Turn `x, y >= 0` into `x >= 0` and `y >= 0`. Any other clause stays as it is."""
    names = [index for index, token in enumerate(clause) if token.kind == "name"]
    is_list = all(following == index + 2 and clause[index + 1].kind == "," for index, following in pairwise(names))
    if len(names) < 2 or not is_list:
        return [clause]
    before, after = clause[: names[0]], clause[names[-1] + 1 :]
    return [[*before, clause[index], *after] for index in names]
