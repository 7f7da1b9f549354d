"""One plan's regret or rate as a function on Φ.

In each cell, where one vertex of X is optimal, the regret is linear and the rate a quotient of linear functions. So
both have their extremes at the cells' corners, and their contours are straight within a cell.
"""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from explorer.engine.minimax.criteria import Criterion
from explorer.engine.minimax.subproblem.base import Scenario
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array, Scalar


def is_same_level(level: Scalar, other: Scalar) -> bool:
    """Return whether two levels are equal, in floats to within the accuracy of a run."""
    if isinstance(level, float) or isinstance(other, float):
        return math.isclose(level, other, rel_tol=1e-7)
    return bool(level == other)


def excesses(model: Model, criterion: Criterion, plan: Array, optimum: Array, levels: Array) -> Array:
    """Return a form on homogeneous points for each level, in floats.

    Within the cell of `optimum`, it is positive exactly where the plan does worse than that level.
    """
    arithmetic, matrix = model.arithmetic, model.objective_matrix
    points = arithmetic.identity(matrix.shape[1])
    points[:, -1] = arithmetic.number(1)  # a step along each axis, and then the origin
    objectives = arithmetic.matmul(points, matrix.T)
    rows = [criterion.row(Scenario(*pair, optimum)) for pair in zip(points, objectives, strict=True)]
    weights, limits = np.array(rows, arithmetic.dtype).T
    values = np.outer(levels, weights) - arithmetic.matmul(objectives, plan) - limits
    values[:, :-1] -= values[:, -1:]
    return as_floats(values)


class Extremes:
    """A plan's levels in some scenarios. At the corners of all cells, they include its best and its worst."""

    def __init__(self, model: Model, criterion: Criterion, plan: Array, scenarios: Sequence[Scenario]) -> None:
        arithmetic = model.arithmetic
        self._sense = criterion.sense
        self.levels: list[tuple[Scenario, Scalar]] = []  # each point once, and no ray
        self.is_unbounded = False  # whether the regret grows without end along a ray
        for scenario in {tuple(scenario.point): scenario for scenario in scenarios}.values():
            regret = arithmetic.matmul(scenario.objective, arithmetic.difference(scenario.best_response, plan))
            if scenario.is_ray:
                self.is_unbounded |= bool(regret > 0)
            else:
                self.levels.append((scenario, criterion.levels(scenario.objective @ scenario.best_response, regret)))

    @cached_property
    def best(self) -> Scalar:
        return max((level for _, level in self.levels), key=lambda level: self._sense * level)

    @cached_property
    def worst(self) -> Scalar:
        """The worst level at a point, which a ray may exceed."""
        return min((level for _, level in self.levels), key=lambda level: self._sense * level)

    def at(self, wanted: Scalar) -> list[Scenario]:
        """Return the scenarios with this level."""
        return [scenario for scenario, level in self.levels if is_same_level(level, wanted)]
