"""The menu actions that export a figure, a report or the tables, or copy a figure."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from explorer.editing.animation import Animation, export_steps, frames_of_animation
from explorer.editing.presenter import Frame
from explorer.engine.control import Cancelled
from explorer.export.figure import ExportOptions, FigureLayout, layout_figure, steps_with
from explorer.export.files import (
    FIGURE_FORMATS,
    REPORT_FORMATS,
    export_animation,
    export_figure,
    export_report,
    numbered,
)
from explorer.export.page_text import PageText
from explorer.export.rendering import image_of
from explorer.export.svg import svg_of
from explorer.export.tables import SPREADSHEET_FORMATS, export_answer
from explorer.figures.diagram import Diagram
from explorer.figures.style import Role
from explorer.formats.errors import InputError
from explorer.formats.saving import reason_for
from explorer.views.dialogs.export import ExportDialog
from explorer.views.plots.canvas import Canvas
from explorer.views.services.files import choose_file_to_write
from explorer.views.state.workspace import Workspace
from explorer.views.widgets import messages
from explorer.views.widgets.messages import Button
from explorer.views.widgets.progress_dialog import accept_after_work, in_background

_NO_PLOT = "This step has no plot to export"


class ExportActions(QObject):
    """Exports the current frame, with the views that the canvases show."""

    def __init__(self, window: QWidget, workspace: Workspace, canvases: Mapping[str, Canvas]) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        self._canvases = canvases

    def open_dialog(self) -> ExportDialog | None:
        """Open the export dialog and return it, or return None if there is nothing to export."""
        if (frame := self._idle_frame()) is None:
            return None
        diagrams = _plots_of(frame) | _charts_of(frame)
        if not diagrams:
            self._workspace.hinted.emit(_NO_PLOT)
            return None
        title, count = frame.walkthrough.problem.title, len(frame.walkthrough.step_names)
        alone = PageText.of(frame.page, title, frame.page.verdict or frame.walkthrough.verdict)
        among_all = alone if frame.index == count - 1 else PageText.of(frame.page, title, None)
        dialog = ExportDialog(self._window, title, diagrams, self._options(frame), count > 1, (alone, among_all))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.copy_requested.connect(lambda: copy_figure_layout(dialog, dialog.preview.figure_layout))
        dialog.export_requested.connect(partial(self._export, dialog, frame))
        dialog.open()
        return dialog

    def copy_figure(self) -> None:
        """Copy the step's plots, or its open chart if it has none."""
        if (frame := self._idle_frame()) is None:
            return
        if diagrams := _plots_of(frame) or _charts_of(frame):
            copy_figure_layout(
                self._window, layout_figure(frame.walkthrough.problem.title, diagrams, self._options(frame))
            )
            self._workspace.hinted.emit("Copied as an image and as SVG")
        else:
            self._workspace.hinted.emit(_NO_PLOT)

    def write_report(self) -> None:
        frame = self._final_frame()
        if frame and (
            path := choose_file_to_write(self._window, "Write a report", self._suggested_path, REPORT_FORMATS)
        ):
            options = replace(self._options(frame), hidden=())
            self._write(
                self._window, path, partial(export_report, frame.walkthrough, options, path, self._title(frame))
            )

    def save_tables(self) -> None:
        """Write all the tables of the answer, whole and in their own order."""
        if (frame := self._final_frame()) is None:
            return
        if not frame.walkthrough.tables:
            messages.tell(self._window, f"This answer has no plan to save. {frame.verdict.sentence}")
        elif path := choose_file_to_write(self._window, "Save the tables", self._suggested_path, SPREADSHEET_FORMATS):
            self._write(self._window, path, partial(export_answer, frame.walkthrough, path, self._title(frame)))

    def write_animation(self, animation: Animation) -> None:
        """Write the animation of a number as a GIF. It shows the verdict's step, unless the reader chose another."""
        self._workspace.about_to_pause.emit()
        if (frame := self._workspace.frame) is None:
            return
        formats = {"gif": FIGURE_FORMATS["gif"]}
        if path := choose_file_to_write(self._window, "Export the animation", self._suggested_path, formats):
            options = self._options(frame)
            unchosen = (0, frame.walkthrough.initial_step, len(frame.walkthrough.step_names) - 1)

            def work() -> None:
                frames = frames_of_animation(animation, frame.request)
                steps = export_steps(animation, frames, options, is_at_verdict=frame.index in unchosen)
                export_animation(frame.walkthrough.problem.title, steps, options, path)

            self._write(self._window, path, work)

    def _export(self, dialog: ExportDialog, frame: Frame) -> None:
        kind = dialog.format.currentData()
        path = choose_file_to_write(dialog, "Export a figure", self._suggested_path, {kind: FIGURE_FORMATS[kind]})
        if path is None:
            return
        indices = [frame.index]
        if dialog.all_steps.isChecked():
            try:
                indices = in_background(
                    dialog, "Listing the steps…", partial(steps_with, frame.walkthrough, dialog.options)
                )
            except Cancelled:
                return
        if kind in ("svg", "png") and len(indices) > 1 and not _may_replace(dialog, numbered(path, len(indices))):
            return
        if self._write(dialog, path, partial(export_figure, frame.walkthrough, indices, dialog.options, path)):
            accept_after_work(dialog)

    def _write(self, parent: QWidget, path: Path, work: Callable[[], object]) -> bool:
        if is_written := write_or_tell(parent, path, work):
            self._workspace.hinted.emit(f"Written to {path.parent}")
        return is_written

    @property
    def _suggested_path(self) -> Path:
        document = self._workspace.document
        if self._workspace.hides_verdict:  # a file's name may tell it
            return (document.path or Path(document.name)).with_name("problem").absolute()
        return document.path or Path(document.name).absolute()

    def _final_frame(self) -> Frame | None:
        """Return the idle frame. If the analysis is still improving its answer, offer to stop it first."""
        frame, runner = self._workspace.frame, self._workspace.runner
        if frame is not None and frame.is_interim and runner.is_busy:
            question = "The analysis is still running. Stop it, and use the best answer so far?"
            if messages.ask(self._window, question, [Button.Yes, Button.Cancel]) != Button.Yes:
                return None
            runner.stop_and_wait()
        return self._idle_frame()

    def _title(self, frame: Frame) -> str:
        return frame.walkthrough.problem.title or self._workspace.document.name

    def _idle_frame(self) -> Frame | None:
        """Return the frame for use on another thread, with playing paused, or None while the analysis runs."""
        if self._workspace.frame is None or self._workspace.runner.is_busy:
            self._workspace.hinted.emit("There is nothing to export until the analysis has finished")
            return None
        self._workspace.about_to_pause.emit()
        return self._workspace.frame

    def _options(self, frame: Frame) -> ExportOptions:
        views = {side: view for side, canvas in self._canvases.items() if (view := canvas.view_to_export)}
        hidden = self._workspace.hidden - {Role.WINNER}
        return ExportOptions(
            hidden=hidden, selection=frame.request.selection, views=views, reductions=frame.request.reductions
        )


def _may_replace(parent: QWidget, paths: list[Path]) -> bool:
    """Ask about numbered files that exist, since the file dialog only knew the name without its numbers."""
    existing = [path for path in paths if path.exists()]
    if not existing:
        return True
    more = f" and {len(existing) - 1} more" if len(existing) > 1 else ""
    return messages.ask(parent, f"Replace {existing[0].name}{more}?", [Button.Yes, Button.Cancel]) == Button.Yes


def _plots_of(frame: Frame) -> dict[str, Diagram]:
    return {side: plot.reduced for side, plot in frame.plots.items()}


def _charts_of(frame: Frame) -> dict[str, Diagram]:
    if frame.overview is not None:
        return dict(frame.overview.charts)
    return {frame.tab: frame.detail} if isinstance(frame.detail, Diagram) else {}


def write_or_tell(parent: QWidget, path: Path, work: Callable[[], object]) -> bool:
    """Write a file behind a progress dialog, and return whether it was written. A failure is shown to the user."""
    try:
        in_background(parent, f"Writing {path.name}…", work)
    except Cancelled:
        return False
    except (OSError, InputError) as error:
        reason = f"{reason_for(error)}." if isinstance(error, OSError) else str(error)
        messages.tell(parent, f"{path.name} could not be written: {reason} Any older file is untouched.")
        return False
    return True


def copy_figure_layout(parent: QWidget, figure_layout: FigureLayout | None) -> None:
    """Put a figure on the clipboard, as an image and as SVG."""
    if figure_layout is None:
        return
    data = QMimeData()
    try:
        data.setImageData(image_of(figure_layout))
    except InputError as error:
        messages.tell(parent, str(error))
        return
    data.setData("image/svg+xml", svg_of(figure_layout).encode())
    QGuiApplication.clipboard().setMimeData(data)
