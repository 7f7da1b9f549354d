"""The check of a regret or a rate that was found in floats: a bound from each side, and both must meet its level.

The level is the regret or the rate that a plan is sure of: the objective value of the master problem.
No plan does better, by the master problem in fractions. This plan does no worse, by a search that bounds its errors.
"""

from dataclasses import replace

import numpy as np

from explorer.engine.control import NumericalError, report_progress
from explorer.engine.minimax.criteria import Criterion, Rate, maximin_plan
from explorer.engine.minimax.relaxation import master_problem, solve_master
from explorer.engine.minimax.result import MinimaxRun
from explorer.engine.minimax.subproblem.base import ROUNDING, Inapplicable, Scenario, scenario_at
from explorer.engine.model.error_bounds import ACCURACY, TRUSTED_MARGIN
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_float, as_floats
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.possible import vertex_walk
from explorer.engine.robustness.sparse_method import analyse_sparse


def verify(run: MinimaxRun) -> None:
    """Raise `NumericalError` unless the run is right to `ACCURACY`.

    The last iteration is rewritten: its level becomes the exact bound, rounded, and with a regret of zero its plan
    becomes the one that was proved necessarily optimal.
    """
    if run.refusal:
        raise NumericalError
    report_progress("checking the result")
    try:
        exact_criterion = run.criterion if run.goal.name == "regret" else _checked_rate(run)
        if run.criterion is None or exact_criterion is None:
            return
        level = as_float(_exact_level(run, exact_criterion))
    except Inapplicable:
        raise NumericalError from None
    last = run.iterations[-1]
    plan = last.plan
    if run.goal.name == "regret" and not level:
        plan = _necessarily_optimal_plan(run.model)
    else:
        point, threshold = run.criterion.as_regret(plan, last.master_bound)
        greatest = _greatest_regret(run.model, point) if last.upper_bound is None else last.upper_bound
        _require_close(run.criterion.proven_bound(last.master_bound, greatest - threshold), level)
    run.iterations[-1] = replace(last, plan=plan, master_bound=level, proven_bound=level)


def _checked_rate(run: MinimaxRun) -> Rate | None:
    """Check the least and the greatest optimal value, whose signs decide whether there is a rate."""
    exact, search = run.model.exact, run.greatest_optimum_search
    assert search is not None
    assert run.optimal_values is not None
    least, most = sorted(run.model.sign * value for value in run.optimal_values)
    constant = exact.sign * EXACT.number(exact.problem.offset + run.goal.shift)
    if (maximin := maximin_plan(exact)) is None:
        raise NumericalError
    _require_close(least, as_float(maximin.value + constant))
    if least <= 0:
        greatest = _greatest_regret(run.model, search.plan) if search.upper_bound is None else search.upper_bound
        _require_close(most, greatest + as_float(constant))
    return Rate(constant, EXACT.number(run.criterion.nearest)) if isinstance(run.criterion, Rate) else None


def _exact_level(run: MinimaxRun, exact_criterion: Criterion) -> Scalar:
    """Return the best level for the scenarios that are binding at the last plan, each moved onto the exact Φ."""
    model, exact, last = run.model, run.model.exact, run.iterations[-1]
    assert run.criterion is not None
    scenarios = run.scenarios()
    rounded_master = master_problem(model, run.criterion, scenarios)
    tight = rounded_master.nearly_active_rows(np.append(last.plan, last.master_bound), TRUSTED_MARGIN)
    count = len(model.region)
    binding = [_exact_scenario(model, scenarios[row - count]) for row in tight if row >= count]
    if not binding:
        raise NumericalError
    master = master_problem(exact, exact_criterion, binding)
    _, level = solve_master(master, exact_criterion)
    # A plan that is wrong only in terms far smaller than the others has the right level in floats, but not here.
    on_face = master.nearest_to_face(np.append(tight[tight < count], np.arange(count, len(master))))
    if on_face[-1] != level:
        raise NumericalError
    return level


def _exact_scenario(model: Model, scenario: Scenario) -> Scenario:
    vertex = model.uncertainty_set.exact_vertex_near(scenario.point[:-1], TRUSTED_MARGIN)
    return scenario_at(model.exact, EXACT.homogeneous(vertex))


def _greatest_regret(model: Model, plan: Array) -> float:
    """Return an upper bound from the checked list of possibly optimal vertices and an exact LP over Φ for each."""
    found, exact = vertex_walk.analyse(model.problem, "float"), model.exact
    if found.stopped:
        raise found.stopped
    if found.no_optimum or found.unbounded_ray is not None:
        raise NumericalError
    bounds = []
    for vertex in found.plans:
        form = EXACT.matmul(EXACT.array(vertex) - EXACT.array(plan), exact.objective_matrix)
        point = exact.uncertainty_set.maximize(form[:-1])
        if not point[-1]:
            raise NumericalError
        terms = (np.abs(as_floats(vertex)) + np.abs(plan)) @ np.abs(model.objective_matrix) @ np.abs(as_floats(point))
        bounds.append(as_float(form @ point) + ROUNDING * terms)
    return float(max(bounds))


def _necessarily_optimal_plan(model: Model) -> Array:
    """Return a plan that is proved always optimal, since no error bound can show that a regret is exactly zero."""
    proof = analyse_sparse(model.problem, finds_tolerance=False)
    if proof.stopped:
        raise proof.stopped
    if proof.status != "necessary" or proof.candidate is None:
        raise NumericalError
    return proof.candidate.float_point[: model.region.dimension]


def _require_close(value: float, wanted: float) -> None:
    if not abs(value - wanted) <= ACCURACY * abs(wanted):
        raise NumericalError
