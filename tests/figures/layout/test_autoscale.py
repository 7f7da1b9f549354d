"""The first view: scales in any units, what fills the plot, and when a view is kept."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import explorer
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.geometry.projection import projection
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, as_floats
from explorer.figures.diagram import ArrowItem, BoundaryItem, ConeItem, Diagram, Focus
from explorer.figures.layout.autoscale import fit, still_fits
from explorer.figures.layout.compose import lay_out
from explorer.figures.scene import Area, Lines
from explorer.figures.style import Role
from explorer.walkthrough.base import Selection
from support.scenes import scene_of, walkthrough_for

COWS = "maximize [300,500] cows + [4,9] hens\nsubject to\n50 cows + hens <= 1000\ncows <= 12"
BARLEY = """minimize [0.0031,0.0046] barley + [420,610] protein
subject to
0.002 barley + 150 protein >= 900
0.0004 barley + 120 protein >= 360"""


def box(low, high):
    return Polyhedron.of_box(EXACT, EXACT.array(low), EXACT.array(high))


def diagram_of(*shapes, **focus):
    return Diagram("", tuple("xyz"[: shapes[0].dimension]), (), Focus(shapes, **focus))


def shown(diagram):
    view = fit(diagram)
    return np.array(view.box or view.window)[:, : diagram.dimension]


def shares(diagram, shape):
    """Return how much of each axis a shape takes up."""
    return np.ptp(as_floats(shape.generators.vertices), axis=0) / np.ptp(shown(diagram), axis=0)


def in_other_units(shape, factors):
    return Polyhedron(EXACT, shape.normals / EXACT.array(factors), shape.offsets, shape.equations)


def rows(*data):
    return Polyhedron.of_inequalities(EXACT, EXACT.array(data)[:, :-1], EXACT.array(data)[:, -1])


SHAPES = {
    "box": box([3, 4], [5, 7]),
    "narrow": box([99, 99], [101, 101]),
    "flat": box([4, 3], [4, 6]),
    "point": box([4, 5], [4, 5]),
    "unbounded": rows([-2, -1, -6], [-1, -2, -6], [-1, 0, 0], [0, -1, 0]),
    "wedge": rows([1, -2, 0], [-2, 1, 0]),
    "vertices on one axis": rows([1, -1, 4], [-1, 0, 0], [0, -1, 0]),
    "solid": box([3, 4, 2], [5, 7, 5]),
    "flat solid": box([3, 4, 2], [5, 4, 5]),
    "unbounded solid": rows([-1, -2, -1, -6], [-1, 0, 0, 0], [0, -1, 0, 0], [0, 0, -1, 0]),
}


@pytest.mark.parametrize("name", SHAPES)
def test_a_change_of_units_leaves_the_picture_as_it_is(name):
    shape = SHAPES[name]
    assert fit(diagram_of(shape)).stretch == 1
    assert len(set(fit(diagram_of(shape)).units)) <= 1
    pictures = []
    for factor in (100, 10**7, Fraction(1, 10**5)):
        factors = [1, factor, 1][: shape.dimension]
        pictures.append(shown(diagram_of(in_other_units(shape, factors))) / np.array(factors, float))
    assert pictures[1] == pytest.approx(pictures[0])
    assert pictures[2] == pytest.approx(pictures[0])
    assert np.ptp(pictures[0], axis=0).max() <= 3 * np.ptp(pictures[0], axis=0).min()


def test_a_first_simplex_does_not_hide_that_units_differ():
    profits, simplex = box([300, 4], [500, 9]), rows([-1, 0, -300], [0, -1, -4], [1, 1, 509])
    assert fit(diagram_of(profits, simplex)).stretch is None
    assert shares(diagram_of(profits, context=(simplex,)), profits).min() > 0.25


def test_constraints_that_contradict_each_other_are_scaled_apart_too():
    plans = walkthrough_for(COWS.replace("<= 12", ">= 25")).page(0).plans
    assert fit(plans).stretch is None
    assert np.ptp(shown(plans), axis=0)[0] < 100


def test_a_plan_at_the_origin_has_room_for_its_arrow():
    region = box([0, 0], [10, 10])
    assert (shown(diagram_of(region, points=(np.zeros(2),)))[0] < -1.5).all()
    assert (shown(diagram_of(region, points=(np.array([0, 10.0]),)))[0] > -0.5).all()


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_context_is_shown_as_far_as_it_leaves_the_focus_large(dimension):
    subject, near, far = (box([100] * dimension, [end] * dimension) for end in (102, 103, 900))
    assert shares(diagram_of(subject), subject).min() > 0.55
    assert (shown(diagram_of(subject, context=(near,)))[1] > 103).all()
    diagram = diagram_of(subject, context=(far,))
    low, high = shown(diagram)
    assert shares(diagram, subject).min() > 1 / 3
    assert (low > 99.5).all()
    assert (high > 103).all()


def test_the_origin_is_shown_if_it_is_near_and_wanted():
    assert (shown(diagram_of(SHAPES["box"]))[0] < 0).all()
    assert (shown(diagram_of(SHAPES["box"], wants_origin=False))[0] > 2).all()


@pytest.mark.parametrize("point", [(25, 40), (0, -0.4), (0.004, 0.003), (0, 0)])
def test_the_slack_of_a_projection_is_not_zoomed_into(point):
    corner = np.array([*point, 1.0, 2.0])
    image = projection(Polyhedron.of_box(FLOAT, corner, corner), np.eye(5)[:2])
    assert np.ptp(shown(diagram_of(image)), axis=0).min() > 0.5 * (np.abs(point).max() or 1)


@pytest.mark.parametrize("start", [10**6, 10**9])
def test_a_narrow_range_that_is_real_fills_the_plot(start):
    subject = box([start, start], [start + 1, start + 1])
    assert shares(diagram_of(subject), subject).min() > 0.5


@pytest.mark.parametrize("name", SHAPES)
def test_a_view_is_kept_for_a_tighter_focus_but_not_for_other_units(name):
    shape = SHAPES[name]
    verdict = diagram_of(shape)
    for reach in (1, 8, 12, 1000):
        cover = box([0] * shape.dimension, [reach] * shape.dimension)
        assert still_fits(fit(diagram_of(shape, context=(cover,))), verdict)
    flattened = diagram_of(in_other_units(shape, [1, Fraction(1, 100), 1][: shape.dimension]))
    assert still_fits(fit(flattened), flattened)
    assert not still_fits(fit(verdict), flattened)


def test_a_view_is_given_up_for_a_tiny_focus_or_one_outside_it():
    view = fit(diagram_of(box([0, 0], [10, 10])))
    assert still_fits(view, diagram_of(box([4, 4], [7, 5])))
    assert not still_fits(view, diagram_of(box([4, 4], [5, 5])))
    assert not still_fits(view, diagram_of(box([0, 0], [3, 3])))
    assert not still_fits(view, diagram_of(box([4, 4], [12, 9])))


def _direction(scene):
    """Return the unit vector of the only stroke of the objective in a scene."""
    ((start, end),) = next(e for e in scene.elements if isinstance(e, Lines) and e.style.role is Role.OBJECTIVE)[0]
    return np.subtract(end, start) / math.dist(start, end)


@pytest.mark.parametrize("text", [COWS, BARLEY], ids=["cows", "barley"])
def test_an_objective_is_perpendicular_to_its_level_line_and_inside_its_cone(text):
    walkthrough = walkthrough_for(text)
    plans = walkthrough.page(len(walkthrough.step_names) - 1, Selection()).plans
    view = fit(plans)
    assert view.stretch is None

    def drawn(kind, role):
        item = next(item for item in plans.items if isinstance(item, kind) and item.style.role is role)
        return lay_out(replace(plans, items=(item,)), view, 600, 400)

    arrow, level = (_direction(drawn(kind, Role.OBJECTIVE)) for kind in (ArrowItem, BoundaryItem))
    assert arrow @ level == pytest.approx(0, abs=1e-6)
    assert np.abs(arrow).min() > 0.3
    scene = drawn(ConeItem, Role.CONE)
    apex = scene.viewport.pixel(next(item.origin for item in plans.items if isinstance(item, ConeItem)))
    rim = np.array(next(element for element in scene.elements if isinstance(element, Area)).points) - apex
    turns = [arrow[0] * down - arrow[1] * across for across, down in rim if math.hypot(across, down) > 1]
    assert min(turns) < 0 < max(turns)


@pytest.mark.parametrize("text", [COWS, BARLEY], ids=["cows", "barley"])
@pytest.mark.parametrize("analysis", [explorer.possible, explorer.sensitivity], ids=["possible", "sensitivity"])
def test_neither_plot_is_flattened_in_unlike_units(text, analysis):
    walkthrough = walkthrough_for(text, analysis)
    for diagram in walkthrough.page(len(walkthrough.step_names) - 1, Selection()).plots.values():
        viewport = scene_of(diagram).viewport
        corners = [viewport.pixel(vertex) for vertex in diagram.focus.shapes[0].generators.vertices]
        assert np.ptp(corners, axis=0).min() > 40
