"""What the views along a wall and from the apex show is true, by brute force."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.export.figure import ExportOptions, export_frames
from explorer.figures.camera import Extent
from explorer.figures.geometry2d import centre, distance_to_segment, is_inside, sides_of
from explorer.figures.layout.autoscale import fit, uncut
from explorer.figures.layout.compose import lay_out
from explorer.figures.layout.viewpoint import aimed, named_views
from explorer.figures.scene import Mark, NamedRegion
from explorer.figures.style import Role
from support.brute_force import BruteForce, dot
from support.scenes import check_labels, fills, scene_of, walkthrough_for
from support.solid_problems import CASES_IN_3D, EXAMPLES_IN_3D, problem_of

every_case = pytest.mark.parametrize("case", CASES_IN_3D)


class Solved:
    def __init__(self, case):
        self.answer = explorer.solve(problem_of(case), method="outer")
        self.walkthrough, self.truth = walkthrough_of(self.answer), BruteForce(problem_of(case))
        self.verdict = last_page(self.walkthrough)
        self.plan = tuple(self.answer.x.values())
        self.corners = sorted(self.truth.range.vertices)
        self.scene = cache(lambda camera: scene_of(self.verdict.range, camera=camera))


solved = cache(Solved)


def last_page(walkthrough):
    return walkthrough.page(len(walkthrough.step_names) - 1)


def pixel(scene, point):
    return scene.viewport.pixel(np.array(point, float))


def depth_in(polygon, at):
    """Return the distance in pixels from the rim of a polygon, which is negative outside it."""
    return min(distance_to_segment(at, *side) for side in sides_of(polygon)) * (1 if is_inside(at, polygon) else -1)


def points_in(corners, count):
    """Return exact points of a polytope, many of them near its rim."""
    weights = np.random.default_rng(0).dirichlet(np.full(len(corners), 0.2), count)
    wholes = (1000 * weights).round().astype(int).tolist()
    return [[dot(row, axis) / sum(row) for axis in zip(*corners, strict=True)] for row in wholes]


def objective_at(scene, at):
    return list(map(Fraction, scene.viewport.sight_line(at)[1].tolist()))


def plan_named(text, truth):
    """Return the one vertex of X that a label names, in fractions or rounded."""
    numbers = [float(Fraction(number.replace("−", "-"))) for number in re.search(r"\((.*)\)", text)[1].split(", ")]
    (plan,) = (vertex for vertex in truth.region.vertices if np.allclose(np.array(vertex, float), numbers, 0, 0.01))
    return plan


def test_the_cases_have_both_verdicts_for_profits_and_for_costs():
    kinds = {(problem_of(case).sense, solved(case).answer.status) for case in CASES_IN_3D}
    assert kinds == {(sense, status) for sense in ("maximize", "minimize") for status in ("necessary", "none")}


# Along the wall


@every_case
def test_the_first_view_sees_a_wall_of_the_cone_as_a_side_of_its_fill(case):
    run = solved(case)
    scene, normal = run.scene("auto"), run.verdict.range.walls[0].row[:3]
    true_normals = [np.array(row[:3], float) for row in run.truth.cone(run.plan) if any(row)]
    assert any(np.allclose(normal / np.linalg.norm(normal), row / np.linalg.norm(row)) for row in true_normals)
    (fill,) = fills(scene, Role.CONE)
    for along in (np.zeros(3), *np.linalg.svd(normal[None])[2][1:]):
        assert pixel(scene, along)[1] == pytest.approx(min(y for _, y in fill), abs=1e-3)
    assert scene.viewport.frame.top + 10 < min(y for _, y in fill) < scene.viewport.frame.bottom - 10


@every_case
def test_a_witness_is_beyond_the_fill_of_the_cone_and_a_proved_range_is_within_it(case):
    run = solved(case)
    scene = run.scene("auto")
    (fill,) = fills(scene, Role.CONE)
    assert all(scene.viewport.frame.holds(pixel(scene, corner)) for corner in run.corners)
    if run.truth.is_necessary(run.plan):
        assert min(depth_in(fill, pixel(scene, corner)) for corner in run.corners) > -1e-3
    else:
        marks = [mark for mark in scene.elements if isinstance(mark, Mark) and mark.style.role is Role.WITNESS]
        assert [mark.at for mark in marks] == [pytest.approx(pixel(scene, list(run.answer.witness.values())))]
        assert depth_in(fill, marks[0].at) < (-marks[0].radius if case in EXAMPLES_IN_3D else -1e-3)


@every_case
def test_beyond_the_wall_the_plan_is_not_optimal(case):
    run = solved(case)
    (fill,) = fills(run.scene("auto"), Role.CONE)
    for point in points_in(run.corners, 40):
        is_beyond = depth_in(fill, pixel(run.scene("auto"), point)) < -1e-3
        assert not (is_beyond and run.truth.is_optimal(run.plan, point))


@pytest.mark.parametrize(("case", "camera"), [*((case, "auto") for case in (*EXAMPLES_IN_3D, 1)), (2, "apex")])
def test_all_steps_of_an_export_share_the_camera(case, camera):
    run = solved(case)
    steps = range(len(run.walkthrough.step_names))
    frames = list(export_frames(run.walkthrough, steps, ExportOptions(("range",), camera=camera)))
    views = {panel.scene.viewport.view for frame in frames for panel in frame.figure_layout.panels}
    assert len(frames) == len(steps) > 2
    (view,) = views
    assert view.apex if camera == "apex" else view.sees_edge_on(run.verdict.range.walls[0].row)


# From the apex


@every_case
def test_from_the_apex_a_point_is_in_the_polygon_exactly_if_it_is_in_the_cone(case):
    run = solved(case)
    scene = run.scene("apex")
    assert scene.viewport.view.apex
    polygon, *_ = fills(scene, Role.CONE)  # one that leaves the frame fades out, in ever smaller layers
    (outline,) = fills(scene, Role.RANGE)
    judged = 0
    for point in (*run.corners, *points_in(run.corners, 40)):
        assert depth_in(outline, pixel(scene, point)) > -1e-3
        if abs(depth := depth_in(polygon, pixel(scene, point))) > 1e-3:
            assert (depth > 0) == run.truth.is_optimal(run.plan, point)
            judged += 1
    assert judged > 30
    for at in map(tuple, np.random.default_rng(0).uniform((20, 40), (500, 420), (30, 2))):
        assert is_inside(at, polygon) == run.truth.is_optimal(run.plan, objective_at(scene, at))


def named_neighbours(case):
    """Yield each label of a neighbouring cone, with the pixels that it covers or that its leader points at."""
    for label, lines in solved(case).scene("apex").labels:
        if label.text.endswith("is best"):
            yield label.text, label.leader[:1] if label.leader else [at for line in lines for at in line.corners]


@every_case
def test_from_the_apex_a_neighbour_is_named_where_it_is_best(case):
    run = solved(case)
    for text, pixels in named_neighbours(case):
        for objective in (objective_at(run.scene("apex"), at) for at in pixels):
            if text == "no plan is best":
                assert run.truth.region.maximum(run.truth.objective(objective)) is None
            else:
                assert run.truth.is_optimal(plan_named(text, run.truth), objective)
    check_labels(run.scene("apex"))


def test_the_cases_name_many_neighbours():
    texts = [text for case in CASES_IN_3D for text, _ in named_neighbours(case)]
    assert len(texts) >= 2 * len(CASES_IN_3D)
    assert "no plan is best" in texts


@every_case
def test_possible_optima_open_from_the_apex_with_each_cell_named_after_its_winner(case):
    truth = solved(case).truth
    scene = scene_of(last_page(walkthrough_of(explorer.possible(problem_of(case)))).range)
    assert scene.viewport.view.apex
    cells = [label for label, _ in scene.labels if label.text.endswith("%") and isinstance(label.subject, NamedRegion)]
    assert cells
    for label in cells:
        assert truth.is_optimal(plan_named(label.text, truth), objective_at(scene, centre(label.subject.polygon)))


@pytest.mark.parametrize(
    ("objective", "interval", "is_offered"),
    [
        ("a x + b y + c z", "[1, 2]", True),
        ("a x + b y + c z", "[-2, -1]", True),
        ("(a + 1) x + b y + c z", "[1, 2]", False),
        ("a x + b y + c z + w", "[1, 2]", False),
        ("a x + b y + c z", "[-1, 2]", False),
        ("a x + b y + c z", "[0, 2]", False),
    ],
    ids=["positive", "negative", "constant part", "known coefficient", "origin inside", "origin at a corner"],
)
def test_the_view_from_the_apex_is_offered_only_where_it_is_valid(objective, interval, is_offered):
    ranges = "".join(f"{name} in {interval}\n" for name in "abc")
    walkthrough = walkthrough_for(f"max {objective}\nst x + 2 y + 3 z + 4 w <= 6\nuncertain\n{ranges}")
    for index in range(len(walkthrough.step_names)):
        diagram = walkthrough.page(index).range
        assert ("apex" in named_views(diagram)) == is_offered
        assert (aimed(fit(diagram), diagram, "apex").apex is not None) == is_offered


# The plot of plans


def assert_plan_is_on_the_solid(scene):
    (star,) = (mark for mark in scene.elements if isinstance(mark, Mark) and mark.marker == "star")
    assert max(depth_in(face, star.at) for face in fills(scene, Role.REGION)) > -0.01


@every_case
def test_the_plan_lies_on_the_solid(case):
    assert named_views(solved(case).verdict.plans) == ["axes"]
    assert_plan_is_on_the_solid(scene_of(solved(case).verdict.plans))


def plans_reaching(limit, last_row):
    return last_page(walkthrough_for(f"max [1, 2] x + y - z\nst x <= {limit}\ny <= 5\n{last_row}\n")).plans


@pytest.mark.parametrize("limit", [7, 30, 1000, 10**6])
@pytest.mark.parametrize("last_row", ["z <= 5", "z >= 0"], ids=["bounded", "unbounded"])
def test_the_plan_lies_on_the_solid_however_far_that_reaches(last_row, limit):
    diagram = plans_reaching(limit, last_row)
    assert_plan_is_on_the_solid(scene_of(diagram))
    # A drag starts from the view of a smaller solid, and the reader may have zoomed out.
    view = replace(fit(plans_reaching(5, last_row)), window=Extent((-limit / 3, -limit / 3), (limit / 3, limit / 3)))
    assert_plan_is_on_the_solid(lay_out(diagram, uncut(view, diagram), 520, 460))
