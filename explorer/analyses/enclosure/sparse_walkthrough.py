"""The walkthrough of the limits on a large model's optimal plans, for `enclose` and for `possible`."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

import numpy as np

from explorer.analyses.enclosure.ranges import VariableRanges
from explorer.analyses.enclosure.walkthrough import NO_OPTIMUM, REFUSALS, WITH_A_FIRST_BOX
from explorer.engine.enclosure.sparse.result import SparseEnclosureRun
from explorer.engine.enclosure.sparse.with_walk import ListInDoubt
from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.figures import typeset
from explorer.figures.diagram import Diagram
from explorer.figures.typeset import counted, listing
from explorer.walkthrough.base import Page, Selection, Verdict, Walkthrough
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.model_summary import gain_of
from explorer.walkthrough.no_optimum import undecided_verdict
from explorer.walkthrough.not_applicable import NotApplicableWalkthrough
from explorer.walkthrough.vocabulary import formula


class SparseEnclosureWalkthrough(Walkthrough):
    """One step, which says what is proved and what is found. With `lists_plans`, the plans found are the answer."""

    layers = frozenset()

    def __init__(self, run: SparseEnclosureRun, lists_plans: bool = False) -> None:
        self.problem, self._run, self._lists_plans = run.model.problem, run, lists_plans

    @property
    def step_names(self) -> list[str]:
        return ["Verdict"]

    @cached_property
    def verdict(self) -> Verdict:
        run = self._run
        if run.no_optimum:
            headline, detail = NO_OPTIMUM[run.no_optimum.status]
            if names := [row.name or formula(row.sides[0]) for row in run.conflict if row.sides]:
                detail = f"{detail.split(' · ')[0]} · {listing(names, 4)} cannot hold together"
            return Verdict("no", headline, detail)
        if run.is_box_empty:
            return Verdict("open", *REFUSALS["empty given box"]) if run.is_conditional else self._never_an_optimum
        if run.box is None and not run.plans:
            return undecided_verdict(run.stopped)
        usage = self._ranges.usage if self._ranges else "No limits are proved"
        if self._lists_plans:
            headline = f"{usage}; {counted(run.plan_count, 'possibly optimal plan')} found so far"
        elif self._ranges:
            headline = f"{self._subject} keeps within the limits shown; {usage[0].lower()}{usage[1:]}"
        else:
            headline = usage
        if run.status == "not-applicable":
            headline = f"{REFUSALS['no first box'][0]}; {usage[0].lower()}{usage[1:]}"
        suggestion = WITH_A_FIRST_BOX if run.status == "not-applicable" else None
        return Verdict("info" if run.status == "optimal" else "open", headline, " · ".join(self._notes()), suggestion)

    @property
    def by_variable(self) -> ByVariable | None:
        if self._run.nominal is None:
            return None
        heading = "At the midpoints" if self.problem.has_interval_constraints else "Nominal"
        return ByVariable(
            self._run.nominal, {heading: self._run.plans[0]}, self._ranges.columns if self._ranges else {}
        )

    @property
    def charts(self) -> Mapping[str, Callable[[], Diagram]]:
        return {"Ranges": self._ranges.chart} if self._ranges else {}

    def _page(self, index: int, selection: Selection) -> Page:
        if (ranges := self._ranges) is None:
            return NotApplicableWalkthrough(self.problem, self.verdict.headline, self.verdict.detail).page(0)
        return Page("Verdict", tuple(self._narrate(ranges)), ranges.chart(), None, {"Box": ranges.table})

    @cached_property
    def _ranges(self) -> VariableRanges | None:
        run = self._run
        return None if run.box is None else VariableRanges(self.problem, run.box, run.inner, run.unused)

    @property
    def _subject(self) -> str:
        return "Every optimal plan in the given box" if self._run.is_conditional else "Every optimal plan"

    @property
    def _never_an_optimum(self) -> Verdict:
        return Verdict("no", NO_OPTIMUM["unbounded"][0], "Each is infeasible or unbounded")

    def _notes(self) -> Iterator[str]:
        run, gain = self._run, gain_of(self.problem)
        if isinstance(run.stopped, ListInDoubt):
            yield "There may be more plans, since the walk that would list them all is out of reach"
        elif run.stopped:
            yield undecided_verdict(run.stopped).detail
        else:
            yield "Enclosure"
        if run.unbounded_ray is not None:
            ray = np.abs(as_floats(run.unbounded_ray))
            names = [self.problem.variables[index] for index in np.argsort(-ray, kind="stable") if ray[index]]
            numbers = "numbers" if self.problem.has_interval_constraints else f"{gain}s"
            yield f"some {numbers} make the model unbounded, along {listing(names, 3)}"
        if run.box is not None and (count := int(np.isinf(run.box.high - run.box.low).sum())):
            yield f"{counted(count, 'variable')} with an infinite limit"
        if not run.plans:
            yield "no choice of the numbers that was tried has an optimum"
        low, high = run.value_range or run.value_limits
        if math.isfinite(low) or math.isfinite(high):
            scope = "" if run.value_range else ", where there is one,"
            yield f"optimal {gain}{scope} between {_limit(low, -1)} and {_limit(high, 1)}"

    def _narrate(self, ranges: VariableRanges) -> Iterator[str]:
        run, names = self._run, self.problem.variables
        yield f"{self._subject} keeps within the limits in the table, whatever the uncertain numbers are."
        for mask, claim in ((ranges.unused, "Never used"), (ranges.always_used, "Always used")):
            chosen = [names[index] for index in np.flatnonzero(mask)]
            yield f"{claim}: {listing(chosen, 4) or 'none proved'}."
        if run.values_reached:
            values = typeset.span(*map(as_float, run.values_reached))
            found = counted(run.plan_count, "optimal plan")
            yield f"Trying single choices of the numbers gave {found}, with {gain_of(self.problem)} {values}."
            yield "Each variable's true range lies between what these reach and what is proved."
        if self._lists_plans and len(run.plans) < run.plan_count:
            yield f"The first {len(run.plans):,} of them are kept."
        yield "An optimal plan is feasible, has feasible prices and leaves no duality gap, which gives the limits."
        if not run.is_settled:
            yield "They may tighten with more time."


def _limit(value: float, sign: int) -> str:
    return typeset.bound(value, sign) if math.isfinite(value) else typeset.limit(None, sign)
