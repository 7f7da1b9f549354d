"""The verdict, above the plots."""

from PySide6.QtCore import QEvent, QRect, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QWidget

from explorer.figures.style import Role
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.help import terms_in
from explorer.views.widgets.style import colour, emphasised, plain_tip, tint
from explorer.walkthrough.base import Tone, Verdict

_TONES: dict[Tone, tuple[str, Role]] = {
    "yes": ("✓", Role.CONE),
    "no": ("✕", Role.WITNESS),
    "open": ("?", Role.MUTED),
    "info": ("●", Role.REGION),
}
_PADDING = 7


class BannerView(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.banner = Verdict("open", "", "")
        self.setAccessibleName("Verdict")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.offer = QPushButton()
        self.offer.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.offer.clicked.connect(self._accept_offer)
        self.offer.hide()
        QHBoxLayout(self).addWidget(self.offer, alignment=Qt.AlignmentFlag.AlignRight)
        workspace.frame_changed.connect(self._refresh)
        workspace.runner.busy_changed.connect(self._refresh)
        workspace.style_changed.connect(self.update)

    def sizeHint(self) -> QSize:
        return QSize(
            200, QFontMetrics(emphasised(self.font(), 1.2)).height() + self.fontMetrics().height() + 2 * _PADDING + 2
        )

    def _refresh(self) -> None:
        workspace, frame = self._workspace, self._workspace.frame
        if frame is None:
            mistake = workspace.mistake
            self.banner = (
                Verdict("no", "The text cannot be read", str(mistake)) if mistake else Verdict("open", "Working…", "")
            )
        elif frame.mistake is not None:
            self.banner = Verdict("open", frame.verdict.headline, "For the last text that could be read")
        elif workspace.runner.is_busy and not workspace.is_dragging and frame.request.query != workspace.request.query:
            self.banner = Verdict("open", "Working…", "The pictures are those of the previous answer")
        else:
            self.banner = frame.verdict
        self.offer.setText(self.banner.suggestion.label if self.banner.suggestion else "")
        self.offer.setVisible(self.banner.suggestion is not None)
        self.setAccessibleDescription(self.banner.sentence)
        self.update()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip:
            self.setToolTip(plain_tip("\n\n".join([self.banner.sentence, *terms_in(self.banner.sentence)])))
        return super().event(event)

    def _accept_offer(self) -> None:
        if offer := self.banner.suggestion:
            self._workspace.choose_analysis(offer.analysis, offer.settings)

    @reports_faults
    def paintEvent(self, _event: QPaintEvent) -> None:
        theme, (symbol, role) = self._workspace.theme, _TONES[self.banner.tone]
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tint(theme, role))
            painter.fillRect(0, 0, 5, self.height(), colour(theme, role))
            painter.setFont(emphasised(self.font(), 1.2))
            line = painter.fontMetrics().height()
            painter.setPen(colour(theme, role))
            painter.drawText(QRect(5, _PADDING, 2 * line, line), Qt.AlignmentFlag.AlignCenter, symbol)
            left, top = 5 + 2 * line, _PADDING
            for text, ink in ((self.banner.headline, Role.INK), (self.banner.detail, Role.MUTED)):
                metrics = painter.fontMetrics()
                painter.setPen(colour(theme, ink))
                painter.drawText(
                    left,
                    top + metrics.ascent(),
                    metrics.elidedText(
                        text,
                        Qt.TextElideMode.ElideRight,
                        (self.offer.x() if self.banner.suggestion else self.width()) - left - _PADDING,
                    ),
                )
                painter.setFont(self.font())
                top += line + 2
