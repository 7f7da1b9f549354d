"""The timeline of a run: one stop for each step."""

from collections.abc import Callable
from functools import cached_property

from explorer.analyses.robustness import tables
from explorer.analyses.robustness.charts import margin_chart, progress_chart
from explorer.analyses.robustness.context import Moment, Run
from explorer.analyses.robustness.narration import narrate
from explorer.analyses.robustness.plots import plans_picture, range_picture
from explorer.analyses.robustness.verdict import banner_of, figures_of
from explorer.engine.model.candidate import Candidate, Obstacle
from explorer.engine.robustness.classify import Classified
from explorer.engine.robustness.result import Robustness
from explorer.engine.robustness.steps import Cut, Enclosed, Listed, RowTested, Step, Tolerances
from explorer.figures.diagram import MOST_DIMENSIONS_DRAWN
from explorer.walkthrough.base import Attention, Banner, Detail, Page, Story
from explorer.walkthrough.no_optimum import obstacle_page
from explorer.walkthrough.plotter import Scenery
from explorer.walkthrough.probes import describe_standing

_PRINTED: dict[type, tuple[str, ...]] = {
    Enclosed: (),
    Listed: ("Vertices",),
    Candidate: ("Cone",),
    Cut: ("Vertices", "Tableau"),
    RowTested: (),
    Tolerances: ("Tolerance",),
}
_MOST_STOPS_OF_A_LESSON = 12


class RobustnessStory(Story):
    def __init__(self, result: Robustness, classified: Classified | None = None) -> None:
        self.problem, self._result = result.model.problem, result
        self._classified = classified

    @cached_property
    def _run(self) -> Run:
        return Run(self._result)

    @property
    def scenery(self) -> Scenery:
        return self._run.scenery

    @cached_property
    def banner(self) -> Banner:
        return banner_of(self._run)

    @cached_property
    def stops(self) -> list[str]:
        names, cuts = [], 0
        for step in self._run.steps:
            cuts += isinstance(step, Cut)
            names.append(_name(step, cuts, self.scenery.is_plain))
        return names

    @property
    def opening(self) -> int:
        """A short story is told from its start; a long one shows its verdict first."""
        is_short = len(self.stops) <= _MOST_STOPS_OF_A_LESSON and bool(self.problem.parameters)
        return 0 if is_short else len(self.stops) - 1

    @property
    def summary(self) -> list[str]:
        lines = [*super().summary, *figures_of(self._run)]
        if self._classified is not None:
            lines.append(describe_standing(self.scenery.words, self._classified, self.scenery.is_plain))
        return lines

    def _page(self, index: int, attention: Attention) -> Page:
        moment = Moment(self._run, index)
        step = moment.step
        if isinstance(step, Obstacle):
            return obstacle_page(self.scenery, step)
        heading = self.stops[index]
        if isinstance(step, Cut):
            heading += f" of {len(self._run.cuts)}"
        elif isinstance(step, RowTested) and moment.cone is not None:
            heading += f" of {len(moment.cone.set)}"
        plans, coefficients = plans_picture(moment, attention), range_picture(moment, attention)
        printed = _PRINTED.get(type(step), ("Plan",))
        subject = self.scenery.range_links[step.range_row] if isinstance(step, Cut) else ()
        return Page(heading, tuple(narrate(moment)), plans, coefficients, _details(moment), subject, printed)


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


def _details(moment: Moment) -> dict[str, Callable[[], Detail]]:
    run = moment.run
    details: dict[str, Callable[[], Detail]] = {}
    if run.result.method in ("outer", "listing") and not run.scenery.is_plain:
        details["Vertices"] = lambda: tables.vertex_table(moment)
    if run.cuts:
        details["Tableau"] = lambda: tables.tableau_table(moment)
    if run.cone is not None:
        details["Cone"] = lambda: tables.cone_table(moment)
        if run.result.tolerances is not None:
            details["Tolerance"] = lambda: tables.tolerance_table(moment)
            if run.result.model.range.dimension > MOST_DIMENSIONS_DRAWN:
                details["Coefficients"] = lambda: tables.influence_table(moment)
        details["Plan"] = lambda: tables.plan_table(moment)
    if run.cone is not None and len(run.cone.set) and not run.scenery.is_plain:
        details["Margins"] = lambda: margin_chart(moment)
    if run.cuts:
        details["Progress"] = lambda: progress_chart(moment)
    return details
