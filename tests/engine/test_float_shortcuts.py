"""The short cuts of the float engine, against the plain way or exact arithmetic."""

from threading import Event

import numpy as np
import pytest

from explorer.engine.control import Cancelled, run_limits
from explorer.engine.geometry import double_description
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp import batch_simplex, highs
from explorer.engine.lp.base import Optimum
from explorer.engine.lp.scaling import ScaledLP
from explorer.engine.model.error_bounds import extent_of, rough_extent_of
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, as_floats
from explorer.engine.robustness import outer_approximation


def around_the_origin(seed, size, count):
    """Small whole numbers, so that ties are common; with few rows it is often unbounded."""
    random = np.random.default_rng(seed)
    normals, offsets = random.integers(-3, 4, (count, size)), random.integers(1, 4, count)
    shapes = (Polyhedron.of_inequalities(kind, kind.array(normals), kind.array(offsets)) for kind in (FLOAT, EXACT))
    return *shapes, random.integers(-3, 4, (6, size))


def supports_case(seed):
    return around_the_origin(seed, 2 + seed % 5, 6 + seed % 11)


@pytest.mark.parametrize("seed", range(60))
def test_supports_agree_with_exact_arithmetic(seed):
    rounded, exact, objectives = supports_case(seed)
    wanted = [None if value is None else float(value) for value in exact.supports(EXACT.array(objectives))]
    assert rounded.supports(FLOAT.array(objectives)) == pytest.approx(wanted)


def test_some_of_those_supports_are_infinite():
    cases = map(supports_case, range(60))
    assert 5 < sum(None in exact.supports(EXACT.array(objectives)) for _, exact, objectives in cases) < 55


def test_a_batch_certifies_every_optimum_of_a_dense_polytope(monkeypatch):
    monkeypatch.setattr(batch_simplex, "_ENTRIES_AT_ONCE", 4000)
    random = np.random.default_rng(1)
    normals, objectives = random.normal(size=(90, 30)), random.normal(size=(10, 30))
    shape = Polyhedron.of_inequalities(FLOAT, normals, np.ones(90))
    optima = batch_simplex.maximize_batch(normals, shape.offsets, np.zeros(30), objectives)
    for objective, optimum in zip(objectives, optima, strict=True):
        assert optimum.point == pytest.approx(shape.maximize_nonempty(objective).point)
        assert optimum.multipliers @ normals == pytest.approx(objective)


@pytest.mark.parametrize("basis", [[0, 1], [2, 4], [0, 2]], ids=["not optimal", "not feasible", "singular"])
def test_a_wrong_basis_is_never_believed(monkeypatch, basis):
    def guess(system, inside, costs):
        return np.array([basis]), -np.linalg.pinv(system.normals[basis]).T[None]

    monkeypatch.setattr(batch_simplex, "_final_bases", guess)
    square = Polyhedron.of_box(FLOAT, np.zeros(2), np.ones(2)).cut(np.ones(2), 3.0)
    (outcome,) = square.maximize_many(np.array([[2.0, 1.0]]))
    assert isinstance(outcome, Optimum)
    assert outcome.point.tolist() == [1, 1]


def in_odd_units(seed):
    shape, exact, _ = around_the_origin(seed, 2 + seed % 4, 6 + seed % 11)
    units = 10.0 ** np.random.default_rng(seed).integers(-6, 7, shape.dimension)
    return Polyhedron.of_inequalities(FLOAT, shape.normals * units, shape.offsets), exact, units


@pytest.mark.parametrize("seed", range(100))
def test_the_rough_extent_is_a_bound_and_needs_a_bounded_set(seed):
    shape, exact, units = in_odd_units(seed)
    if (rough := rough_extent_of(shape, np.zeros(shape.dimension))) is not None:
        assert exact.generators.is_bounded
        truth = np.abs(as_floats(exact.generators.points)).max(axis=0) / np.append(units, 1)
        assert (rough >= truth).all()
        assert (tight := extent_of(shape)) is None or (tight >= truth * (1 - 1e-9)).all()


def test_a_rough_extent_is_found_for_some_of_those_sets():
    shapes = [in_odd_units(seed)[0] for seed in range(100)]
    assert 30 < sum(rough_extent_of(shape, np.zeros(shape.dimension)) is not None for shape in shapes) < 100


def test_refining_mends_noise_but_not_a_wrong_vertex():
    system = ScaledLP(np.array([[-1.0, 0], [1, 1], [0, -1]]), np.array([0.0, 1, 0]), np.zeros(3, bool))
    for objective, holds in (([0.0, 1], True), ([2.0, 1], False)):
        cost, factors = system.cost(np.array(objective))
        point, multipliers = system.scaled(np.array([-1e-11, 1])), np.array([1.0, 1, 0]) / factors
        assert not system.certify(cost, point, multipliers)
        system.refine(cost, point, multipliers)
        assert system.certify(cost, point, multipliers) == holds


def test_working_in_blocks_changes_nothing(monkeypatch):
    shape, exact, _ = around_the_origin(3, 5, 20)
    points = shape.generators.points
    smaller = Polyhedron.of_inequalities(FLOAT, shape.normals, shape.offsets * np.linspace(1, 0.5, 20))
    whole = [outer_approximation.find_violation(smaller, points, rule) for rule in ("first", "deepest")]
    monkeypatch.setattr(double_description, "_COORDINATES_AT_ONCE", 20)
    monkeypatch.setattr(outer_approximation, "SMALL_PRODUCT", 500)
    assert as_floats(exact.generators.points) == pytest.approx(points)
    for rule, (point, row, depth) in zip(("first", "deepest"), whole, strict=True):
        assert outer_approximation.find_violation(smaller, points, rule) == (
            pytest.approx(point),
            row,
            pytest.approx(depth),
        )


def test_cancelling_interrupts_highs_and_leaves_it_usable():
    class Soon(Event):
        asked = 0

        def is_set(self):
            self.asked += 1
            return self.asked > 2

    normals = np.random.default_rng(1).normal(size=(500, 80))
    program = highs.Highs(normals, np.ones(500), np.zeros(500, bool))
    with run_limits(cancel=Soon()), pytest.raises(Cancelled):
        program.maximize(np.ones(80))
    assert program._solver.getModelStatus().name == "kInterrupt"
    assert isinstance(program.maximize(np.ones(80)), Optimum)
