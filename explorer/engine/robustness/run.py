"""The tests of necessary optimality as the driver runs them, and the choice between them."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from explorer.engine.control import NumericalError, report_progress
from explorer.engine.driver import Engine, Procedure, run_verified
from explorer.engine.model.candidate import NoOptimum, find_no_optimum
from explorer.engine.model.error_bounds import TRUSTED_MARGIN
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.problem import Problem
from explorer.engine.robustness.float_check import has_sound_evidence, is_numerically_safe
from explorer.engine.robustness.outer_approximation import Rule, outer_approximation
from explorer.engine.robustness.result import RobustnessRun
from explorer.engine.robustness.row_lps import row_by_row
from explorer.engine.robustness.steps import Cut, Proved, Refuted, Step
from explorer.engine.robustness.tolerance import tolerance_test
from explorer.engine.robustness.vertex_listing import vertex_listing
from explorer.engine.uncertainty.base import UncertaintySet
from explorer.engine.uncertainty.box import Box

Method = Literal["auto", "outer", "listing", "rows", "tolerance"]


class OptimalityTest(NamedTuple):
    """A method that tests necessary optimality, and the kind of uncertainty set that it needs."""

    steps: Callable[[Model, Rule], Iterator[Step]]
    needs: type = UncertaintySet

    def applies_to(self, model: Model) -> bool:
        return isinstance(model.uncertainty_set, self.needs)


METHODS = {
    "outer": OptimalityTest(outer_approximation),
    "listing": OptimalityTest(vertex_listing),
    "rows": OptimalityTest(row_by_row),
    "tolerance": OptimalityTest(tolerance_test, needs=Box),
}
MAX_PARAMETERS_FOR_OUTER = 6  # beyond this, covers grow too fast for `auto`
MAX_VERTICES_KEPT = 500  # larger covers are remembered by their constraints and counts


def analyse(
    problem: Problem,
    engine: Engine = "auto",
    method: Method = "auto",
    rule: Rule = "first",
    trace: bool = False,
) -> RobustnessRun:
    """Run one test to its verdict. With `trace`, the vertices of every cover are kept, however many."""
    return run_verified(_procedure(method, rule, trace), problem, engine)


def run_method(model: Model, method: Method, rule: Rule = "first") -> RobustnessRun:
    """Make one pass in the model's own arithmetic, and take it at face value."""
    return _procedure(method, rule, False).attempt(model)


def _procedure(method: Method, rule: Rule, trace: bool) -> Procedure[RobustnessRun]:
    def start(model: Model) -> RobustnessRun:
        return RobustnessRun(model=model, method=_suitable_method(model) if method == "auto" else method)

    return Procedure(start, partial(_carry_out, rule=rule, trace=trace), _verify)


def _carry_out(run: RobustnessRun, rule: Rule, trace: bool) -> None:
    test, no_optimum = METHODS[run.method], find_no_optimum(run.model)
    if no_optimum is None and not test.applies_to(run.model):
        no_optimum = NoOptimum("not-applicable")
    for step in [no_optimum] if no_optimum else test.steps(run.model, rule):
        is_large = isinstance(step, Cut) and len(step.before.generators.points) + step.size > MAX_VERTICES_KEPT
        run.steps.append(step.without_vertices() if isinstance(step, Cut) and is_large and not trace else step)
        if isinstance(step, NoOptimum):
            run.no_optimum = step
        elif isinstance(step, Cut):
            report_progress(f"step {len(run.steps):,}, {step.size:,} vertices")
        elif not isinstance(step, Proved | Refuted):
            report_progress(f"step {len(run.steps):,}")


def _suitable_method(model: Model) -> Method:
    if 0 < model.uncertainty_set.dimension <= MAX_PARAMETERS_FOR_OUTER:
        return "outer"
    return "tolerance" if model.uncertainty_set.dimension and METHODS["tolerance"].applies_to(model) else "rows"


def _verify(run: RobustnessRun) -> None:
    """Trust a run whose error bounds leave no doubt, or whose result the quickest exact method confirms."""
    if not has_sound_evidence(run):
        raise NumericalError
    if is_numerically_safe(run):
        return
    exact = run_method(run.model.exact, "rows")
    if exact.stopped:
        raise exact.stopped
    if not _confirms(exact, run):
        raise NumericalError
    run.verified_exactly = True


def _confirms(exact: RobustnessRun, run: RobustnessRun) -> bool:
    """Return whether an exact run has the same verdict, vertex and tolerance as one in floats."""
    if exact.status != run.status or exact.candidate is None or run.candidate is None:
        return False
    if not math.isclose(_tolerance_of(exact), _tolerance_of(run), rel_tol=TRUSTED_MARGIN):
        return False
    same_corner = np.array_equal(exact.candidate.cone.tight, run.candidate.cone.tight)
    return same_corner and np.allclose(as_floats(exact.candidate.plan), run.candidate.plan, rtol=1e-9, atol=0)


def _tolerance_of(run: RobustnessRun) -> float:
    """Return the tolerance as a float, or −1 for a run that has none."""
    if run.tolerances is None:
        return -1.0
    return math.inf if run.tolerances.least is None else as_float(run.tolerances.least)
