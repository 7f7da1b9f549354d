"""The walkthrough of a what-if in a small problem, pivot by pivot."""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from explorer.analyses.sensitivity import plots, tables
from explorer.analyses.sensitivity.walkthrough import OPTIMUM
from explorer.analyses.sensitivity.what_if import WhatIfWalkthrough
from explorer.engine.lp.pivoting import Pivot
from explorer.engine.lp.tableau import Tableau
from explorer.engine.model.optimality_cone import optimality_cone
from explorer.engine.sensitivity.changes import NewCost
from explorer.engine.sensitivity.tableau_ranges import TableauRanges, stated_value
from explorer.engine.sensitivity.what_if import Reoptimisation
from explorer.figures.diagram import (
    MAX_DIMENSIONS_DRAWN,
    ArrowItem,
    BoundaryItem,
    Diagram,
    Focus,
    Item,
    PathItem,
    PointItem,
    PolyhedronItem,
)
from explorer.figures.numbers import cached_by_policy
from explorer.figures.style import Role, Style
from explorer.figures.typeset import IN_A_LABEL, listing, number
from explorer.walkthrough.base import Page, Selection
from explorer.walkthrough.plotter import MAX_DOTS, OBJECTIVE, ProblemPlotter
from explorer.walkthrough.vocabulary import formula

_CHANGED = Style(Role.CUT, 2.0)
_NEW_REGION = Style(Role.CUT, 1.2, fill=0.06)
_PATH = Style(Role.CONE, 3.5)
_NEXT = Style(Role.CONE, 2.5, "dashed")
_WARNING = Style(Role.WITNESS, 2.2)


class PivotsWalkthrough(WhatIfWalkthrough):
    """The old basis in the changed problem, a step for each pivot, and where the pivots end."""

    layers = frozenset({Role.REGION, Role.RANGE, Role.CONE, Role.CUT, Role.OBJECTIVE})

    _old: TableauRanges
    _new: Reoptimisation

    @cached_property
    def plotter(self) -> ProblemPlotter:
        return ProblemPlotter(self._model)

    @cached_property
    def step_names(self) -> list[str]:
        return ["Change", *(f"Pivot {index + 1}" for index in range(len(self._new.pivots))), "Verdict"]

    @property
    def initial_step(self) -> int:
        return 0 if len(self._new.changes) == 1 else super().initial_step

    @cached_property
    def _slack_names(self) -> list[str]:
        return tables.slack_names(self._new.model, self._new.artificial)

    @cached_property
    def _tableaus(self) -> list[Tableau]:
        return [self._new.start, *(pivot.after for pivot in self._new.pivots)]

    def _page(self, index: int, selection: Selection) -> Page:
        new = self._new
        done = max(index - 1, 0)  # the number of pivots before this step
        pivot = new.pivots[done] if 0 < index <= len(new.pivots) else None
        table = partial(tables.tableau_table, new.model, artificial=new.artificial)
        position = (pivot.row, pivot.column) if pivot else None
        details = self._rule_details if index > len(new.pivots) else {}
        details["Tableau"] = partial(table, self._tableaus[done], pivot=position)
        printed = tuple(details)
        if pivot:
            details["After the pivot"] = partial(table, pivot.after)
            heading, sentences = f"Pivot {index} of {len(new.pivots):,}", self._narrate_pivot(pivot)
        elif index:
            heading, sentences = "Verdict", self._narrate_end()
        else:
            details["Old tableau"] = partial(tables.tableau_table, self._old.model, self._old.tableau)
            heading, sentences = "The old basis in the changed problem", self._narrate_start()
        plans = self._plans(done, pivot, is_end=index > len(new.pivots))
        return Page(heading, tuple(sentences), plans, self._coefficients, details, printed=printed)

    # Narration

    def _narrate_start(self) -> Iterator[str]:
        new, words, start = self._new, self.plotter.words, self._new.start
        yield f"If {self._change_in_words}, the search for the optimum can start from the old basis."
        yield f"That basis then gives {words.plan(start.plan)}."
        if set(start.tight.tolist()) != set(self._old.tableau.tight.tolist()):
            yield "The change alters which rows are independent, so the basis had to be completed anew."
        negative = [
            f"{self._slack_names[row]} = {number(start.slacks[row])}" for row in np.flatnonzero(start.slacks < 0)
        ]
        improving = [self._slack_names[row] for row in start.tight[start.movable & (start.reduced_costs > 0)]]
        if new.artificial is not None and (gap := start.slacks[new.artificial]):
            yield f"It misses the equation by {number(gap)}. An artificial variable takes that up, at a huge penalty M."
            yield "That basis is feasible, so the primal simplex method can drive the artificial variable out."
        elif negative and improving:
            yield f"It is neither feasible ({listing(negative)}) nor optimal. Dual pivots come first, then primal ones."
        elif negative:
            yield f"Its reduced costs are still optimal, but {listing(negative)}: a case for the dual simplex method."
        elif improving:
            yield f"It is feasible, but more of {listing(improving)} now {words.sense.improves}."
            yield "That is a case for the primal simplex method."
        elif new.end.status == "optimal":
            yield "It is still feasible and optimal, so no pivot is needed."

    def _narrate_pivot(self, pivot: Pivot) -> Iterator[str]:
        words, before, after = self.plotter.words, pivot.before, pivot.after
        entering, leaving = self._slack_names[before.tight[pivot.column]], self._slack_names[pivot.row]
        if pivot.method in ("dual", "feasibility"):
            yield f"This pivot works toward a feasible plan by bringing {leaving} up to zero."
            yield f"Dual simplex: {leaving} = {number(before.slacks[pivot.row])} is negative, so it leaves the basis."
            if pivot.method == "dual":
                ratio = number(-before.reduced_costs[pivot.column] / before.table[pivot.row, pivot.column])
                yield f"{entering} enters: of all ways to mend that, it {words.sense.worsens} least, by {ratio} a unit."
            else:
                yield f"{entering} enters: it is the first that can mend that. The objective waits for a feasible plan."
        else:
            if pivot.method == "big-M":
                gain = f"lowers the artificial variable by {number(-before.table[self._new.artificial, pivot.column])}"
            else:
                gain = f"{words.sense.improves} by {number(before.reduced_costs[pivot.column])}"
            aim = "a feasible plan" if pivot.method == "big-M" else "the new optimum"
            yield f"This pivot works toward {aim} by bringing {entering} into the basis."
            yield f"Primal simplex: each unit of {entering} {gain}, so it enters the basis."
            step = number(after.slacks[before.tight[pivot.column]])
            yield f"{leaving} is the first to reach zero, at {entering} = {step}, so it leaves."
        if self._model.arithmetic.difference(after.plan, before.plan).any():
            value = number(stated_value(self._new.model, after))
            yield f"The plan moves to {words.plan(after.plan)}, with {words.gain} {value}."
        else:
            yield "The pivot is degenerate: the basis changes and the plan stays. Bland's rule prevents a cycle."

    def _narrate_end(self) -> Iterator[str]:
        new, end, words = self._new, self._new.end, self.plotter.words
        if end.row is not None:
            stuck = f"{self._slack_names[end.row]} = {number(end.tableau.slacks[end.row])}"
            yield f"The changed problem has no feasible plan: {stuck}, and no pivot can bring it to zero."
        elif end.column is not None:
            move = f"going along {words.direction(new.ray)} {words.sense.improves}"
            yield f"The changed problem has no optimum: {move}, and no constraint is in the way."
        else:
            value = number(stated_value(new.model, end.tableau))
            yield f"The changed problem has the optimum {words.plan(end.tableau.plan)}, with {words.gain} {value}."
        yield from self._closing()

    # Plots

    @cached_property
    def _focus(self) -> Focus:
        return self.plotter.region_focus(self._old.plan, *(tableau.plan for tableau in self._tableaus[:MAX_DOTS]))

    def _plans(self, done: int, pivot: Pivot | None, is_end: bool) -> Diagram:
        new, region, tableau = self._new, self._new.model.region, self._tableaus[done]
        items: list[Item] = []
        if new.changed_rows and region.dimension <= MAX_DIMENSIONS_DRAWN:
            if new.end.status != "infeasible":
                items.append(PolyhedronItem(region, _NEW_REGION))
            for row in new.changed_rows:
                label = formula(new.model.region_sides[row], IN_A_LABEL)
                items.append(BoundaryItem(region.normals[row], region.offsets[row], _CHANGED, label, is_prominent=True))
        items.append(PointItem(self._old.plan, Style(Role.MUTED, 1.8), "ring"))
        if done:
            items.append(PathItem(np.array([tableau.plan for tableau in self._tableaus[: done + 1]]), _PATH))
        if pivot:
            items.append(PathItem(np.array([tableau.plan, pivot.after.plan]), _NEXT))
            items.append(PointItem(pivot.after.plan, _NEXT, "ring", "next", is_prominent=True))
        items.append(ArrowItem(tableau.plan, new.model.sign * new.objective, OBJECTIVE, "c", is_normal=True))
        if is_end and new.end.column is not None:
            items.append(ArrowItem(tableau.plan, new.ray, _WARNING, "better without end"))
        if not region.contains(tableau.plan):
            items.append(PointItem(tableau.plan, _WARNING, "cross", "infeasible", is_prominent=True))
        elif is_end and new.end.status == "optimal":
            items.append(PointItem(tableau.plan, OPTIMUM, "star", "new optimum", is_prominent=True))
        else:
            items.append(PointItem(tableau.plan, OPTIMUM, "dot", "basis", is_prominent=True))
        return self.plotter.plans(items, self._focus, tableau.plan)

    @cached_by_policy
    def _coefficients(self) -> Diagram:
        plotter = self.plotter
        parameters = plotter.drawn_parameters(self._reference)
        items, points = [*plotter.range_items(), plotter.objective_dot(parameters)], [parameters]
        if 0 < len(parameters) <= MAX_DIMENSIONS_DRAWN:
            items.insert(0, plotter.cone_body(optimality_cone(plotter.model, self._old.plan), "cone of the old plan"))
        costs = {
            self.problem.variables.index(it.variable): it.value for it in self._new.changes if isinstance(it, NewCost)
        }
        directions = {variable: plots.cost_direction(plotter, variable) for variable in costs}
        if costs and all(direction is not None for direction in directions.values()):
            points.append(parameters)
            for variable, direction in directions.items():
                move = self._model.arithmetic.number(costs[variable]) - self._old.costs[variable].now
                points[-1] = points[-1] + move * direction
                items += plots.cost_band(plotter, self._old, variable, parameters)
            items.append(PointItem(points[-1], _CHANGED, "ring", "what if", is_prominent=True))
        return plotter.range(items, plotter.range_focus(points=points), parameters)
