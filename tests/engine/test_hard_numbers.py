"""Problems on which floats alone go wrong, each with its right answer worked out by hand."""

import math
from fractions import Fraction
from random import Random

import numpy as np
import pytest

import explorer
from explorer.engine.control import NumericalError
from explorer.engine.lp.highs import Bounds, SparseRows, load

pytestmark = pytest.mark.quick

ANALYSES = [
    explorer.solve,
    explorer.possible,
    explorer.regret,
    explorer.rate,
    explorer.sensitivity,
    explorer.enclose,
    explorer.compare,
]


@pytest.mark.parametrize("analysis", ANALYSES)
def test_a_model_that_is_infeasible_by_a_hair_has_no_plan(analysis):
    problem = explorer.parse("max [1, 2] x + y\nst\n x + 1e-11 y <= 5\n x >= 5\nbounds\n 1 <= y <= 2")
    assert analysis(problem, engine="float").status == "infeasible"


def test_a_barely_unbounded_corner_of_the_range_makes_the_regret_infinite():
    problem = explorer.parse("max 1000 x + [-5, 1e-11] y\nst\n x <= 1")
    assert explorer.regret(problem, engine="float").status == "not-applicable"
    assert explorer.possible(problem, engine="float").value_range == (1000, math.inf)


@pytest.mark.parametrize("method", ["auto", "milp"])
@pytest.mark.parametrize("size", [10**-9, 1, 10**9])
def test_the_regret_scales_with_the_right_hand_sides(size, method, monkeypatch):
    """Each pair shares one limit. Against profits [1, 3] for both, half each loses (3 − 1) / 2 of that limit."""
    monkeypatch.setattr("explorer.engine.driver.SECONDS_FOR_FRACTIONS", -1.0)  # fractions take too long here
    pairs, limits = range(8), [size * (index + 1) for index in range(8)]
    objective = " + ".join(f"[1, 3] a{index} + [1, 3] b{index}" for index in pairs)
    rows = "\n".join(f"a{index} + b{index} <= {limits[index]:.9f}" for index in pairs)
    found = explorer.regret(explorer.parse(f"max {objective}\nst\n{rows}"), method=method)
    assert (found.status, float(found.regret)) == ("optimal", pytest.approx(sum(limits), rel=1e-6))


@pytest.mark.parametrize("method", ["auto", "rows", "sparse"])
@pytest.mark.parametrize("entry", ["1e15", "3e18", "1e40"])
def test_one_huge_entry_does_not_lose_the_rows(entry, method):
    problem = explorer.parse(f"max [4, 5] x + [1, 2] y + z\nst\n x + {entry} y + z <= 6\n x + y <= 9")
    found = explorer.solve(problem, engine="float", method=method)
    assert (found.status, found.x) == ("necessary", {"x": 6, "y": 0, "z": 0})


def test_a_model_that_highs_rejects_is_noticed():
    within_one = Bounds(np.zeros(1), np.ones(1))
    load(within_one, SparseRows.of(np.array([[1e14]])), within_one)
    with pytest.raises(NumericalError):
        load(within_one, SparseRows.of(np.array([[1e16]])), within_one)


@pytest.mark.parametrize("engine", ["exact", "float"])
def test_a_free_ray_ends_a_cost_range_at_zero(engine):
    """Raising u and v together costs nothing and breaks no row, so any negative cost of u is unbounded."""
    problem = explorer.parse("min 0 u + 0 v + 3 w\nst\n 0.1 u - 0.3 v + 0.7 w = 0.7\n w >= 1\n u - 3 v <= 0")
    assert explorer.sensitivity(problem, engine=engine).cost_ranges["u"] == (0, math.inf)


def test_one_row_over_many_variables_lists_its_vertices_exactly():
    """The vertex of variable k is possibly optimal when its best profit reaches 20, the best of the worst."""
    objective = " + ".join(f"[{1 + index % 20}, {3 + index % 20}] x{index}" for index in range(60))
    problem = explorer.parse(f"max {objective}\nst\n" + " + ".join(f"x{index}" for index in range(60)) + " <= 5")
    found = explorer.possible(problem)
    assert (len(found.vertices), found.value_range) == (9, (100, 110))


def test_a_degenerate_transport_model_gets_its_sensitivity():
    random, size = Random(1), 9
    costs = {
        (source, sink): 1 if source == sink else random.randint(2, 9) for source in range(size) for sink in range(size)
    }
    rows = [" + ".join(f"x{source}_{sink}" for sink in range(size)) + " = 10" for source in range(size)]
    rows += [" + ".join(f"x{source}_{sink}" for source in range(size)) + " = 10" for sink in range(size)]
    objective = " + ".join(f"{cost} x{source}_{sink}" for (source, sink), cost in costs.items())
    found = explorer.sensitivity(explorer.parse("\n".join([f"min {objective}", "st", *rows])))
    assert (found.status, found.value) == ("optimal", 10 * size)


@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize("engine", ["auto", "float"])
def test_the_largest_numbers_allowed_raise_no_warning(analysis, engine):
    """The suite turns NumPy's warnings into errors."""
    found = analysis(explorer.parse("max [5e99, 1e100] x + y\nst\n 1e-100 x <= 1e100 y\n y <= 1e100"), engine=engine)
    assert found.status in ("optimal", "necessary")
    assert explorer.figure(found)._repr_svg_()


def test_the_exact_regret_of_a_small_problem_stays_a_fraction():
    assert explorer.regret(explorer.load("factory-regret")).regret == Fraction(28, 19)
