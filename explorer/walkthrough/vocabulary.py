"""The names that one problem gives to things."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import ConstraintSide, Interval, Problem
from explorer.figures import typeset
from explorer.figures.numbers import Numbers, Policy, has_finite_decimal, remembered, unrounded
from explorer.figures.row_scaling import scaled_row
from explorer.figures.typeset import IN_A_SENTENCE, MAX_TERMS
from explorer.walkthrough.model_summary import has_own_parameters

_MAX_NOISE = 1e-11


class SenseWords(NamedTuple):
    """The words that differ between a profit, which is maximised, and a cost, which is minimised."""

    gain: str
    improves: str  # a move to a better plan does this
    worsens: str
    misses: str  # the value of a plan that is not optimal does this to the optimum
    regret_at_most: str  # of a plan, with a place for the amount
    regret_without_end: str  # of a plan


_SENSE_WORDS = {
    "maximize": SenseWords(
        gain="profit",
        improves="raises the profit",
        worsens="lowers the profit",
        misses="falls short of",
        regret_at_most="never falls more than {} short of the optimum",
        regret_without_end="can fall infinitely short",
    ),
    "minimize": SenseWords(
        gain="cost",
        improves="lowers the cost",
        worsens="raises the cost",
        misses="exceeds",
        regret_at_most="never costs more than {} above the optimum",
        regret_without_end="can cost infinitely more than the optimum",
    ),
}


class Vocabulary:
    """The typeset names of one problem's variables, parameters and rows."""

    def __init__(self, model: Model) -> None:
        self._model = model
        problem = model.problem
        self.variables = tuple(map(typeset.name, problem.variables))
        self.parameters = tuple(map(typeset.name, problem.parameters))
        self.sense = _SENSE_WORDS[problem.sense]
        self.gain = self.sense.gain

    @cached_property
    def are_coefficients(self) -> bool:
        """Whether each parameter is simply the coefficient of one variable."""
        return has_own_parameters(self._model.problem)

    @property
    def noun(self) -> str:
        """The word for a point of Φ."""
        return self.gain if self.are_coefficients else "scenario"

    @property
    def symbol(self) -> str:
        return "c" if self.are_coefficients else "t"

    @property
    def range_title(self) -> str:
        return f"{self.gain.title()}s" if self.are_coefficients else "Parameters"

    def effect(self, change: Scalar) -> str:
        """Return what a change of the objective's value does, such as "lowers the cost by 3"."""
        if not change:
            return f"leaves the {self.gain} as it is"
        return f"{'raises' if change > 0 else 'lowers'} the {self.gain} by {typeset.number(abs(change))}"

    def region_row(self, row: int, room: int = IN_A_SENTENCE) -> str:
        """Return the label of a row of X, or else its formula."""
        side = self._model.region_sides[row]
        return side.constraint.name or formula(side, room)

    def range_row(self, row: int, room: int = IN_A_SENTENCE) -> str:
        return formula(self._model.range_sides[row], room)

    def region_rows(self, rows: Iterable[int]) -> str:
        return typeset.listing([self.region_row(row) for row in rows])

    def row_of(self, polyhedron: Polyhedron, row: int, room: int = IN_A_SENTENCE, is_scaled: bool = True) -> str:
        """Return the formula of a row of any polyhedron among the parameters, such as c₁ ≤ 3c₂."""
        normal, offset, is_equation = polyhedron.normals[row], polyhedron.offsets[row], polyhedron.equations[row]
        return typeset.inequality(normal, offset, self.parameters, is_equation, room, is_scaled)

    def plan(self, plan: Array, room: int = IN_A_SENTENCE) -> str:
        """Return a plan as a point, or a long one by its first non-zero entries."""
        if len(plan) <= MAX_TERMS:
            return typeset.point(plan, room)
        used = np.flatnonzero(plan)
        if not len(used):
            return "0"
        more = ", …" if len(used) > 4 else ""
        return f"({assignments(self.variables, plan, used[:4], room)}{more})"

    def direction(self, direction: Array, room: int = IN_A_SENTENCE) -> str:
        """Return a direction among the plans, in coprime integers if those are short."""
        return self.plan(np.array(scaled_row(direction.tolist())[0], object), room)


def policy_for(problem: Problem, numbers: Numbers) -> Policy:
    """Return the policy for a user's choice, by which a problem that is typed in decimals is answered in decimals."""
    ratios = {number.as_integer_ratio() for number in _numbers_of(problem)} - {(0, 1)}
    denominators = {denominator for _, denominator in ratios} - {1}
    is_decimal = denominators and all(map(has_finite_decimal, denominators)) and not problem.has_typed_fractions
    # Data of very different sizes can have tiny results, which must not be taken for noise.
    exponents = [0, *(math.log10(abs(numerator)) - math.log10(denominator) for numerator, denominator in ratios)]
    noise = min(_MAX_NOISE, 1e-8 * 10 ** (min(exponents) - max(exponents)))
    return Policy("decimals" if numbers == "auto" and is_decimal else numbers, noise=noise)


def _numbers_of(problem: Problem) -> Iterator[Fraction]:
    yield problem.offset
    for coefficient in problem.objective.values():
        yield from (coefficient.constant, *coefficient.weights.values())
    for constraint in (*problem.constraints, *problem.bounds, *problem.uncertainty):
        for number in (constraint.low, constraint.high, *constraint.terms.values()):
            if isinstance(number, Interval):
                yield from (number.low, number.high)
            elif number is not None:
                yield number


def formula(side: ConstraintSide, room: int = IN_A_SENTENCE) -> str:
    """Return a constraint as it is stated. Outside a label, its numbers are not rounded."""

    terms = side.terms

    def make() -> str:
        form = typeset.linear_form(((weight, typeset.name(name)) for name, weight in terms.items()), room)
        return f"{form} {typeset.RELATIONS[side.relation]} {typeset.number(side.limit, room)}"

    if room > typeset.IN_A_LABEL:
        return unrounded(make)
    return remembered(make, (*terms.values(), side.limit), (*terms, side.relation, room))


def assignments(names: Sequence[str], values: Array, columns: Iterable[int], room: int = IN_A_SENTENCE) -> str:
    return ", ".join(f"{names[column]} = {typeset.number(values[column], room)}" for column in columns)


def point_or_ray(homogeneous: Array, room: int = IN_A_SENTENCE) -> str:
    text = typeset.point(homogeneous[:-1], room)
    return text if homogeneous[-1] else f"ray {text}"
