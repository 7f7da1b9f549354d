"""Runs the sparse method for the regret or the rate, and leaves to fractions what floats cannot decide."""

import math
import time
from dataclasses import replace

import numpy as np

from explorer.engine.control import NumericalError, report_finding, report_progress
from explorer.engine.driver import Procedure
from explorer.engine.lp.base import Optimum, Unbounded
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.minimax.criteria import Goal, Rate, Regret
from explorer.engine.minimax.sparse.maximin import sparse_maximin_plan
from explorer.engine.minimax.sparse.relaxation import Relaxation
from explorer.engine.minimax.sparse.result import EndlessGain, SparseMinimaxRun
from explorer.engine.minimax.sparse.scenarios import Endless
from explorer.engine.minimax.sparse.worst_case import WorstCase
from explorer.engine.model.error_bounds import TRUSTED_MARGIN
from explorer.engine.model.interval_objective import UnboundedRange
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, as_floats
from explorer.engine.numeric.sparse_vector import dense
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Problem
from explorer.engine.robustness.polytope_search import inner_point
from explorer.engine.robustness.sparse_method import SparseRun, analyse_sparse
from explorer.engine.uncertainty.box import Box


def analyse(problem: Problem, goal: Goal, may_round: bool = True) -> SparseMinimaxRun:
    """Find the plan that is best for the goal. A run that stops early keeps its best plan and its bounds."""

    def start(model: Model) -> SparseMinimaxRun:
        criterion = Regret() if goal.name == "regret" else None
        return SparseMinimaxRun(model=model, method="sparse", goal=goal, criterion=criterion)

    if not may_round:
        return replace(start(Model(problem, EXACT)), refusal="needs floats")
    return Procedure(start, _carry_out, verify=None).attempt(Model(problem, FLOAT))


def _carry_out(run: SparseMinimaxRun) -> None:
    try:
        _relax(run)
    except UnboundedRange:
        run.refusal = "unbounded range"
    except Endless as endless:
        if run.start is not None or _decide_exactly(run).no_optimum is None:
            run.endless, run.refusal = _proved(run.model, endless.parameters), "infinite regret"
    except NumericalError:
        if run.start is not None or _decide_exactly(run).no_optimum is None:
            raise


def _relax(run: SparseMinimaxRun) -> None:
    began = time.perf_counter()
    report_progress("solving the model")
    uncertainty_set = run.model.uncertainty_set
    reference = inner_point(uncertainty_set.sparse_lp) if uncertainty_set.centre is None else uncertainty_set.centre
    if reference is None:
        raise NumericalError
    worst_case = WorstCase(run.model, as_floats(reference))
    run.start, run.plan = worst_case.start, worst_case.start.best_response
    report_finding(run)
    regret_bound = worst_case.narrow(run.plan, 0.0)
    if run.goal.name == "rate":
        run.criterion = _rate_criterion(run, worst_case)
    if run.criterion is None:
        return
    relaxation = Relaxation(run, run.criterion, worst_case, began)
    relaxation.begin(regret_bound)
    if run.scenario_count == 1:
        # No error bound can show that a regret is exactly zero.
        proof = _decide_exactly(run)
        if proof.improvement is None:
            assert proof.candidate is not None
            run.plan, run.worst = as_floats(proof.candidate.plan), None
            run.master_bound = run.proven_bound = float(run.criterion.ideal)
            return
        relaxation.add(worst_case.scenarios.scenario_at(as_floats(proof.improvement.parameters)))
    relaxation.close()
    run.worst = worst_case.scenarios.worst_known(run.criterion.as_regret(run.plan, run.master_bound)[0])


def _decide_exactly(run: SparseMinimaxRun) -> SparseRun:
    """Test in fractions whether there is an optimum, and whether one plan always is."""
    proof = analyse_sparse(run.model.problem, finds_tolerance=False)
    if proof.stopped:
        raise proof.stopped
    run.no_optimum = proof.no_optimum
    if proof.improvement is None:
        run.robustness = proof
    return proof


def _proved(model: Model, parameters: Array) -> EndlessGain:
    """Confirm in fractions that plans improve without end at the point of Φ that these floats stand for."""
    exact = model.uncertainty_set.exact
    if isinstance(box := model.uncertainty_set, Box) and isinstance(exact, Box):
        point = exact.corner(parameters > box.centre) if (parameters != box.centre).any() else exact.centre
    else:
        point = _exact_point_for_ray(model, parameters)
    outcome = model.sparse_solver.maximize(model.sparse_objective.at(point))
    if not isinstance(outcome, Unbounded):
        raise NumericalError
    return EndlessGain(point, dense(outcome.ray, model.sparse_region.size))


def _exact_point_for_ray(model: Model, parameters: Array) -> Array:
    """Return the vertex of Φ that most favours the ray which gains at these rounded parameters."""
    outcome = model.sparse_solver.maximize(model.sparse_objective.at(EXACT.array(parameters)))
    if not isinstance(outcome, Unbounded):
        raise NumericalError
    limits = model.uncertainty_set.sparse_lp
    slopes = {index: slope for index, slope in enumerate(model.sparse_objective.slopes(outcome.ray)) if slope}
    found = VerifiedHighs(limits).maximize(slopes)
    if not isinstance(found, Optimum):
        raise NumericalError
    return dense(found.point, limits.size)


def _rate_criterion(run: SparseMinimaxRun, worst_case: WorstCase) -> Rate | None:
    """Record bounds on the optimal value in the run. Return the criterion, or None if the signs are mixed."""
    model, start = run.model, worst_case.start
    constant = model.sign * float(model.problem.offset + run.goal.shift)
    if (maximin := sparse_maximin_plan(model)) is None:
        raise NumericalError
    margin = TRUSTED_MARGIN * (np.abs(start.objective) @ np.abs(start.best_response) + abs(constant))
    least, origin = maximin.value + constant, 0 * start.best_response
    # The greatest optimal value is the regret of doing nothing.
    most = [worst_case.scenarios.greatest_known(origin) + constant, math.inf]

    def has_a_sign(low: float, high: float) -> bool:
        most[:] = max(most[0], low + constant), min(most[1], high + constant)
        return least > margin or most[0] > margin or most[1] < most[0] / 2 < -margin

    worst_case.prove(origin, math.inf, has_a_sign)
    has_a_sign(worst_case.scenarios.greatest_known(origin), math.inf)
    is_mixed = least < -margin and most[0] > margin
    low, high = sorted((model.sign * least, model.sign * most[0 if is_mixed else 1]))
    run.optimal_values = (low, high)
    if least > margin:
        return Rate(constant, least - margin)
    if most[1] < -margin:
        return Rate(constant, most[1])
    if not is_mixed:
        raise NumericalError
    return None
