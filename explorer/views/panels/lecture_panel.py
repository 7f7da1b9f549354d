"""Beside the plots of a presentation: the problem, and the controls that the hidden menus would give."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QAction, QFont, QPalette, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QMenu, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from explorer.analyses.registry import ANALYSES
from explorer.views.panels.problem_view import ProblemView
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.buttons import FlatButton, action_button, menu_button
from explorer.views.widgets.style import plain_label

_SHRINKING = (0.9, 0.8, 0.7, 0.6)  # sizes of the problem's type, as shares of the magnified size
_SMALLEST_TO_AVOID_WRAPPING = 0.7
_MAX_TITLE_LENGTH = 80


class LecturePanel(QWidget):
    """The problem in the largest type that fits, above a menu of the analyses and further buttons."""

    def __init__(self, workspace: Workspace, analyses: Sequence[QAction], actions: Sequence[QAction]) -> None:
        super().__init__()
        self._workspace = workspace
        self.title = plain_label(is_heading=True)
        self.title.setWordWrap(True)
        self.title.setMargin(5)
        self.problem = ProblemView(workspace)
        self._area = QScrollArea()  # sized here, since Qt would try many widths, and typeset the problem for each
        self._area.setFrameShape(QFrame.Shape.NoFrame)
        self._area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._area.setBackgroundRole(QPalette.ColorRole.Base)
        self._area.setWidget(self.problem)
        menu = QMenu(self)
        menu.addActions(list(analyses))
        self.analysis_button = menu_button("Analysis", menu, "quiet")
        self.analysis_button.setToolTip("Choose the analysis")
        buttons = QHBoxLayout()
        buttons.setSpacing(0)
        buttons.addWidget(self.analysis_button)
        buttons.addStretch()
        for action in actions:
            buttons.addWidget(action_button(action, "quiet", has_label=False))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 4)
        layout.setSpacing(0)
        layout.addWidget(self.title)
        layout.addWidget(self._area, 1)
        layout.addLayout(buttons)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._magnification = 1.0
        self._fit_soon = QTimer(self, singleShot=True, interval=0)
        self._fit_soon.timeout.connect(self._fit_problem)
        self.problem.height_changed.connect(self._fit_soon.start)
        workspace.frame_changed.connect(self._refresh)
        self.hide()

    def magnify(self, magnification: float) -> None:
        self._magnification = magnification
        self.title.setFont(self._font(0.75, is_bold=True))
        for button in self.findChildren(FlatButton):
            button.setFont(self._font(0.8))
        self._fit_soon.start()

    def showEvent(self, _event: QShowEvent) -> None:
        self._refresh()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._fit_soon.start()

    def _refresh(self) -> None:
        workspace, frame = self._workspace, self._workspace.frame
        if not self.isVisible() or frame is None:
            return
        title = "" if workspace.hides_verdict else frame.problem.title
        self.title.setText(title if 0 < len(title) <= _MAX_TITLE_LENGTH else "The problem")
        self.analysis_button.setText(ANALYSES[frame.request.query.analysis].title)

    def _fit_problem(self) -> None:
        if not self.isVisible():
            return
        room = self._area.maximumViewportSize()
        width = room.width() - self._area.verticalScrollBar().sizeHint().width()
        with QSignalBlocker(self.problem):
            self.problem.resize(width, room.height())
            for share in _SHRINKING:
                self.problem.setFont(self._font(share))
                height = self.problem.heightForWidth(width)
                is_wrapped = any(row.placed[0].box.top != row.placed[-1].box.top for row in self.problem.rows)
                if height <= room.height() and (not is_wrapped or share <= _SMALLEST_TO_AVOID_WRAPPING):
                    break
            self.problem.resize(width, height)

    def _font(self, share: float, is_bold: bool = False) -> QFont:
        font = QFont()
        font.setPointSizeF(self.font().pointSizeF() * self._magnification * share)
        font.setBold(is_bold)
        return font
