"""Three methods that maximise the convex f(y) over X: outer approximation, cutting hyperplanes, and both combined."""

from functools import partial

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.minimax.subproblem.base import InnerKind, Scenario, Subproblem, SubproblemMethod, scenario_at
from explorer.engine.minimax.subproblem.sherali_shetty import extreme_face, face_cut, local_maximum, polar_cut
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.possible.vertex_walk import Tested, explore, tested_vertex


class CuttingHyperplanes(SubproblemMethod):
    def solve(self, search: Subproblem) -> None:
        region = remaining = self.model.region.without_vertices()
        while (found := extreme_face(remaining, len(region))) is not None:
            on_face, point = found
            cut, value = None, None
            if _is_vertex(region, point):
                point = local_maximum(search, point, remaining)
                value, cut = search.advantage(point)[0], polar_cut(search, point)
                on_face = np.isin(np.arange(len(remaining)), region.active_rows(point))
            if search.is_satisfied:
                search.record("end", remaining, point, value)
                return
            added = cut or face_cut(remaining, len(region), on_face)
            search.record("polar cut" if cut else "face cut", remaining, point, value, added)
            if added.contains(point) or not remaining.contains(point):
                raise NumericalError  # the cut removes nothing new, so the search would never end
            remaining = remaining.intersect(added)
        search.record("end", remaining, None, None)


class OuterApproximation(SubproblemMethod):
    """A polytope Y around X is cut until its best possibly optimal vertex lies in X. Y serves the next search too."""

    def __init__(self, model: Model, start: Scenario) -> None:
        super().__init__(model, start)
        self._restart()

    def _restart(self) -> None:
        """The rows that are tight at the first optimum, closed by one row across their cone."""
        region = self.model.region
        tight = region.select(region.active_rows(self.start.best_response))
        lengths = np.abs(tight.normals).sum(axis=1)
        across = -(tight.normals[lengths != 0] / lengths[lengths != 0, None]).sum(axis=0)
        self._outer = tight.cut(across, region.support(across))
        self._tested: dict[bytes, Tested] = {}  # rows are only added, so what is known of a vertex stays true

    def solve(self, search: Subproblem) -> None:
        values: dict[bytes, tuple[Scalar, Array]] = {}
        while (found := self._best_vertex(search, values)) is not None:
            value, point, vertex = found
            if search.beats_best(value):
                search.consider(point)
            goes_on = search.beats_best(value) and not search.is_satisfied
            added = self._rows_against(search, point, vertex) if goes_on else None
            search.record("end" if added is None else added[0], self._outer, vertex, value, added and added[1])
            if added is None:
                return
            self._outer = self._outer.intersect(added[1])
        search.record("end", self._outer, None, None)

    def _best_vertex(
        self, search: Subproblem, values: dict[bytes, tuple[Scalar, Array]]
    ) -> tuple[Scalar, Array, Array] | None:
        model = self.model.with_region(self._outer)
        if not isinstance(self._outer.any_point(), Optimum):
            return None
        first, found = scenario_at(model, self.start.point).best_response, []
        for tested, _ in explore(model.region, first, partial(tested_vertex, model), self._tested):
            if (key := tested.cone.tight.tobytes()) not in values:
                values[key] = search.advantage(tested.cone.plan)
            found.append((*values[key], tested.cone.plan))
        return max(found, key=lambda each: each[0])

    def _rows_against(self, search: Subproblem, point: Array, vertex: Array) -> tuple[InnerKind, Polyhedron] | None:
        """None ends the search."""
        return self._active_rows(scenario_at(self.model, point).best_response, vertex)

    def _active_rows(self, optimum: Array, vertex: Array) -> tuple[InnerKind, Polyhedron] | None:
        """If the vertex obeyed them all, the optimum would be as good as it, and the search would have ended."""
        region = self.model.region
        tight = region.select(region.active_rows(optimum))
        if tight.contains(vertex):
            return None
        is_known = (tight.rows[:, None] == self._outer.rows).all(axis=2).any(axis=1)
        if tight.select(~is_known).contains(vertex):
            raise NumericalError  # the vertex breaks only rows that made it, so the search would never end
        return "constraints", tight.select(~is_known)


class Combined(OuterApproximation):
    """Polar cuts also take parts of X itself out of Y. They hold for one plan only, so each search starts anew."""

    def solve(self, search: Subproblem) -> None:
        self._restart()
        super().solve(search)

    def _rows_against(self, search: Subproblem, point: Array, vertex: Array) -> tuple[InnerKind, Polyhedron] | None:
        region = self.model.region
        shared = self._outer.without_vertices().intersect(region)
        if not isinstance(outcome := shared.maximize(self.model.objective_matrix @ point), Optimum):
            return None
        if _is_vertex(region, outcome.point):
            top = local_maximum(search, outcome.point, shared)
            if search.is_satisfied:
                return None
            if (cut := polar_cut(search, top)) is not None and not cut.contains(top):
                if not shared.contains(top):
                    raise NumericalError
                return "polar cut", cut
        return self._active_rows(outcome.point, vertex)


def _is_vertex(region: Polyhedron, point: Array) -> bool:
    return len(region.arithmetic.rref(region.normals[region.active_rows(point)])[1]) == region.dimension
