"""The main window: it places the parts and owns nothing but their layout."""

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPalette
from PySide6.QtWidgets import QLayout, QMainWindow, QSplitter, QVBoxLayout, QWidget

from explorer.editing.presenter import SIDES
from explorer.views.dialogs.exercise import ExerciseDialog
from explorer.views.dialogs.export_actions import ExportActions
from explorer.views.dialogs.gallery import Gallery
from explorer.views.dialogs.spread import SpreadDialog
from explorer.views.menus import Menus
from explorer.views.panels.banner import BannerView
from explorer.views.panels.practice_bar import PracticeBar
from explorer.views.panels.presentation import Presentation
from explorer.views.panels.progress_bar import Progress
from explorer.views.panels.sidebar import Sidebar
from explorer.views.panels.step_panel import StepPanel
from explorer.views.panels.toolbar import ToolBar
from explorer.views.plots.plot_panel import PlotPanel
from explorer.views.services.appearance import Appearance
from explorer.views.services.files import Files
from explorer.views.services.recovery import Recovery
from explorer.views.state.player import Player
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.style import resize_to_fit

_FIRST_SIZE = (1440, 900)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        workspace = self.workspace = Workspace(self)
        self.files = Files(self, workspace)
        self.recovery = Recovery(self, workspace)
        self.appearance = Appearance(workspace)
        self.player = Player(workspace)
        self.exporting = ExportActions(self, workspace)
        self.spread = SpreadDialog(self, workspace)
        commands = self.commands = Menus(self, self)
        groups = [
            [commands.open, commands.save, commands.undo, commands.redo, commands.draw, commands.spread],
            list(commands.analyses.values()),
            [commands.turn, commands.present, commands.export],
        ]
        spare = [commands.open, commands.save, commands.present, commands.turn, commands.spread, commands.draw]
        self.tool_bar = ToolBar(workspace, commands.examples, groups, spare)
        self.sidebar = Sidebar(workspace)
        self.banner = BannerView(workspace)
        self.practice = PracticeBar(workspace)
        self.plots = {side: PlotPanel(workspace, side) for side in SIDES}
        self.exporting.canvases = {side: plot.canvas for side, plot in self.plots.items()}
        self.steps = StepPanel(workspace, commands.steps)
        self._splitters = self._arrange()
        hidden = (self.menuBar(), self.tool_bar, self.sidebar, self.statusBar())
        canvases = [plot.canvas for plot in self.plots.values()]
        enlarged = (self.banner, self.practice, self.steps, self.steps.details.tabs)
        self.presentation = Presentation(self, hidden, enlarged, canvases, self._splitters["rows"])
        self._restore_layout()
        self.setAcceptDrops(True)
        self.statusBar().setSizeGripEnabled(False)
        self.progress = Progress(workspace)
        self.statusBar().addPermanentWidget(self.progress)
        self.progress.hide()
        workspace.hinted.connect(self.statusBar().showMessage)
        workspace.frame_changed.connect(self._show_plots)
        workspace.text_changed.connect(self._name)
        workspace.opened.connect(self.statusBar().clearMessage)
        workspace.opened.connect(self.steps.timeline.setFocus)
        self.files.saved.connect(self._name)
        self.files.saved.connect(self.recovery.discard)
        self.appearance.apply()

    def new_problem(self) -> None:
        if self.files.new():
            self.focus_text()

    def focus_text(self) -> None:
        self.presentation.leave()  # it hides the text
        self.sidebar.editor.setFocus()

    def let_go(self) -> None:
        """Drop what is being tried out, and give the arrow keys back to the timeline."""
        selection = self.workspace.request.selection
        if selection.plan is None and selection.objective is None and self.steps.timeline.hasFocus():
            self.presentation.leave()
        self.workspace.select(plan=None, objective=None)
        self.workspace.draw_next(False)
        self.steps.timeline.setFocus()

    def fit_plots(self) -> None:
        for plot in self.plots.values():
            plot.canvas.fit()
        self.steps.details.chart.fit()

    def zoom_plots(self, factor: float) -> None:
        canvases = [plot.canvas for plot in self.plots.values()]
        for canvas in [canvas for canvas in canvases if canvas.hasFocus()] or canvases:
            canvas.zoom(factor)

    def open_experiments(self) -> None:
        from explorer.views.dialogs.experiments import ExperimentsDialog  # rarely wanted, so not worth start-up time

        (self.findChild(ExperimentsDialog) or ExperimentsDialog(self, self.workspace)).show()

    def open_gallery(self) -> Gallery:
        gallery = Gallery(self, self.workspace, self.files)
        gallery.finished.connect(gallery.deleteLater)
        gallery.open()
        return gallery

    def open_exercises(self) -> ExerciseDialog:
        dialog = self.findChild(ExerciseDialog) or ExerciseDialog(self, self.workspace, self.files)
        dialog.open()
        return dialog

    def present(self) -> None:
        self.presentation.toggle()
        self.steps.timeline.setFocus()

    def next_table(self) -> None:
        self.steps.details.next_tab()

    def _arrange(self) -> dict[str, QSplitter]:
        plots = _splitter(Qt.Orientation.Horizontal, dict.fromkeys(self.plots.values(), 560))
        stage = _column(self.banner, self.practice, plots, margin=8)
        stage.setBackgroundRole(QPalette.ColorRole.Base)
        stage.setAutoFillBackground(True)
        rows = _splitter(Qt.Orientation.Vertical, {stage: 590, self.steps: 225})
        rows.setStretchFactor(0, 1)
        columns = _splitter(Qt.Orientation.Horizontal, {self.sidebar: 310, rows: 1130})
        columns.setStretchFactor(1, 1)
        self.setCentralWidget(_column(self.tool_bar, columns, margin=0))
        return {"plots": plots, "rows": rows, "columns": columns, "sidebar": self.sidebar, "step": self.steps.columns}

    def _show_plots(self) -> None:
        """Hide the panel of a plot that the page lacks, so that the rest takes its room."""
        frame = self.workspace.frame
        sides = SIDES if frame is None else tuple(frame.plots)
        for side, panel in self.plots.items():
            panel.setVisible(side in sides)
        self._splitters["plots"].setVisible(bool(sides))

    def _restore_layout(self) -> None:
        settings = QSettings()
        resize_to_fit(self, *_FIRST_SIZE)
        if isinstance(geometry := settings.value("layout/window"), QByteArray):
            self.restoreGeometry(geometry)
        for name, splitter in self._splitters.items():
            if isinstance(state := settings.value(f"layout/{name}"), QByteArray):
                splitter.restoreState(state)

    def _name(self) -> None:
        document = self.workspace.document
        title = f"{document.name.replace('[*]', '[*][*]')}[*] – OFC Explorer"
        if title != self.windowTitle():
            self.setWindowTitle(title)
        self.setWindowModified(document.is_modified)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.player.pause()
        self.presentation.leave()
        for gallery in self.findChildren(Gallery):
            gallery.stop_drawing()
        self.workspace.runner.shut_down()
        self.recovery.discard()
        settings = QSettings()
        settings.setValue("layout/window", self.saveGeometry())
        for name, splitter in self._splitters.items():
            settings.setValue(f"layout/{name}", splitter.saveState())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.files.open(next(url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()))


def _splitter(orientation: Qt.Orientation, sizes: dict[QWidget, int]) -> QSplitter:
    splitter = QSplitter(orientation)
    for widget in sizes:
        splitter.addWidget(widget)
    splitter.setSizes(list(sizes.values()))
    splitter.setChildrenCollapsible(False)
    return splitter


def _column(*widgets: QWidget, margin: int) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(margin, margin, margin, 0)
    layout.setSpacing(margin)
    layout.setSizeConstraint(QLayout.SizeConstraint.SetMinAndMaxSize)  # it shrinks while its last widget is hidden
    for widget in widgets:
        layout.addWidget(widget, widget is widgets[-1])
    return column
