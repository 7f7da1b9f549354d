"""Write a whole `Problem` as .ofc text."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from explorer.engine.control import checkpoint
from explorer.engine.problem import Coefficient, Constraint, Interval, Problem, interval_parameter
from explorer.formats.ofc.formatting import (
    SignedTerm,
    quote_name,
    write_lower_limit,
    write_name,
    write_number,
    write_term,
)
from explorer.formats.ofc.reader import allowed_below_zero

_WIDTH = 100
_ZERO, _ONE = Fraction(0), Fraction(1)


class _IntervalRow(NamedTuple):
    """A constraint on one parameter can be written as an interval in the objective."""

    position: int  # in `Problem.uncertainty`
    interval: Interval


def write_problem(problem: Problem) -> str:
    """Return text that reads back as the same problem, but for zero terms and the order of bounds and ranges.

    >>> from explorer import from_arrays
    >>> print(write_problem(from_arrays([[3, 0.5]], [42], c=[[15, 31], [9, 19]], bounds=[(0, 6), (None, None)])))
    maximize [15, 31] x1 + [9, 19] x2
    subject to
      3 x1 + 0.5 x2 <= 42
    bounds
      0 <= x1 <= 6
      x2 free
    <BLANKLINE>
    """
    return "".join(f"{line}\n" for line in _Writer(problem).lines())


class _Writer:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        # Quotes tell the reader that names which differ only in letter case are meant.
        spellings = Counter(name.lower() for name in problem.variables)
        self._names = {
            name: quote_name(name) if spellings[name.lower()] > 1 else write_name(name)
            for name in (*problem.variables, *problem.parameters)
        }
        self._objective = _objective_in_order(problem)
        self._intervals = _interval_rows(self._objective, problem)

    def lines(self) -> Iterator[str]:
        problem = self._problem
        if problem.title:
            yield f"title: {' '.join(problem.title.splitlines())}"
        yield from _note_lines(problem.note)
        yield from _relaxed_lines(self._names[name] for name in problem.relaxed)
        yield from _wrapped(f"{problem.sense} ", self._objective_terms(), "")
        yield from _section("subject to", self._rows(problem.constraints, problem.variables))
        yield from _section("bounds", self._bounds())
        yield from _section("uncertain", self._uncertainty())

    def _objective_terms(self) -> Iterator[SignedTerm]:
        for variable, coefficient in self._objective.items():
            name = self._names[variable]
            if variable in self._intervals:
                yield write_term(self._intervals[variable].interval, name)
            elif not coefficient.weights:
                yield write_term(coefficient.constant, name)
            else:
                yield from self._affine_terms(coefficient, name)
        if self._problem.offset:
            yield write_term(self._problem.offset)

    def _affine_terms(self, coefficient: Coefficient, written_name: str) -> Iterator[SignedTerm]:
        """Yield `2 p x`, or the pieces of `(1 + 2 p) x` between which a line may break."""
        parts = list(self._terms(coefficient.weights))
        if coefficient.constant:
            parts.insert(0, write_term(coefficient.constant))
        first, last = parts[0], parts[-1]
        if len(parts) == 1:
            yield SignedTerm(first.is_negative, f"{first.text} {written_name}")
            return
        yield SignedTerm(False, f"({_leading(first)}")
        yield from parts[1:-1]
        yield SignedTerm(last.is_negative, f"{last.text}) {written_name}")

    def _uncertainty(self) -> Iterator[str]:
        problem = self._problem
        written = {row.position for row in self._intervals.values()}
        rows = [row for index, row in enumerate(problem.uncertainty) if index not in written]
        yield from self._rows(rows, problem.parameters)
        declared = {name for row in problem.uncertainty for name in row.terms}
        yield from (f"  {self._names[name]} free" for name in problem.parameters if name not in declared)

    def _bounds(self) -> Iterator[str]:
        by_variable: dict[str, list[Constraint]] = {name: [] for name in self._problem.variables}
        for bound in self._problem.bounds:
            if bound.sides:
                by_variable[next(iter(bound.terms))].append(bound)
        # Beside a row such as x >= -5, the reader warns of an x >= 0 that is only implied.
        rows = (*self._problem.constraints, *self._problem.bounds)
        must_state_zero = {name for row in rows if (name := allowed_below_zero(row))}
        for name, bounds in by_variable.items():
            lower = [bound for bound in bounds if _is_lower_bound(bound)]
            if lower == [Constraint({name: _ONE}, _ZERO)] and name not in must_state_zero:
                bounds.remove(lower[0])
            elif not lower and len(bounds) == 1 and bounds[0].terms == {name: _ONE}:
                yield from self._row(bounds.pop(), says_unbounded_below=True)
            elif not lower:
                yield f"  {self._names[name]} free"
            yield from self._rows(bounds, [name])

    def _rows(self, rows: Iterable[Constraint], names: Sequence[str]) -> Iterator[str]:
        """Yield the lines of some constraints. One without terms gets zero times the first of `names`."""
        for row in rows:
            yield from self._row(row if row.terms else Constraint({names[0]: _ZERO}, row.low, row.high, row.name))

    def _row(self, row: Constraint, says_unbounded_below: bool = False) -> Iterator[str]:
        head = f"  {write_name(row.name)}: " if row.name else "  "
        if row.high is None:
            # Not “free”, which would lift a lone variable's bound.
            tail = " <= inf" if row.low is None else f" >= {write_number(row.low)}"
        elif row.low == row.high:
            tail = f" = {write_number(row.high)}"
        else:
            head += write_lower_limit(row.low, says_unbounded_below)
            tail = f" <= {write_number(row.high)}"
        return _wrapped(head, self._terms(row.terms), tail)

    def _terms(self, weights: Mapping[str, Fraction | Interval]) -> Iterator[SignedTerm]:
        return (write_term(weight, self._names[name]) for name, weight in weights.items())


def _objective_in_order(problem: Problem) -> dict[str, Coefficient]:
    """Return the objective with as many zeros as it takes for the text to mention the names in the problem's order."""
    variables = problem.variables
    mentions = dict.fromkeys(name for row in problem.constraints for name in row.terms)
    rank = {name: index for index, name in enumerate(mentions)}
    count, following = len(variables), len(rank)
    # The last variables need no zero as long as the constraints mention them in their order.
    while count > 1:
        last = variables[count - 1]
        if last in problem.objective or rank.get(last, following) >= following:
            break
        count, following = count - 1, rank[last]
    objective = {name: problem.objective.get(name, Coefficient()) for name in variables[:count]}
    mentioned = dict.fromkeys(name for coefficient in objective.values() for name in coefficient.weights)
    if tuple(mentioned) != problem.parameters:
        first = objective[variables[0]]
        weights = {name: first.weights.get(name, _ZERO) for name in problem.parameters}
        objective[variables[0]] = Coefficient(first.constant, weights)
    return objective


def _interval_rows(objective: Mapping[str, Coefficient], problem: Problem) -> dict[str, _IntervalRow]:
    """Return, by variable, the rows of the uncertainty set that can be written as intervals in the objective."""
    ranges: dict[str, _IntervalRow] = {}
    for index, row in enumerate(problem.uncertainty):
        is_plain = not row.name and list(row.terms.values()) == [1]
        if is_plain and isinstance(row.low, Fraction) and isinstance(row.high, Fraction) and row.low <= row.high:
            ranges.setdefault(next(iter(row.terms)), _IntervalRow(index, Interval(row.low, row.high)))
    uses = Counter(name for coefficient in objective.values() for name in coefficient.weights)
    by_variable = {}
    for variable, coefficient in objective.items():
        name = interval_parameter(variable)
        if name in ranges and uses[name] == 1 and coefficient == Coefficient(weights={name: _ONE}):
            by_variable[variable] = ranges[name]
    return by_variable


def _is_lower_bound(bound: Constraint) -> bool:
    return any(side.relation == "=" or side.sign * sum(side.terms.values()) < 0 for side in bound.sides)


def _leading(term: SignedTerm) -> str:
    """Write the first term of a sum."""
    return f"-{term.text}" if term.is_negative else term.text


def _wrapped(head: str, terms: Iterator[SignedTerm], tail: str) -> Iterator[str]:
    """Yield the lines of a sum. They break after a sign, as one that starts with a sign could be a new constraint."""
    checkpoint()
    line = head + _leading(next(terms))
    for is_negative, text in terms:
        line += " -" if is_negative else " +"
        if len(line) + len(text) + 3 > _WIDTH:
            checkpoint()
            yield line
            line = "   "
        line += f" {text}"
    yield line + tail


def _section(heading: str, lines: Iterator[str]) -> list[str]:
    body = list(lines)
    return [heading, *body] if body else []


def _note_lines(note: str) -> Iterator[str]:
    for index, paragraph in enumerate(note.split("\n\n") if note else ()):
        if index:
            yield "note:"
        lines = textwrap.wrap(paragraph, _WIDTH - len("note: "), break_long_words=False, break_on_hyphens=False)
        if " ".join(lines) != paragraph:  # wrapping would change its spaces
            lines = paragraph.splitlines()
        yield from (f"note: {line}" for line in lines)


def _relaxed_lines(written_names: Iterable[str]) -> Iterator[str]:
    line = ""
    for name in written_names:
        if line and len(line) + len(name) + 2 > _WIDTH:
            yield line
            line = ""
        line = f"{line}, {name}" if line else f"relaxed variables: {name}"
    if line:
        yield line
