"""The bundled examples do what their notes say."""

from fractions import Fraction

import pytest

from explorer import load, parse, solve
from explorer._resources import RESOURCES
from explorer.editing.spread import ObjectiveText
from explorer.engine.minimax.criteria import REGRET
from explorer.engine.minimax.sparse import run as sparse_minimax
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.robustness.classify import classify
from explorer.engine.robustness.run import analyse
from explorer.formats.examples import bundled_examples, find_example

# An example, the edit that its note suggests, and the outcome.
CLAIMS = [
    ("late-witness", "", "", "none"),
    ("late-witness", "[6, 9]", "[6, 7.5]", "necessary 3 3 3"),
    ("pyramid-region", "[2, 3]", "[1.9, 3]", "none"),
    ("pyramid-range", "6.5", "2", "none"),
    ("factory-triangle", "", "", "necessary 6 6"),
    ("factory-triangle", "c1 <= 5", "c1 <= 5.3", "necessary 6 6"),
    ("factory-triangle", "c1 <= 5", "c1 <= 5.4", "none"),
    ("factory-box", "", "", "none"),
    ("factory-box", "31", "27", "necessary 6 6"),
    ("factory-plain", "", "", "necessary 6 6"),
    ("factory-plain", "23", "43", "necessary 8 0"),
    ("factory-regret", "", "", "none"),
    ("factory-regret", "-1 <= c1", "0 <= c1", "necessary 6 6"),
    ("centroid-outside", "", "", "necessary 8 0"),
    ("cone-between-corners", "", "", "none"),
    ("flat-range", "", "", "necessary 6 6"),
    ("flat-range", "6]", "6.5]", "none"),
    ("degenerate-optimum", "", "", "necessary 6 6"),
    ("degenerate-optimum", "12", "11.5", "none"),
    ("touching", "", "", "necessary 6 6"),
    ("touching", "27", "27.000000000001", "none"),
    ("tied-edge", "c2 = 0", "c2 <= 0", "none"),
    ("open-region", "", "", "necessary 2 2"),
    ("open-region", "[2, 3] x1", "[-1, 3] x1", "none"),
    ("open-range", "", "", "necessary 6 6"),
    ("open-range", "2 c2", "4 c2", "none"),
    ("free-variables", "", "", "necessary -6 2"),
    ("free-variables", "-6 <= u <= 2", "u free", "necessary -9 5"),
    ("sometimes-unbounded", "", "", "none"),
    ("sometimes-unbounded", "-3, 1", "-3, 0", "necessary 0 0"),
    ("always-unbounded", "", "", "unbounded"),
    ("infeasible", "", "", "infeasible"),
    ("infeasible", "= 0", "= 1.5", "necessary 1/2 1/2"),
    ("empty-range", "", "", "empty-range"),
    ("empty-range", ">= 9", ">= 8", "necessary 6 6"),
    ("empty-range", ">= 9", ">= 7", "necessary 6 6"),
]
FACTORY_VERTICES = [(0, 0), (8, 0), (6, 6), (2, 9), (0, 9)]


def optimality_classes(name, plans):
    model = Model(load(name), EXACT)
    return {classify(model, EXACT.array(plan)).optimality for plan in plans}


def test_every_file_is_listed():
    folder = RESOURCES / "examples"
    names = [file.name.removesuffix(".ofc") for file in folder.iterdir() if file.name.endswith(".ofc")]
    assert sorted(names) == sorted(example.name for example in bundled_examples())


@pytest.mark.parametrize("example", bundled_examples(), ids=lambda example: example.name)
def test_an_example_reads_with_its_title_and_without_warnings(example):
    problem = load(example.name)
    assert (problem.title, problem.warnings) == (example.title, ())


@pytest.mark.parametrize(("name", "old", "new", "outcome"), CLAIMS)
def test_an_example_has_the_verdict_that_its_note_claims(name, old, new, outcome):
    text = find_example(name).text
    assert old in text
    run = analyse(parse(text.replace(old, new)))
    plan = run.candidate.plan if run.status == "necessary" else []
    assert " ".join([run.status, *map(str, plan)]) == outcome


def test_the_outside_centroid_suggests_the_wrong_plan():
    run = analyse(load("centroid-outside"))
    assert not run.model.uncertainty_set.contains(run.candidate.rejected)
    assert list(run.model.best_plan(run.candidate.rejected).point) == [6, 6]
    assert optimality_classes("centroid-outside", [(6, 6)]) == {"possible"}


def test_the_cone_passes_between_the_corners():
    model = Model(load("cone-between-corners"), EXACT)
    found = classify(model, EXACT.array([6, 6]))
    assert found.optimality == "possible"
    assert not any(map(found.cone.set.contains, model.uncertainty_set.polyhedron.generators.vertices))


def test_exactly_one_corner_of_the_box_is_outside_the_cone():
    run = analyse(load("factory-box"))
    corners = run.model.uncertainty_set.polyhedron.generators.vertices
    assert [list(corner) for corner in corners if not run.candidate.cone.set.contains(corner)] == [[31, 9]]


def test_the_witness_of_a_partly_unbounded_problem_has_a_ray():
    assert list(analyse(load("sometimes-unbounded")).conclusion.best_response.ray) == [1, 1]


@pytest.mark.parametrize(
    ("name", "plans", "expected"),
    [
        ("tied-edge", [(6, 6), (7, 3), (8, 0)], "necessary"),
        ("origin-inside", FACTORY_VERTICES, "possible"),
        ("factory-regret", [(6, 6), (2, 9)], "possible"),
        ("factory-regret", [(0, 0), (8, 0), (0, 9)], "never"),
    ],
)
def test_which_plans_can_be_optimal(name, plans, expected):
    assert optimality_classes(name, plans) == {expected}


def test_stiglers_diet_has_its_published_cost_and_foods():
    solution = solve(load("stigler"))
    assert round(solution.value, 2) == 39.66
    eaten = {food for food, amount in solution.x.items() if amount}
    assert eaten == {"flour", "liver", "cabbage", "spinach", "navybeans"}
    assert round(10 * solution.tolerance, 3) == 1.295


@pytest.mark.parametrize(("percent", "status"), [("1.29", "necessary"), ("1.3", "none")])
def test_the_spread_of_stiglers_prices_can_be_narrowed_until_the_diet_is_safe(percent, status):
    text = find_example("stigler").text
    prices = ObjectiveText.of(text, parse(text))
    assert len(prices.spreadable) == 77
    assert solve(parse(prices.with_spread(Fraction(percent) / 100).text)).status == status


def test_the_least_regret_of_stiglers_diet():
    run = sparse_minimax.analyse(load("stigler"), REGRET)
    assert (round(run.master_bound, 2), round(run.proven_bound, 2)) == (1.53, 1.53)
