"""The verdict, above the plots."""

from PySide6.QtCore import QEvent, QRect, QSize, Qt
from PySide6.QtGui import QAction, QFontMetrics, QGuiApplication, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QWidget

from explorer.figures.numbers import exact_values
from explorer.figures.style import Role
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.help import terms_in
from explorer.views.widgets.prose import elided_between_words
from explorer.views.widgets.style import colour, emphasised, plain_tip, tint
from explorer.walkthrough.base import Tone, Verdict

_TONES: dict[Tone, tuple[str, Role]] = {
    "yes": ("✓", Role.CONE),
    "no": ("✕", Role.WITNESS),
    "open": ("?", Role.MUTED),
    "info": ("●", Role.REGION),
}
_PADDING = 7


class Banner(QWidget):
    """Paints the verdict's headline and detail, with a button for the analysis that it suggests."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.verdict = Verdict("open", "", "")
        self.setAccessibleName("Verdict")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.suggestion_button = QPushButton()
        self.suggestion_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.suggestion_button.clicked.connect(self._accept_suggestion)
        self.suggestion_button.hide()
        QHBoxLayout(self).addWidget(self.suggestion_button, alignment=Qt.AlignmentFlag.AlignRight)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        copy = QAction("Copy the Verdict", self)
        copy.triggered.connect(lambda: QGuiApplication.clipboard().setText(self._with_exact_values()))
        self.addAction(copy)
        workspace.frame_changed.connect(self._refresh)
        workspace.runner.busy_changed.connect(self._refresh)
        workspace.style_changed.connect(self.update)

    def sizeHint(self) -> QSize:
        headline_height = QFontMetrics(emphasised(self.font(), 1.2)).height()
        return QSize(200, headline_height + self.fontMetrics().height() + 2 * _PADDING + 2)

    def _verdict_to_show(self) -> Verdict:
        workspace, frame = self._workspace, self._workspace.frame
        if frame is None and workspace.error is not None:
            return Verdict("no", "The text cannot be read", str(workspace.error))
        if frame is None:
            return Verdict("open", "Working…", "")
        if frame.error is not None:
            return Verdict("open", frame.verdict.headline, "For the last text that could be read")
        if workspace.runner.is_busy and not workspace.is_dragging and frame.request.query != workspace.request.query:
            return Verdict("open", "Working…", "The pictures are those of the previous answer")
        return frame.verdict

    def _refresh(self) -> None:
        self.verdict = self._verdict_to_show()
        self.suggestion_button.setText(self.verdict.suggestion.label if self.verdict.suggestion else "")
        self.suggestion_button.setVisible(self.verdict.suggestion is not None)
        self.setAccessibleDescription(self.verdict.sentence)
        self.update()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip:
            self.setToolTip(plain_tip("\n\n".join([self._with_exact_values(), *terms_in(self.verdict.sentence)])))
        return super().event(event)

    def _with_exact_values(self) -> str:
        return f"{self.verdict.sentence}\n\n{exact_values(self.verdict.rounded)}".rstrip()

    def _accept_suggestion(self) -> None:
        if suggestion := self.verdict.suggestion:
            self._workspace.choose_analysis(suggestion.analysis, suggestion.settings)

    @reports_faults
    def paintEvent(self, _event: QPaintEvent) -> None:
        theme, (symbol, role) = self._workspace.theme, _TONES[self.verdict.tone]
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tint(theme, role))
            painter.fillRect(0, 0, 5, self.height(), colour(theme, role))
            painter.setFont(emphasised(self.font(), 1.2))
            line = painter.fontMetrics().height()
            painter.setPen(colour(theme, role))
            painter.drawText(QRect(5, _PADDING, 2 * line, line), Qt.AlignmentFlag.AlignCenter, symbol)
            left, top = 5 + 2 * line, _PADDING
            right = self.suggestion_button.x() if self.verdict.suggestion else self.width()
            for text, ink in ((self.verdict.headline, Role.INK), (self.verdict.detail, Role.MUTED)):
                metrics = painter.fontMetrics()
                painter.setPen(colour(theme, ink))
                elided = elided_between_words(metrics, text, right - left - _PADDING)
                painter.drawText(left, top + metrics.ascent(), elided)
                painter.setFont(self.font())
                top += line + 2
