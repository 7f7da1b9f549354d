"""The values of a number at which the verdict of robustness changes."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise

import pytest

import explorer
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_fraction
from explorer.engine.robustness.run import run_method
from explorer.engine.robustness.thresholds import normal_thresholds, offset_thresholds, scale_thresholds
from support.random_problems import random_problem, seeds

SEEDS, SPACES = seeds(40), ["region", "range"]


def polyhedron_in(model, space):
    return model.region if space == "region" else model.uncertainty_set.polyhedron


@cache
def verdict_changes(seed, space):
    """Move the first constraint in steps, and return the pairs of offsets between which the verdict changes."""
    model = Model(random_problem(seed), EXACT)
    shape = polyhedron_in(model, space)
    if not len(shape):
        return []
    with_shape = model.with_region if space == "region" else model.with_uncertainty_set
    statuses = {}
    for offset in EXACT.array([Fraction(7 * step + 1, 9) for step in range(-8, 9)]):
        moved = replace(shape, offsets=EXACT.array([offset, *shape.offsets[1:]]))
        statuses[offset] = run_method(with_shape(moved), "rows").status
    return [(low, high) for low, high in pairwise(statuses) if statuses[low] != statuses[high]]


def test_thresholds_of_an_offset():
    model = Model(explorer.load("factory-triangle"), EXACT)
    assert list(map(as_fraction, offset_thresholds(model, "range", 1))) == [3, Fraction(69, 13)]


def test_thresholds_of_a_normal():
    model = Model(explorer.load("factory-triangle"), EXACT)
    slopes = {as_fraction(a / b) for a, b in normal_thresholds(model, "region", 1, EXACT.array([7, 3])) if b > 0}
    assert Fraction(5, 2) in slopes  # the normal of labour passes the vertex (5, 2) of Φ


def test_thresholds_of_a_scale():
    model = Model(explorer.load("factory-box"), EXACT)
    assert list(map(as_fraction, scale_thresholds(model, model.uncertainty_set.centre))) == [Fraction(19, 23)]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("space", SPACES)
def test_the_verdict_changes_only_at_a_threshold(space, seed):
    model = Model(random_problem(seed), EXACT)
    if not len(polyhedron_in(model, space)):
        return
    thresholds = offset_thresholds(model, space, 0)
    for low, high in verdict_changes(seed, space):
        assert any(low <= threshold <= high for threshold in thresholds), (low, high)


def test_the_seeds_have_many_changes_of_verdict():
    assert sum(len(verdict_changes(seed, space)) for seed in SEEDS for space in SPACES) > 20
