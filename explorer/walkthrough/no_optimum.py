"""The verdict and the page for a problem that no analysis can start on, or that one gave up on."""

from explorer.engine.control import AnalysisStopped, NumericalError, StillRunning, StoppedByUser, TooManyVertices
from explorer.engine.geometry.double_description import MEMORY_BUDGET
from explorer.engine.model.candidate import NoOptimum
from explorer.figures import typeset
from explorer.figures.diagram import ArrowItem, Item
from explorer.figures.style import Role, Style
from explorer.figures.table import Row, Table
from explorer.walkthrough.base import Page, SuggestedAction, Verdict
from explorer.walkthrough.plotter import ProblemPlotter
from explorer.walkthrough.vocabulary import formula


def no_optimum_verdict(plotter: ProblemPlotter, no_optimum: NoOptimum) -> Verdict:
    """Return the verdict on a problem that is infeasible or unbounded, or that the method does not take."""
    words = plotter.words
    if no_optimum.status == "infeasible":
        return Verdict("no", "No plan satisfies all the constraints", f"Infeasible{_clash(plotter, no_optimum)}")
    if no_optimum.status == "empty-range":
        return Verdict(
            "no", f"No {words.noun} satisfies all the conditions on Φ", f"Empty range{_clash(plotter, no_optimum)}"
        )
    if no_optimum.status == "unbounded":
        scope = "" if plotter.is_plain else f" for every {words.noun} in Φ"
        return Verdict("no", f"Plans improve without end{scope}", "Unbounded · there is no optimum")
    if plotter.model.problem.has_interval_constraints:
        detail = "Only an enclosure takes those; the picture shows their midpoints"
        return Verdict(
            "open", "The constraints hold intervals", detail, SuggestedAction("Enclose the optimal plans", "enclose")
        )
    return Verdict("open", "The tolerance test needs Φ to be a box", "Choose another method")


def undecided_verdict(reason: AnalysisStopped | None) -> Verdict:
    """Return the verdict of a run that was stopped, with the reason."""
    if isinstance(reason, StillRunning):
        return Verdict("open", "Working…", "Still working")
    if isinstance(reason, TooManyVertices):
        detail = f"The vertices outgrew the memory budget of {MEMORY_BUDGET / 1e9:g} GB"
    elif isinstance(reason, NumericalError):
        detail = "Rounding errors left the answer in doubt"
    else:
        detail = "It was stopped" if isinstance(reason, StoppedByUser) else "The time limit ran out"
    return Verdict("open", "Undecided", detail)


def no_optimum_page(plotter: ProblemPlotter, no_optimum: NoOptimum) -> Page:
    """Return the page that shows the contradicting constraints or the improving ray."""
    words, model = plotter.words, plotter.model
    in_plans: list[Item] = []
    in_range = plotter.range_items()
    points = []
    if no_optimum.unbounded_ray is not None and no_optimum.reference is not None:
        start, ray = no_optimum.unbounded_ray.point, no_optimum.unbounded_ray.ray
        reference = plotter.drawn_parameters(no_optimum.reference)
        rate = typeset.number(abs(model.objective(reference) @ ray))
        at = f"the known {words.gain}s" if plotter.is_plain else f"{words.symbol} = {typeset.point(reference)}"
        narration = [
            f"For {at}, no plan is optimal: a step in the direction {words.plan(ray)} always leads to a better one.",
            f"From {words.plan(start)} one can go on for ever in that direction and stay feasible.",
            f"Each such step {words.sense.improves} by {rate}.",
        ]
        if not plotter.is_plain:
            narration.append(f"Every other {words.noun} in Φ has such a direction too. A constraint may be missing.")
        in_plans += [
            *plotter.objective_arrow(start, reference),
            ArrowItem(start, ray, Style(Role.WITNESS, 2.2), "better without end"),
        ]
        in_range.append(plotter.objective_dot(reference))
        points.append(start)
    elif no_optimum.status == "not-applicable":
        narration = [no_optimum_verdict(plotter, no_optimum).sentence]
    else:
        rows = _conflicting(plotter, no_optimum)
        is_region = no_optimum.status == "infeasible"
        outcome = "There is no feasible plan" if is_region else "Φ is empty"
        verb = "cannot hold" if len(rows) == 1 else "cannot all hold at once"
        narration = [f"{outcome}, since {typeset.listing(rows) or 'the constraints'} {verb}."]
        if len(rows) > 1 and len(words.variables if is_region else words.parameters) <= 2:
            narration.append("Each shaded side is what one of them allows, and no point lies on all of them.")
        narration.append("Loosen or remove it." if len(rows) == 1 else "Loosen or remove one.")
    plans = plotter.plans(in_plans, plotter.region_focus(*points))
    details = {"Constraints": lambda: _constraint_table(plotter, no_optimum)}
    return Page("Verdict", tuple(narration), plans, plotter.range(in_range, plotter.range_focus()), details)


def _conflicting(plotter: ProblemPlotter, no_optimum: NoOptimum) -> list[str]:
    name = plotter.words.region_row if no_optimum.status == "infeasible" else plotter.words.range_row
    return [name(row) for row in no_optimum.conflict]


def _clash(plotter: ProblemPlotter, no_optimum: NoOptimum) -> str:
    rows = _conflicting(plotter, no_optimum)
    if not rows:
        return ""
    verb = "cannot hold together" if len(rows) > 1 else "cannot hold"
    return f" · {typeset.listing(rows, 4)} {verb}"


def _constraint_table(plotter: ProblemPlotter, no_optimum: NoOptimum) -> Table:
    is_range = no_optimum.status == "empty-range"
    sides = plotter.model.range_sides if is_range else plotter.model.region_sides
    links = plotter.range_links if is_range else plotter.region_links

    def row(index: int) -> Row:
        clashes = index in no_optimum.conflict
        cells = (formula(sides[index]), sides[index].constraint.name, "in the contradiction" if clashes else "")
        return Row(cells, links[index], Role.WITNESS if clashes else Role.INK)

    return Table.lazy(("constraint", "label", ""), len(sides), row)
