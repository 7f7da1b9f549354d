"""Prices, ranges, curves and what-ifs, held against solving the changed problem from scratch."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise

import highspy
import numpy as np
import pytest

import explorer
from explorer.engine.control import run_limits
from explorer.engine.lp.base import Optimum, Unbounded
from explorer.engine.model.model import Model
from explorer.engine.numeric import checked_solve, row_sums
from explorer.engine.numeric.arithmetic import EXACT, as_fraction
from explorer.engine.problem import Coefficient
from explorer.engine.sensitivity.run import analyse
from explorer.engine.sensitivity.sparse.ranges import SparseRanges
from explorer.formats.what_if import parse_change
from support.random_problems import seeds

EPSILON, FAR = Fraction(1, 10**6), 1000
SEEDS = seeds(14)


@pytest.fixture(params=["tableau", "sparse"])
def method(request, monkeypatch):
    """Analyse a small problem in its own way, and as a large one."""
    if request.param == "sparse":
        for module in ("engine.sensitivity.run", "analyses.sensitivity.api"):
            monkeypatch.setattr(f"explorer.{module}.has_tableau", lambda _: False)
    return request.param


@cache
def random_problem(seed):
    """Return a problem with small numbers around a known plan, so that ties and degenerate vertices are common."""
    draw = random.Random(seed)
    names = [f"x{index}" for index in range(draw.randint(2, 4))]
    plan = [draw.randint(0, 3) for _ in names]

    def form(weights):
        return " ".join(f"{weight:+} {name}" for weight, name in zip(weights, names, strict=True))

    while True:
        rows = []
        for _ in range(draw.randint(2, 5)):
            weights = [draw.randint(-2, 3) for _ in names]
            level = int(np.dot(weights, plan))
            low, high, text = level - draw.randint(0, 2), level + draw.randint(0, 2), form(weights)
            kinds = [f"{text} <= {high}"] * 3 + [f"{text} >= {low}", f"{text} = {level}"]
            rows.append(draw.choice([*kinds, f"{low - 1} <= {text} <= {high}"]))
        bounds = [draw.choice([f"{name} >= 0", f"{name} >= 0", f"{name} free", f"-1 <= {name} <= 3"]) for name in names]
        objective = f"{draw.choice(['max', 'min'])} {form([draw.randint(-3, 3) for _ in names])} + 5"
        problem = explorer.parse("\n".join([objective, "subject to", *rows, "bounds", *bounds]))
        if not isinstance(optimal_value(problem), str):
            return problem


def optimal_value(problem):
    model = Model(problem, EXACT)
    outcome = model.best_plan(EXACT.zeros(0))
    if isinstance(outcome, Optimum):
        return as_fraction(model.value(outcome.point, EXACT.zeros(0)))
    return "unbounded" if isinstance(outcome, Unbounded) else "infeasible"


def with_row(problem, name, **changes):
    rows = list(problem.constraints)
    rows[int(name[3:]) - 1] = replace(rows[int(name[3:]) - 1], **changes)
    return replace(problem, constraints=tuple(rows))


def with_limit(problem, limit, value):
    ends = {"<=": ["high"], ">=": ["low"], "=": ["low", "high"]}[limit.side.relation]
    return with_row(problem, limit.name, **dict.fromkeys(ends, value))


def with_cost(problem, name, value):
    return replace(problem, objective={**problem.objective, name: Coefficient(value)})


def with_entry(problem, row, name, value):
    return with_row(problem, row, terms={**problem.constraints[int(row[3:]) - 1].terms, name: value})


def numbers_of(problem):
    """Yield the ranging and the curve of each right-hand side and cost, and a function that solves for a new value."""
    ranges = analyse(problem, "exact").ranges
    for index, (limit, ranging) in enumerate(zip(ranges.right_hand_sides, ranges.rows, strict=True)):
        yield ranging, ranges.rhs_curve(index).pieces, lambda at, it=limit: optimal_value(with_limit(problem, it, at))
    for index, name in enumerate(problem.variables):
        yield (
            ranges.costs[index],
            ranges.cost_curve(index).pieces,
            lambda at, it=name: optimal_value(with_cost(problem, it, at)),
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_each_range_ends_where_solving_again_says(seed, method):
    for ranging, _, solved in numbers_of(random_problem(seed)):
        now, slope = as_fraction(ranging.now), as_fraction(ranging.slope)
        value = solved(now)
        nears = [solved(now + sign * EPSILON) for sign in (-1, 1)]
        assert ranging.is_kink == (nears != [value - EPSILON * slope, value + EPSILON * slope])
        for sign, end in zip((-1, 1), ranging.ends, strict=True):
            last = now + sign * FAR if end is None else as_fraction(end)
            assert solved(last) == value + slope * (last - now)
            assert end is None or solved(last + sign * EPSILON) != value + slope * (last + sign * EPSILON - now)
        for sign, near, one_sided in zip((-1, 1), nears, ranging.slopes, strict=False):
            if one_sided is None:
                assert isinstance(near, str)
            else:
                assert near == value + sign * EPSILON * as_fraction(one_sided)


@pytest.mark.parametrize("seed", SEEDS)
def test_curves_agree_with_solving_again(seed, method):
    for ranging, curve, solved in numbers_of(random_problem(seed)):
        for piece in curve:
            low = ranging.now - FAR if piece.low is None else piece.low
            high = ranging.now + FAR if piece.high is None else piece.high
            for at in (low, (low + high) / 2, high):
                assert solved(as_fraction(at)) == as_fraction(piece.at(at))
        assert all(left.high == right.low and left.slope != right.slope for left, right in pairwise(curve))
        for sign, end in ((-1, curve[0].low), (1, curve[-1].high)):
            assert end is None or isinstance(solved(as_fraction(end) + sign * EPSILON), str)


def test_a_curve_that_ran_out_of_time_is_traced_again_and_then_kept():
    ranges = analyse(explorer.load("factory-plain"), "exact").ranges
    with run_limits(0):
        assert ranges.cost_curve(0).is_final == (False, False)
    curve = ranges.cost_curve(0)
    assert curve.is_final == (True, True)
    with run_limits(0):
        assert ranges.cost_curve(0) is curve


def test_another_objective_has_ranges_only_if_its_optimum_is_found():
    ranges = analyse(explorer.parse("max x - y \n st x <= 3"), "exact").ranges
    assert ranges.for_objective(EXACT.array([2, -1])).value == 6
    assert ranges.for_objective(EXACT.array([1, 1])) is None
    with run_limits(0):
        assert ranges.for_objective(EXACT.array([2, -1])) is None


def plain_problem(seed):
    """Return max c·x over Ax ≤ b and x ≥ 0, in numbers without coincidences, followed by A, b and c."""
    draw = np.random.default_rng(seed)
    matrix, limits, costs = draw.integers(1, 997, (4, 5)), draw.integers(500, 997, 4), draw.integers(100, 997, 5)
    forms = [" + ".join(f"{weight} x{index}" for index, weight in enumerate(row)) for row in (costs, *matrix)]
    rows = [f"{form} <= {limit}" for form, limit in zip(forms[1:], limits, strict=True)]
    return explorer.parse("\n".join([f"max {forms[0]}", "subject to", *rows])), matrix, limits, costs


@pytest.mark.parametrize("seed", seeds(5))
def test_an_entry_keeps_its_basis_exactly_within_its_range(seed, method):
    problem = plain_problem(seed)[0]

    def basis(changed):
        model = Model(changed, EXACT)
        outcome = model.best_plan(EXACT.zeros(0))
        return model.region.active_rows(outcome.point).tolist() if isinstance(outcome, Optimum) else None

    for row, by_variable in explorer.sensitivity(problem, engine="exact").entry_ranges.items():
        for name, ends in by_variable.items():
            for sign, end in zip((-1, 1), ends, strict=True):
                inside = Fraction(sign * 10**7) if math.isinf(end) else end - sign * EPSILON
                assert basis(with_entry(problem, row, name, inside)) == basis(problem)
                assert math.isinf(end) or basis(with_entry(problem, row, name, end + sign * EPSILON)) != basis(problem)


@pytest.mark.parametrize("seed", range(15))
def test_ranges_agree_with_highs(seed, method):
    problem, matrix, limits, costs = plain_problem(seed)
    solver = highspy.Highs()
    solver.silent()
    plan = solver.addVariables(len(costs))
    for row, limit in zip(matrix.tolist(), limits.tolist(), strict=True):
        solver.addConstr(sum(weight * x for weight, x in zip(row, plan, strict=True)) <= limit)
    solver.maximize(sum(cost * x for cost, x in zip(costs.tolist(), plan, strict=True)))
    (_, ranging), solution = solver.getRanging(), solver.getSolution()
    found = explorer.sensitivity(problem, engine="float")
    assert list(map(float, found.prices.values())) == pytest.approx(solution.row_dual)
    assert list(map(float, found.reduced_costs.values())) == pytest.approx(solution.col_dual)
    for index, ends in enumerate(found.cost_ranges.values()):
        theirs = ranging.col_cost_dn.value_[index], ranging.col_cost_up.value_[index]
        assert tuple(map(float, ends)) == pytest.approx(theirs)
    for index, ends in enumerate(found.rhs_ranges.values()):
        theirs = ranging.row_bound_dn.value_[index], ranging.row_bound_up.value_[index]
        # For a slack row HiGHS ranges the activity, not the limit.
        theirs = theirs if solution.row_dual[index] else (solution.row_value[index], math.inf)
        assert tuple(map(float, ends)) == pytest.approx(theirs)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_what_if_ends_at_the_optimum_of_the_changed_problem(seed, method):
    problem, draw = random_problem(seed), random.Random(-seed)
    limit, name = draw.choice(analyse(problem, "exact").ranges.right_hand_sides), draw.choice(problem.variables)
    value = Fraction(draw.randint(-4, 6))
    changes = {
        f"cost {name} = {value}": with_cost(problem, name, value),
        f"{limit.end or 'rhs'} {limit.name} = {value}": with_limit(problem, limit, value),
        f"column {name}: {limit.name} = {value}": with_entry(problem, limit.name, name, value),
    }
    for relation in ("<=", ">=", "="):
        statement = f"add x0 + 2 x1 {relation} {value}"
        changes[statement] = replace(problem, constraints=(*problem.constraints, parse_change(statement).constraint))
    both = with_cost(with_entry(with_limit(problem, limit, value), limit.name, name, value), name, value)
    changes["; ".join(list(changes)[:3])] = both
    for statement, changed in changes.items():
        found, wanted = explorer.sensitivity(problem, what_if=statement), optimal_value(changed)
        if isinstance(wanted, str):
            assert found.new_status == wanted, statement
        else:
            assert found.new_value == wanted, statement


def assert_floats_agree(problem):
    """Return the ranges in floats, once they are seen to be those in fractions at the same sparse basis."""
    exact, rounded = (SparseRanges.of(Model(problem, EXACT), EXACT.zeros(0), rounds) for rounds in (False, True))

    def numbers(ranges):
        rangings = [number for it in (*ranges.rows, *ranges.costs) for number in (it.now, it.slope, *it.ends)]
        prices = [price for row in ranges.rows for price in row.slopes]
        return [*rangings, *prices, *(end for entry in ranges.entries for end in entry.ends)]

    wanted = [math.inf if it is None else float(it) for it in numbers(exact)]
    assert [math.inf if it is None else float(it) for it in numbers(rounded)] == pytest.approx(wanted, rel=1e-6, abs=0)
    return [number for number in numbers(rounded) if number is not None]


def degenerate_problem(seed, size=6):
    """Return a transport problem with many ties, among its costs and among its amounts."""
    draw, places = random.Random(seed), range(size)
    objective = " + ".join(f"{draw.randint(1, 4) / 10} x{i}_{j}" for i in places for j in places)
    rows = [" + ".join(f"x{i}_{j}" for j in places) + draw.choice([" <= 0.3", " = 0.3", " <= 0.6"]) for i in places]
    rows += [" + ".join(f"x{i}_{j}" for i in places) + " >= 0.3" for j in places]
    return explorer.parse("\n".join([f"min {objective}", "st", *rows]))


@pytest.mark.parametrize("problem", [*SEEDS, "transport"])
def test_checked_floats_alone_find_the_ranges_of_ordinary_problems(problem):
    numbers = assert_floats_agree(degenerate_problem(0) if problem == "transport" else random_problem(problem))
    assert all(isinstance(number, float) for number in numbers)


def test_checked_floats_find_the_same_ranges_in_small_portions(monkeypatch):
    monkeypatch.setattr(checked_solve, "_CELLS_AT_ONCE", 40)
    monkeypatch.setattr(checked_solve, "_PADDING", 2)
    monkeypatch.setattr(row_sums, "_FEW_CELLS", 0)
    assert all(isinstance(number, float) for number in assert_floats_agree(degenerate_problem(1)))


@pytest.mark.parametrize("gap", ["1e-9", "1e-14", "1e-25", "1987654313"])
def test_what_floats_leave_in_doubt_is_found_in_fractions(gap):
    near = Fraction(gap) + 1
    assert_floats_agree(
        explorer.parse(f"max 2 x + y + z \n st x + y + z <= 2 \n x + {near} y <= 2 \n {near} x - z <= 1")
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_the_sparse_basis_gives_the_entry_ranges_of_the_tableau(seed):
    problem = random_problem(seed)
    dense, sparse = analyse(problem, "exact").ranges, SparseRanges.of(Model(problem, EXACT), EXACT.zeros(0), False)
    vertex = sparse.vertex
    if all(vertex.slacks.levels) and all(vertex.losses.levels):  # otherwise the two bases may differ
        assert [entry[1:] for entry in sparse.entries] == [entry[1:] for entry in dense.entries]
    assert [row.slopes for row in sparse.rows] == [row.slopes for row in dense.rows]


@pytest.mark.parametrize(
    ("statement", "rule", "share", "still_holds", "words"),
    [
        ("cost x1 = 28; cost x2 = 11", "holds", Fraction(5, 19) + Fraction(9, 19), True, "73.7%"),
        ("cost x1 = 46; cost x2 = 28", "silent", Fraction(23, 19) + Fraction(21, 25), True, "all the same"),
        ("cost x1 = 43; cost x2 = 10", "silent", Fraction(20, 19) + Fraction(12, 19), False, "no longer optimal"),
        ("rhs labour = 36; rhs material = 36", "holds", 1, True, "the shadow prices hold"),
        ("rhs labour = 42; rhs material = 25", "silent", Fraction(35, 18), False, "no longer hold"),
        ("rhs labour = 31; cost x1 = 24", "not-applicable", None, None, "does not apply"),
    ],
)
def test_several_changes_are_checked_by_the_rule_and_exactly(statement, rule, share, still_holds, words, method):
    found = explorer.sensitivity(explorer.load("factory-plain"), what_if=statement)
    assert (found.rule, found.rule_share, found.still_holds) == (rule, share, still_holds)
    assert words in str(found)


def test_one_change_has_no_rule_and_a_number_is_changed_only_once():
    problem = explorer.parse('max "a;b" + y \n st "a;b" + y <= 1')
    found = explorer.sensitivity(problem, what_if='cost "a;b" = 3;')
    assert (found.new_value, found.rule) == (3, None)
    with pytest.raises(explorer.InputError, match="twice"):
        explorer.sensitivity(problem, what_if="cost y = 3; cost y = 4")


@pytest.mark.parametrize(("objective", "sign"), [("min 2 x + 5 y", 1), ("max -2 x - 5 y", -1)])
def test_the_tables_have_the_columns_and_signs_of_excel(objective, sign, method):
    tables = explorer.sensitivity(explorer.parse(f"{objective} \n st need: x + y >= 4 \n cap: x <= 10")).tables
    assert tables["variables"] == {
        "Name": ["x", "y"],
        "Final value": [4, 0],
        "Reduced cost": [0, 3 * sign],
        "Objective coefficient": [2 * sign, 5 * sign],
        "Allowable increase": [3, math.inf] if sign > 0 else [2, 3],
        "Allowable decrease": [2, 3] if sign > 0 else [3, math.inf],
    }
    assert tables["constraints"] == {
        "Name": ["need", "cap"],
        "Final value": [4, 4],
        "Shadow price": [2 * sign, 0],
        "Right-hand side": [4, 10],
        "Allowable increase": [6, math.inf],
        "Allowable decrease": [4, 6],
    }


@pytest.mark.parametrize(("rows", "status"), [("x <= 1 \n x >= 2", "infeasible"), ("x >= 1", "unbounded")])
def test_a_problem_without_an_optimum_says_why(rows, status, method):
    found = explorer.sensitivity(explorer.parse(f"max x \n st {rows}"))
    assert (found.status, status in found.message.lower()) == (status, True)


def test_a_degenerate_optimum_has_left_and_right_prices():
    found = explorer.sensitivity(explorer.parse("max x + y \n st x <= 1 \n y <= 1 \n x + y <= 2"))
    assert found.one_sided_prices == {"row1": (1, 0), "row2": (1, 0), "row3": (1, 0)}


def test_a_moved_sign_row_leaves_the_implied_bound_in_force():
    found = explorer.sensitivity(explorer.parse("min 2 x + y \n st floor: x >= 0 \n y >= 0 \n x + y >= 1"))
    assert found.one_sided_prices == {"floor": (0, 1), "row3": (1, 1)}


def test_rows_have_distinct_names_and_a_two_sided_row_answers_for_its_tight_side():
    found = explorer.sensitivity(explorer.parse("min x + y \n st 2 <= x <= 5 \n row1: y >= 1"))
    assert found.rhs_ranges == {"row1_": (0, 5), "row1": (0, math.inf)}


def test_beales_example_does_not_cycle():
    text = "min 3/4 a + 20 b + 0 c + 6 d \n st 1/4 a - 8 b - c + 9 d <= 0 \n 1/2 a - 12 b - 1/2 c + 3 d <= 0 \n c <= 1"
    problem = with_cost(explorer.parse(text), "c", Fraction(-1, 2))
    assert explorer.sensitivity(problem, what_if="cost a = -3/4", time_limit=30).new_value == Fraction(-5, 4)


@pytest.mark.parametrize("statement", ["", "cost", "cost x1 <= 3", "column x1", "column x1:", "add x1", "x1 = 2"])
def test_an_unreadable_what_if_says_how_to_write_one(statement):
    with pytest.raises(explorer.InputError, match="cost x1 = 43"):
        explorer.sensitivity(explorer.load("factory-plain"), what_if=statement)


@pytest.mark.parametrize("statement", ["cost y = 1", "rhs y = 1", "column x1: y = 1", "add y <= 1"])
def test_an_unknown_name_in_a_what_if_is_named(statement):
    found = explorer.sensitivity(explorer.load("factory-plain"), what_if=statement)
    assert (found.status, "“y”" in found.message) == ("not-applicable", True)


def test_without_time_the_status_is_undecided():
    assert explorer.sensitivity(explorer.load("factory-plain"), time_limit=0).status == "undecided"


def test_a_model_that_is_too_large_for_a_tableau_is_answered():
    gains, terms = (" + ".join(f"{weight(index)} x{index}" for index in range(1200)) for weight in (int, lambda _: 1))
    found = explorer.sensitivity(explorer.parse(f"max {gains} \n st {terms} <= 1"))
    assert (found.cost_ranges["x1199"], found.cost_ranges["x5"]) == ((1198, math.inf), (-math.inf, 1199))


def test_both_sides_of_a_tight_row_change_together():
    assert explorer.sensitivity(explorer.parse("max x \n st r: 3 <= 2 x <= 4")).entry_ranges["r"]["x"] == (0, math.inf)


def test_rows_with_one_label_stay_apart_and_a_missing_side_is_refused():
    problem = explorer.parse("max x + 2 y \n st \n a: x <= 3 \n a: y <= 4")
    assert explorer.sensitivity(problem).prices == {"a": 1, "a_": 2}
    assert explorer.sensitivity(problem, what_if="upper a = 1").new_value == 9
    assert "“lower a”" in explorer.sensitivity(problem, what_if="lower a = 1").message
