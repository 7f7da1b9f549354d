import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QComboBox, QDialog

from explorer.cli import main
from explorer.formats.examples import bundled_examples
from explorer.teaching.exercises import Exercise
from explorer.teaching.walkthrough import game_in
from explorer.views.panels.problem_view import ProblemView
from explorer.views.widgets.prose import Prose


def reply(app):
    callout = app.window.practice_bar.callout
    callout.refresh()
    return f"{callout.heading}. {callout.reason}"


def call_a_witness(app):
    app.workspace.make_move(game_in(app.workspace.frame.walkthrough).right_move)
    app.window.practice_bar.none.click()


def test_a_student_may_cut_in_another_order_and_wrong_moves_are_explained(app):
    app.press("Ctrl+K")
    bar, plot = app.window.practice_bar, app.range
    assert app.verdict.startswith("Pick a corner")
    assert not any(mark.marker == "cross" for mark in plot.marks)
    bar.necessary.click()
    assert reply(app).startswith("Not proved yet.")
    plot.click(plot.pixel(3, 2))
    assert "(3, 2) lies in the cone: 3 ≤ 6 = 3·2" in reply(app)
    plot.click(plot.pixel(3, 5.5))
    assert reply(app).startswith("Right")
    bar.none.click()
    assert "(3, 5.5) is not in Φ" in reply(app)
    plot.click(plot.pixel(5, 4.5))
    assert "(3, 5.5) obeys c₁ ≤ 5, as 3 < 5." in reply(app)
    plot.click(plot.pixel(6, 3.5))
    assert plot.vertices_of("Λ¹") == {("3", "2"), ("13/2", "2"), ("5", "7/2"), ("3", "7/2")}
    assert app.workspace.frame.tab == "Cone"
    for button, text in ((bar.vertex, "(6.5, 2)"), (bar.cut, "c₁ ≤ 5")):
        button.menu().aboutToShow.emit()
        next(action for action in button.menu().actions() if action.text() == text).trigger()
    assert app.verdict.startswith("Pick a corner")
    bar.necessary.click()
    assert "Necessarily optimal · proved in 2 cuts" in app.verdict


def test_a_student_can_call_a_witness(app):
    app.load("max c x + d y\nst x + y <= 1\nuncertain\nc >= 1\nd >= 1\nc + d <= 4\n")
    app.press("Ctrl+K")
    call_a_witness(app)
    assert reply(app).startswith("Right")
    assert app.verdict.startswith("Solved. No plan is optimal")


def test_a_formula_makes_a_cut_and_a_solved_problem_can_be_dragged(app):
    app.press("Ctrl+K")
    plot, view = app.range, app.window.sidebar.findChild(ProblemView)
    for vertex, row, line in (((6.5, 2), -2, "c₁ ≤ 5"), ((3, 5.5), -1, "c₂ ≤ 3.5")):
        plot.click(plot.pixel(*vertex))
        assert line in plot.labels
        QTest.mouseClick(view, Qt.MouseButton.LeftButton, pos=QPoint(100, round(view.rows[row].bottom)))
        assert reply(app).endswith("is cut off.")
    app.window.practice_bar.necessary.click()
    plot.drag(plot.pixel(5, 2.8), plot.pixel(6, 2.8))
    assert not app.workspace.is_practising
    assert app.verdict.startswith("No plan is optimal")


def test_a_title_and_note_that_tell_the_verdict_are_covered_until_it_is_called(app):
    text = (
        "title: A witness\nnote: No plan wins.\nmax c x + d y\nst x + y <= 1\nuncertain\nc >= 1\nd >= 1\nc + d <= 4\n"
    )
    sidebar = app.window.sidebar

    def shown():
        sidebar.edit_text()
        sidebar.editor.show_fields(True)
        formats = sidebar.editor.document().findBlockByNumber(1).layout().formats()
        is_legible = all(span.format.foreground().color().alpha() for span in formats)
        return "witness" in sidebar.title.text(), "No plan wins" in sidebar.note.toPlainText(), is_legible

    app.load(text)
    app.press("Ctrl+K")
    assert shown() == (False, False, False)
    call_a_witness(app)
    assert shown() == (True, True, True)
    assert app.workspace.document.text == text


def test_no_line_of_the_narration_breaks_inside_a_point(app):
    assert "(6.5,\u00a02) and (3,\u00a05.5)" in app.window.step_panel.narration.document().toRawText()


def test_a_problem_without_a_cover_says_so(new_window):
    app = new_window("factory-plain")
    app.press("Ctrl+K")
    assert "no cover for you to cut" in app.verdict
    app.press("Ctrl+K")
    assert "is optimal" in app.verdict


def test_the_question_sheet_holds_no_answer(tmp_path):
    assert Exercise(3).text() == Exercise(3).text() != Exercise(4).text()
    assert main(["exercise", "--verdict", "none", "-o", str(tmp_path / "a.tex")]) == 0
    assert "Verdict" not in (tmp_path / "a.tex").read_text("utf-8")
    assert "Verdict" in (tmp_path / "a-solution.tex").read_text("utf-8")


def test_an_exercise_opens_as_the_students_turn(app):
    app.window.open_exercises().play.click()
    assert app.text.startswith("title: Exercise 1")
    assert app.verdict.startswith("Pick a corner")


def test_the_gallery_opens_an_example_on_its_analysis_and_shows_a_lecturers_folder(app, tmp_path, qtbot):
    (tmp_path / "b.ofc").write_text("title: <b>Mine</b>\nnote: One.\nnote:\nnote: Two.\nmax [1, 2] x\nst x <= 1\n")
    (tmp_path / "c.ofc").write_bytes(b"\0\1broken")
    gallery = app.window.open_gallery()
    with qtbot.waitSignal(gallery._drawn):
        gallery.add_folder(str(tmp_path))
    assert [gallery.examples.item(row).text() for row in range(2)] == ["<b>Mine</b>", "c"]
    assert gallery.note.toPlainText() == "<b>Mine</b>\nOne.\nTwo."
    gallery.chapters.setCurrentRow(2)
    gallery.examples.itemDoubleClicked.emit(gallery.examples.item(0))
    assert "Minimax regret ≈1.474" in app.verdict


@pytest.mark.parametrize("example", bundled_examples(), ids=lambda example: example.name)
def test_an_example_has_a_note_and_something_to_try(example):
    assert "\n\nTry it: " in example.note


def test_a_presentation_is_large_and_follows_a_clicker(app):
    size = app.window.step_panel.narration.font().pointSizeF()
    app.press("F5")
    assert app.window.isFullScreen()
    assert not app.window.sidebar.isVisible()
    assert app.window.step_panel.narration.font().pointSizeF() == 1.5 * size
    assert app.window.step_panel.details.table.font().pointSizeF() == 1.5 * size
    app.press("PgDown", "PgDown", "PgUp")
    assert app.narration.startswith("Candidate")
    app.range.drag(*([1.5 * pixels for pixels in app.range.pixel(x, 1)] for x in (5, 6)))
    assert "c1 <= 6" in app.text
    app.press("Esc", "Esc")
    assert app.window.sidebar.isVisible()
    assert app.window.step_panel.narration.font().pointSizeF() == size


def test_help_and_accessible_names(app):
    for key, phrase in (("F1", "Optimality assurance cone"), ("Ctrl+/", "F5")):
        app.window.activateWindow()
        next(action for action in app.window.actions() if action.shortcut().toString() == key).trigger()
        dialog = [child for child in app.window.findChildren(QDialog) if child.isVisible()][-1]
        assert phrase in dialog.findChild(Prose).toPlainText()
        dialog.close()
    assert all(box.accessibleName() for box in app.window.findChildren(QComboBox) if box.isVisible())
    buttons = [button for button in app.window.findChildren(QAbstractButton) if button.isVisible()]
    assert all(button.accessibleName() or button.text() for button in buttons)


def test_going_to_the_text_ends_a_presentation_so_that_no_hidden_text_is_edited(app):
    app.press("F5")
    assert not app.window.sidebar.editor.isVisible()
    app.press("Ctrl+L")
    assert not app.window.presentation.is_on
    assert app.window.sidebar.editor.isVisible()
