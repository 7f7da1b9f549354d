import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from explorer.figures.style import Role
from explorer.formats.examples import bundled_examples
from explorer.views.state import player

pytestmark = pytest.mark.quick


def test_arrow_keys_walk_through_the_factory_example(app):
    assert app.range.vertices_of("Λ⁰") == {("3", "2"), ("13/2", "2"), ("3", "11/2")}
    app.press("Right")
    assert "c ≈ (4.167, 3.167)" in app.narration
    assert "x* = (6, 6)" in app.plans.labels
    app.press("Right")
    assert app.range.vertices_of("Λ¹") == {("3", "2"), ("5", "2"), ("5", "7/2"), ("3", "11/2")}
    assert "cut: c₁ ≤ 5" in app.range.labels
    app.press("Right")
    assert app.range.vertices_of("Λ²") == {("3", "2"), ("5", "2"), ("5", "7/2"), ("3", "7/2")}
    assert "it breaks 3c₂ ≤ 4c₁, as 3·5.5 = 16.5 > 12 = 4·3" in app.narration
    assert "c₁ + c₂ ≤ 8.5 no longer" in app.narration
    assert ("(3, 5.5)", "no", "no", "removed") in app.table
    app.press("Right", "Right")
    assert "x* = (6, 6) is necessarily optimal" in app.narration
    app.press("Left")
    assert app.narration.startswith("Cut 2 of 2")
    app.press("Home")
    assert app.narration.startswith("First simplex")


def test_the_axes_hold_still_from_step_to_step(app):
    windows = set()
    for _ in range(5):
        windows.add(app.range.canvas.picture.viewport.window)
        app.press("Right")
    assert len(windows) == 1


def test_a_cut_sweeps_in_and_its_new_vertices_appear_at_the_end(app, qtbot):
    app.press("Right", "Right")
    assert "(5, 3.5)" not in app.range.labels
    qtbot.waitUntil(lambda: "(5, 3.5)" in app.range.labels)


def test_a_click_on_the_timeline_goes_to_that_step(app):
    timeline = app.window.step_panel.timeline
    QTest.mouseClick(timeline, Qt.MouseButton.LeftButton, pos=QPoint(round(timeline.x_of(3)) + 9, 10))
    assert app.narration.startswith("Cut 2")


def test_play_runs_to_the_verdict_and_stops(app, qtbot, monkeypatch):
    monkeypatch.setattr(player, "_MAX_PAUSE", 1)
    monkeypatch.setattr(player, "_MIN_PAUSE", 1)
    app.press("P")
    qtbot.waitUntil(lambda: not app.window.player.is_playing)
    assert app.narration.startswith("Verdict")


def test_the_tableau_shows_the_cut_before_and_after_pivoting(app):
    app.press("Right", "Right", "Ctrl+T")
    assert ("c₁ ≤ 5", "1", "0", "0", "0", "1", "5") in app.table
    assert ("s₃", "0", "0", "−1", "−1", "1", "−1.5") in app.table


def test_a_box_shows_each_tolerance_and_the_largest_box_that_fits(new_window):
    app = new_window("factory-box")
    app.press("End")
    app.workspace.choose_tab("Tolerance")
    assert [row[1] for row in app.table] == ["19/23", "50/47"]
    assert "largest safe box, τ = 19/23" in " ".join(app.range.labels)


@pytest.mark.parametrize(
    ("command", "option", "choice", "step_names"),
    [
        ("solve", "method", "rows", ["Candidate", "Row 1", "Row 2", "Verdict"]),
        ("solve", "method", "listing", ["Vertices of Φ", "Candidate", "Verdict"]),
        ("solve", "rule", "deepest", ["First simplex", "Candidate", "Cut 1", "Cut 2", "Verdict"]),
        ("", "engine", "float", ["First simplex", "Candidate", "Cut 1", "Cut 2", "Verdict"]),
    ],
)
def test_engine_method_and_rule_can_be_chosen(app, command, option, choice, step_names):
    chooser = app.window.sidebar.options.controls[command, option]
    chooser.activated.emit(chooser.findData(choice))
    assert app.workspace.frame.walkthrough.step_names == step_names
    assert app.workspace.frame.answer.engine == ("float" if choice == "float" else "exact")
    assert "Necessarily optimal" in app.verdict


def test_pan_zoom_and_fit(app):
    plot, at = app.plans, app.plans.pixel(8, 8)
    fitted = plot.canvas.picture.viewport
    plot.wheel(at, 2)
    assert plot.canvas.picture.viewport.scale[0] > 1.2 * fitted.scale[0]
    assert plot.pixel(8, 8) == pytest.approx(at, abs=2)
    plot.drag(at, (at[0] - 60, at[1] + 30), moves=1)
    assert plot.pixel(8, 8) == pytest.approx((at[0] - 60, at[1] + 30), abs=3)
    app.press("F")
    assert plot.canvas.picture.viewport.window == fitted.window


def test_a_layer_can_be_hidden(app):
    app.window.sidebar.layers[Role.COVER].click()
    assert "Λ⁰" not in app.range.labels
    assert "Φ" in app.range.labels


def test_hovering_over_a_constraint_highlights_its_line_of_text(app):
    app.window.sidebar.edit_text()
    app.plans.hover(app.plans.pixel(7, 3))
    (selection,) = app.window.sidebar.editor.extraSelections()
    assert "labour" in selection.cursor.block().text()


@pytest.mark.parametrize("example", bundled_examples(), ids=lambda example: example.name)
def test_an_example_can_be_stepped_to_its_verdict(app, example):
    app.window.files.open_example(example)
    app.workspace.choose_view(wants_tables=False)
    app.settle()
    app.press("End")
    app.settle()
    assert app.narration.startswith("Verdict")
    assert not app.window.grab().isNull()
