"""The view in which a model that is too large to draw opens."""

import csv
from threading import Event

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from explorer.editing.document import Document
from explorer.engine import control
from explorer.engine.minimax.sparse.relaxation import Relaxation
from explorer.views.dialogs import export_actions
from explorer.views.panels.spread_slider import PERCENTAGES
from explorer.views.services.files import RELAX
from explorer.views.state import runner
from explorer.views.widgets.messages import Button
from explorer.walkthrough.base import Walkthrough

LEFT = Qt.MouseButton.LeftButton
# The cheapest source meets the demand, until 100 (1 + s) = 110 (1 − s), at a spread of 1/21.
SOURCES = "min " + " + ".join(f"{100 + 10 * index} s{index}" for index in range(40))
SOURCES += "\nst\ndemand: " + " + ".join(f"s{index}" for index in range(40)) + " >= 1\n"


@pytest.fixture
def model(app):
    app.load(SOURCES)
    app.lay_out()
    return app


def names(view):
    return [row.cells[0] for row in view.table]


def centre_of(view, name, column):
    return view.visualRect(view.model().index(names(view).index(name), column)).center()


def test_the_geometry_is_made_only_when_it_is_asked_for(app, monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(Walkthrough, "page")
        app.load(SOURCES)
    window = app.window
    assert window.table_card.tabs.names == ["Variables", "Constraints", "Model text"]
    assert window.model_header.sizes.text() == "40 variables · 1 constraint · minimise cost"
    assert not window.sidebar.isVisible()
    window.banner.view_button.click()
    app.settle()
    assert "X" in app.plans.labels
    assert not window.table_card.isVisible()
    window.files.open("factory-box")
    app.press("G")
    assert sorted(names(window.table_card.view)) == ["x1", "x2"]
    app.press("V")
    assert app.workspace.hides_verdict
    assert not window.table_card.isVisible()


def test_the_slider_starts_from_zero_is_marked_and_makes_one_undo_step(model, qtbot):
    slider = model.window.model_header.spread.slider
    assert (slider.value(), slider.caption) == (0, "safe up to ±4.761%")

    def at(percent):
        return QPoint(round(slider.x_of(percent)), 8)

    QTest.mousePress(slider, LEFT, pos=at(4))
    qtbot.waitUntil(lambda: model.text.startswith("min [96, 104] s0") and model.workspace.is_current)
    assert model.window.banner.verdict.tone == "yes"
    QTest.mouseMove(slider, at(5))
    QTest.mouseRelease(slider, LEFT, pos=at(5))
    model.settle()
    assert model.text.startswith("min [95, 105] s0")
    assert (model.window.banner.verdict.tone, slider.caption) == ("no", "safe up to ±4.761%")
    model.workspace.undo()
    assert (model.text, PERCENTAGES[slider.value()]) == (SOURCES, 0)


def test_a_range_is_typed_into_its_cell(model):
    view = model.window.table_card.view
    QTest.mouseClick(view.viewport(), LEFT, pos=centre_of(view, "s1", view.range_column))
    QTest.keyClicks(view.field, "120 .. 90\r")
    assert (model.text, view.field.isVisible()) == (SOURCES, True)
    view.field.clear()
    QTest.keyClicks(view.field, "90 .. 120\r")
    assert model.text.startswith("min 100 s0 + [90, 120] s1 + 120 s2")
    assert model.window.model_header.subject.text() == "1 cost varies by"
    QTest.mouseClick(view.viewport(), LEFT, pos=centre_of(view, "s2", view.range_column))
    QTest.keyClicks(view.field, "7")
    model.press("Esc")
    assert "120 s2" in model.text
    assert not view.field.isVisible()


@pytest.mark.parametrize("is_cancelled", [False, True])
def test_the_end_of_a_bar_is_dragged(model, is_cancelled):
    view = model.window.table_card.view
    order = names(view)
    scale = view.scale_of(order.index("s2"))
    start, middle, end = (QPoint(round(scale.x_of(cost)), round(scale.cell.center().y())) for cost in (120, 110, 99))
    QTest.mousePress(view.viewport(), LEFT, pos=start)
    for at in (middle, end):
        QTest.mouseMove(view.viewport(), at)
    assert "+ [99, 120] s2" in model.text
    assert names(view) == order
    if is_cancelled:
        model.press("Esc")
    QTest.mouseRelease(view.viewport(), LEFT, pos=end)
    if not is_cancelled:
        assert view.table.row(0).bar.variable == "s2"
        assert view.table.row(0).bar.is_at_risk
        model.workspace.undo()
    assert model.text == SOURCES
    assert not model.workspace.is_dragging


def test_interim_results_keep_the_readers_place_and_can_be_saved(app, qtbot, monkeypatch, tmp_path):
    may_report = Event()

    def never_close(relaxation):
        while True:
            if may_report.wait(0.005):
                may_report.clear()
                control.report_finding(relaxation._run)
            control.checkpoint()

    def next_result():
        before = app.workspace.frame
        qtbot.waitUntil(lambda: may_report.set() or app.workspace.frame is not before)

    monkeypatch.setattr(Relaxation, "close", never_close)
    monkeypatch.setattr(control, "_SECONDS_BETWEEN_RESULTS", 0)
    monkeypatch.setattr(runner, "INLINE_TIMEOUT", -1.0)
    monkeypatch.setattr(export_actions, "choose_file_to_write", lambda *_: tmp_path / "plan.csv")
    app.window.resize(1280, 500)
    app.window.files.open("stigler")
    app.settle()
    app.workspace.choose_analysis("regret")
    next_result()
    assert app.workspace.frame.is_interim
    assert app.window.banner.stop_button.isVisible()
    card = app.window.table_card
    card.search.setText("e")
    card.view.sorter.cycle(0)
    card.view.verticalScrollBar().setValue(7)
    next_result()
    app.answer_with(Button.Yes)
    app.window.menus.save_tables.trigger()
    assert app.workspace.frame.is_interrupted
    assert not app.window.banner.stop_button.isVisible()
    assert names(card.view) == sorted(name for name in app.workspace.frame.problem.variables if "e" in name)
    assert card.view.verticalScrollBar().value() == 7
    assert len(list(csv.reader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))) == 1 + 77


def test_a_chart_is_exported_from_the_table_view(model, monkeypatch, tmp_path):
    monkeypatch.setattr(export_actions, "choose_file_to_write", lambda *_: tmp_path / "chart.svg")
    model.workspace.edit(SOURCES.replace("110 s1", "[95, 125] s1"))
    model.window.export_actions.open_dialog().export_requested.emit()
    assert "What changes" in (tmp_path / "chart.svg").read_text("utf-8")


def test_an_infeasible_model_shows_the_constraints_in_conflict(app):
    app.load(SOURCES + "".join(f"s{index} - s{index + 1} <= 0\n" for index in range(39)) + "none: s39 <= 0\n")
    assert {"demand", "none"} <= set(" ".join(names(app.window.table_card.view)).replace(":", " ").split())


def test_a_text_that_cannot_be_read_opens_at_its_mistake(app):
    app.workspace.open(Document(SOURCES + "s1 <= <=\n" + "# long\n" * 2000, "broken"))
    app.settle()
    assert app.verdict.startswith("The text cannot be read")
    assert app.window.table_card.editor.isVisible()


def test_an_integer_model_opens_as_its_relaxation_and_says_so(app, tmp_path):
    path, before = tmp_path / "knapsack.lp", app.text
    path.write_text("Maximize\n obj: 3 x + 2 y\nSubject To\n c: 2 x + 2 y <= 3\nBinary\n x y\nEnd\n")
    asked = app.answer_with("Cancel")
    app.window.files.open(str(path))
    assert "integer" in asked[0]
    assert app.text == before
    app.answer_with(RELAX)
    app.window.files.open(str(path))
    assert app.workspace.frame.answer.value == 4
    assert "LP relaxation" in app.window.sidebar.title.text()
    app.window.menus.table_view.trigger()
    assert app.window.model_header.sizes.text().startswith("LP relaxation: 2 variables made continuous")
