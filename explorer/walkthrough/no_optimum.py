"""The verdict and the page for a problem that no analysis can start on, or that one gave up on."""

from explorer.engine.control import GaveUp, NumericalTrouble, Stopped, TooManyVertices
from explorer.engine.geometry.double_description import MEMORY_BUDGET
from explorer.engine.model.candidate import Obstacle
from explorer.figures import typeset
from explorer.figures.diagram import Arrow, Item
from explorer.figures.style import Look, Role
from explorer.figures.table import Row, Table
from explorer.walkthrough.base import Banner, Offer, Page
from explorer.walkthrough.plotter import Scenery
from explorer.walkthrough.vocabulary import formula


def obstacle_banner(scenery: Scenery, obstacle: Obstacle) -> Banner:
    words = scenery.words
    if obstacle.status == "infeasible":
        return Banner("no", "No plan satisfies all the constraints", f"Infeasible{_clash(scenery, obstacle)}")
    if obstacle.status == "empty-range":
        return Banner(
            "no", f"No {words.noun} satisfies all the conditions on Φ", f"Empty range{_clash(scenery, obstacle)}"
        )
    if obstacle.status == "unbounded":
        scope = "" if scenery.is_plain else f" for every {words.noun} in Φ"
        return Banner("no", f"Plans improve without end{scope}", "Unbounded · there is no optimum")
    if scenery.model.problem.has_interval_constraints:
        detail = "Only “enclose” takes those; the picture shows their midpoints"
        return Banner("open", "The constraints hold intervals", detail, Offer("Enclose the optimal plans", "enclose"))
    return Banner("open", "The tolerance test needs Φ to be a box", "Choose another method")


def undecided_banner(reason: GaveUp | None) -> Banner:
    if isinstance(reason, TooManyVertices):
        detail = f"The vertices outgrew the memory budget of {MEMORY_BUDGET / 1e9:g} GB"
    elif isinstance(reason, NumericalTrouble):
        detail = "Rounding errors left the answer in doubt"
    else:
        detail = "It was stopped" if isinstance(reason, Stopped) else "The time limit ran out"
    return Banner("open", "Undecided", detail)


def obstacle_page(scenery: Scenery, obstacle: Obstacle) -> Page:
    words, model = scenery.words, scenery.model
    in_plans: list[Item] = []
    in_range = scenery.range_items()
    points = []
    if obstacle.escape is not None and obstacle.reference is not None:
        start, ray, reference = obstacle.escape.point, obstacle.escape.ray, scenery.drawn_parameters(obstacle.reference)
        rate = typeset.number(abs(model.objective(reference) @ ray))
        narration = [
            f"From {words.plan(start)} one can go on for ever in the direction {words.plan(ray)} and stay feasible.",
            f"For {words.symbol} = {typeset.point(reference)}, each such step improves the {words.gain} by {rate}.",
        ]
        if not scenery.is_plain:
            narration.append(f"Every other {words.noun} in Φ has such a direction too. A constraint may be missing.")
        in_plans += [
            *scenery.objective_arrow(start, reference),
            Arrow(start, ray, Look(Role.WITNESS, 2.2), "better without end"),
        ]
        in_range.append(scenery.objective_dot(reference))
        points.append(start)
    elif obstacle.status == "not-applicable":
        narration = [obstacle_banner(scenery, obstacle).sentence]
    else:
        rows = _conflicting(scenery, obstacle)
        narration = [f"{typeset.listing(rows) if rows else 'The constraints'} cannot all hold at once."]
        narration += [
            "Each shaded side is what one of them allows, and no point lies on all of them.",
            "Loosen or remove one.",
        ]
    plans = scenery.plans(in_plans, scenery.region_focus(*points))
    details = {"Constraints": lambda: _constraint_table(scenery, obstacle)}
    return Page("Verdict", tuple(narration), plans, scenery.range(in_range, scenery.range_focus()), details)


def _conflicting(scenery: Scenery, obstacle: Obstacle) -> list[str]:
    name = scenery.words.region_row if obstacle.status == "infeasible" else scenery.words.range_row
    return [name(row) for row in obstacle.conflict]


def _clash(scenery: Scenery, obstacle: Obstacle) -> str:
    rows = _conflicting(scenery, obstacle)
    return f" · {typeset.listing(rows, 4)} cannot hold{' together' * (len(rows) > 1)}" if rows else ""


def _constraint_table(scenery: Scenery, obstacle: Obstacle) -> Table:
    is_range = obstacle.status == "empty-range"
    sides = scenery.model.range_sides if is_range else scenery.model.region_sides
    links = scenery.range_links if is_range else scenery.region_links

    def row(index: int) -> Row:
        clashes = index in obstacle.conflict
        cells = (formula(sides[index]), sides[index].constraint.name, "in the contradiction" if clashes else "")
        return Row(cells, links[index], Role.WITNESS if clashes else Role.INK)

    return Table.lazy(("constraint", "label", ""), len(sides), row)
