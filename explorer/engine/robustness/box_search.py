"""Whether a degenerate plan is optimal throughout a box: sound tests, cheapest first.

1. A parameter whose variables can only move one way is at its worst at one end, and is fixed there.
2. A search for a witness alternates between the best plan for a corner and the worst corner for that plan.
3. Each edge of one basis is charged the most that the free parameters could add to its gain. If no edge gains
   even so, the box lies in that basis's cone. If the plan is optimal for the charged objective, which takes one LP,
   its multipliers plus the basis's response to the parameters are dual feasible for the whole box.
4. Otherwise the parameter that is charged most in vain is set to each of its ends in turn.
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
    """What a search took."""

    fixed: int = 0  # parameters, by the first test
    free: int = 0
    corners: int = 0  # tried as witnesses
    branches: int = 0
    moves: list[Vector] = field(default_factory=list)  # feasible ones, met on the way


class BoxSearch:
    def __init__(self, corner: BasicSolution, box: Box) -> None:
        self._corner, self._model, self._objective = corner, corner.model, corner.model.sparse_objective
        self._centre, self._radius = box.centre, box.radius
        self._ends = np.array([self._worst_end(index) for index in range(len(self._centre))], int)
        self._free = [index for index in np.flatnonzero(self._ends == 0).tolist() if self._radius[index]]
        self._float_radius = as_floats(self._radius)
        self.stats = SearchStats(len(self._centre) - len(self._free), len(self._free))

    def witness(self, scale: Scalar = 1, weight: int = 1) -> ImprovingDirection | None:
        """In the box with its radii scaled. With weight 0 the centre is ignored, as if the scale were infinite."""
        scale = EXACT.number(scale)
        for column in self._corner.lines:
            if rival := self._judged(self._corner.basis.edge(column, 1), True, scale, weight):
                return rival
        random = np.random.default_rng(0)
        for _ in range(_RANDOM_STARTS if self._free else 0):
            if rival := self._alternate(random.choice([-1.0, 1.0], len(self._ends)), scale, weight):
                return rival
        for edge in self._suspect_edges(scale, weight):
            slopes = self._objective.float_forms @ in_floats(
                self._corner.basis.edge(edge, int(self._corner.freedom[edge])), self._model.sparse_region.width
            )
            if rival := self._alternate(slopes, scale, weight):
                return rival
        return next(self._branch(scale, weight), None)

    def tolerance(self, known: ImprovingDirection | None) -> tuple[Scalar | None, Vector | None]:
        """The largest scale at which the plan stays optimal (None if any), and the move that then starts to gain.

        Dinkelbach's method: each witness brings the scale down to where its own move breaks even.
        """
        rival, least, critical = known or self.witness(1, 0), None, None
        while rival is not None:
            critical = rival.move
            self.stats.moves.append(critical)
            least = self._break_even(critical)
            report_progress(f"the tolerance is at most {as_float(least):.4g}")
            rival = self.witness(least) if least else None
        return least, critical

    def _break_even(self, move: Vector) -> Scalar:
        """Return the scale of the box at which a move starts to gain. Some parameter must affect its gain."""
        swing = (np.abs(self._objective.slopes(move)) * self._radius).sum()
        return -dot(self._objective.at(self._centre), move) / swing

    def _worst_end(self, parameter: int) -> int:
        """1 or −1, or 0 where it depends on the move."""
        ways = {
            int(self._corner.freedom[column]) * (1 if weight > 0 else -1)
            for column, weight in self._objective.forms[parameter].items()
        }
        ways.discard(0)
        return 1 if ways <= {1} else -1 if ways == {-1} else 0

    def _at(self, ends: Array, scale: Scalar, weight: int) -> Array:
        return np.asarray(self._centre * weight + self._radius * scale * ends.astype(int).astype(object))

    def _float_objective(self, ends: Array, scale: Scalar, weight: int) -> Array:
        return np.asarray(
            weight * self._nominal + (self._float_radius * as_float(scale) * ends) @ self._objective.float_forms
        )

    @cached_property
    def _nominal(self) -> Array:
        return self._corner.float_objective(self._centre)

    def _judged(self, move: Vector, is_ray: bool, scale: Scalar, weight: int) -> ImprovingDirection | None:
        """The move with its worst corner, if it gains there."""
        ends = EXACT.signs(self._objective.slopes(move))
        parameters = self._at(ends, scale, weight)
        return (
            ImprovingDirection(parameters, move, is_ray)
            if dot(self._objective.at(parameters, weight), move) > 0
            else None
        )

    def _alternate(self, leanings: Array, scale: Scalar, weight: int) -> ImprovingDirection | None:
        """From the corner that the leanings point to."""
        ends, has_gained = np.where(self._ends, self._ends, np.sign(leanings)), False
        for _ in range(_MAX_ALTERNATIONS):
            self.stats.corners += 1
            move = self._corner.estimated_move(self._float_objective(ends, scale, weight))
            if move is None:
                break
            slopes, has_gained = np.sign(self._objective.float_forms @ move), True
            if ((slopes == ends) | (slopes == 0)).all():
                break
            ends = np.where(slopes, slopes, ends)
        return self._corner.improvement_at(self._at(ends, scale, weight), weight) if has_gained else None

    @cached_property
    def _charges(self) -> list[Vector]:
        """What each free parameter can add to the gain of each edge."""
        slopes = self._corner.edge_slopes(self._free)
        return [
            {edge: abs(slope) * self._radius[index] for edge, slope in each.items()}
            for index, each in zip(self._free, slopes, strict=True)
        ]

    @cached_property
    def _total_charge(self) -> Vector:
        total: Vector = {}
        for charge in self._charges:
            add_multiple(total, charge, 1)
        return total

    def _suspect_edges(self, scale: Scalar, weight: int) -> list[int]:
        """Those that gain somewhere in the box, the most readily first. A degenerate one may lead nowhere."""
        if not self._free:
            return []
        corner = self._corner
        rates = corner.basis.reduced(self._objective.at(self._at(self._ends, scale, weight), weight))
        shares = {
            edge: -int(corner.freedom[edge]) * rates.get(edge, 0) / charge
            for edge, charge in self._total_charge.items()
        }
        return sorted((edge for edge, share in shares.items() if share < scale), key=shares.__getitem__)[:_EDGES_TRIED]

    def _branch(self, scale: Scalar, weight: int) -> Iterator[ImprovingDirection]:
        corner, width, free = self._corner, self._model.sparse_region.width, np.array(self._free, int)
        float_charges = float_matrix(self._charges, width)
        ways = np.where(np.abs(corner.freedom) == 1, corner.freedom, 0)
        pending = [self._ends]
        while pending:
            ends = pending.pop()
            report_progress(f"{self.stats.branches:,} branches, {len(pending):,} waiting")
            is_open = ends[free] == 0
            charged = self._float_objective(ends, scale, weight) + as_float(scale) * ways * (is_open @ float_charges)
            move = corner.estimated_move(charged) if is_open.any() else None
            if move is None:
                found = corner.gaining_move(self._charged(ends, is_open, scale, weight))
                if found is None:
                    continue
                if rival := self._judged(*found, scale, weight):
                    yield rival
                move = in_floats(found[0], width)
            slopes = self._objective.float_forms @ move
            if rival := self._alternate(np.where(slopes, slopes, ends), scale, weight):
                yield rival
            in_vain = float_charges @ np.abs(move) - (self._float_radius * np.abs(slopes))[free]
            parameter = free[np.where(is_open, in_vain, -np.inf).argmax()]
            self.stats.branches += 1
            for end in (-1, 1) if slopes[parameter] > 0 else (1, -1):
                pending.append(np.where(np.arange(len(ends)) == parameter, end, ends))

    def _charged(self, ends: Array, is_open: Array, scale: Scalar, weight: int) -> Vector:
        charge, freedom = dict(self._total_charge), self._corner.freedom.tolist()
        for index in np.flatnonzero(~is_open).tolist():
            add_multiple(charge, self._charges[index], -1)
        objective = self._objective.at(self._at(ends, scale, weight), weight)
        add_multiple(objective, {edge: freedom[edge] * amount for edge, amount in charge.items()}, scale)
        return objective
