"""The test of whether a degenerate plan is optimal throughout a box, by sound steps with the cheapest first.

1. A parameter whose variables can only move one way is at its worst at one end, and is fixed there.
2. A search for a witness alternates between the best plan for a corner and the worst corner for that plan.
3. The gain of each edge of one basis is raised by the most that the free parameters could add to it. If no edge gains
   even so, the box lies in that basis's cone. If the plan is optimal for the raised objective, which takes one LP,
   its multipliers plus the basis's response to the parameters are dual feasible for the whole box.
4. Otherwise the search branches on the two ends of the parameter whose effect was overestimated most.

A corner of the box is given by its `ends`: 1 or −1 for each parameter, or 0 for one that is left at its centre.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from explorer.engine.control import report_progress
from explorer.engine.model.basic_solution import BasicSolution, ImprovingDirection
from explorer.engine.numeric.arithmetic import EXACT, as_float, as_floats
from explorer.engine.numeric.sparse_vector import Vector, add_multiple, dot, float_matrix, in_floats
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.uncertainty.box import Box

_RANDOM_STARTS, _EDGES_TRIED, _MAX_ALTERNATIONS = 2, 30, 4


@dataclass
class SearchStats:
    """The work that a search took, for the narration."""

    fixed: int = 0  # parameters, by the first test
    free: int = 0
    corners: int = 0  # tried as witnesses
    branches: int = 0
    moves: list[Vector] = field(default_factory=list)  # feasible ones, met on the way


class BoxSearch:
    """The search of one box for parameters at which the candidate is not optimal."""

    def __init__(self, candidate: BasicSolution, box: Box) -> None:
        self._candidate, self._model, self._objective = candidate, candidate.model, candidate.model.sparse_objective
        self._centre, self._radius = box.centre, box.radius
        self._ends = np.array([self._worst_end(index) for index in range(len(self._centre))], int)
        self._free = [index for index in np.flatnonzero(self._ends == 0).tolist() if self._radius[index]]
        self._float_radius = as_floats(self._radius)
        self.stats = SearchStats(len(self._centre) - len(self._free), len(self._free))

    def witness(self, scale: Scalar = 1, weight: int = 1) -> ImprovingDirection | None:
        """Return an improvement somewhere in the box with its radii scaled, or None if there is none.

        With weight 0 the centre is ignored, as if the scale were infinite.
        """
        scale = EXACT.number(scale)
        for column in self._candidate.lines:
            if improvement := self._at_worst_corner(self._candidate.basis.edge(column, 1), True, scale, weight):
                return improvement
        random = np.random.default_rng(0)
        for _ in range(_RANDOM_STARTS if self._free else 0):
            if improvement := self._alternate(random.choice([-1.0, 1.0], len(self._ends)), scale, weight):
                return improvement
        for edge in self._suspect_edges(scale, weight):
            slopes = self._objective.float_forms @ in_floats(
                self._candidate.basis.edge(edge, int(self._candidate.freedom[edge])), self._model.sparse_region.width
            )
            if improvement := self._alternate(slopes, scale, weight):
                return improvement
        return next(self._branch(scale, weight), None)

    def tolerance(self, known: ImprovingDirection | None) -> tuple[Scalar | None, Vector | None]:
        """Return the largest scale at which the plan stays optimal, or None for any, and the move that then gains.

        Dinkelbach's method: each witness brings the scale down to where its own move breaks even.
        """
        improvement, least, critical = known or self.witness(1, 0), None, None
        while improvement is not None:
            critical = improvement.move
            self.stats.moves.append(critical)
            least = self._break_even(critical)
            report_progress(f"the tolerance is at most {as_float(least):.4g}")
            improvement = self.witness(least) if least else None
        return least, critical

    def _break_even(self, move: Vector) -> Scalar:
        """Return the scale of the box at which a move starts to gain. Some parameter must affect its gain."""
        swing = (np.abs(self._objective.slopes(move)) * self._radius).sum()
        return -dot(self._objective.at(self._centre), move) / swing

    def _worst_end(self, parameter: int) -> int:
        """Return the end, 1 or −1, that is worst for every move, or 0 if that depends on the move."""
        ways = {
            int(self._candidate.freedom[column]) * (1 if weight > 0 else -1)
            for column, weight in self._objective.forms[parameter].items()
        }
        ways.discard(0)
        if ways <= {1}:
            return 1
        return -1 if ways == {-1} else 0

    def _at(self, ends: Array, scale: Scalar, weight: int) -> Array:
        return np.asarray(self._centre * weight + self._radius * scale * ends.astype(int).astype(object))

    def _float_objective(self, ends: Array, scale: Scalar, weight: int) -> Array:
        return np.asarray(
            weight * self._nominal + (self._float_radius * as_float(scale) * ends) @ self._objective.float_forms
        )

    @cached_property
    def _nominal(self) -> Array:
        return self._candidate.float_objective(self._centre)

    def _at_worst_corner(self, move: Vector, is_ray: bool, scale: Scalar, weight: int) -> ImprovingDirection | None:
        """Return a move together with its worst corner, if it gains there."""
        ends = EXACT.signs(self._objective.slopes(move))
        parameters = self._at(ends, scale, weight)
        return (
            ImprovingDirection(parameters, move, is_ray)
            if dot(self._objective.at(parameters, weight), move) > 0
            else None
        )

    def _alternate(self, signs: Array, scale: Scalar, weight: int) -> ImprovingDirection | None:
        """Look for a witness by step 2, from the corner that the `signs` point to."""
        ends, has_gained = np.where(self._ends, self._ends, np.sign(signs)), False
        for _ in range(_MAX_ALTERNATIONS):
            self.stats.corners += 1
            move = self._candidate.estimated_move(self._float_objective(ends, scale, weight))
            if move is None:
                break
            slopes, has_gained = np.sign(self._objective.float_forms @ move), True
            if ((slopes == ends) | (slopes == 0)).all():
                break
            ends = np.where(slopes, slopes, ends)
        return self._candidate.improvement_at(self._at(ends, scale, weight), weight) if has_gained else None

    @cached_property
    def _increases(self) -> list[Vector]:
        """For each free parameter, the most that it can add to the gain of each edge."""
        slopes = self._candidate.edge_slopes(self._free)
        return [
            {edge: abs(slope) * self._radius[index] for edge, slope in by_edge.items()}
            for index, by_edge in zip(self._free, slopes, strict=True)
        ]

    @cached_property
    def _total_increase(self) -> Vector:
        total: Vector = {}
        for increase in self._increases:
            add_multiple(total, increase, 1)
        return total

    def _suspect_edges(self, scale: Scalar, weight: int) -> list[int]:
        """Return the edges that gain somewhere in the box, the most readily first. A degenerate one leads nowhere."""
        if not self._free:
            return []
        candidate = self._candidate
        rates = candidate.basis.reduced_costs(self._objective.at(self._at(self._ends, scale, weight), weight))
        shares = {
            edge: -int(candidate.freedom[edge]) * rates.get(edge, 0) / increase
            for edge, increase in self._total_increase.items()
        }
        return sorted((edge for edge, share in shares.items() if share < scale), key=shares.__getitem__)[:_EDGES_TRIED]

    def _branch(self, scale: Scalar, weight: int) -> Iterator[ImprovingDirection]:
        """Yield witnesses by steps 3 and 4. If there is none, the plan is optimal throughout the box."""
        candidate, width, free = self._candidate, self._model.sparse_region.width, np.array(self._free, int)
        float_increases = float_matrix(self._increases, width)
        ways = np.where(np.abs(candidate.freedom) == 1, candidate.freedom, 0)
        pending = [self._ends]
        while pending:
            ends = pending.pop()
            report_progress(f"{self.stats.branches:,} branches, {len(pending):,} waiting")
            is_open = ends[free] == 0
            raised = self._float_objective(ends, scale, weight) + as_float(scale) * ways * (is_open @ float_increases)
            move = candidate.estimated_move(raised) if is_open.any() else None
            if move is None:
                found = candidate.gaining_move(self._raised_objective(ends, is_open, scale, weight))
                if found is None:
                    continue
                if improvement := self._at_worst_corner(*found, scale, weight):
                    yield improvement
                move = in_floats(found[0], width)
            slopes = self._objective.float_forms @ move
            if improvement := self._alternate(np.where(slopes, slopes, ends), scale, weight):
                yield improvement
            overestimates = float_increases @ np.abs(move) - (self._float_radius * np.abs(slopes))[free]
            parameter = free[np.where(is_open, overestimates, -np.inf).argmax()]
            self.stats.branches += 1
            for end in (-1, 1) if slopes[parameter] > 0 else (1, -1):
                pending.append(np.where(np.arange(len(ends)) == parameter, end, ends))

    def _raised_objective(self, ends: Array, is_open: Array, scale: Scalar, weight: int) -> Vector:
        """Return the exact objective of step 3, for the parameters that are still open."""
        increase, freedom = dict(self._total_increase), self._candidate.freedom.tolist()
        for index in np.flatnonzero(~is_open).tolist():
            add_multiple(increase, self._increases[index], -1)
        objective = self._objective.at(self._at(ends, scale, weight), weight)
        add_multiple(objective, {edge: freedom[edge] * amount for edge, amount in increase.items()}, scale)
        return objective
