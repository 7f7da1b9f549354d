"""The timeline of the relaxation procedure."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property

from explorer.analyses.minimax import narration
from explorer.analyses.minimax.context import MinimaxContext, MinimaxStep, figure
from explorer.analyses.minimax.plots import MinimaxPlots
from explorer.engine.minimax.comparison import worst_case
from explorer.engine.minimax.result import MinimaxRun
from explorer.engine.numeric.types import Scalar
from explorer.figures import typeset
from explorer.figures.diagram import Diagram, PointItem
from explorer.figures.style import Role, Style
from explorer.figures.table import Row, Table
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.base import Detail, Page, Selection, Verdict, Walkthrough
from explorer.walkthrough.no_optimum import no_optimum_page
from explorer.walkthrough.plotter import ProblemPlotter, plan_link
from explorer.walkthrough.probes import Probe
from explorer.walkthrough.vocabulary import assignments

_PICK = Style(Role.PICK, 2.0)
_MAX_LISTED = 12


class MinimaxWalkthrough(Walkthrough):
    layers = frozenset({Role.REGION, Role.RANGE, Role.WINNER})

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
        return narration.verdict_of(self._context)

    @cached_property
    def _step_names(self) -> list[MinimaxStep]:
        step_names = [MinimaxStep("Start")] * bool(self._run.iterations)
        for index, step in enumerate(self._run.iterations):
            inner = range(len(step.inner_steps) * self._has_inner_steps)
            step_names += [
                *(MinimaxStep(f"Search {index + 1}.{each + 1}", index, each) for each in inner),
                MinimaxStep(f"Iteration {index + 1}", index),
            ]
        return [*step_names, MinimaxStep("Verdict")]

    @cached_property
    def step_names(self) -> list[str]:
        return [stop.name for stop in self._step_names]

    @property
    def summary(self) -> list[str]:
        names, best = self.problem.variables, self._run.incumbent()
        if best is None or self._run.refusal:
            return super().summary
        plan = assignments(names, best.plan, range(min(len(names), _MAX_LISTED)))
        return [*super().summary, f"Plan: {plan}{', …' * (len(names) > _MAX_LISTED)}"]

    def _page(self, index: int, selection: Selection) -> Page:
        run, context, stop = self._run, self._context, self._step_names[index]
        if run.no_optimum:
            return no_optimum_page(self.plotter, run.no_optimum)
        heading = stop.name
        if stop.iteration is None:
            sentences = narration.start(context) if stop.name == "Start" else narration.verdict(context)
        elif stop.inner is None:
            heading, sentences = f"{heading} of {len(run.iterations)}", narration.iteration(context, stop.iteration)
        else:
            step = run.iterations[stop.iteration]
            heading = f"Iteration {stop.iteration + 1}: step {stop.inner + 1} of {step.inner_count:,} in its search"
            sentences = narration.inner(context, step.inner_steps[stop.inner])
        details: dict[str, Callable[[], Detail]] = {}
        if run.status == "optimal":
            details["Comparison"] = lambda: self._comparison
        if run.iterations:
            details |= {
                "Iterations": lambda: self._iterations(stop),
                "Bounds": lambda: self._pictures.bounds_chart(stop),
            }
        printed = ("Iterations", "Comparison") * (stop.name == "Verdict")
        return Page(
            heading, tuple(sentences), self._pictures.plans(stop), self._pictures.range(stop), details, printed=printed
        )

    @cached_property
    def _pictures(self) -> MinimaxPlots:
        return MinimaxPlots(self._context)

    def _plan_probe(self, coordinates: Sequence[Fraction] | None, plans: Diagram) -> Probe | None:
        """A picked plan shows its worst case here, not its cone."""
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
        label = f"{context.level} {self._written(level, IN_A_LABEL)}"
        in_plans = [
            *self._pictures.rival(plan, scenario, _PICK),
            PointItem(plan, _PICK, "diamond", label, (plan_link(plan),), True),
        ]
        where = f"at {context.at(scenario)} against {context.plan(scenario.best_response)}"
        remark = f"{context.plan(plan)} has {context.level} {self._written(level, 0)} at worst, {where}."
        return Probe(in_plans, self._pictures.scenario(scenario, _PICK, "its worst", True), remark)

    def _written(self, level: Scalar | None, room: int) -> str:
        if level is not None and level < 0:
            return "below 0"
        return typeset.limit(level, 1, room) if room else figure(level)

    @cached_property
    def _comparison(self) -> Table:
        found, words = self._run.comparison, self.plotter.words
        if not found:
            return Table.saying("The comparison needs all vertices of Φ, and there are too many.")
        own, rows = "minimax regret" if self._run.goal.name == "regret" else "maximin rate", []
        for name, plan, value, regret, rate in found:
            figures = (
                typeset.limit(None, -self._run.model.sign) if value is None else typeset.decimal(value),
                "∞" if regret is None else typeset.decimal(regret),
                "–" if rate is None else "below 0" if rate < 0 else typeset.decimal(rate),
            )
            rows.append(
                Row(
                    (name, *figures, words.plan(plan, IN_A_LABEL)),
                    (plan_link(plan),),
                    Role.CONE if name == own else Role.INK,
                )
            )
        return Table.of(("", f"worst {words.gain}", "regret", "rate", "plan"), rows)

    def _iterations(self, stop: MinimaxStep) -> Table:
        run, words = self._run, self.plotter.words

        def row(index: int) -> Row:
            step, (low, high) = run.iterations[index], run.bounds(index + 1)
            worst = "none is worse" if step.scenario is None else typeset.point(step.scenario.point[:-1], IN_A_LABEL)
            cells = (
                str(index + 1),
                typeset.limit(low, -1, IN_A_LABEL),
                typeset.limit(high, 1, IN_A_LABEL),
                words.plan(step.plan, IN_A_LABEL),
                worst,
            )
            return Row(cells, (plan_link(step.plan),), Role.CUT if index == stop.iteration else Role.INK)

        return Table.lazy(("", "lower", "upper", "plan", "new scenario"), len(run.iterations), row)
