"""The optimum at every vertex of Φ. Regret is convex in the objective, so each search is then one matrix product."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.engine.control import NumericalError, report_progress
from explorer.engine.minimax.subproblem.base import ROUNDING, Scenario, Subproblem, SubproblemMethod, scenario_at
from explorer.engine.model.error_bounds import row_errors, sure_cone
from explorer.engine.model.model import Model
from explorer.engine.model.optimality_cone import optimality_cone
from explorer.engine.numeric import bitsets
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.engine.numeric.types import Array, Indices, Mask

_FEW = 8  # for so few vertices left, LPs are cheaper than another exact cone
_MAX_SURPLUS_ROWS = 12  # a plan with more tight rows than it needs by this many has too many edges to list
_SAFE_SIZE = 1e140  # floats within this factor of 1 can be multiplied


@dataclass(frozen=True, eq=False)
class VertexOptima:
    points: Array  # homogeneous
    objectives: Array
    rivals: Array  # the plans that are optimal at some point
    winners: Indices  # for each point, its plan among those

    @classmethod
    def of(cls, model: Model) -> "VertexOptima":
        """Solve at every vertex and ray. In floats, a list that rounding leaves in doubt is made exactly instead."""
        report_progress("listing the vertices of the range")
        if model.arithmetic is EXACT:
            return _exact_corners(model)
        try:
            return _sure_corners(model)
        except NumericalError:
            exact = _exact_corners(model.exact)
        return cls(as_floats(exact.points), as_floats(exact.objectives), as_floats(exact.rivals), exact.winners)

    @cached_property
    def values(self) -> Array:
        return np.asarray((self.objectives * self.rivals[self.winners]).sum(axis=1))

    @cached_property
    def is_vertex(self) -> Array:
        return np.asarray(self.points[:, -1] != 0)

    def regrets(self, plan: Array) -> Array:
        gains = EXACT.matmul(self.objectives, plan) if self.objectives.dtype == object else self.objectives @ plan
        return np.asarray(self.values - gains)

    def scenario(self, index: int) -> Scenario:
        return Scenario(self.points[index], self.objectives[index], self.rivals[self.winners[index]])


class VertexListing(SubproblemMethod):
    """The one method that also takes unbounded sets."""

    needs_bounded_set = False
    needs_bounded_region = False

    @cached_property
    def corners(self) -> VertexOptima:
        return VertexOptima.of(self.model)

    def solve(self, search: Subproblem) -> None:
        corners = self.corners
        regrets = corners.regrets(search.plan)
        if self.model.arithmetic is not EXACT:
            if not corners.is_vertex.all():
                raise NumericalError  # along a ray, the slightest regret grows without end
            search.upper_bound = regrets.max() + ROUNDING * (self._sizes @ (self._reach + np.abs(search.plan)))
        # Any regret along a ray of the range grows without end.
        endless = np.flatnonzero(~corners.is_vertex & (regrets > search.tolerance))
        beating = np.flatnonzero(corners.is_vertex & (regrets > search.best + search.tolerance))
        if len(endless) or len(beating):
            index = endless[0] if len(endless) else beating[0 if search.takes_first else regrets[beating].argmax()]
            search.best, search.scenario = regrets[index], corners.scenario(int(index))

    @cached_property
    def _sizes(self) -> Array:
        """How large the terms of each objective coefficient can be."""
        return np.asarray(np.abs(self.model.objective_matrix) @ np.abs(self.corners.points).max(axis=0))

    @cached_property
    def _reach(self) -> Array:
        return np.asarray(np.abs(self.corners.rivals).max(axis=0))


def _corners(model: Model, points: Array, are_covered: Callable[[Array, Indices, Array], Mask]) -> VertexOptima:
    """Solve at one point after another. An optimum also settles the other open points that its cone covers."""
    rivals: list[Array] = []
    winners = np.zeros(len(points), np.intp)
    open_indices, rounded = np.arange(len(points)), np.ascontiguousarray(as_floats(points).T)
    while len(open_indices):
        report_progress(f"{len(open_indices):,} vertices of the range are still to be solved")
        rivals.append(scenario_at(model, points[open_indices[0]]).best_response)
        is_open = ~are_covered(rivals[-1], open_indices, rounded)
        is_open[0] = False
        winners[open_indices[~is_open]] = len(rivals) - 1
        open_indices, rounded = open_indices[is_open], rounded.compress(is_open, axis=1)
    return VertexOptima(points, model.arithmetic.matmul(points, model.objective_matrix.T), np.array(rivals), winners)


def _sure_corners(model: Model) -> VertexOptima:
    """List in floats. Every vertex of both sets must be simple, and no point may lie near a wall of its cone."""
    generators = model.uncertainty_set.polyhedron.generators
    if not generators.is_bounded or (bitsets.sizes(generators.tight) != model.uncertainty_set.dimension).any():
        raise NumericalError
    extent = np.abs(generators.points).max(axis=0)

    def are_covered(rival: Array, _indices: Indices, points: Array) -> Mask:
        cone, errors = sure_cone(model, rival)
        margins = row_errors(model, cone, errors, extent)
        if not margins.all():
            raise NumericalError
        worst = ((cone.set.rows / margins[:, None]) @ points).max(axis=0, initial=-np.inf)
        if worst[0] >= -1:
            raise NumericalError
        return np.asarray(worst < -1)

    return _corners(model, generators.points, are_covered)


def _exact_corners(model: Model) -> VertexOptima:
    points = model.uncertainty_set.polyhedron.generators.spanning

    def are_covered(rival: Array, indices: Indices, rounded: Array) -> Mask:
        if len(indices) <= _FEW or len(model.region.active_rows(rival)) > len(rival) + _MAX_SURPLUS_ROWS:
            return np.zeros(len(indices), bool)
        cone = optimality_cone(model, rival).set
        rows = as_floats(cone.rows)
        # Floats settle all points but those near a wall.
        is_inside, is_unsure = np.ones((2, len(indices)), bool)
        if _can_be_multiplied(rows) and _can_be_multiplied(rounded):
            gains, errors = rows @ rounded, ROUNDING * np.abs(rows) @ np.abs(rounded)
            is_inside = np.asarray((gains <= errors).all(axis=0))
            is_unsure = np.asarray(is_inside & (gains > -errors).any(axis=0))
        is_inside[is_unsure] = ~cone.breaks(points[indices[is_unsure]]).any(axis=1)
        return np.asarray(is_inside)

    return _corners(model, points, are_covered)


def _can_be_multiplied(values: Array) -> bool:
    sizes = np.abs(values)
    return bool(((sizes == 0) | ((sizes > 1 / _SAFE_SIZE) & (sizes < _SAFE_SIZE))).all())
