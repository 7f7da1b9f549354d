"""The state that all widgets share. They change it here and hear of every change through signals."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, QSettings, Signal

from explorer.analyses.registry import ANALYSES, DEFAULT_ANALYSIS, ENGINE, analysis_to_open
from explorer.editing.document import Document
from explorer.editing.presenter import Frame, FrameRequest, Query, StepRef, decided_tone
from explorer.editing.stale_choices import without_stale_choices
from explorer.figures.numbers import Numbers
from explorer.figures.reduction import DimensionReduction
from explorer.figures.style import Links, Role
from explorer.figures.theme import LIGHT, Theme
from explorer.formats.errors import InputError
from explorer.teaching.practice import Move
from explorer.teaching.walkthrough import PracticeWalkthrough, game_in
from explorer.views.keys import with_native_keys
from explorer.views.state.runner import Runner
from explorer.walkthrough.base import Selection, Tone
from explorer.walkthrough.formulas import MAX_TYPESET

_HOLDS_VERDICT = "holds_verdict"  # the key in the settings


class _AnalysisTab(NamedTuple):
    """Where the reader left an analysis."""

    settings: Mapping[str, str] = {}
    reruns: int = 0
    step: StepRef | None = None
    tab: str = ""
    last_tone: Tone | None = None


class Workspace(QObject):
    """The document, the latest request and the frame that answers it, and what is hovered over or hidden."""

    opened = Signal()
    analysis_changed = Signal()
    text_changed = Signal()
    frame_changed = Signal()
    hovered_changed = Signal()
    style_changed = Signal()  # the theme or the layers
    stepped_forward = Signal()
    drawing_changed = Signal(bool)
    holding_changed = Signal(bool)  # whether the verdict is held back
    about_to_pause = Signal()  # a dialog is going to use the walkthrough
    hinted = Signal(str)  # a message for the status bar

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document("", "Untitled")
        self.request = FrameRequest(Query(""), holds_verdict=bool(QSettings().value(_HOLDS_VERDICT, False, bool)))
        self.frame: Frame | None = None
        self.error: InputError | None = None
        self.hovered: Links = ()
        self.theme = LIGHT
        self.hidden = frozenset({Role.WINNER})  # the layers that are switched off
        self._is_dragging = False
        self.is_drawing = False  # the next drag adds a constraint
        self._left_tabs: dict[str, _AnalysisTab] = {}  # by analysis
        self._text_at_last_setting = ""
        self.runner = Runner(self)
        self.runner.rendered.connect(self._show)

    # The text

    def open(self, document: Document, analysis: str = "", is_practice: bool = False) -> None:
        """Replace the document. Without `analysis`, the current one is kept if it suits the problem."""
        self.document, self.frame, self.error, self.hovered = document, None, None, ()
        selection = Selection(shows_winners=self.request.selection.shows_winners)
        self._left_tabs.clear()
        self.set_drawing(False)
        query = replace(self.request.query.without_typed_settings(), moves=() if is_practice else None)
        if not analysis and ANALYSES[query.analysis].takes_interval_constraints:
            analysis = DEFAULT_ANALYSIS  # it turns such constraints down at once, while an enclosure would run in vain
        if analysis not in ("", query.analysis):
            query = replace(query, analysis=analysis, settings=_engine_only(query.settings))
        self.request = FrameRequest(
            query,
            selection=selection,
            numbers=self.request.numbers,
            document_number=self.request.document_number + 1,
            holds_verdict=self.holds_verdict,
        )
        self.opened.emit()
        self._follow_text()
        if self.frame is None:
            self.frame_changed.emit()

    def edit(self, text: str, group: Hashable | None = None) -> None:
        """Change the text. Successive edits of the same `group` make one undo step."""
        if text != self.document.text:
            self.document.edit(text, group)
            self._follow_text()

    @property
    def can_undo(self) -> bool:
        return self._can_undo_move or self.document.can_undo

    @property
    def _can_undo_move(self) -> bool:
        game = game_in(self.frame.walkthrough) if self.frame else None
        return game is not None and game.can_undo

    def undo(self) -> None:
        """Take back a student's last move or, if there is none, the last edit."""
        if self._can_undo_move:
            self.make_move(Move("undo"))
        elif not self.is_dragging:
            self.document.undo()
            self._follow_text()

    def redo(self) -> None:
        if not self.is_dragging:
            self.document.redo()
            self._follow_text()

    @property
    def is_dragging(self) -> bool:
        """Whether the text is changing continuously. Its end completes whatever was left coarse meanwhile."""
        return self._is_dragging

    @is_dragging.setter
    def is_dragging(self, is_dragging: bool) -> None:
        self._is_dragging = is_dragging
        if self.request.accepts_coarse and not is_dragging:
            self._request()

    @property
    def is_current(self) -> bool:
        """Whether the frame is that of the present text, and its analysis has let go of the solvers."""
        return self.frame is not None and self.frame.text == self.document.text and not self.frame.is_interim

    def _follow_text(self) -> None:
        self._clear_hint()
        self._left_tabs = {analysis: left._replace(reruns=0) for analysis, left in self._left_tabs.items()}
        self.text_changed.emit()
        self.change_query(text=self.document.text, moves=() if self.is_playing else None)

    def _clear_hint(self) -> None:
        if not self.is_dragging and not self.is_drawing:
            self.hinted.emit("")

    # What is shown

    def change_query(self, **changes: Any) -> None:
        """Change fields of the query."""
        self._request(query=replace(self.request.query, reruns=0, **changes))

    def run_again(self) -> None:
        """Start an interrupted analysis afresh, with no time limit."""
        query = self.request.query
        self._request(query=replace(query, reruns=query.reruns + 1), step=None)

    def choose_analysis(self, command: str, settings: Mapping[str, str] | None = None) -> None:
        """Switch to an analysis as it was left, which ends any practice. New `settings` start it afresh."""
        self._leave_tab()
        left = self._left_tabs.get(command, _AnalysisTab())
        if settings:
            left, self._text_at_last_setting = _AnalysisTab({**left.settings, **settings}), self.document.text
        query = self.request.query
        kept = {**_engine_only(query.settings), **left.settings}
        query = replace(query, analysis=command, settings=kept, moves=None, reruns=left.reruns)
        self._request(query=query, step=left.step, tab=left.tab, last_tone=left.last_tone)

    def _leave_tab(self) -> None:
        self._clear_hint()
        request, query = self.request, self.request.query
        if not self.is_practising:
            own = {name: given for name, given in query.settings.items() if name != ENGINE.name}
            left = _AnalysisTab(own, query.reruns, request.step, request.tab, request.last_tone)
            self._left_tabs[query.analysis] = left

    @property
    def is_practising(self) -> bool:
        return self.request.query.moves is not None

    @property
    def is_playing(self) -> bool:
        """Whether a student's game is still open. Once it is over, the problem can be dragged, which ends practice."""
        game = game_in(self.frame.walkthrough) if self.frame else None
        return self.is_practising and not (game is not None and game.is_over)

    @property
    def holds_verdict(self) -> bool:
        """Whether the verdict is to be kept from view until its own step."""
        return self.request.holds_verdict

    def hold_verdict(self, is_held: bool) -> None:
        """Choose whether verdicts are held back, also after a restart. One that is on show goes back to step 1."""
        if is_held == self.holds_verdict:
            return
        QSettings().setValue(_HOLDS_VERDICT, is_held)
        self.request = replace(self.request, holds_verdict=is_held)
        if is_held:
            self.request = replace(self.request, wants_tables=False)
            self._left_tabs = {analysis: left._replace(step=None) for analysis, left in self._left_tabs.items()}
            if self.frame is not None and self.frame.is_at_verdict and not self.is_practising:
                self.request = replace(self.request, step=None)
        self.holding_changed.emit(is_held)
        if self.request.document_number:
            self._request()

    @property
    def hides_verdict(self) -> bool:
        """Whether a student is still playing, or a held verdict's step is yet to come.

        The title and the note, which often tell, are hidden meanwhile.
        """
        if self.frame is None:
            return False
        if isinstance(walkthrough := self.frame.walkthrough, PracticeWalkthrough):
            return not walkthrough.game.is_over
        return self.holds_verdict and not self.frame.is_at_verdict

    def practise(self, is_on: bool) -> None:
        """Start the student's turn afresh, or end it."""
        if not is_on:
            self.choose_analysis(DEFAULT_ANALYSIS)
            return
        self._leave_tab()
        query = self.request.query
        query = replace(query, analysis=DEFAULT_ANALYSIS, settings=_engine_only(query.settings), moves=())
        self._request(query=query, step=None, tab="", last_tone=None)

    def make_move(self, move: Move) -> None:
        query = self.request.query
        self._request(query=replace(query, moves=(*(query.moves or ()), move)), step=None)

    def choose_setting(self, option: str, choice: str) -> None:
        self._text_at_last_setting = self.document.text
        self.change_query(settings={**self.request.query.settings, option: choice})

    def choose_reduction(self, side: str, reduction: DimensionReduction) -> None:
        self._request(reductions={**self.request.reductions, side: reduction})

    @property
    def shows_tables(self) -> bool:
        """Whether the table view is on show. Until there is a frame, the length of the text is the best guess."""
        if self.frame is not None:
            return self.frame.overview is not None
        wanted = self.request.wants_tables
        return len(self.document.text) > MAX_TYPESET if wanted is None else wanted

    def choose_view(self, wants_tables: bool) -> None:
        """Switch between the table view and the geometry, for as long as this document is open."""
        if wants_tables and self.is_practising:
            self.request = replace(self.request, wants_tables=True)
            self.practise(False)
            return
        self.set_drawing(False)
        self._request(wants_tables=wants_tables)
        if self.frame is not None and self.frame.is_interim:
            self.hinted.emit("The view changes with the next result, or when you stop the analysis")

    def choose_tab(self, tab: str) -> None:
        self._request(tab=tab)

    def choose_numbers(self, numbers: Numbers) -> None:
        """Write the numbers in another way, without analysing again."""
        self.request = replace(self.request, numbers=numbers)
        if self.request.document_number:
            self._request()

    def select(self, **changes: Any) -> None:
        """Change fields of the selection."""
        if (selection := self.request.selection._replace(**changes)) != self.request.selection:
            self._request(selection=selection)

    def go_to(self, index: int) -> None:
        """Show the step with this index, or the nearest that exists."""
        if self.frame is not None:
            step_names = self.frame.walkthrough.step_names
            index = max(0, min(index, len(step_names) - 1))
            self._request(step=StepRef(step_names[index], index), last_tone=None)

    def step(self, by: int) -> None:
        if self.frame is not None:
            # Key presses add up even while a page is still being made.
            asked = self.request.step if self.runner.is_busy else None
            self.go_to((self.frame.index if asked is None else asked.position) + by)

    def hover(self, links: Links) -> None:
        """Highlight everything that shares one of these links, in all widgets."""
        if links != self.hovered:
            self.hovered = links
            self.hovered_changed.emit()
            if not links:
                self._clear_hint()

    def set_drawing(self, is_drawing: bool) -> None:
        """Set whether the next drag in a plot adds a constraint."""
        if is_drawing != self.is_drawing:
            self.is_drawing = is_drawing
            self.drawing_changed.emit(is_drawing)
            hint = with_native_keys("Drag across a plot to draw the new constraint · Esc: cancel")
            self.hinted.emit(hint if is_drawing else "")

    def show_layer(self, role: Role, is_shown: bool) -> None:
        self.hidden = self.hidden - {role} if is_shown else self.hidden | {role}
        self.select(shows_winners=Role.WINNER not in self.hidden)
        self.style_changed.emit()

    def use_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.style_changed.emit()

    def _request(self, **changes: Any) -> None:
        self.request = replace(self.request, accepts_coarse=self.is_dragging, **changes)
        self.runner.submit(self.request)

    def _show(self, result: Frame | InputError) -> None:
        if isinstance(result, InputError):
            self.frame, self.error = None, result
            self.frame_changed.emit()
            return
        before = self.frame
        if before is None and not self.is_practising:
            current = result.request.query.analysis
            if (suited := analysis_to_open(result.problem, current)) != current:
                self.choose_analysis(suited)
                return
        if self._drop_what_is_stale(result):
            return
        self.frame, self.error = result, result.error
        if not result.is_interim:
            self._follow_frame(result)
        self.frame_changed.emit()
        if before is None:
            return
        if before.request.query.activity != result.request.query.activity:
            self.analysis_changed.emit()
        if before.walkthrough is result.walkthrough and result.index == before.index + 1:
            self.stepped_forward.emit()

    def _follow_frame(self, frame: Frame) -> None:
        """Make the next request start from the step and the verdict on show."""
        request = self.request
        if frame.overview is not None:  # no edit may take the view away from under the reader
            self.request = replace(request, wants_tables=True)
            return
        # A step that a held verdict was forced onto must not outlast the state that forced it.
        is_forced = self.holds_verdict and frame.is_at_verdict and not self.is_practising
        if (request.step is None and not is_forced) or frame.has_flipped:
            request = replace(request, step=frame.step)
        self.request = replace(request, last_tone=decided_tone(frame.walkthrough) or request.last_tone)

    def _drop_what_is_stale(self, frame: Frame) -> bool:
        """Ask again without whatever an edit has robbed of its subject, and return whether there was any."""
        request = self.request if self.frame is None else without_stale_choices(self.frame, frame)
        is_setting_stale = frame.refusal is not None and self.document.text != self._text_at_last_setting
        if is_setting_stale:
            request = replace(request, query=request.query.without_typed_settings(), step=None)
        if request == self.request:
            return False
        self.request = request
        self._request()
        return True


def _engine_only(settings: Mapping[str, str]) -> dict[str, str]:
    """Keep only the choice of engine, since two analyses may each have an option of the same name."""
    return {name: given for name, given in settings.items() if name == ENGINE.name}
