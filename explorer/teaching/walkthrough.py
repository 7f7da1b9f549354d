"""A game as a story. Until it is over, nothing shows the verdict or which vertices lie outside the cone."""

from dataclasses import replace
from functools import cached_property

from explorer.analyses.robustness.plots import COVER
from explorer.analyses.robustness.walkthrough import RobustnessWalkthrough
from explorer.engine.problem import Problem
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Item, PointItem, PolyhedronItem
from explorer.figures.style import Kind, Role, Style
from explorer.teaching.practice import MAX_PARAMETERS, Game
from explorer.walkthrough.base import Page, Selection, Verdict, Walkthrough
from explorer.walkthrough.not_applicable import NotApplicableWalkthrough
from explorer.walkthrough.plotter import ProblemPlotter, corner_link


def no_game(problem: Problem) -> Walkthrough:
    detail = f"It needs an optimum, known constraints and 1 to {MAX_PARAMETERS} uncertain coefficients"
    return NotApplicableWalkthrough(problem, "This problem has no cover for you to cut", detail)


class PracticeWalkthrough(Walkthrough):
    layers = frozenset({Role.REGION, Role.RANGE, Role.CONE, Role.COVER, Role.OBJECTIVE})

    def __init__(self, game: Game) -> None:
        self.problem, self.game = game.model.problem, game
        self._told = RobustnessWalkthrough(game.run, looks_ahead=game.is_over)

    @property
    def plotter(self) -> ProblemPlotter:
        return self._told.plotter

    @cached_property
    def step_names(self) -> list[str]:
        return [*self._told.step_names[:-1], "Verdict" if self.game.is_over else "Your turn"]

    @property
    def verdict(self) -> Verdict:
        if self.game.is_over:
            return self._told.verdict._replace(suggestion=None)
        if self.game.picked is None:
            return Verdict(
                "info", "Pick a vertex of the cover outside the cone", "Or, if there is none, call the verdict"
            )
        return Verdict("info", "Pick a constraint of Φ that cuts it off", "Or, if there is none, call the verdict")

    def page(self, index: int, selection: Selection = Selection()) -> Page:  # noqa: B008 - immutable
        return self._page(index, selection if self.game.is_over else Selection())

    def _page(self, index: int, selection: Selection) -> Page:
        game, is_last = self.game, index == self.initial_step
        remarks = (f"{'✓ Right' if game.was_right else '✕ No'}. {game.reply}",) * bool(game.reply and is_last)
        if game.is_over:
            page = self._told.page(index, selection)
            return replace(page, remarks=(*remarks, *page.remarks))
        page = self._told.page(index)
        assert page.range is not None
        items: list[Item] = [each for each in page.range.items if not _gives_away(each)]
        cover = next(each.shape for each in items if isinstance(each, PolyhedronItem) and each.style is COVER)
        for vertex in cover.generators.vertices:
            label = typeset.point(vertex, typeset.IN_A_LABEL) * (len(vertex) <= MAX_DIMENSIONS_DRAWN)
            if not (is_last and game.picked is not None and (game.picked == [*vertex, 1]).all()):
                items.append(PointItem(vertex, COVER, label=label, links=(corner_link(vertex),)))
        if is_last and game.picked is not None and game.picked[-1]:
            picked = game.picked[:-1]
            label = f"picked {typeset.point(picked, typeset.IN_A_LABEL)}"
            items.append(PointItem(picked, Style(Role.CUT), "cross", label, (corner_link(picked),), True))
        narration = list(page.narration)
        if is_last:
            narration = [
                f"The candidate is x* = {game.words.plan(game.run.candidate.plan)}." if game.run.candidate else ""
            ]
            narration.append(
                "Click in the right plot, or use the boxes above it. The rows of the cone are in the table."
            )
        details = {name: page.details[name] for name in ("Cone", "Tableau") if name in page.details}
        heading = self.step_names[index]
        return Page(
            heading, tuple(narration), page.plans, replace(page.range, items=tuple(items)), details, remarks=remarks
        )


def _gives_away(item: Item) -> bool:
    """Return whether an item marks a vertex, since its style tells on which side of the cone it lies."""
    return isinstance(item, PointItem) and bool(item.links) and item.links[0].kind is Kind.CORNER
