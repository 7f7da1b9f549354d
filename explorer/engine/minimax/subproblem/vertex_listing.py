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

_FEW_VERTICES = 8  # for so few vertices left, LPs are cheaper than another exact cone
_MAX_SURPLUS_ROWS = 12  # a plan with more tight rows than it needs by this many has too many edges to list
_SAFE_SIZE = 1e140  # floats within this factor of 1 can be multiplied


@dataclass(frozen=True, eq=False)
class VertexOptima:
    """The vertices and rays of Φ, each with its objective and an optimal plan."""

    points: Array  # homogeneous
    objectives: Array
    plans: Array  # the plans that are optimal at some point
    plan_indices: Indices  # for each point, its plan among those

    @classmethod
    def of(cls, model: Model) -> "VertexOptima":
        """Solve at every vertex and ray. In floats, a list that fails its error bounds is made exactly instead."""
        report_progress("listing the vertices of the range")
        if model.arithmetic is EXACT:
            return _list_exactly(model)
        try:
            return _list_in_floats(model)
        except NumericalError:
            exact = _list_exactly(model.exact)
        return cls(as_floats(exact.points), as_floats(exact.objectives), as_floats(exact.plans), exact.plan_indices)

    @cached_property
    def values(self) -> Array:
        """The optimal value at each point."""
        return np.asarray((self.objectives * self.plans[self.plan_indices]).sum(axis=1))

    @cached_property
    def is_vertex(self) -> Array:
        return np.asarray(self.points[:, -1] != 0)

    def regrets(self, plan: Array) -> Array:
        """Return a plan's regret at each point."""
        gains = EXACT.matmul(self.objectives, plan) if self.objectives.dtype == object else self.objectives @ plan
        return np.asarray(self.values - gains)

    def scenario(self, index: int) -> Scenario:
        return Scenario(self.points[index], self.objectives[index], self.plans[self.plan_indices[index]])


class VertexListing(SubproblemMethod):
    """Solves the LP at every vertex and ray of Φ once, and looks each plan's worst case up among them."""

    needs_bounded_set = False
    needs_bounded_region = False

    @cached_property
    def optima(self) -> VertexOptima:
        return VertexOptima.of(self.model)

    def solve(self, search: Subproblem) -> None:
        optima = self.optima
        regrets = optima.regrets(search.plan)
        if self.model.arithmetic is not EXACT:
            if not optima.is_vertex.all():
                raise NumericalError  # along a ray, the slightest rounding error makes the regret unbounded
            terms = self._coefficient_sizes @ (self._plan_sizes + np.abs(search.plan))
            search.upper_bound = regrets.max() + ROUNDING * terms
        rays = np.flatnonzero(~optima.is_vertex & (regrets > search.tolerance))
        vertices = np.flatnonzero(optima.is_vertex & (regrets > search.best + search.tolerance))
        if len(rays):  # any regret along a ray is unbounded
            index = rays[0]
        elif not len(vertices):
            return
        elif search.first_cut:
            index = vertices[0]
        else:
            index = vertices[regrets[vertices].argmax()]
        search.best, search.scenario = regrets[index], optima.scenario(int(index))

    @cached_property
    def _coefficient_sizes(self) -> Array:
        """The greatest size of the terms in each objective coefficient."""
        return np.asarray(np.abs(self.model.objective_matrix) @ np.abs(self.optima.points).max(axis=0))

    @cached_property
    def _plan_sizes(self) -> Array:
        """The greatest size of each variable among the optimal plans."""
        return np.asarray(np.abs(self.optima.plans).max(axis=0))


def _solve_at_points(model: Model, points: Array, are_covered: Callable[[Array, Indices, Array], Mask]) -> VertexOptima:
    """Solve at one point after another. An optimum also settles the other open points that its cone covers.

    `are_covered` takes that optimum, the indices of the open points, and those points as columns of floats.
    """
    plans: list[Array] = []
    plan_indices = np.zeros(len(points), np.intp)
    open_indices, rounded = np.arange(len(points)), np.ascontiguousarray(as_floats(points).T)
    while len(open_indices):
        report_progress(f"{len(open_indices):,} vertices of the range are still to be solved")
        plans.append(scenario_at(model, points[open_indices[0]]).best_response)
        is_open = ~are_covered(plans[-1], open_indices, rounded)
        is_open[0] = False
        plan_indices[open_indices[~is_open]] = len(plans) - 1
        open_indices, rounded = open_indices[is_open], rounded.compress(is_open, axis=1)
    return VertexOptima(
        points, model.arithmetic.matmul(points, model.objective_matrix.T), np.array(plans), plan_indices
    )


def _list_in_floats(model: Model) -> VertexOptima:
    """List in floats. Every vertex of both sets must be simple, and no point may lie near a facet of its cone."""
    generators = model.uncertainty_set.polyhedron.generators
    if not generators.is_bounded or (bitsets.sizes(generators.tight) != model.uncertainty_set.dimension).any():
        raise NumericalError
    extent = np.abs(generators.points).max(axis=0)

    def are_covered(plan: Array, _indices: Indices, points: Array) -> Mask:
        cone, errors = sure_cone(model, plan)
        margins = row_errors(model, cone, errors, extent)
        if not margins.all():
            raise NumericalError
        worst = ((cone.set.rows / margins[:, None]) @ points).max(axis=0, initial=-np.inf)
        if worst[0] >= -1:
            raise NumericalError
        return np.asarray(worst < -1)

    return _solve_at_points(model, generators.points, are_covered)


def _list_exactly(model: Model) -> VertexOptima:
    """List in fractions, which takes degenerate vertices and rays too."""
    points = model.uncertainty_set.polyhedron.generators.spanning

    def are_covered(plan: Array, indices: Indices, rounded: Array) -> Mask:
        if len(indices) <= _FEW_VERTICES or len(model.region.active_rows(plan)) > len(plan) + _MAX_SURPLUS_ROWS:
            return np.zeros(len(indices), bool)
        cone = optimality_cone(model, plan).set
        rows = as_floats(cone.rows)
        # Floats settle all points but those near a facet.
        is_inside, is_unsure = np.ones((2, len(indices)), bool)
        if _can_be_multiplied(rows) and _can_be_multiplied(rounded):
            gains, errors = rows @ rounded, ROUNDING * np.abs(rows) @ np.abs(rounded)
            is_inside = np.asarray((gains <= errors).all(axis=0))
            is_unsure = np.asarray(is_inside & (gains > -errors).any(axis=0))
        is_inside[is_unsure] = ~cone.breaks(points[indices[is_unsure]]).any(axis=1)
        return np.asarray(is_inside)

    return _solve_at_points(model, points, are_covered)


def _can_be_multiplied(values: Array) -> bool:
    """Return whether products of such floats neither overflow nor underflow."""
    sizes = np.abs(values)
    return bool(((sizes == 0) | ((sizes > 1 / _SAFE_SIZE) & (sizes < _SAFE_SIZE))).all())
