"""The walkthrough of prices and ranges for a small problem, with its plots and its tableau."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple

from explorer.analyses.sensitivity import narration, plots, tables
from explorer.analyses.sensitivity.charts import slider_along
from explorer.analyses.sensitivity.ranges import RangesWalkthrough
from explorer.engine.model.optimality_cone import optimality_cone
from explorer.engine.numeric.arithmetic import as_short_fraction
from explorer.engine.numeric.types import Array
from explorer.engine.sensitivity.ranging import Ranges, Ranging
from explorer.engine.sensitivity.tableau_ranges import TableauRanges
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Diagram, Focus, Item, PointItem
from explorer.figures.style import Kind, Link, Links, Role, Style
from explorer.walkthrough.base import Page, Selection, Verdict
from explorer.walkthrough.no_optimum import no_optimum_page, no_optimum_verdict
from explorer.walkthrough.plotter import ProblemPlotter, plan_link

OPTIMUM = Style(Role.CONE, 2.0)
_MAX_LISTED = 12
_MAX_ENTRY_STEPS = 9


class _Objective(NamedTuple):
    """The objective that a page explains, with its ranges."""

    ranges: TableauRanges
    parameters: Array  # as they are drawn
    is_moved: bool = False  # by the reader


class SensitivityWalkthrough(RangesWalkthrough):
    """A step for each right-hand side, each cost and, in a small problem, each matrix entry; then an overview."""

    layers = frozenset({Role.REGION, Role.RANGE, Role.CONE, Role.CUT, Role.OBJECTIVE})

    @cached_property
    def plotter(self) -> ProblemPlotter:
        return ProblemPlotter(self._run.model, self._run.no_optimum)

    def _subjects(self, ranges: Ranges) -> Iterable[str]:
        yield from super()._subjects(ranges)
        variables = self._words.variables
        if len(variables) <= MAX_DIMENSIONS_DRAWN and len(ranges.entries) <= _MAX_ENTRY_STEPS:
            yield from (f"{entry.rhs.name}·{variables[entry.variable]}" for entry in ranges.entries)

    def _no_optimum_verdict(self) -> Verdict:
        assert self._run.no_optimum is not None
        return no_optimum_verdict(self.plotter, self._run.no_optimum)

    @property
    def _where(self) -> str:
        return super()._where if self.is_table_first else self._where_is(self._at_reference)

    def _where_is(self, objective: _Objective) -> str:
        if objective.is_moved or not self.plotter.is_plain:
            return f" · for {self._words.symbol} = {typeset.point(objective.parameters)}"
        return ""

    @property
    def summary(self) -> list[str]:
        if (ranges := self._finished_ranges) is None or self.is_table_first:
            return super().summary
        rows = [
            f"{rhs.title}: price {_price_with_range(row)}"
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
        where = self._where_is(objective) if objective.is_moved else self._where
        return replace(self._page_at(objective, index), verdict=self._verdict_on(objective.ranges, where))

    def _page_at(self, objective: _Objective, index: int) -> Page:
        rows, costs = len(objective.ranges.right_hand_sides), len(objective.ranges.costs)
        if index == len(self.step_names) - 1:
            return self._drawn_overview(objective)
        if index < rows:
            return self._drawn_rhs_page(objective, index)
        if index < rows + costs:
            return self._drawn_cost_page(objective, index - rows)
        return self._entry_page(objective, index - rows - costs)

    @cached_property
    def _at_reference(self) -> _Objective:
        assert isinstance(self._run.ranges, TableauRanges)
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

    def _drawn_overview(self, objective: _Objective) -> Page:
        ranges, plotter = objective.ranges, self.plotter
        bars: list[Item] = []
        is_whole = len(objective.parameters) <= MAX_DIMENSIONS_DRAWN  # a projection may put an end on the objective
        for variable in plots.barred_variables(plotter):
            bars += plots.cost_band(plotter, ranges, variable, objective.parameters, is_labelled=is_whole)
        at = f"the known {plotter.words.gain}s"
        if objective.is_moved or not plotter.is_plain:
            at = f"{plotter.words.symbol} = {typeset.point(objective.parameters)}"
        page, (plans, coefficients) = self._overview(ranges, at), self._diagrams(objective, in_range=bars)
        details = dict(page.details)
        details["Tableau"] = partial(tables.tableau_table, ranges.model, ranges.tableau)
        return replace(page, plans=plans, range=coefficients, details=details, printed=tuple(details))

    def _drawn_rhs_page(self, objective: _Objective, index: int) -> Page:
        ranges, row = objective.ranges, objective.ranges.right_hand_sides[index].row
        subject, slider = tables.row_links(row), slider_along(ranges.rhs_curve(index).pieces)
        page = self._rhs_page(ranges, index, (*subject, slider._replace(row=row).link))
        plans, coefficients = self._diagrams(objective, plots.rhs_band(ranges, index))
        return replace(page, plans=plans, range=coefficients, subject=subject)

    def _drawn_cost_page(self, objective: _Objective, variable: int) -> Page:
        ranges, parameters, _ = objective
        bar = plots.cost_band(self.plotter, ranges, variable, parameters)
        plans, coefficients = self._diagrams(objective, plots.cost_levels(ranges, variable), bar)
        links: Links = (Link(Kind.OBJECTIVE),)
        if (direction := plots.cost_direction(self.plotter, variable)) is not None:
            origin = tuple(map(as_short_fraction, parameters - ranges.costs[variable].now * direction))
            slider = slider_along(ranges.cost_curve(variable).pieces)
            links += (slider._replace(origin=origin, direction=tuple(map(as_short_fraction, direction))).link,)
            coefficients = replace(coefficients, preferred_axes=tuple(direction.nonzero()[0].tolist()))
        return replace(self._cost_page(ranges, variable, links), plans=plans, range=coefficients)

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
