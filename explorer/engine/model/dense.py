"""A problem as matrices in one arithmetic."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum, Outcome
from explorer.engine.numeric.arithmetic import EXACT, Arithmetic
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Constraint, ConstraintSide, Interval, Problem


@dataclass(frozen=True, eq=False)
class Model:
    """Maximise c·x over the region X, where c = gains·(t, 1) for parameters t in the range Φ.

    A minimising problem has its objective negated; `sign` undoes that.
    """

    problem: Problem
    arithmetic: Arithmetic
    region: Polyhedron
    range: Polyhedron
    objective_matrix: Array
    region_sides: tuple[ConstraintSide, ...]  # what each row was in the problem
    range_sides: tuple[ConstraintSide, ...]

    @classmethod
    def of(cls, problem: Problem, arithmetic: Arithmetic) -> "Model":
        region_sides = _sides([*problem.constraints, *_bounds_not_restated(problem)])
        range_sides = _sides(problem.uncertainty)
        region = polyhedron_of(region_sides, problem.variables, arithmetic)
        coefficient_range = polyhedron_of(range_sides, problem.parameters, arithmetic)
        gains = _gains_of(problem, arithmetic)
        return cls(problem, arithmetic, region, coefficient_range, gains, region_sides, range_sides)

    @cached_property
    def exact(self) -> "Model":
        """The same model in fractions, against which results in floating point are checked."""
        if self.arithmetic is EXACT:
            return self
        gains = _gains_of(self.problem, EXACT)
        return replace(self, arithmetic=EXACT, region=self.region.exact, range=self.range.exact, objective_matrix=gains)

    @property
    def sign(self) -> int:
        return 1 if self.problem.sense == "maximize" else -1

    def objective(self, parameters: Array) -> Array:
        """The direction in which plans get better."""
        return np.asarray(self.arithmetic.matmul(self.objective_matrix, self.arithmetic.homogeneous(parameters)))

    def value(self, plan: Array, parameters: Array) -> Scalar:
        """The objective as the problem states it."""
        gain = self.arithmetic.matmul(self.objective(parameters), plan)
        return self.sign * gain + self.arithmetic.number(self.problem.offset)

    def value_range(self, plan: Array, over: Polyhedron) -> tuple[Scalar | None, Scalar | None]:
        """The least and greatest value of a plan over a set of parameters; None is infinite."""
        form = self.sign * self.arithmetic.matmul(plan, self.objective_matrix)
        constant = form[-1] + self.arithmetic.number(self.problem.offset)
        down, up = over.support(-form[:-1]), over.support(form[:-1])
        return None if down is None else constant - down, None if up is None else constant + up

    def best_plan(self, parameters: Array) -> Outcome:
        """An optimum is a vertex wherever the region has one."""
        outcome = self.region.maximize(self.objective(parameters))
        if not isinstance(outcome, Optimum) or self.arithmetic is EXACT:
            return outcome
        if np.count_nonzero(outcome.multipliers) == self.region.dimension:  # a whole basis of rows is tight
            return outcome
        return Optimum(self.region.vertex_of_face(outcome.point), outcome.multipliers)


def polyhedron_of(sides: Sequence[ConstraintSide], names: Sequence[str], arithmetic: Arithmetic) -> Polyhedron:
    column = {name: index for index, name in enumerate(names)}
    in_order = tuple(names)
    rows = arithmetic.zeros((len(sides), len(names) + 1))
    for row, side in zip(rows, sides, strict=True):
        terms: Mapping[str, Any] = side.constraint.terms
        if Interval in map(type, terms.values()):
            terms = side.terms
        # A dense row mostly names the columns in their order.
        where = slice(-1) if tuple(terms) == in_order else [column[name] for name in terms]
        row[where] = arithmetic.fractions(terms.values())
        row[-1] = arithmetic.number(side.limit)
        if side.sign < 0:
            np.negative(row, out=row)
    equations = np.array([side.relation == "=" for side in sides], bool)
    polyhedron = Polyhedron(arithmetic, rows[:, :-1], rows[:, -1], equations)
    return polyhedron.rounding(partial(polyhedron_of, sides, names, EXACT))


def _gains_of(problem: Problem, arithmetic: Arithmetic) -> Array:
    column = {name: index for index, name in enumerate(problem.parameters)}
    sign = 1 if problem.sense == "maximize" else -1
    gains = arithmetic.zeros((len(problem.variables), len(column) + 1))
    for row, variable in enumerate(problem.variables):
        if coefficient := problem.objective.get(variable):
            gains[row, -1] = sign * arithmetic.number(coefficient.constant)
            for parameter, weight in coefficient.weights.items():
                gains[row, column[parameter]] = sign * arithmetic.number(weight)
    return gains


def _sides(constraints: Sequence[Constraint]) -> tuple[ConstraintSide, ...]:
    return tuple(side for constraint in constraints for side in constraint.sides)


def _bounds_not_restated(problem: Problem) -> list[Constraint]:
    """Textbooks write `x >= 0` among the constraints; a second copy would make vertices look degenerate."""
    restated = {
        name
        for constraint in problem.constraints
        if len(constraint.terms) == 1 and constraint.low == 0
        for name, weight in constraint.terms.items()
        if weight == 1
    }
    return [
        bound
        for bound in problem.bounds
        if not (bound.place is None and bound.low == 0 and bound.high is None and restated.issuperset(bound.terms))
    ]
