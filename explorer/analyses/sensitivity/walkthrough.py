"""The story of prices and ranges: a stop for each right-hand side and each cost, then all of them together."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple

from explorer.analyses.sensitivity import narration, plots, tables
from explorer.analyses.sensitivity.charts import curve_chart, slider_along
from explorer.engine.control import GaveUp, limited
from explorer.engine.model.optimality_cone import optimality_cone
from explorer.engine.numeric.arithmetic import as_short_fraction
from explorer.engine.numeric.types import Array
from explorer.engine.sensitivity.ranging import Ranging, Stretch, Study
from explorer.engine.sensitivity.run import SensitivityRun
from explorer.figures import typeset
from explorer.figures.diagram import MOST_DIMENSIONS_DRAWN, Diagram, Dot, Focus, Item
from explorer.figures.style import Kind, Link, Links, Look, Role
from explorer.figures.table import Table
from explorer.walkthrough.base import Attention, Banner, Detail, Page, Story
from explorer.walkthrough.no_optimum import obstacle_banner, obstacle_page, undecided_banner
from explorer.walkthrough.plotter import Scenery, plan_link

OPTIMUM = Look(Role.CONE, 2.0)
_SECONDS_FOR_A_PAGE = 10.0
_MOST_LISTED = 12
_MOST_ENTRY_STOPS = 9


class _Setting(NamedTuple):
    study: Study
    parameters: Array  # as they are drawn
    is_moved: bool = False


class SensitivityStory(Story):
    layers = frozenset({Role.REGION, Role.RANGE, Role.CONE, Role.CUT, Role.OBJECTIVE})

    def __init__(self, run: SensitivityRun) -> None:
        self.problem, self._run = run.model.problem, run

    @cached_property
    def scenery(self) -> Scenery:
        return Scenery(self._run.model, self._run.obstacle)

    @cached_property
    def stops(self) -> list[str]:
        if (study := self._study) is None:
            return ["Verdict"]
        variables = self.scenery.words.variables
        names = [*map(tables.title, study.limits), *(f"c({name})" for name in variables)]
        if len(variables) <= MOST_DIMENSIONS_DRAWN and len(study.entries) <= _MOST_ENTRY_STOPS:
            names += [f"{entry.limit.name}·{variables[entry.variable]}" for entry in study.entries]
        stops = {"Verdict": None}
        for name in names:
            while name in stops:
                name += "′"
            stops[name] = None
        return [*list(stops)[1:], "Verdict"]

    @cached_property
    def banner(self) -> Banner:
        run = self._run
        if run.obstacle:
            return obstacle_banner(self.scenery, run.obstacle)
        if not run.stopped:
            return self._banner(self._at_reference)
        banner = undecided_banner(run.stopped)
        if run.study is None:
            return banner
        found = f"the optimum {self.scenery.words.plan(run.study.plan)} has the value {typeset.number(run.study.value)}"
        return banner._replace(detail=f"{banner.detail} before all ranges were found · {found}")

    @property
    def _study(self) -> Study | None:
        """Only a finished study has pages, since they need all its ranges."""
        return None if self._run.stopped else self._run.study

    def _banner(self, setting: _Setting) -> Banner:
        study, words = setting.study, self.scenery.words
        detail = f"Shadow prices and ranges at {words.plan(study.plan)} · optimal value {typeset.number(study.value)}"
        if setting.is_moved or not self.scenery.is_plain:
            detail += f" · for {words.symbol} = {typeset.point(setting.parameters)}"
        if any(row.is_kink for row in study.rows):
            return Banner("info", "A unit more and a unit less have different prices here", f"{detail} · degenerate")
        priced = [(limit, row) for limit, row in zip(study.limits, study.rows, strict=True) if row.slope]
        if not priced:
            return Banner("info", f"No row holds the {words.gain} back", detail)
        limit, row = max(priced, key=lambda pair: abs(pair[1].slope))
        effect = f"{'raises' if row.slope > 0 else 'lowers'} the {words.gain} by {typeset.number(abs(row.slope))}"
        return Banner("info", f"At the margin, a unit of {tables.title(limit)} {effect}", detail)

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
            for name, reduced, cost in zip(self.scenery.words.variables, study.reduced_costs, study.costs, strict=True)
        ]
        rest = ["… (--json has them all)"] * (max(len(rows), len(costs)) > _MOST_LISTED)
        return [*super().summary, *rows[:_MOST_LISTED], *costs[:_MOST_LISTED], *rest]

    def _page(self, index: int, attention: Attention) -> Page:
        scenery, run = self.scenery, self._run
        if run.obstacle:
            return obstacle_page(scenery, run.obstacle)
        if self._study is None:
            plans, coefficients = (Diagram(title, (), (), Focus(), "not drawn") for title in ("Plans", "Coefficients"))
            return Page("Verdict", (self.banner.sentence,), plans, coefficients)
        setting = self._setting(attention.objective)
        return replace(self._page_at(setting, index), banner=self._banner(setting))

    def _page_at(self, setting: _Setting, index: int) -> Page:
        rows, costs = len(setting.study.limits), len(setting.study.costs)
        if index == len(self.stops) - 1:
            return self._overview(setting)
        if index < rows:
            return self._limit_page(setting, index)
        if index < rows + costs:
            return self._cost_page(setting, index - rows)
        return self._entry_page(setting, index - rows - costs)

    @cached_property
    def _at_reference(self) -> _Setting:
        assert self._run.study is not None
        assert self._run.reference is not None
        return _Setting(self._run.study, self.scenery.drawn_parameters(self._run.reference))

    def _setting(self, moved: Sequence[Fraction] | None) -> _Setting:
        """At the objective that the reader has moved, if that has an optimum."""
        drawn, reference = self.scenery.model, self._at_reference
        if moved is not None and len(moved) == drawn.range.dimension:
            parameters = drawn.arithmetic.array(moved)
            with suppress(GaveUp), limited(_SECONDS_FOR_A_PAGE):
                if study := Study.of(reference.study.model, drawn.objective(parameters)):
                    return _Setting(study.complete(), parameters, True)
        return reference

    @cached_property
    def _foci(self) -> tuple[Focus, Focus]:
        study, parameters, _ = self._at_reference
        points = [parameters]
        if len(parameters) <= MOST_DIMENSIONS_DRAWN:
            for variable in range(len(study.plan)):
                band = plots.cost_band(self.scenery, study, variable, parameters, False)
                points += [item.point for item in band if isinstance(item, Dot)]
        return self.scenery.region_focus(study.plan), self.scenery.range_focus(points=points)

    def _diagrams(
        self, setting: _Setting, in_plans: Iterable[Item] = (), in_range: Iterable[Item] = ()
    ) -> tuple[Diagram, Diagram]:
        scenery, (study, parameters, is_moved) = self.scenery, setting
        plans, coefficients = list(in_plans), scenery.range_items()
        if 0 < len(parameters) <= MOST_DIMENSIONS_DRAWN:
            coefficients.insert(0, scenery.cone_body(optimality_cone(scenery.model, study.plan), "same plan"))
        coefficients += in_range
        if not is_moved:  # a moved objective draws itself
            plans += scenery.objective_arrow(study.plan, parameters)
            plans.append(Dot(study.plan, OPTIMUM, "star", links=(plan_link(study.plan),), is_prominent=True))
            coefficients.append(scenery.objective_dot(parameters))
        return scenery.plans(plans, self._foci[0], study.plan), scenery.range(coefficients, self._foci[1], parameters)

    def _overview(self, setting: _Setting) -> Page:
        study, scenery = setting.study, self.scenery
        drawn = range(len(study.plan) if len(setting.parameters) <= MOST_DIMENSIONS_DRAWN else 0)
        bars = [item for each in drawn for item in plots.cost_band(scenery, study, each, setting.parameters, True)]
        details = {
            "Prices": partial(tables.price_table, study),
            "Costs": partial(tables.cost_table, study),
            "Entries": partial(tables.entry_table, study),
            "Tableau": partial(tables.tableau_table, study.model, study.tableau),
        }
        told = tuple(narration.of_optimum(study, scenery.words))
        return Page("Verdict", told, *self._diagrams(setting, (), bars), details, printed=tuple(details))

    def _limit_page(self, setting: _Setting, index: int) -> Page:
        study, told = setting.study, list(narration.of_limit(setting.study, index, self.scenery.words))
        limit, details = study.limits[index], dict[str, Callable[[], Detail]]()
        subject = tables.row_links(limit.row)
        if curve := _in_time(partial(study.limit_curve, limit)):
            links = (*subject, slider_along(curve)._replace(row=limit.row).link)
            details.update(_curve_details(curve, study.rows[index], tables.title(limit), "infeasible", links))
            told += narration.of_curve(curve, "concave" if study.model.sign > 0 else "convex", "infeasible")
        else:
            details["Curve"] = _no_curve
        details["Prices"] = partial(tables.price_table, study, index)
        diagrams = self._diagrams(setting, plots.limit_band(study, index))
        return Page(f"The right-hand side of {tables.title(limit)}", tuple(told), *diagrams, details, subject)

    def _cost_page(self, setting: _Setting, variable: int) -> Page:
        scenery, (study, parameters, _) = self.scenery, setting
        name, cost = scenery.words.variables[variable], study.costs[variable]
        details: dict[str, Callable[[], Detail]] = {}
        told = list(narration.of_cost(study, variable, scenery.words))
        if curve := _in_time(partial(study.cost_curve, variable)):
            links: Links = (Link(Kind.OBJECTIVE),)
            if (direction := plots.cost_direction(scenery, variable)) is not None:
                origin = tuple(map(as_short_fraction, parameters - cost.now * direction))
                step = tuple(map(as_short_fraction, direction))
                links += (slider_along(curve)._replace(origin=origin, direction=step).link,)
            details.update(_curve_details(curve, cost, f"c({name})", "unbounded", links))
            told += narration.of_curve(curve, "convex" if study.model.sign > 0 else "concave", "unbounded")
        else:
            details["Curve"] = _no_curve
        details["Costs"] = partial(tables.cost_table, study, variable)
        bar = plots.cost_band(scenery, study, variable, parameters, True)
        diagrams = self._diagrams(setting, plots.cost_levels(study, variable), bar)
        return Page(f"The coefficient of {name}", tuple(told), *diagrams, details)

    def _entry_page(self, setting: _Setting, index: int) -> Page:
        study, words = setting.study, self.scenery.words
        entry = study.entries[index]
        return Page(
            f"The entry of {words.variables[entry.variable]} in {entry.limit.name}",
            tuple(narration.of_entry(study, entry, words)),
            *self._diagrams(setting, plots.entry_band(study, entry)),
            {"Entries": partial(tables.entry_table, study)},
            tables.row_links(entry.limit.row),
        )


def _in_time(trace: Callable[[], list[Stretch]]) -> list[Stretch]:
    with suppress(GaveUp), limited(_SECONDS_FOR_A_PAGE):
        return trace()
    return []


def _no_curve() -> Table:
    return Table.saying("The whole curve could not be traced in time, or not accurately in floating point.")


def _curve_details(
    curve: Sequence[Stretch], ranging: Ranging, axis: str, beyond: str, links: Links
) -> Mapping[str, Callable[[], Detail]]:
    return {
        "Curve": partial(curve_chart, curve, ranging, axis, links),
        "Breakpoints": partial(tables.stretch_table, curve, beyond),
    }
