"""The problem's title, text and note, and the layers of the plots."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QMouseEvent, QPalette, QPixmap
from PySide6.QtWidgets import QCheckBox, QLabel, QSizePolicy, QSplitter, QVBoxLayout, QWidget

from explorer.figures.style import Role, Style
from explorer.views.panels.editor import Editor
from explorer.views.panels.options import OptionsPanel
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.help import terms_in
from explorer.views.widgets.prose import Paragraph, Prose
from explorer.views.widgets.style import plain_label, plain_tip, scrolling, tint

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
_MAX_NOTE_LENGTH = 20_000


class Sidebar(QSplitter):
    """The left column: the editor above, and the options, layers and note below."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._workspace = workspace
        self.title = plain_label(is_heading=True)
        self.title.setWordWrap(True)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.editor = Editor(workspace)
        self.notice = _Notice(workspace, self.editor)
        self.options = OptionsPanel(workspace)
        self.note = Prose("About this problem")
        self.layers = {role: QCheckBox(name) for role, name in LAYERS.items()}
        for role, box in self.layers.items():
            box.setChecked(role not in workspace.hidden)
            box.setToolTip(plain_tip("\n\n".join(terms_in(_GLOSSARY_TERMS[role]))))
            box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            box.toggled.connect(partial(workspace.show_layer, role))
        self.addWidget(_column(self.title, self.editor, self.notice))
        lower = _column(self.options, plain_label("Layers", is_heading=True), *self.layers.values(), self.note)
        self.addWidget(scrolling(lower))
        self.setSizes([310, 470])
        self.setChildrenCollapsible(False)
        workspace.frame_changed.connect(self._refresh)
        workspace.style_changed.connect(self._apply_theme)

    def edit_text(self) -> None:
        """Show the editor and give it the keyboard."""
        self.editor.setFocus()

    def _refresh(self) -> None:
        workspace, frame = self._workspace, self._workspace.frame
        title, note = (frame.problem.title, frame.problem.note[:_MAX_NOTE_LENGTH]) if frame else ("", "")
        if workspace.hides_verdict:
            title = "Your turn"
            note = "The title and the note return once you have called the verdict." if note else ""
        self.title.setText(title[:200] or workspace.document.name)
        for role, box in self.layers.items():
            box.setVisible(frame is None or role in frame.walkthrough.layers)
        paragraphs = [Paragraph(text, Role.MUTED) for text in note.split("\n\n")]
        self.note.write(
            [Paragraph("About this problem", is_heading=True), *paragraphs] if note else [], workspace.theme
        )

    def _apply_theme(self) -> None:
        for role, box in self.layers.items():
            swatch = QPixmap(24, 24)
            swatch.fill(QColor(self._workspace.theme.fill(Style(role, shade=1))))
            box.setIcon(QIcon(swatch))
        self._refresh()


class _Notice(QLabel):
    """Shows the error in the text, or its first warning. A click puts the cursor there."""

    def __init__(self, workspace: Workspace, editor: Editor) -> None:
        super().__init__()
        self._workspace, self._editor = workspace, editor
        self._position = (1, 1)
        self.setAccessibleName("Mistakes and warnings")
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setMargin(6)
        self.setAutoFillBackground(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
        self.hide()
        workspace.frame_changed.connect(self._refresh)
        workspace.style_changed.connect(self._refresh)

    def _refresh(self) -> None:
        error, frame = self._workspace.error, self._workspace.frame
        warnings = frame.problem.warnings if frame else ()
        self.setVisible(bool(error or warnings))
        if error is not None:
            self._position, text = (error.line or 1, error.column or 1), str(error)
        elif warnings:
            more = f" ({len(warnings) - 1:,} more are underlined.)" if len(warnings) > 1 else ""
            self._position, text = warnings[0][:2], f"warning on line {warnings[0].line}: {warnings[0].message}{more}"
        else:
            return
        self.setText(text[0].upper() + text[1:])
        role, palette = Role.WITNESS if error else Role.RANGE, QPalette()
        palette.setColor(QPalette.ColorRole.Window, tint(self._workspace.theme, role, 0.18))
        self.setPalette(palette)

    def mousePressEvent(self, _event: QMouseEvent) -> None:
        self._editor.go_to(*self._position)


def _column(*widgets: QWidget) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(10, 6, 6, 2)
    layout.setSpacing(4)
    for widget in widgets:
        if isinstance(widget, Prose):
            layout.addSpacing(8)
        layout.addWidget(widget)
    return column
