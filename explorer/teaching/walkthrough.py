"""The pages of Your Turn. Until the game is over, none shows the verdict or which vertices lie outside the cone."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from explorer.analyses.robustness.plots import COVER
from explorer.analyses.robustness.walkthrough import RobustnessWalkthrough
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Problem
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Diagram, Item, PointItem, PolyhedronItem
from explorer.figures.numbers import with_policy
from explorer.figures.style import Kind, Role, Style
from explorer.teaching.practice import MAX_PARAMETERS, Game
from explorer.walkthrough.base import Page, Selection, Verdict, Walkthrough
from explorer.walkthrough.not_applicable import NotApplicableWalkthrough
from explorer.walkthrough.plotter import ProblemPlotter, corner_link


def not_applicable(problem: Problem) -> Walkthrough:
    """Return the walkthrough that says why a problem cannot be practised on."""
    detail = f"It needs an optimum, known constraints and 1 to {MAX_PARAMETERS} uncertain coefficients"
    return NotApplicableWalkthrough(problem, "This problem has no cover for you to cut", detail)


class PracticeWalkthrough(Walkthrough):
    """The steps that a student has taken so far, and then either their turn or the verdict."""

    layers = frozenset({Role.REGION, Role.RANGE, Role.CONE, Role.COVER, Role.OBJECTIVE})

    def __init__(self, game: Game) -> None:
        self.problem, self.game = game.model.problem, game
        self._robustness = RobustnessWalkthrough(game.run, looks_ahead=game.is_over).with_numbers(game.numbers)
        self.numbers = game.numbers

    @property
    def plotter(self) -> ProblemPlotter:
        return self._robustness.plotter

    @cached_property
    def step_names(self) -> list[str]:
        return [*self._robustness.step_names[:-1], "Verdict" if self.game.is_over else "Your turn"]

    @property
    def verdict(self) -> Verdict:
        if self.game.is_over:
            return self._robustness.verdict._replace(suggestion=None)
        if self.game.picked is None:
            task = "Pick a vertex of the cover outside the cone"
        else:
            task = "Pick a constraint of Φ that cuts it off"
        return Verdict("info", task, "Or, if there is none, call the verdict")

    def page(self, index: int, selection: Selection = Selection()) -> Page:  # noqa: B008 - immutable
        selection = selection if self.game.is_over else Selection()
        return with_policy(self.policy, lambda: self._page(index, selection))[0]

    def _page(self, index: int, selection: Selection) -> Page:
        game, is_last = self.game, index == self.initial_step
        page = self._robustness.page(index, selection)
        remarks: tuple[str, ...] = ()
        if is_last and game.reply:
            mark = "✓ Right" if game.was_right else "✕ No"
            remarks = (f"{mark}. {game.reply}",)
        if game.is_over:
            return replace(page, remarks=(*remarks, *page.remarks))
        assert page.range is not None
        diagram = _with_neutral_vertices(page.range, game.picked if is_last else None)
        narration = tuple(self._instructions()) if is_last else page.narration
        details = {name: page.details[name] for name in ("Cone", "Tableau") if name in page.details}
        return Page(self.step_names[index], narration, page.plans, diagram, details, remarks=remarks)

    def _instructions(self) -> Iterator[str]:
        yield f"The candidate is x* = {self.game.words.plan(self.game.cone.plan)}."
        yield "Click in the right plot, or use the boxes above it. The rows of the cone are in the table."


def _with_neutral_vertices(diagram: Diagram, picked: Array | None) -> Diagram:
    """Mark all vertices of the cover alike, except the one that the student has picked."""
    items = [item for item in diagram.items if not _marks_a_vertex(item)]
    cover = next(item.shape for item in items if isinstance(item, PolyhedronItem) and item.style is COVER)
    for vertex in cover.generators.vertices:
        if picked is not None and (picked == [*vertex, 1]).all():
            continue
        label = typeset.point(vertex, typeset.IN_A_LABEL) if len(vertex) <= MAX_DIMENSIONS_DRAWN else ""
        items.append(PointItem(vertex, COVER, label=label, links=(corner_link(vertex),)))
    if picked is not None and picked[-1]:
        vertex = picked[:-1]
        label = f"picked {typeset.point(vertex, typeset.IN_A_LABEL)}"
        items.append(PointItem(vertex, Style(Role.CUT), "cross", label, (corner_link(vertex),), is_prominent=True))
    return replace(diagram, items=tuple(items))


def _marks_a_vertex(item: Item) -> bool:
    return isinstance(item, PointItem) and bool(item.links) and item.links[0].kind is Kind.CORNER
