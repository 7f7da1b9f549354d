"""All possibly optimal vertices. They are connected along edges, so a walk from one finds the rest."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from explorer.engine.arithmetic import EXACT
from explorer.engine.budget import GaveUp, NumericalTrouble, report
from explorer.engine.candidate import Obstacle, find_candidate, find_obstacle
from explorer.engine.cone import Cone, optimality_cone
from explorer.engine.doubt import TRUSTED_MARGIN, direction_errors, extent_of, gain_signs, is_well_inside, row_errors
from explorer.engine.model import Engine, Model, choose_arithmetic
from explorer.engine.polyhedron import Interior, Polyhedron
from explorer.engine.problem import Problem
from explorer.engine.program import Array, Optimum, Scalar

Status = Literal["optimal", "infeasible", "empty-range", "unbounded", "not-applicable", "undecided"]
_MOST_DIMENSIONS_LISTED = 3  # up to here, cutting the range's vertices is quicker than LPs


@dataclass(frozen=True, eq=False)
class Tested:
    cone: Cone
    cell: Polyhedron | None  # the part of the range in the cone, if there is any


@dataclass(frozen=True, eq=False)
class Visit:
    """A possibly optimal vertex, and the neighbours that were first met from it."""

    cone: Cone
    cell: Polyhedron
    neighbours: tuple[Tested, ...]
    values: tuple[Scalar | None, Scalar | None]  # the least and greatest over the cell; None is infinite
    escape: Array | None  # an endless edge that gains somewhere in the range

    @property
    def plan(self) -> Array:
        return self.cone.plan


@dataclass(frozen=True, eq=False)
class PossibleOptima:
    model: Model
    visits: tuple[Visit, ...] = ()
    obstacle: Obstacle | None = None
    gave_up: GaveUp | None = None
    settled: bool = False  # floating point was in doubt, and exact arithmetic decided

    @property
    def status(self) -> Status:
        return self.obstacle.status if self.obstacle else "undecided" if self.gave_up else "optimal"

    @property
    def escape(self) -> Array | None:
        return next((visit.escape for visit in self.visits if visit.escape is not None), None)

    @property
    def value_range(self) -> tuple[Scalar | None, Scalar | None]:
        """Of the optimal value, over the cells visited."""
        lows, highs = zip(*(visit.values for visit in self.visits), strict=True)
        is_endless = self.escape is not None
        low = None if (is_endless and self.model.sign < 0) or any(each is None for each in lows) else min(lows)
        high = None if (is_endless and self.model.sign > 0) or any(each is None for each in highs) else max(highs)
        return low, high


def analyse(problem: Problem, engine: Engine = "auto") -> PossibleOptima:
    run = possible_optima(Model.of(problem, choose_arithmetic(problem, engine)))
    if run.model.arithmetic is EXACT or problem.has_interval_constraints:
        return run
    try:
        is_in_doubt = isinstance(run.gave_up, NumericalTrouble) if run.gave_up else not _is_clear(run)
    except GaveUp:
        is_in_doubt = True
    return replace(possible_optima(Model.of(problem, EXACT)), settled=True) if is_in_doubt else run


def possible_optima(model: Model) -> PossibleOptima:
    """One pass in the model's own arithmetic, taken at face value."""
    visits: list[Visit] = []
    try:
        start = find_obstacle(model) or find_candidate(model)
        if isinstance(start, Obstacle):
            return PossibleOptima(model, obstacle=start)
        visits.extend(walk(model, start.cone))
    except GaveUp as reason:
        return PossibleOptima(model, tuple(visits), gave_up=reason.with_traceback(None))
    return PossibleOptima(model, tuple(visits))


def walk(model: Model, start: Cone) -> Iterator[Visit]:
    for tested, neighbours in explore(model, start):
        cone, escape = tested.cone, None
        assert tested.cell is not None
        for row in np.flatnonzero((model.arithmetic.product(cone.directions, model.region.normals.T) <= 0).all(axis=1)):
            reach = model.range.support(cone.set.normals[row])
            escape = cone.directions[row] if reach is None or reach > cone.set.offsets[row] else escape
        yield Visit(cone, tested.cell, neighbours, model.value_range(cone.plan, tested.cell), escape)


def explore(
    model: Model, start: Cone, known: dict[bytes, Tested] | None = None
) -> Iterator[tuple[Tested, tuple[Tested, ...]]]:
    """Each possibly optimal vertex with the neighbours first met from it, breadth first.

    A vertex is known by its tight rows. `known` carries tests over from an earlier walk.
    """
    known = {} if known is None else known
    met = {start.tight.tobytes()}
    waiting = deque([_tested(model, start)])
    while waiting:
        report(f"{len(met):,} vertices tested, {len(waiting):,} to visit")
        tested, neighbours = waiting.popleft(), []
        if tested.cell is None:
            raise NumericalTrouble
        for direction in tested.cone.directions:
            end = model.region.walk(tested.cone.plan, direction)
            if end is not None and (key := model.region.tight_rows(end).tobytes()) not in met:
                met.add(key)
                if key not in known:
                    known[key] = _tested(model, optimality_cone(model, end))
                neighbours.append(known[key])
        waiting.extend(each for each in neighbours if each.cell is not None)
        yield tested, tuple(neighbours)


def _tested(model: Model, cone: Cone) -> Tested:
    if model.range.dimension <= _MOST_DIMENSIONS_LISTED and len(model.range.generators.points):
        cell = model.range.intersect(cone.set)
        return Tested(cone, cell if len(cell.generators.points) else None)
    cell = model.range.unlisted().intersect(cone.set)
    return Tested(cone, cell if isinstance(cell.any_point(), Optimum) else None)


def _is_clear(run: PossibleOptima) -> bool:
    """Whether each vertex is surely simple, each cell surely has an inside, and each miss is by a margin."""
    model = run.model
    extent = None if run.obstacle or not model.range.dimension else extent_of(model.range)
    if extent is None:
        return False
    first = run.visits[0]
    for tested in (Tested(first.cone, first.cell), *(each for visit in run.visits for each in visit.neighbours)):
        cone, errors = tested.cone, direction_errors(model, tested.cone)
        if errors is None:
            return False
        margins = row_errors(model, cone, errors, extent) + TRUSTED_MARGIN * np.abs(cone.set.rows) @ extent
        if tested.cell is None:
            wider = replace(cone.set, offsets=cone.set.offsets + margins)
            if isinstance(model.range.unlisted().intersect(wider).any_point(), Optimum):
                return False
            continue
        if not isinstance(interior := tested.cell.interior, Interior):
            return False
        inside = model.arithmetic.homogeneous(interior.point)
        if not is_well_inside(model, inside) or (gain_signs(model, cone, errors, inside) >= 0).any():
            return False
        for row in np.flatnonzero((model.arithmetic.product(cone.directions, model.region.normals.T) <= 0).all(axis=1)):
            reach = model.range.support(cone.set.normals[row])
            if reach is None or abs(reach - cone.set.offsets[row]) <= margins[row]:
                return False
    return True
