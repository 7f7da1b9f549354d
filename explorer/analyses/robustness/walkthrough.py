"""The walkthrough of `solve`, with a page for each step of the run."""

from collections.abc import Callable
from functools import cached_property

from explorer.analyses.robustness import tables
from explorer.analyses.robustness.charts import margin_chart, progress_chart
from explorer.analyses.robustness.context import RobustnessContext, StepContext
from explorer.analyses.robustness.model_verdict import model_verdict
from explorer.analyses.robustness.narration import look_ahead, narrate
from explorer.analyses.robustness.plans import plans_of
from explorer.analyses.robustness.plots import plans_diagram, range_diagram
from explorer.analyses.robustness.spread import safe_spread_of
from explorer.analyses.robustness.verdict import summary_lines, verdict_of
from explorer.engine.model.candidate import Candidate, NoOptimum
from explorer.engine.robustness.classify import Classified
from explorer.engine.robustness.result import RobustnessRun
from explorer.engine.robustness.steps import Cut, Enclosed, Listed, RowTested, Step, Tolerances
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN
from explorer.walkthrough.base import Detail, Page, Selection, Verdict, Walkthrough
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.no_optimum import no_optimum_page
from explorer.walkthrough.plotter import ProblemPlotter
from explorer.walkthrough.probes import describe_class

# The tables that a report prints for each kind of step.
_PRINTED: dict[type, tuple[str, ...]] = {
    Enclosed: (),
    Listed: ("Vertices",),
    Candidate: ("Cone",),
    Cut: ("Vertices", "Tableau"),
    RowTested: (),
    Tolerances: ("Tolerance",),
}
_MAX_STEPS_SHOWN_FROM_START = 12


class RobustnessWalkthrough(Walkthrough):
    """The steps of a run. Unless it `looks_ahead`, no sentence tells what a later step will find."""

    whole_run_details = frozenset({"Tolerance", "Coefficients", "Margins", "Progress"})

    def __init__(self, result: RobustnessRun, classified: Classified | None = None, looks_ahead: bool = True) -> None:
        self.problem, self._result = result.model.problem, result
        self._classified, self._looks_ahead = classified, looks_ahead

    @cached_property
    def _run(self) -> RobustnessContext:
        return RobustnessContext(self._result)

    @property
    def plotter(self) -> ProblemPlotter:
        return self._run.plotter

    @cached_property
    def verdict(self) -> Verdict:
        found = self._result.findings
        if self.is_table_first and found is not None and self._result.status in ("necessary", "none"):
            return model_verdict(self._result.model, found)
        return verdict_of(self._run)

    @cached_property
    def by_variable(self) -> ByVariable | None:
        return plans_of(self._result.model, self._result.findings)

    @cached_property
    def safe_spread(self) -> float | None:
        return safe_spread_of(self.problem, self._result.findings)

    @cached_property
    def step_names(self) -> list[str]:
        names, cuts = [], 0
        for step in self._run.steps:
            if isinstance(step, Cut):
                cuts += 1
            names.append(_name(step, cuts, self.plotter.is_plain))
        return names

    @property
    def initial_step(self) -> int:
        """The first step of a short run, and the verdict of a long one."""
        is_short = len(self.step_names) <= _MAX_STEPS_SHOWN_FROM_START and bool(self.problem.parameters)
        return 0 if is_short else len(self.step_names) - 1

    @property
    def summary(self) -> list[str]:
        lines = super().summary if self.is_table_first else [*super().summary, *summary_lines(self._run)]
        if self._classified is not None:
            lines.append(describe_class(self.plotter.words, self._classified, self.plotter.is_plain))
        return lines

    def _page(self, index: int, selection: Selection) -> Page:
        context = StepContext(self._run, index)
        step = context.step
        if isinstance(step, NoOptimum):
            return no_optimum_page(self.plotter, step)
        heading = self.step_names[index]
        if isinstance(step, Cut):
            heading += f" of {len(self._run.cuts)}"
        elif isinstance(step, RowTested) and context.cone is not None:
            heading += f" of {len(context.cone.set)}"
        plans, coefficients = plans_diagram(context, selection), range_diagram(context, selection)
        printed = _PRINTED.get(type(step), ("Plan",))
        subject = self.plotter.range_links[step.range_row] if isinstance(step, Cut) else ()
        ahead = tuple(look_ahead(context)) if self._looks_ahead else ()
        narration = (*narrate(context), *ahead)
        return Page(heading, narration, plans, coefficients, _details(context), subject, printed, look_ahead=ahead)


def _name(step: Step | None, cuts: int, is_plain: bool) -> str:
    match step:
        case Enclosed():
            return "First simplex"
        case Listed():
            return "Vertices of Φ"
        case Candidate():
            return "Optimum" if is_plain else "Candidate"
        case Cut():
            return f"Cut {cuts}"
        case RowTested():
            return f"Row {step.cone_row + 1}"
        case Tolerances():
            return "Tolerances"
    return "Verdict"


def _details(context: StepContext) -> dict[str, Callable[[], Detail]]:
    """Return the tables and charts by the name of their tab. Every step of a run has the same tabs."""
    run = context.run
    details: dict[str, Callable[[], Detail]] = {}
    if run.result.method in ("outer", "listing") and not run.plotter.is_plain:
        details["Vertices"] = lambda: tables.vertex_table(context)
    if run.cuts:
        details["Tableau"] = lambda: tables.tableau_table(context)
    if run.cone is not None:
        details["Cone"] = lambda: tables.cone_table(context)
        if run.result.tolerances is not None:
            details["Tolerance"] = lambda: tables.tolerance_table(context)
            if run.result.model.uncertainty_set.dimension > MAX_DIMENSIONS_DRAWN:
                details["Coefficients"] = lambda: tables.influence_table(context)
        details["Plan"] = lambda: tables.plan_table(context)
    if run.cone is not None and len(run.cone.set) and not run.plotter.is_plain:
        details["Margins"] = lambda: margin_chart(context)
    if run.cuts:
        details["Progress"] = lambda: progress_chart(context)
    return details
