"""The dialog that times the methods against each other on random problems."""

import time
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from pathlib import Path
from threading import Event

from PySide6.QtCore import QCoreApplication, Qt, QTimer
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from explorer.engine.control import Cancelled, checkpoint, run_limits
from explorer.experiments.results import chart_of, table_of
from explorer.experiments.trials import Settings, Trial, run_trials
from explorer.export.figure import ExportOptions
from explorer.export.files import STILL_FORMATS, TABLE_FORMATS, export_layout, export_table
from explorer.figures.table import Table
from explorer.formats.errors import InputError
from explorer.views.dialogs.experiment_form import ExperimentForm
from explorer.views.dialogs.export import ExportDialog
from explorer.views.dialogs.export_actions import copy_figure_layout, write_or_tell
from explorer.views.panels.table_view import TableView
from explorer.views.plots.canvas import Canvas
from explorer.views.services.files import choose_file_to_write
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.progress_dialog import accept_after_work
from explorer.views.widgets.style import plain_label, resize_to_fit, scrolling

_POLL = 40  # milliseconds
_BETWEEN_DRAWINGS, _MAX_PAUSE = 0.2, 1.0  # seconds
_FORM_WIDTH = 290


class _Run:
    """Collects trials on another thread, which never touches a widget.

    It pauses while the dialog draws, since a trial that had to share the interpreter would seem several times slower.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.trials: list[Trial] = []
        self._cancel, self.may_continue = Event(), Event()
        self.may_continue.set()
        pool = ThreadPoolExecutor(1, "analysis")
        self.future: Future[None] = pool.submit(self._work)
        pool.shutdown(wait=False)

    def _work(self) -> None:
        with suppress(Cancelled), run_limits(cancel=self._cancel):
            drawn = self._pause()
            for trial in run_trials(self.settings):
                self.trials.append(trial)
                if time.perf_counter() - drawn > _BETWEEN_DRAWINGS:
                    drawn = self._pause()

    def _pause(self) -> float:
        self.may_continue.clear()
        checkpoint()
        self.may_continue.wait(_MAX_PAUSE)
        return time.perf_counter()

    def cancel(self) -> None:
        self._cancel.set()
        self.may_continue.set()

    def stop(self, *_: object) -> None:
        """Cancel the run and wait for it to end."""
        self.cancel()
        wait([self.future])


class ExperimentsDialog(QDialog):
    """Runs an experiment, and shows its chart and table as the results come in."""

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self.setWindowTitle("Experiments")
        self._run: _Run | None = None
        self._n_trials_shown = 0
        self._timer = QTimer(self, interval=_POLL)
        self._timer.timeout.connect(self._follow)
        self.form = ExperimentForm()
        self.canvas, self.table = Canvas(workspace, "Time by size"), TableView(workspace)
        self.progress, self.status = QProgressBar(textVisible=False), plain_label()
        self.progress.setAccessibleName("Progress")
        self.status.setWordWrap(True)
        self.status.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.run_button, self.cancel_button = QPushButton("&Run"), QPushButton("C&ancel")
        self.chart_button, self.table_button = QPushButton("Export &Chart…"), QPushButton("Export &Table…")
        self.run_button.clicked.connect(self.start)
        self.cancel_button.clicked.connect(self.cancel)
        self.chart_button.clicked.connect(self.open_export)
        self.table_button.clicked.connect(self._export_table)
        self._arrange()
        self.canvas.show_diagram(chart_of(self.form.settings(), []))
        self.table.show_table(Table.saying("Run the experiment to see the median time of each method at each size."))
        self._update_buttons()

    def _arrange(self) -> None:
        actions = QHBoxLayout()
        actions.addWidget(self.run_button)
        actions.addWidget(self.cancel_button)
        side = QWidget()
        side.setFixedWidth(_FORM_WIDTH)
        controls = QVBoxLayout(side)
        controls.setContentsMargins(0, 0, 6, 0)
        controls.addWidget(scrolling(self.form), 1)
        controls.addLayout(actions)
        controls.addWidget(self.progress)
        controls.addWidget(self.status)
        results = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        results.addWidget(self.canvas)
        results.addWidget(self.table)
        results.setSizes([360, 240])
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        for button in (self.chart_button, self.table_button):
            buttons.addButton(button, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.rejected.connect(self.reject)
        columns = QHBoxLayout()
        columns.addWidget(side)
        columns.addWidget(results, 1)
        layout = QVBoxLayout(self)
        layout.addLayout(columns, 1)
        layout.addWidget(buttons)
        self.run_button.setDefault(True)
        resize_to_fit(self, 1100, 660)

    # Running

    @property
    def is_running(self) -> bool:
        return self._timer.isActive()

    def start(self) -> None:
        if self.is_running:
            return
        try:
            settings = self.form.settings()
        except InputError as error:
            self.status.setText(str(error))
            return
        self._run, self._n_trials_shown = _Run(settings), -1
        # The dialog can go without being closed, along with its window or the whole program.
        self.destroyed.connect(self._run.stop)
        if (application := QCoreApplication.instance()) is not None:
            application.aboutToQuit.connect(self._run.stop)
        self.progress.setRange(0, settings.trial_count)
        self._timer.start()
        self._update_buttons()
        self.cancel_button.setFocus()

    def cancel(self) -> None:
        if self._run is not None:
            self._run.cancel()

    def done(self, result: int) -> None:
        if self._run is not None and self.is_running:
            self._run.stop()
            self._follow()
        super().done(result)

    def _follow(self) -> None:
        assert self._run is not None
        is_over = self._run.future.done()  # asked first, so that no last trial is missed
        if is_over or not self._run.may_continue.is_set():
            self._show(self._run.settings, self._run.trials.copy(), is_over)
            self.repaint()
            self._run.may_continue.set()
        if is_over:
            self._timer.stop()
            self._update_buttons()
            self.run_button.setFocus()
            self._run.future.result()

    def _show(self, settings: Settings, trials: list[Trial], is_over: bool) -> None:
        if len(trials) != self._n_trials_shown:
            self._n_trials_shown = len(trials)
            self.progress.setValue(len(trials))
            self.table.show_table(table_of(settings, trials))
            self.canvas.show_diagram(chart_of(settings, trials))
            self.canvas.fit()
        count = f"{len(trials):,} of {settings.trial_count:,} trials"
        if len(trials) == settings.trial_count:
            self.status.setText(f"Finished {count}. Times are medians.")
        elif is_over:
            self.status.setText(f"Stopped after {count}. The results so far are kept.")
        else:
            size = settings.sizes[len(trials) * len(settings.sizes) // settings.trial_count]
            self.status.setText(f"{count} done; now at {size}.")

    def _update_buttons(self) -> None:
        for widget in (self.form, self.run_button):
            widget.setEnabled(not self.is_running)
        self.cancel_button.setEnabled(self.is_running)
        for button in (self.chart_button, self.table_button):
            button.setEnabled(not self.is_running and self._n_trials_shown > 0)

    # Exporting

    def open_export(self) -> ExportDialog:
        diagram = self.canvas.diagram
        assert diagram is not None
        dialog = ExportDialog(self, diagram.title, {"time": diagram}, ExportOptions(), has_steps=False)
        dialog.format.removeItem(dialog.format.findData("gif"))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.copy_requested.connect(lambda: copy_figure_layout(dialog, dialog.preview.figure_layout))
        dialog.export_requested.connect(partial(self._export_chart, dialog))
        dialog.open()
        return dialog

    def _export_chart(self, dialog: ExportDialog) -> None:
        kind, figure_layout = dialog.format.currentData(), dialog.preview.figure_layout
        path = choose_file_to_write(dialog, "Export the chart", Path.cwd() / "experiment", {kind: STILL_FORMATS[kind]})
        if path and figure_layout and write_or_tell(dialog, path, partial(export_layout, figure_layout, path)):
            self.status.setText(f"Written to {path.name}.")
            accept_after_work(dialog)

    def _export_table(self) -> None:
        path = choose_file_to_write(self, "Export the table", Path.cwd() / "experiment", TABLE_FORMATS)
        if path and write_or_tell(self, path, partial(export_table, self.table.table, path)):
            self.status.setText(f"Written to {path.name}.")
