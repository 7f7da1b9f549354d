import errno
import os
import sys

from explorer._resources import RESOURCES
from explorer.views.application import FaultHandler
from explorer.views.widgets.messages import Button

WINDOWS_FILE = b"# mine\r\nmax [1, 2] x\r\nst\r\n\tx <= 4\r\n"


def edited(app):
    app.workspace.edit(app.text.replace("<= 4", "<= 7"))
    return app


def own_file(tmp_path):
    path = tmp_path / "mine.ofc"
    path.write_bytes(WINDOWS_FILE)
    return path


def test_saving_keeps_the_line_ends_and_lists_the_file_as_recent(new_window, tmp_path):
    path = own_file(tmp_path)
    app = edited(new_window(path))
    assert app.window.isWindowModified()
    app.press("Ctrl+S")
    assert path.read_bytes() == WINDOWS_FILE.replace(b"4", b"7")
    assert not app.window.isWindowModified()
    assert app.window.files.recent == [str(path)]
    app.press("Ctrl+Z", "Ctrl+S")
    assert path.read_bytes() == WINDOWS_FILE


def test_a_full_disk_gives_a_message_and_leaves_the_old_file_whole(new_window, tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path = own_file(tmp_path)
    app = edited(new_window(path))
    monkeypatch.setattr(os, "fsync", full)
    app.press("Ctrl+S")
    assert "No space left" in app.messages[0]
    assert path.read_bytes() == WINDOWS_FILE
    assert not list(tmp_path.glob(".*.tmp"))
    assert app.workspace.document.is_modified


def test_a_folder_that_cannot_be_written_gives_a_message(app, tmp_path):
    assert not app.window.files.save_to(own_file(tmp_path) / "inside.ofc")
    assert "could not be saved" in app.messages[0]


def test_a_bundled_example_is_never_overwritten(new_window):
    path = RESOURCES / "examples" / "factory-box.ofc"
    app = edited(new_window(path))
    assert app.workspace.document.path is None
    assert not app.window.files.save_to(path)
    assert "never overwritten" in app.messages[0]


def test_unsaved_work_is_asked_about(new_window, tmp_path):
    path = own_file(tmp_path)
    app = edited(new_window(path))
    asked = app.answer_with(Button.Cancel)
    assert not app.window.close()
    assert asked == ["Save the changes to mine.ofc?"]
    app.answer_with(Button.Save)
    app.window.files.new()
    assert b"<= 7" in path.read_bytes()
    assert app.text.startswith("title: Untitled")


def test_after_a_crash_the_next_start_offers_the_text_back(new_window, tmp_path, qtbot):
    first = edited(new_window(own_file(tmp_path)))
    qtbot.waitUntil(lambda: bool(list((tmp_path / "recovery").glob("*.json"))))
    second = new_window()
    second.window.recovery.offer()
    assert second.text != first.text  # its window is still alive
    first.window.recovery._lock.unlock()  # as the end of its process would
    second.answer_with(Button.Open)
    second.window.recovery.offer()
    assert second.text == first.text
    assert second.workspace.document.is_modified
    assert len(list((tmp_path / "recovery").glob("*.json"))) == 1


def test_an_unexpected_exception_shows_a_message_and_keeps_a_copy(new_window, tmp_path, qtbot):
    app = edited(new_window(own_file(tmp_path)))
    try:
        raise KeyError("unforeseen")
    except KeyError:
        FaultHandler(app.window)(*sys.exc_info())
    qtbot.waitUntil(lambda: bool(app.messages))
    assert "Your text is unharmed" in app.messages[0]
    assert "<= 7" in next((tmp_path / "recovery").glob("*.json")).read_text()


def test_the_layout_is_remembered(new_window):
    first = new_window()
    first.window.sidebar.parentWidget().setSizes([380, 900])
    width = first.window.sidebar.width()
    first.window.close()
    assert new_window().window.sidebar.width() == width
