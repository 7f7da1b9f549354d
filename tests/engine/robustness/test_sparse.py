"""The method for large models, against brute force and against the dense methods."""

import math
from collections import Counter
from fractions import Fraction
from random import Random

import highspy
import numpy as np
import pytest

import explorer
from explorer.engine.lp import verified_highs
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.sparse_lu import Singular, SparseLU
from explorer.engine.numeric.sparse_vector import combination
from explorer.engine.problem import Coefficient, Constraint, Problem
from explorer.engine.robustness import box_search, polytope_search
from explorer.engine.robustness.sparse_method import analyse_sparse
from support.brute_force import BruteForce, dot
from support.random_problems import badly_scaled, nearly_tied, random_problem, seeds


def check(problem, seed):
    truth, found = BruteForce(problem), explorer.solve(problem, engine="exact", method="sparse")
    assert found.status == truth.status, seed
    if found.status not in ("necessary", "none"):
        return found
    plan = tuple(found.x.values())
    assert truth.region.face_dimension([plan]) == 0, seed
    assert truth.is_optimal(plan, tuple(found.reference.values())), seed
    assert truth.is_necessary(plan) == (found.status == "necessary"), seed
    if found.status == "none":
        witness = tuple(found.witness.values())
        assert truth.range.contains(witness), seed
        if found.ray:
            assert truth.region.recedes_along(tuple(found.ray.values())), seed
            assert dot(truth.objective(witness), found.ray.values()) > 0, seed
        else:
            assert truth.is_optimal(tuple(found.better.values()), witness), seed
            assert not truth.is_optimal(plan, witness), seed
    return found


def test_verdicts_and_witnesses_agree_with_brute_force():
    statuses = Counter(check(random_problem(seed), seed).status for seed in seeds(150))
    assert len(statuses) == 5


@pytest.mark.parametrize("harden", [badly_scaled, nearly_tied])
def test_exact_pivots_repair_what_floats_get_wrong(harden):
    assert len({check(harden(random_problem(seed), seed), seed).status for seed in seeds(60)}) > 2


def test_the_exact_simplex_needs_no_help_from_highs(monkeypatch):
    monkeypatch.setattr(verified_highs.VerifiedHighs, "_run", lambda *_: None)
    monkeypatch.setattr(polytope_search, "_MAX_PARAMETERS_LISTED_AT_ONCE", 0)
    assert len({check(random_problem(seed), seed).status for seed in seeds(100)}) > 3


def test_any_point_is_classed():
    standings = Counter()
    for seed in seeds(60):
        problem = random_problem(seed)
        truth = BruteForce(problem)
        vertices = sorted(truth.region.vertices)
        middles = [tuple((a + b) / 2 for a, b in zip(*vertices[:2], strict=True))] if len(vertices) > 1 else []
        for plan in (*vertices[:2], *middles, (9,) * len(problem.variables)):
            found = explorer.solve(problem, method="sparse", at=dict(zip(problem.variables, plan, strict=True)))
            if truth.status != "empty-range":
                assert found.point == truth.optimality(plan), seed
            standings[found.point] += 1
    assert len(standings) == 4


def pyramid(seed):
    """Many more rows than variables meet at the optimum, and no variable is at a bound there."""
    random, names = Random(seed), [f"x{index}" for index in range(5)]
    rows = [{name: Fraction(random.randint(-2, 4)) for name in names} for _ in range(11)]
    objective = {name: Coefficient(sum(row[name] for row in rows) + Fraction(1, 3)) for name in names}
    constraints = tuple(Constraint(row, high=sum(row.values())) for row in rows)
    bounds = tuple(Constraint({name: Fraction(1)}, Fraction(0), Fraction(9)) for name in names)
    return Problem("maximize", tuple(names), (), objective, constraints, bounds, ())


def test_branching_finds_the_exact_tolerance_of_a_degenerate_optimum(monkeypatch):
    monkeypatch.setattr(box_search, "_RANDOM_STARTS", 0)
    monkeypatch.setattr(box_search, "_EDGES_TRIED", 0)
    branches = 0
    for seed in seeds(10):
        problem = pyramid(seed)
        limit = explorer.solve(problem.with_spread(Fraction(1)), engine="exact", method="tolerance").tolerance
        assert explorer.solve(problem.with_spread(Fraction(1)), engine="exact", method="sparse").tolerance == limit
        if limit == math.inf:
            continue
        at_the_limit = analyse_sparse(problem.with_spread(limit))
        assert at_the_limit.status == "necessary"
        assert analyse_sparse(problem.with_spread(limit + Fraction(1, 10**20))).status == "none"
        branches += at_the_limit.stats.branches
    assert branches > 5


def test_factors_solve_both_ways_after_exchanges():
    random, solved = Random(0), 0
    for _ in range(40):
        columns = [{row: EXACT.number(random.randint(1, 5)) for row in random.sample(range(7), 3)} for _ in range(8)]
        entering, right = columns.pop(), {1: EXACT.number(2), 4: EXACT.number(-3)}
        try:
            factors = SparseLU(columns)
        except Singular:
            continue
        position = min(through := factors.solve(entering))
        factors.exchange(position, through)
        columns[position] = entering
        assert combination(columns, factors.solve(right)) == right
        rows = [{index: column[row] for index, column in enumerate(columns) if row in column} for row in range(7)]
        assert combination(rows, factors.solve_transposed(right)) == right
        solved += 1
    assert solved > 20


def test_out_of_time_is_undecided():
    assert explorer.solve(pyramid(0), method="sparse", time_limit=0).status == "undecided"


def test_highs_still_answers_after_another_model_has_fixed_its_threads():
    highspy.Highs.resetGlobalScheduler(True)
    other = highspy.Highs()
    other.setOptionValue("output_flag", False)
    other.setOptionValue("threads", 3)
    other.addVar(0, 1)
    other.run()
    point, is_ray = Model(explorer.load("factory-plain"), EXACT).sparse_solver.estimate(np.array([23.0, 14.0]))
    highspy.Highs.resetGlobalScheduler(True)
    assert (list(point[:2]), is_ray) == (pytest.approx([6, 6]), False)
