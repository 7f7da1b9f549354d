"""In every analysis and method, floats give what fractions give, and no choice of units changes an answer.

OFC_TEST_SCALE=100 gives the long form.
"""

from fractions import Fraction
from random import Random

import pytest

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.engine.driver import Procedure
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from support.brute_force import BruteForce, dot
from support.random_problems import (
    in_other_units,
    nearly_tied,
    ordinary_problem,
    seeds,
    wide_problem,
    with_interval_constraints,
)

ACCURACY = 2e-6
REGRET_METHODS = ["listing", "two-phase", "bilevel", "outer", "cutting", "combined", "milp"]
WAYS = [
    *(("solve", method) for method in ("outer", "listing", "rows", "tolerance", "sparse")),
    *(("regret", method) for method in REGRET_METHODS),
    ("possible", None),
    ("rate", None),
    ("compare", None),
    ("sensitivity", None),
    ("enclose", None),
]
SEEDS = seeds(7)


@pytest.fixture(autouse=True)
def _few_samples(monkeypatch):
    monkeypatch.setattr("explorer.engine.enclosure.sampling.RANDOM_SAMPLES", 4)


def problem_for(command, seed):
    problem = wide_problem(seed)
    if seed % 7 == 6:
        problem = nearly_tied(problem, seed)
    return with_interval_constraints(problem, Random(seed)) if command == "enclose" and seed % 4 else problem


def answer(command, method, problem, engine):
    if method == "milp" and engine == "exact":
        is_box = Model(problem, EXACT).uncertainty_set.polyhedron.box is not None
        method = "two-phase" if is_box else method
    return getattr(explorer, command)(problem, engine=engine, **({"method": method} if method else {}))


def close(exact):
    return pytest.approx(float(exact), rel=ACCURACY, abs=0)


def check_solve(exact, found, rescaled):
    if exact.tolerance is not None and found.tolerance is not None and exact.tolerance and found.tolerance:
        assert found.tolerance == close(exact.tolerance)
    assert (found.tolerance is None, found.tolerance == 0) == (exact.tolerance is None, exact.tolerance == 0)
    truth = BruteForce(rescaled.problem)
    if exact.status == "necessary" and not truth.region.lines:
        plans = [list(map(close, vertex)) for vertex in truth.region.vertices if truth.is_necessary(vertex)]
        assert list(found.x.values()) in plans


def check_possible(exact, found, rescaled):
    assert found.value_range == tuple(close(end * rescaled.objective_factor) for end in exact.value_range)
    assert len(found.vertices) == len(exact.vertices)
    if not BruteForce(rescaled.problem).region.lines:
        for vertex in exact.vertices:
            assert {name: close(value / rescaled.units[name]) for name, value in vertex.items()} in found.vertices


def check_plan(found, rescaled):
    """Return each vertex of Φ as the optimal gain and the plan's gain, once the plan is seen to be feasible."""
    truth, plan = BruteForce(rescaled.problem), [*map(Fraction, found.x.values())]
    for row in truth.region.rows:
        assert dot(row, plan) - row[-1] <= 1e-8 * dot(map(abs, row), [*map(abs, plan), 1])
    objectives = [truth.objective(vertex) for vertex in truth.range.vertices]
    return [(truth.region.maximum(c), dot(c, plan), dot(map(abs, c), map(abs, plan))) for c in objectives]


def check_regret(exact, found, rescaled):
    regret = exact.regret * rescaled.objective_factor
    assert found.regret == close(regret)
    for best, gain, terms in check_plan(found, rescaled):
        assert best - gain <= regret * (1 + ACCURACY) + 1e-13 * terms


def check_rate(exact, found, rescaled):
    assert found.rate == close(exact.rate)
    rates = [gain / best for best, gain, _ in check_plan(found, rescaled)]
    assert float(min(rates) if found.rate < 1 else max(rates)) == pytest.approx(found.rate, rel=ACCURACY)


def check_compare(exact, found, rescaled):
    assert found.plans.keys() == exact.plans.keys()
    assert found.plans["regret"]["regret"] == close(exact.plans["regret"]["regret"] * rescaled.objective_factor)
    if "worst-case" in exact.plans:
        worst = exact.plans["worst-case"]["worst"] * rescaled.objective_factor
        assert found.plans["worst-case"]["worst"] == close(worst)


def check_sensitivity(exact, found, rescaled):
    money, units = rescaled.objective_factor, rescaled.units
    assert found.value == close(exact.value * money)
    for position, factor in enumerate(rescaled.row_factors[: len(rescaled.problem.constraints)]):
        name, is_two_sided = f"row{position + 1}", len(rescaled.problem.constraints[position].sides) > 1
        if name in exact.prices and name in found.prices and not is_two_sided:
            left, right = exact.one_sided_prices[name]
            assert found.one_sided_prices[name] == (close(left * money / factor), close(right * money / factor))
            if left == right:
                assert found.rhs_ranges[name] == tuple(close(end * factor) for end in exact.rhs_ranges[name])
    # Where plans tie, each engine may range another one.
    if found.x == {name: close(value / units[name]) for name, value in exact.x.items()}:
        for name, ends in exact.cost_ranges.items():
            assert found.cost_ranges[name] == tuple(close(end * money * units[name]) for end in ends)
    else:
        assert any(low == now or high == now for (low, high), now in costs_of(exact))


def costs_of(answer):
    return [(cost.ends, cost.now) for cost in walkthrough_of(answer)._run.costs]


def check_enclose(exact, found, rescaled):
    assert found.value_range == tuple(close(end * rescaled.objective_factor) for end in exact.value_range)
    assert exact.stable or not found.stable
    for name, (low, high) in (exact.inner or {}).items():
        unit, rounding = rescaled.units[name], 1e-15 * max(abs(low), abs(high))
        assert found.box[name][0] <= (low + rounding) / unit
        assert found.box[name][1] >= (high - rounding) / unit


CHECKS = {
    "solve": check_solve,
    "possible": check_possible,
    "regret": check_regret,
    "rate": check_rate,
    "compare": check_compare,
    "sensitivity": check_sensitivity,
    "enclose": check_enclose,
}


def has_a_centre(problem):
    """Otherwise the point of Φ at which the sensitivity is studied may depend on the units of the parameters."""
    model = Model(problem, EXACT)
    is_box_or_drawn = model.uncertainty_set.polyhedron.box is not None or (
        model.uncertainty_set.dimension <= 3 and model.uncertainty_set.is_bounded
    )
    return is_box_or_drawn and (model.region.is_bounded or not problem.parameters)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("command", "method"), WAYS)
def test_floats_agree_with_fractions_in_any_units(command, method, seed):
    problem = problem_for(command, seed)
    expected = answer(command, method, problem, "exact")
    for digits, engine in ((0, "float"), (9, "float"), (9, "exact")):
        rescaled = in_other_units(problem, seed, digits)
        found = answer(command, method, rescaled.problem, engine)
        assert found.status == expected.status
        if command == "sensitivity" and found.status == "optimal" and not has_a_centre(problem):
            in_same_units = answer(command, method, rescaled.problem, "exact")
            check_sensitivity(in_same_units, found, in_other_units(rescaled.problem, seed, digits=0))
        elif found.status in ("optimal", "necessary", "none"):
            CHECKS[command](expected, found, rescaled)


@pytest.mark.parametrize("command", ["solve", "possible", "regret", "rate"])
def test_floats_alone_decide_ordinary_problems_in_any_units(command, monkeypatch):
    """Were every run redone in fractions, the test above would show nothing about floats."""
    exact_passes, attempt = [], Procedure.attempt
    monkeypatch.setattr(Procedure, "attempt", lambda *given: exact_passes.append(given) or attempt(*given))
    for seed in range(12):
        problem = in_other_units(ordinary_problem(seed), seed, digits=6).problem
        assert answer(command, None, problem, "float").status in ("optimal", "necessary", "none")
    assert len(exact_passes) <= 3
