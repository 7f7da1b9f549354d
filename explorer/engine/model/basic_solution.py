"""A vertex of a large model with its exact basis, and the moves that improve on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.engine.control import report_progress
from explorer.engine.lp.base import Infeasible, Unbounded
from explorer.engine.lp.revised_simplex import Basis
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.engine.numeric.sparse_vector import Vector, add_multiple, dense, dot, in_floats
from explorer.engine.numeric.types import Array, Scalar

# An estimated gain counts when it is this large beside its terms. Smaller ones are left to exact arithmetic.
CLEAR_GAIN = 1e-9
_BOTH_WAYS = 2


class ImprovingDirection(NamedTuple):
    """A move from the candidate, and parameters for which it gains."""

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
        columns = range(self.model.sparse_region.width)
        can_rise = np.array([self.basis.can_move(column, 1) for column in columns], int)
        can_fall = np.array([self.basis.can_move(column, -1) for column in columns], int)
        return np.where(can_rise & can_fall, _BOTH_WAYS, can_rise - can_fall)

    @property
    def degeneracy(self) -> int:
        """The number of basic columns that sit on a bound."""
        return int((self.freedom[self.basis.basic] != _BOTH_WAYS).sum())

    @property
    def lines(self) -> list[int]:
        """The non-basic columns that can move both ways, each of which gives a line in X."""
        free = np.flatnonzero(self.freedom == _BOTH_WAYS).tolist()
        return [column for column in free if column not in self.basis.position]

    def edge_slopes(self, parameters: Sequence[int]) -> list[Vector]:
        """Return, for each of these parameters, how it changes the gain of each edge, keyed by the edge's column."""
        freedom = self.freedom.tolist()
        for done, parameter in enumerate(parameters):
            if parameter not in self._edge_slopes:
                report_progress(f"following parameter {done + 1:,} of {len(parameters):,} through the basis")
                rates = self.basis.reduced_costs(self.model.sparse_objective.forms[parameter])
                self._edge_slopes[parameter] = {
                    edge: freedom[edge] * rate for edge, rate in rates.items() if abs(freedom[edge]) == 1
                }
        return [self._edge_slopes[parameter] for parameter in parameters]

    @cached_property
    def _edge_slopes(self) -> dict[int, Vector]:
        return {}

    def estimated_move(self, objective: Array) -> Array | None:
        """Return HiGHS's move to the optimum, or along a ray, if it clearly gains for this objective in floats."""
        if (estimate := self.model.sparse_solver.rounded.estimate(objective)) is None:
            return None
        move, is_ray = estimate
        if not is_ray:
            move = move - self.float_point
            move[np.abs(move) <= CLEAR_GAIN * np.abs(self.float_point).max(initial=1.0)] = 0
        return move if objective @ move > CLEAR_GAIN * (np.abs(objective) @ np.abs(move)) else None

    def gaining_move(self, objective: Vector) -> tuple[Vector, bool] | None:
        """Return an exact move that gains and whether it is a ray, or None if the candidate is optimal."""
        rates = self.basis.reduced_costs(objective)
        if not any(self.basis.can_move(column, 1 if rate > 0 else -1) for column, rate in rates.items()):
            return None
        outcome = self.model.sparse_solver.maximize(objective)
        assert not isinstance(outcome, Infeasible)
        if isinstance(outcome, Unbounded):
            return outcome.ray, True
        move = outcome.point
        add_multiple(move, self.basis.point, -1)
        return (move, False) if dot(objective, move) > 0 else None

    def improvement_at(self, parameters: Array, weight: Scalar = 1) -> ImprovingDirection | None:
        """Return the move to the best plan for these parameters, or None if the candidate is optimal for them."""
        found = self.gaining_move(self.model.sparse_objective.at(parameters, weight))
        return None if found is None else ImprovingDirection(parameters, *found)

    def float_objective(self, parameters: Array) -> Array:
        objective = self.model.sparse_objective
        constants = in_floats(objective.constants, self.model.sparse_region.width)
        return np.asarray(as_floats(parameters) @ objective.float_forms + constants)
