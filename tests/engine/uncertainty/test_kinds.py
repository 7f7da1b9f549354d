"""Every kind of uncertainty set answers the common questions as brute force does."""

from random import Random

import pytest

import explorer
from explorer.engine.numeric.arithmetic import EXACT, as_fraction
from explorer.engine.uncertainty.box import Box
from explorer.engine.uncertainty.kinds import uncertainty_set_of
from explorer.engine.uncertainty.polytope import Polytope
from support.brute_force import BruteForce
from support.random_problems import random_problem, seeds


@pytest.mark.parametrize(
    ("constraints", "kind"),
    [
        ("a in [1, 2]; b = 3", Box),
        ("-2 a >= -4; a >= 1; a <= 9; 0 <= 3 b <= 1", Box),
        ("a in [1, 2]; b >= 3", Polytope),
        ("a in [1, 2]; b <= 1; b >= 2", Polytope),
        ("a in [1, 2]; b in [1, 2]; a + b <= 9", Polytope),
    ],
)
def test_only_a_bounded_box_with_points_is_a_box(constraints, kind):
    problem = explorer.parse(f"max a x + b y\nst x + y <= 1\nuncertain {constraints}")
    assert type(uncertainty_set_of(problem, EXACT)) is kind


@pytest.mark.parametrize("seed", seeds(60))
def test_points_and_supports_agree_with_brute_force(seed):
    problem, random = random_problem(seed), Random(seed)
    found, truth = uncertainty_set_of(problem, EXACT), BruteForce(problem).range
    assert (found.interior_point is None) == (not truth.vertices)
    if not truth.vertices:
        return
    assert truth.contains([*map(as_fraction, found.nominal_point)])
    assert found.is_bounded == (not truth.directions)
    direction = [random.randint(-3, 3) for _ in problem.parameters]
    support, farthest = found.support(EXACT.array(direction)), found.maximize(EXACT.array(direction))
    assert (None if support is None else as_fraction(support)) == truth.maximum(direction)
    assert bool(farthest[-1]) == (support is not None)
    assert (truth.contains if farthest[-1] else truth.recedes_along)([*map(as_fraction, farthest[:-1])])
