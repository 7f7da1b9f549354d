"""Every method for the regret, and the rate, against brute force."""

import math
from collections import Counter
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import pytest
from scipy.optimize import linprog

import explorer
from explorer.engine.control import TimeLimitReached
from explorer.engine.minimax import relaxation
from explorer.engine.minimax.criteria import RATE, REGRET
from explorer.engine.minimax.run import analyse, run_method
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, as_fraction
from explorer.engine.problem import Problem
from support.brute_force import BruteForce, dot
from support.random_problems import crowded_problem, random_problem, seeds

METHODS = ["listing", "two-phase", "bilevel", "outer", "cutting", "combined"]
ENGINES = ["exact", "float"]
REGRET_SEEDS, MILP_SEEDS, RATE_SEEDS = seeds(22), seeds(60), seeds(90)
OPEN_RANGE = "max c x + d y\nst x <= 1\ny <= 1\nuncertain\nc >= {}\n-1 <= d <= 1"


class Case(NamedTuple):
    problem: Problem
    truth: BruteForce
    optima: list | None  # the objective and the optimal value at each vertex of Φ; None unless all is bounded


@cache
def case(seed):
    problem = crowded_problem(seed) if seed % 3 == 0 else random_problem(seed)
    truth = BruteForce(problem)
    if truth.status not in ("necessary", "none") or truth.range.directions:
        return Case(problem, truth, None)
    objectives = [truth.objective(vertex) for vertex in truth.range.vertices]
    optima = [(objective, truth.region.maximum(objective)) for objective in objectives]
    return Case(problem, truth, None if any(best is None for _, best in optima) else optima)


def best_level(truth, rows, sense):
    """Solve the master problem over the plan and the level with SciPy. A sense of 1 minimises."""
    region_rows = [[*row[:-1], 0, row[-1]] for row in truth.region.rows]
    rows = [[*map(float, row)] for row in (*region_rows, *rows)]
    cost = [0] * truth.region.size + [sense]
    return sense * linprog(cost, [row[:-1] for row in rows], [row[-1] for row in rows], bounds=(None, None)).fun


def negated(objective):
    return [-coefficient for coefficient in objective]


@cache
def true_regret(seed):
    _, truth, optima = case(seed)
    return best_level(truth, [[*negated(objective), -1, -best] for objective, best in optima], 1)


@cache
def regret_run(method, engine, seed):
    return analyse(case(seed).problem, engine, method, REGRET, first_cut=seed % 4 == 1 or seed % 9 == 0)


@pytest.mark.parametrize("seed", REGRET_SEEDS)
@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("method", METHODS)
def test_regret_and_its_bounds_match_brute_force(method, engine, seed):
    _, truth, optima = case(seed)
    run = regret_run(method, engine, seed)
    if optima is None:
        assert run.status != "optimal" or (method == "listing" and truth.range.directions)
        return

    assert run.status == "optimal"
    plan, regret = [*map(as_fraction, run.optimal_plan)], as_fraction(run.iterations[-1].master_bound)
    worst = max(best - dot(objective, plan) for objective, best in optima)
    expected = true_regret(seed)
    assert (float(regret), float(worst)) == pytest.approx((expected, expected), abs=1e-6)
    if engine == "exact":
        assert worst == regret
        assert truth.region.contains(plan)
    for count in range(1, len(run.iterations) + 1):
        low, high = run.bounds(count)
        assert float(low) - 1e-6 <= expected <= (math.inf if high is None else float(high) + 1e-6), count


def bounded_runs(method, engine):
    return [regret_run(method, engine, seed) for seed in REGRET_SEEDS if case(seed).optima is not None]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("method", METHODS)
def test_many_seeds_have_a_positive_regret(method, engine):
    assert sum(run.iterations[-1].master_bound > 0 for run in bounded_runs(method, engine)) > 5


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("method", METHODS)
def test_few_runs_are_redone_exactly(method, engine):
    assert sum(run.verified_exactly for run in bounded_runs(method, engine)) < 0.09 * len(REGRET_SEEDS)


def has_box(seed):
    problem, _, optima = case(seed)
    return bool(optima and problem.parameters) and Model(problem, FLOAT).uncertainty_set.polyhedron.box is not None


@pytest.mark.parametrize("seed", MILP_SEEDS)
def test_milp_agrees_with_listing_on_a_box(seed):
    if not has_box(seed):
        return
    model = Model(case(seed).problem, FLOAT)
    milp, listing = (run_method(model, method, REGRET, first_cut=seed % 4 == 0) for method in ("milp", "listing"))
    assert milp.iterations[-1].master_bound == pytest.approx(listing.iterations[-1].master_bound, abs=1e-6)


def test_many_seeds_have_a_box():
    assert sum(map(has_box, MILP_SEEDS)) > 10


class RateCase(NamedTuple):
    shift: int
    constant: int  # the shift, as it enters the maximised objective
    kind: str


@cache
def rate_case(seed):
    problem = case(seed).problem
    shift = [0, 0, 7, -7][seed % 4]
    sign = 1 if problem.sense == "maximize" else -1
    low, high = sorted(sign * (value + shift) for value in explorer.possible(problem).value_range)
    if low > 0:
        return RateCase(shift, sign * shift, "profit")
    return RateCase(shift, sign * shift, "cost" if high < 0 else "mixed")


@pytest.mark.parametrize("seed", RATE_SEEDS)
@pytest.mark.parametrize("engine", ENGINES)
def test_rate_matches_brute_force(engine, seed):
    problem, truth, optima = case(seed)
    if optima is None:
        return
    shift, constant, kind = rate_case(seed)
    found = explorer.rate(problem, engine=engine, shift=shift)
    if kind == "mixed":
        assert found.status == "mixed-sign"
        return

    assert found.status == "optimal"
    rows = [[*negated(objective), best + constant, constant] for objective, best in optima]
    expected = best_level(truth, rows, -1 if kind == "profit" else 1)
    rates = [(dot(objective, found.x.values()) + constant) / (best + constant) for objective, best in optima]
    reached = min(rates) if kind == "profit" else max(rates)
    assert (float(found.rate), float(reached)) == pytest.approx((expected, expected), abs=1e-6)


def test_the_seeds_have_profits_costs_and_mixed_signs():
    kinds = Counter(rate_case(seed).kind for seed in RATE_SEEDS if case(seed).optima is not None)
    assert min(kinds[kind] for kind in ("profit", "cost", "mixed")) > 3


def test_inuiguchi_tanino_table_1():
    run = run_method(Model(explorer.load("factory-regret"), EXACT), "listing", REGRET)
    first, last = run.iterations
    assert [*map(str, run.start.point[:-1])] == ["1", "2"]
    assert [*map(str, first.plan), str(first.proven_bound)] == ["2", "9", "28/5"]
    assert [*map(str, last.plan), str(last.master_bound)] == ["94/19", "129/19", "28/19"]


def test_an_unbounded_range_allows_only_plans_that_are_optimal_along_its_rays():
    found = explorer.regret(explorer.parse(OPEN_RANGE.format(-1)))
    assert (found.x, found.regret) == ({"x": 1, "y": Fraction(1, 2)}, Fraction(3, 2))
    assert explorer.regret(explorer.parse(OPEN_RANGE.format("-inf"))).status == "not-applicable"


@pytest.mark.parametrize(
    ("example", "engine", "method", "goal", "reason"),
    [
        ("factory-regret", "float", "milp", REGRET, "no box"),
        ("factory-box", "exact", "milp", REGRET, "needs floats"),
        ("open-range", "exact", "outer", REGRET, "unbounded range"),
        ("open-range", "exact", "listing", RATE, "unbounded range"),
    ],
)
def test_a_method_refuses_what_it_cannot_take(example, engine, method, goal, reason):
    assert analyse(explorer.load(example), engine, method, goal, first_cut=False).refusal == reason


def test_a_stopped_run_gives_its_best_plan_with_bounds(monkeypatch):
    def stop_at_the_fourth(note):
        if note == "iteration 4":
            raise TimeLimitReached

    monkeypatch.setattr(relaxation, "report_progress", stop_at_the_fourth)
    found = explorer.regret(explorer.load("rate-eight"))
    assert found.status == "undecided"
    assert 0 < found.bounds[0] < 12.086 < found.bounds[1] < 100
    assert len(found.x) == 8
