"""The walk over all possibly optimal vertices as pages."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

from explorer.analyses.enclosure.ranges import VariableRanges
from explorer.engine.possible.vertex_walk import PossibleRun, Visit
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, ArrowItem, Diagram, Focus, Item, PathItem, PointItem
from explorer.figures.style import Role, Style
from explorer.figures.table import Row, Table
from explorer.figures.typeset import IN_A_TABLE, counted, limit, listing
from explorer.walkthrough.base import Page, Selection, Verdict, Walkthrough
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.no_optimum import no_optimum_page, no_optimum_verdict, undecided_verdict
from explorer.walkthrough.optimality_map import OptimalityMap
from explorer.walkthrough.plotter import MAX_DOTS, ProblemPlotter, plan_link

_MISSED = Style(Role.MUTED, 1.2, "dashed")
_MAX_LISTED = 12


class PossibleWalkthrough(Walkthrough):
    """A step for each vertex visited, with the tests of its neighbours, and the verdict."""

    layers = frozenset({Role.REGION, Role.RANGE, Role.CONE, Role.OBJECTIVE})

    def __init__(self, run: PossibleRun) -> None:
        self.problem, self._run, self._visits = run.model.problem, run, run.visits

    @cached_property
    def plotter(self) -> ProblemPlotter:
        return ProblemPlotter(self._run.model, self._run.no_optimum)

    @cached_property
    def step_names(self) -> list[str]:
        return [*(f"Vertex {index + 1}" for index in range(len(self._visits))), "Verdict"]

    @cached_property
    def verdict(self) -> Verdict:
        run, words, count = self._run, self.plotter.words, len(self._visits)
        if run.no_optimum:
            return no_optimum_verdict(self.plotter, run.no_optimum)
        if run.stopped:
            undecided = undecided_verdict(run.stopped)
            so_far = f"{typeset.vertex_count(len(run.plans))} found so far"
            return undecided._replace(detail=f"{undecided.detail} · {so_far}")
        values = typeset.span(*run.value_range)
        found = counted(count, "possibly optimal vertex", "possibly optimal vertices")
        if not self._visits[0].cone.is_vertex:
            found = f"X has no vertex · {counted(count, 'possibly optimal face')} of least dimension"
        detail = f"{found} · optimal value {values}"
        if run.verified_exactly:
            detail += " · settled in exact arithmetic"
        if run.unbounded_ray is not None:
            detail += f" · some {words.gain}s make the model unbounded"
        if self.is_table_first and self._ranges and self._visits[0].cone.is_vertex:
            ties = ", and rays of plans from there" if any(visit.tied_rays for visit in self._visits) else ""
            return Verdict("info", f"{self._ranges.usage}; {typeset.vertex_count(count)} can be optimal{ties}", detail)
        if tied := next((visit for visit in self._visits if visit.tied_ray is not None), None):
            return Verdict("info", self._headline_with_ties(tied), detail)
        if count == 1:
            return Verdict("info", f"Only {words.plan(self._visits[0].plan)} can be optimal", detail)
        if self.plotter.is_plain:
            return Verdict("info", f"{count:,} vertices are optimal, and so is every plan between them", detail)
        if always := [words.plan(visit.plan) for visit in run.necessarily_optimal]:
            claim = f"{listing(always, 3)} {'always is' if len(always) == 1 else 'always are'}"
            return Verdict("info", f"{count:,} vertices can be optimal, and {claim}", detail)
        return Verdict("info", f"{count:,} vertices can be optimal, each for some {words.noun} in Φ", detail)

    def _headline_with_ties(self, tied: Visit) -> str:
        """Name a ray or line of optimal plans, beside which a count of the vertices alone would mislead."""
        assert tied.tied_ray is not None
        words, cone = self.plotter.words, tied.cone
        verb = "is" if self.plotter.is_plain else "can be"
        if cone.is_vertex:
            tie = f"the ray from {words.plan(tied.plan)} along {words.plan(tied.tied_ray)}"
        else:
            tie = f"the line through {words.plan(tied.plan)} along {words.plan(cone.directions[-1])}"
        others = f", and {len(self._visits):,} vertices in all" if len(self._visits) > 1 and cone.is_vertex else ""
        return f"Every plan on {tie} {verb} optimal{others}"

    @property
    def summary(self) -> list[str]:
        found = [] if self.is_table_first else self._run.plans
        plans = [self.plotter.words.plan(plan, IN_A_TABLE) for plan in found[:_MAX_LISTED]]
        if len(found) > _MAX_LISTED:
            plans.append(f"… ({len(found):,} in all; --json has them)")
        return [*super().summary, *plans]

    @property
    def by_variable(self) -> ByVariable | None:
        run = self._run
        if not run.plans:
            return None
        found = {"Least found": run.inner.low, "Greatest found": run.inner.high}
        return ByVariable(run.model, {"Nominal": run.plans[0]}, self._ranges.columns if self._ranges else found)

    @property
    def charts(self) -> Mapping[str, Callable[[], Diagram]]:
        return {"Ranges": self._ranges.chart} if self._ranges else super().charts

    @cached_property
    def _ranges(self) -> VariableRanges | None:
        run = self._run
        return VariableRanges(self.problem, run.box, run.box, run.unused) if run.status == "optimal" else None

    @cached_property
    def _map(self) -> OptimalityMap:
        return OptimalityMap(self.plotter, self._visits)

    @cached_property
    def _plans_focus(self) -> Focus:
        return self.plotter.region_focus(*(visit.plan for visit in self._visits[:MAX_DOTS]))

    @cached_property
    def _range_focus(self) -> Focus:
        return self.plotter.range_focus(wants_origin=self.plotter.is_plain)

    def _page(self, index: int, selection: Selection) -> Page:
        plotter, run = self.plotter, self._run
        if run.no_optimum:
            return no_optimum_page(plotter, run.no_optimum)
        visit = self._visits[index] if index < len(self._visits) else None
        in_plans, in_range = self._step_items(visit) if visit else ([], [])
        in_plans += self._map.dots(index + 1)
        in_range += [*self._map.cells(index + 1), *plotter.range_items(is_filled=False)]
        plan = centre = None
        if self._visits and (point := run.central_point) is not None:
            centre = plotter.drawn_parameters(point)
            plan = (visit or self._visits[0]).plan
            if selection.objective is None:
                in_range.append(plotter.objective_dot(centre))
        plans = plotter.plans(in_plans, self._plans_focus, plan)
        coefficients = self._map.partitioned(plotter.range(in_range, self._range_focus, centre))
        heading = f"{self.step_names[index]} of {len(self._visits):,}" if visit else "Verdict"
        narration = self._narrate_visit(index, visit) if visit else self._narrate_end()
        return Page(
            heading,
            tuple(narration),
            plans,
            coefficients,
            {"Plans": lambda: self._table(index)},
            printed=() if visit else ("Plans",),
        )

    def _step_items(self, visit: Visit) -> tuple[list[Item], list[Item]]:
        """Return what a visit adds to the plot of X, and to that of Φ."""
        plotter = self.plotter
        in_plans: list[Item] = [plotter.fan(visit.cone)]
        in_range: list[Item] = [] if plotter.is_plain else [plotter.cone_body(visit.cone, "its cone")]
        for neighbour in visit.neighbours[:MAX_DOTS]:
            plan, is_possible = neighbour.cone.plan, neighbour.cell is not None
            style = Style(Role.CONE, 4.0) if is_possible else Style(Role.WITNESS, 3.0, "dashed")
            in_plans.append(PathItem(plotter.model.arithmetic.array([visit.plan, plan]), style))
            in_plans.append(PointItem(plan, style, "ring" if is_possible else "cross", links=(plan_link(plan),)))
            if not is_possible and plotter.model.uncertainty_set.dimension == 2 and not plotter.is_plain:
                in_range.append(plotter.cone_body(neighbour.cone, f"cone of {plotter.words.plan(plan)}", _MISSED))
        if visit.tied_ray is not None and visit.unbounded_ray is None:
            in_plans.append(ArrowItem(visit.plan, visit.tied_ray, Style(Role.CONE, 2.0), "ties"))
        if visit.unbounded_ray is not None:
            in_plans.append(ArrowItem(visit.plan, visit.unbounded_ray, Style(Role.WITNESS, 2.0), "better without end"))
        return in_plans, in_range

    def _narrate_visit(self, index: int, visit: Visit) -> Iterator[str]:
        words, shares = self.plotter.words, self._map.shares
        plan, values = words.plan(visit.plan), typeset.span(*visit.values)
        if self.plotter.is_plain:
            yield f"{plan} is optimal, with {words.gain} {values}."
        else:
            where = _where(shares[index] if shares else None)
            yield f"{plan} is optimal {where}, and there it has {words.gain} {values}."
        if index == 0:
            yield "From here, a walk along the edges of X finds every vertex that can be optimal."
        meeting = [words.plan(tested.cone.plan) for tested in visit.neighbours if tested.cell is not None]
        missing = [words.plan(tested.cone.plan) for tested in visit.neighbours if tested.cell is None]
        yield from _narrate_neighbours(meeting, "meets Φ: it is visited later", "meet Φ: they are visited later")
        yield from _narrate_neighbours(missing, "misses Φ: it is never optimal", "miss Φ: they are never optimal")
        if not visit.neighbours:
            yield "It has no neighbour that is still to be tested."
        if visit.tied_ray is not None:
            yield f"Its unbounded edge {words.plan(visit.tied_ray)} can tie: all plans along it are then optimal."
        if visit.unbounded_ray is not None:
            edge = words.plan(visit.unbounded_ray)
            yield f"Its unbounded edge {edge} {words.sense.improves} in part of Φ, and there no plan is optimal."

    def _narrate_end(self) -> Iterator[str]:
        run, words = self._run, self.plotter.words
        if run.stopped:
            yield undecided_verdict(run.stopped).sentence
            yield "The plans found so far are possibly optimal, but there may be more."
            return
        plans = listing([words.plan(visit.plan) for visit in self._visits], 4)
        scope = "" if self.plotter.is_plain else f" for some {words.noun} in Φ"
        yield f"{plans} {'is' if len(self._visits) == 1 else 'are each'} optimal{scope}, and no other vertex is."
        yield "Such vertices are connected along edges, so the walk has missed none."
        if not self.plotter.is_plain and run.model.uncertainty_set.dimension > MAX_DIMENSIONS_DRAWN:
            yield "A slice through Φ has the colour of the plan that wins at each point. Other slices meet other cells."
        elif not self.plotter.is_plain:
            yield "Each cell of Φ has the colour of the plan that wins there. On a border between cells, plans tie."
        if run.unbounded_ray is not None:
            ray = words.plan(run.unbounded_ray)
            yield f"In the part of Φ without a colour, plans improve without end, as along {ray}."

    def _table(self, current: int) -> Table:
        def row(index: int) -> Row:
            visit, shares = self._visits[index], self._map.shares
            share = typeset.percentage(shares[index]) if shares else "–"
            low, high = limit(visit.values[0], -1, IN_A_TABLE), limit(visit.values[1], 1, IN_A_TABLE)
            cells = (str(index + 1), self.plotter.words.plan(visit.plan, IN_A_TABLE), share, low, high)
            return Row(cells, (plan_link(visit.plan),), Role.CONE if index == current else Role.INK)

        header = ("", "plan", "share of Φ", f"least {self.plotter.words.gain} where it wins", "greatest")
        return Table.lazy(header, min(current + 1, len(self._visits)), row)


def _where(share: float | None) -> str:
    """Say in how much of Φ a plan is optimal. None is a share that is not known."""
    if share is None:
        return "in its cell of Φ"
    return f"in {typeset.percentage(share)} of Φ" if share else "on a border in Φ only"


def _narrate_neighbours(plans: list[str], singular: str, plural: str) -> Iterator[str]:
    if len(plans) == 1:
        yield f"The cone of its neighbour {plans[0]} {singular}."
    elif plans:
        yield f"The cones of its neighbours {listing(plans, 4)} {plural}."
