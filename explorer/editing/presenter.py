"""Turns a request (text, analysis, step) into the frame that the window shows.

Parsing, analysing and making the page are each redone only when their own input changes. Each analysis keeps
its latest result until the text changes.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple, Protocol

from explorer.analyses.registry import ANALYSES, DEFAULT_ANALYSIS, ENGINE
from explorer.analyses.result import Result, walkthrough_of
from explorer.editing.overview import Overview, OverviewMaker
from explorer.engine.control import AnalysisStopped, Monitor, watched
from explorer.engine.problem import Problem
from explorer.figures.diagram import Diagram
from explorer.figures.numbers import Numbers, with_policy
from explorer.figures.reduction import DimensionReduction, reduce_diagram, suitable_reduction
from explorer.formats.errors import InputError
from explorer.formats.ofc.outline import Outline
from explorer.formats.ofc.reader import Reading, parse, read_edited
from explorer.teaching.practice import Game, Move
from explorer.teaching.walkthrough import PracticeWalkthrough, not_applicable
from explorer.walkthrough.base import Detail, Page, Selection, Tone, Verdict, Walkthrough
from explorer.walkthrough.formulas import MAX_TYPESET

SIDES = ("plans", "range")
DEFAULT_TIME_LIMIT = 60.0
_BLANK_PAGE = Page("", ())


class StepRef(NamedTuple):
    """A step of a walkthrough. It is found by its name, or by its position if no step has that name any more."""

    name: str
    position: int


@dataclass(frozen=True)
class Query:
    """Everything that decides the result of an analysis."""

    text: str
    analysis: str = DEFAULT_ANALYSIS
    settings: Mapping[str, str] = field(default_factory=dict)  # by option; those of other analyses are ignored
    time_limit: float | None = DEFAULT_TIME_LIMIT
    moves: tuple[Move, ...] | None = None  # a student's moves, which take the place of an analysis
    reruns: int = 0  # how often an interrupted run was asked for again; a rerun has no time limit

    @property
    def activity(self) -> str:
        """The name of the analysis, or "practice" while a student plays."""
        return self.analysis if self.moves is None else "practice"

    def without_typed_settings(self) -> "Query":
        """Return the query without the values that were typed for one problem, such as a shift or a what-if."""
        typed = {option.name for option in ANALYSES[self.analysis].options if option.read}
        return replace(self, settings={name: given for name, given in self.settings.items() if name not in typed})


@dataclass(frozen=True)
class FrameRequest:
    """A query, and the part of its result to show."""

    query: Query
    step: StepRef | None = None  # None: the walkthrough's initial step
    selection: Selection = field(default_factory=Selection)
    reductions: Mapping[str, DimensionReduction] = field(default_factory=dict)  # by side
    tab: str = ""  # the table or chart that is open
    numbers: Numbers = "auto"
    document_number: int = 0  # counts the documents opened, so that one never shows another's picture
    holds_verdict: bool = False  # the verdict is kept from view until its own step
    last_tone: Tone | None = None  # of the verdict so far; if it flips, the verdict's step replaces `step`
    accepts_coarse: bool = False  # during a drag, a slow analysis may leave out what only sharpens its answer
    wants_tables: bool | None = None  # the table view in place of the geometry; None leaves it to the model's size


class Plot(NamedTuple):
    """A diagram, and the same diagram reduced to at most three dimensions."""

    original: Diagram
    reduction: DimensionReduction | None
    reduced: Diagram


@dataclass(frozen=True, eq=False)
class Frame:
    """Everything that the window shows at one time.

    If the text has an error, all the other fields are those of the last text that could be read.
    """

    request: FrameRequest
    text: str
    problem: Problem
    answer: Result | None  # a student's turn has none
    walkthrough: Walkthrough
    verdict: Verdict
    index: int
    page: Page
    plots: Mapping[str, Plot]  # by side; only those that the page has
    tab: str
    detail: Detail | None
    error: InputError | None = None
    is_interrupted: bool = False  # by the user or the time limit, so that another run may get further
    refusal: Verdict | None = None  # why the typed settings do not fit the problem, which was analysed without them
    is_interim: bool = False  # the analysis goes on, and this is the best that it has found so far
    overview: Overview | None = None  # in the table view, whose page is blank
    outline: Outline | None = None  # of a text that is short enough to be typeset

    @property
    def step(self) -> StepRef:
        return StepRef(self.walkthrough.step_names[self.index], self.index)

    @property
    def is_at_verdict(self) -> bool:
        return self.index == len(self.walkthrough.step_names) - 1

    @property
    def has_flipped(self) -> bool:
        """Whether the verdict has just turned into its opposite, and the frame has therefore moved to its step."""
        return _flips(self.request, self.walkthrough)


class Audience(Protocol):
    """Whoever wants the frames of an unfinished analysis. Both members are used on the analysis's own thread."""

    @property
    def newest_request(self) -> FrameRequest | None: ...

    def show_interim(self, frame: Frame) -> None: ...


class _ValidText(NamedTuple):
    document_number: int
    text: str
    problem: Problem


class _Answered(NamedTuple):
    query: Query
    answer: Result | None
    walkthrough: Walkthrough
    is_interrupted: bool = False
    refusal: Verdict | None = None
    is_coarse: bool = False
    is_interim: bool = False

    def answers(self, query: Query) -> bool:
        """Return whether this is the result of a query. The time allowed matters only if it was not enough."""
        if self.is_interrupted:
            return query == self.query
        return replace(query, time_limit=self.query.time_limit, reruns=self.query.reruns) == self.query


class Presenter:
    """Renders requests and caches each stage. It is not thread-safe, since walkthroughs hold warm solvers."""

    def __init__(self) -> None:
        self._parsed: tuple[str, Problem | InputError] | None = None
        self._reading: Reading | None = None  # of the last valid text, unless that is long
        self._last_valid: _ValidText | None = None
        self._answered: dict[str, _Answered] = {}  # by activity, all for one text
        self._page: tuple[tuple[Walkthrough, int, Selection, bool], Page] | None = None
        self._overviews = OverviewMaker()

    def render(self, request: FrameRequest, monitor: Monitor, audience: Audience | None = None) -> Frame | InputError:
        """Return the frame for a request, or only the error if no text of this document could be read yet."""
        monitor.note = "reading the text"
        parsed = self._parse(request.query.text)
        if isinstance(parsed, Problem):
            self._last_valid = _ValidText(request.document_number, request.query.text, parsed)
        elif self._last_valid is None or self._last_valid.document_number != request.document_number:
            return parsed
        _, text, problem = self._last_valid
        query = replace(request.query, text=text)
        monitor.note, monitor.accepts_coarse = "analysing", request.accepts_coarse
        if audience is not None:
            monitor.on_result = partial(self._show_interim, audience, request.query)
        with watched(monitor):
            answered = self._answer(query, problem, request.numbers, monitor)
        # If the user stopped the analysis, what it had found is still drawn.
        monitor.note, monitor.wants_stop, monitor.on_result = "drawing", False, None
        return self._frame_of(answered, request, monitor)

    def _show_interim(self, audience: Audience, query: Query, answer: Result) -> None:
        """Show an unfinished result, at whichever step the reader has moved to since the analysis began."""
        request = audience.newest_request
        if request is not None and request.query == query:
            answered = _Answered(query, answer, walkthrough_of(answer, request.numbers), is_interim=True)
            # Without the run's monitor, Stop cannot cut a table short. A frame that runs out of time is left out.
            with watched(monitor := Monitor()), suppress(AnalysisStopped):
                audience.show_interim(self._frame_of(answered, request, monitor))

    def _frame_of(self, answered: _Answered, request: FrameRequest, monitor: Monitor) -> Frame:
        assert self._last_valid is not None
        _, text, problem = self._last_valid
        parsed, walkthrough = self._parse(request.query.text), answered.walkthrough
        if _shows_tables(request, walkthrough):
            index, page = len(walkthrough.step_names) - 1, _BLANK_PAGE
            is_hurried = request.accepts_coarse or answered.is_interim
            overview = self._overviews.overview(walkthrough, text, problem, is_hurried)
        else:
            index, overview = _index_of(request, walkthrough), None
            page = self._page_of(walkthrough, index, request)
        with watched(monitor):
            plots, _ = with_policy(walkthrough.policy, lambda: _plots_of(page, request))
        tab = request.tab if request.tab in page.details else next(iter(page.details), "")
        return Frame(
            request=request,
            text=text,
            problem=problem,
            answer=answered.answer,
            walkthrough=walkthrough,
            verdict=page.verdict or walkthrough.verdict,
            index=index,
            page=page,
            plots=plots,
            tab=tab,
            detail=page.details[tab]() if tab else None,
            error=parsed if isinstance(parsed, InputError) else None,
            is_interrupted=answered.is_interrupted,
            refusal=answered.refusal,
            is_interim=answered.is_interim,
            overview=overview,
            outline=self._reading.outline if self._reading else None,
        )

    def _parse(self, text: str) -> Problem | InputError:
        if self._parsed is None or self._parsed[0] != text:
            try:
                reading = read_edited(text, self._reading) if len(text) <= MAX_TYPESET else None
                self._parsed, self._reading = (text, reading.problem if reading else parse(text)), reading
            except InputError as error:
                self._parsed = (text, error.with_traceback(None))
        return self._parsed[1]

    def _answer(self, query: Query, problem: Problem, numbers: Numbers, monitor: Monitor) -> _Answered:
        self._answered = {name: kept for name, kept in self._answered.items() if kept.query.text == query.text}
        answered = self._answered.get(query.activity)
        if answered is None or not answered.answers(query) or (answered.is_coarse and not monitor.accepts_coarse):
            answered = _run_query(query, problem, numbers, monitor)
        elif answered.walkthrough.numbers == numbers:
            return answered
        elif answered.answer is None:  # the replies to a student are written as the moves are played
            answered = _run_query(query, problem, numbers, monitor)
        else:
            answered = answered._replace(walkthrough=walkthrough_of(answered.answer, numbers))
        self._answered[query.activity] = answered
        return answered

    def _page_of(self, walkthrough: Walkthrough, index: int, request: FrameRequest) -> Page:
        is_held = request.holds_verdict and index < len(walkthrough.step_names) - 1
        key = (walkthrough, index, request.selection, is_held)
        if self._page is None or self._page[0] != key:
            make = walkthrough.page_without_look_ahead if is_held else walkthrough.page
            self._page = (key, make(index, request.selection))
        return self._page[1]


def _run_query(query: Query, problem: Problem, numbers: Numbers, monitor: Monitor) -> _Answered:
    if query.moves is not None:
        game = Game.of(problem, query.moves, numbers)
        return _Answered(query, None, not_applicable(problem) if game is None else PracticeWalkthrough(game))
    analysis = ANALYSES[query.analysis]
    options = (ENGINE, *analysis.options)
    values = {option.name: option.value_of(query.settings.get(option.name, "")) for option in options}
    chosen = {name: value for name, value in values.items() if value is not None}
    time_limit = None if query.reruns else query.time_limit
    answer = analysis.answer(problem, time_limit=time_limit, **chosen)
    walkthrough = walkthrough_of(answer, numbers)
    is_refused = answer.status == "not-applicable" and walkthrough.plotter is None
    if is_refused and (plain_query := query.without_typed_settings()) != query:
        plain = _run_query(plain_query, problem, numbers, monitor)
        if plain.walkthrough.plotter is not None:
            return plain._replace(query=query, refusal=walkthrough.verdict)
    is_out_of_time = time_limit is not None and answer.seconds >= time_limit
    is_interrupted = answer.status == "undecided" and (monitor.wants_stop or is_out_of_time)
    return _Answered(query, answer, walkthrough, is_interrupted, is_coarse=monitor.got_coarse)


def _shows_tables(request: FrameRequest, walkthrough: Walkthrough) -> bool:
    """Return whether to show the table view. It would give a held verdict away, and a student plays in the plots."""
    if request.query.moves is not None:
        return False
    if request.wants_tables is None:
        return walkthrough.is_table_first and not request.holds_verdict
    return request.wants_tables


def _plots_of(page: Page, request: FrameRequest) -> dict[str, Plot]:
    return {side: _plot_of(diagram, request.reductions.get(side)) for side, diagram in page.plots.items()}


def _plot_of(diagram: Diagram, wanted: DimensionReduction | None) -> Plot:
    reduction = suitable_reduction(diagram, wanted)
    return Plot(diagram, reduction, reduce_diagram(reduction, diagram))


def decided_tone(walkthrough: Walkthrough) -> Tone | None:
    """Return the tone of a verdict that steps lead up to. Typing and dragging pass through other states on the way."""
    tone = walkthrough.verdict.tone
    return tone if tone != "open" and len(walkthrough.step_names) > 1 else None


def _flips(request: FrameRequest, walkthrough: Walkthrough) -> bool:
    if request.holds_verdict or request.last_tone is None or request.query.moves is not None:
        return False
    return decided_tone(walkthrough) not in (None, request.last_tone)


def _index_of(request: FrameRequest, walkthrough: Walkthrough) -> int:
    step = request.step
    if _flips(request, walkthrough):
        return len(walkthrough.step_names) - 1
    if step is None:
        return 0 if request.holds_verdict and request.query.moves is None else walkthrough.initial_step
    if step.name in walkthrough.step_names:
        return walkthrough.step_names.index(step.name)
    # A step that has vanished is replaced by one before the verdict.
    return max(0, min(step.position, len(walkthrough.step_names) - 2))
