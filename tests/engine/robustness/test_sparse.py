"""The method for large models, against brute force and against the dense methods."""

import math
from fractions import Fraction
from random import Random

import highspy
import numpy as np
import pytest

import explorer
from explorer.engine.lp import verified_highs
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.problem import Coefficient, Constraint, Problem
from explorer.engine.robustness import box_search, polytope_search
from explorer.engine.robustness.sparse_method import analyse_sparse
from support.brute_force import BruteForce, dot
from support.random_problems import badly_scaled, nearly_tied, random_problem, seeds


def check(problem):
    truth, found = BruteForce(problem), explorer.solve(problem, engine="exact", method="sparse")
    assert found.status == truth.status
    if found.status not in ("necessary", "none"):
        return found
    plan = tuple(found.x.values())
    assert truth.region.face_dimension([plan]) == 0
    assert truth.is_optimal(plan, tuple(found.reference.values()))
    assert truth.is_necessary(plan) == (found.status == "necessary")
    if found.status == "none":
        witness = tuple(found.witness.values())
        assert truth.range.contains(witness)
        if found.ray:
            assert truth.region.recedes_along(tuple(found.ray.values()))
            assert dot(truth.objective(witness), found.ray.values()) > 0
        else:
            assert truth.is_optimal(tuple(found.better.values()), witness)
            assert not truth.is_optimal(plan, witness)
    return found


@pytest.mark.parametrize("seed", seeds(150))
def test_verdicts_and_witnesses_agree_with_brute_force(seed):
    check(random_problem(seed))


@pytest.mark.parametrize("seed", seeds(30))
@pytest.mark.parametrize("harden", [badly_scaled, nearly_tied])
def test_exact_pivots_repair_what_floats_get_wrong(harden, seed):
    check(harden(random_problem(seed), seed))


@pytest.mark.parametrize("seed", seeds(100))
def test_the_exact_simplex_needs_no_help_from_highs(monkeypatch, seed):
    monkeypatch.setattr(verified_highs.FloatLP, "solve", lambda *_: None)
    monkeypatch.setattr(polytope_search, "_MAX_PARAMETERS_LISTED_AT_ONCE", 0)
    check(random_problem(seed))


@pytest.mark.parametrize("harden", [lambda problem, _: problem, badly_scaled, nearly_tied])
def test_the_seeds_reach_every_status(harden):
    assert len({BruteForce(harden(random_problem(seed), seed)).status for seed in range(60)}) == 5


def plans_to_class(truth):
    vertices = sorted(truth.region.vertices)
    middles = [tuple((a + b) / 2 for a, b in zip(*vertices[:2], strict=True))] if len(vertices) > 1 else []
    return [*vertices[:2], *middles, (9,) * truth.region.size]


@pytest.mark.parametrize("seed", seeds(60))
def test_any_point_is_classed(seed):
    problem = random_problem(seed)
    truth = BruteForce(problem)
    for plan in plans_to_class(truth):
        found = explorer.solve(problem, method="sparse", at=dict(zip(problem.variables, plan, strict=True)))
        assert found.point == truth.optimality(plan) or truth.status == "empty-range", plan


def test_the_seeds_reach_every_class():
    truths = [BruteForce(random_problem(seed)) for seed in range(60)]
    assert len({truth.optimality(plan) for truth in truths for plan in plans_to_class(truth)}) == 4


def pyramid(seed):
    """Many more rows than variables meet at the optimum, and no variable is at a bound there."""
    random, names = Random(seed), [f"x{index}" for index in range(5)]
    rows = [{name: Fraction(random.randint(-2, 4)) for name in names} for _ in range(11)]
    objective = {name: Coefficient(sum(row[name] for row in rows) + Fraction(1, 3)) for name in names}
    constraints = tuple(Constraint(row, high=sum(row.values())) for row in rows)
    bounds = tuple(Constraint({name: Fraction(1)}, Fraction(0), Fraction(9)) for name in names)
    return Problem("maximize", tuple(names), (), objective, constraints, bounds, ())


@pytest.fixture
def only_branching(monkeypatch):
    monkeypatch.setattr(box_search, "_RANDOM_STARTS", 0)
    monkeypatch.setattr(box_search, "_EDGES_TRIED", 0)


def tolerance_of(problem, method):
    return explorer.solve(problem.with_spread(Fraction(1)), engine="exact", method=method).tolerance


@pytest.mark.parametrize("seed", seeds(10))
@pytest.mark.usefixtures("only_branching")
def test_branching_finds_the_exact_tolerance_of_a_degenerate_optimum(seed):
    problem = pyramid(seed)
    limit = tolerance_of(problem, "tolerance")
    assert tolerance_of(problem, "sparse") == limit
    if limit != math.inf:
        assert analyse_sparse(problem.with_spread(limit)).status == "necessary"
        assert analyse_sparse(problem.with_spread(limit + Fraction(1, 10**20))).status == "none"


@pytest.mark.usefixtures("only_branching")
def test_those_optima_do_need_branching():
    limits = {seed: tolerance_of(pyramid(seed), "tolerance") for seed in range(10)}
    runs = (analyse_sparse(pyramid(seed).with_spread(limit)) for seed, limit in limits.items() if limit != math.inf)
    assert sum(run.stats.branches for run in runs) > 5


def test_out_of_time_is_undecided():
    assert explorer.solve(pyramid(0), method="sparse", time_limit=0).status == "undecided"


def test_highs_still_answers_after_another_model_has_fixed_its_threads():
    highspy.Highs.resetGlobalScheduler(True)
    other = highspy.Highs()
    other.setOptionValue("output_flag", False)
    other.setOptionValue("threads", 3)
    other.addVar(0, 1)
    other.run()
    point, is_ray = Model(explorer.load("factory-plain"), EXACT).sparse_solver.rounded.estimate(np.array([23.0, 14.0]))
    highspy.Highs.resetGlobalScheduler(True)
    assert (list(point[:2]), is_ray) == (pytest.approx([6, 6]), False)
