"""The step-by-step explanation of an analysis: a verdict, and a page of text, plots and tables for each step."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial, wraps
from inspect import getattr_static, unwrap
from typing import Any, Generic, Literal, NamedTuple, Self, TypeAlias, TypeVar

from explorer.engine.possible.partition import OptimalityPartition
from explorer.engine.problem import Problem
from explorer.figures.diagram import Diagram, Item, PolyhedronItem
from explorer.figures.numbers import Numbers, Policy, Record, Rounded, with_policy
from explorer.figures.style import Links, Role
from explorer.figures.table import Table, made_with
from explorer.figures.typeset import tidied
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.model_charts import change_chart, changes_of, plan_chart
from explorer.walkthrough.model_summary import is_too_large_to_draw
from explorer.walkthrough.model_tables import ModelTables
from explorer.walkthrough.optimality_map import OptimalityMap
from explorer.walkthrough.plotter import BARE_RANGE, RANGE, ProblemPlotter
from explorer.walkthrough.probes import Probe, objective_probe, plan_probe
from explorer.walkthrough.vocabulary import policy_for

Tone: TypeAlias = Literal["yes", "no", "open", "info"]
_FOR_THE_RELAXATION = "For the LP relaxation, not the integer model"


class SuggestedAction(NamedTuple):
    """An analysis to try next, which the window offers as a button."""

    label: str
    analysis: str
    settings: Mapping[str, str] = {}

    @property
    def command(self) -> str:
        """The same on the command line."""
        flags = (f"--{name.replace('_', '-')} {value}" for name, value in self.settings.items())
        return " ".join(["ofc-explorer", self.analysis, "FILE", *flags])


LEAST_REGRET = SuggestedAction("What should I choose?", "regret")


class Verdict(NamedTuple):
    """The outcome of an analysis as the banner shows it."""

    tone: Tone
    headline: str  # the answer in plain words
    detail: str  # the technical term, and figures
    suggestion: SuggestedAction | None = None
    rounded: Rounded = ()
    numbers: Numbers = "auto"  # the kind that it shows, or "auto" if all are whole

    @property
    def sentence(self) -> str:
        return f"{self.headline}. {self.detail}."


class Selection(NamedTuple):
    """A plan or an objective that the reader is trying out, without changing the problem's text."""

    plan: tuple[Fraction, ...] | None = None
    objective: tuple[Fraction, ...] | None = None
    shows_winners: bool = False  # whether to draw the map of which plan is optimal where


Detail: TypeAlias = Table | Diagram
_Detail = TypeVar("_Detail", bound=Detail)


@dataclass(frozen=True, eq=False)
class Page:
    """What is shown for one step. It may have both plots, one or none."""

    heading: str
    narration: tuple[str, ...]
    plans: Diagram | None = None  # the plot of the feasible region
    range: Diagram | None = None  # the plot of the uncertainty set
    details: Mapping[str, Callable[[], Detail]] = field(default_factory=dict)  # by tab, made when opened
    subject: Links = ()  # the constraint that this step is about
    printed: tuple[str, ...] = ()  # the tables that belong in a report
    remarks: tuple[str, ...] = ()  # comments on the selection
    verdict: Verdict | None = None  # replaces the walkthrough's own, for another objective or kind of number
    rounded: Rounded = ()
    look_ahead: tuple[str, ...] = ()  # the sentences of the narration that tell what a later step will find

    @property
    def plots(self) -> dict[str, Diagram]:
        """The plots that this page has, by side."""
        by_side = {"plans": self.plans, "range": self.range}
        return {side: diagram for side, diagram in by_side.items() if diagram is not None}


class Walkthrough(ABC):
    """The explanation of one run. A subclass gives the verdict, the names of the steps and `_page`."""

    layers = frozenset(Role)  # the layers that its plots can have
    whole_run_details: frozenset[str] = frozenset()  # the tables and charts that show the end of the run at any step

    problem: Problem
    numbers: Numbers = "auto"

    def __init_subclass__(cls) -> None:
        """Make what a subclass writes follow the policy on numbers, as `page` does for its pages."""
        for name, following in _BY_POLICY.items():
            member = vars(cls).get(name)
            if isinstance(member, cached_property):
                member.func = following(member.func)
            elif isinstance(member, property) and member.fget:
                setattr(cls, name, property(following(member.fget)))

    def with_numbers(self, numbers: Numbers) -> Self:
        """Return the walkthrough of the same run, with its numbers written as chosen."""
        if numbers == self.numbers:
            return self
        other = copy(self)
        for name in vars(self):
            if isinstance(getattr(type(self), name, None), cached_property):
                delattr(other, name)
        other.numbers = numbers
        return other

    @cached_property
    def policy(self) -> Policy:
        return policy_for(self.problem, self.numbers)

    @property
    def plotter(self) -> ProblemPlotter | None:
        """What draws the problem's sets. Without one, nothing can be hovered over, picked or dragged."""
        return None

    @property
    def by_variable(self) -> ByVariable | None:
        """The whole answer, variable by variable. None if the run found no plan."""
        return None

    @property
    def is_table_first(self) -> bool:
        """Whether the model is too large to draw, so that its `tables` are shown before its geometry."""
        return is_too_large_to_draw(self.problem)

    @property
    def tables(self) -> Mapping[str, Callable[[], Table]]:
        """What makes each table of the whole answer, by its name. Without a plan there are no shared ones.

        A subclass adds its own with `{**super().tables, name: make}`.
        """
        if (shared := self._model_tables) is None:
            return {}
        return _all_by_policy(self, {"Variables": shared.variables, "Constraints": shared.constraints})

    @property
    def charts(self) -> Mapping[str, Callable[[], Diagram]]:
        """What makes each chart of the whole answer, by its name, the most telling first."""
        answer = self.by_variable
        if answer is None or not answer.plans:
            return {}
        if len(answer.plans) > 1 and len(changes_of(answer)[0]):
            return _all_by_policy(self, {"What changes": partial(change_chart, answer)})
        if self.is_table_first and next(iter(answer.plans.values())).any():
            return _all_by_policy(self, {"The plan": partial(plan_chart, answer)})
        return {}

    @property
    def safe_spread(self) -> float | None:
        """The common spread up to which the nominal plan stays best, such as 0.013 or infinity, if that is known."""
        return None

    @cached_property
    def _model_tables(self) -> ModelTables | None:
        answer = self.by_variable
        return None if answer is None else ModelTables(answer)

    @property
    @abstractmethod
    def verdict(self) -> Verdict: ...

    @property
    @abstractmethod
    def step_names(self) -> Sequence[str]:
        """The names of the steps, all different. The last step is the verdict."""

    @property
    def initial_step(self) -> int:
        """The index of the step that is shown first."""
        return len(self.step_names) - 1

    @property
    def summary(self) -> list[str]:
        """The answer as a few lines for a terminal. No other text may name a flag of the command line."""
        verdict = self.verdict
        lines = [f"{verdict.headline}.", f"{verdict.detail}."]
        if verdict.tone == "open" and verdict.suggestion:  # in place of the window's button
            lines.append(f"{verdict.suggestion.label}: {verdict.suggestion.command}")
        return lines

    @abstractmethod
    def _page(self, index: int, selection: Selection) -> Page: ...

    def page(self, index: int, selection: Selection = Selection()) -> Page:  # noqa: B008 - immutable
        """Return the page of a step, with the reader's selection drawn in.

        Its verdict, sentences and plots have one kind of number: if one of them needs decimals, all have them.
        Only a picked plan or objective leaves the verdict as it is.
        """
        policy = self._in_decimals if self.verdict.numbers == "decimals" else self.policy
        page, record = with_policy(policy, lambda: self._page_with_selection(index, selection), _all_text_of)
        verdict = page.verdict and self._qualified(_finished(page.verdict, record))
        if policy.choice == "auto" and record.decimals and "decimals" in record.kinds_in(_all_text_of(page)):
            policy = self._in_decimals
            record.policy = record.policy._replace(choice="decimals")  # for the labels that are made later
            if verdict is None and self.verdict.numbers == "fractions":
                unpicked = selection._replace(plan=None, objective=None)
                verdict = self._verdict_in_decimals if selection == unpicked else self.page(index, unpicked).verdict
        return replace(
            page,
            narration=tuple(map(tidied, page.narration)),
            remarks=tuple(map(tidied, page.remarks)),
            look_ahead=tuple(map(tidied, page.look_ahead)),
            details={name: partial(made_with, policy, make) for name, make in page.details.items()},
            verdict=verdict,
            rounded=record.rounded_in(_text_of(page)),
        )

    @property
    def _in_decimals(self) -> Policy:
        """The policy for a page that needs decimals. A user's own choice stands."""
        return self.policy._replace(choice="decimals") if self.policy.choice == "auto" else self.policy

    @cached_property
    def _verdict_in_decimals(self) -> Verdict:
        member = getattr_static(self.__class__, "verdict")
        make = unwrap(member.func if isinstance(member, cached_property) else member.fget)
        return self._qualified(verdict_with(self._in_decimals, partial(make, self)))

    def _qualified(self, verdict: Verdict) -> Verdict:
        """Say, where no elision cuts it off, that a verdict holds for a relaxation and not for its model."""
        if not self.problem.relaxed or verdict.detail.startswith(_FOR_THE_RELAXATION):
            return verdict
        return verdict._replace(detail=f"{_FOR_THE_RELAXATION} · {verdict.detail}")

    def page_without_look_ahead(self, index: int, selection: Selection) -> Page:
        """Return the page of a step without what gives the verdict away, such as the number of steps."""
        page, name = self.page(index, selection), self.step_names[index]
        return replace(
            page,
            heading=name if page.heading.startswith(f"{name} of ") else page.heading,
            narration=tuple(sentence for sentence in page.narration if sentence not in page.look_ahead),
            details={tab: make for tab, make in page.details.items() if tab not in self.whole_run_details},
        )

    def _page_with_selection(self, index: int, selection: Selection) -> Page:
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
        """Return what to draw and say about a picked plan. By default that is its optimality cone."""
        return None if self.plotter is None else plan_probe(self.plotter, coordinates, plans)

    @cached_property
    def _partition(self) -> OptimalityPartition:
        assert self.plotter is not None
        return OptimalityPartition(self.plotter.model)

    @cached_property
    def _optimality_map(self) -> OptimalityMap:
        assert self.plotter is not None
        return OptimalityMap(self.plotter, self._partition.visits)

    def _with_optimality_map(self, page: Page) -> Page:
        """Mark the possibly optimal plans, and fill Φ with their cells in place of its own colour."""
        if page.plans is not None:
            page = replace(page, plans=page.plans.adding(*self._optimality_map.dots(is_labelled=False)))
        if page.range is not None and not page.range.is_chart:
            items = (*self._optimality_map.cells(), *map(_without_range_fill, page.range.items))
            page = replace(page, range=self._optimality_map.partitioned(replace(page.range, items=items)))
        if not self._partition.is_complete:
            page = replace(page, remarks=(*page.remarks, "The map of which plan wins could not be finished in time."))
        return page


def verdict_with(policy: Policy, make: Callable[[], Verdict]) -> Verdict:
    """Make a verdict by a policy on numbers, and note the exact values of those that it rounds."""
    return _finished(*with_policy(policy, make, lambda made: made.sentence))


def _finished(verdict: Verdict, record: Record) -> Verdict:
    kinds = record.kinds_in(verdict.sentence)
    if any(denominator > 1 for _, denominator in record.floats):
        kinds.add("decimals")
    return verdict._replace(
        headline=tidied(verdict.headline),
        detail=tidied(verdict.detail),
        rounded=verdict.rounded or record.rounded_in(verdict.sentence),
        numbers="decimals" if "decimals" in kinds else "fractions" if kinds else verdict.numbers,
    )


def _verdict_by_policy(make: Callable[[Any], Any]) -> Callable[[Walkthrough], Any]:
    @wraps(make)
    def verdict(walkthrough: Walkthrough) -> Verdict:
        return walkthrough._qualified(verdict_with(walkthrough.policy, partial(make, walkthrough)))

    return verdict


def _summary_by_policy(make: Callable[[Any], Any]) -> Callable[[Walkthrough], Any]:
    @wraps(make)
    def summary(walkthrough: Walkthrough) -> list[str]:
        lines, _ = with_policy(walkthrough.policy, partial(make, walkthrough), " ".join)
        return [tidied(line) for line in lines]

    return summary


@dataclass(frozen=True)
class _ByPolicy(Generic[_Detail]):
    """A function that makes a table or a chart by a policy on numbers."""

    policy: Policy
    make: Callable[[], _Detail]

    def __call__(self) -> _Detail:
        return made_with(self.policy, self.make)


def _all_by_policy(
    walkthrough: Walkthrough, makers: Mapping[str, Callable[[], _Detail]]
) -> dict[str, Callable[[], _Detail]]:
    policy = walkthrough._in_decimals if walkthrough.is_table_first else walkthrough.policy
    return {name: make if isinstance(make, _ByPolicy) else _ByPolicy(policy, make) for name, make in makers.items()}


def _details_by_policy(make: Callable[[Any], Any]) -> Callable[[Walkthrough], Any]:
    return wraps(make)(lambda walkthrough: _all_by_policy(walkthrough, make(walkthrough)))


_BY_POLICY = {
    "verdict": _verdict_by_policy,
    "summary": _summary_by_policy,
    "tables": _details_by_policy,
    "charts": _details_by_policy,
}


def _text_of(page: Page) -> str:
    return " ".join([*page.remarks, *page.narration])


def _all_text_of(page: Page) -> str:
    verdict = page.verdict.sentence if page.verdict else ""
    return " ".join([verdict, _text_of(page), *(diagram.text for diagram in page.plots.values())])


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
