"""Shares the height between the plots and the step panel."""

from PySide6.QtCore import QEvent, QSettings, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QWidget

from explorer.views.panels.step_panel import StepPanel
from explorer.views.state.workspace import Workspace

_MIN_SHARE = 0.22  # of the height, while there are tables, since later steps have longer ones and charts
_MAX_SHARE, _MAX_SHARE_WITH_A_CHART = 0.28, 0.36
_SETTING = "layout/step-height"


class StepSplitter(QSplitter):
    """Fits the step panel to a new problem, analysis, table or window size, but never to a step or an edit.

    Once the user drags the handle, that height holds until a double click on it.
    """

    def __init__(self, workspace: Workspace, upper: QWidget, panel: StepPanel) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._workspace, self._panel = workspace, panel
        stored = str(QSettings().value(_SETTING, ""))
        self._dragged_heights = {False: int(stored) if stored.isdecimal() else 0, True: 0}  # by `is_presenting`
        self._is_presenting = False
        self._fitted_to: tuple[int, str] | None = None
        self._tab = ""
        self._height = 0
        self.addWidget(upper)
        self.addWidget(panel)
        self.setChildrenCollapsible(False)
        self.setStretchFactor(0, 1)
        self.handle(1).setToolTip("Drag to resize; double-click to fit the narration and the table")
        self.handle(1).installEventFilter(self)
        # A change of fonts or parts reaches the layouts' least sizes only in the next round of events.
        self._fit_soon = QTimer(self, singleShot=True, interval=0)
        self._fit_soon.timeout.connect(self.fit)
        self.splitterMoved.connect(lambda: self._keep_height(panel.height()))
        panel.rearranged.connect(self._fit_soon.start)
        workspace.frame_changed.connect(self._follow_frame)

    def set_presenting(self, is_presenting: bool) -> None:
        """Switch between the height for work and that for a presentation."""
        self._is_presenting = is_presenting
        self._panel.set_brief(is_presenting)
        self._fit_soon.start()

    def fit(self, may_shrink: bool = True) -> None:
        frame, panel = self._workspace.frame, self._panel
        panel.fit_columns(may_shrink)
        if self._workspace.shows_tables or (frame is not None and not frame.plots):
            self._height = 0
            return  # one of the two has all the room
        share = _MAX_SHARE_WITH_A_CHART if panel.details.chart.isVisibleTo(panel) or self._is_presenting else _MAX_SHARE
        wanted = max(panel.wanted_height, 0 if panel.details.isHidden() else round(_MIN_SHARE * self.height()))
        self._height = max(0 if may_shrink else self._height, min(wanted, round(share * self.height())))
        height = self._height if panel.is_folded else self._dragged_heights[self._is_presenting] or self._height
        self.handle(1).setEnabled(not panel.is_folded)
        self.setSizes([self.height() - self.handleWidth() - height, height])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit()
        self._fit_soon.start()  # at the first showing, the panel's parts have no size yet

    def eventFilter(self, watched: object, event: QEvent) -> bool:
        if is_double_click := event.type() == QEvent.Type.MouseButtonDblClick:
            self._keep_height(0)
            self.fit()
        return is_double_click

    def _keep_height(self, height: int) -> None:
        self._dragged_heights[self._is_presenting] = height
        QSettings().setValue(_SETTING, self._dragged_heights[False])

    def _follow_frame(self) -> None:
        if (frame := self._workspace.frame) is None:
            return
        subject = (frame.request.document_number, frame.request.query.activity)
        if subject != self._fitted_to or not self._height:
            self.fit()
        elif frame.overview is not None:
            self._height = 0  # so that it is fitted when the geometry returns
        elif frame.request.tab != self._tab:
            self.fit(may_shrink=False)
        self._fitted_to, self._tab = subject, frame.request.tab
