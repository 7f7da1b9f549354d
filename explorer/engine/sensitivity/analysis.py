"""The sensitivity analysis from start to end."""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from explorer.engine.arithmetic import EXACT
from explorer.engine.budget import GaveUp, NumericalTrouble, checkpoint
from explorer.engine.candidate import Obstacle, find_candidate, find_obstacle
from explorer.engine.model import EXACT_SIZE_LIMIT, Engine, Model, choose_arithmetic
from explorer.engine.polyhedron import Interior, Polyhedron
from explorer.engine.problem import Problem
from explorer.engine.program import Array
from explorer.engine.robustness.outer import centroid
from explorer.engine.sensitivity.changes import Change, Reoptimisation, what_if
from explorer.engine.sensitivity.rows import with_every_bound
from explorer.engine.sensitivity.study import Study
from explorer.engine.sparse.analysis import analyse_sparse

Status: TypeAlias = Literal["optimal", "infeasible", "empty-range", "unbounded", "not-applicable", "undecided"]
MOST_TABLEAU_ENTRIES = 8_000_000
_MOST_ENTRIES_SETTLED = 20 * EXACT_SIZE_LIMIT


@dataclass(frozen=True, eq=False)
class Run:
    model: Model
    obstacle: Obstacle | None = None
    gave_up: GaveUp | None = None
    reference: Array | None = None  # the parameters at which the study is made
    study: Study | None = None
    what_if: Reoptimisation | None = None

    @property
    def status(self) -> Status:
        return self.obstacle.status if self.obstacle else "undecided" if self.gave_up else "optimal"


def tableau_size(problem: Problem) -> int:
    size = len(problem.variables)
    return (len(problem.constraints) + len(problem.bounds) + size) * size


def analyse(problem: Problem, engine: Engine, change: Change | None = None) -> Run:
    """Where floating point fails its checks or finds no optimum, exact arithmetic settles it."""
    run = _attempt(Model.of(problem, choose_arithmetic(problem, engine)), change)
    is_in_doubt = isinstance(run.gave_up, NumericalTrouble) or run.status in ("infeasible", "empty-range", "unbounded")
    if run.model.arithmetic is EXACT or not is_in_doubt:
        return run
    if tableau_size(problem) <= _MOST_ENTRIES_SETTLED:
        return _attempt(Model.of(problem, EXACT), change)
    if run.obstacle and (check := analyse_sparse(problem)).status != run.status:
        return Run(run.model, gave_up=check.gave_up or NumericalTrouble())
    return run


def _middle(shape: Polyhedron, interior: Interior) -> Array:
    """A range that can be drawn has few vertices, and their mean is where the other analyses draw the objective."""
    mean = centroid(shape) if shape.box is None and shape.dimension <= 3 else None
    return interior.point if mean is None else mean


def _attempt(model: Model, change: Change | None) -> Run:
    run = Run(model)
    try:
        checkpoint()
        if obstacle := find_obstacle(model):
            return replace(run, obstacle=obstacle)
        interior, whole = model.range.interior, with_every_bound(model)
        assert isinstance(interior, Interior)
        reference = _middle(model.range, interior)
        if (study := Study.of(whole, model.objective(reference))) is None:
            if isinstance(candidate := find_candidate(model), Obstacle):
                return replace(run, obstacle=candidate)
            reference = candidate.reference
            if (study := Study.of(whole, model.objective(reference))) is None:
                raise NumericalTrouble
        way = None if change is None else what_if(study, change)
        return replace(run, reference=reference, study=study.complete(), what_if=way)
    except GaveUp as reason:
        return replace(run, gave_up=reason.with_traceback(None))
