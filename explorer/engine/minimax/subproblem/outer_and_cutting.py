"""Three methods that maximise the convex f(y) over X: outer approximation, cutting hyperplanes, and both combined.

See Inuiguchi and Tanino (2001), sections 4.1 to 4.3.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.minimax.subproblem.base import (
    Advantage,
    InnerKind,
    Scenario,
    Subproblem,
    SubproblemMethod,
    scenario_at,
)
from explorer.engine.minimax.subproblem.sherali_shetty import extreme_face, face_cut, local_maximum, polar_cut
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array
from explorer.engine.possible.vertex_walk import TestedVertex, examine_vertex, walk_vertices


class _Cut(NamedTuple):
    kind: InnerKind
    rows: Polyhedron


class CuttingHyperplanes(SubproblemMethod):
    """Removes parts of X by polar cuts and face cuts until no vertex is left that could beat the best value."""

    def solve(self, search: Subproblem) -> None:
        region = remaining = self.model.region.without_vertices()
        while (found := extreme_face(remaining, len(region))) is not None:
            on_face, point = found
            polar, value = None, None
            if _is_vertex(region, point):
                point = local_maximum(search, point, remaining)
                value = search.advantage(point).value
                polar = polar_cut(search, point)
                on_face = np.isin(np.arange(len(remaining)), region.active_rows(point))
            if search.is_satisfied:
                search.record("end", remaining, point, value)
                return
            added = polar or face_cut(remaining, len(region), on_face)
            search.record("polar cut" if polar else "face cut", remaining, point, value, added)
            if added.contains(point) or not remaining.contains(point):
                raise NumericalError  # the cut removes nothing new, so the search would never end
            remaining = remaining.intersect(added)
        search.record("end", remaining, None, None)


class OuterApproximation(SubproblemMethod):
    """Cuts a polytope Y around X until its best possibly optimal vertex lies in X. Y serves the next search too."""

    def __init__(self, model: Model, start: Scenario) -> None:
        super().__init__(model, start)
        self._restart()

    def _restart(self) -> None:
        """Make Y of the rows that are active at the first optimum, closed by one row across their cone."""
        region = self.model.region
        tight = region.select(region.active_rows(self.start.best_response))
        lengths = np.abs(tight.normals).sum(axis=1)
        across = -(tight.normals[lengths != 0] / lengths[lengths != 0, None]).sum(axis=0)
        self._outer = tight.cut(across, region.support(across))
        self._tested: dict[bytes, TestedVertex] = {}  # rows are only added, so what is known of a vertex stays true

    def solve(self, search: Subproblem) -> None:
        advantages: dict[bytes, Advantage] = {}
        while (best := self._best_vertex(search, advantages)) is not None:
            if search.beats_best(best.value):
                search.consider(best.point)
            goes_on = search.beats_best(best.value) and not search.is_satisfied
            cut = self._next_cut(search, best) if goes_on else None
            if cut is None:
                search.record("end", self._outer, best.plan, best.value)
                return
            search.record(cut.kind, self._outer, best.plan, best.value, cut.rows)
            self._outer = self._outer.intersect(cut.rows)
        search.record("end", self._outer, None, None)

    def _best_vertex(self, search: Subproblem, known: dict[bytes, Advantage]) -> Advantage | None:
        """Return the possibly optimal vertex of Y with the greatest f, or None if Y is empty. `known` caches f."""
        model = self.model.with_region(self._outer)
        if not isinstance(self._outer.any_point(), Optimum):
            return None
        first = scenario_at(model, self.start.point).best_response
        advantages = []
        for tested, _ in walk_vertices(model.region, first, partial(examine_vertex, model), self._tested):
            key = tested.cone.tight.tobytes()
            if key not in known:
                known[key] = search.advantage(tested.cone.plan)
            advantages.append(known[key]._replace(plan=tested.cone.plan))
        return max(advantages, key=lambda advantage: advantage.value)

    def _next_cut(self, search: Subproblem, best: Advantage) -> _Cut | None:
        """Return the rows to add to Y because of its best vertex, or None to end the search."""
        return self._constraint_cut(scenario_at(self.model, best.point).best_response, best.plan)

    def _constraint_cut(self, optimum: Array, vertex: Array) -> _Cut | None:
        """Return the rows of X that are active at an optimum and that Y lacks.

        None means that the vertex satisfies them all, so that it is no better than the optimum.
        """
        region = self.model.region
        tight = region.select(region.active_rows(optimum))
        if tight.contains(vertex):
            return None
        is_known = (tight.rows[:, None] == self._outer.rows).all(axis=2).any(axis=1)
        if tight.select(~is_known).contains(vertex):
            raise NumericalError  # the vertex breaks only rows that made it, so the search would never end
        return _Cut("constraints", tight.select(~is_known))


class Combined(OuterApproximation):
    """Also takes parts of X itself out of Y, by polar cuts. They hold for one plan only, so each search starts anew."""

    def solve(self, search: Subproblem) -> None:
        self._restart()
        super().solve(search)

    def _next_cut(self, search: Subproblem, best: Advantage) -> _Cut | None:
        region = self.model.region
        shared = self._outer.without_vertices().intersect(region)
        outcome = shared.maximize(self.model.objective_matrix @ best.point)
        if not isinstance(outcome, Optimum):
            return None
        if _is_vertex(region, outcome.point):
            top = local_maximum(search, outcome.point, shared)
            if search.is_satisfied:
                return None
            if (cut := polar_cut(search, top)) is not None and not cut.contains(top):
                if not shared.contains(top):
                    raise NumericalError
                return _Cut("polar cut", cut)
        return self._constraint_cut(outcome.point, best.plan)


def _is_vertex(region: Polyhedron, point: Array) -> bool:
    _, pivots = region.arithmetic.rref(region.normals[region.active_rows(point)])
    return len(pivots) == region.dimension
