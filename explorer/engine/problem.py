"""A problem as it was stated: sparse, exact and named."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

Span = tuple[int, int]
Relation = Literal["<=", ">=", "="]


class Interval(NamedTuple):
    low: Fraction
    high: Fraction


@dataclass(frozen=True)
class SourceLocation:
    """Where a constraint stands in its text. Lines count from 1; spans are character offsets."""

    line: int
    last_line: int
    statement: Span  # without its label and comment
    low: Span | None = None  # set where the limit is written as a number of its own
    high: Span | None = None
    in_objective: bool = False


@dataclass(frozen=True)
class Constraint:
    """low ≤ Σ terms ≤ high, where a missing limit is infinite."""

    terms: Mapping[str, Fraction | Interval]
    low: Fraction | Interval | None = None
    high: Fraction | Interval | None = None
    name: str = ""
    place: SourceLocation | None = field(default=None, compare=False)

    @property
    def has_intervals(self) -> bool:
        return any(isinstance(number, Interval) for number in (self.low, self.high, *self.terms.values()))

    @property
    def sides(self) -> tuple["ConstraintSide", ...]:
        if self.low is not None and self.low == self.high:
            return (ConstraintSide(self, "="),)
        lower = () if self.low is None else (ConstraintSide(self, ">="),)
        return lower if self.high is None else (*lower, ConstraintSide(self, "<="))


class ConstraintSide(NamedTuple):
    """One inequality or equation of a constraint; `4 <= x <= 6` has two."""

    constraint: Constraint
    relation: Relation

    @property
    def stated_limit(self) -> Fraction | Interval | None:
        return self.constraint.low if self.relation == ">=" else self.constraint.high

    @property
    def limit(self) -> Fraction:
        return _midpoint(self.stated_limit)

    @property
    def terms(self) -> dict[str, Fraction]:
        return {name: _midpoint(number) for name, number in self.constraint.terms.items()}

    @property
    def sign(self) -> int:
        """The factor that turns this side into a ≤ row."""
        return -1 if self.relation == ">=" else 1


def _midpoint(number: Fraction | Interval | None) -> Fraction:
    assert number is not None
    return (number.low + number.high) / 2 if isinstance(number, Interval) else number


@dataclass(frozen=True)
class Coefficient:
    """An objective coefficient: a constant plus multiples of parameters."""

    constant: Fraction = Fraction(0)
    weights: Mapping[str, Fraction] = field(default_factory=dict)


class ParseWarning(NamedTuple):
    """Something legal in a text that its author may not have meant."""

    line: int
    column: int
    message: str


@dataclass(frozen=True)
class Problem:
    """A linear program whose objective depends on parameters that lie in a polyhedron.

    `title`, `note`, `sense`, `variables`, `parameters` and `warnings` are public.
    Get one from `explorer.load`, `explorer.parse` or `explorer.from_arrays`.
    """

    sense: Literal["maximize", "minimize"]
    variables: tuple[str, ...]
    parameters: tuple[str, ...]
    objective: Mapping[str, Coefficient] = field(repr=False)
    constraints: tuple[Constraint, ...] = field(repr=False)
    bounds: tuple[Constraint, ...] = field(repr=False)  # the implied x ≥ 0 too, which has no place
    uncertainty: tuple[Constraint, ...] = field(repr=False)
    offset: Fraction = field(default=Fraction(0), repr=False)
    title: str = ""
    note: str = field(default="", repr=False)
    warnings: tuple[ParseWarning, ...] = field(default=(), compare=False, repr=False)

    @cached_property
    def has_interval_constraints(self) -> bool:
        return any(constraint.has_intervals for constraint in self.constraints)

    def with_spread(self, share: Fraction) -> "Problem":
        """Turn each known, non-zero objective coefficient a into the interval a ± |a|·share."""
        objective = dict(self.objective)
        intervals = {}
        taken = {*self.variables, *self.parameters}
        for variable, coefficient in self.objective.items():
            if coefficient.weights or not coefficient.constant:
                continue
            name = interval_parameter(variable)
            while name in taken:
                name += "_"
            taken.add(name)
            centre, radius = coefficient.constant, abs(coefficient.constant) * share
            objective[variable] = Coefficient(weights={name: Fraction(1)})
            intervals[name] = Constraint({name: Fraction(1)}, centre - radius, centre + radius)
        parameters = dict.fromkeys(name for each in objective.values() for name in each.weights)
        uncertainty = (*self.uncertainty, *intervals.values())
        return replace(self, objective=objective, parameters=tuple(parameters), uncertainty=uncertainty)


def interval_parameter(variable: str) -> str:
    return f"c_{variable}"
