"""The story of prices and ranges: a stop for each right-hand side and each cost, then all of them together."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple

from explorer.analyses.sensitivity import narration, plots, tables
from explorer.analyses.sensitivity.charts import curve_chart, slider_along
from explorer.engine.model.optimality_cone import optimality_cone
from explorer.engine.numeric.arithmetic import as_short_fraction
from explorer.engine.numeric.types import Array
from explorer.engine.sensitivity.ranging import LinearPiece, Ranging, SensitivityRanges
from explorer.engine.sensitivity.run import SensitivityRun
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Diagram, Focus, Item, PointItem
from explorer.figures.style import Kind, Link, Links, Role, Style
from explorer.figures.table import Table
from explorer.walkthrough.base import Detail, Page, Selection, Verdict, Walkthrough
from explorer.walkthrough.no_optimum import no_optimum_page, no_optimum_verdict, undecided_verdict
from explorer.walkthrough.plotter import ProblemPlotter, plan_link

OPTIMUM = Style(Role.CONE, 2.0)
_MAX_LISTED = 12
_MAX_ENTRY_STOPS = 9


class _Setting(NamedTuple):
    study: SensitivityRanges
    parameters: Array  # as they are drawn
    is_moved: bool = False


class SensitivityWalkthrough(Walkthrough):
    layers = frozenset({Role.REGION, Role.RANGE, Role.CONE, Role.CUT, Role.OBJECTIVE})

    def __init__(self, run: SensitivityRun) -> None:
        self.problem, self._run = run.model.problem, run

    @cached_property
    def plotter(self) -> ProblemPlotter:
        return ProblemPlotter(self._run.model, self._run.no_optimum)

    @cached_property
    def step_names(self) -> list[str]:
        if (study := self._study) is None:
            return ["Verdict"]
        variables = self.plotter.words.variables
        names = [*map(tables.title, study.limits), *(f"c({name})" for name in variables)]
        if len(variables) <= MAX_DIMENSIONS_DRAWN and len(study.entries) <= _MAX_ENTRY_STOPS:
            names += [f"{entry.limit.name}·{variables[entry.variable]}" for entry in study.entries]
        step_names = {"Verdict": None}
        for name in names:
            while name in step_names:
                name += "′"
            step_names[name] = None
        return [*list(step_names)[1:], "Verdict"]

    @cached_property
    def verdict(self) -> Verdict:
        run = self._run
        if run.no_optimum:
            return no_optimum_verdict(self.plotter, run.no_optimum)
        if not run.stopped:
            return self._banner(self._at_reference)
        banner = undecided_verdict(run.stopped)
        if run.ranges is None:
            return banner
        found = (
            f"the optimum {self.plotter.words.plan(run.ranges.plan)} has the value {typeset.number(run.ranges.value)}"
        )
        return banner._replace(detail=f"{banner.detail} before all ranges were found · {found}")

    @property
    def _study(self) -> SensitivityRanges | None:
        """Only a finished study has pages, since they need all its ranges."""
        return None if self._run.stopped else self._run.ranges

    def _banner(self, setting: _Setting) -> Verdict:
        study, words = setting.study, self.plotter.words
        detail = f"Shadow prices and ranges at {words.plan(study.plan)} · optimal value {typeset.number(study.value)}"
        if setting.is_moved or not self.plotter.is_plain:
            detail += f" · for {words.symbol} = {typeset.point(setting.parameters)}"
        if any(row.is_kink for row in study.rows):
            return Verdict("info", "A unit more and a unit less have different prices here", f"{detail} · degenerate")
        priced = [(limit, row) for limit, row in zip(study.limits, study.rows, strict=True) if row.slope]
        if not priced:
            return Verdict("info", f"No row holds the {words.gain} back", detail)
        limit, row = max(priced, key=lambda pair: abs(pair[1].slope))
        effect = f"{'raises' if row.slope > 0 else 'lowers'} the {words.gain} by {typeset.number(abs(row.slope))}"
        return Verdict("info", f"At the margin, a unit of {tables.title(limit)} {effect}", detail)

    @property
    def summary(self) -> list[str]:
        if (study := self._study) is None:
            return super().summary
        rows = [
            f"{tables.title(limit)}: price {tables.price(row)}" + f" {narration.within(row.ends)}" * (not row.is_kink)
            for limit, row in zip(study.limits, study.rows, strict=True)
        ]
        costs = [
            f"{name}: reduced cost {typeset.number(reduced)}, same plan for a coefficient {narration.within(cost.ends)}"
            for name, reduced, cost in zip(self.plotter.words.variables, study.reduced_costs, study.costs, strict=True)
        ]
        rest = ["… (--json has them all)"] * (max(len(rows), len(costs)) > _MAX_LISTED)
        return [*super().summary, *rows[:_MAX_LISTED], *costs[:_MAX_LISTED], *rest]

    def _page(self, index: int, selection: Selection) -> Page:
        plotter, run = self.plotter, self._run
        if run.no_optimum:
            return no_optimum_page(plotter, run.no_optimum)
        if self._study is None:
            plans, coefficients = (Diagram(title, (), (), Focus(), "not drawn") for title in ("Plans", "Coefficients"))
            return Page("Verdict", (self.verdict.sentence,), plans, coefficients)
        setting = self._setting(selection.objective)
        return replace(self._page_at(setting, index), verdict=self._banner(setting))

    def _page_at(self, setting: _Setting, index: int) -> Page:
        rows, costs = len(setting.study.limits), len(setting.study.costs)
        if index == len(self.step_names) - 1:
            return self._overview(setting)
        if index < rows:
            return self._limit_page(setting, index)
        if index < rows + costs:
            return self._cost_page(setting, index - rows)
        return self._entry_page(setting, index - rows - costs)

    @cached_property
    def _at_reference(self) -> _Setting:
        assert self._run.ranges is not None
        assert self._run.reference is not None
        return _Setting(self._run.ranges, self.plotter.drawn_parameters(self._run.reference))

    def _setting(self, moved: Sequence[Fraction] | None) -> _Setting:
        """At the objective that the reader has moved, if that has an optimum."""
        drawn, reference = self.plotter.model, self._at_reference
        if moved is not None and len(moved) == drawn.uncertainty_set.dimension:
            parameters = drawn.arithmetic.array(moved)
            if study := reference.study.for_objective(drawn.objective(parameters)):
                return _Setting(study, parameters, True)
        return reference

    @cached_property
    def _foci(self) -> tuple[Focus, Focus]:
        study, parameters, _ = self._at_reference
        points = [parameters]
        if len(parameters) <= MAX_DIMENSIONS_DRAWN:
            for variable in range(len(study.plan)):
                band = plots.cost_band(self.plotter, study, variable, parameters, False)
                points += [item.point for item in band if isinstance(item, PointItem)]
        return self.plotter.region_focus(study.plan), self.plotter.range_focus(points=points)

    def _diagrams(
        self, setting: _Setting, in_plans: Iterable[Item] = (), in_range: Iterable[Item] = ()
    ) -> tuple[Diagram, Diagram]:
        plotter, (study, parameters, is_moved) = self.plotter, setting
        plans, coefficients = list(in_plans), plotter.range_items()
        if 0 < len(parameters) <= MAX_DIMENSIONS_DRAWN:
            coefficients.insert(0, plotter.cone_body(optimality_cone(plotter.model, study.plan), "same plan"))
        coefficients += in_range
        if not is_moved:  # a moved objective draws itself
            plans += plotter.objective_arrow(study.plan, parameters)
            plans.append(PointItem(study.plan, OPTIMUM, "star", links=(plan_link(study.plan),), is_prominent=True))
            coefficients.append(plotter.objective_dot(parameters))
        return plotter.plans(plans, self._foci[0], study.plan), plotter.range(coefficients, self._foci[1], parameters)

    def _overview(self, setting: _Setting) -> Page:
        study, plotter = setting.study, self.plotter
        drawn = range(len(study.plan) if len(setting.parameters) <= MAX_DIMENSIONS_DRAWN else 0)
        bars = [item for each in drawn for item in plots.cost_band(plotter, study, each, setting.parameters, True)]
        details = {
            "Prices": partial(tables.price_table, study),
            "Costs": partial(tables.cost_table, study),
            "Entries": partial(tables.entry_table, study),
            "Tableau": partial(tables.tableau_table, study.model, study.tableau),
        }
        told = tuple(narration.of_optimum(study, plotter.words))
        return Page("Verdict", told, *self._diagrams(setting, (), bars), details, printed=tuple(details))

    def _limit_page(self, setting: _Setting, index: int) -> Page:
        study, told = setting.study, list(narration.of_limit(setting.study, index, self.plotter.words))
        limit, details = study.limits[index], dict[str, Callable[[], Detail]]()
        subject = tables.row_links(limit.row)
        if curve := study.limit_curve(limit):
            links = (*subject, slider_along(curve)._replace(row=limit.row).link)
            details.update(_curve_details(curve, study.rows[index], tables.title(limit), "infeasible", links))
            told += narration.of_curve(curve, "concave" if study.model.sign > 0 else "convex", "infeasible")
        else:
            details["Curve"] = _no_curve
        details["Prices"] = partial(tables.price_table, study, index)
        diagrams = self._diagrams(setting, plots.limit_band(study, index))
        return Page(f"The right-hand side of {tables.title(limit)}", tuple(told), *diagrams, details, subject)

    def _cost_page(self, setting: _Setting, variable: int) -> Page:
        plotter, (study, parameters, _) = self.plotter, setting
        name, cost = plotter.words.variables[variable], study.costs[variable]
        details: dict[str, Callable[[], Detail]] = {}
        told = list(narration.of_cost(study, variable, plotter.words))
        if curve := study.cost_curve(variable):
            links: Links = (Link(Kind.OBJECTIVE),)
            if (direction := plots.cost_direction(plotter, variable)) is not None:
                origin = tuple(map(as_short_fraction, parameters - cost.now * direction))
                step = tuple(map(as_short_fraction, direction))
                links += (slider_along(curve)._replace(origin=origin, direction=step).link,)
            details.update(_curve_details(curve, cost, f"c({name})", "unbounded", links))
            told += narration.of_curve(curve, "convex" if study.model.sign > 0 else "concave", "unbounded")
        else:
            details["Curve"] = _no_curve
        details["Costs"] = partial(tables.cost_table, study, variable)
        bar = plots.cost_band(plotter, study, variable, parameters, True)
        diagrams = self._diagrams(setting, plots.cost_levels(study, variable), bar)
        return Page(f"The coefficient of {name}", tuple(told), *diagrams, details)

    def _entry_page(self, setting: _Setting, index: int) -> Page:
        study, words = setting.study, self.plotter.words
        entry = study.entries[index]
        return Page(
            f"The entry of {words.variables[entry.variable]} in {entry.limit.name}",
            tuple(narration.of_entry(study, entry, words)),
            *self._diagrams(setting, plots.entry_band(study, entry)),
            {"Entries": partial(tables.entry_table, study)},
            tables.row_links(entry.limit.row),
        )


def _no_curve() -> Table:
    return Table.saying("The whole curve could not be traced in time, or not accurately in floating point.")


def _curve_details(
    curve: Sequence[LinearPiece], ranging: Ranging, axis: str, beyond: str, links: Links
) -> Mapping[str, Callable[[], Detail]]:
    return {
        "Curve": partial(curve_chart, curve, ranging, axis, links),
        "Breakpoints": partial(tables.piece_table, curve, beyond),
    }
