"""Vertices, rays, lines, edges and linear programs against brute force and Qhull."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product
from random import Random

import numpy as np
import pytest
from scipy.spatial import HalfspaceIntersection

from explorer.engine.control import TooManyVertices
from explorer.engine.geometry import double_description as generators_module
from explorer.engine.geometry.polyhedron import Polyhedron, polyhedron_of
from explorer.engine.lp.base import Infeasible, Optimum
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, as_floats
from support.brute_force import Shape, dot, null_space, shape_of, unit
from support.random_problems import random_constraints, seeds

both = pytest.mark.parametrize("arithmetic", [EXACT, FLOAT], ids=["exact", "float"])


def fractions(values):
    return tuple(Fraction(float(value)).limit_denominator(10**5) for value in values)


@cache
def random_shape(seed):
    random = Random(seed)
    names = "abcd"[: random.randint(1, 4)]
    constraints = list(random_constraints(random, names, random.randint(0, 7)))
    return [side for each in constraints for side in each.sides], names, shape_of(constraints, names)


def case(seed, arithmetic):
    sides, names, truth = random_shape(seed)
    return polyhedron_of(sides, names, arithmetic), truth


def of_rows(arithmetic, normals, offsets):
    return Polyhedron.of_inequalities(arithmetic, arithmetic.array(normals), arithmetic.array(offsets))


@both
def test_vertices_rays_lines_and_edges(arithmetic):
    for seed in seeds(150):
        polyhedron, truth = case(seed, arithmetic)
        found = polyhedron.generators
        if not truth.vertices:
            assert not len(found.spanning), seed
            continue
        lines = [fractions(line) for line in found.lines[:, :-1]]
        assert len(lines) == len(truth.lines) == truth.size - len(null_space(lines, truth.size)), seed
        assert not any(dot(row, line) for row in truth.rows for line in lines), seed

        # Sliding along a line changes no row's value, so the values name a point.
        def values(points, rows=truth.rows):
            return sorted(tuple(dot(row, fractions(point)) for row in rows) for point in points)

        assert values(found.vertices) == values(truth.vertices), seed
        assert sorted(map(unit, values(found.rays))) == sorted(map(unit, values(truth.rays))), seed

        points = [fractions(point) for point in found.points[:, :-1]]
        edges = []
        for pair in combinations(range(len(points)), 2):
            ends = [points[index] for index in pair if found.is_vertex[index]]
            rays = [points[index] for index in pair if not found.is_vertex[index]]
            if truth.face_dimension(ends, rays) == (1 if ends else 2):
                edges.append(list(pair))
        assert sorted(map(sorted, found.edges.tolist())) == edges, seed


@both
def test_the_needed_rows_describe_the_same_set(arithmetic):
    for seed in seeds(150):
        polyhedron, truth = case(seed, arithmetic)
        if truth.vertices:
            kept = polyhedron.select(polyhedron.generators.needed).generators
            assert len(kept.lines) == len(truth.lines), seed
            assert not polyhedron.breaks(kept.spanning).any(), seed


@both
def test_linear_programs(arithmetic):
    for seed in seeds(150):
        polyhedron, truth = case(seed, arithmetic)
        random = Random(seed)
        for _ in range(4):
            objective = [random.randint(-2, 2) for _ in range(truth.size)]
            outcome = polyhedron.maximize(arithmetic.array(objective))
            assert isinstance(outcome, Infeasible) == (not truth.vertices), seed
            if isinstance(outcome, Infeasible):
                if outcome.conflict:
                    assert not len(polyhedron.select(np.array(outcome.conflict)).generators.points), seed
                continue
            assert truth.contains(fractions(outcome.point)), seed
            if isinstance(outcome, Optimum):
                assert dot(objective, fractions(outcome.point)) == truth.maximum(objective), seed
                prices = fractions(outcome.multipliers)
                assert [dot(prices, fractions(each)) for each in polyhedron.normals.T] == objective, seed
                assert (outcome.multipliers[~polyhedron.equations] >= 0).all(), seed
            else:
                assert truth.recedes_along(fractions(outcome.ray)), seed
                assert dot(objective, fractions(outcome.ray)) > 0, seed


@both
def test_the_interior_point_lies_on_no_smaller_face(arithmetic):
    for seed in seeds(150):
        polyhedron, truth = case(seed, arithmetic)
        assert isinstance(polyhedron.interior, Infeasible) == (not truth.vertices), seed
        if truth.vertices:
            point = fractions(polyhedron.interior.point)
            assert truth.contains(point), seed
            assert truth.face_dimension([point]) == truth.face_dimension(truth.vertices, truth.rays), seed


@both
@pytest.mark.parametrize(("size", "count"), [(3, 80), (4, 20), (5, 10)])
def test_larger_polytopes_match_qhull(arithmetic, size, count):
    for seed in seeds(2):
        axes = np.eye(size, dtype=int)
        normals = np.vstack([np.random.default_rng(seed).integers(-3, 4, (count, size)), axes, -axes])
        offsets = np.ceil(np.linalg.norm(normals, axis=1)).astype(int) + 1
        halfspaces = np.column_stack([normals, -offsets]).astype(float)
        expected = HalfspaceIntersection(halfspaces, np.zeros(size)).intersections
        vertices = as_floats(of_rows(arithmetic, normals, offsets).generators.vertices)
        assert sorted(map(fractions, vertices)) == sorted(set(map(fractions, expected))), seed


@both
def test_a_cross_polytope_whose_every_vertex_is_degenerate(arithmetic):
    found = of_rows(arithmetic, list(product([-1, 1], repeat=5)), [1] * 32).generators
    assert (len(found.vertices), len(found.edges)) == (10, 40)


def test_too_many_vertices_end_the_listing(monkeypatch):
    monkeypatch.setattr(generators_module, "MEMORY_BUDGET", 100_000)
    with pytest.raises(TooManyVertices):
        _ = Polyhedron.of_box(FLOAT, np.zeros(12), np.ones(12)).generators


@pytest.mark.parametrize(
    ("normals", "objective"),
    [
        ([["1/4", -8, -1, 9], ["1/2", -12, "-1/2", 3], [0, 0, 1, 0]], ["3/4", -20, "1/2", -6]),
        ([["1/2", "-11/2", "-5/2", 9], ["1/2", "-3/2", "-1/2", 1], [1, 0, 0, 0]], [10, -57, -9, -24]),
    ],
    ids=["Beale", "Chvátal"],
)
def test_the_simplex_ends_on_the_classic_cycling_examples(monkeypatch, normals, objective):
    pivots = iter(range(50))
    monkeypatch.setattr("explorer.engine.lp.tableau.checkpoint", lambda: next(pivots))
    normals = [[*map(Fraction, row)] for row in normals] + (-np.eye(4, dtype=int)).tolist()
    offsets, objective = [0, 0, 1, 0, 0, 0, 0], [*map(Fraction, objective)]
    outcome = of_rows(EXACT, normals, offsets).maximize(EXACT.array(objective))
    truth = Shape([(*row, limit) for row, limit in zip(normals, offsets, strict=True)], 4)
    assert dot(objective, fractions(outcome.point)) == truth.maximum(objective) > 0
