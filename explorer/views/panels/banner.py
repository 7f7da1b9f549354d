"""The verdict, above the plots, or the analysis's question while the verdict is held back."""

from PySide6.QtCore import QEvent, QRect, QSize, Qt
from PySide6.QtGui import QAction, QFont, QFontMetrics, QGuiApplication, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QWidget

from explorer.analyses.registry import ANALYSES
from explorer.editing.presenter import Frame
from explorer.figures.numbers import exact_values
from explorer.figures.style import Role
from explorer.views.keys import with_native_keys
from explorer.views.state.workspace import Workspace
from explorer.views.widgets.buttons import text_button
from explorer.views.widgets.faults import reports_faults
from explorer.views.widgets.fitted_lines import FittedLines, fitted_lines, wrapped
from explorer.views.widgets.help import terms_in
from explorer.views.widgets.kept_pixels import KeptPixels
from explorer.views.widgets.prose import elided_between_words
from explorer.views.widgets.style import colour, emphasised, plain_tip, tint
from explorer.walkthrough.base import Tone, Verdict

_TONES: dict[Tone, tuple[str, Role]] = {
    "yes": ("✓", Role.CONE),
    "no": ("✕", Role.WITNESS),
    "open": ("?", Role.MUTED),
    "info": ("●", Role.REGION),
}
_PADDING, _STRIPE = 7, 5
_MAX_DETAIL_LINES = 3
_HEADLINE_SCALES = (1.2, 1.1, 1.0)
_COMPACT_SCALES = (*_HEADLINE_SCALES, 0.9, 0.8, 0.7)
_TO_GEOMETRY = ("Geometry", "Show the plots and the steps that lead to this answer (G)")
_TO_TABLES = ("Table View", "Show the whole answer in tables (G)")
_HOLD_TIP = "Show only the question until the last step, so that a class can work out the verdict first"


class Banner(QWidget):
    """Paints the verdict's headline and detail, with buttons that follow it up and one that holds it back.

    Above plots its height never depends on its text, since they must not move during a drag. Above the tables, where
    it is all that explains the answer, the detail may take more lines.
    """

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._is_compact = False
        self._detail_lines = 1
        self.verdict = Verdict("open", "", "")
        self._pixels = KeptPixels(is_opaque=True)
        self.setAccessibleName("Verdict")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.suggestion_button, self.rerun_button = QPushButton(), QPushButton("Run Again")
        self.suggestion_button.clicked.connect(self._accept_suggestion)
        self.rerun_button.setToolTip("Start this analysis afresh, with no time limit")
        self.rerun_button.clicked.connect(workspace.run_again)
        self.stop_button = QPushButton("Stop")
        self.stop_button.setToolTip(with_native_keys("Stop, and keep the best that has been found so far (Ctrl+.)"))
        self.stop_button.clicked.connect(workspace.runner.stop)
        self.hold_button = text_button("Hold Verdict", _HOLD_TIP, self._toggle_holding, is_checkable=True)
        self.hold_button.setChecked(workspace.holds_verdict)
        self.view_button = text_button("", "", lambda: workspace.choose_view(not workspace.shows_tables))
        self._buttons = (
            self.stop_button,
            self.rerun_button,
            self.suggestion_button,
            self.hold_button,
            self.view_button,
        )
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, _PADDING, 0)
        row.addStretch()
        for button in self._buttons:
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            row.addWidget(button)
            button.hide()
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        copy = QAction("Copy the Verdict", self)
        copy.triggered.connect(lambda: QGuiApplication.clipboard().setText(self._with_exact_values()))
        self.addAction(copy)
        workspace.frame_changed.connect(self._refresh)
        workspace.runner.busy_changed.connect(self._refresh)
        workspace.runner.queued.connect(self._refresh)
        workspace.holding_changed.connect(self._refresh)
        workspace.style_changed.connect(self.update)

    def set_compact(self, is_compact: bool) -> None:
        """Choose between the headline alone, on one line, and the headline with its detail."""
        self._is_compact = is_compact
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        detail_height = 0 if self._is_compact else self._detail_lines * self.fontMetrics().height() + 2
        return QSize(200, self._line_height + detail_height + 2 * _PADDING)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    # What it says

    def _verdict_to_show(self) -> Verdict:
        workspace, frame = self._workspace, self._workspace.frame
        if frame is None and workspace.error is not None:
            return Verdict("no", "The text cannot be read", str(workspace.error))
        if frame is None:
            return Verdict("open", "Working…", "")
        verdict = frame.refusal or frame.verdict
        # A refusal or an undecided run gives nothing away, and the lecturer has to know of it.
        if workspace.hides_verdict and frame.answer is not None and verdict.tone != "open":
            verdict = _question_at(frame)
        if frame.error is not None:
            return Verdict("open", verdict.headline, "For the last text that could be read")
        if workspace.runner.is_busy and not workspace.is_dragging and frame.request.query != workspace.request.query:
            return Verdict("open", "Working…", "What is shown below belongs to the previous answer")
        return verdict

    def _refresh(self) -> None:
        workspace, frame = self._workspace, self._workspace.frame
        self.verdict = self._verdict_to_show()
        self.suggestion_button.setText(self.verdict.suggestion.label if self.verdict.suggestion else "")
        self.suggestion_button.setVisible(self.verdict.suggestion is not None)
        self.stop_button.setVisible(frame is not None and frame.is_interim and workspace.runner.is_busy)
        self.rerun_button.setVisible(frame is not None and frame.is_interrupted and not workspace.runner.is_busy)
        self.hold_button.setVisible(frame is not None and not workspace.is_practising and not workspace.shows_tables)
        self.hold_button.setChecked(workspace.holds_verdict)
        self._offer_other_view()
        self.setAccessibleDescription(self._sentence)
        self._fit_detail()
        self.update()

    def _offer_other_view(self) -> None:
        workspace, frame = self._workspace, self._workspace.frame
        is_offered = frame is not None and (workspace.shows_tables or frame.walkthrough.is_table_first)
        self.view_button.setVisible(is_offered)
        if is_offered:
            label, tip = _TO_GEOMETRY if workspace.shows_tables else _TO_TABLES
            self.view_button.setText(label)
            self.view_button.setAccessibleName(label)
            self.view_button.setToolTip(tip)

    @property
    def _sentence(self) -> str:
        return self.verdict.sentence.replace("?.", "?")

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip:
            self.setToolTip(plain_tip("\n\n".join([self._with_exact_values(), *terms_in(self._sentence)])))
        return super().event(event)

    def _with_exact_values(self) -> str:
        return f"{self._sentence}\n\n{exact_values(self.verdict.rounded)}".rstrip()

    def _accept_suggestion(self) -> None:
        if suggestion := self.verdict.suggestion:
            self._workspace.choose_analysis(suggestion.analysis, suggestion.settings)

    def _toggle_holding(self) -> None:
        self._workspace.hold_verdict(not self._workspace.holds_verdict)

    # How it looks

    def _fit_detail(self) -> None:
        """Take the lines that the detail needs. They are kept during a drag and a run, so that no row moves."""
        workspace, lines = self._workspace, 1
        if workspace.shows_tables:
            if workspace.is_dragging:
                return
            if layout := self.layout():
                layout.activate()
            lines = min(
                _MAX_DETAIL_LINES, len(wrapped(self.verdict.detail, self.fontMetrics(), self._text_area.width()))
            )
            lines = max(lines, self._detail_lines if workspace.runner.is_busy else 1)
        if lines != self._detail_lines:
            self._detail_lines = lines
            self.updateGeometry()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit_detail()

    @property
    def _line_height(self) -> int:
        return QFontMetrics(self._headline_font(_HEADLINE_SCALES[0])).height()

    def _headline_font(self, scale: float) -> QFont:
        return emphasised(self.font(), scale)

    @property
    def _text_area(self) -> QRect:
        left = _STRIPE + 2 * self._line_height
        right = min((button.x() for button in self._buttons if not button.isHidden()), default=self.width())
        return QRect(left, 0, right - left - _PADDING, self.height())

    @property
    def headline(self) -> FittedLines:
        """The headline as it is painted. A long one shrinks, and then takes the detail's line as well."""
        scales = _COMPACT_SCALES if self._is_compact else _HEADLINE_SCALES
        fonts = [self._headline_font(scale) for scale in scales]
        return fitted_lines(self.verdict.headline, fonts, self._text_area.size())

    @reports_faults
    def paintEvent(self, _event: QPaintEvent) -> None:
        content = (self.verdict, self._is_compact, self._text_area, self._workspace.theme, self.font())
        with QPainter(self) as painter:
            self._pixels.paint(painter, self.rect(), content, self._paint)

    def _paint(self, painter: QPainter) -> None:
        theme, (symbol, role) = self._workspace.theme, _TONES[self.verdict.tone]
        area, headline, line = self._text_area, self.headline, self._line_height
        has_detail = not self._is_compact and len(headline.lines) == 1
        painter.fillRect(self.rect(), tint(theme, role))
        painter.fillRect(0, 0, _STRIPE, self.height(), colour(theme, role))
        painter.setFont(self._headline_font(_HEADLINE_SCALES[0]))
        painter.setPen(colour(theme, role))
        painter.drawText(QRect(_STRIPE, _PADDING, 2 * line, line), Qt.AlignmentFlag.AlignCenter, symbol)
        painter.setFont(headline.font)
        painter.setPen(colour(theme, Role.INK))
        box = QRect(area.left(), _PADDING, area.width(), line) if has_detail else area
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, "\n".join(headline.lines))
        if has_detail:
            painter.setFont(self.font())
            painter.setPen(colour(theme, Role.MUTED))
            metrics, top, last = self.fontMetrics(), _PADDING + line + 2, self._detail_lines - 1
            lines = wrapped(self.verdict.detail, metrics, area.width()) if last else [self.verdict.detail]
            lines[last:] = [elided_between_words(metrics, " ".join(lines[last:]), area.width())]
            for number, text in enumerate(lines):
                painter.drawText(area.left(), top + number * metrics.height() + metrics.ascent(), text)


def _question_at(frame: Frame) -> Verdict:
    """Return what stands in for a held verdict. It does not count the steps, since their number can be the answer."""
    detail = f"Step {frame.index + 1:,}: {frame.step.name} · the verdict comes at the last step"
    return Verdict("open", ANALYSES[frame.request.query.analysis].question, detail)
