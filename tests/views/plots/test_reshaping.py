"""Dragging the vertices of X, turning bounds, and dragging in a slice."""

import numpy as np
import pytest

import explorer
from explorer.editing.gestures.hit_actions import OBJECTIVE, TURN
from explorer.figures.reduction import DimensionReduction
from explorer.figures.style import Kind

POLYGON = "max [1, 2] x + [1, 2] y\nst\n  a: x + 2 y <= 12\n  b: 2 x + y <= 12\n"
FOUR = """max [3, 5] a + [2, 4] b + [4, 6] c + [1, 2] d
st
  3 a + b + 3 c + d <= 20
  a + 2 b + c + 2 d <= 15
  3 c <= 7
"""


def drag(plot, start, end):
    plot.drag(plot.pixel(*start), plot.pixel(*end))


def test_the_optimal_vertex_moves_while_its_neighbours_stay_and_one_undo_restores_it(app):
    app.load(POLYGON)
    app.plans.click(app.plans.pixel(4, 4))
    assert "(4, 4) is necessarily optimal" in app.narration
    drag(app.plans, (4, 4), (5, 4))
    assert app.text.endswith("a: 2 x + 5 y <= 30\n  b: 4 x + y <= 24\n")
    assert app.workspace.request.selection.plan is None
    app.press("Ctrl+Z")
    assert app.text == POLYGON


@pytest.mark.parametrize(
    ("more", "start", "end", "vertices"),
    [
        ("", (6, 0), (5, 0.05), {(0, 0), (5, 0), (4, 4), (0, 6)}),
        ("", (6, 0), (5, 1), {(0, 0), (5, 1), (4, 4), (0, 6)}),
        ("", (0, 0), (1, 1), {(1, 1), (6, 0), (4, 4), (0, 6)}),
        ("  x + y <= 8\n", (4, 4), (5, 5), {(0, 0), (6, 0), (5, 5), (0, 6)}),
        ("bounds\n  y free\n", (4, 4), (3, 4), {(3, 4), (0, 6)}),
    ],
)
def test_any_vertex_goes_where_it_is_put(app, more, start, end, vertices):
    app.load(POLYGON + more)
    drag(app.plans, start, end)
    assert app.plans.vertices_of("X") == {tuple(map(str, vertex)) for vertex in vertices}


def test_a_vertex_in_space_stays_on_its_axis(app):
    app.load("max [1, 2] x + [1, 2] y + [1, 2] z\nst\n  x + y + z <= 6\n")
    drag(app.plans, (6, 0, 0), (4, 0, 0))
    assert app.text.endswith("st\n  x + y + z <= 4\n")


def test_a_turned_bound_stays_selected_among_the_constraints(app):
    app.load(POLYGON + "bounds\n  x >= 1\n  y <= 5\n")
    app.plans.click(app.plans.pixel(1.5, 5))
    handle = app.plans.handle(TURN)
    app.plans.drag(handle, (handle[0] + 8, handle[1]))
    assert set(explorer.parse(app.text).constraints[2].terms) == {"x", "y"}
    assert app.plans.canvas.selected == (Kind.REGION_ROW, 2)


@pytest.fixture
def sliced(app):
    app.load(FOUR)
    for side in ("plans", "range"):
        app.workspace.choose_reduction(side, DimensionReduction("slice", (0, 1)))
    app.settle()
    return app


def test_a_line_in_a_slice_stays_under_the_pointer_while_the_optimum_moves(sliced):
    plot = sliced.plans
    caption = plot.canvas.diagram.caption
    plot.down(plot.pixel(4, 1))
    plot.move(plot.pixel(1, 1))
    plot.move(plot.pixel(-2, 1))
    assert plot.canvas.diagram.caption == caption
    plot.move(plot.pixel(3, 1))
    assert "3 a + b + 3 c + d <= 17\n" in sliced.text
    assert ("10/3", "0") in plot.vertices_of("X")
    plot.up(plot.pixel(3, 1))
    assert sliced.workspace.request.reductions["plans"].anchor is None


def test_turning_in_a_slice_keeps_the_other_coefficients(sliced):
    sliced.plans.click(sliced.plans.pixel(4, 1))
    handle = sliced.plans.handle(TURN)
    sliced.plans.drag(handle, (handle[0], handle[1] - 15))
    terms = explorer.parse(sliced.text).constraints[0].terms
    assert (terms["c"], terms["d"]) == (3, 1)
    assert terms["b"] > 1


def test_the_range_the_objective_and_a_plan_move_within_a_slice(sliced):
    sliced.plans.click(sliced.plans.pixel(1, 2))
    assert np.allclose(np.array(sliced.workspace.request.selection.plan, float), (1, 2, 7 / 3, 0))
    drag(sliced.range, (3.5, 3.5), (4, 3.5))
    assert sliced.text.startswith("max [3.5, 5.5] a + [2, 4] b + [4, 6] c + [1, 2] d")
    sliced.workspace.go_to(1)
    sliced.range.drag(sliced.range.handle(OBJECTIVE), sliced.range.pixel(4, 2.5))
    assert sliced.workspace.request.selection.objective == (4, 2.5, 5, 1.5)


def test_a_projection_says_how_to_drag(app):
    hints = []
    app.load(FOUR)
    app.workspace.hinted.connect(hints.append)
    app.plans.hover(app.plans.pixel(1, 1))
    assert hints == ["To drag, choose Slice under the plot"]
