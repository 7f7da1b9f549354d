"""A game as a story. Until it is over, nothing shows the verdict or which vertices lie outside the cone."""

from dataclasses import replace
from functools import cached_property

from explorer.analyses.robustness.plots import COVER
from explorer.analyses.robustness.walkthrough import RobustnessStory
from explorer.engine.problem import Problem
from explorer.figures import typeset
from explorer.figures.diagram import MOST_DIMENSIONS_DRAWN, Body, Dot, Item
from explorer.figures.style import Kind, Look, Role
from explorer.teaching.practice import MOST_PARAMETERS, Game
from explorer.walkthrough.base import Attention, Banner, Page, Story
from explorer.walkthrough.not_applicable import RefusalStory
from explorer.walkthrough.plotter import Scenery, corner_link


def no_game(problem: Problem) -> Story:
    detail = f"It needs an optimum, known constraints and 1 to {MOST_PARAMETERS} uncertain coefficients"
    return RefusalStory(problem, "This problem has no cover for you to cut", detail)


class TurnStory(Story):
    layers = frozenset({Role.REGION, Role.RANGE, Role.CONE, Role.COVER, Role.OBJECTIVE})

    def __init__(self, game: Game) -> None:
        self.problem, self.game, self._told = game.model.problem, game, RobustnessStory(game.run)

    @property
    def scenery(self) -> Scenery:
        return self._told.scenery

    @cached_property
    def stops(self) -> list[str]:
        return [*self._told.stops[:-1], "Verdict" if self.game.is_over else "Your turn"]

    @property
    def banner(self) -> Banner:
        if self.game.is_over:
            return self._told.banner._replace(offer=None)
        if self.game.picked is None:
            return Banner(
                "info", "Pick a vertex of the cover outside the cone", "Or, if there is none, call the verdict"
            )
        return Banner("info", "Pick a constraint of Φ that cuts it off", "Or, if there is none, call the verdict")

    def page(self, index: int, attention: Attention = Attention()) -> Page:  # noqa: B008 - immutable
        return self._page(index, attention if self.game.is_over else Attention())

    def _page(self, index: int, attention: Attention) -> Page:
        game, is_last = self.game, index == self.opening
        remarks = (f"{'✓ Right' if game.was_right else '✕ No'}. {game.reply}",) * bool(game.reply and is_last)
        if game.is_over:
            page = self._told.page(index, attention)
            return replace(page, remarks=(*remarks, *page.remarks))
        page = self._told.page(index)
        items: list[Item] = [each for each in page.range.items if not _gives_away(each)]
        cover = next(each.shape for each in items if isinstance(each, Body) and each.look is COVER)
        for vertex in cover.generators.vertices:
            label = typeset.point(vertex, typeset.IN_A_LABEL) * (len(vertex) <= MOST_DIMENSIONS_DRAWN)
            if not (is_last and game.picked is not None and (game.picked == [*vertex, 1]).all()):
                items.append(Dot(vertex, COVER, label=label, links=(corner_link(vertex),)))
        if is_last and game.picked is not None and game.picked[-1]:
            picked = game.picked[:-1]
            label = f"picked {typeset.point(picked, typeset.IN_A_LABEL)}"
            items.append(Dot(picked, Look(Role.CUT), "cross", label, (corner_link(picked),), True))
        narration = [each for each in page.narration if "outside the cone." not in each and "witness" not in each]
        if is_last:
            narration = [
                f"The candidate is x* = {game.words.plan(game.run.candidate.plan)}." if game.run.candidate else ""
            ]
            narration.append(
                "Click in the right plot, or use the boxes above it. The rows of the cone are in the table."
            )
        details = {name: page.details[name] for name in ("Cone", "Tableau") if name in page.details}
        heading = (
            self.stops[index] if is_last or not page.heading.startswith("Cut") else page.heading.partition(" of")[0]
        )
        return Page(
            heading, tuple(narration), page.plans, replace(page.range, items=tuple(items)), details, remarks=remarks
        )


def _gives_away(item: Item) -> bool:
    """The marks on vertices, and the largest box that fits."""
    if isinstance(item, Dot):
        return bool(item.links) and item.links[0].kind is Kind.CORNER
    return isinstance(item, Body) and item.label.startswith("τ")
