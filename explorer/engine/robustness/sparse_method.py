"""Necessary optimality for a large model, from the candidate to the verdict and the tolerance."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from explorer.engine.control import AnalysisStopped, report_progress, run_limits, seconds_left
from explorer.engine.driver import Procedure, Run, Status, is_small
from explorer.engine.lp.base import Infeasible, Optimum, Outcome, Unbounded
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.model.basic_solution import BasicSolution, ImprovingDirection
from explorer.engine.model.candidate import NoOptimum
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.sparse_vector import Vector, dense, dot
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Constraint, Problem
from explorer.engine.robustness.box_search import BoxSearch, SearchStats
from explorer.engine.robustness.polytope_search import PolytopeSearch, inner_point
from explorer.engine.robustness.result import Findings
from explorer.engine.uncertainty.box import Box

SECONDS_FOR_THE_TOLERANCE = 10.0  # at most; the verdict does not wait longer for it
_DENSEST = 0.2  # the share of non-zeros up to which a model counts as sparse


@dataclass(eq=False, kw_only=True)
class SparseRun(Run):
    """A run that never lists the rays of the cone, of which a degenerate model has too many."""

    conflict: list[Constraint] = field(default_factory=list)
    candidate: BasicSolution | None = None
    improvement: ImprovingDirection | None = None
    stats: SearchStats = field(default_factory=SearchStats)
    has_tolerance: bool = False
    tolerance: Scalar | None = None  # None is infinite
    critical: Vector | None = None  # the move that sets the tolerance
    moves: list[Vector] = field(default_factory=list)  # feasible moves that came near to gaining

    @property
    def verdict(self) -> Status:
        return "none" if self.improvement else "necessary"

    @property
    def progress(self) -> int:
        return self.candidate is not None

    @property
    def findings(self) -> Findings | None:
        if (candidate := self.candidate) is None:
            return None
        found = Findings(candidate.plan, candidate.reference, candidate.value)
        found = found._replace(has_tolerance=self.has_tolerance, tolerance=self.tolerance)
        if self.improvement is None:
            return found
        move = dense(self.improvement.move, len(found.plan))
        if self.improvement.is_ray:
            return found._replace(witness=self.improvement.parameters, ray=move)
        return found._replace(witness=self.improvement.parameters, better=found.plan + move)


def is_large_and_sparse(problem: Problem) -> bool:
    """Return whether `auto` takes this method: for a large model that is sparse or has a box."""
    if problem.has_interval_constraints or is_small(problem):
        return False
    entries = sum(len(constraint.terms) for constraint in problem.constraints)
    is_sparse = entries <= _DENSEST * len(problem.constraints) * len(problem.variables)
    return is_sparse or problem.has_independent_parameters


def analyse_sparse(problem: Problem, finds_tolerance: bool = True) -> SparseRun:
    """Decide exactly. Floats only guide the search, so no check of them is needed."""
    procedure = Procedure[SparseRun](_start, partial(_decide, finds_tolerance=finds_tolerance), verify=None)
    return procedure.attempt(Model(problem, EXACT))


def _start(model: Model) -> SparseRun:
    return SparseRun(model=model, method="sparse")


def _decide(run: SparseRun, finds_tolerance: bool) -> None:
    report_progress("solving the model")
    model, objective, costs = run.model, run.model.sparse_objective, run.model.uncertainty_set
    reference = inner_point(costs.sparse_lp) if costs.centre is None else costs.centre
    outcome = model.sparse_solver.maximize({} if reference is None else objective.at(reference))
    if isinstance(outcome, Infeasible):
        run.no_optimum, run.conflict = NoOptimum("infeasible"), _sources(model.sparse_region, outcome)
        return
    if reference is None:
        run.conflict = _sources(costs.sparse_lp, VerifiedHighs(costs.sparse_lp).maximize({}))
        run.no_optimum = NoOptimum("empty-range")
        return
    if isinstance(outcome, Unbounded):
        _decide_unbounded(run, model, ImprovingDirection(reference, outcome.ray, True))
        return
    candidate = run.candidate = _candidate_at(model, reference)
    search = BoxSearch(candidate, costs) if isinstance(costs, Box) else PolytopeSearch(candidate)
    run.stats = search.stats
    report_progress("searching for a witness")
    found = search.witness()
    # The search stops at any move that gains; the answer names the best plan there.
    if found is not None:
        run.improvement = candidate.improvement_at(found.parameters) or found
    run.stats = SearchStats(**vars(search.stats))
    if finds_tolerance and isinstance(search, BoxSearch) and model.sparse_objective.forms:
        # A little time is kept back, so that the verdict arrives within the limit.
        with suppress(AnalysisStopped), run_limits(min(SECONDS_FOR_THE_TOLERANCE, 0.7 * seconds_left())):
            run.tolerance, run.critical = search.tolerance(run.improvement)
            run.has_tolerance = True
    run.moves = search.stats.moves[::-1]


def _candidate_at(model: Model, reference: Array) -> BasicSolution:
    """Return the optimum that the model's solver has just outcome, as a vertex with its basis."""
    basis = model.sparse_solver.take_basis()
    basis.move_to_a_vertex()
    return BasicSolution(model, reference, basis)


def _decide_unbounded(run: SparseRun, model: Model, unbounded_ray: ImprovingDirection) -> None:
    """Cut off the parameters for which each ray gains, until some with an optimum turn up or none are left."""
    remaining, improvement = model.uncertainty_set.sparse_lp, unbounded_ray
    while True:
        slopes = {index: slope for index, slope in enumerate(model.sparse_objective.slopes(improvement.move)) if slope}
        remaining = SparseLP(
            remaining.size, [*remaining.rows], [*remaining.low], [*remaining.high], [*remaining.sources]
        )
        remaining.add_row(slopes, None, -dot(model.sparse_objective.constants, improvement.move))
        found = VerifiedHighs(remaining).maximize({})
        if isinstance(found, Infeasible):
            run.no_optimum = NoOptimum("unbounded")
            return
        parameters = dense(found.point, remaining.size)
        outcome = model.sparse_solver.maximize(model.sparse_objective.at(parameters))
        assert not isinstance(outcome, Infeasible)
        if isinstance(outcome, Optimum):
            run.candidate, run.improvement = _candidate_at(model, parameters), unbounded_ray
            return
        improvement = ImprovingDirection(parameters, outcome.ray, True)


def _sources(program: SparseLP, outcome: Outcome[Vector]) -> list[Constraint]:
    """Return the stated constraints behind an infeasible outcome, rows before bounds."""
    columns = outcome.conflict if isinstance(outcome, Infeasible) else ()
    in_order = sorted(columns, key=lambda column: column < program.size)
    return [source for column in in_order for source in program.sources[column]]
