"""Two phases: list the possibly optimal vertices once, then solve one LP over Φ for each in every search."""

from functools import cached_property

from explorer.engine.cone import optimality_cone
from explorer.engine.minimax.subproblem import Method, Search
from explorer.engine.possible import explore
from explorer.engine.program import Array


class TwoPhase(Method):
    @cached_property
    def _vertices(self) -> list[Array]:
        return [tested.cone.plan for tested, _ in explore(self.model, optimality_cone(self.model, self.start.rival))]

    def solve(self, search: Search) -> None:
        for vertex in self._vertices:
            value, point = search.advantage(vertex)
            if search.beats_best(value):
                search.consider(point)
            if search.is_satisfied:
                return
