"""What an analysis has to tell: a verdict, and a page of words and pictures for each stop of its timeline."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from explorer.engine.possible.partition import OptimalityPartition
from explorer.engine.problem import Problem
from explorer.figures.diagram import Diagram, Item, PolyhedronItem
from explorer.figures.style import Links, Role
from explorer.figures.table import Table
from explorer.walkthrough.optimality_map import OptimalityMap
from explorer.walkthrough.plotter import BARE_RANGE, RANGE, ProblemPlotter
from explorer.walkthrough.probes import Probe, objective_probe, plan_probe

Tone: TypeAlias = Literal["yes", "no", "open", "info"]


class SuggestedAction(NamedTuple):
    """The next thing to try, one click away."""

    label: str
    analysis: str
    settings: Mapping[str, str] = {}


LEAST_REGRET = SuggestedAction("What should I choose?", "regret")


class Verdict(NamedTuple):
    tone: Tone
    headline: str  # the answer in plain words
    detail: str  # the technical term, and figures
    suggestion: SuggestedAction | None = None

    @property
    def sentence(self) -> str:
        return f"{self.headline}. {self.detail}."


class Selection(NamedTuple):
    """What the reader is trying out, beyond the problem's text."""

    plan: tuple[Fraction, ...] | None = None
    objective: tuple[Fraction, ...] | None = None
    shows_winners: bool = False


Detail: TypeAlias = Table | Diagram


@dataclass(frozen=True, eq=False)
class Page:
    heading: str
    narration: tuple[str, ...]
    plans: Diagram | None = None  # the plot of the feasible region
    range: Diagram | None = None  # the plot of the uncertainty set
    details: Mapping[str, Callable[[], Detail]] = field(default_factory=dict)  # by tab, made when opened
    subject: Links = ()  # the constraint that this step is about
    printed: tuple[str, ...] = ()  # the tables that belong in a report
    remarks: tuple[str, ...] = ()  # on what the reader is trying out
    verdict: Verdict | None = None  # where that changes the answer

    @property
    def plots(self) -> dict[str, Diagram]:
        """The plots that this page has, by side."""
        by_side = {"plans": self.plans, "range": self.range}
        return {side: diagram for side, diagram in by_side.items() if diagram is not None}


class Walkthrough(ABC):
    layers = frozenset(Role)  # those that its pictures can have

    problem: Problem

    @property
    def plotter(self) -> ProblemPlotter | None:
        """Without one, there is nothing to point at, pick or drag."""
        return None

    @property
    @abstractmethod
    def verdict(self) -> Verdict: ...

    @property
    @abstractmethod
    def step_names(self) -> Sequence[str]:
        """Their names, each different. The last is the verdict."""

    @property
    def initial_step(self) -> int:
        """The stop that is shown first."""
        return len(self.step_names) - 1

    @property
    def summary(self) -> list[str]:
        """The answer as a few lines of text."""
        return [f"{self.verdict.headline}.", f"{self.verdict.detail}."]

    @abstractmethod
    def _page(self, index: int, selection: Selection) -> Page: ...

    def page(self, index: int, selection: Selection = Selection()) -> Page:  # noqa: B008 - immutable
        page = self._page(index, selection)
        if self.plotter is None:
            return page
        has_map = Role.WINNER in self.layers and self.plotter.no_optimum is None
        if selection.shows_winners and has_map and page.plots:
            page = self._with_optimality_map(page)
        if page.plans is not None:
            page = _with_probe(page, self._plan_probe(selection.plan, page.plans))
        return _with_probe(page, objective_probe(self.plotter, selection.objective))

    def _plan_probe(self, coordinates: Sequence[Fraction] | None, plans: Diagram) -> Probe | None:
        return None if self.plotter is None else plan_probe(self.plotter, coordinates, plans)

    @cached_property
    def _optimality_map(self) -> OptimalityMap:
        assert self.plotter is not None
        return OptimalityMap(self.plotter, OptimalityPartition(self.plotter.model).visits)

    def _with_optimality_map(self, page: Page) -> Page:
        """Mark the possibly optimal plans, and fill Φ with their cells in place of its own colour."""
        if page.plans is not None:
            page = replace(page, plans=page.plans.adding(*self._optimality_map.dots(is_labelled=False)))
        if page.range is not None:
            items = (*self._optimality_map.cells(), *map(_without_range_fill, page.range.items))
            page = replace(page, range=replace(page.range, items=items))
        return page


def _without_range_fill(item: Item) -> Item:
    if isinstance(item, PolyhedronItem) and item.style is RANGE:
        return item._replace(style=BARE_RANGE)
    return item


def _with_probe(page: Page, probe: Probe | None) -> Page:
    if probe is None:
        return page
    return replace(
        page,
        plans=page.plans.adding(*probe.in_plans) if page.plans else None,
        range=page.range.adding(*probe.in_range) if page.range else None,
        remarks=(*page.remarks, probe.remark),
    )
