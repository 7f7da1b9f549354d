"""All possibly optimal vertices. They are connected along edges, so a walk from one finds the rest."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from explorer.engine.control import NumericalError, checkpoint, report_progress
from explorer.engine.driver import Engine, Procedure, Run, run_checked, run_verified
from explorer.engine.geometry.polyhedron import Interior, Polyhedron, centroid
from explorer.engine.lp.base import Optimum
from explorer.engine.lp.highs import Bounds
from explorer.engine.model.candidate import NoOptimum, find_no_optimum, find_reference_optimum
from explorer.engine.model.error_bounds import (
    TRUSTED_MARGIN,
    extent_of,
    gain_signs,
    is_accurate_value,
    is_well_inside,
    row_errors,
    sure_cone,
)
from explorer.engine.model.model import Model
from explorer.engine.model.optimality_cone import Cone, optimality_cone
from explorer.engine.numeric.arithmetic import EXACT, FLOAT
from explorer.engine.numeric.types import Array, Indices, Mask, Scalar
from explorer.engine.problem import Problem
from explorer.engine.uncertainty.base import UncertaintySet

_MAX_DIMENSIONS_LISTED = 3  # up to here, cutting the vertices of Φ is quicker than LPs


@dataclass(frozen=True, eq=False)
class TestedVertex:
    """A vertex of X whose optimality cone has been tested against Φ."""

    cone: Cone
    cell: Polyhedron | None  # the part of Φ in the cone, if there is any


@dataclass(frozen=True, eq=False)
class Visit:
    """A possibly optimal vertex, and the neighbours that were first met from it."""

    cone: Cone
    cell: Polyhedron  # the part of Φ in which it is optimal
    neighbours: tuple[TestedVertex, ...]
    values: tuple[Scalar | None, Scalar | None]  # the least and greatest over the cell; None is infinite
    unbounded_ray: Array | None  # an unbounded edge that gains somewhere in Φ
    tied_rays: tuple[Array, ...]  # the unbounded edges that are optimal as a whole somewhere in the cell

    @property
    def tied_ray(self) -> Array | None:
        return self.tied_rays[0] if self.tied_rays else None

    @property
    def plan(self) -> Array:
        return self.cone.plan


@dataclass(eq=False, kw_only=True)
class PossibleRun(Run):
    """The vertices that a walk has found and visited."""

    checks_each_finding = True

    plans: list[Array] = field(default_factory=list)  # the vertices found: those visited, then those still to visit
    visits: list[Visit] = field(default_factory=list)

    @property
    def progress(self) -> int:
        return len(self.plans)

    @property
    def unbounded_ray(self) -> Array | None:
        """A ray of X along which the objective improves somewhere in Φ, if the walk met one."""
        return next((visit.unbounded_ray for visit in self.visits if visit.unbounded_ray is not None), None)

    @property
    def value_range(self) -> tuple[Scalar | None, Scalar | None]:
        """The least and the greatest optimal value over the cells visited. None is infinite."""
        lows, highs = zip(*(visit.values for visit in self.visits), strict=True)
        low = None if any(value is None for value in lows) else min(lows)
        high = None if any(value is None for value in highs) else max(highs)
        if self.unbounded_ray is None:
            return low, high
        return (low, None) if self.model.sign > 0 else (None, high)

    @cached_property
    def inner(self) -> Bounds:
        """The least and the greatest value of each variable over the vertices found, of which there must be one."""
        plans = np.array(self.plans)
        return Bounds(plans.min(axis=0), plans.max(axis=0))

    @cached_property
    def box(self) -> Bounds:
        """The hull of all possibly optimal plans, once the walk is complete. A tied ray gives an end of `math.inf`."""
        low, high = (ends.copy() for ends in self.inner)
        for ray in (ray for visit in self.visits for ray in visit.tied_rays):
            low[ray < 0], high[ray > 0] = -np.inf, np.inf
        return Bounds(low, high)

    @cached_property
    def unused(self) -> Mask:
        """Which variables are zero in every possibly optimal plan, once the walk is complete."""
        if self.model.arithmetic is EXACT:
            return np.array([low == high == 0 for low, high in zip(*self.box, strict=True)], bool)
        # A float may only seem to be zero, but which rows are tight has been checked.
        region = self.model.region
        is_sign = (np.count_nonzero(region.normals, axis=1) == 1) & (region.offsets == 0)
        is_used = np.zeros(region.dimension, bool)
        for visit in self.visits:
            tight = visit.cone.tight
            is_used |= ~region.normals[tight[is_sign[tight]]].any(axis=0)
        return ~is_used

    @property
    def central_point(self) -> Array | None:
        """The mean of Φ's vertices where they are listed anyway, or else any point inside Φ."""
        uncertainty_set = self.model.uncertainty_set
        mean = centroid(uncertainty_set.polyhedron) if uncertainty_set.polyhedron.is_listed else None
        return uncertainty_set.interior_point if mean is None else mean

    @cached_property
    def necessarily_optimal(self) -> list[Visit]:
        """The vertices that are optimal throughout Φ, found on first use. Empty unless that is quick and certain."""
        uncertainty_set = self.model.uncertainty_set
        if self.model.arithmetic is not EXACT or uncertainty_set.dimension > _MAX_DIMENSIONS_LISTED:
            return []
        points = uncertainty_set.polyhedron.generators.spanning
        return [visit for visit in self.visits if not visit.cone.set.breaks(points).any()]


_Report = Callable[[PossibleRun], None]


def analyse(problem: Problem, engine: Engine = "auto", report: _Report | None = None) -> PossibleRun:
    """Find all possibly optimal vertices. A result in floats is checked, and redone exactly if that fails.

    `report` gets a copy of the run after each visit.
    """
    procedure = Procedure[PossibleRun](_start, partial(_walk, checks_floats=True, report=report), _verify)
    return run_verified(procedure, problem, engine)


def walk_checked(model: Model) -> PossibleRun:
    """Walk in the model's own arithmetic with each vertex checked, and again in fractions if one is in doubt."""
    return run_checked(Procedure[PossibleRun](_start, partial(_walk, checks_floats=True), None), model)


def walk_unchecked(model: Model) -> PossibleRun:
    """Make one pass in the model's own arithmetic, and take it at face value."""
    return Procedure[PossibleRun](_start, partial(_walk, checks_floats=False), None).attempt(model)


def walk_vertices(
    region: Polyhedron,
    start: Array,
    test: Callable[[Array], TestedVertex],
    known: dict[bytes, TestedVertex] | None = None,
) -> Iterator[tuple[TestedVertex, tuple[TestedVertex, ...]]]:
    """Yield each possibly optimal vertex with the neighbours first met from it, breadth first.

    A vertex is known by its active rows. `known` carries tests over from an earlier walk.
    """
    known = {} if known is None else known
    waiting = deque([test(start)])
    met = {waiting[0].cone.tight.tobytes()}
    while waiting:
        report_progress(f"{len(met):,} vertices tested, {len(waiting):,} to visit")
        tested = waiting.popleft()
        if tested.cell is None:
            raise NumericalError
        neighbours = []
        for end in region.steps_to_boundary(tested.cone.plan, tested.cone.directions):
            checkpoint()
            if end is not None and (key := region.active_rows(end).tobytes()) not in met:
                met.add(key)
                if key not in known:
                    known[key] = test(end)
                neighbours.append(known[key])
        waiting.extend(neighbour for neighbour in neighbours if neighbour.cell is not None)
        yield tested, tuple(neighbours)


def examine_vertex(model: Model, plan: Array) -> TestedVertex:
    """Return the optimality cone of a vertex with the part of Φ that lies in it."""
    cone = optimality_cone(model, plan)
    return TestedVertex(cone, _cell(model.uncertainty_set, cone.set))


def _start(model: Model) -> PossibleRun:
    return PossibleRun(model=model, method="vertex-walk")


def _walk(run: PossibleRun, checks_floats: bool, report: _Report | None = None) -> None:
    model = run.model
    start = find_no_optimum(model) or find_reference_optimum(model)
    if isinstance(start, NoOptimum):
        run.no_optimum = start
        return
    test = partial(examine_vertex, model)
    if checks_floats and model.arithmetic is FLOAT:
        test = partial(_examine_with_error_bounds, model, _extent(model))
    else:
        run.plans.append(start.plan)  # it is kept even if its cone takes too long

    def test_and_keep(plan: Array) -> TestedVertex:
        tested = test(plan)
        is_kept_already = plan is start.plan and bool(run.plans)
        if tested.cell is not None and not is_kept_already:
            run.plans.append(plan)
        return tested

    for tested, neighbours in walk_vertices(model.region, start.plan, test_and_keep):
        run.visits.append(_visit(model, tested, neighbours))
        if report:
            report(replace(run, plans=[*run.plans], visits=[*run.visits]))


def _visit(model: Model, tested: TestedVertex, neighbours: tuple[TestedVertex, ...]) -> Visit:
    cone, cell = tested.cone, tested.cell
    assert cell is not None
    unbounded_ray, tied_rays = None, []
    for row in _unbounded_edges(model, cone):
        normal, offset = cone.set.normals[row], cone.set.offsets[row]
        support = model.uncertainty_set.support(normal)
        if support is None or support > offset:
            unbounded_ray = cone.directions[row]
        if (support is None or support >= offset) and cell.support(normal) >= offset:
            tied_rays.append(cone.directions[row])
    return Visit(cone, cell, neighbours, model.value_range(cone.plan, cell), unbounded_ray, tuple(tied_rays))


def _unbounded_edges(model: Model, cone: Cone) -> Indices:
    """Return the rows of the cone whose edges no constraint of X blocks."""
    rates = model.arithmetic.matmul(cone.directions, model.region.normals.T)
    return np.flatnonzero((model.arithmetic.signs(rates) <= 0).all(axis=1))


def _cell(uncertainty_set: UncertaintySet, cone: Polyhedron) -> Polyhedron | None:
    """Return the part of Φ in a cone, or None if they do not meet."""
    phi = uncertainty_set.polyhedron
    if phi.dimension <= _MAX_DIMENSIONS_LISTED and len(phi.generators.points):
        cell = phi.intersect(cone)
        return cell if len(cell.generators.points) else None
    if uncertainty_set.surely_misses(cone):
        return None
    cell = phi.without_vertices().intersect(cone)
    return cell if isinstance(cell.any_point(), Optimum) else None


def _extent(model: Model) -> Array:
    """Return the sizes of the homogeneous parameters, without which rounding errors cannot be bounded."""
    extent = extent_of(model.uncertainty_set.polyhedron) if model.uncertainty_set.dimension else None
    if extent is None:
        raise NumericalError
    return extent


def _examine_with_error_bounds(model: Model, extent: Array, plan: Array) -> TestedVertex:
    """Test a vertex in floats. It must surely be simple, and its cone must meet or miss Φ by a margin."""
    cone, errors = sure_cone(model, plan)
    margins = row_errors(model, cone, errors, extent) + TRUSTED_MARGIN * np.abs(cone.set.rows) @ extent
    if _cell(model.uncertainty_set, replace(cone.set, offsets=cone.set.offsets + margins)) is None:
        return TestedVertex(cone, None)
    cell = _cell(model.uncertainty_set, cone.set)
    if cell is None:
        raise NumericalError
    # In units that differ widely, the largest cube is so small that its centre may touch a facet.
    interior = Polyhedron(FLOAT, cell.normals * extent[:-1], cell.offsets, cell.equations).interior
    if not isinstance(interior, Interior):
        raise NumericalError
    inside = FLOAT.homogeneous(interior.point) * extent
    if not is_well_inside(model, inside) or (gain_signs(model, cone, errors, inside) >= 0).any():
        raise NumericalError
    # An edge that only seems unbounded does no harm as long as it loses throughout Φ.
    for row in _unbounded_edges(model, cone):
        support = model.uncertainty_set.support(cone.set.normals[row])
        if support is None or support + margins[row] >= cone.set.offsets[row]:
            raise NumericalError
    return TestedVertex(cone, cell)


def _verify(run: PossibleRun) -> None:
    """Check the two ends of the optimal value. The vertices were checked as they were found."""
    extent = _extent(run.model)
    for side, end in enumerate(run.value_range):
        plans = (visit.plan for visit in run.visits if visit.values[side] == end)
        if end is None or not all(is_accurate_value(run.model, plan, extent, end) for plan in plans):
            raise NumericalError
