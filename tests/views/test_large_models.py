import time
from fractions import Fraction
from threading import Event

import pytest
from PySide6.QtCore import Qt

import explorer
from explorer.editing.document import Document
from explorer.editing.spread import ObjectiveText
from explorer.engine.control import report_progress
from explorer.engine.geometry import double_description
from explorer.engine.robustness import sparse_method
from explorer.figures.reduction import DimensionReduction
from explorer.views.state import runner


def chain(size):
    terms = " + ".join(f"{10 + 3 * index % 7}.{index % 97:02} x{index}" for index in range(size))
    return f"min {terms}\nst\n" + "".join(f"x{index} + x{index + 1} >= 2\n" for index in range(size - 1))


@pytest.fixture
def stuck_analysis(monkeypatch):
    """Make the analysis run until it is told to stop. The event returned is set once it has begun."""
    has_begun = Event()

    def never_decide(_run, finds_tolerance):
        has_begun.set()
        while True:
            report_progress("thinking")
            time.sleep(0.001)  # or the window would have to compete for the interpreter lock

    monkeypatch.setattr(sparse_method, "_decide", never_decide)
    monkeypatch.setattr(runner, "INLINE_TIMEOUT", -1.0)
    monkeypatch.setattr("explorer.editing.overview._TRIAL_SECONDS", 0.0)  # the trial spread would be stuck too
    return has_begun


def test_the_slider_adds_uncertainty_to_all_or_chosen_coefficients(new_window, qtbot):
    app = new_window("factory-plain")
    before, dialog = app.text, app.window.spread_dialog
    app.press("Ctrl+U")
    dialog.spread.percent.setValue(10)
    qtbot.waitUntil(lambda: "maximize [20.7, 25.3] x1 + [12.6, 15.4] x2" in app.text)
    assert "optimal up to a spread of ±29.23%" in app.verdict
    dialog.variables.item(0).setCheckState(Qt.CheckState.Unchecked)
    qtbot.waitUntil(lambda: "maximize 23 x1 + [12.6, 15.4] x2" in app.text)
    app.workspace.undo()
    app.workspace.undo()
    assert app.text == before
    assert dialog.spread.percent.value() == 0


def test_spreading_keeps_what_it_cannot_spread():
    text = "max z = -2x - [1, 3] y + # why\n  1/2 w + (1 + p) u + v + v + 7\nst x <= 1\nuncertain p in [0, 1]\n"
    spread = ObjectiveText.of(text, explorer.parse(text)).with_spread(Fraction(1, 10), ["x", "w"]).text
    assert spread.startswith("max z = [-2.2, -1.8] x - 2 y + # why\n  [0.45, 0.55] w + (1 + p) u + v + v + 7\n")


def test_a_large_model_gets_pictures_and_tables(app):
    app.load(chain(60))
    assert app.verdict.startswith("The best plan has a ")
    app.workspace.edit(ObjectiveText.of(app.text, explorer.parse(app.text)).with_spread(Fraction(1, 5)).text)
    app.workspace.choose_view(wants_tables=False)
    app.settle()
    assert "Keeping it can cost" in app.verdict
    assert "What matters most: the " in app.narration
    assert {"X", "x*", "better"} <= set(app.plans.labels)
    assert {"Φ", "witness"} <= set(app.range.labels)
    assert len(app.table) == 60
    for kind in ("slice", "projection"):
        app.workspace.choose_reduction("plans", DimensionReduction(kind, (0, 1, 2)))
        app.workspace.choose_reduction("range", DimensionReduction(kind))
        app.settle()
        assert "X" in app.plans.labels
        assert "Φ" in app.range.labels


def test_a_run_shows_progress_and_can_be_stopped(app, stuck_analysis, qtbot):
    app.workspace.edit(chain(60))
    qtbot.waitUntil(lambda: app.window.progress_bar.note.text().startswith("Thinking"))
    app.window.progress_bar.cancel.click()
    app.settle()
    assert app.verdict == "Undecided. It was stopped."
    assert not app.window.progress_bar.isVisible()


def test_a_time_limit_ends_a_run(app, stuck_analysis):
    app.workspace.change_query(time_limit=0.05)
    app.load(chain(60))
    assert app.verdict == "Undecided. The time limit ran out."


def test_closing_during_a_run_ends_its_thread(app, stuck_analysis):
    app.workspace.open(Document(chain(60), "chain"))
    assert stuck_analysis.wait(30)
    assert app.window.close()
    assert not app.workspace.runner.is_busy


def test_too_many_vertices_offer_the_rows_method(app, monkeypatch):
    monkeypatch.setattr(double_description, "MEMORY_BUDGET", 200_000)
    terms = " + ".join(f"[{50 + index}, {51 + index}] x{index}" for index in range(12))
    app.workspace.choose_setting("method", "listing")
    app.load(f"max {terms}\nbounds\n" + "".join(f"x{index} <= 1\n" for index in range(12)))
    assert "outgrew the memory budget" in app.verdict
    app.window.banner.suggestion_button.click()
    app.settle()
    assert "Necessarily optimal" in app.verdict


def test_ten_thousand_rows(app):
    names = [f"x{index}" for index in range(10_000)]
    app.load(f"min {' + '.join(names)}\nst\n" + "".join(f"{name} >= 1\n" for name in names))
    assert app.window.table_card.view.model().rowCount() == 10_000
    app.window.focus_text()
    assert app.window.table_card.editor.blockCount() > 10_000
    assert "cost of 10000" in app.verdict
