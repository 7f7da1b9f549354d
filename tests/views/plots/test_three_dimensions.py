import re

import pytest

import explorer
from explorer.editing.gestures.base import ON_A_THRESHOLD
from explorer.editing.gestures.hit_actions import TURN
from explorer.engine.model.candidate import find_candidate
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.figures.camera import Camera
from support.window_driver import SHIFT


@pytest.fixture
def app(new_window):
    return new_window("late-witness")


def test_a_drag_on_the_background_orbits_and_with_shift_pans(app):
    before, text = app.range.canvas.view, app.text
    app.range.drag((30, 60), (130, 80))
    after = app.range.canvas.view
    assert (after.camera.azimuth - before.camera.azimuth) % 360 == pytest.approx(315)
    assert after.camera.elevation - before.camera.elevation == pytest.approx(9)
    app.range.drag((40, 60), (80, 60), SHIFT)
    assert app.range.canvas.view.camera == after.camera
    assert app.range.canvas.view.window != after.window
    assert app.text == text


@pytest.mark.parametrize("has_perspective", [False, True])
def test_dragging_a_face_after_an_orbit_changes_the_verdict(app, has_perspective):
    app.range.canvas.set_camera(Camera(-40, 25, has_perspective))
    app.range.drag((30, 60), (50, 70))
    before = app.text
    assert app.verdict.startswith("No plan is optimal")
    app.range.drag(app.range.pixel(6.4, 5.5, 9), app.range.pixel(6.4, 5.5, 6.7))
    assert 6 < float(re.search(r"c3 in \[6, (.*)\]", app.text)[1]) < 7.5
    assert "Necessarily optimal" in app.verdict
    app.press("Ctrl+Z")
    assert app.text == before


def test_a_face_tilts_by_its_handle(app):
    app.plans.click(app.plans.pixel(4, 1, 3))
    x, y = app.plans.handle(TURN)
    app.plans.drag((x, y), (x, y - 15))
    (line,) = (line for line in app.text.splitlines() if "cutting" in line)
    assert "2 x1 + x2 + x3" not in line
    assert len(line) < 60


def test_a_tilt_snaps_to_where_the_verdict_changes(app):
    app.load(app.text.replace("[6, 9]", "[6, 7]"))
    app.plans.click(app.plans.pixel(4, 1, 3))
    x, y = app.plans.handle(TURN)
    hints, verdicts, snapped = [], set(), []
    app.workspace.hinted.connect(hints.append)
    app.plans.down((x, y))
    for step in range(2, 40):
        app.plans.move((x, y - step))
        verdicts.add(app.verdict.startswith("No plan"))
        if hints[-1:] == [ON_A_THRESHOLD]:
            snapped.append(app.text)
    app.plans.up((x, y))
    assert verdicts == {True, False}
    assert snapped
    for text in snapped:  # Φ touches a side of the cone
        model = Model(explorer.parse(text), EXACT)
        cone = find_candidate(model).cone.set
        assert max(cone.excess(vertex).max() for vertex in model.uncertainty_set.polyhedron.generators.vertices) == 0


def test_a_click_on_a_vertex_classifies_it_and_the_objective_can_be_dragged(app):
    app.press("Right")
    app.plans.click(app.plans.pixel(4, 0, 4))
    assert "(4, 0, 4) is possibly optimal" in app.narration
    x, y = app.range.pixel(*map(float, app.workspace.frame.answer.reference.values()))
    app.range.drag((x, y), (x - 90, y - 160))
    assert "outside Φ, the best plan is (" in app.narration


def test_the_plots_choose_their_dimensions_separately(new_window):
    app = new_window("exchange-rates")
    assert app.range.canvas.diagram.axes == ("usd", "eur")
    assert "projection from 5 dimensions" in app.plans.labels
    bar = app.window.plots["plans"].reduction_bar
    assert bar.isVisible()
    assert not app.window.plots["range"].reduction_bar.isVisible()
    bar.axes[2].setCurrentIndex(4)
    bar.axes[2].activated.emit(4)
    assert app.plans.canvas.diagram.dimension == 3


def test_one_dimension_gets_a_number_line_that_can_be_dragged(app):
    app.load("max [1, 2] x\nst x <= 4\n")
    app.range.drag(app.range.pixel(1), app.range.pixel(-0.5))
    assert app.text.startswith("max [-0.5, 2] x")
    assert app.verdict.startswith("No plan is optimal")
