"""From what is asked for to what is shown. Each stage is redone only when its own input changes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from explorer.analyses.registry import ANALYSES, DEFAULT_ANALYSIS, ENGINE
from explorer.analyses.result import Answer, story_of
from explorer.engine.control import Monitor, watched
from explorer.engine.problem import Problem
from explorer.figures.diagram import Diagram
from explorer.figures.reduction import Lens, suitable_lens, through
from explorer.formats.errors import InputError
from explorer.formats.ofc.reader import parse
from explorer.teaching.practice import Game, Move
from explorer.teaching.walkthrough import TurnStory, no_game
from explorer.walkthrough.base import Attention, Banner, Detail, Page, Story

SIDES = ("plans", "range")
DEFAULT_TIME_LIMIT = 60.0


class Stop(NamedTuple):
    """The name counts while there is such a stop; the index is the fallback."""

    name: str
    position: int


@dataclass(frozen=True)
class Question:
    text: str
    analysis: str = DEFAULT_ANALYSIS
    settings: Mapping[str, str] = field(default_factory=dict)  # by option; those of other analyses are ignored
    time_limit: float | None = DEFAULT_TIME_LIMIT
    moves: tuple[Move, ...] | None = None  # a student's, in place of an analysis

    @property
    def activity(self) -> str:
        return self.analysis if self.moves is None else "practice"


@dataclass(frozen=True)
class Request:
    question: Question
    stop: Stop | None = None  # None: where the story opens
    attention: Attention = field(default_factory=Attention)
    lenses: Mapping[str, Lens] = field(default_factory=dict)  # by side
    tab: str = ""
    opening: int = 0  # counts the documents opened, so that one never shows another's picture


class Plot(NamedTuple):
    whole: Diagram
    lens: Lens | None
    seen: Diagram


@dataclass(frozen=True, eq=False)
class Frame:
    """With a mistake in the text, everything else is that of the last good text."""

    request: Request
    text: str
    problem: Problem
    answer: Answer | None  # a student's turn has none
    story: Story
    banner: Banner
    index: int
    page: Page
    plots: Mapping[str, Plot]
    tab: str
    detail: Detail | None
    mistake: InputError | None = None


class Presenter:
    """Not for two threads at once: the stories hold warm solvers."""

    def __init__(self) -> None:
        self._parsed: tuple[str, Problem | InputError] | None = None
        self._good: tuple[int, str, Problem] | None = None
        self._answered: tuple[Question, Answer | None, Story] | None = None
        self._page: tuple[Story, int, Attention, Page] | None = None

    def render(self, request: Request, monitor: Monitor) -> Frame | InputError:
        """The bare mistake where no text of this document could be read yet."""
        monitor.note = "reading the text"
        parsed = self._parse(request.question.text)
        if isinstance(parsed, Problem):
            self._good = (request.opening, request.question.text, parsed)
        elif self._good is None or self._good[0] != request.opening:
            return parsed
        _, text, problem = self._good
        monitor.note = "analysing"
        with watched(monitor):
            answer, story = self._answer(replace(request.question, text=text), problem)
        # What was found before a stop is still drawn.
        monitor.note, monitor.wants_stop = "drawing", False
        index = _index_of(request.stop, story)
        if self._page is None or self._page[:3] != (story, index, request.attention):
            self._page = (story, index, request.attention, story.page(index, request.attention))
        page = self._page[-1]
        with watched(monitor):
            plots = {side: plot_of(getattr(page, side), request.lenses.get(side)) for side in SIDES}
        tab = request.tab if request.tab in page.details else next(iter(page.details), "")
        detail = page.details[tab]() if tab else None
        mistake = parsed if isinstance(parsed, InputError) else None
        return Frame(
            request, text, problem, answer, story, page.banner or story.banner, index, page, plots, tab, detail, mistake
        )

    def _parse(self, text: str) -> Problem | InputError:
        if self._parsed is None or self._parsed[0] != text:
            try:
                self._parsed = (text, parse(text))
            except InputError as mistake:
                self._parsed = (text, mistake.with_traceback(None))
        return self._parsed[1]

    def _answer(self, question: Question, problem: Problem) -> tuple[Answer | None, Story]:
        if self._answered is not None and self._answered[0] == question:
            return self._answered[1:]
        if question.moves is not None:
            game = Game.of(problem, question.moves)
            self._answered = (question, None, no_game(problem) if game is None else TurnStory(game))
        else:
            analysis = ANALYSES[question.analysis]
            options = (ENGINE, *analysis.options)
            values = {each.name: each.value_of(question.settings.get(each.name, "")) for each in options}
            chosen = {name: value for name, value in values.items() if value is not None}
            answer = analysis.answer(problem, time_limit=question.time_limit, **chosen)
            self._answered = (question, answer, story_of(answer))
        return self._answered[1:]


def plot_of(diagram: Diagram, wanted: Lens | None) -> Plot:
    lens = suitable_lens(diagram, wanted)
    return Plot(diagram, lens, through(lens, diagram))


def _index_of(stop: Stop | None, story: Story) -> int:
    if stop is None:
        return story.opening
    if stop.name in story.stops:
        return story.stops.index(stop.name)
    return max(0, min(stop.position, len(story.stops) - 2))
