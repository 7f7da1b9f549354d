"""The limits for large models, against exhaustive search on small ones."""

import math
from fractions import Fraction
from random import Random

import numpy as np
import pytest

import explorer
from explorer.engine.enclosure.sparse import contractor
from explorer.engine.enclosure.sparse.run import SparseEnclosure
from explorer.engine.numeric.arithmetic import as_fraction
from support.brute_force import BruteForce, is_solvable, opposite, unit
from support.random_problems import (
    crowded_problem,
    nearly_tied,
    one_choice,
    ordinary_problem,
    random_problem,
    seeds,
    with_interval_constraints,
)

KINDS = {
    "random": random_problem,
    "crowded": crowded_problem,
    "nearly tied": lambda seed: nearly_tied(crowded_problem(seed), seed),
}
CASES = [("random", seed) for seed in seeds(10)] + [(kind, seed) for kind in [*KINDS][1:] for seed in seeds(1)]


def hull_of_optima(truth):
    """The least and the greatest value of each variable over all possibly optimal plans, or None without any."""
    vertices = [vertex for vertex in truth.region.vertices if truth.optimality(vertex) != "never"]
    if not vertices:
        return None
    low, high = ([pick(values) for values in zip(*vertices, strict=True)] for pick in (min, max))
    for ray in map(unit, truth.region.directions):
        no_loss = truth._no_gain_along([opposite(ray)])
        if any(is_solvable([*truth.range.rows, *truth.cone(at), *no_loss], truth.range.size) for at in vertices):
            low = [-math.inf if step < 0 else end for step, end in zip(ray, low, strict=True)]
            high = [math.inf if step > 0 else end for step, end in zip(ray, high, strict=True)]
    return low, high


def assert_holds(box, hull):
    """Only a stated limit, which is rounded to the nearest float, may be met with equality."""
    low, high = (np.array(ends, float) for ends in hull)
    assert (box.low <= low).all()
    assert (box.high >= high).all()


def enclosed(problem, **options):
    return SparseEnclosure(problem, "exact", **options).advance(samples=6)


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_box_holds_every_possibly_optimal_plan(kind, seed, monkeypatch):
    monkeypatch.setattr(contractor, "_MAX_VARIABLES_WITH_DUAL_FIRST", 2)
    problem = KINDS[kind](seed)
    run, truth = enclosed(problem), BruteForce(problem)
    if (hull := hull_of_optima(truth)) is None:
        assert run.status == truth.status
        return
    assert run.stopped is None
    assert_holds(run.box, hull)
    assert all(low == high == 0 for low, high, is_unused in zip(*hull, run.unused, strict=True) if is_unused)
    assert all(truth.optimality([*map(as_fraction, plan)]) in ("possible", "necessary") for plan in run.plans)
    walked = explorer.possible(problem, engine="exact")
    assert list(zip(*walked.box.values(), strict=True)) == [*map(tuple, hull)]
    assert run.value_range[0] <= walked.value_range[0] <= walked.value_range[1] <= run.value_range[1]


@pytest.mark.parametrize("seed", seeds(4))
def test_box_holds_the_optima_of_interval_constraints(seed):
    random = Random(seed)
    problem = with_interval_constraints((random_problem if seed % 3 else ordinary_problem)(seed), random)
    run = enclosed(problem)
    for _ in range(4):
        if hull := hull_of_optima(BruteForce(one_choice(problem, random))):
            assert_holds(run.box, hull)


@pytest.mark.parametrize(("cost", "is_unused"), [("[3, 4]", True), ("[2, 4]", False), ("[1.999999999999, 4]", False)])
def test_a_variable_that_can_tie_is_not_called_unused(cost, is_unused):
    run = enclosed(explorer.parse(f"min [1, 2] x + {cost} y \n st x + y >= 1"))
    assert run.unused.tolist() == [False, is_unused]


def test_a_tiny_use_is_not_called_none():
    run = enclosed(explorer.parse("max [1, 2] x + y \n st x + y <= 1 \n 1000000000000 y + x <= 1.5 \n x - y <= 0.5"))
    assert not run.unused.any()


def test_a_zero_that_no_reduced_cost_shows_is_confirmed_exactly():
    run = enclosed(explorer.parse("max [1, 2] x + 0 y + 0 z \n st x + y + z <= 1 \n 2 y - z <= 0 \n 2 z - y <= 0"))
    assert run.unused.tolist() == [False, True, True]


def test_costs_that_make_the_model_unbounded_are_told():
    run = enclosed(explorer.parse("min [-1, 3] x + y \n st x + y >= 1"))
    assert run.unbounded_ray is not None
    assert run.value_range[0] == -math.inf


def test_a_given_box_limits_the_search():
    problem = explorer.parse("max [1, 2] x \n st x + y <= 5 \n x >= 3")
    within = dict.fromkeys("xy", (Fraction(-1), Fraction(1)))
    assert enclosed(problem, within=within).is_box_empty
