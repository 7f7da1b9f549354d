"""The timeline of a run: one stop for each step."""

from collections.abc import Callable
from functools import cached_property

from explorer.analyses.robustness import tables
from explorer.analyses.robustness.charts import margin_chart, progress_chart
from explorer.analyses.robustness.context import RobustnessContext, StepContext
from explorer.analyses.robustness.narration import look_ahead, narrate
from explorer.analyses.robustness.plots import plans_picture, range_picture
from explorer.analyses.robustness.verdict import figures_of, verdict_of
from explorer.engine.model.candidate import Candidate, NoOptimum
from explorer.engine.robustness.classify import Classified
from explorer.engine.robustness.result import RobustnessRun
from explorer.engine.robustness.steps import Cut, Enclosed, Listed, RowTested, Step, Tolerances
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN
from explorer.walkthrough.base import Detail, Page, Selection, Verdict, Walkthrough
from explorer.walkthrough.no_optimum import no_optimum_page
from explorer.walkthrough.plotter import ProblemPlotter
from explorer.walkthrough.probes import describe_class

_PRINTED: dict[type, tuple[str, ...]] = {
    Enclosed: (),
    Listed: ("Vertices",),
    Candidate: ("Cone",),
    Cut: ("Vertices", "Tableau"),
    RowTested: (),
    Tolerances: ("Tolerance",),
}
_MAX_STOPS_OF_A_LESSON = 12


class RobustnessWalkthrough(Walkthrough):
    """The steps of a run. Unless it `looks_ahead`, no sentence tells what a later step will find."""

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
        return verdict_of(self._run)

    @cached_property
    def step_names(self) -> list[str]:
        names, cuts = [], 0
        for step in self._run.steps:
            cuts += isinstance(step, Cut)
            names.append(_name(step, cuts, self.plotter.is_plain))
        return names

    @property
    def initial_step(self) -> int:
        """A short story is told from its start; a long one shows its verdict first."""
        is_short = len(self.step_names) <= _MAX_STOPS_OF_A_LESSON and bool(self.problem.parameters)
        return 0 if is_short else len(self.step_names) - 1

    @property
    def summary(self) -> list[str]:
        lines = [*super().summary, *figures_of(self._run)]
        if self._classified is not None:
            lines.append(describe_class(self.plotter.words, self._classified, self.plotter.is_plain))
        return lines

    def _page(self, index: int, selection: Selection) -> Page:
        moment = StepContext(self._run, index)
        step = moment.step
        if isinstance(step, NoOptimum):
            return no_optimum_page(self.plotter, step)
        heading = self.step_names[index]
        if isinstance(step, Cut):
            heading += f" of {len(self._run.cuts)}"
        elif isinstance(step, RowTested) and moment.cone is not None:
            heading += f" of {len(moment.cone.set)}"
        plans, coefficients = plans_picture(moment, selection), range_picture(moment, selection)
        printed = _PRINTED.get(type(step), ("Plan",))
        subject = self.plotter.range_links[step.range_row] if isinstance(step, Cut) else ()
        narration = tuple(narrate(moment))
        if self._looks_ahead:
            narration += tuple(look_ahead(moment))
        return Page(heading, narration, plans, coefficients, _details(moment), subject, printed)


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


def _details(moment: StepContext) -> dict[str, Callable[[], Detail]]:
    run = moment.run
    details: dict[str, Callable[[], Detail]] = {}
    if run.result.method in ("outer", "listing") and not run.plotter.is_plain:
        details["Vertices"] = lambda: tables.vertex_table(moment)
    if run.cuts:
        details["Tableau"] = lambda: tables.tableau_table(moment)
    if run.cone is not None:
        details["Cone"] = lambda: tables.cone_table(moment)
        if run.result.tolerances is not None:
            details["Tolerance"] = lambda: tables.tolerance_table(moment)
            if run.result.model.uncertainty_set.dimension > MAX_DIMENSIONS_DRAWN:
                details["Coefficients"] = lambda: tables.influence_table(moment)
        details["Plan"] = lambda: tables.plan_table(moment)
    if run.cone is not None and len(run.cone.set) and not run.plotter.is_plain:
        details["Margins"] = lambda: margin_chart(moment)
    if run.cuts:
        details["Progress"] = lambda: progress_chart(moment)
    return details
