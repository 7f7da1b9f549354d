"""The possibly optimal vertices and their cells, against brute force."""

import math
from functools import cache

import pytest

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.engine.geometry.volume import shares
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.possible.vertex_walk import walk_unchecked
from support.brute_force import BruteForce, Shape, dot
from support.random_problems import badly_scaled, nearly_tied, random_problem, seeds

SEEDS = seeds(120)


@cache
def brute_force(seed):
    """Return the truth about a problem, and its possibly optimal vertices or None if it has no optimum."""
    truth = BruteForce(random_problem(seed))
    if truth.status not in ("necessary", "none"):
        return truth, None
    return truth, [vertex for vertex in truth.region.vertices if truth.optimality(vertex) != "never"]


def true_value_range(problem, truth, optima):
    lows, highs = [], []
    for plan in optima:
        cell = Shape([*truth.range.rows, *truth.cone(plan)], truth.range.size)
        values = [dot(truth.objective(vertex), plan) for vertex in cell.vertices]
        zero = dot(truth.objective([0] * cell.size), plan)
        rates = [dot(truth.objective(direction), plan) - zero for direction in cell.directions]
        lows += [*values, *(-math.inf for rate in rates if rate < 0)]
        highs += [*values, *(math.inf for rate in rates if rate > 0)]
    vertices = truth.range.vertices
    far = [[a + 10**6 * b for a, b in zip(min(vertices), ray, strict=True)] for ray in truth.range.directions]
    if any(dot(truth.objective(at), ray) > 0 for at in (*vertices, *far) for ray in truth.region.directions):
        highs.append(math.inf)
    sign = 1 if problem.sense == "maximize" else -1
    return tuple(sorted((sign * min(lows), sign * max(highs))))


def in_both_engines(problem):
    return explorer.possible(problem, engine="exact"), explorer.possible(problem, engine="float")


def cell_shares(problem):
    model = Model(problem, EXACT)
    return shares(model.uncertainty_set.polyhedron, [visit.cell for visit in walk_unchecked(model).visits])


@pytest.mark.parametrize("seed", SEEDS)
def test_vertices_and_value_range_match_brute_force(seed):
    problem = random_problem(seed)
    truth, optima = brute_force(seed)
    exact, rounded = in_both_engines(problem)
    if optima is None:
        assert exact.status == rounded.status == truth.status
        return

    assert exact.status == rounded.status == "optimal"
    assert len(exact.vertices) == len(rounded.vertices) == len(optima)
    has_line = any(truth.region.recedes_along([-entry for entry in ray]) for ray in truth.region.directions)
    if not has_line:
        assert {tuple(vertex.values()) for vertex in exact.vertices} == set(optima)
    assert exact.value_range == true_value_range(problem, truth, optima)
    assert rounded.value_range == pytest.approx(tuple(map(float, exact.value_range)), abs=1e-7)


def test_many_seeds_have_several_possibly_optimal_vertices():
    assert sum(len(optima or ()) > 2 for _, optima in map(brute_force, SEEDS)) > 5


@pytest.mark.parametrize("seed", seeds(50))
@pytest.mark.parametrize("harden", [badly_scaled, nearly_tied])
def test_floats_lose_no_vertex_on_hard_data(harden, seed):
    exact, rounded = in_both_engines(harden(random_problem(seed), seed))
    assert (exact.status, len(exact.vertices or ())) == (rounded.status, len(rounded.vertices or ()))


def test_a_known_objective_is_drawn_at_its_coefficients():
    page = walkthrough_of(explorer.possible(explorer.load("factory-plain"))).page(0)
    assert list(page.range.anchor) == [23, 14]


def test_shares_are_areas():
    corner = (4 * 4 / 3 / 2) / (16 * 10)
    assert cell_shares(explorer.load("factory-box")) == pytest.approx([1 - corner, corner])


def test_a_flat_range_is_shared_by_length():
    problem = explorer.parse("max c x + d y\nst x + y <= 1\nuncertain\nc + d = 4\n1 <= c <= 2.5")
    assert sorted(cell_shares(problem)) == pytest.approx([1 / 3, 2 / 3])
