"""Read the text of a CPLEX LP file as a `Problem`."""

import math
import re
from fractions import Fraction
from typing import NamedTuple

from explorer.engine.problem import Problem
from explorer.formats.errors import InputError, quoted
from explorer.formats.lp_mps import unsupported
from explorer.formats.lp_mps.builder import ProblemBuilder, Row
from explorer.formats.lp_mps.lp_tokens import Token, TokenStream
from explorer.formats.lp_mps.numbers import INFINITY_WORDS, Limit, read_coefficient, read_limit
from explorer.formats.lp_mps.relaxation import Discrete
from explorer.formats.ofc.numbers import within_limits

_ZERO, _ONE = Fraction(0), Fraction(1)
_HEADING = re.compile(
    r"""(?: (?P<maximize>max(?:imi[sz]e|imum)?) | (?P<minimize>min(?:imi[sz]e|imum)?)
    | (?P<rows>subject\s*to|such\s+that|s\.t\.?|st\.?|lazy\ +constraints|user\ +cuts) | (?P<bounds>bounds?)
    | (?P<general>gen(?:eral)?\ +cons(?:traints?|trs?)?|gencons|pwl(?:obj)?)
    | (?P<integer>gen|generals?|int|integers?) | (?P<binary>bin|binary|binaries)
    | (?P<semi>semi-continuous|semis?) | (?P<sos>sos[12]?) | (?P<end>end)
    )(?=[\s\\:]|\Z)""",
    re.IGNORECASE | re.VERBOSE,
)
_UNSUPPORTED_SECTIONS = {"general": unsupported.GENERAL, "sos": unsupported.SOS}
_DISCRETE_SECTIONS = {"integer": Discrete.INTEGER, "binary": Discrete.BINARY, "semi": Discrete.SEMI_CONTINUOUS}
_USED_AS_NAME = re.compile(r"[^\S\n]*+(?:[-+<>=≤≥*^:]|free\b)", re.IGNORECASE)
_CLOSING_COLON = re.compile(r"[^\S\n]*+:(?=[^\S\n]*+(?:[\n\\]|\Z))")
_LABEL = re.compile(r"((?:\[[^\s\\\[\]]*+\]|[^\s\\:<>=])++)[^\S\n]*+:")
_SEVERAL_OBJECTIVES = re.compile(r"multi-objectives?\b", re.IGNORECASE)
_CONSTANT_COMMENT = re.compile(r"^\\\* constant term = ", re.MULTILINE)
_REVERSED = {"<=": ">=", ">=": "<=", "=": "="}


class _Side(NamedTuple):
    """A relation and a limit are held as they would follow the variables: `2 <= x` has the side `>= 2`."""

    relation: str
    limit: Limit


class _Sum(NamedTuple):
    terms: dict[str, Fraction]
    constant: Fraction


def parse_lp(text: str, relax: bool = False) -> Problem:
    """Return the problem that the text of an LP file states, or its LP relaxation. Raises `InputError`."""
    return _Reader(ProblemBuilder(text, relax)).problem()


class _Reader:
    def __init__(self, builder: ProblemBuilder) -> None:
        self._builder = builder
        self._source = builder.source
        self._text = builder.source.text
        self._tokens = TokenStream(self._text)

    def problem(self) -> Problem:
        self._objective()
        section = ""
        while section != "end" and self._tokens.next.kind != "end":
            start = self._tokens.next.start
            if section in _DISCRETE_SECTIONS and self._is_at_listed_variable():
                self._declare(_DISCRETE_SECTIONS[section])
            elif heading := self._heading(may_be_name=bool(section)):
                section = heading
                if section in ("maximize", "minimize"):
                    raise self._source.error(start, *unsupported.SEVERAL_OBJECTIVES)
            elif section in _UNSUPPORTED_SECTIONS:  # writers leave empty headings of these kinds in linear models
                raise self._source.error(start, *_UNSUPPORTED_SECTIONS[section])
            elif section in _DISCRETE_SECTIONS:
                self._declare(_DISCRETE_SECTIONS[section])
            elif section == "rows":
                self._row()
            elif section == "bounds":
                self._bound()
            else:
                raise self._unexpected("+, - or a heading such as “Subject To”")
        if self._tokens.next.kind != "end":
            raise self._source.error(self._tokens.next.start, "This stands after “End”.", "Remove it, or move “End”.")
        if section != "end":
            self._source.warn(self._tokens.end_of_last, "The file stops without “End”. Check that it is complete.")
        if found := _CONSTANT_COMMENT.search(self._text):
            self._source.warn(found.start(), "GLPK wrote the objective's constant as a comment, so it is left out.")
        return self._builder.problem()

    def _objective(self) -> None:
        found = _HEADING.match(self._text, self._tokens.next.start)
        if not found or found.lastgroup not in ("maximize", "minimize"):
            cause = "An LP file starts with its objective."
            raise self._source.error(self._tokens.next.start, cause, "Write “Maximize” or “Minimize” first.")
        self._builder.sense = "maximize" if found.lastgroup == "maximize" else "minimize"
        self._tokens.skip_to(found.end())
        if self._tokens.next.text == ":":
            self._tokens.take()
        if _SEVERAL_OBJECTIVES.match(self._text, self._tokens.next.start):
            raise self._source.error(self._tokens.next.start, *unsupported.SEVERAL_OBJECTIVES)
        self._label()
        if not self._ends_objective():
            self._builder.costs, self._builder.offset = self._sum(is_objective=True)

    def _ends_objective(self) -> bool:
        """Tell whether the file ends, or a word that could also be a variable of the objective is the next heading."""
        token = self._tokens.next
        found = _HEADING.match(self._text, token.start) if token.starts_line else None
        if not found or found.lastgroup not in ("rows", "bounds", "end"):
            return token.kind == "end"
        return bool(_CLOSING_COLON.match(self._text, found.end())) or not _USED_AS_NAME.match(self._text, found.end())

    def _heading(self, may_be_name: bool) -> str | None:
        """Take the heading that comes next, if one does, and return its kind."""
        if not (found := _HEADING.match(self._text, self._tokens.next.start)):
            return None
        end = found.end()
        if found.lastgroup in ("rows", "bounds", *_DISCRETE_SECTIONS) and (
            colon := _CLOSING_COLON.match(self._text, end)
        ):
            end = colon.end()
        elif may_be_name and _USED_AS_NAME.match(self._text, end):
            return None
        self._tokens.skip_to(end)
        return found.lastgroup

    def _label(self) -> str:
        """Take the label that comes next, if one does, and return its name."""
        if not (found := _LABEL.match(self._text, self._tokens.next.start)):
            return ""
        self._tokens.skip_to(found.end())
        return found[1]

    def _row(self) -> None:
        start = self._tokens.next.start
        row = Row(self._label(), start)
        sides = self._leading_side()
        if sides and self._is_at_last_limit():  # two numbers and no variable
            ((relation, constant),) = sides
            if not isinstance(constant, Fraction):
                raise self._unexpected("a variable")
            sides = [_Side(_REVERSED[relation], self._limit())]
        else:
            row.terms, constant = _Sum({}, _ZERO) if self._tokens.next.kind == "relation" else self._sum()
            sides = self._with_trailing_side(sides)
        for relation, limit in sides:
            if relation != "<=":
                row.low = limit - constant
            if relation != ">=":
                row.high = limit - constant
        self._check_statement_ends()
        self._builder.add_row(row)

    def _bound(self) -> None:
        sides = self._leading_side()
        if self._tokens.next.kind != "name":
            raise self._unexpected("a variable", "A bound holds one variable, without a coefficient.")
        variable = self._tokens.take()
        if not sides and self._tokens.next.text.lower() == "free":
            self._tokens.take()
            sides = [_Side(">=", -math.inf), _Side("<=", math.inf)]
        else:
            sides = self._with_trailing_side(sides)
        self._check_statement_ends()
        low = next((limit for relation, limit in sides if relation != "<="), None)
        high = next((limit for relation, limit in sides if relation != ">="), None)
        self._builder.bound(variable.text, variable.start, low, high)

    def _is_at_listed_variable(self) -> bool:
        """Tell whether a known variable comes next. One called “bin” or “end” is a heading only at the margin."""
        token = self._tokens.next
        return token.text in self._builder.columns and self._text[token.start - 1] != "\n"

    def _declare(self, kind: Discrete) -> None:
        if self._tokens.next.kind != "name":
            raise self._unexpected("a variable", "This section lists names, with spaces between them.")
        variable = self._tokens.take()
        if variable.text not in self._builder.columns:
            self._source.warn(variable.start, f"{quoted(variable.text)} is in neither the objective nor a row.")
            self._builder.mention(variable.text, variable.start)
        self._builder.declare(variable.text, kind, variable.start)

    def _leading_side(self) -> list[_Side]:
        """Take the `2 <=` of `2 <= x`, and return it as a list of one side or none."""
        after = self._after_limit()
        if after is None or after.kind != "relation":
            return []
        limit = self._limit()
        return [_Side(_REVERSED[self._relation()], limit)]

    def _with_trailing_side(self, sides: list[_Side]) -> list[_Side]:
        """Take the `<= 5` after the variables, which may be missing only if a side stood before them."""
        if sides and self._tokens.next.kind != "relation":
            return sides
        start, relation = self._tokens.next.start, self._relation()
        if sides and {sides[0].relation, relation} != {"<=", ">="}:
            raise self._source.error(
                start, "The two relations of a range must point the same way.", "Write 1 <= x <= 2."
            )
        return [*sides, _Side(relation, self._limit())]

    def _is_at_last_limit(self) -> bool:
        after = self._after_limit()
        return after is not None and after.starts_line

    def _after_limit(self) -> Token | None:
        """Return the token after the limit that comes next, or None if no limit does."""
        ahead = self._tokens.ahead()
        after_signs = next(token for token in ahead if token.kind != "sign")
        return next(ahead) if _is_limit(after_signs) else None

    def _check_statement_ends(self) -> None:
        """Refuse more on the line, since the rest of `x <= 3 + y` would silently start the next row."""
        token = self._tokens.next
        is_named = _LABEL.match(self._text, token.start) or _HEADING.match(self._text, token.start)
        if not token.starts_line and not (is_named and token.start > self._tokens.end_of_last):
            raise self._unexpected("a new line", "The right-hand side is a single number; move variables to the left.")

    def _sum(self, is_objective: bool = False) -> _Sum:
        terms: dict[str, Fraction] = {}
        constant = _ZERO
        while True:
            start, is_negative = self._tokens.next.start, self._signs()
            weight, variable = self._term(is_objective)
            weight = -weight if is_negative else weight
            if variable is None:
                constant = self._added(constant, weight, start)
            else:
                self._builder.mention(variable.text, variable.start)
                earlier = terms.get(variable.text)
                terms[variable.text] = weight if earlier is None else self._added(earlier, weight, start)
            if self._tokens.next.kind != "sign":
                return _Sum(terms, constant)

    def _term(self, is_objective: bool) -> tuple[Fraction, Token | None]:
        """Take one term, and return its coefficient and its variable, which is None for a constant."""
        weight = _ONE
        if self._tokens.next.kind == "number":
            number = self._tokens.take()
            try:
                weight = read_coefficient(number.text)
            except InputError as error:
                raise self._source.error(number.start, error.cause, error.remedy) from None
            if self._tokens.next.text == "*":
                self._tokens.take()
            elif self._tokens.next.kind != "name" or (is_objective and self._ends_objective()):
                return weight, None
        if self._tokens.next.kind != "name":
            raise self._unexpected("a number or a variable")
        variable = self._tokens.take()
        if variable.text.lower() in (*INFINITY_WORDS, "nan") and variable.text not in self._builder.columns:
            self._source.warn(variable.start, f"{quoted(variable.text)} is read as a variable.")
        return weight, variable

    def _added(self, first: Fraction, second: Fraction, start: int) -> Fraction:
        try:
            return within_limits(first + second)
        except InputError as error:
            raise self._source.error(start, error.cause, error.remedy) from None

    def _signs(self) -> bool:
        """Take any signs that come next, and tell whether they make a minus."""
        is_negative = False
        while self._tokens.next.kind == "sign":
            is_negative ^= self._tokens.take().text != "+"
        return is_negative

    def _relation(self) -> str:
        if self._tokens.next.kind != "relation":
            raise self._unexpected("<=, >= or =")
        letters = set(self._tokens.take().text)
        if letters & {"<", "≤"}:
            return "<="
        if letters & {">", "≥"}:
            return ">="
        return "="

    def _limit(self) -> Limit:
        is_negative = self._signs()
        if not _is_limit(self._tokens.next):
            raise self._unexpected("a number", "The right-hand side is a single number; move variables to the left.")
        token = self._tokens.take()
        try:
            return -read_limit(token.text) if is_negative else read_limit(token.text)
        except InputError as error:
            raise self._source.error(token.start, error.cause, error.remedy) from None

    def _unexpected(self, wanted: str, remedy: str = "Correct it. A name holds no space, sign or colon.") -> InputError:
        token = self._tokens.next
        if token.kind == "arrow":
            return self._source.error(token.start, *unsupported.INDICATOR)
        if token.text in ("[", "^", "*"):
            return self._source.error(token.start, *unsupported.QUADRATIC)
        if token.kind == "end":
            cause = f"The file stops where {wanted} should follow."
            return self._source.error(self._tokens.end_of_last, cause, "Check that it is complete.")
        if token.text == ";":
            remedy = "This may be the format of lp_solve. Have it write CPLEX LP or MPS instead."
        elif token.kind == "number" and not token.starts_line and wanted != "a variable":
            remedy = "Add the missing sign. If this is a name, use MPS, where names may start with a digit."
        elif token.text in (",", "/"):
            remedy = "Write numbers like 1234.5, without commas or fractions."
        return self._source.error(token.start, f"{quoted(token.text)} stands where {wanted} should.", remedy)


def _is_limit(token: Token) -> bool:
    return token.kind == "number" or token.text.lower() in INFINITY_WORDS
