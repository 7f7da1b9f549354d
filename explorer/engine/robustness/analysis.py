"""Runs one test of necessary optimality from start to verdict, in the arithmetic asked for."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from explorer.engine.arithmetic import EXACT, as_floats
from explorer.engine.budget import GaveUp, NumericalTrouble, report
from explorer.engine.candidate import Candidate, Obstacle, find_obstacle
from explorer.engine.model import Engine, Model, choose_arithmetic
from explorer.engine.problem import Problem
from explorer.engine.robustness.doubt import is_clear, rival_gains
from explorer.engine.robustness.listing import vertex_listing
from explorer.engine.robustness.outer import Rule, outer_approximation
from explorer.engine.robustness.rows import row_by_row
from explorer.engine.robustness.steps import Cut, Proved, Refuted, Step, Tolerances
from explorer.engine.robustness.tolerance import tolerance_test, tolerances

Method = Literal["auto", "outer", "listing", "rows", "tolerance"]
Status = Literal["necessary", "none", "infeasible", "empty-range", "unbounded", "not-applicable", "undecided"]

METHODS: dict[Method, Callable[[Model, Rule], Iterator[Step]]] = {
    "outer": outer_approximation,
    "listing": vertex_listing,
    "rows": row_by_row,
    "tolerance": tolerance_test,
}
MOST_PARAMETERS_FOR_OUTER = 6  # beyond this, covers grow too fast for `auto`
MOST_VERTICES_KEPT = 500  # larger covers are remembered by their constraints and counts


@dataclass(frozen=True, eq=False)
class Robustness:
    model: Model
    method: Method
    steps: tuple[Step, ...]
    gave_up: GaveUp | None = None
    settled: bool = False  # floating point was in doubt, and exact arithmetic decided

    @property
    def conclusion(self) -> Proved | Refuted | Obstacle | None:
        last = self.steps[-1] if self.steps and not self.gave_up else None
        return last if isinstance(last, Proved | Refuted | Obstacle) else None

    @property
    def status(self) -> Status:
        match self.conclusion:
            case Proved():
                return "necessary"
            case Refuted():
                return "none"
            case Obstacle(status=status):
                return status
        return "undecided"

    @cached_property
    def candidate(self) -> Candidate | None:
        return next((step for step in self.steps if isinstance(step, Candidate)), None)

    @cached_property
    def tolerances(self) -> Tolerances | None:
        """Where the range is a box and the candidate is optimal at its centre."""
        box, candidate = self.model.range.box, self.candidate
        if box is None or not len(box.centre) or candidate is None or candidate.origin != "centre":
            return None
        return tolerances(candidate.cone, box)


def analyse(
    problem: Problem,
    engine: Engine = "auto",
    method: Method = "auto",
    rule: Rule = "first",
    trace: bool = False,
) -> Robustness:
    """`trace` keeps the vertices of every cover, however many."""
    run = run_method(Model.of(problem, choose_arithmetic(problem, engine)), method, rule, trace)
    return _settled(run, rule, trace) if _is_in_doubt(run) else run


def run_method(model: Model, method: Method, rule: Rule = "first", trace: bool = False) -> Robustness:
    """One pass in the model's own arithmetic, taken at face value."""
    method = _suitable_method(model) if method == "auto" else method
    steps: list[Step] = []
    try:
        obstacle = find_obstacle(model)
        for step in [obstacle] if obstacle else METHODS[method](model, rule):
            is_large = isinstance(step, Cut) and len(step.before.generators.points) + step.size > MOST_VERTICES_KEPT
            steps.append(step.unlisted() if isinstance(step, Cut) and is_large and not trace else step)
            if not isinstance(step, Proved | Refuted | Obstacle):
                report(f"step {len(steps):,}" + (f", {step.size:,} vertices" if isinstance(step, Cut) else ""))
    except GaveUp as reason:
        return Robustness(model, method, tuple(steps), reason.with_traceback(None))
    return Robustness(model, method, tuple(steps))


def _suitable_method(model: Model) -> Method:
    if 0 < model.range.dimension <= MOST_PARAMETERS_FOR_OUTER:
        return "outer"
    return "tolerance" if model.range.dimension and model.range.box is not None else "rows"


def _is_in_doubt(run: Robustness) -> bool:
    if run.model.arithmetic is EXACT or run.model.problem.has_interval_constraints:
        return False
    if run.gave_up:
        return isinstance(run.gave_up, NumericalTrouble)
    if run.candidate is None or not isinstance(run.conclusion, Proved | Refuted):
        return True
    return not is_clear(run.model, run.candidate, run.conclusion)


def _settled(run: Robustness, rule: Rule, trace: bool) -> Robustness:
    """Check the verdict exactly from the final basis. Redo float steps that do not hold up."""
    basis = [] if run.candidate is None else run.candidate.cone.tight.tolist()
    exact_model = Model.of(run.model.problem, EXACT, basis)
    if run.status in ("necessary", "none"):
        check = run_method(exact_model, "rows")
        if check.gave_up:
            return replace(run, gave_up=NumericalTrouble())
        if _confirms(check, run):
            return replace(run, settled=True)
    return replace(run_method(exact_model, run.method, rule, trace), settled=True)


def _confirms(exact: Robustness, run: Robustness) -> bool:
    if exact.status != run.status or exact.candidate is None or run.candidate is None:
        return False
    if isinstance(run.conclusion, Refuted) and not rival_gains(run.model, run.candidate, run.conclusion):
        return False
    same_corner = np.array_equal(exact.candidate.cone.tight, run.candidate.cone.tight)
    return same_corner and np.allclose(as_floats(exact.candidate.plan), run.candidate.plan, rtol=1e-9, atol=0)
