from dataclasses import replace

import numpy as np
import pytest

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import FLOAT
from explorer.figures.camera import Viewport
from explorer.figures.charts import chart, series
from explorer.figures.diagram import BoundaryItem, PointItem, PolyhedronItem
from explorer.figures.geometry2d import Rect, centre, is_inside
from explorer.figures.layout.autoscale import fit
from explorer.figures.layout.compose import RenderOptions, lay_out
from explorer.figures.layout.label_memory import LabelMemory
from explorer.figures.layout.label_positions import exactly
from explorer.figures.layout.label_request import LabelRequest, Rank
from explorer.figures.layout.scene_builder import SceneBuilder
from explorer.figures.scene import Lines, Mark, NamedLine, NamedPoint, Text
from explorer.figures.style import Role, Style
from support.label_truth import faults, unrequested
from support.scenes import check_labels, scene_of, walkthrough_for

CONE, RANGE, CUT = Style(Role.CONE, 1.6, fill=0.14), Style(Role.RANGE, 1.8, fill=0.5), Style(Role.CUT, 2.0)


def plot(*items):
    return chart(("a", "b"), items, [(0, 0), (10, 10)], ())


def square(low, high, style, label):
    return PolyhedronItem(Polyhedron.of_box(FLOAT, np.full(2, float(low)), np.full(2, float(high))), style, label)


def point(x, y, label="", is_prominent=True):
    return PointItem(np.array([x, y], float), Style(Role.WITNESS), "cross", label, is_prominent=is_prominent)


def find(scene, text):
    return next((label, lines) for label, lines in scene.labels if label.text == text)


def middle_of(lines):
    return centre([corner for line in lines for corner in line.corners])


def moved(scene, text, to, **changes):
    """Return the scene with a label's centre put somewhere else, and with these changes to its record."""
    label, lines = find(scene, text)
    (x, y), changed = middle_of(lines), label._replace(**changes)
    shifted = [line._replace(at=(line.at[0] + to[0] - x, line.at[1] + to[1] - y), part_of=changed) for line in lines]
    return replace(scene, elements=(*(element for element in scene.elements if element not in lines), *shifted))


def adding(scene, *elements):
    return replace(scene, elements=(*scene.elements, *elements))


@pytest.fixture(scope="module")
def sample():
    cut = BoundaryItem(np.array([0.0, 1.0]), 9.0, CUT, "cut", is_prominent=True)
    items = (
        square(0, 8, CONE, "cone"),
        square(2, 5, RANGE, "Φ"),
        square(9.5, 9.6, CONE, "tiny"),
        cut,
        point(7, 1, "x"),
    )
    scene = scene_of(plot(*items))
    check_labels(scene)
    return scene


def test_the_check_finds_a_name_outside_its_region_or_inside_another(sample):
    assert "cone is outside its region" in faults(moved(sample, "cone", sample.viewport.from_plane(9, 4)))
    assert "cone is inside another region" in faults(moved(sample, "cone", sample.viewport.from_plane(3, 4.5)))


def test_the_check_finds_a_label_that_is_nearer_another_point_or_line(sample):
    x, y = middle_of(find(sample, "x")[1])
    assert "x is nearer something else" in faults(adding(sample, Mark((x + 7, y), "dot", 2, CUT)))
    assert "x is far from what it names" in faults(moved(sample, "x", (x - 60, y)))
    x, y = middle_of(find(sample, "cut")[1])
    assert "cut is nearer something else" in faults(adding(sample, Lines([((x + 11, y - 9), (x + 11, y + 9))], CUT)))


def test_the_check_finds_a_wrong_leader(sample):
    label, lines = find(sample, "tiny")
    (tip, tail), at = label.leader, middle_of(lines)
    for leader, fault in ((((tip[0] - 20, tip[1]), tail), "ends elsewhere"), ((tip, (0, 0)), "starts elsewhere")):
        wrong = moved(sample, "tiny", at, leader=leader)
        assert "tiny has a leader that is not drawn" in faults(wrong)
        assert f"tiny has a leader that {fault}" in faults(adding(wrong, Lines([leader], CONE)))


def test_the_check_finds_illegible_text(sample):
    x, y = at = middle_of(find(sample, "cone")[1])
    assert "cone is struck through" in faults(adding(sample, Lines([((x, 0), (x, y + 30))], Style(Role.GRID, 1.0))))
    assert "cone covers a marker" in faults(adding(sample, Mark(at, "dot", 4, CUT)))
    assert "cone overlaps other" in faults(adding(sample, Text(at, "other", CUT)))
    assert "cone leaves the page" in faults(moved(sample, "cone", (0, 0)))


def test_the_check_finds_a_lost_label_and_a_cut_number(sample):
    assert list(unrequested(plot(point(7, 1, "x"), point(3, 3, "better")), sample)) == ["better"]
    label, (line,) = find(sample, "x")
    assert "x = 125 is cut to 12…" in faults(
        adding(sample, line._replace(text="x = 12…", part_of=label._replace(text="x = 125")))
    )
    crowded = scene_of(plot(*(point(5, 5, f"witness {index}") for index in range(12))), 140, 110)
    assert any(fault.endswith("is left out") for fault in faults(crowded))


@pytest.mark.parametrize("step", range(5))
def test_the_names_of_the_cone_and_of_the_range_are_inside_them_on_a_slide(step):
    scene = scene_of(walkthrough_for("factory-triangle").page(step).range, 455, 428)
    triangle = [scene.viewport.from_plane(*at) for at in ((3, 3.5), (5, 3.5), (5, 2))]
    cone = [scene.viewport.from_plane(*at) for at in ((0, 0), (30, 10), (30, 40))]
    names = {label.text: lines for label, lines in scene.labels}
    assert all(is_inside(corner, triangle) for corner in names["Φ"][0].corners)
    (lines,) = (lines for text, lines in names.items() if "cone" in text)
    assert all(is_inside(at, cone) and not is_inside(at, triangle) for line in lines for at in line.corners)


def test_a_name_keeps_out_of_a_smaller_region_that_holds_its_centre():
    scene = scene_of(plot(square(0, 10, CONE, "cone"), square(2, 8, RANGE._replace(width=0), "Φ")))
    inner = find(scene, "Φ")[0].subject.polygon
    assert not any(is_inside(corner, inner) for corner in find(scene, "cone")[1][0].corners)


def test_a_set_without_area_is_named_as_a_line_or_a_point():
    segment = PolyhedronItem(Polyhedron.of_box(FLOAT, np.array([2.0, 1.0]), np.array([2.0, 6.0])), CONE, "cone")
    scene = scene_of(plot(segment, square(7, 7, RANGE, "Φ")))
    assert [type(find(scene, text)[0].subject) for text in ("cone", "Φ")] == [NamedLine, NamedPoint]
    check_labels(scene)


def test_a_point_amid_others_gets_a_leader_or_if_optional_no_label():
    ring = [point(5 + 0.3 * np.cos(angle), 5 + 0.3 * np.sin(angle)) for angle in np.arange(8) * np.pi / 4]
    scene = scene_of(plot(*ring, point(5, 5, "witness")))
    assert find(scene, "witness")[0].leader
    check_labels(scene)
    assert not scene_of(plot(*ring, point(5, 5, "(5, 5)", is_prominent=False))).labels


def test_a_cut_that_barely_shows_keeps_its_label():
    scene = scene_of(plot(BoundaryItem(np.array([1.0, 1.0]), 20.6, CUT, "cut: 3 a + 4 b ≤ 23", is_prominent=True)))
    assert find(scene, "cut: 3 a + 4 b ≤ 23")[0].leader
    check_labels(scene)


@pytest.mark.parametrize(("count", "is_whole"), [(4, True), (40, False), (4000, False)])
def test_a_long_label_is_wrapped_and_never_cut_within_a_number(count, is_whole):
    text = "x* = (" + ", ".join(["10921/18972"] * count) + ")"
    scene = scene_of(plot(point(5, 5, text)), 300, 280)
    assert (" ".join(line.text for line in find(scene, text)[1]) == text) == is_whole
    check_labels(scene)


def test_labels_follow_a_drag_without_jumping():
    scenes = [
        scene_of(plot(square(0, 10, CONE, "cone"), square(1, 4 + step / 50, RANGE, "Φ"), point(4 + step / 50, 4, "x")))
        for step in range(20)
    ]
    for text in ("cone", "Φ", "x"):
        assert np.abs(np.diff([middle_of(find(scene, text)[1]) for scene in scenes], axis=0)).max() < 25


def test_the_name_of_a_series_keeps_off_the_other_series():
    lower = series([(0, 0), (5, 5)], Style(Role.CONE, 2.0), "dot", "lower")
    scene = scene_of(plot(*lower, *series([(0, 5.3), (10, 5.3)], CUT, "square", "upper")))
    label, lines = find(scene, "lower")
    assert label.subject.other_series
    assert middle_of(lines)[1] > label.subject.at[1]
    check_labels(scene)


def test_a_label_that_the_user_moves_away_gets_a_leader():
    diagram = plot(square(2, 5, RANGE, "Φ"), point(7, 1, "x"))
    scene = lay_out(diagram, fit(diagram), 500, 400, RenderOptions(moved={"Φ": (0.8, 0.2), "x": (0.9, 0.5)}))
    assert middle_of(find(scene, "Φ")[1]) == pytest.approx((400, 80))
    assert all(label.leader for label, _ in scene.labels)
    check_labels(scene)


def test_the_name_of_an_axis_has_its_place_within_the_bounds():
    diagram, bounds = plot(), Rect(0, 0, 200, 150)
    builder = SceneBuilder(Viewport(fit(diagram), bounds), bounds, 1.0)
    builder.label_requests.append(LabelRequest("c₃", Style(Role.INK), exactly((90, 200), (0, 1)), Rank.AXIS_NAME))
    (text,) = builder.build({}, LabelMemory())  # and no leader to what lies below
    assert text.part_of.subject.at == (90, 150)
    assert bounds.holds_all(text.corners)
