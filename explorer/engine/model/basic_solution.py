"""A vertex of a large model with its exact basis, and the moves that improve on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.engine.control import report_progress
from explorer.engine.lp.revised_simplex import Basis, Reached
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.engine.numeric.sparse_vector import Vector, add_multiple, dense, dot, in_floats
from explorer.engine.numeric.types import Array, Scalar

# An estimated gain counts when it is this large beside its terms. Smaller ones are left to exact arithmetic.
CLEAR_GAIN = 1e-9


class ImprovingDirection(NamedTuple):
    """For these parameters, the move from the candidate gains."""

    parameters: Array
    move: Vector
    is_ray: bool


@dataclass(frozen=True, eq=False)
class BasicSolution:
    """The candidate with its basis. Any move from it is a non-negative sum of the basis's edges, feasible or not."""

    model: Model
    reference: Array
    basis: Basis

    @property
    def plan(self) -> Array:
        return dense(self.basis.point, self.model.sparse_region.size)

    @property
    def value(self) -> Scalar:
        """The objective at the reference, as the problem states it."""
        gain = dot(self.model.sparse_objective.at(self.reference), self.basis.point)
        return self.model.sign * gain + EXACT.number(self.model.problem.offset)

    @cached_property
    def float_point(self) -> Array:
        return in_floats(self.basis.point, self.model.sparse_region.width)

    @cached_property
    def freedom(self) -> Array:
        """For each column, 1 if it can only rise, −1 if it can only fall, 0 if neither, and 2 if both."""
        ways = (
            (self.basis.can_move(column, 1), self.basis.can_move(column, -1))
            for column in range(self.model.sparse_region.width)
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
                rates = self.basis.reduced(self.model.sparse_objective.forms[parameter])
                self._edge_slopes[parameter] = {
                    each: freedom[each] * rate for each, rate in rates.items() if abs(freedom[each]) == 1
                }
        return [self._edge_slopes[parameter] for parameter in parameters]

    @cached_property
    def _edge_slopes(self) -> dict[int, Vector]:
        return {}

    def estimated_move(self, objective: Array) -> Array | None:
        """To the optimum, or along a ray, for a float objective, if that clearly gains."""
        if (estimate := self.model.sparse_solver.estimate(objective)) is None:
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
        reached = self.model.sparse_solver.maximize(objective)
        assert isinstance(reached, Reached)
        if reached.ray is not None:
            return reached.ray, True
        move = reached.point
        add_multiple(move, self.basis.point, -1)
        return (move, False) if dot(objective, move) > 0 else None

    def improvement_at(self, parameters: Array, weight: Scalar = 1) -> ImprovingDirection | None:
        found = self.gaining_move(self.model.sparse_objective.at(parameters, weight))
        return None if found is None else ImprovingDirection(parameters, *found)

    def float_objective(self, parameters: Array, weight: float = 1.0) -> Array:
        model = self.model
        return np.asarray(
            as_floats(parameters) @ model.sparse_objective.float_forms
            + weight * in_floats(model.sparse_objective.constants, model.sparse_region.width)
        )
