"""What the plot of Φ says about a plan's regret or rate, against brute force."""

import re
from fractions import Fraction
from random import Random

import numpy as np
import pytest

import explorer
from explorer.analyses.minimax.marks import telling_axes
from explorer.analyses.result import walkthrough_of
from explorer.engine.numeric.arithmetic import as_floats
from explorer.figures.diagram import PathItem, PointItem, PolyhedronItem
from explorer.figures.style import Kind, Link, Role
from explorer.walkthrough.base import Selection
from support.brute_force import BruteForce, dot
from support.random_problems import seeds
from support.scenes import walkthrough_for


def competing_plans(seed):
    """Profits or costs, in one to four parameters, over a range so wide that several vertices are optimal."""
    random = Random(seed)
    size = (2, 1, 2, 3, 2, 4)[seed % 6]
    names = [f"x{index}" for index in range(2 if size < 3 else size)]
    weights = [f"[{random.randint(1, 3)}, {random.randint(5, 9)}]" for _ in names]
    if size == 1:
        weights[1] = "4"
    is_cost = random.random() < 0.4

    def form(factors):
        return " + ".join(f"{factor} {name}" for factor, name in zip(factors, names, strict=True))

    rows = [
        f"{form([random.randint(1, 6) for _ in names])} {'>=' if is_cost else '<='} {random.randint(18, 24)}"
        for _ in range(3 if size < 4 else 2)
    ]
    return explorer.parse("\n".join([f"{'min' if is_cost else 'max'} {form(weights)}", "subject to", *rows, ""]))


class Truth:
    """The level of the plan that a page shows, by its definition."""

    def __init__(self, problem, page, is_rate):
        self.brute, self.is_rate = BruteForce(problem), is_rate
        mark = next(
            item for item in page.plans.items if isinstance(item, PointItem) and re.match(r"x( =|$)", item.label)
        )
        self.plan = as_floats(mark.point).tolist()
        self.ideal = 1 if is_rate else 0

    def level(self, point):
        objective = self.brute.objective([Fraction(value) for value in as_floats(np.array(point)).tolist()])
        optimum = float(max(dot(objective, vertex) for vertex in self.brute.region.vertices))
        return dot(objective, self.plan) / optimum if self.is_rate else optimum - dot(objective, self.plan)

    def loss(self, point):
        return abs(self.level(point) - self.ideal)


def number_in(label):
    return float(Fraction(label.split()[-1].lstrip("≈").replace("−", "-")))


def holds(shape, point):
    return (as_floats(shape.rows) @ [*point, 1] <= 1e-12).all()


def check_marks(diagram, truth):
    worst = max(map(truth.loss, truth.brute.range.vertices))
    crosses = [item for item in diagram.items if isinstance(item, PointItem) and item.marker == "cross"]
    expected = [each for each in truth.brute.range.vertices if worst > 1e-9 and truth.loss(each) > worst - 1e-9]
    assert all(truth.loss(cross.point) == pytest.approx(worst) for cross in crosses)
    marked = [tuple(as_floats(cross.point).round(9)) for cross in crosses]
    assert len(set(marked)) == len(marked)
    assert {tuple(np.array(each, float).round(9)) for each in expected} <= set(marked)
    for item in diagram.items:
        if isinstance(item, PointItem | PathItem) and re.search(r"(^|\s|≈)[\d./]+$", item.label):
            for point in [item.point] if isinstance(item, PointItem) else item.points:
                assert truth.level(point) == pytest.approx(number_in(item.label), rel=1e-3, abs=1e-9), item.label


def check_shading(diagram, truth, random):
    sets = [item for item in diagram.items if isinstance(item, PolyhedronItem)]
    tiles = [item for item in sets if item.style.fill]
    corners = np.array(sorted(truth.brute.range.vertices), float)
    shades = []
    for _ in range(25):
        weights = np.array([random.random() ** 4 for _ in corners])
        point = weights @ corners / weights.sum()
        (tile,) = (item for item in tiles if holds(item.shape, point))
        if tile.style.role is Role.CONE:
            assert truth.loss(point) < 1e-9
        elif diagram.dimension < 3:
            shades.append((truth.loss(point), tile.style.fill))
        objective = truth.brute.objective(point.tolist())
        for cell in sets:
            if cell.links and cell.links[0].kind is Kind.PLAN and holds(cell.shape, point):
                value = dot(objective, as_floats(np.array(cell.links[0].key)).tolist())
                assert value == pytest.approx(max(dot(objective, each) for each in truth.brute.region.vertices))
    fills = [fill for _, fill in sorted(shades)]
    assert fills == sorted(fills)
    for item in diagram.items:
        if item.style.role is Role.CONE and isinstance(item, PointItem | PathItem):
            least = truth.loss(item.point if isinstance(item, PointItem) else item.points[0])
            assert all(least <= loss + 1e-9 for loss, _ in shades)


@pytest.mark.parametrize("analysis", [explorer.regret, explorer.rate])
@pytest.mark.parametrize("seed", seeds(12))
def test_bands_contours_and_worst_scenarios_are_true(seed, analysis):
    problem = competing_plans(seed)
    settings = [{}, {"engine": "float"}, {"method": "two-phase"}, {"first_cut": True}, {}][seed % 5]
    if analysis is explorer.rate or len(problem.parameters) > 3:
        settings = {"engine": settings.get("engine", "auto")}
    walkthrough = walkthrough_of(analysis(problem, **settings))
    for index in range(len(walkthrough.step_names)):
        page = walkthrough.page(index)
        if page.range.is_chart:  # a plane through Φ, which has tests of its own
            continue
        truth = Truth(problem, page, analysis is explorer.rate)
        check_marks(page.range, truth)
        if page.range.dimension <= 3:
            check_shading(page.range, truth, Random(seed))


def labels_of(diagram):
    return [item.label for item in diagram.items if item.label]


def last_page(source, analysis=explorer.regret, selection=Selection(), **settings):  # noqa: B008 - immutable
    walkthrough = walkthrough_for(source, analysis, **settings)
    return walkthrough.page(walkthrough.initial_step, selection)


def test_the_compromise_is_shown_to_balance_two_scenarios():
    page = last_page("factory-regret")
    assert {"(2, 9) is best", "(6, 6) is best", "regret 0", "0.5", "1"} <= set(labels_of(page.range))
    assert [label.split("\n")[0] for label in labels_of(page.range) if "worst" in label] == ["worst: c⁰", "worst: c¹"]
    assert {"(2, 9)\nbest for c⁰", "(6, 6)\nbest for c¹"} <= set(labels_of(page.plans))


def test_a_plan_without_regret_has_no_worst_scenario():
    diagram = last_page("factory-triangle").range
    assert diagram.caption == "x has regret 0 throughout"
    assert not any("worst" in label for label in labels_of(diagram))


def test_the_map_of_winners_takes_the_place_of_the_bands():
    diagram = last_page("factory-regret", selection=Selection(shows_winners=True)).range
    filled = [item for item in diagram.items if isinstance(item, PolyhedronItem) and item.style.fill]
    assert [item.style.role for item in filled] == [Role.WINNER] * 2


def test_a_large_problem_keeps_its_worst_scenarios_without_bands(monkeypatch):
    monkeypatch.setattr("explorer.engine.minimax.cells._MAX_LPS", 0)
    diagram = last_page("factory-regret", method="bilevel").range
    assert sum(Link(Kind.RANGE) in item.links for item in diagram.items) == 1
    assert sum("worst" in label for label in labels_of(diagram)) == 2


def test_the_curve_over_one_parameter_is_the_rate():
    problem = competing_plans(1)
    walkthrough = walkthrough_of(explorer.rate(problem))
    page = walkthrough.page(walkthrough.initial_step)
    (curve,) = page.details["Scenarios"]().items
    truth = Truth(problem, page, is_rate=True)
    assert curve.points[:, 1] == pytest.approx([truth.level([at]) for at in curve.points[:, 0]])


def test_a_projection_keeps_the_worst_scenarios_apart():
    points = np.array([[0, 0, 0, 0], [9, 9, 0, 1], [9, 9, 1, 0], [9, 9, 1, 1]], float)
    assert telling_axes(list(points))[:2] == (2, 3)
