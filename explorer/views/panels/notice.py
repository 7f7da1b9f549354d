"""What is wrong with the text, under an editor."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent, QPalette
from PySide6.QtWidgets import QLabel, QSizePolicy

from explorer.figures.style import Role
from explorer.views.panels.editor import Editor
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.style import tint


class Notice(QLabel):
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
