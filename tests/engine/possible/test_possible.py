"""Possible optima and the values at which the verdict flips, against brute force."""

import math
from dataclasses import replace
from fractions import Fraction

import pytest

import explorer
from explorer.engine.geometry.volume import shares
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_fraction
from explorer.engine.possible.vertex_walk import possible_optima
from explorer.engine.robustness.run import run_method
from explorer.engine.robustness.thresholds import normal_thresholds, offset_thresholds, scale_thresholds
from support.brute_force import BruteForce, Shape, dot
from support.random_problems import badly_scaled, nearly_tied, random_problem, seeds


def true_value_range(problem, truth, winners):
    sign, lows, highs = 1 if problem.sense == "maximize" else -1, [], []
    for plan in winners:
        cell = Shape([*truth.range.rows, *truth.cone(plan)], truth.range.size)
        values = [dot(truth.objective(vertex), plan) for vertex in cell.vertices]
        zero = dot(truth.objective([0] * cell.size), plan)
        rates = [dot(truth.objective(direction), plan) - zero for direction in cell.directions]
        lows += [*values, *(-math.inf for rate in rates if rate < 0)]
        highs += [*values, *(math.inf for rate in rates if rate > 0)]
    vertices, directions = truth.range.vertices, truth.range.directions
    far = [[a + 10**6 * b for a, b in zip(min(vertices), each, strict=True)] for each in directions]
    if any(dot(truth.objective(at), ray) > 0 for at in (*vertices, *far) for ray in truth.region.directions):
        highs.append(math.inf)
    return tuple(sorted((sign * min(lows), sign * max(highs))))


def test_both_engines_find_every_possibly_optimal_vertex_and_the_value_range():
    several = 0
    for seed in seeds(120):
        problem = random_problem(seed)
        truth = BruteForce(problem)
        exact, rounded = (explorer.possible(problem, engine=engine) for engine in ("exact", "float"))
        assert (
            exact.status
            == rounded.status
            == {"necessary": "optimal", "none": "optimal"}.get(truth.status, truth.status)
        )
        if exact.status != "optimal":
            continue
        winners = [vertex for vertex in truth.region.vertices if truth.optimality(vertex) != "never"]
        assert len(exact.vertices) == len(rounded.vertices) == len(winners), seed
        if not any(truth.region.recedes_along([-each for each in ray]) for ray in truth.region.directions):
            assert {tuple(vertex.values()) for vertex in exact.vertices} == set(winners), seed
        assert exact.value_range == true_value_range(problem, truth, winners), seed
        assert rounded.value_range == pytest.approx(tuple(map(float, exact.value_range)), abs=1e-7), seed
        several += len(winners) > 2
    assert several > 5


@pytest.mark.parametrize("harden", [badly_scaled, nearly_tied])
def test_floats_lose_no_vertex_on_hard_data(harden):
    for seed in seeds(50):
        problem = harden(random_problem(seed), seed)
        exact, rounded = (explorer.possible(problem, engine=engine) for engine in ("exact", "float"))
        assert (exact.status, len(exact.vertices or ())) == (rounded.status, len(rounded.vertices or ())), seed


def test_shares_are_areas():
    model = Model(explorer.load("factory-box"), EXACT)
    cells = [visit.cell for visit in possible_optima(model).visits]
    corner = (4 * 4 / 3 / 2) / (16 * 10)
    assert shares(model.uncertainty_set.polyhedron, cells) == pytest.approx([1 - corner, corner])


def test_a_flat_range_is_shared_by_length():
    problem = explorer.parse("max c x + d y\nst x + y <= 1\nuncertain\nc + d = 4\n1 <= c <= 2.5")
    model = Model(problem, EXACT)
    assert sorted(
        shares(model.uncertainty_set.polyhedron, [visit.cell for visit in possible_optima(model).visits])
    ) == pytest.approx([1 / 3, 2 / 3])


def test_the_factory_flips():
    model = Model(explorer.load("factory-triangle"), EXACT)
    assert list(map(as_fraction, offset_thresholds(model, "range", 1))) == [3, Fraction(69, 13)]
    slopes = {as_fraction(a / b) for a, b in normal_thresholds(model, "region", 1, EXACT.array([7, 3])) if b > 0}
    assert Fraction(5, 2) in slopes  # the normal of labour passes the vertex (5, 2) of Φ
    box = Model(explorer.load("factory-box"), EXACT)
    assert list(map(as_fraction, scale_thresholds(box, box.uncertainty_set.centre))) == [Fraction(19, 23)]


def test_the_verdict_changes_only_at_a_flip():
    changes = 0
    for seed in seeds(40):
        model = Model(random_problem(seed), EXACT)
        for space in ("region", "range"):
            shape = model.region if space == "region" else model.uncertainty_set.polyhedron
            if not len(shape):
                continue
            thresholds, last = offset_thresholds(model, space, 0), None
            for offset in EXACT.array([Fraction(7 * step + 1, 9) for step in range(-8, 9)]):
                moved = replace(shape, offsets=EXACT.array([offset, *shape.offsets[1:]]))
                status = run_method(
                    (model.with_region if space == "region" else model.with_uncertainty_set)(moved), "rows"
                ).status
                if last and status != last[1]:
                    changes += 1
                    assert any(last[0] <= flip <= offset for flip in thresholds), (seed, space)
                last = (offset, status)
    assert changes > 20
