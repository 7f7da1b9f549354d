"""The shared tables say what brute force finds, in the order that an analyst needs."""

import math
from dataclasses import replace
from fractions import Fraction

import pytest

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.problem import Coefficient
from explorer.figures import typeset
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.model_costs import holding_ranges
from explorer.walkthrough.model_summary import parameter_subjects
from support.brute_force import BruteForce, dot
from support.random_problems import random_problem, seeds


@pytest.fixture(scope="module")
def diet():
    return walkthrough_of(explorer.solve(explorer.load("stigler")))


def test_the_most_fragile_cost_comes_first(diet):
    table = diet.tables["Variables"]()
    assert table.values(0)[:4] == ["navybeans", "evapmilk", "flour", "limabeans"]
    assert table.values(len(table.header) - 1)[:4] == pytest.approx([3.0, 4.4, 6.3, 10.3], abs=0.06)
    assert [row.bar.is_at_risk for row in table] == [True] * 3 + [False] * 74


def test_a_real_model_is_answered_in_its_units_and_in_percent(diet):
    assert diet.is_table_first
    assert diet.safe_spread == pytest.approx(0.01295, abs=1e-5)
    assert "Keeping it can cost 2.534 too much (6.389%)" in diet.verdict.detail
    assert "c_" not in str(diet.summary)
    assert diet.charts["What changes"]().categories.count("navybeans") == 1
    assert not walkthrough_of(explorer.solve(explorer.load("factory-box"))).is_table_first


def test_sorting_writes_no_cell(diet, monkeypatch):
    table = diet.tables["Variables"]()
    monkeypatch.delattr(typeset, "number")
    assert table.in_order(table.order_by(1, is_descending=True)[:2]).values(0) == ["navybeans", "flour"]


def test_only_a_parameter_that_is_a_cost_is_called_one():
    problem = explorer.parse("max [1, 2] x + y")
    doubled = replace(problem, objective={"x": Coefficient(weights={"c_x": Fraction(2)})})
    assert [parameter_subjects(each) for each in (problem, doubled)] == [["the profit of x"], ["c_x"]]


@pytest.mark.parametrize("seed", seeds(25))
def test_the_ranges_and_the_slacks_are_true(seed):
    problem = random_problem(seed)
    answer = explorer.solve(problem, engine="exact")
    if answer.x is None:
        assert answer.tables == {}
        return
    truth, plan = BruteForce(problem), tuple(answer.x.values())
    sign = 1 if problem.sense == "maximize" else -1
    for row in walkthrough_of(answer).tables["Variables"]():
        column = problem.variables.index(row.values[0])
        costs = [float(sign * truth.objective(vertex)[column]) for vertex in truth.range.vertices]
        if not truth.range.directions:
            assert row.bar.stated == pytest.approx((min(costs), max(costs)), abs=1e-9)
        for end in row.bar.holds:
            objective = list(truth.objective(answer.reference.values()))
            objective[column] = sign * Fraction(math.copysign(1e6, end) if math.isinf(end) else end).limit_denominator()
            assert truth.region.maximum(objective) == dot(objective, plan)
    for constraint, row in zip(problem.constraints, walkthrough_of(answer).tables["Constraints"](), strict=True):
        value = sum(weight * answer.x[name] for name, weight in constraint.terms.items())
        slack = min((abs(value - side.limit) for side in constraint.sides), default=math.inf)
        assert row.values[2:5] == (float(value), float(slack), "no" if slack else "yes")


def test_a_plan_that_ties_with_the_ranged_one_does_not_get_its_ranges():
    model = Model(explorer.parse("max x + y\nst\nx + y <= 1"), EXACT)
    for plan in ([1, 0], [0, 1]):
        (_, (x, y), _) = holding_ranges(ByVariable(model, {"Plan": EXACT.array(plan)}))
        used, unused = (x, y) if plan[0] else (y, x)
        assert used.low == unused.high == 1
