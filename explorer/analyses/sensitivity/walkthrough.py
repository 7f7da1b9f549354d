"""The walkthrough of prices and ranges."""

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
_MAX_ENTRY_STEPS = 9


class _Objective(NamedTuple):
    """The objective that a page explains, with its ranges."""

    ranges: SensitivityRanges
    parameters: Array  # as they are drawn
    is_moved: bool = False  # by the reader


class SensitivityWalkthrough(Walkthrough):
    """A step for each right-hand side, each cost and, in a small problem, each matrix entry; then an overview."""

    layers = frozenset({Role.REGION, Role.RANGE, Role.CONE, Role.CUT, Role.OBJECTIVE})
    whole_run_details = frozenset({"Prices"})

    def __init__(self, run: SensitivityRun) -> None:
        self.problem, self._run = run.model.problem, run

    @cached_property
    def plotter(self) -> ProblemPlotter:
        return ProblemPlotter(self._run.model, self._run.no_optimum)

    @cached_property
    def step_names(self) -> list[str]:
        if (ranges := self._finished_ranges) is None:
            return ["Verdict"]
        variables = self.plotter.words.variables
        names = [*map(tables.title, ranges.right_hand_sides), *(f"c({name})" for name in variables)]
        if len(variables) <= MAX_DIMENSIONS_DRAWN and len(ranges.entries) <= _MAX_ENTRY_STEPS:
            names += [f"{entry.rhs.name}·{variables[entry.variable]}" for entry in ranges.entries]
        distinct = {"Verdict": None}
        for name in names:
            while name in distinct:
                name += "′"
            distinct[name] = None
        return [*list(distinct)[1:], "Verdict"]

    @cached_property
    def verdict(self) -> Verdict:
        run = self._run
        if run.no_optimum:
            return no_optimum_verdict(self.plotter, run.no_optimum)
        if not run.stopped:
            return self._verdict_at(self._at_reference)
        verdict = undecided_verdict(run.stopped)
        if run.ranges is None:
            return verdict
        plan, value = self.plotter.words.plan(run.ranges.plan), typeset.number(run.ranges.value)
        found = f"the optimum {plan} has the value {value}"
        return verdict._replace(detail=f"{verdict.detail} before all ranges were found · {found}")

    @property
    def _finished_ranges(self) -> SensitivityRanges | None:
        """The ranges, unless the run was stopped: the pages need all of them."""
        return None if self._run.stopped else self._run.ranges

    def _verdict_at(self, objective: _Objective) -> Verdict:
        ranges, words = objective.ranges, self.plotter.words
        detail = f"Shadow prices and ranges at {words.plan(ranges.plan)} · optimal value {typeset.number(ranges.value)}"
        if objective.is_moved or not self.plotter.is_plain:
            detail += f" · for {words.symbol} = {typeset.point(objective.parameters)}"
        if any(row.is_kink for row in ranges.rows):
            return Verdict("info", "A unit more and a unit less have different prices here", f"{detail} · degenerate")
        priced = [(rhs, row) for rhs, row in zip(ranges.right_hand_sides, ranges.rows, strict=True) if row.slope]
        if not priced:
            return Verdict("info", f"At the margin, no limit affects the {words.gain}", detail)
        rhs, row = max(priced, key=lambda pair: abs(pair[1].slope))
        return Verdict("info", f"At the margin, a unit of {tables.title(rhs)} {words.effect(row.slope)}", detail)

    @property
    def summary(self) -> list[str]:
        if (ranges := self._finished_ranges) is None:
            return super().summary
        rows = [
            f"{tables.title(rhs)}: price {_price_with_range(row)}"
            for rhs, row in zip(ranges.right_hand_sides, ranges.rows, strict=True)
        ]
        costs = [
            f"{name}: reduced cost {typeset.number(reduced)}, same plan for a coefficient {narration.within(cost.ends)}"
            for name, reduced, cost in zip(
                self.plotter.words.variables, ranges.reduced_costs, ranges.costs, strict=True
            )
        ]
        rest = ["… (--json has them all)"] if max(len(rows), len(costs)) > _MAX_LISTED else []
        return [*super().summary, *rows[:_MAX_LISTED], *costs[:_MAX_LISTED], *rest]

    def _page(self, index: int, selection: Selection) -> Page:
        plotter, run = self.plotter, self._run
        if run.no_optimum:
            return no_optimum_page(plotter, run.no_optimum)
        if self._finished_ranges is None:
            plans, coefficients = (Diagram(title, (), (), Focus(), "not drawn") for title in ("Plans", "Coefficients"))
            return Page("Verdict", (self.verdict.sentence,), plans, coefficients)
        objective = self._chosen_objective(selection.objective)
        return replace(self._page_at(objective, index), verdict=self._verdict_at(objective))

    def _page_at(self, objective: _Objective, index: int) -> Page:
        rows, costs = len(objective.ranges.right_hand_sides), len(objective.ranges.costs)
        if index == len(self.step_names) - 1:
            return self._overview(objective)
        if index < rows:
            return self._rhs_page(objective, index)
        if index < rows + costs:
            return self._cost_page(objective, index - rows)
        return self._entry_page(objective, index - rows - costs)

    @cached_property
    def _at_reference(self) -> _Objective:
        assert self._run.ranges is not None
        assert self._run.reference is not None
        return _Objective(self._run.ranges, self.plotter.drawn_parameters(self._run.reference))

    def _chosen_objective(self, moved: Sequence[Fraction] | None) -> _Objective:
        """Return the objective that the reader has moved, if it has an optimum, or else that of the run."""
        drawn, reference = self.plotter.model, self._at_reference
        if moved is not None and len(moved) == drawn.uncertainty_set.dimension:
            parameters = drawn.arithmetic.array(moved)
            if ranges := reference.ranges.for_objective(drawn.objective(parameters)):
                return _Objective(ranges, parameters, is_moved=True)
        return reference

    @cached_property
    def _focuses(self) -> tuple[Focus, Focus]:
        """What the two plots keep in view. It stays the same while the objective is moved."""
        ranges, parameters, _ = self._at_reference
        return plots.plans_focus(self.plotter, ranges), plots.range_focus(self.plotter, ranges, parameters)

    def _diagrams(
        self, objective: _Objective, in_plans: Iterable[Item] = (), in_range: Iterable[Item] = ()
    ) -> tuple[Diagram, Diagram]:
        plotter = self.plotter
        ranges, parameters, is_moved = objective
        plans, coefficients = list(in_plans), plotter.range_items()
        if 0 < len(parameters) <= MAX_DIMENSIONS_DRAWN:
            coefficients.insert(0, plotter.cone_body(optimality_cone(plotter.model, ranges.plan), "same plan"))
        coefficients += in_range
        if not is_moved:  # a moved objective draws itself
            plans += plotter.objective_arrow(ranges.plan, parameters)
            plans.append(PointItem(ranges.plan, OPTIMUM, "star", links=(plan_link(ranges.plan),), is_prominent=True))
            coefficients.append(plotter.objective_dot(parameters))
        plans_focus, range_focus = self._focuses
        return plotter.plans(plans, plans_focus, ranges.plan), plotter.range(coefficients, range_focus, parameters)

    @property
    def _objective_tab(self) -> str:
        return f"{self.plotter.words.gain.title()}s"

    def _overview(self, objective: _Objective) -> Page:
        ranges, plotter = objective.ranges, self.plotter
        bars: list[Item] = []
        is_whole = len(objective.parameters) <= MAX_DIMENSIONS_DRAWN  # a projection may put an end on the objective
        for variable in plots.barred_variables(plotter):
            bars += plots.cost_band(plotter, ranges, variable, objective.parameters, is_labelled=is_whole)
        details = {
            "Prices": partial(tables.price_table, ranges),
            self._objective_tab: partial(tables.cost_table, ranges),
            "Entries": partial(tables.entry_table, ranges),
            "Tableau": partial(tables.tableau_table, ranges.model, ranges.tableau),
        }
        at = f"the known {plotter.words.gain}s"
        if objective.is_moved or not plotter.is_plain:
            at = f"{plotter.words.symbol} = {typeset.point(objective.parameters)}"
        sentences = tuple(narration.of_optimum(ranges, plotter.words, at))
        return Page("Verdict", sentences, *self._diagrams(objective, in_range=bars), details, printed=tuple(details))

    def _rhs_page(self, objective: _Objective, index: int) -> Page:
        ranges = objective.ranges
        rhs = ranges.right_hand_sides[index]
        details: dict[str, Callable[[], Detail]] = {}
        sentences = list(narration.of_rhs(ranges, index, self.plotter.words))
        subject = tables.row_links(rhs.row)
        if curve := ranges.rhs_curve(rhs):
            links = (*subject, slider_along(curve)._replace(row=rhs.row).link)
            details.update(_curve_details(curve, ranges.rows[index], tables.title(rhs), "infeasible", links))
            sentences += narration.of_curve(curve, "concave" if ranges.model.sign > 0 else "convex", "infeasible")
        else:
            details["Curve"] = _no_curve
        details["Prices"] = partial(tables.price_table, ranges, index)
        diagrams = self._diagrams(objective, plots.rhs_band(ranges, index))
        return Page(f"The right-hand side of {tables.title(rhs)}", tuple(sentences), *diagrams, details, subject)

    def _cost_page(self, objective: _Objective, variable: int) -> Page:
        plotter = self.plotter
        ranges, parameters, _ = objective
        name, cost = plotter.words.variables[variable], ranges.costs[variable]
        details: dict[str, Callable[[], Detail]] = {}
        sentences = list(narration.of_cost(ranges, variable, plotter.words))
        direction = plots.cost_direction(plotter, variable)
        if curve := ranges.cost_curve(variable):
            links: Links = (Link(Kind.OBJECTIVE),)
            if direction is not None:
                origin = tuple(map(as_short_fraction, parameters - cost.now * direction))
                step = tuple(map(as_short_fraction, direction))
                links += (slider_along(curve)._replace(origin=origin, direction=step).link,)
            details.update(_curve_details(curve, cost, f"c({name})", "unbounded", links))
            sentences += narration.of_curve(curve, "convex" if ranges.model.sign > 0 else "concave", "unbounded")
        else:
            details["Curve"] = _no_curve
        details[self._objective_tab] = partial(tables.cost_table, ranges, variable)
        bar = plots.cost_band(plotter, ranges, variable, parameters)
        plans, coefficients = self._diagrams(objective, plots.cost_levels(ranges, variable), bar)
        if direction is not None:
            coefficients = replace(coefficients, preferred_axes=tuple(direction.nonzero()[0].tolist()))
        return Page(f"The coefficient of {name}", tuple(sentences), plans, coefficients, details)

    def _entry_page(self, objective: _Objective, index: int) -> Page:
        ranges, words = objective.ranges, self.plotter.words
        entry = ranges.entries[index]
        return Page(
            f"The entry of {words.variables[entry.variable]} in {entry.rhs.name}",
            tuple(narration.of_entry(ranges, entry, words)),
            *self._diagrams(objective, plots.entry_band(ranges, entry)),
            {"Entries": partial(tables.entry_table, ranges)},
            tables.row_links(entry.rhs.row),
        )


def _price_with_range(row: Ranging) -> str:
    return tables.price(row) if row.is_kink else f"{tables.price(row)} {narration.within(row.ends)}"


def _no_curve() -> Table:
    return Table.saying("The whole curve could not be traced in time, or not accurately in floating point.")


def _curve_details(
    curve: Sequence[LinearPiece], ranging: Ranging, axis: str, beyond: str, links: Links
) -> Mapping[str, Callable[[], Detail]]:
    return {
        "Curve": partial(curve_chart, curve, ranging, axis, links),
        "Breakpoints": partial(tables.piece_table, curve, beyond),
    }
