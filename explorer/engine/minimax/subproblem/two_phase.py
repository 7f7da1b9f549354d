"""Two phases: list the possibly optimal vertices once, then solve one LP over Φ for each in every search."""

from functools import cached_property, partial

from explorer.engine.minimax.subproblem.base import Subproblem, SubproblemMethod
from explorer.engine.numeric.types import Array
from explorer.engine.possible.vertex_walk import explore, tested_vertex


class TwoPhase(SubproblemMethod):
    @cached_property
    def _vertices(self) -> list[Array]:
        walk = explore(self.model.region, self.start.best_response, partial(tested_vertex, self.model))
        return [tested.cone.plan for tested, _ in walk]

    def solve(self, search: Subproblem) -> None:
        for vertex in self._vertices:
            value, point = search.advantage(vertex)
            if search.beats_best(value):
                search.consider(point)
            if search.is_satisfied:
                return
