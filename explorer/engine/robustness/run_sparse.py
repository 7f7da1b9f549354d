"""Necessary optimality for a large model, from the candidate to the verdict and the tolerance."""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from explorer.engine.control import AnalysisStopped, report_progress, run_limits, seconds_left
from explorer.engine.driver import Status, is_small
from explorer.engine.lp.revised_simplex import Contradiction, Reached
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.model.sparse import BasicSolution, ImprovingDirection, SparseModel
from explorer.engine.numeric.sparse_vector import Vector, dense, dot
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Constraint, Problem
from explorer.engine.robustness.box_search import BoxSearch, SearchStats
from explorer.engine.robustness.polytope_search import PolytopeSearch, inner_point

SECONDS_FOR_THE_TOLERANCE = 10.0  # at most; the verdict does not wait longer for it
_DENSEST = 0.2  # the share of non-zeros up to which a model counts as sparse


@dataclass(eq=False)
class SparseRun:
    """Filled in as far as the analysis gets."""

    problem: Problem
    status: Status = "undecided"
    model: SparseModel | None = None
    conflict: list[Constraint] = field(default_factory=list)
    ray: Vector | None = None  # where the status is "unbounded"
    corner: BasicSolution | None = None
    rival: ImprovingDirection | None = None
    stats: SearchStats = field(default_factory=SearchStats)
    has_tolerance: bool = False
    tolerance: Scalar | None = None  # None is infinite
    critical: Vector | None = None  # the move that sets the tolerance
    moves: list[Vector] = field(default_factory=list)  # feasible moves that came near to gaining
    stopped: AnalysisStopped | None = None


def is_large_and_sparse(problem: Problem) -> bool:
    """Or large with a box, where this method is the quicker one at any density."""
    if problem.has_interval_constraints or is_small(problem):
        return False
    entries = sum(len(constraint.terms) for constraint in problem.constraints)
    is_box = all(len(constraint.terms) == 1 for constraint in problem.uncertainty)
    return is_box or entries <= _DENSEST * len(problem.constraints) * len(problem.variables)


def analyse_sparse(problem: Problem, finds_tolerance: bool = True) -> SparseRun:
    """Decide exactly. Floats only guide the search, so their overflow does no harm."""
    run = SparseRun(problem)
    try:
        with np.errstate(all="ignore"):
            _decide(run, finds_tolerance)
    except AnalysisStopped as reason:
        run.stopped = reason.with_traceback(None)
    return run


def _decide(run: SparseRun, finds_tolerance: bool) -> None:
    report_progress("solving the model")
    model = run.model = SparseModel(run.problem)
    reference = inner_point(model.range) if model.box is None else model.box[0]
    reached = model.solver.maximize({} if reference is None else model.objective(reference))
    if isinstance(reached, Contradiction):
        run.status, run.conflict = "infeasible", _sources(model.region, reached)
        return
    if reference is None:
        run.status, run.conflict = "empty-range", _sources(model.range, VerifiedHighs(model.range).maximize({}))
        return
    if reached.ray is not None:
        _decide_unbounded(run, model, ImprovingDirection(reference, reached.ray, True))
        return
    corner = run.corner = _corner(model, reference)
    search = PolytopeSearch(corner) if model.box is None else BoxSearch(corner)
    run.stats = search.stats
    report_progress("searching for a witness")
    found = search.witness()
    # The search stops at any move that gains; the answer names the best plan there.
    run.rival = found and (corner.improvement_at(found.parameters) or found)
    run.status, run.stats = "none" if run.rival else "necessary", SearchStats(**vars(search.stats))
    if finds_tolerance and isinstance(search, BoxSearch) and model.forms:
        # A little time is kept back, so that the verdict arrives within the limit.
        with suppress(AnalysisStopped), run_limits(min(SECONDS_FOR_THE_TOLERANCE, 0.7 * seconds_left())):
            run.tolerance, run.critical = search.tolerance(run.rival)
            run.has_tolerance = True
    run.moves = search.stats.moves[::-1]


def _corner(model: SparseModel, reference: Array) -> BasicSolution:
    basis = model.solver.take_basis()
    basis.move_to_a_vertex()
    return BasicSolution(model, reference, basis)


def _decide_unbounded(run: SparseRun, model: SparseModel, unbounded_ray: ImprovingDirection) -> None:
    """Cut off the parameters for which each ray gains, until some with an optimum turn up or none are left."""
    problem, rival = run.problem, unbounded_ray
    remaining = SparseLP.of(problem.uncertainty, problem.parameters)
    while True:
        slopes = {index: slope for index, slope in enumerate(model.slopes(rival.move)) if slope}
        remaining = SparseLP(
            remaining.size, [*remaining.rows], [*remaining.low], [*remaining.high], [*remaining.sources]
        )
        remaining.add_row(slopes, None, -dot(model.constants, rival.move))
        found = VerifiedHighs(remaining).maximize({})
        if isinstance(found, Contradiction):
            run.status, run.ray = "unbounded", unbounded_ray.move
            return
        parameters = dense(found.point, remaining.size)
        reached = model.solver.maximize(model.objective(parameters))
        assert isinstance(reached, Reached)
        if reached.ray is None:
            run.status, run.corner, run.rival = "none", _corner(model, parameters), unbounded_ray
            return
        rival = ImprovingDirection(parameters, reached.ray, True)


def _sources(program: SparseLP, outcome: Reached | Contradiction) -> list[Constraint]:
    columns = outcome.columns if isinstance(outcome, Contradiction) else ()
    return [
        source for column in sorted(columns, key=lambda each: each < program.size) for source in program.sources[column]
    ]
