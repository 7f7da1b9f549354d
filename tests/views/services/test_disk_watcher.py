"""Another window or program changes the open file."""

import pytest

from explorer.views.widgets.messages import Button

TEXT = "max [1, 2] x\nst\n  x <= 4\n"
MINE, THEIRS = TEXT.replace("4", "7"), TEXT.replace("4", "9")


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "shared.ofc"
    path.write_text(TEXT)
    return path


def poll_twice(app):
    for _ in range(2):
        app.window.files.watcher.poll()


def test_a_clean_document_is_reloaded_by_itself_and_undo_goes_back(new_window, path, qtbot):
    app = new_window(path)
    path.write_text(THEIRS)
    qtbot.waitUntil(lambda: app.text == THEIRS)
    assert not app.window.isWindowModified()
    assert app.verdict.startswith("x* = 9 is optimal")
    app.press("Ctrl+Z")
    assert app.text == TEXT
    assert app.window.isWindowModified()


@pytest.mark.parametrize(("button", "text"), [("Reload", THEIRS), ("Keep Mine", MINE)])
def test_a_changed_document_is_asked_about_once(new_window, path, button, text):
    app = new_window(path)
    app.workspace.edit(MINE)
    path.write_text(THEIRS)
    asked = app.answer_with(button)
    poll_twice(app)
    poll_twice(app)
    assert "changed by another window or program" in asked[0]
    assert (app.text, path.read_text()) == (text, THEIRS)


@pytest.mark.parametrize(("button", "kept"), [("Cancel", THEIRS), ("Overwrite", MINE)])
def test_the_second_of_two_windows_asks_before_it_saves(new_window, path, button, kept):
    first, second = new_window(path), new_window(path)
    first.workspace.edit(THEIRS)
    second.workspace.edit(MINE)
    assert first.window.files.save()
    second.answer_with(button)
    assert second.window.files.save() == (button == "Overwrite")
    assert path.read_text() == kept
    assert second.text == MINE


def test_a_file_that_is_only_touched_or_saved_here_raises_no_question(new_window, path):
    app = new_window(path)
    app.workspace.edit(MINE)
    path.write_bytes(TEXT.replace("\n", "\r\n").encode())
    poll_twice(app)
    assert app.window.files.save()
    poll_twice(app)
    assert (app.text, path.read_text(), app.window.isWindowModified()) == (MINE, MINE, False)


def test_the_text_of_a_deleted_file_counts_as_unsaved(new_window, path):
    app = new_window(path)
    path.unlink()
    poll_twice(app)
    assert app.window.isWindowModified()
    assert app.window.files.save()
    assert path.read_text() == TEXT


def test_recovered_text_does_not_overwrite_a_later_change(new_window, path):
    crashed = new_window(path)
    crashed.workspace.edit(MINE)
    crashed.window.recovery.write()
    crashed.window.recovery._lock.unlock()  # as the end of its process would
    crashed.window.hide()
    path.write_text(THEIRS)
    app = new_window()
    app.answer_with(Button.Open)
    app.window.recovery.offer()
    app.answer_with("Cancel")
    assert not app.window.files.save()
    assert (app.text, path.read_text()) == (MINE, THEIRS)
