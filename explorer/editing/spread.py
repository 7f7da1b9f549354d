"""Turning coefficients of the objective into intervals of ± some share, in the text itself."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from explorer.engine.problem import Constraint, Interval, Problem, Span, interval_parameter
from explorer.formats.ofc.formatting import write_number
from explorer.formats.ofc.outline import HEADING, read_outline
from explorer.formats.ofc.source import Source
from explorer.formats.ofc.tokens import SIGNS, Token


class Spreadable(NamedTuple):
    """A coefficient of the objective that can be given a spread, and its place in the text."""

    middle: Fraction
    is_uncertain: bool
    span: Span  # from its sign up to its variable
    is_first: bool


def spreadable(text: str, problem: Problem) -> dict[str, Spreadable]:
    """Return, by variable, the coefficients that stand alone as a non-zero number or as an interval."""
    tokens = read_outline(Source(_up_to_the_first_section(text))).objective
    mentions = Counter(token.text for token in tokens if token.kind == "name")
    intervals: dict[str, Constraint] = {}
    taken = set(problem.variables)  # names that a new interval's parameter cannot have
    for constraint in problem.uncertainty:
        if constraint.place and constraint.place.in_objective:
            intervals |= dict.fromkeys(constraint.terms, constraint)
        else:
            taken.update(constraint.terms)
    found = {}
    for index, term in enumerate(_terms(tokens)):
        variable = term[-1].text
        coefficient, parameter = problem.objective.get(variable), interval_parameter(variable)
        if term[-1].kind != "name" or coefficient is None or mentions[variable] > 1 or parameter in taken:
            continue
        if sum(token.kind == "name" for token in term) > 1:
            continue
        middle = coefficient.constant
        if coefficient.weights:
            ends = [side.limit for side in intervals[parameter].sides]
            middle += coefficient.weights[parameter] * sum(ends) / len(ends)
        if middle:
            span = (term[0].start, term[-1].start)
            found[variable] = Spreadable(middle, bool(coefficient.weights), span, is_first=index == 0)
    return found


def with_spread(text: str, terms: dict[str, Spreadable], chosen: Collection[str], share: Fraction) -> str:
    """Return the text with the chosen coefficients as intervals of ± `share`, and the others as their middles."""
    pieces, done = [], 0
    for variable, (middle, is_uncertain, (start, end), is_first) in terms.items():
        radius = abs(middle) * share if variable in chosen else 0
        if not radius and not is_uncertain:
            continue
        sign = "" if is_first else "+ "
        if middle < 0 and not radius:
            sign = "- "
        written = write_number(Interval(middle - radius, middle + radius) if radius else abs(middle))
        pieces += [text[done:start], f"{sign}{_line_break_in(text[start:end])}{written} "]
        done = end
    return "".join([*pieces, text[done:]])


def _line_break_in(coefficient: str) -> str:
    """Return the comment, line break and indentation between a sign and its number, if the line ends there."""
    if "\n" not in coefficient:
        return ""
    line_end = coefficient.rindex("\n")
    start = coefficient.index("#") if "#" in coefficient else line_end
    return coefficient[start : len(coefficient) - len(coefficient[line_end:].lstrip())]


def _up_to_the_first_section(text: str) -> str:
    """Return the text as far as the end of the objective, since reading all of a large model takes seconds."""
    start, has_objective = 0, False
    for line in text.split("\n"):
        if heading := HEADING.match(line):
            is_alone = not line[heading.end() :].partition("#")[0].strip()
            if has_objective and is_alone:
                return text[:start]
            has_objective = has_objective or bool(heading["maximize"] or heading["minimize"])
        start += len(line) + 1
    return text


def _terms(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    """Split the objective at the signs between its terms. A name before “=” is left out."""
    term: list[Token] = []
    depth = 0
    for token in tokens:
        if not depth and token.kind in SIGNS and term and term[-1].kind not in (*SIGNS, "*", "/"):
            yield term
            term = []
        if token.kind in ("(", "["):
            depth += 1
        elif token.kind in (")", "]"):
            depth -= 1
        term = [] if token.kind == "=" else [*term, token]
    if term:
        yield term
