"""No optimum of any choice of the numbers may leave the box."""

from collections import Counter
from functools import cache
from random import Random
from unittest.mock import patch

import pytest

import explorer
from explorer.analyses.result import walkthrough_of
from support.random_problems import one_choice, random_problem, seeds, with_interval_constraints

SEEDS = seeds(50)
ENGINES = ["exact", "float"]


@cache
def random_case(seed):
    """Return a problem with intervals, and five choices of its numbers."""
    random = Random(seed)
    problem = with_interval_constraints(random_problem(seed), random)
    return problem, [one_choice(problem, random) for _ in range(5)]


@cache
def enclosure_of(seed, engine):
    problem, _ = random_case(seed)
    with patch("explorer.engine.enclosure.sampling.RANDOM_SAMPLES", 3):
        return explorer.enclose(problem, engine=engine)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("seed", SEEDS)
def test_no_optimum_leaves_the_box(seed, engine):
    found = enclosure_of(seed, engine)
    if found.status == "not-applicable":
        return
    _, choices = random_case(seed)
    for choice in choices:
        chosen = explorer.possible(choice, engine="exact")
        assert found.status == "optimal" or chosen.status != "optimal"
        for vertex in chosen.vertices or ():
            assert all(found.box[name][0] <= value <= found.box[name][1] for name, value in vertex.items())
            low, high = found.value_range
            assert low - 1e-9 <= chosen.value_range[0] <= chosen.value_range[1] <= high + 1e-9


@pytest.mark.parametrize("engine", ENGINES)
def test_the_seeds_include_stable_and_unstable_bases(engine):
    enclosures = [enclosure_of(seed, engine) for seed in SEEDS]
    stable = Counter(found.stable for found in enclosures if found.status == "optimal")
    assert stable[True] > 1
    assert stable[False] > 5


def test_refinement_beats_the_contractor():
    found = explorer.enclose(explorer.load("interval-plane"))
    contracted = walkthrough_of(found)._run.contracted[-1]
    assert float(contracted.low[1]) == pytest.approx(2.66, abs=0.01)
    for name, sampled in {"x1": (7.7838, 10.6923), "x2": (5.5977, 7.2121)}.items():
        assert list(map(float, found.box[name])) == pytest.approx(sampled, abs=1e-3)
    assert list(map(float, found.value_range)) == pytest.approx([-290.7879, -223.954], abs=1e-3)


def test_a_stable_basis_gives_the_exact_hull():
    found = explorer.enclose(explorer.parse("max x + y\nst [1, 2] x <= [4, 6]\ny <= [1, 3]"))
    assert found.stable
    assert found.box == found.inner == {"x": (2, 6), "y": (1, 3)}


def test_where_no_box_can_be_proved_the_user_gives_one():
    problem = explorer.parse("max x\nst [0, 1] x <= 1")
    assert "No bounded box" in explorer.enclose(problem).message
    assert explorer.enclose(problem, within=50).box == {"x": (1, 50)}


def test_limits_that_cross_allow_no_plan():
    assert explorer.enclose(explorer.parse("max x \n st 3 <= [1, 2] x <= 2")).status == "infeasible"


def test_samples_stay_inside_a_given_box():
    found = explorer.enclose(explorer.parse("max [1, 2] x \n st x <= [4, 10]"), within=5)
    assert found.box["x"] == (4, 5)
    assert 4 <= found.inner["x"][0] <= found.inner["x"][1] <= 5
