"""Turns a request (text, analysis, step) into the frame that the window shows.

Parsing, analysing and making the page are each redone only when their own input changes.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from explorer.analyses.registry import ANALYSES, DEFAULT_ANALYSIS, ENGINE
from explorer.analyses.result import Result, walkthrough_of
from explorer.engine.control import Monitor, watched
from explorer.engine.problem import Problem
from explorer.figures.diagram import Diagram
from explorer.figures.numbers import Numbers, with_policy
from explorer.figures.reduction import DimensionReduction, reduce_diagram, suitable_reduction
from explorer.formats.errors import InputError
from explorer.formats.ofc.reader import parse
from explorer.teaching.practice import Game, Move
from explorer.teaching.walkthrough import PracticeWalkthrough, not_applicable
from explorer.walkthrough.base import Detail, Page, Selection, Verdict, Walkthrough

SIDES = ("plans", "range")
DEFAULT_TIME_LIMIT = 60.0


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

    @property
    def activity(self) -> str:
        """The name of the analysis, or "practice" while a student plays."""
        return self.analysis if self.moves is None else "practice"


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


class _ValidText(NamedTuple):
    document_number: int
    text: str
    problem: Problem


class _Answered(NamedTuple):
    query: Query
    answer: Result | None
    walkthrough: Walkthrough


class Presenter:
    """Renders requests and caches each stage. It is not thread-safe, since walkthroughs hold warm solvers."""

    def __init__(self) -> None:
        self._parsed: tuple[str, Problem | InputError] | None = None
        self._last_valid: _ValidText | None = None
        self._answered: _Answered | None = None
        self._page: tuple[tuple[Walkthrough, int, Selection], Page] | None = None

    def render(self, request: FrameRequest, monitor: Monitor) -> Frame | InputError:
        """Return the frame for a request, or only the error if no text of this document could be read yet."""
        monitor.note = "reading the text"
        parsed = self._parse(request.query.text)
        if isinstance(parsed, Problem):
            self._last_valid = _ValidText(request.document_number, request.query.text, parsed)
        elif self._last_valid is None or self._last_valid.document_number != request.document_number:
            return parsed
        _, text, problem = self._last_valid
        monitor.note = "analysing"
        with watched(monitor):
            _, answer, walkthrough = self._answer(replace(request.query, text=text), problem, request.numbers)
        # If the user stopped the analysis, what it had found is still drawn.
        monitor.note, monitor.wants_stop = "drawing", False
        index = _index_of(request.step, walkthrough)
        page = self._page_of(walkthrough, index, request.selection)
        with watched(monitor):
            plots, _ = with_policy(walkthrough.policy, lambda: _plots_of(page, request))
        tab = request.tab if request.tab in page.details else next(iter(page.details), "")
        return Frame(
            request=request,
            text=text,
            problem=problem,
            answer=answer,
            walkthrough=walkthrough,
            verdict=page.verdict or walkthrough.verdict,
            index=index,
            page=page,
            plots=plots,
            tab=tab,
            detail=page.details[tab]() if tab else None,
            error=parsed if isinstance(parsed, InputError) else None,
        )

    def _parse(self, text: str) -> Problem | InputError:
        if self._parsed is None or self._parsed[0] != text:
            try:
                self._parsed = (text, parse(text))
            except InputError as error:
                self._parsed = (text, error.with_traceback(None))
        return self._parsed[1]

    def _answer(self, query: Query, problem: Problem, numbers: Numbers) -> _Answered:
        last = self._answered
        if last is None or last.query != query:
            self._answered = _run_query(query, problem, numbers)
        elif last.walkthrough.numbers == numbers:
            return last
        elif last.answer is None:  # the replies to a student are written as the moves are played
            self._answered = _run_query(query, problem, numbers)
        else:
            self._answered = last._replace(walkthrough=walkthrough_of(last.answer, numbers))
        return self._answered

    def _page_of(self, walkthrough: Walkthrough, index: int, selection: Selection) -> Page:
        key = (walkthrough, index, selection)
        if self._page is None or self._page[0] != key:
            self._page = (key, walkthrough.page(index, selection))
        return self._page[1]


def _run_query(query: Query, problem: Problem, numbers: Numbers) -> _Answered:
    if query.moves is not None:
        game = Game.of(problem, query.moves, numbers)
        return _Answered(query, None, not_applicable(problem) if game is None else PracticeWalkthrough(game))
    analysis = ANALYSES[query.analysis]
    options = (ENGINE, *analysis.options)
    values = {option.name: option.value_of(query.settings.get(option.name, "")) for option in options}
    chosen = {name: value for name, value in values.items() if value is not None}
    answer = analysis.answer(problem, time_limit=query.time_limit, **chosen)
    return _Answered(query, answer, walkthrough_of(answer, numbers))


def _plots_of(page: Page, request: FrameRequest) -> dict[str, Plot]:
    return {side: _plot_of(diagram, request.reductions.get(side)) for side, diagram in page.plots.items()}


def _plot_of(diagram: Diagram, wanted: DimensionReduction | None) -> Plot:
    reduction = suitable_reduction(diagram, wanted)
    return Plot(diagram, reduction, reduce_diagram(reduction, diagram))


def _index_of(step: StepRef | None, walkthrough: Walkthrough) -> int:
    if step is None:
        return walkthrough.initial_step
    if step.name in walkthrough.step_names:
        return walkthrough.step_names.index(step.name)
    # A step that has vanished is replaced by one before the verdict.
    return max(0, min(step.position, len(walkthrough.step_names) - 2))
