"""What the table view shows of an answer."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from explorer.analyses.result import walkthrough_of
from explorer.analyses.robustness.api import solve
from explorer.editing.spread import ObjectiveText
from explorer.engine.problem import Problem
from explorer.figures.diagram import Diagram
from explorer.figures.table import Table
from explorer.formats.ofc.reader import parse
from explorer.walkthrough.base import Walkthrough

_TRIAL_SHARE = Fraction(1, 100)
_TRIAL_SECONDS = 1.5
_MAX_TRIAL_LENGTH = 100_000  # characters; reading more would hold the answer up
_Details: TypeAlias = tuple[Mapping[str, Table], Mapping[str, Diagram]]


class Overview(NamedTuple):
    """All the tables and charts of an answer. They are made at once, so that they can be read while a run goes on."""

    tables: Mapping[str, Table]
    charts: Mapping[str, Diagram]
    objective: ObjectiveText
    safe_spread: float | None  # up to which spread of the chosen costs the nominal plan stays best


class OverviewMaker:
    """Makes overviews, and keeps what holds for more than one: the costs of a text, and a model's safe spread."""

    def __init__(self) -> None:
        self._objective: ObjectiveText | None = None
        self._trial_text = ""  # the model at one fixed spread, so the same wherever the slider stands
        self._safe_spread: tuple[str, float | None] = ("", None)  # with its trial text
        self._latest: tuple[Walkthrough, _Details] | None = None

    def overview(self, walkthrough: Walkthrough, text: str, problem: Problem, is_hurried: bool) -> Overview:
        """Return the overview of an answer. In a hurry, no model is solved just to find the safe spread."""
        if self._objective is None or self._objective.text != text:
            objective = ObjectiveText.of(text, problem)
            self._trial_text, self._objective = objective.with_spread(_TRIAL_SHARE).text, objective
        if self._latest is None or self._latest[0] is not walkthrough:
            self._latest = (walkthrough, _details_of(walkthrough))
        safe_spread = self._safe_spread_of(walkthrough, self._objective, problem, is_hurried)
        return Overview(*self._latest[1], self._objective, safe_spread)

    def _safe_spread_of(
        self, walkthrough: Walkthrough, objective: ObjectiveText, problem: Problem, is_hurried: bool
    ) -> float | None:
        has_other_parameters = len(problem.parameters) != (len(objective.chosen) if any(objective.shares) else 0)
        if has_other_parameters or not objective.chosen or problem.has_interval_constraints:
            return None
        if walkthrough.safe_spread is not None:
            self._safe_spread = (self._trial_text, walkthrough.safe_spread)
        elif self._safe_spread[0] != self._trial_text:
            if is_hurried or len(self._trial_text) > _MAX_TRIAL_LENGTH:
                return None
            answer = solve(parse(self._trial_text), time_limit=_TRIAL_SECONDS)
            self._safe_spread = (self._trial_text, walkthrough_of(answer).safe_spread)
        return self._safe_spread[1]


def _details_of(walkthrough: Walkthrough) -> _Details:
    """Make the tables and the charts. An answer without a plan has its verdict's, such as a conflict of constraints."""
    tables = {name: make() for name, make in walkthrough.tables.items()}
    charts = {name: make() for name, make in walkthrough.charts.items()}
    if not tables:
        for name, make in walkthrough.page(len(walkthrough.step_names) - 1).details.items():
            if isinstance(detail := make(), Table):
                tables[name] = detail
            else:
                charts[name] = detail
    return tables, charts
