"""The problem's title, text and note, and the layers of the plots."""

import math
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QColor, QIcon, QPixmap, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QSplitter, QVBoxLayout, QWidget

from explorer.figures.style import Role, Style
from explorer.views.panels.fold import Fold
from explorer.views.panels.options import OptionsPanel
from explorer.views.panels.problem_panel import ProblemPanel
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.help import terms_in
from explorer.views.widgets.prose import Prose, paragraphs_of_note
from explorer.views.widgets.style import plain_label, plain_tip, scrolling

LAYERS = {
    Role.REGION: "Feasible region X",
    Role.RANGE: "Coefficient range Φ",
    Role.CONE: "Optimality cone of x*",
    Role.COVER: "Outer approximation Λ",
    Role.OBJECTIVE: "Objective c",
    Role.WINNER: "Which plan wins where",
}
_GLOSSARY_TERMS = {
    Role.REGION: "feasible region",
    Role.RANGE: "range",
    Role.CONE: "OAC",
    Role.COVER: "cover",
    Role.OBJECTIVE: "OFC",
    Role.WINNER: "possibly optimal",
}
_MAX_LOWER_SHARE = 0.55  # of the height, while the problem needs the rest
_MIN_NOTE_HEIGHT = 60
_MARGINS = (10, 6, 6, 2)


class Sidebar(QSplitter):
    """The left column: the problem above, and its note, the options and the layers below.

    The border between the two follows what they hold, until the reader moves it for the problem at hand.
    """

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._workspace = workspace
        self._is_divided_by_hand = False
        self.title = plain_label(is_heading=True)
        self.title.setWordWrap(True)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.problem = ProblemPanel(workspace)
        self.editor, self.notice = self.problem.editor, self.problem.notice
        self.note = Prose("About this problem")
        self.options = OptionsPanel(workspace)
        self.layers = {role: self._layer_box(role, name) for role, name in LAYERS.items()}
        self.layers_fold = Fold(_column(*self.layers.values(), margins=(0, 0, 0, 0)), "Choose what the plots show")
        self._lower = _column(self.note, self.options, self.layers_fold, stretched=self.note)
        self._lower.installEventFilter(self)
        self.addWidget(_column(self.title, self.problem, stretched=self.problem))
        self.addWidget(scrolling(self._lower))
        self.setChildrenCollapsible(False)
        self.splitterMoved.connect(lambda: self._divide_by_hand(True))
        self.problem.height_changed.connect(self._divide)
        for changed in (
            self.note.document().documentLayout().documentSizeChanged,
            self.note.verticalScrollBar().rangeChanged,
        ):
            # Both come in the middle of a layout, which would overlook a new height.
            changed.connect(self._fit_note, Qt.ConnectionType.QueuedConnection)
        self.editor.fields_toggled.connect(self._refresh)
        workspace.opened.connect(lambda: self._divide_by_hand(False))
        workspace.frame_changed.connect(self._refresh)
        workspace.style_changed.connect(self._apply_theme)

    def edit_text(self) -> None:
        """Show the editor and give it the keyboard."""
        self.problem.edit_text()

    def _layer_box(self, role: Role, name: str) -> QCheckBox:
        box = QCheckBox(name)
        box.setChecked(role not in self._workspace.hidden)
        box.setToolTip(plain_tip("\n\n".join(terms_in(_GLOSSARY_TERMS[role]))))
        box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        box.toggled.connect(partial(self._workspace.show_layer, role))
        return box

    def _refresh(self) -> None:
        workspace, frame = self._workspace, self._workspace.frame
        title, note = (frame.problem.title, frame.problem.note) if frame else ("", "")
        if workspace.hides_verdict and workspace.is_practising:
            title, note = "Your turn", note and "The description is hidden while you play: it may tell the answer."
        elif workspace.hides_verdict:
            title, note = "The problem", note and "The title and the note return with the verdict."
        self.title.setText(title[:200] or workspace.document.name)
        paragraphs = paragraphs_of_note(note)
        self.note.setVisible(bool(paragraphs) and not self.editor.shows_fields)
        self.note.write(paragraphs, workspace.theme)
        offered = [role for role in LAYERS if frame is None or role in frame.walkthrough.layers]
        for role, box in self.layers.items():
            box.setVisible(role in offered)
        self.layers_fold.setVisible(bool(offered))
        self.layers_fold.summarise(f"Layers: {len(set(offered) - workspace.hidden)} of {len(offered)} shown")

    def _apply_theme(self) -> None:
        for role, box in self.layers.items():
            swatch = QPixmap(24, 24)
            swatch.fill(QColor(self._workspace.theme.fill(Style(role, shade=1))))
            box.setIcon(QIcon(swatch))
        self._refresh()

    # Sharing the height

    def _fit_note(self) -> None:
        height = math.ceil(self.note.document().size().height()) + 4
        self.note.setMinimumHeight(min(height, _MIN_NOTE_HEIGHT))
        self.note.setMaximumHeight(height)

    def _divide_by_hand(self, is_by_hand: bool) -> None:
        self._is_divided_by_hand = is_by_hand
        self._divide()

    def _divide(self) -> None:
        """Give the problem the height that it needs, as far as that leaves the note in view."""
        if self._is_divided_by_hand or self.count() < 2:
            return
        total, (_, top, _, bottom) = self.height() - self.handleWidth(), _MARGINS
        note = 0 if self.note.isHidden() else self.note.maximumHeight()
        lower = note + sum(part.sizeHint().height() for part in (self.options, self.layers_fold)) + 2 * (top + bottom)
        upper = total - min(lower + top, round(_MAX_LOWER_SHARE * total))
        if (wanted := self.problem.wanted_height()) is not None:
            upper = min(upper, wanted + self.title.heightForWidth(self.problem.width()) + 2 * top + bottom)
        if self.sizes() != [upper, total - upper]:
            self.setSizes([upper, total - upper])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._divide()

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._divide()
        return False


def _column(
    *widgets: QWidget, stretched: QWidget | None = None, margins: tuple[int, int, int, int] = _MARGINS
) -> QWidget:
    """Stack widgets at the top. One may be stretched, as far as its largest height."""
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(*margins)
    layout.setSpacing(4)
    for widget in widgets:
        layout.addWidget(widget, stretch=int(widget is stretched))
    layout.addStretch(0)
    return column
