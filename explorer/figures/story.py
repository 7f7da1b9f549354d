"""What an analysis has to tell: a verdict, and a page of words and pictures for each stop of its timeline."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from explorer.figures.diagram import Diagram
from explorer.figures.look import Links
from explorer.figures.probes import objective_probe, plan_probe
from explorer.figures.scenery import Scenery
from explorer.figures.table import Table

Tone: TypeAlias = Literal["yes", "no", "open", "info"]
_MOST_STOPS_OF_A_LESSON = 12


class Banner(NamedTuple):
    tone: Tone
    headline: str  # the answer in plain words
    detail: str  # the technical term, and figures

    @property
    def sentence(self) -> str:
        return f"{self.headline}. {self.detail}."


class Attention(NamedTuple):
    """What the reader is trying out, beyond the problem's text."""

    plan: tuple[Fraction, ...] | None = None
    objective: tuple[Fraction, ...] | None = None
    shows_winners: bool = False


Detail: TypeAlias = Table | Diagram


@dataclass(frozen=True, eq=False)
class Page:
    heading: str
    narration: tuple[str, ...]
    plans: Diagram
    range: Diagram
    details: Mapping[str, Callable[[], Detail]] = field(default_factory=dict)  # by tab, made when opened
    subject: Links = ()  # the constraint that this step is about
    remarks: tuple[str, ...] = ()  # on what the reader is trying out


class Story(ABC):
    @property
    @abstractmethod
    def scenery(self) -> Scenery: ...

    @property
    @abstractmethod
    def banner(self) -> Banner: ...

    @property
    @abstractmethod
    def stops(self) -> Sequence[str]:
        """Their names, each different. The last is the verdict."""

    @property
    def opening(self) -> int:
        """A short story is told from its start; a long one shows its verdict first."""
        is_short = len(self.stops) <= _MOST_STOPS_OF_A_LESSON and not self.scenery.is_plain
        return 0 if is_short else len(self.stops) - 1

    @property
    def summary(self) -> list[str]:
        """The answer as a few lines of text."""
        return [f"{self.banner.headline}.", f"{self.banner.detail}."]

    @abstractmethod
    def _page(self, index: int, attention: Attention) -> Page: ...

    def page(self, index: int, attention: Attention = Attention()) -> Page:  # noqa: B008 - immutable
        page = self._page(index, attention)
        for probe in (plan_probe(self.scenery, attention.plan), objective_probe(self.scenery, attention.objective)):
            if probe is not None:
                page = replace(
                    page,
                    plans=page.plans.adding(*probe.in_plans),
                    range=page.range.adding(*probe.in_range),
                    remarks=(*page.remarks, probe.remark),
                )
        return page
