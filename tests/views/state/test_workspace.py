"""What the window keeps, drops and withholds as the problem, the analysis and the step change."""

from dataclasses import replace
from fractions import Fraction

import pytest

from explorer.analyses.registry import ANALYSES
from explorer.editing.presenter import FrameRequest, Presenter, Query, StepRef
from explorer.engine.control import Monitor
from explorer.formats.examples import find_example

pytestmark = pytest.mark.quick


def change(app, old, new):
    head, _, tail = app.workspace.document.text.rpartition(old)
    app.workspace.edit(head + new + tail)


def step_name(app):
    return app.workspace.frame.step.name


@pytest.fixture
def runs(monkeypatch):
    """Return a list that receives the name of each analysis that is run."""
    names = []
    for name, analysis in ANALYSES.items():

        def answer(*arguments, analysis=analysis, **options):
            names.append(analysis.command)
            return analysis.answer(*arguments, **options)

        monkeypatch.setitem(ANALYSES, name, replace(analysis, answer=answer))
    return names


def test_a_flip_shows_the_witness_during_the_drag_and_undo_shows_the_proof(app):
    plots = (app.plans, app.range)
    windows = [plot.canvas.viewport_map.window for plot in plots]
    app.range.down(app.range.pixel(5, 1))
    app.range.move(app.range.pixel(5.2, 1))
    assert step_name(app) == "First simplex"
    app.range.move(app.range.pixel(6, 1))
    assert any("witness" in label for label in app.range.labels)
    assert any("(8, 0)" in label for label in app.plans.labels)
    assert [plot.canvas.viewport_map.window for plot in plots] == windows
    app.range.up(app.range.pixel(6, 1))
    app.workspace.go_to(0)
    app.workspace.undo()
    assert "is necessarily optimal" in app.narration


def test_typing_flips_through_an_error_and_an_empty_range_but_these_are_no_flip(app):
    for old, new in (("<= 5", "<= "), ("c1 <= ", "c1 <= 1"), ("c1 <= 1", "c1 <= 5")):
        change(app, old, new)
    assert step_name(app) == "First simplex"
    change(app, "c1 <= 5", "c1 <= 1")
    change(app, "c1 <= 1", "c1 <= 10")
    assert step_name(app) == "Verdict"


def test_a_held_verdict_waits_for_its_step_in_every_analysis(new_window):
    app = new_window("factory-box")
    banner, timeline = app.window.banner, app.window.step_panel.timeline
    app.workspace.go_to(99)
    banner.hold_button.click()
    for command, analysis in ANALYSES.items():
        app.workspace.choose_analysis(command)
        assert app.workspace.hides_verdict
        assert banner.accessibleDescription().startswith(f"{analysis.question} Step 1: ")
        assert not banner.suggestion_button.isVisible()
        assert [label.text for label in timeline.labels] == [step_name(app), "Verdict"]
        app.workspace.go_to(99)
        assert not app.workspace.hides_verdict
        assert banner.verdict == app.workspace.frame.verdict


@pytest.mark.parametrize(
    ("analysis", "spoiler"),
    [
        ("solve", "lie outside"),
        ("solve", "Margins"),
        ("possible", " of 2"),
        ("regret", "Iterations"),
        ("enclose", "Box"),
    ],
)
def test_a_page_does_not_look_ahead_to_a_held_verdict(analysis, spoiler):
    presenter, query = Presenter(), Query(find_example("factory-box").text, analysis)
    for is_held in (False, True):
        page = presenter.render(FrameRequest(query, StepRef("", 1), holds_verdict=is_held), Monitor()).page
        assert (spoiler in " ".join([page.heading, *page.narration, *page.details])) != is_held


def test_a_held_verdict_outlasts_a_flip_an_error_and_the_window(app, new_window):
    app.workspace.hold_verdict(True)
    change(app, "c1 <= 5", "c1 <= 6")
    assert step_name(app) == "First simplex"
    change(app, "c1 <= 6", "c1 <= ")
    assert app.window.banner.verdict.headline == ANALYSES["solve"].question
    assert new_window().workspace.hides_verdict


def test_a_tab_keeps_its_step_table_settings_and_result_until_the_text_changes(runs, app):
    workspace = app.workspace
    workspace.choose_setting("method", "rows")
    workspace.go_to(1)
    workspace.choose_tab("Plan")
    runs.clear()
    for command in ("possible", "solve", "possible", "solve"):
        workspace.choose_analysis(command)
    assert (step_name(app), workspace.frame.tab, runs) == ("Row 1", "Plan", ["possible"])
    change(app, "<= 42", "<= 43")
    workspace.choose_analysis("possible")
    assert runs == ["possible", "solve", "possible"]


def test_a_run_that_ran_out_of_time_can_be_run_again(app):
    button = app.window.banner.rerun_button
    app.workspace.change_query(time_limit=0.0)
    assert not button.isVisible()  # the finished result stands
    change(app, "<= 42", "<= 43")
    assert app.verdict.startswith("Undecided")
    assert button.isVisible()
    button.click()
    assert app.workspace.frame.answer.status == "necessary"
    assert not button.isVisible()


def test_a_stopped_run_is_kept_until_it_is_asked_for_again():
    presenter, query = Presenter(), Query("maximize [1, 2] x + y\nsubject to\n x + y <= 1\n")
    assert presenter.render(FrameRequest(query), Monitor(wants_stop=True)).is_interrupted
    assert presenter.render(FrameRequest(query), Monitor()).is_interrupted
    assert presenter.render(FrameRequest(replace(query, reruns=1)), Monitor()).answer.status == "necessary"


def test_a_what_if_with_an_unknown_name_keeps_the_plots_and_goes_with_its_row(app):
    workspace = app.workspace
    workspace.choose_analysis("sensitivity", {"what_if": "rhs labor = 30"})
    assert "“labor”" in app.verdict
    assert app.plans.vertices_of("X")
    workspace.choose_setting("what_if", "rhs labour = 30")
    change(app, "<= 42", "<= 43")
    assert "What if" in app.verdict
    change(app, "labour:", "hours:")
    assert "what_if" not in workspace.request.query.settings
    assert workspace.frame.refusal is None


def test_a_picked_plan_and_a_hint_go_when_an_edit_leaves_them_behind(app):
    workspace, plan = app.workspace, (Fraction(8), Fraction(0))
    workspace.select(plan=plan, objective=plan)
    workspace.hinted.emit("Drag to slide")
    change(app, "<= 42", "<= 43")
    assert workspace.request.selection.plan == plan
    assert not app.window.statusBar().currentMessage()
    change(app, "<= 24", "<= 27")
    assert workspace.request.selection[:2] == (None, plan)
    workspace.edit(workspace.document.text.replace("c2", "price"))
    assert workspace.request.selection.objective is None


@pytest.mark.parametrize("is_compact", [False, True])
def test_a_long_headline_keeps_its_end_in_a_narrow_banner(app, is_compact):
    banner = app.window.banner
    banner.set_compact(is_compact)
    banner.verdict = banner.verdict._replace(headline=f"x* = ({', '.join(['1234.5'] * 80)}) is optimal")
    assert " ".join(banner.headline.lines).endswith("1234.5) is optimal")
    assert len(banner.headline.lines) <= 2
