"""The value curves and the what-if of the sensitivity analysis, in the real window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from explorer.export.figure import ExportOptions, export_frames, steps_with
from support.window_driver import Plot


@pytest.fixture
def app(new_window):
    app = new_window("factory-plain")
    app.workspace.choose_analysis("sensitivity")
    return app


def curve_of(app, step_name):
    app.workspace.go_to(app.workspace.frame.walkthrough.step_names.index(step_name))
    app.qtbot.waitUntil(app.window.step_panel.details.chart.isVisible)
    return Plot(app.window.step_panel.details.chart)


def test_dragging_along_the_curve_moves_the_constraint_in_one_undo_step(app):
    chart, before = curve_of(app, "labour"), app.text
    view = chart.canvas.view
    chart.down(chart.pixel(24, 222))
    chart.move(chart.pixel(30, 250))
    assert "3 x1 + x2 <= 30" in app.text
    chart.move(chart.pixel(42.2, 250))
    assert chart.canvas.view == view
    chart.up(chart.pixel(42.2, 250))
    assert app.text == before.replace("<= 24", "<= 42")
    assert ("14", "0") in app.plans.vertices_of("X")
    app.workspace.undo()
    assert app.text == before


def test_a_drag_stops_where_the_plans_end_and_escape_takes_it_back(app):
    chart, before = curve_of(app, "labour"), app.text
    chart.down(chart.pixel(24, 222))
    chart.move(chart.pixel(-8, 100))
    assert "3 x1 + x2 <= 0" in app.text
    app.press("Esc")
    assert (app.text, app.workspace.is_dragging) == (before, False)


def test_a_lower_limit_is_dragged_in_its_own_sign(app):
    app.load("minimize 2 x + 3 y\nsubject to\n  need: x + y >= 4\n  x <= 6\n")
    chart = curve_of(app, "need")
    chart.drag(chart.pixel(4, 8), chart.pixel(6, 12))
    assert "need: x + y >= 6" in app.text


def test_dragging_along_a_cost_curve_moves_the_objective(app):
    chart, before = curve_of(app, "c(x₁)"), app.text
    chart.drag(chart.pixel(23, 222), chart.pixel(48, 300))
    assert (app.workspace.request.selection.objective, app.text) == ((48, 14), before)
    assert "(8, 0) stays optimal with the coefficient of x₁ from 42 upward" in app.narration
    assert app.verdict.endswith("at (8, 0) · optimal value 384 · for c = (48, 14).")


def test_a_typed_what_if_steps_to_the_new_optimum(app):
    line = app.window.sidebar.options.controls["sensitivity", "what_if"]
    QTest.keyClicks(line, "rhs labour = 50")
    QTest.keyClick(line, Qt.Key.Key_Return)
    assert "would move to (14, 0)" in app.verdict
    app.workspace.go_to(1)
    assert "Dual simplex" in app.narration
    assert any(cell.startswith("[") for row in app.table for cell in row)


def test_a_what_if_stays_behind_with_its_problem(app):
    line = app.window.sidebar.options.controls["sensitivity", "what_if"]
    line.setFocus()
    QTest.keyClicks(line, "rhs labour = 50")
    QTest.keyClick(line, Qt.Key.Key_Return)
    app.window.files.open("bakery")
    assert (line.text(), line.placeholderText()) == ("", "like cost bread = 43")
    assert "a unit of oven raises the profit by 7/3" in app.verdict


def test_all_steps_of_a_chart_are_those_that_have_it_each_on_its_own_axes(app):
    walkthrough, options = app.workspace.frame.walkthrough, ExportOptions(sides=("Curve",))
    indices = steps_with(walkthrough, options)
    assert [walkthrough.step_names[index] for index in indices] == ["material", "labour", "demand", "c(x₁)", "c(x₂)"]
    frames = export_frames(walkthrough, indices, options)
    assert len({frame.figure_layout.export_options.views["Curve"].window for frame in frames}) == 5
