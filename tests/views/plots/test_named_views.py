import math

import numpy as np
import pytest
from PySide6.QtWidgets import QMenu

from explorer.figures.geometry2d import distance_to_segment, hull, sides_of
from explorer.figures.layout.viewpoint import name_of
from support.scenes import texts_of
from support.window_driver import SHIFT

BACKGROUND = (30, 60)
CUBE = "max [1, 2] x + [1, 2] y + [1, 2] z\nst\n x <= 4\n y <= 4\n z <= 4\n"


@pytest.fixture
def app(new_window):
    app = new_window("late-witness")
    app.press("End")
    return app


@pytest.fixture
def button(app):
    return app.window.plots["range"].apex_button


def look(app, name):
    app.range.canvas.aim(name)
    app.range.canvas.finish_turn()


def corners(plot):
    return [plot.pixel(*vertex) for vertex in plot.canvas.diagram.focus.shapes[0].generators.vertices]


def test_the_plot_opens_along_the_wall_and_steps_keep_each_named_view(app):
    canvas = app.range.canvas
    assert canvas.view.sees_edge_on(canvas.diagram.walls[0].row)
    for name in ("wall", "apex"):
        look(app, name)
        before = canvas.view
        for key in ("Home", "Right", "Right", "End"):
            app.press(key)
            assert name_of(canvas.view) == name
            assert canvas.view.apex == before.apex
            assert name == "apex" or canvas.view.camera.basis == pytest.approx(before.camera.basis)


def test_the_button_turns_to_the_apex_and_back(app, button):
    before = app.range.pixel(6, 4, 9)
    button.click()
    assert app.range.pixel(6, 4, 9) == pytest.approx(before)  # the turn starts from the old picture
    app.range.canvas.finish_turn()
    assert {"seen from the apex", "cutting", "sewing", "packing"} <= set(app.range.labels)
    menu = app.window.plots["range"].findChild(QMenu)
    menu.aboutToShow.emit()
    assert [action.text() for action in menu.actions() if action.isChecked()] == ["From the Apex"]
    preview = app.window.export_actions.open_dialog().preview
    assert "seen from the apex" in [text.text for text in texts_of(preview.figure_layout.panels[1].scene)]
    button.click()
    assert name_of(app.range.canvas.view) == "wall"


@pytest.mark.parametrize("name", ["wall", "apex", "axes"])
def test_an_orbit_leaves_every_named_view(app, button, name):
    look(app, name)
    before = app.range.canvas.view.camera
    app.range.drag(BACKGROUND, (90, 80), moves=1)
    assert name_of(app.range.canvas.view) is None
    assert app.range.canvas.view.camera == before.turned(-27, 9)
    assert not button.isChecked()


@pytest.mark.parametrize("edit", [("c1 x1", "(c1 + 1) x1"), ("19 <=", "-19 <=")])
def test_the_apex_is_left_and_not_offered_once_it_is_invalid(app, button, edit):
    text = app.text.replace("[6, 8]", "[-8, 8]").replace("[6, 9]", "[-9, 9]").replace("c1 - c2 <= 2", "c2 >= -7")
    app.load(text)
    look(app, "apex")
    app.range.canvas.zoom(1.2)
    assert button.isVisible()
    assert not app.window.plots["plans"].apex_button.isVisible()
    app.workspace.edit(text.replace(*edit))
    app.settle()
    assert not button.isVisible()
    assert app.range.canvas.view.apex is None


def test_from_the_apex_a_side_follows_the_pointer(app):
    look(app, "apex")
    text = app.text
    for start, end in [side for side in sides_of(hull(corners(app.range))) if math.dist(*side) > 60]:
        look(app, "apex")
        middle, outward = np.mean([start, end], axis=0), np.subtract(end, start)[::-1] * [1, -1]
        outward *= np.sign(outward @ (middle - np.mean(corners(app.range), axis=0))) / math.hypot(*outward)
        target = tuple(middle + 10 * outward)
        app.range.down(middle)
        app.range.move(target, SHIFT)
        assert min(distance_to_segment(target, *side) for side in sides_of(hull(corners(app.range)))) < 2
        app.press("Esc")
        app.range.up(target)
        assert app.text == text


def test_from_the_apex_a_vertex_and_the_objective_follow_the_pointer(app):
    look(app, "apex")
    start = app.range.pixel(6, 7, 9)
    target = (start[0] + 20, start[1] - 10)
    app.range.down(start)
    app.range.move(target, SHIFT)
    assert min(math.dist(target, corner) for corner in corners(app.range)) < 2
    app.press("Esc")
    app.range.up(target)
    x, y = app.range.pixel(*app.workspace.frame.answer.reference.values())
    app.range.down((x, y))
    app.range.move((x + 15, y + 40), SHIFT)
    assert math.dist(app.range.pixel(*app.workspace.request.selection.objective), (x + 15, y + 40)) < 2
    app.range.up((x + 15, y + 40))


def test_after_a_drag_that_flips_the_verdict_the_witness_is_above_the_wall(app):
    app.load(CUBE)
    app.press("End")
    _, y = np.mean(corners(app.range), axis=0)
    top = min(corners(app.range), key=lambda corner: corner[1])
    app.range.drag(top, (top[0], top[1] - 2.4 * (y - top[1]) - 30), moves=1)
    app.range.canvas.finish_turn()
    assert app.verdict.startswith("No plan")
    canvas, witness = app.range.canvas, np.array([*app.workspace.frame.answer.witness.values()], float)
    row = canvas.diagram.walls[0].row
    foot = witness - row[:3] * (row @ [*witness, 1]) / (row[:3] @ row[:3])
    assert canvas.view.sees_edge_on(row)
    assert canvas.picture.viewport.frame.holds(app.range.pixel(*witness))
    assert app.range.pixel(*witness)[1] < app.range.pixel(*foot)[1] - 5


def test_a_face_dragged_far_outward_is_never_cut_off(app):
    app.load(CUBE)
    app.plans.drag(BACKGROUND, (40, 65))
    origin, target = app.plans.pixel(0, 0, 0), app.plans.pixel(1, 1, 12)
    app.plans.down(app.plans.pixel(1, 1, 4))
    app.plans.move(target)
    assert app.plans.canvas.picture.viewport.extent.high[2] > 12
    assert app.plans.pixel(0, 0, 0) == pytest.approx(origin)
    app.plans.up(target)
    app.plans.canvas.finish_turn()
    assert all(map(app.plans.canvas.picture.viewport.frame.holds, corners(app.plans)))


def test_the_boxes_under_a_plot_have_room_for_the_name_of_a_wall(app):
    app.load("max [1, 3] wheat + [1, 3] barley + [1, 3] oats + [1, 3] rye\nst wheat + barley + oats + rye <= 4\n")
    app.press("End")
    bar = app.window.plots["range"].reduction_bar
    bar.layout().activate()
    box = bar.axes[1]
    assert box.currentText().startswith("gain from")
    assert box.width() > box.fontMetrics().horizontalAdvance(box.currentText()) + 20


def test_the_boxes_under_both_plots_fit_a_narrow_window(app):
    app.window.resize(900, 640)
    app.load("max [1, 3] a + [1, 3] b + [1, 3] c + [1, 3] d\nst a + b + c + d <= 4\n")
    app.lay_out()
    assert app.window.width() == 900
    for widget in (app.window.banner, *(plot.reduction_bar for plot in app.window.plots.values())):
        assert widget.visibleRegion().boundingRect() == widget.rect()
