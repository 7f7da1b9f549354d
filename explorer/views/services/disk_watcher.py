"""Notices that another window or program has changed the open file."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from explorer.formats.decoding import normalize_newlines
from explorer.formats.errors import InputError
from explorer.formats.files import read_original
from explorer.views.state.workspace import Workspace
from explorer.views.widgets import messages

_POLL = 500  # milliseconds; the system's own notices miss network drives and files that are replaced whole


class _Stamp(NamedTuple):
    """The facts about a file that change when it is written or replaced."""

    inode: int
    size: int
    modified_ns: int
    changed_ns: int


class DiskWatcher(QObject):
    """Reloads a document without unsaved changes, and asks about one that has some."""

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        self._last_seen: _Stamp | None = None
        self._last_checked: tuple[object, _Stamp | None] | None = None
        self._timer = QTimer(self, interval=_POLL)
        self._timer.timeout.connect(self.poll)
        self._timer.start()

    def poll(self) -> None:
        """Check the file. A change counts once it has lasted from one poll to the next, since writing takes time."""
        document = self._workspace.document
        if document.path is None:
            return
        stamp = _stamp_of(document.path)
        is_steady, self._last_seen = stamp == self._last_seen, stamp
        is_busy = self._workspace.is_dragging or QApplication.activeModalWidget() is not None
        if is_steady and not is_busy and self._window.isVisible() and self._last_checked != (document, stamp):
            self._last_checked = (document, stamp)
            self._follow(document.path)

    def may_overwrite(self, path: Path) -> bool:
        """Return whether saving here loses nothing unseen, or the user accepts the loss."""
        document = self._workspace.document
        if path != document.path or not path.is_file() or _text_of(path) in (document.saved_text, document.text):
            return True
        question = f"{path.name} has been changed by another window or program. Saving would destroy that change."
        return messages.choose(self._window, question, ["Overwrite", "Cancel"], default="Cancel") == "Overwrite"

    def _follow(self, path: Path) -> None:
        document, text = self._workspace.document, _text_of(path)
        if text == document.saved_text:
            return
        if text is None:
            document.note_file_text(None)
            self._workspace.hinted.emit(f"{path.name} is gone or cannot be read. Save to keep this text")
        elif text == document.text:
            document.note_file_text(text)
        elif not document.is_modified or self._wants_reload(path):
            document.note_file_text(text)
            self._workspace.edit(text)
            self._workspace.hinted.emit(f"{path.name} changed on disk and was reloaded. Undo brings the old text back")
        self._workspace.text_changed.emit()  # the title shows whether it is saved

    def _wants_reload(self, path: Path) -> bool:
        question = (
            f"{path.name} has been changed by another window or program, and you have unsaved changes here. "
            "If you reload it, Undo brings your text back."
        )
        return messages.choose(self._window, question, ["Reload", "Keep Mine"], default="Keep Mine") == "Reload"


def _stamp_of(path: Path) -> _Stamp | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return _Stamp(status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


def _text_of(path: Path) -> str | None:
    try:
        return normalize_newlines(read_original(path)) if path.is_file() else None
    except InputError:
        return None
