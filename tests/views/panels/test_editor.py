from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from explorer.views.state import runner


def go_to_end_of(app, ending):
    lines = app.text.splitlines()
    number = next(number for number, line in enumerate(lines, 1) if line.endswith(ending))
    app.window.sidebar.editor.go_to(number, len(lines[number - 1]) + 1)
    return number


def test_the_text_is_analysed_as_it_is_typed(app):
    go_to_end_of(app, "c1 <= 5")
    app.type(".5")
    assert app.verdict.startswith("No plan is optimal")
    app.press("Ctrl+Z")
    assert app.text.endswith("c1 <= 5\n  c2 <= 3.5\n")
    assert "Necessarily optimal" in app.verdict


def test_an_error_is_marked_on_its_line_while_the_picture_stays(app):
    before, line = app.range.labels, go_to_end_of(app, "c1 <= 5")
    app.type(" $")
    assert app.window.sidebar.notice.text().startswith(f"Line {line}, column 11:")
    assert {mark.cursor.blockNumber() + 1 for mark in app.window.sidebar.editor.extraSelections()} == {line}
    assert app.range.labels == before
    assert "last text that could be read" in app.verdict
    app.press("Backspace")
    assert not app.window.sidebar.notice.isVisible()


def test_letters_and_arrow_keys_belong_to_the_editor_while_it_has_the_focus(app):
    go_to_end_of(app, "c2 <= 3.5")
    app.type(" # f p - +")
    app.press("Left", "Right", "Home", "End")
    assert "3.5 # f p - +" in app.text
    assert app.narration.startswith("First simplex")
    app.press("Esc", "Right")
    assert app.narration.startswith("Candidate")


def test_a_dropped_file_opens(app, tmp_path):
    path = tmp_path / "mine.ofc"
    path.write_text("min [1, 2] y\nst y >= 3\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    copy, left, plain = Qt.DropAction.CopyAction, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    app.window.dropEvent(QDropEvent(QPointF(5, 5), copy, data, left, plain))
    assert app.verdict.startswith("x* = 3 is optimal for every cost")


def test_a_file_with_an_error_opens_without_the_old_picture(app):
    app.load("maximize x y\n")
    assert "product of two variables" in app.verdict
    assert app.plans.canvas.picture is None


def test_a_file_that_cannot_be_read_leaves_the_document_alone(app, tmp_path):
    before = app.text
    app.window.files.open(str(tmp_path / "missing.ofc"))
    assert "no such file" in app.messages[0]
    assert app.text == before


def test_a_users_markup_stays_text(app):
    app.load('title: <b>a</b> & b\nnote: <img src="x"> 100%\nmax [1, 2] "<i>" + y\nst "<u>": "<i>" + y <= 1\n')
    app.press("Right")
    assert app.window.sidebar.title.textFormat() == Qt.TextFormat.PlainText
    assert '<img src="x"> 100%' in app.window.sidebar.note.toPlainText()
    assert "held by <u>" in app.narration


def test_slow_work_leaves_the_interface_thread_and_only_the_newest_result_is_shown(app, monkeypatch):
    monkeypatch.setattr(runner, "INLINE_TIMEOUT", -1.0)
    shown, text = [], app.text
    app.workspace.frame_changed.connect(lambda: shown.append(app.workspace.frame.text))
    for limit in ("6", "7", "5.1"):
        app.workspace.edit(text.replace("  c1 <= 5", f"  c1 <= {limit}"))
    assert app.verdict.startswith("Working")
    app.settle()
    assert shown == [app.text]
    assert "Necessarily optimal" in app.verdict
