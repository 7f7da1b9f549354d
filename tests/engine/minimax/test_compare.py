"""`compare` against brute force, on dense and on sparse matrices."""

import math
from fractions import Fraction
from random import Random

import pytest

import explorer
from explorer.analyses.result import as_json, walkthrough_of
from explorer.engine import control
from explorer.engine.control import Monitor, watched
from explorer.engine.minimax import choice
from explorer.engine.minimax import run as dense_run
from support.brute_force import BruteForce, dot
from support.random_problems import badly_scaled, crowded_problem, ordinary_problem, random_problem, seeds


def take_path(path, monkeypatch):
    if path == "sparse":
        monkeypatch.setattr(choice, "goes_sparse", lambda *_: True)
    elif path.startswith("unlisted"):
        monkeypatch.setattr(dense_run, "MAX_PARAMETERS_LISTED", 0)
    return "exact" if path.endswith("exact") else "float"


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize("make", [random_problem, crowded_problem, ordinary_problem])
@pytest.mark.parametrize("path", ["exact", "float", "unlisted exact", "unlisted float", "sparse"])
def test_each_plan_has_its_numbers_and_is_best_by_its_criterion(path, make, seed, monkeypatch):
    problem = make(seed)
    truth, least, rate = BruteForce(problem), explorer.regret(problem), explorer.rate(problem)
    engine = take_path(path, monkeypatch)
    answer = explorer.compare(problem, engine=engine)
    assert answer.status == least.status
    if answer.status != "optimal" or truth.range.directions or truth.range.lines:
        return

    def close(exact):
        return exact if engine == "exact" else pytest.approx(float(exact), rel=2e-6, abs=1e-9)

    sign, plans = 1 if problem.sense == "maximize" else -1, answer.plans
    objectives = [truth.objective(vertex) for vertex in truth.range.vertices]
    optima = [truth.region.maximum(objective) for objective in objectives]
    for name, found in plans.items():
        plan = [*map(Fraction, found["x"].values())]
        assert all(dot(row, plan) - row[-1] <= (1e-7 if engine == "float" else 0) for row in truth.region.rows)
        gains = [dot(objective, plan) for objective in objectives]
        assert found["worst"] == close(sign * min(gains) + problem.offset)
        assert found["regret"] == close(max(best - gain for best, gain in zip(optima, gains, strict=True)))
        assert sign * (found["value"] - plans["nominal"]["value"]) <= 1e-7
        if name == "rate":
            shift = sign * problem.offset
            rates = [(gain + shift) / (best + shift) for best, gain in zip(optima, gains, strict=True)]
            assert close(max(rates, key=lambda level: abs(level - 1))) == rate.rate
    assert plans["regret"]["regret"] == close(least.regret)
    # By the minimax theorem, the best worst value is the worst optimal value.
    assert plans["worst-case"]["worst"] == close(explorer.possible(problem).value_range[sign < 0])
    assert plans["nominal"]["value"] == close(explorer.sensitivity(problem).value)
    assert ("rate" in plans) == (rate.status == "optimal")


@pytest.mark.parametrize("problem", [badly_scaled(crowded_problem(23), 23), random_problem(32)])
def test_fractions_find_the_best_worst_case_where_floats_fail(problem, monkeypatch):
    expected = explorer.compare(problem).plans["worst-case"]["worst"]
    found = explorer.compare(problem, engine=take_path("sparse", monkeypatch))
    assert found.plans["worst-case"]["worst"] == pytest.approx(float(expected))


def test_stiglers_diet():
    answer = explorer.compare(explorer.load("stigler"))
    rows = {name: [round(plan[key], 2) for key in ("value", "worst", "regret")] for name, plan in answer.plans.items()}
    assert rows["nominal"] == rows["worst-case"] == [39.66, 43.63, 2.53]
    assert rows["regret"] == [39.92, 43.92, 1.53]
    assert walkthrough_of(answer).verdict.sentence == (
        "Keeping the nominal plan can cost 2.534 too much (6.39%). "
        "The plan of least regret cuts that to 1.531, and costs 0.2616 more at the nominal prices."
    )
    assert answer.tables["comparison"]["Same as"][1] == "nominal"
    assert list(walkthrough_of(answer).charts) == ["Risks", "What changes"]


def test_a_tie_for_the_best_worst_case_goes_to_the_least_regret():
    plans = explorer.compare(explorer.parse("max [1, 3] x + [1, 3] y\nst x + y <= 2")).plans
    assert plans["worst-case"] == {"x": {"x": 1, "y": 1}, "value": 4, "worst": 2, "regret": 2}
    assert plans["nominal"]["regret"] == 4


@pytest.mark.parametrize("path", ["exact", "sparse"])
def test_plans_are_still_compared_where_every_regret_is_infinite(path, monkeypatch):
    answer = explorer.compare(explorer.parse("max x + [-3, 1] y\nst x <= 1"), engine=take_path(path, monkeypatch))
    assert (answer.status, list(answer.plans)) == ("not-applicable", ["nominal", "worst-case"])
    assert answer.message.startswith("Every plan can fall infinitely short")
    assert answer.plans["nominal"] == {"x": {"x": 1, "y": 0}, "value": 1, "worst": 1, "regret": math.inf}
    assert as_json(answer)["plans"]["nominal"]["regret"] is None
    assert "<svg" in answer._repr_svg_()


def test_only_the_nominal_plan_may_have_an_infinite_regret():
    answer = explorer.compare(explorer.parse("max c x + 9 y\nst x + y <= 1\nuncertain\n c >= 0"))
    assert [answer.plans[name]["regret"] for name in ("nominal", "regret")] == [math.inf, 9]
    assert str(answer).startswith("The nominal plan can fall infinitely short.")
    assert "rate" not in answer.plans


def test_results_arrive_with_true_bounds_and_a_stop_keeps_them(monkeypatch):
    monkeypatch.setattr(control, "_SECONDS_BETWEEN_RESULTS", 0.0)
    random = Random(0)
    rows = [[random.randint(1, 9) * (random.random() < 0.5) for _ in range(20)] for _ in range(10)]
    profits = [random.randint(20, 40) for _ in range(20)]
    problem = explorer.from_arrays([*rows, [1] * 20], [100] * 10 + [50], c=profits).with_spread(Fraction(1, 10))
    results, monitor = [], Monitor()

    def take(result):
        results.append(result)
        monitor.wants_stop = result.plans["regret"]["bounds"][0] > 0 and "worst-case" in result.plans

    monitor.on_result = take
    with watched(monitor):
        stopped = explorer.compare(problem)
    final = explorer.compare(problem)
    assert (final.status, final.method) == ("optimal", "sparse")
    assert "Still working" in str(results[-1])
    assert str(stopped).startswith("At worst, the nominal plan earns between")
    assert "<svg" in stopped._repr_svg_()
    for result in (*results, stopped):
        assert result.status == "undecided"
        for name in ("nominal", "regret"):
            low, high = result.plans[name]["bounds"]
            assert low * (1 - 1e-6) <= final.plans[name]["regret"] <= high * (1 + 1e-6) < math.inf


@pytest.mark.parametrize("name", ["stigler", "factory-regret"])
def test_no_time_gives_no_verdict(name):
    answer = explorer.compare(explorer.load(name), time_limit=0)
    assert answer.status == "undecided"
    assert "The time limit ran out" in str(answer)
