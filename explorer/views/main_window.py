"""The main window: it places the parts and owns nothing but their layout."""

from collections.abc import Sequence

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPalette
from PySide6.QtWidgets import QLayout, QMainWindow, QSplitter, QVBoxLayout, QWidget

from explorer.editing.presenter import SIDES
from explorer.views.dialogs.exercise import ExerciseDialog
from explorer.views.dialogs.export_actions import ExportActions
from explorer.views.dialogs.gallery import Gallery
from explorer.views.dialogs.spread import SpreadDialog
from explorer.views.menus import Menus
from explorer.views.panels.banner import Banner
from explorer.views.panels.lecture_panel import LecturePanel
from explorer.views.panels.model.charts import ChartColumn
from explorer.views.panels.model.header import ModelHeader
from explorer.views.panels.model.tables import TableCard
from explorer.views.panels.practice_bar import PracticeBar
from explorer.views.panels.presentation import Presentation
from explorer.views.panels.progress_bar import ProgressBar
from explorer.views.panels.sidebar import Sidebar
from explorer.views.panels.step_panel import StepPanel
from explorer.views.panels.step_splitter import StepSplitter
from explorer.views.panels.toolbar import ToolBar
from explorer.views.plots.plot_panel import PlotPanel
from explorer.views.services.appearance import Appearance
from explorer.views.services.files import Files
from explorer.views.services.recovery import Recovery
from explorer.views.state.cost_edits import CostEdits
from explorer.views.state.player import Player
from explorer.views.state.workspace import Workspace
from explorer.views.tour.launch import start_tour
from explorer.views.widgets.style import resize_to_fit

_DEFAULT_SIZE = (1440, 900)


class MainWindow(QMainWindow):
    """Creates the workspace, the services and the panels, and connects the menus to them."""

    def __init__(self) -> None:
        super().__init__()
        workspace = self.workspace = Workspace(self)
        self.files = Files(self, workspace)
        self.recovery = Recovery(self, workspace)
        self.appearance = Appearance(workspace)
        self.player = Player(workspace)
        self.plots = {side: PlotPanel(workspace, side) for side in SIDES}
        self._canvases = {side: plot.canvas for side, plot in self.plots.items()}
        cost_edits = CostEdits(workspace)
        self.table_card, self.chart_column = TableCard(cost_edits), ChartColumn(workspace)
        self.export_actions = ExportActions(self, workspace, self._canvases)
        self.spread_dialog = SpreadDialog(self, cost_edits)
        menus = self.menus = Menus(self, self)
        self.tool_bar = ToolBar(
            menus.examples,
            editing=[menus.open, menus.save, menus.undo, menus.redo, menus.draw, menus.spread],
            analyses=list(menus.analyses.values()),
            showing=[menus.table_view, menus.practise, menus.present, menus.export],
        )
        self.sidebar = Sidebar(workspace)
        self.sidebar.problem.animation_bar.offer_export(self.export_actions.write_animation)
        self.model_header = ModelHeader(cost_edits, [menus.save_tables, menus.report])
        self.banner = Banner(workspace)
        self.practice_bar = PracticeBar(workspace, self._canvases["range"], self.files)
        self.step_panel = StepPanel(workspace, menus.step_controls, menus.fold, menus.tables)
        self.lecture_panel = LecturePanel(
            workspace, [*menus.analyses.values(), menus.practise], [menus.tables, menus.leave]
        )
        self._splitters = self._arrange()
        hidden = (self.menuBar(), self.tool_bar, self.statusBar())
        enlarged = (self.banner, self.practice_bar, self.step_panel, self.table_card)
        self.presentation = Presentation(self, hidden, enlarged, self._canvases.values(), (menus.tables, menus.fold))
        self.presentation.toggled.connect(self._follow_presentation)
        self._restore_layout()
        self.setAcceptDrops(True)
        self.statusBar().setSizeGripEnabled(False)
        self.progress_bar = ProgressBar(workspace)
        self.statusBar().addPermanentWidget(self.progress_bar)
        self.progress_bar.hide()
        workspace.hinted.connect(self.statusBar().showMessage)
        workspace.opened.connect(self._show_parts)
        workspace.frame_changed.connect(self._show_parts)
        workspace.text_changed.connect(self._update_title)
        workspace.frame_changed.connect(self._update_title)
        workspace.opened.connect(self.statusBar().clearMessage)
        workspace.opened.connect(self._rest_focus)
        self.files.saved.connect(self._update_title)
        self.files.saved.connect(self.recovery.discard)
        self.appearance.apply()

    def new_problem(self) -> None:
        if self.files.new():
            self.focus_text()

    def focus_text(self) -> None:
        self.presentation.leave()  # it hides the text
        (self.table_card if self.workspace.shows_tables else self.sidebar).edit_text()

    def focus_filter(self) -> None:
        self.table_card.search.setFocus()
        self.table_card.search.selectAll()

    @property
    def _resting_place(self) -> QWidget:
        """The widget that has the keyboard while nothing is being edited."""
        if self.workspace.shows_tables:
            return self.table_card.view or self.table_card
        return self.step_panel.timeline

    def _rest_focus(self) -> None:
        self._resting_place.setFocus()

    def clear_selection(self) -> None:
        """Drop the picked plan and objective and focus the timeline. If that is done already, end a presentation."""
        selection = self.workspace.request.selection
        if selection.plan is None and selection.objective is None and self._resting_place.hasFocus():
            self.presentation.leave()
        self.workspace.select(plan=None, objective=None)
        self.workspace.set_drawing(False)
        self._rest_focus()

    def fit_plots(self) -> None:
        for canvas in self._canvases.values():
            canvas.fit()
        self.step_panel.details.chart.fit()
        for card in self.chart_column.cards:
            card.canvas.fit()

    def zoom_plots(self, factor: float) -> None:
        """Zoom the plot that has the focus, or all plots if none has."""
        focused = [canvas for canvas in self._canvases.values() if canvas.hasFocus()]
        for canvas in focused or self._canvases.values():
            canvas.zoom(factor)

    def open_experiments(self) -> None:
        from explorer.views.dialogs.experiments import ExperimentsDialog  # rarely wanted, so not worth start-up time

        dialog = self.findChild(ExperimentsDialog) or ExperimentsDialog(self, self.workspace)
        dialog.show()

    def open_gallery(self) -> Gallery:
        gallery = Gallery(self, self.workspace, self.files)
        gallery.finished.connect(gallery.deleteLater)
        gallery.open()
        return gallery

    def open_exercises(self) -> ExerciseDialog:
        dialog = self.findChild(ExerciseDialog) or ExerciseDialog(self, self.workspace, self.files)
        dialog.open()
        return dialog

    def open_tour(self) -> None:
        start_tour(self, self.workspace, self.files, self.open_gallery, self.menus.set_problem_covered)

    def toggle_presentation(self) -> None:
        self.presentation.toggle()
        self._rest_focus()

    def next_table(self) -> None:
        """Show the next table or chart, or the present one if they are out of sight."""
        if self.workspace.shows_tables:
            self.table_card.next_tab()
            return
        if self.step_panel.details.isVisible():
            self.step_panel.details.next_tab()
        self.menus.fold.setChecked(False)
        self.menus.tables.setChecked(True)

    def _arrange(self) -> dict[str, QSplitter]:
        plots = _splitter(Qt.Orientation.Horizontal, dict.fromkeys(self.plots.values(), 560))
        self._beside_plots = _splitter(Qt.Orientation.Horizontal, {self.lecture_panel: 2100, plots: 7900})
        self._table_view = _splitter(Qt.Orientation.Horizontal, {self.table_card: 6800, self.chart_column: 3200})
        self._table_view.setContentsMargins(0, 0, 0, 6)
        filling = (self._beside_plots, self._table_view)
        upper = _column((self.model_header, self.banner, self.practice_bar), filling, margin=6)
        upper.setBackgroundRole(QPalette.ColorRole.Base)
        upper.setAutoFillBackground(True)
        self.rows = StepSplitter(self.workspace, upper, self.step_panel)
        columns = _splitter(Qt.Orientation.Horizontal, {self.sidebar: 310, self.rows: 1130})
        columns.setStretchFactor(1, 1)
        self.setCentralWidget(_column([self.tool_bar], [columns], margin=0))
        return {
            "plots": plots,
            "columns": columns,
            "sidebar": self.sidebar,
            "tables": self._table_view,
        }

    def _show_parts(self) -> None:
        """Show the table view or the geometry. A plot that the page lacks leaves its room to the rest."""
        frame, shows_tables = self.workspace.frame, self.workspace.shows_tables
        is_switch = shows_tables == self._table_view.isHidden()
        self.sidebar.setVisible(not shows_tables and not self.presentation.is_on)
        self.step_panel.setVisible(not shows_tables)
        self.model_header.setVisible(shows_tables)
        self._table_view.setVisible(shows_tables)
        sides = () if shows_tables else SIDES if frame is None else tuple(frame.plots)
        for side, panel in self.plots.items():
            panel.setVisible(side in sides)
        self._beside_plots.setVisible(bool(sides))
        if is_switch:
            self._rest_focus()

    def _follow_presentation(self, is_on: bool) -> None:
        self._show_parts()
        self.banner.set_compact(is_on)
        self.lecture_panel.magnify(self.presentation.magnification)
        self.lecture_panel.setVisible(is_on)
        self.rows.set_presenting(is_on)

    def _restore_layout(self) -> None:
        settings = QSettings()
        resize_to_fit(self, *_DEFAULT_SIZE)
        if isinstance(geometry := settings.value("layout/window"), QByteArray):
            self.restoreGeometry(geometry)
        for name, splitter in self._splitters.items():
            if isinstance(state := settings.value(f"layout/{name}"), QByteArray):
                splitter.restoreState(state)

    def _update_title(self) -> None:
        document = self.workspace.document
        name = "Problem" if self._may_tell_the_verdict() else document.name
        title = f"{name.replace('[*]', '[*][*]')}[*] – OFC Explorer"
        if title != self.windowTitle():
            self.setWindowTitle(title)
        self.setWindowModified(document.is_modified)

    def _may_tell_the_verdict(self) -> bool:
        """Return whether a file's name, such as late-witness, could spoil a hidden verdict."""
        workspace = self.workspace
        if workspace.frame is None:
            return workspace.is_practising or workspace.holds_verdict
        return workspace.hides_verdict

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


def _column(upper: Sequence[QWidget], filling: Sequence[QWidget], margin: int) -> QWidget:
    """Stack widgets. Whichever of those in `filling` is shown takes the spare height."""
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(margin, margin, margin, 0)
    layout.setSpacing(margin)
    layout.setSizeConstraint(QLayout.SizeConstraint.SetMinAndMaxSize)  # it shrinks while nothing fills it
    for widget in (*upper, *filling):
        layout.addWidget(widget, stretch=int(widget in filling))
    return column
