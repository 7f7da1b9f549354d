"""A problem as typeset lines, for a report."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from explorer.engine.problem import Coefficient, Constraint, Interval, Problem
from explorer.figures import typeset
from explorer.figures.numbers import Numbers, with_policy
from explorer.figures.typeset import IN_A_TABLE, MAX_TERMS
from explorer.walkthrough.vocabulary import policy_for

_MAX_LINES = 40  # in a section


def statement_of(problem: Problem, numbers: Numbers = "auto") -> list[str]:
    """Return the lines of a problem, with its constraints indented and no number rounded."""
    policy = policy_for(problem, numbers)._replace(is_exact=True)
    return with_policy(policy, lambda: list(_lines(problem)))[0]


def _lines(problem: Problem) -> Iterator[str]:
    terms = [
        _objective_term(coefficient, name) for name, coefficient in list(problem.objective.items())[: MAX_TERMS + 1]
    ]
    yield f"{problem.sense} {typeset.linear_form([*terms, (problem.offset, '')], IN_A_TABLE)}"
    yield from _section("subject to", [*problem.constraints, *problem.bounds])
    yield from _section("where the range Φ is given by", problem.uncertainty)


def _objective_term(coefficient: Coefficient, variable: str) -> tuple[Fraction, str]:
    name = typeset.name(variable)
    parts = [(weight, typeset.name(parameter)) for parameter, weight in coefficient.weights.items()]
    if not parts:
        return coefficient.constant, name
    if len(parts) == 1 and not coefficient.constant:
        return parts[0][0], f"{parts[0][1]}·{name}"
    return Fraction(1), f"({typeset.linear_form([(coefficient.constant, ''), *parts], IN_A_TABLE)})·{name}"


def _section(heading: str, constraints: Sequence[Constraint]) -> Iterator[str]:
    if constraints:
        yield heading
    for constraint in constraints[:_MAX_LINES]:
        label = f"{constraint.name}: " if constraint.name else ""
        yield f"  {label}{_relation(constraint)}"
    if len(constraints) > _MAX_LINES:
        yield f"  and {len(constraints) - _MAX_LINES:,} more"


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
    return typeset.linear_form(parts, IN_A_TABLE)


def _number(value: Fraction | Interval) -> str:
    return (
        f"[{_number(value.low)}, {_number(value.high)}]"
        if isinstance(value, Interval)
        else typeset.number(value, IN_A_TABLE)
    )
