"""From what is asked for to what is shown. Each stage is redone only when its own input changes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from explorer.analyses.registry import ANALYSES, DEFAULT_ANALYSIS, ENGINE
from explorer.analyses.result import Result, walkthrough_of
from explorer.engine.control import Monitor, watched
from explorer.engine.problem import Problem
from explorer.figures.diagram import Diagram
from explorer.figures.reduction import DimensionReduction, reduce_diagram, suitable_reduction
from explorer.formats.errors import InputError
from explorer.formats.ofc.reader import parse
from explorer.teaching.practice import Game, Move
from explorer.teaching.walkthrough import PracticeWalkthrough, no_game
from explorer.walkthrough.base import Detail, Page, Selection, Verdict, Walkthrough

SIDES = ("plans", "range")
DEFAULT_TIME_LIMIT = 60.0


class StepRef(NamedTuple):
    """The name counts while there is such a stop; the index is the fallback."""

    name: str
    position: int


@dataclass(frozen=True)
class Query:
    text: str
    analysis: str = DEFAULT_ANALYSIS
    settings: Mapping[str, str] = field(default_factory=dict)  # by option; those of other analyses are ignored
    time_limit: float | None = DEFAULT_TIME_LIMIT
    moves: tuple[Move, ...] | None = None  # a student's, in place of an analysis

    @property
    def activity(self) -> str:
        return self.analysis if self.moves is None else "practice"


@dataclass(frozen=True)
class FrameRequest:
    query: Query
    step: StepRef | None = None  # None: where the story opens
    selection: Selection = field(default_factory=Selection)
    reductions: Mapping[str, DimensionReduction] = field(default_factory=dict)  # by side
    tab: str = ""
    document_number: int = 0  # counts the documents opened, so that one never shows another's picture


class Plot(NamedTuple):
    whole: Diagram
    reduction: DimensionReduction | None
    seen: Diagram


@dataclass(frozen=True, eq=False)
class Frame:
    """With a mistake in the text, everything else is that of the last good text."""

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
    mistake: InputError | None = None


class Presenter:
    """Not for two threads at once: the stories hold warm solvers."""

    def __init__(self) -> None:
        self._parsed: tuple[str, Problem | InputError] | None = None
        self._good: tuple[int, str, Problem] | None = None
        self._answered: tuple[Query, Result | None, Walkthrough] | None = None
        self._page: tuple[Walkthrough, int, Selection, Page] | None = None

    def render(self, request: FrameRequest, monitor: Monitor) -> Frame | InputError:
        """The bare mistake where no text of this document could be read yet."""
        monitor.note = "reading the text"
        parsed = self._parse(request.query.text)
        if isinstance(parsed, Problem):
            self._good = (request.document_number, request.query.text, parsed)
        elif self._good is None or self._good[0] != request.document_number:
            return parsed
        _, text, problem = self._good
        monitor.note = "analysing"
        with watched(monitor):
            answer, walkthrough = self._answer(replace(request.query, text=text), problem)
        # What was found before a stop is still drawn.
        monitor.note, monitor.wants_stop = "drawing", False
        index = _index_of(request.step, walkthrough)
        if self._page is None or self._page[:3] != (walkthrough, index, request.selection):
            self._page = (walkthrough, index, request.selection, walkthrough.page(index, request.selection))
        page = self._page[-1]
        with watched(monitor):
            plots = {side: plot_of(diagram, request.reductions.get(side)) for side, diagram in page.plots.items()}
        tab = request.tab if request.tab in page.details else next(iter(page.details), "")
        detail = page.details[tab]() if tab else None
        mistake = parsed if isinstance(parsed, InputError) else None
        return Frame(
            request,
            text,
            problem,
            answer,
            walkthrough,
            page.verdict or walkthrough.verdict,
            index,
            page,
            plots,
            tab,
            detail,
            mistake,
        )

    def _parse(self, text: str) -> Problem | InputError:
        if self._parsed is None or self._parsed[0] != text:
            try:
                self._parsed = (text, parse(text))
            except InputError as mistake:
                self._parsed = (text, mistake.with_traceback(None))
        return self._parsed[1]

    def _answer(self, query: Query, problem: Problem) -> tuple[Result | None, Walkthrough]:
        if self._answered is not None and self._answered[0] == query:
            return self._answered[1:]
        if query.moves is not None:
            game = Game.of(problem, query.moves)
            self._answered = (query, None, no_game(problem) if game is None else PracticeWalkthrough(game))
        else:
            analysis = ANALYSES[query.analysis]
            options = (ENGINE, *analysis.options)
            values = {each.name: each.value_of(query.settings.get(each.name, "")) for each in options}
            chosen = {name: value for name, value in values.items() if value is not None}
            answer = analysis.answer(problem, time_limit=query.time_limit, **chosen)
            self._answered = (query, answer, walkthrough_of(answer))
        return self._answered[1:]


def plot_of(diagram: Diagram, wanted: DimensionReduction | None) -> Plot:
    reduction = suitable_reduction(diagram, wanted)
    return Plot(diagram, reduction, reduce_diagram(reduction, diagram))


def _index_of(stop: StepRef | None, walkthrough: Walkthrough) -> int:
    if stop is None:
        return walkthrough.initial_step
    if stop.name in walkthrough.step_names:
        return walkthrough.step_names.index(stop.name)
    return max(0, min(stop.position, len(walkthrough.step_names) - 2))
