"""The charts of an answer, beside its tables."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from explorer.figures.diagram import Diagram
from explorer.views.plots.chart_canvas import ChartCanvas
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.card import Card
from explorer.views.widgets.named_tabs import NamedTabs


class _ChartCard(Card):
    """One chart at a time, with tabs if there are more."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._charts: Mapping[str, Diagram] = {}
        self._wanted = ""
        self.tabs, self.canvas = NamedTabs("Charts", padding=(6, 4)), ChartCanvas(workspace, "Chart")
        self.column.addWidget(self.tabs)
        self.column.addWidget(self.canvas, 1)
        self.tabs.chosen.connect(self._choose)

    def show_charts(self, charts: Mapping[str, Diagram]) -> None:
        self._charts = charts
        self.setVisible(bool(charts))
        self.tabs.setVisible(len(charts) > 1)
        name = self._wanted if self._wanted in charts else next(iter(charts), "")
        self.tabs.show_names(list(charts), name)
        if (chart := charts.get(name)) is not self.canvas.diagram:
            self.canvas.show_diagram(chart)
            if not self.canvas.is_sliding:
                self.canvas.fit()

    def _choose(self, name: str) -> None:
        self._wanted = name
        self.show_charts(self._charts)


class ChartColumn(QSplitter):
    """The most telling chart above, and the others below. Without charts it leaves its room to the tables."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._workspace = workspace
        self.cards = (_ChartCard(workspace), _ChartCard(workspace))
        for card in self.cards:
            self.addWidget(card)
        self.setSizes([1000, 1000])
        workspace.frame_changed.connect(self._refresh)

    def _refresh(self) -> None:
        frame = self._workspace.frame
        charts = list(frame.overview.charts.items()) if frame and frame.overview else []
        if self._workspace.is_dragging and not charts and self._workspace.shows_tables:
            for card in self.cards:  # the column stays, so that the table does not change its width under the pointer
                card.canvas.show_diagram(None)
            return
        self.setVisible(bool(charts))
        self.cards[0].show_charts(dict(charts[:1]))
        self.cards[1].show_charts(dict(charts[1:]))
