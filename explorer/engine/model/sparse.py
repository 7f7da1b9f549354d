"""A large problem, and the plan whose optimality is in question."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from explorer.engine.control import report_progress
from explorer.engine.lp.revised_simplex import Basis, Reached
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.engine.numeric.sparse_vector import Vector, add_multiple, combination, dense, dot, float_matrix, in_floats
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Problem

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# An estimated gain counts when it is this large beside its terms. Smaller ones are left to exact arithmetic.
CLEAR_GAIN = 1e-9


class SparseModel:
    """Maximise (constants + Σ tₚ·forms[p])·x. A minimising problem has its objective negated."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.sign = 1 if problem.sense == "maximize" else -1
        self.region = SparseLP.of([*problem.constraints, *problem.bounds], problem.variables)
        self.range = SparseLP.of(problem.uncertainty, problem.parameters)
        self.constants: Vector = {}
        self.forms: list[Vector] = [{} for _ in problem.parameters]
        index = {name: position for position, name in enumerate(problem.parameters)}
        for column, variable in enumerate(problem.variables):
            if coefficient := problem.objective.get(variable):
                for vector, weight in (
                    (self.constants, coefficient.constant),
                    *((self.forms[index[name]], each) for name, each in coefficient.weights.items()),
                ):
                    if weight:
                        vector[column] = self.sign * EXACT.number(weight)

    @cached_property
    def solver(self) -> VerifiedHighs:
        return VerifiedHighs(self.region)

    @cached_property
    def float_forms(self) -> "csr_array":
        return float_matrix(self.forms, self.region.width)

    @cached_property
    def box(self) -> tuple[Array, Array] | None:
        """Centre and radii, if the range is a bounded box that is not empty."""
        if self.range.rows or any(end is None for end in (*self.range.low, *self.range.high)):
            return None
        low, high = EXACT.array(self.range.low), EXACT.array(self.range.high)
        return None if (low > high).any() else ((low + high) / 2, (high - low) / 2)

    def objective(self, parameters: Array, weight: Scalar = 1) -> Vector:
        """With weight 0, the parameters are a direction."""
        objective = combination(self.forms, {index: value for index, value in enumerate(parameters) if value})
        add_multiple(objective, self.constants, weight)
        return objective

    def slopes(self, move: Vector) -> Array:
        """How a move's gain changes with each parameter."""
        return EXACT.array([dot(form, move) for form in self.forms])

    def value(self, plan: Vector, parameters: Array) -> Scalar:
        return self.sign * dot(self.objective(parameters), plan) + EXACT.number(self.problem.offset)

    def variables(self, vector: Vector) -> Array:
        return dense(vector, self.region.size)


class ImprovingDirection(NamedTuple):
    """For these parameters, the move from the candidate gains."""

    parameters: Array
    move: Vector
    is_ray: bool


@dataclass(frozen=True, eq=False)
class BasicSolution:
    """The candidate with its basis. Any move from it is a non-negative sum of the basis's edges, feasible or not."""

    model: SparseModel
    reference: Array
    basis: Basis

    @cached_property
    def float_point(self) -> Array:
        return in_floats(self.basis.point, self.model.region.width)

    @cached_property
    def freedom(self) -> Array:
        """For each column, 1 if it can only rise, −1 if it can only fall, 0 if neither, and 2 if both."""
        ways = (
            (self.basis.can_move(column, 1), self.basis.can_move(column, -1))
            for column in range(self.model.region.width)
        )
        return np.array([2 if up and down else up - down for up, down in ways])

    @property
    def degeneracy(self) -> int:
        """How many basic columns sit on a bound."""
        return int((self.freedom[self.basis.basic] != 2).sum())

    @property
    def lines(self) -> list[int]:
        return [column for column in np.flatnonzero(self.freedom == 2).tolist() if column not in self.basis.position]

    def edge_slopes(self, parameters: Sequence[int]) -> list[Vector]:
        """For each of these parameters, how it changes the gain of each edge, by the edge's non-basic column."""
        freedom = self.freedom.tolist()
        for done, parameter in enumerate(parameters):
            if parameter not in self._edge_slopes:
                report_progress(f"following parameter {done + 1:,} of {len(parameters):,} through the basis")
                rates = self.basis.reduced(self.model.forms[parameter])
                self._edge_slopes[parameter] = {
                    each: freedom[each] * rate for each, rate in rates.items() if abs(freedom[each]) == 1
                }
        return [self._edge_slopes[parameter] for parameter in parameters]

    @cached_property
    def _edge_slopes(self) -> dict[int, Vector]:
        return {}

    def estimated_move(self, objective: Array) -> Array | None:
        """To the optimum, or along a ray, for a float objective, if that clearly gains."""
        if (estimate := self.model.solver.estimate(objective)) is None:
            return None
        move, is_ray = estimate
        if not is_ray:
            move = move - self.float_point
            move[np.abs(move) <= CLEAR_GAIN * np.abs(self.float_point).max(initial=1.0)] = 0
        return move if objective @ move > CLEAR_GAIN * (np.abs(objective) @ np.abs(move)) else None

    def gaining_move(self, objective: Vector) -> tuple[Vector, bool] | None:
        """Exactly: a move that gains and whether it is a ray, or None if the candidate is optimal."""
        rates = self.basis.reduced(objective)
        if not any(self.basis.can_move(column, 1 if rate > 0 else -1) for column, rate in rates.items()):
            return None
        reached = self.model.solver.maximize(objective)
        assert isinstance(reached, Reached)
        if reached.ray is not None:
            return reached.ray, True
        move = reached.point
        add_multiple(move, self.basis.point, -1)
        return (move, False) if dot(objective, move) > 0 else None

    def improvement_at(self, parameters: Array, weight: Scalar = 1) -> ImprovingDirection | None:
        found = self.gaining_move(self.model.objective(parameters, weight))
        return None if found is None else ImprovingDirection(parameters, *found)

    def float_objective(self, parameters: Array, weight: float = 1.0) -> Array:
        model = self.model
        return np.asarray(
            as_floats(parameters) @ model.float_forms + weight * in_floats(model.constants, model.region.width)
        )
