"""The walkthrough of prices and ranges in words, tables and curves, for a model of any size."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property, partial

from explorer.analyses.sensitivity import narration, solver_report, tables
from explorer.analyses.sensitivity.charts import curve_chart
from explorer.engine.numeric.arithmetic import as_float
from explorer.engine.sensitivity.ranging import Curve, Ranges, Ranging
from explorer.engine.sensitivity.run import SensitivityRun
from explorer.figures import typeset
from explorer.figures.style import Links
from explorer.figures.table import Table
from explorer.walkthrough.base import Detail, Page, Selection, SuggestedAction, Verdict, Walkthrough
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.no_optimum import undecided_verdict
from explorer.walkthrough.vocabulary import Vocabulary, formula


class RangesWalkthrough(Walkthrough):
    """A step for each right-hand side and each cost, whose curve is traced when it is opened; then an overview."""

    layers = frozenset()
    whole_run_details = frozenset({"Prices"})

    def __init__(self, run: SensitivityRun) -> None:
        self.problem, self._run = run.model.problem, run

    @cached_property
    def _words(self) -> Vocabulary:
        return Vocabulary(self._run.model)

    @property
    def _finished_ranges(self) -> Ranges | None:
        """The ranges, unless the run was stopped: the pages need all of them."""
        return None if self._run.stopped else self._run.ranges

    @cached_property
    def step_names(self) -> list[str]:
        distinct = {"Verdict": None}
        for name in self._subjects(self._finished_ranges) if self._finished_ranges else ():
            while name in distinct:
                name += "′"
            distinct[name] = None
        return [*list(distinct)[1:], "Verdict"]

    def _subjects(self, ranges: Ranges) -> Iterable[str]:
        """Return what each step before the last is about."""
        return [*(rhs.title for rhs in ranges.right_hand_sides), *(f"c({name})" for name in self._words.variables)]

    @property
    def by_variable(self) -> ByVariable | None:
        ranges = self._run.ranges
        return None if ranges is None else ByVariable(self._run.model, {"Final value": ranges.plan})

    @property
    def tables(self) -> Mapping[str, Callable[[], Table]]:
        run = self._run
        if run.ranges is None:
            return {}
        return {
            "Variables": partial(solver_report.variable_table, run.ranges, run.costs),
            "Constraints": partial(solver_report.constraint_table, run.ranges, run.rows),
        }

    @cached_property
    def verdict(self) -> Verdict:
        run = self._run
        if run.no_optimum:
            return self._no_optimum_verdict()
        if ranges := self._finished_ranges:
            return self._verdict_on(ranges, self._where)
        verdict = undecided_verdict(run.stopped)
        if run.ranges is None:
            return verdict
        plan = "" if self.is_table_first else f" {self._words.plan(run.ranges.plan)}"
        found = f"the optimum{plan} has the value {typeset.number(run.ranges.value)}"
        return verdict._replace(detail=f"{verdict.detail} before all ranges were found · {found}")

    @property
    def _where(self) -> str:
        """The point of Φ that is analysed, as the end of the verdict."""
        if not self.problem.parameters:
            return ""
        return " · at one point of Φ" if self._run.model.uncertainty_set.centre is None else " · at the centre of Φ"

    def _no_optimum_verdict(self) -> Verdict:
        run, noun = self._run, self._words.noun
        if run.status == "unbounded":
            scope = f" for every {noun} in Φ" if self.problem.parameters else ""
            return Verdict("no", f"Plans improve without end{scope}", "Unbounded · there is no optimum")
        if run.status == "not-applicable":
            enclose = SuggestedAction("Enclose the optimal plans", "enclose")
            return Verdict("open", "The constraints hold intervals", "Only an enclosure takes those", enclose)
        subject, term = ("plan", "Infeasible") if run.status == "infeasible" else (noun, "Empty range")
        names = [constraint.name or formula(constraint.sides[0]) for constraint in run.conflict if constraint.sides]
        detail = f"{term} · {typeset.listing(names, 4)} cannot hold together"
        return Verdict("no", f"No {subject} satisfies all the constraints", detail)

    def _verdict_on(self, ranges: Ranges, where: str) -> Verdict:
        words = self._words
        plan = "" if self.is_table_first else f" at {words.plan(ranges.plan)}"
        detail = f"Shadow prices and ranges{plan} · optimal value {typeset.number(ranges.value)}{where}"
        rows = list(zip(ranges.right_hand_sides, ranges.rows, strict=True))
        priced = [(rhs, row) for rhs, row in rows if row.slope and not row.is_kink]
        if kinks := sum(row.is_kink for row in ranges.rows):
            if not (self.is_table_first and priced):
                headline = "A unit more and a unit less have different prices here"
                return Verdict("info", headline, f"{detail} · degenerate")
            detail += f" · degenerate: two prices for {kinks:,} of {len(rows):,} limits"
        if not priced:
            return Verdict("info", f"At the margin, no limit affects the {words.gain}", detail)
        rhs, row = max(priced, key=lambda pair: abs(as_float(pair[1].slope)))
        return Verdict("info", f"At the margin, a unit of {rhs.title} {words.effect(row.slope)}", detail)

    def _page(self, index: int, selection: Selection) -> Page:
        if (ranges := self._finished_ranges) is None:
            return Page("Verdict", (self.verdict.sentence,))
        rows = len(ranges.right_hand_sides)
        if index == len(self.step_names) - 1:
            gains = f"{self._words.gain}s"
            return self._overview(ranges, f"the {'nominal' if self.problem.parameters else 'known'} {gains}")
        return self._rhs_page(ranges, index) if index < rows else self._cost_page(ranges, index - rows)

    @property
    def _objective_tab(self) -> str:
        return f"{self._words.gain.title()}s"

    def _overview(self, ranges: Ranges, at: str) -> Page:
        details = {
            "Prices": partial(tables.price_table, ranges),
            self._objective_tab: partial(tables.cost_table, ranges),
            "Entries": partial(tables.entry_table, ranges),
        }
        return Page("Verdict", tuple(narration.of_optimum(ranges, self._words, at)), details=details)

    def _rhs_page(self, ranges: Ranges, index: int, links: Links = ()) -> Page:
        title, curve = ranges.right_hand_sides[index].title, ranges.rhs_curve(index)
        page = Page(f"The right-hand side of {title}", tuple(narration.of_rhs(ranges, index, self._words)))
        shape = "concave" if ranges.model.sign > 0 else "convex"
        page = _with_curve(page, curve, ranges.rows[index], title, (shape, "infeasible"), links)
        return replace(page, details={**page.details, "Prices": partial(tables.price_table, ranges, index)})

    def _cost_page(self, ranges: Ranges, variable: int, links: Links = ()) -> Page:
        name, curve = self._words.variables[variable], ranges.cost_curve(variable)
        page = Page(f"The coefficient of {name}", tuple(narration.of_cost(ranges, variable, self._words)))
        shape = "convex" if ranges.model.sign > 0 else "concave"
        page = _with_curve(page, curve, ranges.costs[variable], f"c({name})", (shape, "unbounded"), links)
        table = partial(tables.cost_table, ranges, variable)
        return replace(page, details={**page.details, self._objective_tab: table})


def _with_curve(page: Page, curve: Curve, ranging: Ranging, axis: str, words: tuple[str, str], links: Links) -> Page:
    """Add a curve to a page. The `words` tell its shape, and what the problem is beyond its ends."""
    details: dict[str, Callable[[], Detail]]
    if curve.pieces[0].low is not None and curve.pieces[0].low == curve.pieces[-1].high and not all(curve.is_final):
        return replace(page, details={"Curve": partial(Table.saying, "The curve could not be traced in time.")})
    details = {
        "Curve": partial(curve_chart, curve, ranging, axis, links),
        "Breakpoints": partial(tables.piece_table, curve, words[1]),
    }
    return replace(page, narration=(*page.narration, *narration.of_curve(curve, *words)), details=details)
