"""The optimum at every vertex of Φ. Regret is convex in the objective, so each search is then one matrix product."""

from functools import cached_property

import numpy as np

from explorer.engine.budget import report
from explorer.engine.cone import optimality_cone
from explorer.engine.minimax.subproblem import Method, Scenario, Search, scenario_at
from explorer.engine.model import Model
from explorer.engine.program import Array, Indices

_FEW = 8  # for so few vertices left, LPs are cheaper than another cone


class Corners:
    def __init__(self, model: Model) -> None:
        report("listing the vertices of the range")
        self.points = model.range.generators.spanning
        self.objectives = self.points @ model.gains.T
        rivals: list[Array] = []
        self.winners: Indices = np.zeros(len(self.points), np.intp)
        open_indices, open_points = np.arange(len(self.points)), self.points
        while len(open_indices):
            report(f"{len(open_indices):,} vertices of the range are still to be solved")
            rivals.append(scenario_at(model, open_points[0]).rival)
            # One optimum settles every vertex in its cone.
            is_open = np.ones(len(open_indices), bool)
            if len(open_indices) > _FEW:
                is_open[:] = (optimality_cone(model, rivals[-1]).set.rows @ open_points.T > 0).any(axis=0)
            is_open[0] = False
            self.winners[open_indices[~is_open]] = len(rivals) - 1
            open_indices, open_points = open_indices[is_open], open_points[is_open]
        self.rivals = np.array(rivals)
        self.values = (self.objectives * self.rivals[self.winners]).sum(axis=1)

    @cached_property
    def is_vertex(self) -> Array:
        return np.asarray(self.points[:, -1] != 0)

    def regrets(self, plan: Array) -> Array:
        return np.asarray(self.values - self.objectives @ plan)

    def scenario(self, index: int) -> Scenario:
        return Scenario(self.points[index], self.objectives[index], self.rivals[self.winners[index]])


class CornerListing(Method):
    """The one method that also takes unbounded sets."""

    @cached_property
    def corners(self) -> Corners:
        return Corners(self.model)

    def solve(self, search: Search) -> None:
        corners = self.corners
        regrets = corners.regrets(search.plan)
        # Any regret along a ray of the range grows without end.
        endless = np.flatnonzero(~corners.is_vertex & (regrets > search.tolerance))
        beating = np.flatnonzero(corners.is_vertex & (regrets > search.best + search.tolerance))
        if len(endless) or len(beating):
            index = endless[0] if len(endless) else beating[0 if search.takes_first else regrets[beating].argmax()]
            search.best, search.scenario = regrets[index], corners.scenario(int(index))
