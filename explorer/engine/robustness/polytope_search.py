"""The test of whether a degenerate plan is optimal throughout a range that is no box.

As for boxes, the gain of each edge of one basis is raised to its worst case, here by an LP over Φ. Those worst points
are tried as witnesses. If that decides nothing, the vertices and rays of the range are tried one by one.
"""

from collections.abc import Iterator

from explorer.engine.control import report_progress
from explorer.engine.lp.base import Infeasible, Optimum, Unbounded
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.model.basic_solution import BasicSolution, ImprovingDirection
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.sparse_vector import Vector, add_multiple, dense, dot
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.box_search import SearchStats

_MAX_PARAMETERS_LISTED_AT_ONCE = 5
_WORST_POINTS_TRIED = 30


def inner_point(program: SparseLP) -> Array | None:
    """Return a point of the relative interior, or None for an empty set.

    One LP scales the set up by any α ≥ 1 and asks for a slack of 1 in each inequality. Only hidden equations get none.
    """
    size, one = program.size, EXACT.number(1)
    forms = [*({column: one} for column in range(size)), *program.rows]
    sides = [
        (form, sign, end)
        for form, low, high in zip(forms, program.low, program.high, strict=True)
        for sign, end in ((-1, low), (1, high))
        if end is not None
    ]
    width = size + 1 + len(sides)
    # The unknowns are the free point, α ≥ 1, and a slack from 0 to 1 for each side.
    free = [None] * size
    lows, highs = [*free, one, *(0 * one for _ in sides)], [*free, None, *(one for _ in sides)]
    lifted = SparseLP(width, [], lows, highs, [[]] * width)
    for slack, (form, sign, end) in enumerate(sides, size + 1):
        row = {slack: one}
        add_multiple(row, {**form, size: -end}, sign)
        lifted.add_row(row, None, 0 * one)
    outcome = VerifiedHighs(lifted).maximize(dict.fromkeys(range(size + 1, width), one))
    return dense(outcome.point, size) / outcome.point[size] if isinstance(outcome, Optimum) else None


class PolytopeSearch:
    """The search of one polytope for parameters at which the candidate is not optimal."""

    def __init__(self, candidate: BasicSolution) -> None:
        self._candidate, self._model, self._objective = candidate, candidate.model, candidate.model.sparse_objective
        self.stats = SearchStats(free=self._model.uncertainty_set.dimension)

    def witness(self) -> ImprovingDirection | None:
        """Return an improvement somewhere in Φ, or None if there is none."""
        return next((improvement for point in self._suspects() if (improvement := self._improvement_at(point))), None)

    def _suspects(self) -> Iterator[Array]:
        """Yield homogeneous points of Φ such that, if none of them is a witness, there is no witness."""
        if self._model.uncertainty_set.dimension > _MAX_PARAMETERS_LISTED_AT_ONCE and not self._candidate.lines:
            increases, suspects = self._increases()
            yield from suspects[:_WORST_POINTS_TRIED]
            if increases is not None:
                objective = self._objective.at(self._candidate.reference)
                add_multiple(objective, increases, 1)
                if self._candidate.gaining_move(objective) is None:
                    return
        report_progress("listing the vertices of the range")
        for point in self._model.uncertainty_set.polyhedron.generators.spanning:
            self.stats.branches += 1
            yield point

    def _increases(self) -> tuple[Vector | None, list[Array]]:
        """Return the most that Φ can add to each edge's gain, and the worst points of the edges that gain there.

        The first is None if some increase is infinite.
        """
        candidate, size = self._candidate, self._model.uncertainty_set.dimension
        by_edge: dict[int, Vector] = {}
        for parameter, slopes in enumerate(candidate.edge_slopes(range(size))):
            for edge, slope in slopes.items():
                by_edge.setdefault(edge, {})[parameter] = slope
        solver, reference = VerifiedHighs(self._model.uncertainty_set.sparse_lp), dict(enumerate(candidate.reference))
        nominal = candidate.basis.reduced_costs(self._objective.at(candidate.reference))
        increases, suspects = {}, []
        for done, (edge, form) in enumerate(by_edge.items()):
            report_progress(f"bounding edge {done + 1:,} of {len(by_edge):,}")
            outcome, way = solver.maximize(form), int(candidate.freedom[edge])
            assert not isinstance(outcome, Infeasible)
            if isinstance(outcome, Unbounded):
                return None, [EXACT.homogeneous(dense(outcome.ray, size), 0)]
            increase = dot(form, outcome.point) - dot(form, reference)
            increases[edge] = way * increase
            if increase + way * nominal.get(edge, 0) > 0:
                suspects.append(EXACT.homogeneous(dense(outcome.point, size)))
        return increases, suspects

    def _improvement_at(self, point: Array) -> ImprovingDirection | None:
        self.stats.corners += 1
        report_progress(f"{self.stats.corners:,} points of the range tried")
        improvement = self._candidate.improvement_at(point[:-1], point[-1])
        if improvement is None or point[-1]:
            return improvement
        # Far enough along this ray of the range, the move's gain outweighs its loss at the reference.
        reference = self._candidate.reference
        loss = -dot(self._objective.at(reference), improvement.move)
        rate = dot(self._objective.at(point[:-1], 0), improvement.move)
        return self._candidate.improvement_at(reference + point[:-1] * (2 * loss / rate if loss else 1))
