"""The two-phase method of Inuiguchi and Tanino (2001), section 3.2."""

from functools import cached_property, partial

from explorer.engine.minimax.subproblem.base import Subproblem, SubproblemMethod
from explorer.engine.numeric.types import Array
from explorer.engine.possible.vertex_walk import examine_vertex, walk_vertices


class TwoPhase(SubproblemMethod):
    """Lists the possibly optimal vertices once, then solves one LP over Φ for each in every search: problem (11)."""

    @cached_property
    def _vertices(self) -> list[Array]:
        walk = walk_vertices(self.model.region, self.start.best_response, partial(examine_vertex, self.model))
        return [tested.cone.plan for tested, _ in walk]

    def solve(self, search: Subproblem) -> None:
        for vertex in self._vertices:
            advantage = search.advantage(vertex)
            if search.beats_best(advantage.value):
                search.consider(advantage.point)
            if search.is_satisfied:
                return
