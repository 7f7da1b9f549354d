"""A whole `Problem` as .ofc text."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from explorer.engine.control import checkpoint
from explorer.engine.problem import Coefficient, Constraint, Interval, Problem, interval_parameter
from explorer.formats.ofc.formatting import quote_name, write_name, write_number
from explorer.formats.ofc.reader import allowed_below_zero

_WIDTH = 100
_ZERO, _ONE = Fraction(0), Fraction(1)
_Term = tuple[bool, str]  # whether it is subtracted, and the rest


def write_problem(problem: Problem) -> str:
    """Text that reads back as the same problem, but for terms that are zero and the order of bounds and ranges.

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
        self._intervals = _intervals(self._objective, problem)

    def lines(self) -> Iterator[str]:
        problem = self._problem
        if problem.title:
            yield f"title: {' '.join(problem.title.splitlines())}"
        yield from _note_lines(problem.note)
        yield from _wrapped(f"{problem.sense} ", self._objective_terms(), "")
        yield from _section("subject to", self._rows(problem.constraints, problem.variables))
        yield from _section("bounds", self._bounds())
        yield from _section("uncertain", self._uncertainty())

    def _objective_terms(self) -> Iterator[_Term]:
        for variable, coefficient in self._objective.items():
            name, weights = self._names[variable], coefficient.weights
            if variable in self._intervals:
                yield _term(self._intervals[variable][1], name)
            elif not weights:
                yield _term(coefficient.constant, name)
            else:
                parts = [_term(coefficient.constant)] if coefficient.constant else []
                parts += self._terms(weights)
                if len(parts) == 1:
                    yield parts[0][0], f"{parts[0][1]} {name}"
                else:
                    yield False, f"({_signed(parts[0])}"
                    yield from parts[1:-1]
                    yield parts[-1][0], f"{parts[-1][1]}) {name}"
        if self._problem.offset:
            yield _term(self._problem.offset)

    def _uncertainty(self) -> Iterator[str]:
        problem = self._problem
        written = {index for index, _ in self._intervals.values()}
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
        doubtful = {name for row in rows if (name := allowed_below_zero(row))}
        for name, bounds in by_variable.items():
            lower = [bound for bound in bounds if _limits_below(bound)]
            if lower == [Constraint({name: _ONE}, _ZERO)] and name not in doubtful:
                bounds.remove(lower[0])
            elif not lower and len(bounds) == 1 and bounds[0].terms == {name: _ONE}:
                yield from self._row(bounds.pop(), says_unbounded_below=True)
            elif not lower:
                yield f"  {self._names[name]} free"
            yield from self._rows(bounds, [name])

    def _rows(self, rows: Iterable[Constraint], names: Sequence[str]) -> Iterator[str]:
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
            head += "-inf <= " * says_unbounded_below if row.low is None else f"{write_number(row.low)} <= "
            tail = f" <= {write_number(row.high)}"
        return _wrapped(head, self._terms(row.terms), tail)

    def _terms(self, weights: Mapping[str, Fraction | Interval]) -> Iterator[_Term]:
        return (_term(weight, self._names[name]) for name, weight in weights.items())


def _objective_in_order(problem: Problem) -> dict[str, Coefficient]:
    """With as many zeros as it takes for the text to mention the names in the problem's order."""
    variables = problem.variables
    mentions = dict.fromkeys(name for row in problem.constraints for name in row.terms)
    rank = {name: index for index, name in enumerate(mentions)}
    count, following = len(variables), len(rank)
    while (
        count > 1 and (last := variables[count - 1]) not in problem.objective and rank.get(last, following) < following
    ):
        count, following = count - 1, rank[last]
    objective = {name: problem.objective.get(name, Coefficient()) for name in variables[:count]}
    if tuple(dict.fromkeys(name for each in objective.values() for name in each.weights)) != problem.parameters:
        first = objective[variables[0]]
        weights = {name: first.weights.get(name, _ZERO) for name in problem.parameters}
        objective[variables[0]] = Coefficient(first.constant, weights)
    return objective


def _intervals(objective: Mapping[str, Coefficient], problem: Problem) -> dict[str, tuple[int, Interval]]:
    """The variables whose coefficient can be written as an interval, with the row of the range that gives it."""
    ranges: dict[str, tuple[int, Interval]] = {}
    for index, row in enumerate(problem.uncertainty):
        is_plain = not row.name and list(row.terms.values()) == [1]
        if is_plain and isinstance(row.low, Fraction) and isinstance(row.high, Fraction) and row.low <= row.high:
            ranges.setdefault(next(iter(row.terms)), (index, Interval(row.low, row.high)))
    uses = Counter(name for each in objective.values() for name in each.weights)
    return {
        variable: ranges[name]
        for variable, coefficient in objective.items()
        if (name := interval_parameter(variable)) in ranges
        and uses[name] == 1
        and coefficient == Coefficient(weights={name: _ONE})
    }


def _limits_below(bound: Constraint) -> bool:
    return any(side.relation == "=" or side.sign * sum(side.terms.values()) < 0 for side in bound.sides)


def _term(weight: Fraction | Interval, name: str = "") -> _Term:
    is_negative, size = (False, weight) if isinstance(weight, Interval) else (weight < 0, abs(weight))
    if not name:
        return is_negative, write_number(size)
    return is_negative, name if size == 1 else f"{write_number(size)} {name}"


def _signed(term: _Term) -> str:
    return "-" * term[0] + term[1]


def _wrapped(head: str, terms: Iterator[_Term], tail: str) -> Iterator[str]:
    """Lines break after a sign: one that starts with a sign could be a new constraint."""
    checkpoint()
    line = head + _signed(next(terms))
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
        yield from (f"note: {line}" for line in (lines if " ".join(lines) == paragraph else paragraph.splitlines()))
