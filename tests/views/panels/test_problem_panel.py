import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from explorer.editing.scrubbing import PIXELS_PER_STEP
from explorer.walkthrough.formulas import MAX_TYPESET

LEFT = Qt.MouseButton.LeftButton
TEXT = "title: 𝔸 title\nnote: A note.\nmax [4, 5] x + 2 y\nst x + y <= 8\n  x - 3 y <= 6\n"


@pytest.fixture
def panel(app):
    app.load(TEXT)
    app.lay_out()
    return app.window.sidebar.problem


def place_of(panel, digit):
    """Return the widget on show, and the point at which it has this character of the text."""
    offset = panel._workspace.document.text.index(digit)
    if panel.shows_text:
        caret = panel.editor.cursorRect(panel.editor._cursor_over((offset, offset)))
        return panel.editor.viewport(), caret.center() + QPoint(3, 0)
    (at,) = (
        QPoint(round(box.left) + 8, round(row.top + box.top) + 16)
        for row in panel.view.rows
        for piece, _, box in row.placed
        if row.formula.lines and row.formula.start + piece.span[0] == offset
    )
    return panel.view, at


def click(panel, digit):
    widget, at = place_of(panel, digit)
    QTest.mouseClick(widget, LEFT, pos=at)


def test_a_click_edits_at_that_place_and_leaving_returns_unless_there_is_an_error(app, panel):
    click(panel, "8")
    app.type("1")
    assert "x + y <= 18" in app.text
    assert "x + y ≤ 8" in panel.view.lines  # it rests while it is hidden
    app.press("Esc")
    assert not panel.shows_text
    assert "x + y ≤ 18" in panel.view.lines
    panel.view.setFocus()
    app.press("Return")
    app.type("$")
    app.press("Esc")
    assert panel.shows_text
    app.workspace.edit(TEXT)
    assert not panel.shows_text


@pytest.mark.parametrize("as_text", [False, True])
def test_a_drag_changes_a_number_in_one_undo_step_and_escape_cancels_it(app, panel, as_text):
    if as_text:
        panel.edit_text()
    for is_cancelled in (True, False):
        widget, at = place_of(panel, "3")
        QTest.mousePress(widget, LEFT, pos=at)
        for steps in (2, 5):
            QTest.mouseMove(widget, at + QPoint(steps * PIXELS_PER_STEP, 0))
        assert "x + 2 y <= 6" in app.text
        if is_cancelled:
            app.press("Esc")
        QTest.mouseRelease(widget, LEFT, pos=at + QPoint(5 * PIXELS_PER_STEP, 0))
        assert (app.text == TEXT, panel.shows_text, app.workspace.is_dragging) == (is_cancelled, as_text, False)
    app.press("Ctrl+Z")
    assert (app.text, app.workspace.document.can_undo) == (TEXT, False)


def test_a_row_and_its_edge_light_up_together(app, panel):
    QTest.mouseMove(*place_of(panel, "8"))
    assert app.workspace.hovered == app.workspace.frame.walkthrough.plotter.links_by_line[4]


def test_the_note_is_in_one_place_at_a_time_and_unfolds_before_it_can_be_overwritten(app, panel):
    def places():
        return app.window.sidebar.note.isVisible(), panel.editor.document().findBlockByNumber(1).isVisible()

    app.press("Ctrl+L")
    assert places() == (True, False)
    app.press("Ctrl+A")
    assert places() == (False, True)
    app.press("Esc")
    assert places() == (True, False)


@pytest.mark.parametrize(("key", "limit"), [("Esc", "8"), ("Return", "8.4")])
def test_a_played_number_returns_or_is_kept_while_the_axes_hold_still(app, panel, key, limit):
    panel.play_button.click()
    click(panel, "8")
    bar, view = panel.animation_bar, app.plans.canvas.view
    app.press("Space", "Space")
    assert bar.is_playing
    bar.advance()
    bar.advance()
    assert "x + y ≤ 8.4" in panel.view.lines
    assert app.plans.canvas.view == view
    assert view.window[1][1] >= 12  # there is room for the last value
    app.press(key)
    assert app.text == TEXT.replace("8", limit)
    assert (bar.isVisible(), app.workspace.is_dragging) == (False, False)
    app.press("Ctrl+Z")
    assert (app.text, app.workspace.document.can_undo) == (TEXT, False)


def test_bad_ends_are_explained_and_another_edit_ends_the_animation(app, panel):
    click(panel, "4")
    panel.play_button.click()
    bar = panel.animation_bar
    bar.last.setText("9")
    bar.last.editingFinished.emit()
    assert "cannot pass its other end, 5" in bar.message.text()
    bar.advance()
    app.workspace.edit(TEXT.replace("8", "7"))
    assert (bar.animation, bar.is_playing, app.workspace.is_dragging) == (None, False, False)


def test_a_large_model_opens_as_text(app, panel):
    app.load(TEXT + "#" * MAX_TYPESET)
    assert panel.editor.isVisible()
    assert panel.editor.toPlainText() == app.text


def test_the_whole_note_and_the_arithmetic_are_in_view_in_a_small_window(app):
    app.window.resize(1280, 690)
    app.lay_out()
    sidebar = app.window.sidebar
    assert sidebar.note.verticalScrollBar().maximum() == 0
    assert sidebar.widget(1).verticalScrollBar().maximum() == 0
    assert sidebar.options.fold.button.text().endswith("exact fractions")
    assert not sidebar.options.controls["solve", "method"].isVisible()
