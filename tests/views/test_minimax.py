import pytest

import explorer
from support.examples import SMALL_EXAMPLES
from support.random_problems import sample_of
from support.scenes import check_details, check_page, walkthrough_for


def test_the_regret_leads_to_the_comparison_in_one_click(new_window):
    app = new_window("factory-regret")
    app.window.banner.suggestion_button.click()
    assert app.verdict.startswith("Keeping the nominal plan can earn 2 too little")
    assert [row[0] for row in app.table] == ["nominal", "best worst case", "least regret", "best rate"]
    assert [row[3] for row in app.table] == ["2", "2", "1.474", "1.538"]
    assert {"nominal = best worst case", "least regret", "best rate"} <= set(app.plans.labels)
    app.press("Home")
    assert "best profit at the nominal prices. That is x = (6, 6)" in app.narration
    assert "least regret" not in app.plans.labels


def test_the_regret_is_shown_step_by_step(new_window):
    app = new_window("factory-regret")
    assert app.verdict.startswith("x ≈ (4.947, 6.789) never falls more than 1.474 short")
    assert {"10", "lines of equal worst regret"} <= set(app.plans.labels)
    app.press("Home")
    assert "c = (1, 2), whose best plan is (2, 9)" in app.narration
    app.press("Right")
    assert "That is a regret of 5.6" in app.narration
    assert "between 0 and 5.6" in app.narration
    assert "best for c¹" in app.plans.labels


def test_a_dragged_plan_shows_its_worst_case(new_window):
    app = new_window("factory-regret")
    app.press("Ctrl+3")
    app.plans.drag(app.plans.pixel(94 / 19, 129 / 19), app.plans.pixel(2, 9))
    assert "(2, 9) has regret 5.6 at worst, at c = (2, 0.8) against (6, 6)" in app.narration
    app.plans.drag(app.plans.pixel(2, 9), app.plans.pixel(8, 0))
    assert "against (2, 9)" in app.narration


def test_the_regret_follows_a_dragged_constraint(new_window):
    app = new_window("factory-box")
    app.press("Ctrl+3")
    app.range.drag(app.range.pixel(31, 14), app.range.pixel(25, 14))
    assert app.verdict.startswith("x = (6, 6) is always optimal")


def test_inner_steps_can_be_opened(new_window):
    app = new_window("factory-regret")
    app.press("Ctrl+3")
    app.workspace.choose_setting("method", "cutting")
    app.window.sidebar.options.controls["regret", "inner_steps"].click()
    app.press("Home", "Right")
    assert app.narration.startswith("Iteration 1: step 1 of")
    assert "polar cut" in app.narration


def test_mixed_signs_are_explained_and_a_shift_is_offered(new_window):
    app = new_window("origin-inside")
    app.press("Ctrl+4")
    assert "a shift M > 0 makes all positive" in app.verdict
    app.window.banner.suggestion_button.click()
    assert "Maximin achievement rate" in app.verdict
    assert app.window.sidebar.options.controls["rate", "shift"].text() == "10"
    app.window.files.open("rate-small")
    assert "≈0.6242" in app.verdict


VARIANTS = {
    "rate": (explorer.rate, {}),
    "float": (explorer.regret, {"engine": "float", "first_cut": True}),
    "combined": (explorer.regret, {"method": "combined", "inner_steps": True}),
    "cutting": (explorer.regret, {"method": "cutting", "inner_steps": True}),
}
LEFT_OUT = {("combined", "rate-eight"), ("cutting", "rate-eight")}
CASES = [(variant, name) for turn, variant in enumerate(VARIANTS) for name in sample_of(SMALL_EXAMPLES, start=turn % 2)]


@pytest.mark.parametrize(("variant", "name"), [case for case in CASES if case not in LEFT_OUT])
def test_an_example_has_clear_pages(variant, name):
    analysis, settings = VARIANTS[variant]
    walkthrough = walkthrough_for(name, analysis, **settings)
    last = walkthrough.initial_step
    for index in sorted({0, min(1, last), last // 2, last}):
        page = walkthrough.page(index)
        check_page(page)
    check_details(page)
