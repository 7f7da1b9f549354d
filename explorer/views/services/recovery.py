"""A copy of unsaved text on disk, offered back after a crash or a kill.

Each window holds a lock beside its copy. A copy whose lock can be taken has lost its window.
"""

import json
import secrets
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer
from PySide6.QtWidgets import QWidget

from explorer.editing.document import Document
from explorer.formats.saving import reason_for, write_atomically
from explorer.views.state.workspace import Workspace
from explorer.views.widgets import messages
from explorer.views.widgets.messages import Button

_DELAY = 500  # milliseconds


def recovery_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation), "recovery")


class Recovery(QObject):
    """Keeps this window's recovery copy up to date, and offers the copies that other windows left behind."""

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        self._path = recovery_folder() / f"{secrets.token_hex(8)}.json"
        self._lock = _lock_of(self._path)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY)
        self._timer.timeout.connect(self.write)
        workspace.text_changed.connect(self._write_soon)

    def write(self) -> bool:
        """Write the copy now, or remove it if nothing is unsaved. Return whether the text is safe."""
        self._timer.stop()
        document = self._workspace.document
        if not document.is_modified:
            self.discard()
            return True
        stored = {
            "text": document.contents,
            "name": document.name,
            "path": str(document.path or ""),
            "saved": document.saved_text if document.path else None,
        }
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_atomically(self._path, json.dumps(stored).encode())
        except OSError as error:
            self._workspace.hinted.emit(f"No recovery copy could be kept: {reason_for(error)}. Save your work.")
            return False
        return True

    def discard(self) -> None:
        """Remove this window's copy."""
        self._timer.stop()
        with suppress(OSError):
            self._path.unlink()
        self._lock.unlock()

    def offer(self) -> None:
        """Ask about each abandoned copy until one is restored."""
        for path in sorted(recovery_folder().glob("*.json")):
            lock = _lock_of(path)
            if path == self._path or not lock.tryLock(0):
                continue
            is_restored = self._offer(path)
            lock.unlock()
            if is_restored:
                return

    def _offer(self, path: Path) -> bool:
        try:
            stored = json.loads(path.read_bytes())
            file = Path(stored["path"]) if stored["path"] else None
            document = Document.recovered(stored["text"], stored["name"], file, stored.get("saved"))
        except (OSError, ValueError, KeyError, TypeError):
            return False
        question = f"OFC Explorer ended with unsaved changes to {document.name}. Open them?"
        answer = messages.ask(self._window, question, [Button.Open, Button.Discard, Button.Ignore])
        if answer == Button.Open:
            self._workspace.open(document)
        if answer == Button.Discard or (answer == Button.Open and self.write()):
            with suppress(OSError):
                path.unlink()
        return answer == Button.Open

    def _write_soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # only the end of its process frees a lock, never its age
    return lock
