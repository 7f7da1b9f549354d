"""A problem as it was stated: sparse, exact and named."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

Span = tuple[int, int]
Relation = Literal["<=", ">=", "="]


class Interval(NamedTuple):
    """A number of a constraint that is known only to lie between two ends."""

    low: Fraction
    high: Fraction


@dataclass(frozen=True)
class SourceLocation:
    """The place of a constraint in its text. Lines count from 1, and spans are character offsets."""

    line: int
    last_line: int
    statement: Span  # without its label and comment
    low: Span | None = None  # set where the limit is written as a number of its own
    high: Span | None = None
    in_objective: bool = False


@dataclass(frozen=True)
class Constraint:
    """The condition low ≤ Σ terms ≤ high, where a missing limit is infinite."""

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
        if self.low is not None and self.high is not None and self.low == self.high:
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
        """The right-hand side, or its midpoint if it is an interval."""
        return _midpoint(self.stated_limit)

    @property
    def terms(self) -> dict[str, Fraction]:
        """The coefficients by name, with the midpoint in place of each interval."""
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

    Get one from `load`, `parse`, `from_arrays` or `from_model`. Only the attributes below are public.

    Attributes
    ----------
    sense : {"maximize", "minimize"}
        The direction of the objective.
    variables : tuple of str
        The names of the decision variables, in the order in which plans are given.
    parameters : tuple of str
        The names of the uncertain parameters. An interval as the coefficient of `x` is called `c_x`.
    title, note : str
        What the text says about the problem.
    warnings : tuple of (line, column, message)
        The places where the text is legal, but may not mean what its author intended.
    relaxed : tuple of str
        If this is the LP relaxation of an integer model, the variables that were integer, binary or semi-continuous.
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
    has_typed_fractions: bool = field(default=False, compare=False, repr=False)  # 1/2, and not only 0.5
    relaxed: tuple[str, ...] = field(default=(), repr=False)

    @cached_property
    def has_interval_constraints(self) -> bool:
        return any(constraint.has_intervals for constraint in self.constraints)

    @property
    def uncertainty_row_count(self) -> int:
        """The length of Φ's description, by which the size of the problem is judged."""
        return len(self.uncertainty)

    @property
    def has_independent_parameters(self) -> bool:
        """Whether Φ limits each parameter by itself, so that it is a box if it is bounded."""
        return all(len(constraint.terms) == 1 for constraint in self.uncertainty)

    def with_spread(self, share: Fraction | float | Mapping[str, Fraction | float]) -> "Problem":
        """Turn each known, non-zero objective coefficient a into the interval a ± |a|·share.

        Parameters
        ----------
        share : Fraction, float, or mapping of str to these
            The relative spread, such as 0.1 for ±10%. A mapping gives it by variable, and leaves the others known.

        Returns
        -------
        Problem
            A new problem, with one more parameter for each such coefficient.

        Raises
        ------
        ValueError
            If a share is not a finite number, or is given for a name that is not a variable.
        """
        shares = share if isinstance(share, Mapping) else dict.fromkeys(self.objective, share)
        if unknown := shares.keys() - set(self.variables):
            raise ValueError(f"There is no variable {min(map(repr, unknown))}.")
        objective = dict(self.objective)
        intervals = {}
        taken = {*self.variables, *self.parameters}
        for variable, coefficient in self.objective.items():
            if coefficient.weights or not coefficient.constant or variable not in shares:
                continue
            name = interval_parameter(variable)
            while name in taken:
                name += "_"
            taken.add(name)
            # By way of its text, a float counts as the decimal that it prints as.
            centre, radius = coefficient.constant, abs(coefficient.constant) * Fraction(str(shares[variable]))
            objective[variable] = Coefficient(weights={name: Fraction(1)})
            intervals[name] = Constraint({name: Fraction(1)}, centre - radius, centre + radius)
        parameters = dict.fromkeys(name for coefficient in objective.values() for name in coefficient.weights)
        uncertainty = (*self.uncertainty, *intervals.values())
        return replace(self, objective=objective, parameters=tuple(parameters), uncertainty=uncertainty)


def interval_parameter(variable: str) -> str:
    """Return the name of the parameter that stands for a variable's coefficient when that is an interval."""
    return f"c_{variable}"
