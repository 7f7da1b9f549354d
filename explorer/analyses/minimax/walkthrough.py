"""The steps of the relaxation procedure as pages, with its tables."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property

from explorer.analyses.minimax import narration
from explorer.analyses.minimax.context import MinimaxContext, MinimaxStep, format_value
from explorer.analyses.minimax.plots import MinimaxPlots
from explorer.analyses.minimax.range_plots import RangePlots
from explorer.analyses.minimax.section_plot import section_plot
from explorer.engine.minimax.comparison import worst_case
from explorer.engine.minimax.result import MinimaxRun
from explorer.engine.model.candidate import ReferenceOptimum, find_reference_optimum
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Diagram, PointItem
from explorer.figures.style import Role, Style
from explorer.figures.table import Row, Table
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.base import Detail, Page, Selection, SuggestedAction, Verdict, Walkthrough
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.no_optimum import no_optimum_page
from explorer.walkthrough.plotter import ProblemPlotter, plan_link
from explorer.walkthrough.probes import Probe
from explorer.walkthrough.vocabulary import assignments

COMPARE_PLANS = SuggestedAction("Compare the plans", "compare")
_PICK = Style(Role.PICK, 2.0)
_MAX_LISTED = 12


class MinimaxWalkthrough(Walkthrough):
    """The start, each iteration with the steps of its search if they are wanted, and the verdict."""

    layers = frozenset({Role.REGION, Role.RANGE, Role.WINNER})
    whole_run_details = frozenset({"Iterations", "Bounds"})

    def __init__(self, run: MinimaxRun, has_inner_steps: bool) -> None:
        self.problem, self._run, self._has_inner_steps = run.model.problem, run, has_inner_steps

    @cached_property
    def _context(self) -> MinimaxContext:
        return MinimaxContext(self._run, self._has_inner_steps)

    @property
    def plotter(self) -> ProblemPlotter:
        return self._context.plotter

    @cached_property
    def verdict(self) -> Verdict:
        verdict = narration.verdict_of(self._context)
        return verdict._replace(suggestion=COMPARE_PLANS) if self._run.status == "optimal" else verdict

    @cached_property
    def by_variable(self) -> ByVariable | None:
        run, incumbent = self._run, self._run.incumbent()
        if incumbent is None or run.refusal:
            return None
        plans = {
            narration.plan_name(run.goal, run.stopped is None): incumbent.plan
            if run.optimal_plan is None
            else run.optimal_plan
        }
        if isinstance(nominal := find_reference_optimum(run.model), ReferenceOptimum):
            plans["nominal"] = nominal.plan
        return ByVariable(run.model, plans)

    @cached_property
    def _steps(self) -> list[MinimaxStep]:
        steps = [MinimaxStep("Start")] if self._run.iterations else []
        for index, iteration in enumerate(self._run.iterations):
            if self._has_inner_steps:
                for inner in range(len(iteration.inner_steps)):
                    steps.append(MinimaxStep(f"Search {index + 1}.{inner + 1}", index, inner))
            steps.append(MinimaxStep(f"Iteration {index + 1}", index))
        return [*steps, MinimaxStep("Verdict")]

    @cached_property
    def step_names(self) -> list[str]:
        return [step.name for step in self._steps]

    @property
    def summary(self) -> list[str]:
        names, incumbent = self.problem.variables, self._run.incumbent()
        if incumbent is None or self._run.refusal:
            return super().summary
        plan = assignments(names, incumbent.plan, range(min(len(names), _MAX_LISTED)))
        if len(names) > _MAX_LISTED:
            plan += ", …"
        return [*super().summary, f"Plan: {plan}"]

    def _page(self, index: int, selection: Selection) -> Page:
        run, context, step = self._run, self._context, self._steps[index]
        if run.no_optimum:
            return no_optimum_page(self.plotter, run.no_optimum)
        if step.iteration is None:
            heading = step.name
            sentences = narration.start(context) if step.name == "Start" else narration.verdict(context)
        elif step.inner is None:
            heading = f"{step.name} of {len(run.iterations)}"
            sentences = narration.iteration(context, step.iteration)
        else:
            iteration = run.iterations[step.iteration]
            position = f"step {step.inner + 1} of {iteration.inner_count:,}"
            heading = f"Iteration {step.iteration + 1}: {position} in its search"
            sentences = narration.inner(context, iteration.inner_steps[step.inner])
        details: dict[str, Callable[[], Detail]] = {}
        if run.iterations:
            details["Iterations"] = lambda: self._iterations_table(step)
            details["Bounds"] = lambda: self._plots.bounds_chart(step)
        if run.iterations and not self.plotter.is_plain:
            chart = {"Scenarios": lambda: self._range_plots.chart(step)}
            # On a line and in a projection, the chart tells more than the plot can.
            details = details | chart if len(self.problem.parameters) in (2, 3) else chart | details
        printed = ("Iterations",) if step.name == "Verdict" else ()
        coefficients = self._section(step, selection) or self._range_plots.range(step, not selection.shows_winners)
        return Page(heading, tuple(sentences), self._plots.plans(step), coefficients, details, printed=printed)

    def _section(self, step: MinimaxStep, selection: Selection) -> Diagram | None:
        """Return the verdict's picture of many parameters. What the reader picks would not lie in its plane."""
        is_wanted = step.name == "Verdict" and self._run.status == "optimal" and selection == Selection()
        return (
            section_plot(self._context) if is_wanted and len(self.problem.parameters) > MAX_DIMENSIONS_DRAWN else None
        )

    @cached_property
    def _range_plots(self) -> RangePlots:
        return RangePlots(self._context)

    @cached_property
    def _plots(self) -> MinimaxPlots:
        return MinimaxPlots(self._context)

    def _plan_probe(self, coordinates: Sequence[Fraction] | None, plans: Diagram) -> Probe | None:
        """Show a picked plan's worst case in place of its cone."""
        run, context = self._run, self._context
        if (
            coordinates is None
            or len(coordinates) != run.model.region.dimension
            or run.criterion is None
            or run.vertex_optima is None
        ):
            return super()._plan_probe(coordinates, plans)
        plan = run.model.arithmetic.array(coordinates)
        if not run.model.region.contains(plan):
            return super()._plan_probe(coordinates, plans)
        level, scenario = worst_case(run.vertex_optima, run.criterion, plan)
        if level is not None and level < 0:
            in_label = in_remark = "below 0"
        else:
            in_label, in_remark = typeset.limit(level, 1, IN_A_LABEL), format_value(level)
        label = f"{context.level_name} {in_label}"
        in_plans = [
            *self._plots.best_response(plan, scenario, _PICK, "its worst case"),
            PointItem(plan, _PICK, "diamond", label, (plan_link(plan),), is_prominent=True),
        ]
        where = f"at {context.at(scenario)} against {context.plan(scenario.best_response)}"
        remark = f"{context.plan(plan)} has {context.level_name} {in_remark} at worst, {where}."
        return Probe(in_plans, self._range_plots.picked(scenario, _PICK), remark)

    def _iterations_table(self, step: MinimaxStep) -> Table:
        run, words = self._run, self.plotter.words

        def row(index: int) -> Row:
            plan, scenario = run.iterations[index].plan, run.iterations[index].scenario
            low, high = run.bounds(index + 1)
            cells = (
                str(index + 1),
                typeset.limit(low, -1, IN_A_LABEL),
                typeset.limit(high, 1, IN_A_LABEL),
                words.plan(plan, IN_A_LABEL),
                "none is worse" if scenario is None else typeset.point(scenario.point[:-1], IN_A_LABEL),
            )
            return Row(cells, (plan_link(plan),), Role.CUT if index == step.iteration else Role.INK)

        return Table.lazy(("", "lower", "upper", "plan", "new scenario"), len(run.iterations), row)
