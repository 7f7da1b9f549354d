"""Below the plots: the timeline and this step's narration, beside its tables and charts."""

import math
import re
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from explorer.figures.numbers import exact_values
from explorer.figures.style import Role
from explorer.views.panels.details import Details
from explorer.views.panels.timeline import Timeline
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.buttons import action_button
from explorer.views.widgets.prose import Paragraph
from explorer.views.widgets.style import plain_tip
from explorer.views.widgets.typeset_prose import TypesetProse
from explorer.walkthrough.base import Page

_END_OF_A_SENTENCE = re.compile(r"(?<=[.?!])(?<!\bal\.) (?![a-z]{2})")
_USUAL_LENGTH = 330  # characters of a step's narration
_LETTER_WIDTH = 0.36  # on average, in line heights
_BRIEF_LINES = 2
_SPACING = 6
_SHARES_OF_THE_DETAILS = (0.38, 0.52)  # the least and the greatest, of the width


class StepPanel(QWidget):
    """The step buttons, the timeline and the narration, beside the details.

    The actions `fold` and `tables` say what is shown. A page without plots shows everything, as it has nothing else.
    """

    rearranged = Signal()

    def __init__(self, workspace: Workspace, controls: Sequence[QAction], fold: QAction, tables: QAction) -> None:
        super().__init__()
        self._workspace, self._fold, self._tables = workspace, fold, tables
        self._is_brief = False
        self._arrangement = (True, True, False)
        self.timeline = Timeline(workspace)
        self.narration = TypesetProse("Narration")
        self.narration.setMinimumHeight(1)
        self.details = Details(workspace)
        self._top = QHBoxLayout()
        self._top.setSpacing(2)
        for action in controls:
            button = action_button(action, has_label=False)
            button.padding = (4, 5)
            self._top.addWidget(button, alignment=Qt.AlignmentFlag.AlignTop)
        self._top.addWidget(self.timeline, 1)
        self._top.addWidget(action_button(fold, "quiet", has_label=False), alignment=Qt.AlignmentFlag.AlignTop)
        left = QWidget()
        column = QVBoxLayout(left)
        column.setContentsMargins(0, 0, 2, 0)
        column.setSpacing(_SPACING)
        column.addLayout(self._top)
        column.addWidget(self.narration, 1)
        self._columns = QSplitter()
        self._columns.addWidget(left)
        self._columns.addWidget(self.details)
        self._is_split_by_user = False
        self._columns.splitterMoved.connect(self._keep_split)
        self._columns.setChildrenCollapsible(False)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 0, 8, 0)
        layout.addWidget(self._columns)
        for signal in (workspace.frame_changed, workspace.style_changed, fold.toggled, tables.toggled):
            signal.connect(self._refresh)

    @property
    def is_folded(self) -> bool:
        return self.narration.isHidden()

    @property
    def wanted_height(self) -> int:
        """The height for the timeline with the narration, or for the details if they need more."""
        timeline = self._top.sizeHint().height()
        if self.is_folded:
            return timeline
        details = 0 if self.details.isHidden() else self.details.wanted_height
        return max(timeline + self._narration_height() + 2 * _SPACING, details)

    def _narration_height(self) -> int:
        """Return the height of a narration of the usual length, or of this one if it is longer."""
        line = self.narration.line_height
        if self._is_brief:
            return _BRIEF_LINES * line
        letters_per_line = max(1.0, self.narration.width() / (_LETTER_WIDTH * line))
        usual_lines = math.ceil(_USUAL_LENGTH / letters_per_line) + 1  # paragraphs leave about a line unfilled
        return max(usual_lines * line, math.ceil(self.narration.document().size().height()))

    def fit_columns(self, may_shrink: bool) -> None:
        """Give the details the width that they need, within reason, unless the user has dragged the handle."""
        if not self._is_split_by_user:
            whole = self._columns.width()
            least, most = (round(share * whole) for share in _SHARES_OF_THE_DETAILS)
            width = min(max(least, self.details.wanted_width, 0 if may_shrink else self.details.width()), most)
            self._columns.setSizes([whole - self._columns.handleWidth() - width, width])

    def _keep_split(self) -> None:
        self._is_split_by_user = True

    def set_brief(self, is_brief: bool) -> None:
        """Set whether the narration is cut down to one sentence."""
        self._is_brief = is_brief
        self._refresh()

    def _refresh(self) -> None:
        frame = self._workspace.frame
        has_plots = frame is None or bool(frame.plots)
        has_narration = not (has_plots and self._fold.isChecked())
        has_details = has_narration and (self._tables.isChecked() or not has_plots)
        is_brief = self._is_brief and has_plots
        if has_narration:
            self.narration.write(_paragraphs(frame.page, is_brief) if frame else [], self._workspace.theme)
            self.narration.setToolTip(plain_tip(exact_values(frame.page.rounded)) if frame else "")
        if self._arrangement != (has_narration, has_details, is_brief):
            self._arrangement = (has_narration, has_details, is_brief)
            self.narration.setVisible(has_narration)
            self.details.setVisible(has_details)
            self.rearranged.emit()


def _paragraphs(page: Page, is_brief: bool) -> list[Paragraph]:
    """Return the narration. In brief it is the remark on what the user has picked, or else its first sentence."""
    remarks, heading = (
        [Paragraph(remark, Role.PICK) for remark in page.remarks],
        Paragraph(page.heading, is_heading=True),
    )
    if not is_brief:
        return [*remarks, heading, *map(Paragraph, page.narration)]
    return remarks[:1] or [heading, *(Paragraph(_END_OF_A_SENTENCE.split(text)[0]) for text in page.narration[:1])]
