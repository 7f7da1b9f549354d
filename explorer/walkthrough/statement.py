"""A problem as typeset lines, for a report."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from explorer.engine.problem import Coefficient, Constraint, Interval, Problem
from explorer.figures import typeset
from explorer.figures.numbers import Numbers, with_policy
from explorer.figures.typeset import IN_A_TABLE, MAX_TERMS
from explorer.walkthrough.vocabulary import policy_for

_MAX_LINES, _MAX_TERMS_IN_ALL, _MAX_CHARACTERS = 60, 400, 3000  # about a page


def is_short_to_state(problem: Problem) -> bool:
    """Return whether the whole statement of a problem takes about a page at most."""
    rows = (*problem.constraints, *problem.bounds, *problem.uncertainty)
    if len(rows) > _MAX_LINES or len(problem.objective) + sum(len(row.terms) for row in rows) > _MAX_TERMS_IN_ALL:
        return False
    return sum(map(len, statement_of(problem))) <= _MAX_CHARACTERS


def statement_of(problem: Problem, numbers: Numbers = "auto") -> list[str]:
    """Return the lines of a problem, with its constraints indented and no number rounded."""
    policy = policy_for(problem, numbers)._replace(is_exact=True)
    return with_policy(policy, lambda: list(_lines(problem)))[0]


def limits_of_the_range(problem: Problem) -> list[str]:
    """Return the constraints of Φ without their names, and with no number rounded."""
    policy = policy_for(problem, "auto")._replace(is_exact=True)
    return with_policy(policy, lambda: list(map(_relation, problem.uncertainty)))[0]


def _lines(problem: Problem) -> Iterator[str]:
    terms = [_objective_term(coefficient, name) for name, coefficient in problem.objective.items()]
    yield f"{problem.sense} {_whole_form([*terms, (problem.offset, '')])}"
    yield from _section("subject to", [*problem.constraints, *problem.bounds])
    yield from _section("where the range Φ is given by", problem.uncertainty)


def _objective_term(coefficient: Coefficient, variable: str) -> tuple[Fraction, str]:
    name = typeset.name(variable)
    parts = [(weight, typeset.name(parameter)) for parameter, weight in coefficient.weights.items()]
    if not parts:
        return coefficient.constant, name
    if len(parts) == 1 and not coefficient.constant:
        return parts[0][0], f"{parts[0][1]}·{name}"
    return Fraction(1), f"({_whole_form([(coefficient.constant, ''), *parts])})·{name}"


def _section(heading: str, constraints: Sequence[Constraint]) -> Iterator[str]:
    if constraints:
        yield heading
    for constraint in constraints:
        label = f"{constraint.name}: " if constraint.name else ""
        yield f"  {label}{_relation(constraint)}"


def _relation(constraint: Constraint) -> str:
    form, low, high = _sum(constraint.terms), constraint.low, constraint.high
    if high is None:
        return f"{form} free" if low is None else f"{form} ≥ {_number(low)}"
    if low == high:
        return f"{form} = {_number(high)}"
    return f"{form} ≤ {_number(high)}" if low is None else f"{_number(low)} ≤ {form} ≤ {_number(high)}"


def _sum(terms: Mapping[str, Fraction | Interval]) -> str:
    named = ((weight, typeset.name(name)) for name, weight in terms.items())
    parts = (
        (Fraction(1), f"{_number(weight)}·{name}") if isinstance(weight, Interval) else (weight, name)
        for weight, name in named
    )
    return _whole_form(parts)


def _whole_form(terms: Iterable[tuple[Fraction, str]]) -> str:
    """Format a sum with all its terms, of which `linear_form` takes only a few at a time."""
    used = [term for term in terms if term[0]]
    starts = range(0, len(used) or 1, MAX_TERMS)
    first, *others = (typeset.linear_form(used[start : start + MAX_TERMS], IN_A_TABLE) for start in starts)
    return " ".join([first, *(f"− {form[1:]}" if form[0] == "−" else f"+ {form}" for form in others)])


def _number(value: Fraction | Interval) -> str:
    return (
        f"[{_number(value.low)}, {_number(value.high)}]"
        if isinstance(value, Interval)
        else typeset.number(value, IN_A_TABLE)
    )
