import pytest

import explorer
from explorer.figures.diagram import Diagram
from explorer.figures.style import Kind
from support.examples import SMALL_EXAMPLES
from support.random_problems import sample_of
from support.scenes import check_labels, scene_of, walkthrough_for


def test_a_problem_with_interval_constraints_opens_on_the_enclosure(new_window):
    app = new_window("interval-plane")
    assert app.verdict.startswith("Every optimal plan has x₁ in [7.783, 10.7] and x₂ in [5.597, 7.213]")
    assert {"widest", "narrowest", "box"} <= set(app.plans.labels)
    app.press("Home", "Right")
    assert app.narration.startswith("Iteration 1")
    app.window.files.open("factory-box")
    assert "No necessarily optimal plan" in app.verdict


def test_the_ends_of_a_limit_and_of_a_coefficient_can_be_dragged(new_window):
    app = new_window("interval-plane")
    before = app.text
    app.plans.drag(app.plans.pixel(10, 5.3), app.plans.pixel(9, 5.3))
    assert "x1 <= [9, 11]" in app.text
    app.press("Ctrl+Z")
    ends = [mark for mark in app.plans.marks if mark.links and mark.links[0].kind is Kind.INTERVAL_END]
    x, y = next(mark.at for mark in ends if mark.links[0].key[:2] == (1, True))
    app.plans.drag((x, y), (x - 4, y - 25))
    changed = explorer.parse(app.text).constraints[1]
    assert 4 < changed.terms["x2"].low < 5
    assert (changed.terms["x2"].high, changed.high) == (6, (25, 26))
    assert sum(old != new for old, new in zip(before.splitlines(), app.text.splitlines(), strict=True)) == 1


def test_a_drag_shows_a_coarse_box_that_holds_the_one_that_its_end_completes(new_window):
    app = new_window("interval-plane")
    workspace, end = app.window.workspace, app.plans.pixel(9, 5.3)
    app.plans.down(app.plans.pixel(10, 5.3))
    app.plans.move(end)
    coarse = workspace.frame.answer
    assert "Coarse" in workspace.frame.verdict.sentence
    app.plans.up(end)
    complete = explorer.enclose(explorer.parse(app.text))
    assert "Coarse" not in workspace.frame.verdict.sentence
    assert coarse.box != complete.box == workspace.frame.answer.box
    assert coarse.value_range == complete.value_range
    for name, (low, high) in complete.box.items():
        assert coarse.box[name][0] <= low <= coarse.inner[name][0]
        assert coarse.box[name][1] >= high >= coarse.inner[name][1]


def test_a_portfolio_gets_a_bar_for_each_investment(new_window):
    app = new_window("portfolio-5")
    assert {"x₁", "x₂", "x₃", "x₄"} <= set(app.range.labels)


@pytest.mark.parametrize("name", sample_of(SMALL_EXAMPLES))
def test_an_example_has_clear_pages(monkeypatch, name):
    monkeypatch.setattr("explorer.engine.enclosure.sampling.RANDOM_SAMPLES", 3)
    monkeypatch.setattr("explorer.engine.enclosure.refinement.MAX_SPLITS_PER_SIDE", 1)
    walkthrough = walkthrough_for(name, explorer.enclose)
    for index in {0, max(0, walkthrough.initial_step - 1), walkthrough.initial_step}:
        page = walkthrough.page(index)
        assert page.narration
        for diagram in page.plots.values():
            check_labels(scene_of(diagram))
    for detail in (make() for make in page.details.values()):
        assert isinstance(detail, Diagram) or detail.length
        if isinstance(detail, Diagram):
            check_labels(scene_of(detail, 440, 170))


def test_a_known_optimal_value_is_one_number():
    assert walkthrough_for("factory-plain", explorer.enclose).verdict.detail.endswith("optimal value 222")


def test_a_file_with_known_constraints_is_not_enclosed_on_the_way_to_its_verdict(new_window, monkeypatch):
    app, enclosed = new_window("interval-plane"), []
    analyse = explorer.analyses.enclosure.api.analyse

    def record_and_analyse(*arguments):
        enclosed.append(arguments)
        return analyse(*arguments)

    monkeypatch.setattr(explorer.analyses.enclosure.api, "analyse", record_and_analyse)
    app.load("max [1, 2] x\nst x <= 4\n")
    assert "Necessarily optimal" in app.verdict
    assert not enclosed
    app.load("max x\nst x <= [3, 4]\n")
    assert app.verdict.startswith("Every optimal plan has x in [3, 4]")
    assert len(enclosed) == 1
