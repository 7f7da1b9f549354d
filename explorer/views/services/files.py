"""New, Open, Save and the recent files."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from explorer._resources import RESOURCES
from explorer.analyses.registry import DEFAULT_ANALYSIS
from explorer.editing.document import NEW_PROBLEM, Document
from explorer.engine.control import Cancelled
from explorer.formats.errors import InputError, IntegerModelError
from explorer.formats.examples import Example, find_example
from explorer.formats.files import is_converted, read_text, without_gz
from explorer.formats.saving import reason_for, write_atomically
from explorer.views.services.disk_watcher import DiskWatcher
from explorer.views.state.workspace import Workspace
from explorer.views.widgets import messages
from explorer.views.widgets.messages import Button
from explorer.views.widgets.progress_dialog import in_background

RELAX = "Open the LP Relaxation"
_MAX_RECENT = 10
_OPEN_FILTERS = ";;".join(
    (
        "Problems (*.ofc *.lp *.mps *.ofc.gz *.lp.gz *.mps.gz)",
        "OFC Explorer problems (*.ofc *.ofc.gz)",
        "CPLEX LP models (*.lp *.lp.gz)",
        "MPS models (*.mps *.mps.gz)",
        "All files (*)",
    )
)
_QUICK_BYTES = 100_000  # a larger model is converted behind a progress dialog
_GZIP_RATIO = 20  # gzip shrinks a model by up to about this factor


class Files(QObject):
    """Opens and saves the document. A method that returns a bool tells whether it went through."""

    saved = Signal()

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        self.watcher = DiskWatcher(window, workspace)

    @property
    def recent(self) -> list[str]:
        """The paths of the files used last, newest first."""
        stored = QSettings().value("recent", [])
        if isinstance(stored, str):  # QSettings reads a list of one as its only item
            return [stored]
        return [str(path) for path in stored] if isinstance(stored, list) else []

    def new(self) -> bool:
        return self._replace_with(Document(NEW_PROBLEM, "Untitled"), DEFAULT_ANALYSIS)

    def open_example(self, example: Example) -> None:
        if example.path is None:
            self._replace_with(Document(example.text, example.name), example.analysis)
        else:
            self.open(str(example.path))

    def choose_and_open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self._window, "Open a problem", str(self._folder), _OPEN_FILTERS)
        if name:
            self.open(name)

    def open(self, source: str) -> None:
        """Open a file or the example of this name. If that fails, say why and keep the present document."""
        path = Path(source).absolute()
        try:
            text = self._read_or_relax(source)
        except (InputError, Cancelled) as error:
            if not self._workspace.request.document_number:  # at start-up there is no earlier problem to stay with
                self.new()
            if isinstance(error, InputError):
                messages.tell(self._window, f"{path.name} cannot be opened. {error}")
            return
        is_own_file = path.is_file() and not _is_bundled(path)
        saves_in_place = is_own_file and not is_converted(path)
        example = None if is_own_file else find_example(path.stem)
        document = Document(text, path.name, path if saves_in_place else None)
        if self._replace_with(document, example.analysis if example else "") and is_own_file:
            self._remember(path)

    def save(self) -> bool:
        path = self._workspace.document.path
        return self.save_to(path) if path else self.save_as()

    def save_as(self) -> bool:
        suggestion = self._folder / without_gz(self._workspace.document.name)
        path = choose_file_to_write(self._window, "Save the problem", suggestion, {"ofc": "OFC Explorer problem"})
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        document = self._workspace.document
        if _is_bundled(path):
            messages.tell(self._window, "The bundled examples are never overwritten. Choose another folder.")
            return False
        if is_converted(path):
            messages.tell(
                self._window, f"Problems are saved as plain .ofc text, not as {path.name}. Choose an .ofc name."
            )
            return False
        if not self.watcher.may_overwrite(path):
            return False
        try:
            write_atomically(path, document.contents.encode("utf-8", "replace"))
        except OSError as error:
            unharmed = "Your text is still here, and any older file is untouched."
            messages.tell(self._window, f"{path.name} could not be saved: {reason_for(error)}. {unharmed}")
            return False
        document.mark_saved(path)
        self._remember(path)
        self.saved.emit()
        return True

    def may_discard(self) -> bool:
        """Return whether the document may be closed, after offering to save any unsaved changes."""
        document = self._workspace.document
        if not document.is_modified:
            return True
        answer = messages.ask(
            self._window, f"Save the changes to {document.name}?", [Button.Save, Button.Discard, Button.Cancel]
        )
        return self.save() if answer == Button.Save else answer == Button.Discard

    @property
    def _folder(self) -> Path:
        path = self._workspace.document.path or next(map(Path, self.recent), None)
        return path.parent if path else Path.cwd()

    def _read_or_relax(self, source: str) -> str:
        try:
            return self._read(source)
        except IntegerModelError as error:
            self._window.show()
            question = f"{Path(source).name} is not a linear program. {error}"
            if messages.choose(self._window, question, [RELAX, "Cancel"], default="Cancel") != RELAX:
                raise Cancelled from None
            return self._read(source, relax=True)

    def _read(self, source: str, relax: bool = False) -> str:
        path = Path(source)
        if not _is_slow_to_read(path):
            return read_text(source, relax=relax)
        self._window.show()  # at start-up, so that the progress dialog has a window behind it
        return in_background(self._window, f"Reading {path.name}…", lambda: read_text(source, relax=relax))

    def _replace_with(self, document: Document, analysis: str = "") -> bool:
        if is_replaced := self.may_discard():
            self._workspace.open(document, analysis)
        return is_replaced

    def _remember(self, path: Path) -> None:
        QSettings().setValue("recent", list(dict.fromkeys([str(path), *self.recent]))[:_MAX_RECENT])


def _is_slow_to_read(path: Path) -> bool:
    try:
        size = path.stat().st_size
    except (OSError, ValueError):
        return False  # reading it will say what is wrong
    if without_gz(path) != path:
        size *= _GZIP_RATIO
    return is_converted(path) and size > _QUICK_BYTES


def _is_bundled(path: Path) -> bool:
    return path.resolve().is_relative_to(RESOURCES.resolve())


def choose_file_to_write(parent: QWidget, title: str, suggestion: Path, formats: Mapping[str, str]) -> Path | None:
    """Ask for a path to write to, and return None if the user cancels.

    `formats` gives the name of each suffix. A file name typed without a suffix gets that of the chosen format.
    """
    suffixes = {f"{name} (*.{suffix})": suffix for suffix, name in formats.items()}
    dialog = QFileDialog(parent, title, str(suggestion.parent), ";;".join(suffixes))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(formats)))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(suffixes[chosen]))
    dialog.selectFile(f"{suggestion.stem}.{dialog.defaultSuffix()}")
    chosen = dialog.selectedFiles() if dialog.exec() else []
    dialog.deleteLater()
    return Path(chosen[0]) if chosen else None
