from fractions import Fraction

import pytest
from PySide6.QtCore import Qt

from explorer.editing.gestures.hit_actions import SCALE, TURN
from explorer.figures.style import Role
from support.window_driver import SHIFT

NECESSARY, NONE = "Necessarily optimal", "No necessarily optimal plan"


def changed_lines(before, after):
    return [new for old, new in zip(before.splitlines(), after.splitlines(), strict=True) if old != new]


def test_dragging_past_the_threshold_changes_the_verdict_and_undo_restores_the_text(app):
    before, plot = app.text, app.range
    app.press("Right", "Right")
    plot.down(plot.pixel(5, 1))
    plot.move(plot.pixel(5.2, 1))
    assert changed_lines(before, app.text) == ["  c1 <= 5.2"]
    assert "verdict flips at 69/13" in plot.labels
    plot.move(plot.pixel(5.33, 1))
    assert changed_lines(before, app.text) == ["  c1 <= 69/13"]
    assert NECESSARY in app.verdict
    plot.move(plot.pixel(5.6, 1))
    assert NONE in app.verdict
    assert app.narration.startswith("Verdict")
    plot.up(plot.pixel(5.6, 1))
    app.press("Ctrl+Z")
    assert app.text == before
    assert not app.workspace.document.can_undo
    app.press("Ctrl+Shift+Z")
    assert changed_lines(before, app.text) == ["  c1 <= 5.6"]


def test_the_guide_shows_before_any_drag(app, qtbot):
    app.range.hover(app.range.pixel(5, 1))
    assert app.range.canvas.viewport().cursor().shape() == Qt.CursorShape.SizeHorCursor
    qtbot.waitUntil(lambda: "verdict flips at 69/13" in app.range.labels)


def test_shift_turns_snapping_off_but_keeps_numbers_short(app):
    before = app.text
    app.range.drag(app.range.pixel(5, 1), app.range.pixel(5.3312, 1), SHIFT)
    assert changed_lines(before, app.text) == ["  c1 <= 5.33"]


def test_escape_cancels_a_drag_and_the_axes_hold_still(app):
    before, window = app.text, app.plans.canvas.viewport_map.window
    app.plans.down(app.plans.pixel(7, 3))
    app.plans.move(app.plans.pixel(2, 3))
    assert app.text != before
    assert app.plans.canvas.viewport_map.window == window
    app.press("Esc")
    app.plans.move(app.plans.pixel(3, 3))
    app.plans.up(app.plans.pixel(3, 3))
    assert app.text == before
    assert not app.workspace.document.can_undo


def test_arrow_keys_nudge_the_selection_and_stop_at_the_threshold(app):
    before = app.text
    app.range.click(app.range.pixel(5, 1))
    seen = []
    for _ in range(5):
        app.press("Right")
        seen += changed_lines(before, app.text)
    assert [line.split()[-1] for line in seen] == ["5.1", "5.2", "5.3", "69/13", "5.4"]
    app.press("Esc", "Home", "Right")
    assert app.narration.startswith("Candidate")


def test_turning_keeps_the_label_and_the_comment(app):
    app.load(app.text.replace("x2 <= 24", "x2 <= 24  # hours"))
    before = app.text
    app.plans.click(app.plans.pixel(7.5, 1.5))
    x, y = app.plans.handle(TURN)
    app.plans.drag((x, y), (x - 8, y - 16))
    (line,) = changed_lines(before, app.text)
    assert line.startswith("  labour:   ")
    assert line.endswith("  # hours")
    assert len(line) < 50
    assert NONE in app.verdict


def test_a_vertex_of_the_range_moves_while_its_neighbours_stay(app):
    app.range.drag(app.range.pixel(5, 2), app.range.pixel(4.5, 2.5))
    assert app.range.vertices_of("Φ") == {("3", "7/2"), ("5", "7/2"), ("9/2", "5/2")}


def test_a_box_is_resized_moved_and_scaled_in_the_objective(new_window):
    app = new_window("factory-box")
    app.range.drag(app.range.pixel(31, 9), app.range.pixel(25, 12))
    assert "[15, 25] x1 + [12, 19] x2" in app.text
    app.range.drag(app.range.pixel(22, 14), app.range.pixel(27, 17))
    assert "[20, 30] x1 + [15, 22] x2" in app.text
    app.press("Ctrl+Z", "Ctrl+Z")
    app.range.click(app.range.pixel(27, 14))
    x, y = app.range.handle(SCALE)
    app.range.drag((x, y), (x - 14, y + 8))
    assert app.workspace.frame.answer.tolerance == 1


def test_a_side_of_the_range_can_be_grasped_under_the_cover(new_window):
    app = new_window("factory-box")
    app.range.drag(app.range.pixel(15, 12), app.range.pixel(20, 12))
    assert "[20, 31] x1" in app.text


def test_an_interval_can_close_to_a_point_and_open_again(new_window):
    app = new_window("factory-box")
    app.range.drag(app.range.pixel(31, 3), app.range.pixel(5, 3))
    assert "[15, 15] x1" in app.text
    app.range.drag(app.range.pixel(15, 3), app.range.pixel(20, 3))
    assert "[15, 20] x1" in app.text


def test_dragging_the_objective_makes_the_optimum_jump(app):
    before = app.text
    app.press("Right")
    app.range.drag(app.range.pixel(25 / 6, 19 / 6), app.range.pixel(6, 1))
    assert "For c = (6, 1), outside Φ, the best plan is (8, 0), with profit 48." in app.narration
    x, y = app.plans.pixel(8, 0)
    app.plans.drag((x + 40, y - 7), (x + 10, y - 80))
    assert "the best plan is (2, 9)" in app.narration
    assert app.text == before
    app.press("Esc")
    assert app.narration.startswith("Candidate")


@pytest.mark.parametrize(
    ("point", "phrase"),
    [((6, 6), "is necessarily optimal"), ((8, 0), "is never optimal"), ((2, 2), "(2, 2) is never optimal")],
)
def test_a_click_classifies_any_point_of_the_region(app, point, phrase):
    app.plans.click(app.plans.pixel(*point))
    assert phrase in app.narration


def test_a_click_on_an_edge_only_selects_it_and_a_picked_plan_can_be_dragged_there(new_window):
    app = new_window("factory-box")
    app.plans.click(app.plans.pixel(7.01, 3))
    assert app.plans.handle(TURN)
    assert app.workspace.request.selection.plan is None
    app.plans.click(app.plans.pixel(3, 3))
    app.plans.drag(app.plans.pixel(3, 3), app.plans.pixel(7.01, 3))
    assert "(7, 3) is possibly optimal" in app.narration


def test_a_line_is_drawn_flipped_switched_off_and_deleted(app):
    before = app.text
    app.press("A")
    app.plans.drag(app.plans.pixel(4, 7), app.plans.pixel(9, 2))
    assert app.text == before.replace("uncertain\n", "  x1 + x2 <= 11\nuncertain\n")
    on_the_line = app.plans.pixel(8.2, 2.8)
    app.plans.click(on_the_line)
    app.press("R")
    assert "  x1 + x2 >= 11\n" in app.text
    app.press("R", "O")
    assert "  # off: x1 + x2 <= 11\n" in app.text
    assert "x₁ + x₂ ≤ 11 (off)" in app.plans.labels
    app.plans.click(on_the_line)
    assert "# off" not in app.text
    app.plans.click(on_the_line)
    app.press("Del")
    assert app.text == before


def test_a_redundant_constraint_is_labelled(app):
    app.plans.drag(app.plans.pixel(1, 9), app.plans.pixel(1, 5))
    assert "material (redundant)" in app.plans.labels


def test_the_map_shows_shares_and_highlights_the_plan_under_the_mouse(new_window):
    app = new_window("factory-box")
    app.press("Ctrl+2")
    assert app.verdict.startswith("2 vertices can be optimal")
    assert {"(6, 6)", "98.3%", "(8, 0)", "1.67%"} <= set(app.range.labels)
    app.range.hover(app.range.pixel(20, 14))
    assert [link.key for link in app.workspace.hovered] == [(6, 6)]
    app.press("Ctrl+1")
    app.window.sidebar.layers[Role.WINNER].click()
    assert "98.3%" in app.range.labels


def test_typing_and_dragging_share_one_history(app):
    texts = [app.text]
    app.range.drag(app.range.pixel(5, 1), app.range.pixel(4.5, 1))
    texts.append(app.text)
    app.window.sidebar.editor.go_to(1, 1)
    app.type("# ")
    for text in reversed(texts):
        app.press("Ctrl+Z")
        assert app.text == text
    assert app.workspace.frame.answer.x == {"x1": Fraction(6), "x2": Fraction(6)}


def test_a_typed_row_that_cuts_off_most_of_a_tall_region_brings_the_rest_closer(app):
    app.load("max 3 x + 2 y\nst\n4 x + y <= 24\n")
    assert app.plans.canvas.view.window.high[1] > 24
    app.workspace.edit(app.text + "x + y <= 9\n", "typing")
    assert 9 < app.plans.canvas.view.window.high[1] < 12
