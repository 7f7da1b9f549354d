"""The sparse method for the regret and the rate, against the exact one."""

import math
from fractions import Fraction
from functools import cache
from random import Random

import numpy as np
import pytest

import explorer
from explorer.engine import control
from explorer.engine.control import Monitor, watched
from explorer.engine.minimax import choice
from explorer.engine.minimax.comparison import worst_case
from explorer.engine.minimax.criteria import RATE, REGRET, maximin_plan
from explorer.engine.minimax.run import analyse as analyse_densely
from explorer.engine.minimax.sparse.maximin import sparse_maximin_plan
from explorer.engine.minimax.sparse.run import analyse
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, as_float
from support.random_problems import (
    badly_scaled,
    crowded_problem,
    nearly_tied,
    ordinary_problem,
    random_problem,
    seeds,
    wide_problem,
)

KINDS = {
    "random": random_problem,
    "crowded": crowded_problem,
    "ordinary": ordinary_problem,
    "badly scaled": lambda seed: badly_scaled(crowded_problem(seed), seed),
    "nearly tied": lambda seed: nearly_tied(crowded_problem(seed), seed),
    "wide": wide_problem,
}
EASY = ("crowded", "ordinary")


@pytest.mark.parametrize("seed", seeds(5))
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("goal", [REGRET, RATE], ids=["regret", "rate"])
def test_the_bounds_hold_and_an_answer_is_the_exact_one(goal, kind, seed):
    problem = KINDS[kind](seed)
    truth, run = analyse_densely(problem, "exact", "listing", goal, False), analyse(problem, goal)
    if run.refusal == "unbounded range":
        assert not truth.model.uncertainty_set.is_bounded
        return
    assert run.status in (truth.status, "undecided")
    assert run.status != "undecided" or kind not in EASY or 0 in truth.optimal_values
    if truth.status != "optimal" or run.proven_bound is None:
        return
    level = as_float(truth.iterations[-1].master_bound)
    slack = 2e-6 * abs(level)
    for _, low, high in (*run.history, (0, *run.bounds())):
        assert low - slack <= level <= high + slack
    if run.status == "optimal":
        assert run.master_bound == pytest.approx(level, rel=2e-6, abs=0)
    if level != truth.criterion.ideal:
        own = as_float(worst_case(truth.vertex_optima, truth.criterion, EXACT.array(run.plan)).level)
        assert truth.criterion.sense * (own - run.proven_bound) >= -slack


@cache
def production(size, seed=0):
    random = Random(seed)
    rows = [[random.randint(1, 9) * (random.random() < 0.5) for _ in range(size)] for _ in range(size // 2)]
    profits = [random.randint(20, 40) for _ in range(size)]
    limits = [100] * len(rows)
    return explorer.from_arrays([*rows, [1] * size], [*limits, 50], c=profits).with_spread(Fraction(1, 10))


def test_a_model_with_many_costs_goes_sparse_and_agrees_with_the_dense_program():
    problem = production(20)
    answer = explorer.regret(problem)
    assert (answer.status, answer.method) == ("optimal", "sparse")
    assert answer.regret == pytest.approx(explorer.regret(problem, method="milp").regret, rel=1e-6)


def test_results_arrive_as_they_improve_and_a_stop_keeps_the_best(monkeypatch):
    monkeypatch.setattr(control, "_SECONDS_BETWEEN_RESULTS", 0.0)
    results, monitor = [], Monitor()

    def take(result):
        results.append(result)
        monitor.wants_stop = result.bounds[0] > 0 and result.bounds[1] < math.inf

    monitor.on_result = take
    with watched(monitor):
        stopped = explorer.regret(production(20))
    assert {result.status for result in (*results, stopped)} == {"undecided"}
    assert "Still working" in str(results[-1])
    assert 0 < stopped.bounds[0] <= explorer.regret(production(20)).regret <= stopped.bounds[1] < math.inf
    assert len(stopped.x) == 20


def test_the_costs_that_make_a_model_unbounded_are_named():
    problem = explorer.parse("min [4, 6] buy - [3, 5] sell + [1, 2] other\nst\nsell <= buy + 3\nother >= 1")
    answer = explorer.regret(problem, method="sparse")
    assert answer.status == "not-applicable"
    assert "the cost of buy at 4" in answer.message
    assert "other" not in answer.message


def test_free_variables_with_uncertain_costs_get_finite_bounds():
    text = "min [-1, 1] a + [-1, 2] b + 4 t\nst\nt >= a - 1\nt >= -a - 2\nt >= b\nt >= 1 - b\na free\nb free\nt free"
    problem = explorer.parse(text)
    assert explorer.regret(problem, method="sparse").regret == pytest.approx(float(explorer.regret(problem).regret))


def test_a_dense_method_finishes_where_the_sparse_one_cannot(monkeypatch):
    monkeypatch.setattr(choice, "goes_sparse", lambda *_: True)
    problem = explorer.parse("max c x + d y\nst x <= 1\ny <= 1\nuncertain\nc >= 1\n-1 <= d <= 1")
    run = choice.analyse(problem, "auto", "auto", REGRET)
    assert (run.method, np.float64(as_float(run.iterations[-1].master_bound))) == ("listing", 0.5)


def test_the_sparse_method_refuses_fractions():
    assert "floating point" in explorer.regret(production(20), method="sparse", engine="exact").message


@pytest.mark.parametrize("seed", [23, *seeds(5)])
def test_the_best_guaranteed_value_does_not_depend_on_the_units(seed):
    problem = badly_scaled(crowded_problem(seed), seed)
    expected = as_float(maximin_plan(Model(problem, EXACT)).value)
    assert sparse_maximin_plan(Model(problem, FLOAT)).value == pytest.approx(expected, abs=1e-9)
