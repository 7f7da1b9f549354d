"""Every method for the regret, and the rate, against brute force."""

from collections import Counter
from fractions import Fraction
from functools import cache

import pytest
from scipy.optimize import linprog

import explorer
from explorer.engine.minimax.criteria import REGRET
from explorer.engine.minimax.run import analyse, run_method
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, as_fraction
from support.brute_force import BruteForce, dot
from support.random_problems import crowded_problem, random_problem, seeds

METHODS = ["listing", "two-phase", "bilevel", "outer", "cutting", "combined"]


@cache
def case(seed):
    """The problem, and each vertex of its range as an objective with its optimal value; None if it has none."""
    problem = crowded_problem(seed) if seed % 3 == 0 else random_problem(seed)
    truth = BruteForce(problem)
    if truth.status not in ("necessary", "none") or truth.range.directions:
        return problem, truth, None
    objectives = [truth.objective(vertex) for vertex in truth.range.vertices]
    extremes = [(objective, truth.region.maximum(objective)) for objective in objectives]
    return problem, truth, None if any(best is None for _, best in extremes) else extremes


def least_level(truth, rows, sense):
    """By SciPy, over the plan and the level."""
    rows = [[*map(float, row)] for row in (*([*row[:-1], 0, row[-1]] for row in truth.region.rows), *rows)]
    cost = [0] * truth.region.size + [sense]
    return sense * linprog(cost, [row[:-1] for row in rows], [row[-1] for row in rows], bounds=(None, None)).fun


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("arithmetic", [EXACT, FLOAT], ids=["exact", "float"])
def test_each_method_finds_the_minimax_regret(method, arithmetic):
    positive = troubled = 0
    for seed in seeds(45):
        problem, truth, extremes = case(seed)
        run = analyse(problem, arithmetic.name, method, REGRET, takes_first=seed % 4 == 1 or seed % 9 == 0)
        if extremes is None:
            assert run.status != "optimal" or (method == "listing" and truth.range.directions), seed
            continue
        assert run.status == "optimal", seed
        plan, regret = [*map(as_fraction, run.iterations[-1].plan)], as_fraction(run.iterations[-1].master_bound)
        expected = least_level(truth, [[*(-each for each in objective), -1, -best] for objective, best in extremes], 1)
        worst = max(best - dot(objective, plan) for objective, best in extremes)
        assert (float(regret), float(worst)) == pytest.approx((expected, expected), abs=1e-6), seed
        assert arithmetic is FLOAT or (worst == regret and truth.region.contains(plan)), seed
        for count in range(1, len(run.iterations) + 1):
            low, high = run.bounds(count)
            assert float(low) - 1e-6 <= expected <= (float("inf") if high is None else float(high) + 1e-6), seed
        positive, troubled = positive + (regret > 0), troubled + run.verified_exactly
    assert positive > 12 > 3 * troubled / len(seeds(1))


def test_the_mixed_integer_form_agrees_on_boxes():
    compared = 0
    for seed in seeds(60):
        problem, _, extremes = case(seed)
        model = Model(problem, FLOAT)
        if extremes and model.uncertainty_set.polyhedron.box is not None and problem.parameters:
            ours, listed = (run_method(model, method, REGRET, seed % 4 == 0) for method in ("milp", "listing"))
            assert ours.iterations[-1].master_bound == pytest.approx(listed.iterations[-1].master_bound, abs=1e-6), seed
            compared += 1
    assert compared > 10


@pytest.mark.parametrize("engine", ["exact", "float"])
def test_the_rate_for_profits_costs_and_mixed_signs(engine):
    kinds = Counter()
    for seed in seeds(90):
        problem, truth, extremes = case(seed)
        if extremes is None:
            continue
        shift, sign = [0, 0, 7, -7][seed % 4], 1 if problem.sense == "maximize" else -1
        found, values = explorer.rate(problem, engine=engine, shift=shift), explorer.possible(problem).value_range
        low, high = sorted(sign * (value + shift) for value in values)
        kinds[kind := "profit" if low > 0 else "cost" if high < 0 else "mixed"] += 1
        assert found.status == ("mixed-sign" if kind == "mixed" else "optimal"), seed
        if kind != "mixed":
            rows = [[*(-each for each in objective), best + sign * shift, sign * shift] for objective, best in extremes]
            expected = least_level(truth, rows, -1 if kind == "profit" else 1)
            rates = [
                (dot(objective, found.x.values()) + sign * shift) / (best + sign * shift)
                for objective, best in extremes
            ]
            reached = min(rates) if kind == "profit" else max(rates)
            assert (float(found.rate), float(reached)) == pytest.approx((expected, expected), abs=1e-6), seed
    assert min(kinds[kind] for kind in ("profit", "cost", "mixed")) > 3


def test_the_papers_run():
    run = run_method(Model(explorer.load("factory-regret"), EXACT), "listing", REGRET)
    first, last = run.iterations
    assert [str(each) for each in (*run.start.point[:-1], *first.plan, first.proven_bound)] == [
        "1",
        "2",
        "2",
        "9",
        "28/5",
    ]
    assert [str(each) for each in (*last.plan, last.master_bound)] == ["94/19", "129/19", "28/19"]


def test_an_unbounded_range_allows_only_plans_that_are_optimal_along_its_rays():
    text = "max c x + d y\nst x <= 1\ny <= 1\nuncertain\nc >= {}\n-1 <= d <= 1"
    found = explorer.regret(explorer.parse(text.format(-1)))
    assert (found.x, found.regret) == ({"x": 1, "y": Fraction(1, 2)}, Fraction(3, 2))
    assert explorer.regret(explorer.parse(text.format("-inf"))).status == "not-applicable"


def test_a_run_that_is_stopped_gives_its_best_plan_with_bounds(monkeypatch):
    from explorer.engine.control import TimeLimitReached
    from explorer.engine.minimax import relaxation

    def stop_at_the_fourth(note):
        if note == "iteration 4":
            raise TimeLimitReached

    monkeypatch.setattr(relaxation, "report_progress", stop_at_the_fourth)
    found = explorer.regret(explorer.load("rate-eight"))
    assert found.status == "undecided"
    assert 0 < found.bounds[0] < 12.086 < found.bounds[1] < 100
    assert len(found.x) == 8
