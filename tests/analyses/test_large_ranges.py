"""`possible` and `enclose` on a model that no walk can finish."""

import json
from fractions import Fraction

import pytest

import explorer
from explorer.analyses.possible import api
from explorer.analyses.result import as_json, walkthrough_of
from explorer.engine import control
from explorer.engine.control import Monitor, watched
from explorer.engine.enclosure.sparse import run
from support.scenes import check_details, check_page

SIZE = 15


@pytest.fixture(autouse=True)
def _few_samples(monkeypatch):
    monkeypatch.setattr(run, "_MAX_REPEATS", 12)


def sourcing(demand="10"):
    """Each demand is met by a or b, whose costs overlap for the first. The source c is always too dear."""
    costs = " + ".join(f"10 a{k} + {11 if k == 0 else 20} b{k} + 30 c{k}" for k in range(SIZE))
    rows = "\n".join(f"a{k} + b{k} + c{k} = {demand if k == 3 else 10}" for k in range(SIZE))
    return explorer.parse(f"min {costs}\n st\n{rows}").with_spread(Fraction(1, 10))


def test_possible_without_a_walk_gives_plans_and_limits(monkeypatch):
    monkeypatch.setattr(api, "is_too_large_for_matrices", lambda _: True)
    answer = explorer.possible(sourcing())
    assert (answer.status, len(answer.vertices), len(answer.unused)) == ("undecided", 2, 29)
    assert answer.message.startswith("29 of 45 variables are never used; 2 possibly optimal plans found so far.")
    assert answer.inner["b0"] == (0, 10)
    assert answer.box["b0"] == pytest.approx((0, 10))
    assert answer.tables["variables"]["Use"].count("never") == 29
    json.dumps(as_json(answer))
    page = walkthrough_of(answer).page(0)
    check_page(page)
    check_details(page)


@pytest.mark.parametrize("engine", ["exact", "float"])
def test_a_complete_walk_gives_the_exact_limits(engine):
    answer = explorer.possible(explorer.parse("min [9, 11] a + [10, 12] b + 30 c \n st a + b + c = 10"), engine=engine)
    assert (answer.unused, answer.box) == (["c"], {"a": (0, 10), "b": (0, 10), "c": (0, 0)})


def test_enclose_takes_a_large_model_with_interval_constraints():
    answer = explorer.enclose(sourcing("[9, 12]"))
    assert (answer.status, answer.method, answer.box["c3"]) == ("optimal", "sparse", (0, 0))
    assert answer.box["a3"] == pytest.approx((9, 12))
    assert "Name" in answer.tables["constraints"]


def test_a_given_box_that_misses_every_optimum_is_named():
    answer = explorer.enclose(sourcing(), within=1)
    assert (answer.status, answer.box, answer.tables) == ("not-applicable", None, {})
    assert answer.message.startswith("No optimal plan lies in the given box")


@pytest.mark.parametrize(
    ("analysis", "problem"),
    [(explorer.enclose, sourcing), (explorer.possible, lambda: explorer.load("factory-box"))],
)
def test_results_arrive_early_and_stop_keeps_them(analysis, problem, monkeypatch):
    monkeypatch.setattr(control, "_SECONDS_BETWEEN_RESULTS", 0)
    monitor, results = Monitor(), []

    def stop(result):
        results.append(result)
        monitor.wants_stop = True

    monitor.on_result = stop
    with watched(monitor):
        answer = analysis(problem())
    assert answer.status == results[0].status == "undecided"
    assert answer.inner == results[0].inner is not None
