"""The dialog that makes an exercise to play in the window or to hand out."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from explorer.export.files import REPORT_FORMATS
from explorer.teaching.exercises import MAX_CUTS, Exercise
from explorer.views.dialogs.export_actions import write_or_tell
from explorer.views.services.exercises import play_exercise
from explorer.views.services.files import Files, choose_file_to_write
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.buttons import chooser
from explorer.views.widgets.progress_dialog import accept_after_work

_VERDICTS = {"any": "A surprise", "necessary": "Necessarily optimal", "none": "No such plan"}


class ExerciseDialog(QDialog):
    """Asks for an exercise's seed, dimension, number of cuts and verdict."""

    def __init__(self, parent: QWidget, workspace: Workspace, files: Files) -> None:
        super().__init__(parent)
        self._workspace, self._files = workspace, files
        self.setWindowTitle("New Exercise")
        self.seed = QSpinBox(minimum=1, maximum=999_999)
        self.dimension = QSpinBox(minimum=min(MAX_CUTS), maximum=max(MAX_CUTS))
        self.cuts = QSpinBox(maximum=MAX_CUTS[min(MAX_CUTS)], value=Exercise.cuts)
        self.verdict = chooser("Verdict", _VERDICTS, lambda _: None)
        self.dimension.valueChanged.connect(lambda size: self.cuts.setMaximum(MAX_CUTS[size]))
        form = QFormLayout(self)
        for label, control in (
            ("&Seed", self.seed),
            ("&Dimension", self.dimension),
            ("C&uts", self.cuts),
            ("&Verdict", self.verdict),
        ):
            form.addRow(label, control)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.play, self.write = (
            buttons.addButton(text, QDialogButtonBox.ButtonRole.ActionRole) for text in ("&Play It", "&Write Sheets…")
        )
        self.play.clicked.connect(self._play)
        self.write.clicked.connect(self._write)
        buttons.rejected.connect(self.reject)
        form.addRow(buttons)
        self.play.setDefault(True)

    @property
    def _exercise(self) -> Exercise:
        return Exercise(self.seed.value(), self.dimension.value(), self.cuts.value(), self.verdict.currentData())

    def _play(self) -> None:
        if play_exercise(self, self._workspace, self._files, self._exercise):
            accept_after_work(self)

    def _write(self) -> None:
        suggestion = Path(self._exercise.name).absolute()
        path = choose_file_to_write(self, "Write the question sheet", suggestion, REPORT_FORMATS)
        if path is not None and write_or_tell(self, path, partial(self._exercise.write, path)):
            self._workspace.hinted.emit(f"The sheet and its solution are in {path.parent}")
            accept_after_work(self)
