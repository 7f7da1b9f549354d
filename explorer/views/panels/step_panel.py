"""Below the plots: the timeline, this step's narration, and its tables and charts."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSplitter, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from explorer.figures.diagram import Diagram
from explorer.figures.numbers import exact_values
from explorer.figures.style import Role
from explorer.figures.table import Table
from explorer.views.panels.table_view import TableView
from explorer.views.panels.timeline import Timeline
from explorer.views.plots.chart_canvas import ChartCanvas
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.buttons import action_button
from explorer.views.widgets.prose import Paragraph, Prose
from explorer.views.widgets.style import button_stylesheet, plain_tip


class StepPanel(QWidget):
    """The step buttons and the timeline, above the narration and the details."""

    def __init__(self, workspace: Workspace, controls: Sequence[QAction]) -> None:
        super().__init__()
        self._workspace = workspace
        self.timeline = Timeline(workspace)
        self.narration = Prose("Narration")
        self.details = Details(workspace)
        self._controls = QWidget()
        buttons = QHBoxLayout(self._controls)
        buttons.setContentsMargins(0, 0, 0, 0)
        buttons.setSpacing(4)
        for action in controls:
            button = action_button(action)
            button.setMinimumWidth(62 if action.isCheckable() else 38)
            buttons.addWidget(button, alignment=Qt.AlignmentFlag.AlignTop)
        top = QHBoxLayout()
        top.addWidget(self._controls)
        top.addWidget(self.timeline, 1)
        self.columns = QSplitter()
        self.columns.addWidget(self.narration)
        self.columns.addWidget(self.details)
        self.columns.setSizes([600, 480])
        self.columns.setChildrenCollapsible(False)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 4, 10, 2)
        layout.addLayout(top)
        layout.addWidget(self.columns, 1)
        workspace.frame_changed.connect(self._narrate)
        workspace.style_changed.connect(self._apply_theme)

    def _apply_theme(self) -> None:
        self._controls.setStyleSheet(button_stylesheet(self._workspace.theme))
        self._narrate()

    def _narrate(self) -> None:
        paragraphs: list[Paragraph] = []
        if frame := self._workspace.frame:
            paragraphs += [Paragraph(remark, Role.PICK) for remark in frame.page.remarks]
            paragraphs += [Paragraph(frame.page.heading, is_heading=True), *map(Paragraph, frame.page.narration)]
        self.narration.setToolTip(plain_tip(exact_values(frame.page.rounded)) if frame else "")
        self.narration.write(paragraphs, self._workspace.theme)


class Details(QFrame):
    """A tab for each of the step's tables and charts."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._names: list[str] = []
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.tabs = QTabBar()
        self.tabs.setAccessibleName("Tables and charts")
        self.tabs.setExpanding(False)
        self.tabs.setDrawBase(False)
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tabs.currentChanged.connect(lambda index: workspace.choose_tab(self._names[index]))
        self.table = TableView(workspace)
        self.chart = ChartCanvas(workspace, "Chart")
        self._stack = QStackedWidget()
        self._stack.addWidget(self.table)
        self._stack.addWidget(self.chart)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(1, 1, 1, 1)
        layout.setSpacing(0)
        # A styled tab bar cuts its parent off from changes of palette and font, so it gets a parent of its own.
        holder = QWidget()
        row = QHBoxLayout(holder)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.tabs)
        layout.addWidget(holder)
        layout.addWidget(self._stack, 1)
        self.chart.slide_ended.connect(self._refresh)
        workspace.frame_changed.connect(self._refresh)
        workspace.style_changed.connect(self._apply_theme)

    def next_tab(self) -> None:
        if self._names:
            self.tabs.setCurrentIndex((self.tabs.currentIndex() + 1) % len(self._names))

    def _apply_theme(self) -> None:
        ink, muted, accent = (self._workspace.theme.lines[role] for role in (Role.INK, Role.MUTED, Role.REGION))
        self.tabs.setStyleSheet(f"""
            QTabBar::tab {{ color: {muted}; padding: 4px 7px; border: none; border-bottom: 2px solid transparent }}
            QTabBar::tab:selected {{ color: {ink}; border-bottom-color: {accent} }}
        """)

    def _refresh(self) -> None:
        frame = self._workspace.frame
        names = list(frame.page.details) if frame else []
        with QSignalBlocker(self.tabs):
            if names != self._names:
                for _ in self._names:
                    self.tabs.removeTab(0)
                for name in names:
                    self.tabs.addTab(name)
                self._names = names
            if frame and frame.tab:
                self.tabs.setCurrentIndex(names.index(frame.tab))
        detail = frame.detail if frame else None
        if isinstance(detail, Diagram):
            self.chart.show_diagram(detail)
            if not self.chart.is_sliding:
                self.chart.fit()
        elif self.chart.is_sliding:
            return  # a hidden chart would never hear of the button's release
        else:
            self.table.show_table(detail or Table.of([], []))
        self._stack.setCurrentWidget(self.chart if isinstance(detail, Diagram) else self.table)
