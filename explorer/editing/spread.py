"""Changing the ranges of the objective's coefficients in the text itself: all by a share, or one at a time."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from explorer.engine.problem import Constraint, Interval, Problem, Span, interval_parameter
from explorer.formats.errors import InputError, quoted
from explorer.formats.ofc.formatting import write_name, write_number
from explorer.formats.ofc.outline import HEADING, read_outline
from explorer.formats.ofc.reader import parse_number
from explorer.formats.ofc.source import Source
from explorer.formats.ofc.tokens import SIGNS, Token

_BETWEEN_ENDS = re.compile(r"…|\.\.\.?|\bto\b|;|,\s|(?<=\d)(?:\s+[-–]\s+|–|\s+(?=[-−+]?\.?\d))")
_PLUS_OR_MINUS = re.compile(r"±|\+/?-")


class Cost(NamedTuple):
    """The range of a coefficient of the objective. A known one has a radius of zero."""

    middle: Fraction
    radius: Fraction = Fraction(0)

    @classmethod
    def between(cls, low: Fraction, high: Fraction) -> "Cost":
        return cls((low + high) / 2, (high - low) / 2)

    @property
    def ends(self) -> Interval:
        return Interval(self.middle - self.radius, self.middle + self.radius)


class _Term(NamedTuple):
    cost: Cost
    span: Span  # from its sign up to its variable
    is_first: bool = False
    is_written: bool = True  # if not, `span` is the end of the objective


@dataclass(frozen=True, eq=False)
class ObjectiveText:
    """A problem's text, with the costs that can be changed in it without reading it again.

    These are the coefficients that stand alone as a number or an interval, and the zeros that nobody wrote.
    """

    _source: str
    _terms: Mapping[str, _Term]  # as they are in the source
    costs: Mapping[str, Cost]  # by variable
    chosen: frozenset[str]  # the costs that a spread applies to

    @classmethod
    def of(cls, text: str, problem: Problem) -> "ObjectiveText":
        """Find the costs of a problem in the text that it was parsed from."""
        terms = _editable_terms(text, problem)
        costs = {variable: term.cost for variable, term in terms.items()}
        return cls(text, terms, costs, _chosen_among(costs))

    @cached_property
    def text(self) -> str:
        pieces, done = [], 0
        for variable, term in self._terms.items():
            if (cost := self.costs[variable]) != term.cost:
                start, end = term.span
                written = _coefficient(cost, term.is_first, _line_break_in(self._source[start:end]))
                pieces += [
                    self._source[done:start],
                    written if term.is_written else f" {written}{write_name(variable)}",
                ]
                done = end
        return "".join([*pieces, self._source[done:]])

    @cached_property
    def spreadable(self) -> list[str]:
        """The variables whose costs can vary by a share, since they are not zero."""
        return [variable for variable, cost in self.costs.items() if cost.middle]

    @cached_property
    def shares(self) -> set[Fraction]:
        """The different spreads that the chosen costs have."""
        return {self.costs[variable].radius / abs(self.costs[variable].middle) for variable in self.chosen}

    def with_spread(self, share: Fraction, chosen: Collection[str] | None = None) -> "ObjectiveText":
        """Make the chosen costs intervals of ± `share` around their middles, and the others plain numbers."""
        chosen = self.chosen if chosen is None else frozenset(chosen)
        costs = dict(self.costs)
        for variable in self.spreadable:
            middle = costs[variable].middle
            costs[variable] = Cost(middle, abs(middle) * share) if variable in chosen else Cost(middle)
        return replace(self, costs=costs, chosen=chosen)

    def with_cost(self, variable: str, cost: Cost) -> "ObjectiveText":
        costs = {**self.costs, variable: cost}
        return replace(self, costs=costs, chosen=_chosen_among(costs))


def read_cost(typed: str, middle: Fraction) -> Cost:
    """Read a number, two ends, or a margin around a number or around `middle`. Raises `InputError`.

    >>> [write_number(read_cost(typed, Fraction(2)).ends) for typed in ("1 … 4", "[−1, 3]", "±5%", "3 +- 1", "7")]
    ['[1, 4]', '[-1, 3]', '[1.9, 2.1]', '[2, 4]', '[7, 7]']
    """
    typed = typed.strip()
    if typed.startswith("[") and typed.endswith("]"):  # as in the text, where a comma is a decimal one only beside a ;
        typed = typed[1:-1].strip() if ";" in typed else typed[1:-1].strip().replace(",", ";")
    if typed.endswith("%") or _PLUS_OR_MINUS.search(typed):
        *before, margin = (part.strip() for part in _PLUS_OR_MINUS.split(typed, maxsplit=1))
        middle = parse_number(before[0]) if any(before) else middle
        unit = abs(middle) / 100 if margin.endswith("%") else 1
        return Cost(middle, abs(parse_number(margin.removesuffix("%"))) * unit)
    ends = [parse_number(part.strip()) for part in _BETWEEN_ENDS.split(typed, maxsplit=1)]
    if ends[0] > ends[-1]:
        raise InputError(f"The range {quoted(typed)} is empty.", "Give the lower end first.")
    return Cost.between(ends[0], ends[-1])


def _chosen_among(costs: Mapping[str, Cost]) -> frozenset[str]:
    """Return the variables whose costs vary or, if there are none, all whose costs could."""
    spreadable = [variable for variable, cost in costs.items() if cost.middle]
    return frozenset([variable for variable in spreadable if costs[variable].radius] or spreadable)


def _coefficient(cost: Cost, is_first: bool, line_break: str) -> str:
    sign = "- " if cost.middle < 0 and not cost.radius else "" if is_first else "+ "
    return f"{sign}{line_break}{write_number(cost.ends if cost.radius else abs(cost.middle))} "


def _editable_terms(text: str, problem: Problem) -> dict[str, _Term]:
    """Return the terms by variable, in the order of the text."""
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
        cost = Cost(coefficient.constant)
        if coefficient.weights:
            weight, ends = coefficient.weights[parameter], [side.limit for side in intervals[parameter].sides]
            cost = Cost.between(*sorted(cost.middle + weight * end for end in (ends[0], ends[-1])))
        found[variable] = _Term(cost, (term[0].start, term[-1].start), is_first=index == 0)
    if tokens:
        unwritten = _Term(Cost(Fraction(0)), (tokens[-1].end, tokens[-1].end), is_written=False)
        for variable in problem.variables:
            if not mentions[variable] and interval_parameter(variable) not in taken:
                found[variable] = unwritten
    return found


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
