"""Turning coefficients of the objective into intervals of ± some share, in the text itself."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from explorer.engine.problem import Interval, Problem, Span, interval_parameter
from explorer.formats.ofc.formatting import write_number
from explorer.formats.ofc.outline import HEADING, read_outline
from explorer.formats.ofc.source import Source
from explorer.formats.ofc.tokens import SIGNS, Token


class Spreadable(NamedTuple):
    middle: Fraction
    is_uncertain: bool
    span: Span  # from its sign up to its variable
    is_first: bool


def spreadable(text: str, problem: Problem) -> dict[str, Spreadable]:
    """By variable: the coefficients that stand alone as a non-zero number or as an interval."""
    tokens = read_outline(Source(_up_to_the_first_section(text))).objective
    mentions = Counter(token.text for token in tokens if token.kind == "name")
    intervals = {
        name: each for each in problem.uncertainty if each.place and each.place.in_objective for name in each.terms
    }
    stated = (
        name for each in problem.uncertainty if not (each.place and each.place.in_objective) for name in each.terms
    )
    taken, found = {*problem.variables, *stated}, {}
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
            found[variable] = Spreadable(middle, bool(coefficient.weights), (term[0].start, term[-1].start), not index)
    return found


def with_spread(text: str, terms: dict[str, Spreadable], chosen: Collection[str], share: Fraction) -> str:
    """The other coefficients become, or stay, their middles."""
    pieces, done = [], 0
    for variable, (middle, is_uncertain, (start, end), is_first) in terms.items():
        radius = abs(middle) * share if variable in chosen else 0
        if not radius and not is_uncertain:
            continue
        sign = "- " if middle < 0 and not radius else "" if is_first else "+ "
        written = write_number(Interval(middle - radius, middle + radius) if radius else abs(middle))
        between = text[start:end]
        # A line may end, with a comment, between a sign and its term.
        kept = between[between.rindex("\n", 0) :] if "\n" in between else ""
        comment = between[between.index("#") : between.rindex("\n")] if "#" in between else ""
        pieces += [text[done:start], f"{sign}{comment}{kept[: len(kept) - len(kept.lstrip())]}{written} "]
        done = end
    return "".join([*pieces, text[done:]])


def _up_to_the_first_section(text: str) -> str:
    """Reading all of a large model again would take seconds."""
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
    term: list[Token] = []
    depth = 0
    for token in tokens:
        if not depth and token.kind in SIGNS and term and term[-1].kind not in (*SIGNS, "*", "/"):
            yield term
            term = []
        depth += (token.kind in ("(", "[")) - (token.kind in (")", "]"))
        term = [] if token.kind == "=" else [*term, token]
    if term:
        yield term
