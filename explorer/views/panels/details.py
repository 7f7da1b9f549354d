"""The tables and charts of a step."""

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QStackedLayout, QVBoxLayout

from explorer.figures.diagram import Diagram
from explorer.figures.table import Table
from explorer.views.panels.table_view import TableView
from explorer.views.plots.chart_canvas import ChartCanvas
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.named_tabs import NamedTabs

_MIN_ROWS, _ROWS_FOR_A_CHART = 4, 9


class Details(QFrame):
    """A tab for each of the step's tables and charts."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.tabs = NamedTabs("Tables and charts", padding=(6, 4))
        self.table = TableView(workspace)
        self.chart = ChartCanvas(workspace, "Chart")
        self._stack = QStackedLayout()
        self._stack.addWidget(self.table)
        self._stack.addWidget(self.chart)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(1, 1, 1, 1)
        layout.setSpacing(0)
        layout.addWidget(self.tabs)
        layout.addLayout(self._stack, 1)
        self.tabs.chosen.connect(workspace.choose_tab)
        self.chart.slide_ended.connect(self._refresh)
        workspace.frame_changed.connect(self._refresh)

    @property
    def wanted_height(self) -> int:
        """The height that shows the whole table with its header, or the chart at a good size."""
        is_chart = self._stack.currentWidget() is self.chart
        rows = _ROWS_FOR_A_CHART if is_chart else max(_MIN_ROWS, self.table.table.length)
        return self.tabs.sizeHint().height() + (rows + 1) * self.table.row_height + 4

    @property
    def wanted_width(self) -> int:
        """The width that shows all tabs and all columns."""
        table = self.table
        columns = table.wanted_width if self._stack.currentWidget() is table else 0
        return max(self.tabs.sizeHint().width(), columns) + 4

    def next_tab(self) -> None:
        frame = self._workspace.frame
        if frame and frame.tab:
            names = list(frame.page.details)
            self._workspace.choose_tab(names[(names.index(frame.tab) + 1) % len(names)])

    def _refresh(self) -> None:
        frame = self._workspace.frame
        self.tabs.show_names(list(frame.page.details) if frame else [], frame.tab if frame else "")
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
