"""Vertices, rays, lines, edges and linear programs against brute force and Qhull."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product
from random import Random

import numpy as np
import pytest
from scipy.spatial import HalfspaceIntersection

from explorer.engine.control import TooManyVertices
from explorer.engine.geometry import double_description
from explorer.engine.geometry.polyhedron import Polyhedron, polyhedron_of
from explorer.engine.geometry.stated import stated_polyhedron
from explorer.engine.lp.base import Infeasible, Optimum
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, as_floats
from support.brute_force import dot, null_space, shape_of, unit
from support.random_problems import random_constraints, seeds

both_arithmetics = pytest.mark.parametrize("arithmetic", [EXACT, FLOAT], ids=["exact", "float"])
seeded = pytest.mark.parametrize("seed", seeds(150))


def fractions(values):
    return tuple(Fraction(float(value)).limit_denominator(10**5) for value in values)


@cache
def random_shape(seed):
    random = Random(seed)
    names = "abcd"[: random.randint(1, 4)]
    constraints = list(random_constraints(random, names, random.randint(0, 7)))
    return [side for constraint in constraints for side in constraint.sides], names, shape_of(constraints, names)


def case(seed, arithmetic):
    sides, names, truth = random_shape(seed)
    return polyhedron_of(sides, names, arithmetic), truth


def of_rows(arithmetic, normals, offsets):
    return Polyhedron.of_inequalities(arithmetic, arithmetic.array(normals), arithmetic.array(offsets))


def row_values(truth, points):
    """Sliding along a line changes no row's value, so the values name a point."""
    return sorted(tuple(dot(row, fractions(point)) for row in truth.rows) for point in points)


@both_arithmetics
@seeded
def test_vertices_rays_lines_and_edges_match_brute_force(arithmetic, seed):
    polyhedron, truth = case(seed, arithmetic)
    found = polyhedron.generators
    if not truth.vertices:
        assert not len(found.spanning)
        return
    lines = [fractions(line) for line in found.lines[:, :-1]]
    assert len(lines) == len(truth.lines) == truth.size - len(null_space(lines, truth.size))
    assert not any(dot(row, line) for row in truth.rows for line in lines)
    assert row_values(truth, found.vertices) == row_values(truth, truth.vertices)
    assert sorted(map(unit, row_values(truth, found.rays))) == sorted(map(unit, row_values(truth, truth.rays)))
    assert sorted(map(sorted, found.edges.tolist())) == edges_by_brute_force(truth, found)


def edges_by_brute_force(truth, generators):
    points = [fractions(point) for point in generators.points[:, :-1]]
    edges = []
    for pair in combinations(range(len(points)), 2):
        vertices = [points[index] for index in pair if generators.is_vertex[index]]
        rays = [points[index] for index in pair if not generators.is_vertex[index]]
        if truth.face_dimension(vertices, rays) == (1 if vertices else 2):
            edges.append(list(pair))
    return edges


@both_arithmetics
@seeded
def test_the_needed_rows_describe_the_same_set(arithmetic, seed):
    polyhedron, truth = case(seed, arithmetic)
    if truth.vertices:
        kept = polyhedron.select(polyhedron.generators.needed).generators
        assert len(kept.lines) == len(truth.lines)
        assert not polyhedron.breaks(kept.spanning).any()


@both_arithmetics
@seeded
def test_linear_programs_match_brute_force(arithmetic, seed):
    polyhedron, truth = case(seed, arithmetic)
    random = Random(seed)
    for _ in range(4):  # each starts from the basis of the one before
        objective = [random.randint(-2, 2) for _ in range(truth.size)]
        outcome = polyhedron.maximize(arithmetic.array(objective))
        assert isinstance(outcome, Infeasible) == (not truth.vertices)
        if isinstance(outcome, Infeasible):
            if outcome.conflict:
                assert not len(polyhedron.select(np.array(outcome.conflict)).generators.points)
            continue
        assert truth.contains(fractions(outcome.point))
        if isinstance(outcome, Optimum):
            assert dot(objective, fractions(outcome.point)) == truth.maximum(objective)
            multipliers = fractions(outcome.multipliers)
            assert [dot(multipliers, fractions(column)) for column in polyhedron.normals.T] == objective
            assert (outcome.multipliers[~polyhedron.equations] >= 0).all()
        else:
            assert truth.recedes_along(fractions(outcome.ray))
            assert dot(objective, fractions(outcome.ray)) > 0


@both_arithmetics
@seeded
def test_the_interior_point_lies_on_no_smaller_face(arithmetic, seed):
    polyhedron, truth = case(seed, arithmetic)
    assert isinstance(polyhedron.interior, Infeasible) == (not truth.vertices)
    if truth.vertices:
        point = fractions(polyhedron.interior.point)
        assert truth.contains(point)
        assert truth.face_dimension([point]) == truth.face_dimension(truth.vertices, truth.rays)


@both_arithmetics
@pytest.mark.parametrize("seed", seeds(2))
@pytest.mark.parametrize(("size", "count"), [(3, 80), (4, 20), (5, 10)])
def test_larger_polytopes_match_qhull(arithmetic, size, count, seed):
    axes = np.eye(size, dtype=int)
    normals = np.vstack([np.random.default_rng(seed).integers(-3, 4, (count, size)), axes, -axes])
    offsets = np.ceil(np.linalg.norm(normals, axis=1)).astype(int) + 1
    halfspaces = np.column_stack([normals, -offsets]).astype(float)
    expected = HalfspaceIntersection(halfspaces, np.zeros(size)).intersections
    vertices = as_floats(of_rows(arithmetic, normals, offsets).generators.vertices)
    assert sorted(map(fractions, vertices)) == sorted(set(map(fractions, expected)))


@both_arithmetics
def test_a_cross_polytope_whose_every_vertex_is_degenerate(arithmetic):
    found = of_rows(arithmetic, list(product([-1, 1], repeat=5)), [1] * 32).generators
    assert (len(found.vertices), len(found.edges)) == (10, 40)


def test_too_many_vertices_end_the_listing(monkeypatch):
    monkeypatch.setattr(double_description, "MEMORY_BUDGET", 100_000)
    with pytest.raises(TooManyVertices):
        _ = Polyhedron.of_box(FLOAT, np.zeros(12), np.ones(12)).generators


@pytest.mark.parametrize("seed", seeds(40))
def test_a_polyhedron_that_is_stated_again_solves_as_a_new_one(seed):
    sides, names, _ = random_shape(seed)
    used, new = stated_polyhedron(sides, names, EXACT), polyhedron_of(sides, names, EXACT)
    interior = used.interior
    for direction in EXACT.identity(len(names)):
        used.maximize(direction)
    again = stated_polyhedron(sides, names, EXACT)
    assert again.is_listed is False
    assert repr(again.any_point()) == repr(new.any_point())
    assert repr(again.interior) == repr(new.interior)
    if len(names) <= 3 and not isinstance(interior, Infeasible) and used.box is None:
        assert again.interior is interior
    assert len(stated_polyhedron(sides[1:], names, EXACT)) == len(sides[1:])
