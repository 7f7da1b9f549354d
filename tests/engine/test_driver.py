"""Which arithmetic the driver uses, and what a run keeps when it stops."""

from dataclasses import dataclass

import numpy as np
import pytest

import explorer
from explorer.engine import driver
from explorer.engine.control import NumericalError, OverBudget, TimeLimitReached
from explorer.engine.driver import Procedure, Run, run_verified
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.possible import vertex_walk
from explorer.engine.sensitivity.ranging import Ranges

PROBLEM = explorer.load("factory-box")


@dataclass(eq=False, kw_only=True)
class Counting(Run):
    found: int = 0

    @property
    def progress(self):
        return self.found


def drive(engine, exact=None, rounded=None, check=None, is_small=True):
    """Run passes that raise what they are told to. Return the run, and the arithmetic of each pass."""
    passes = []

    def carry_out(run):
        passes.append(run.model.arithmetic.name)
        run.found = 5 if run.model.arithmetic is EXACT else 2
        if fault := (exact if run.model.arithmetic is EXACT else rounded):
            fault()

    def verify(_run):
        if check:
            check()

    procedure = Procedure(lambda model: Counting(model=model, method="test"), carry_out, verify, lambda _: is_small)
    return run_verified(procedure, PROBLEM, engine), passes


def raising(kind):
    def fault():
        raise kind

    return fault


def overflow():
    return np.array([1e300]) * 1e300


def test_auto_stays_exact_where_that_is_quick():
    run, passes = drive("auto")
    assert (passes, run.engine, run.status) == (["exact"], "exact", "optimal")


def test_auto_turns_to_floats_when_fractions_use_up_their_time():
    run, passes = drive("auto", exact=raising(OverBudget))
    assert (passes, run.engine, run.status) == (["exact", "float"], "float", "optimal")


def test_auto_goes_straight_to_floats_for_a_large_problem():
    assert drive("auto", is_small=False)[1] == ["float"]


@pytest.mark.parametrize(
    "doubt", [{"rounded": raising(NumericalError)}, {"check": raising(NumericalError)}, {"rounded": overflow}]
)
def test_floats_in_doubt_are_redone_exactly(doubt):
    run, passes = drive("float", **doubt)
    assert (passes, run.engine, run.verified_exactly, run.status) == (["float", "exact"], "float", True, "optimal")


def test_floats_in_doubt_are_undecided_if_fractions_do_not_finish():
    run, _ = drive("float", exact=raising(TimeLimitReached), check=raising(NumericalError))
    assert run.status == "undecided"


def test_of_two_unfinished_passes_the_further_one_is_kept():
    run, _ = drive("auto", exact=raising(OverBudget), rounded=raising(TimeLimitReached))
    assert (run.status, run.found, type(run.stopped)) == ("undecided", 5, TimeLimitReached)


def test_fractions_are_interrupted_by_their_budget(monkeypatch):
    monkeypatch.setattr(driver, "SECONDS_FOR_FRACTIONS", -1.0)
    found = explorer.regret(explorer.load("factory-regret"))
    assert (found.engine, found.regret) == ("float", pytest.approx(28 / 19))


def test_a_stopped_walk_keeps_its_vertices(monkeypatch):
    monkeypatch.setattr(vertex_walk, "_visit", lambda *_: raising(TimeLimitReached)())
    found = explorer.possible(PROBLEM)
    assert (found.status, len(found.vertices)) == ("undecided", 2)


def test_a_stopped_sensitivity_keeps_its_plan_and_prices(monkeypatch):
    whole = explorer.sensitivity(PROBLEM)
    monkeypatch.setattr(Ranges, "costs", property(lambda _: raising(TimeLimitReached)()))
    found = explorer.sensitivity(PROBLEM)
    assert (found.status, found.x, found.prices, found.cost_ranges) == ("undecided", whole.x, whole.prices, None)
    assert "time limit" in found.message
