"""The pages of Your Turn. Until the game is over, none shows the verdict or which vertices lie outside the cone."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from explorer.analyses.robustness.plots import COVER
from explorer.analyses.robustness.walkthrough import RobustnessWalkthrough
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Problem
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, BoundaryItem, Diagram, Item, PointItem, PolyhedronItem, Wall
from explorer.figures.numbers import with_policy
from explorer.figures.style import Kind, Role, Style
from explorer.teaching.practice import MAX_PARAMETERS, NECESSARY, NONE, Game
from explorer.walkthrough.base import Page, Selection, Verdict, Walkthrough
from explorer.walkthrough.cone_views import MAX_WALLS, wall
from explorer.walkthrough.not_applicable import NotApplicableWalkthrough
from explorer.walkthrough.plotter import MAX_LABELLED, ProblemPlotter, corner_link
from explorer.walkthrough.vocabulary import point_or_ray

_IN_QUESTION = Style(Role.PICK, 2.2, "dashed", fill=0.12)
_CUTTABLE = Style(Role.RANGE, 1.8, "dashed")


def not_applicable(problem: Problem) -> Walkthrough:
    """Return the walkthrough that says why a problem cannot be practised on."""
    detail = f"It needs an optimum, known constraints and 1 to {MAX_PARAMETERS} uncertain coefficients"
    return NotApplicableWalkthrough(problem, "This problem has no cover for you to cut", detail)


def game_in(walkthrough: Walkthrough) -> Game | None:
    """Return the game that a walkthrough shows, if it shows one."""
    return walkthrough.game if isinstance(walkthrough, PracticeWalkthrough) else None


class PracticeWalkthrough(Walkthrough):
    """The steps that a student has taken so far, and then either their turn or the verdict."""

    layers = frozenset({Role.REGION, Role.RANGE, Role.CONE, Role.COVER, Role.OBJECTIVE})

    def __init__(self, game: Game) -> None:
        self.game = game
        # A report would print the title and the note, which often tell the verdict.
        self.problem = game.model.problem if game.is_over else replace(game.model.problem, title="Your turn", note="")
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
            # The tick is the student's, whichever verdict they have proved.
            verdict = self._robustness.verdict
            return verdict._replace(tone="yes", headline=f"Solved. {verdict.headline}", suggestion=None)
        if (picked := self.game.picked) is None:
            task = "Pick a corner of the purple cover that lies outside the green cone, if any does"
            return Verdict("info", task, f"If there is none, press “{NECESSARY}”")
        if not self.game.is_of_cover(picked):
            return Verdict("info", f"You have found a witness, {point_or_ray(picked)}", "Now call the verdict")
        task = f"Pick a constraint of Φ that cuts off {point_or_ray(picked)}, if any does"
        where = "Click its dashed line or its formula" if self._offers_lines else "Click its formula, or open Cut"
        return Verdict("info", task, f"{where}. If there is none, press “{NONE}”")

    @property
    def _offers_lines(self) -> bool:
        """Whether a cut is due, in a plot where the constraints of Φ are lines."""
        game = self.game
        return game.picked is not None and game.is_of_cover(game.picked) and game.first_cover.dimension == 2

    def page(self, index: int, selection: Selection = Selection()) -> Page:  # noqa: B008 - immutable
        selection = selection if self.game.is_over else Selection()
        return with_policy(self.policy, lambda: self._page(index, selection))[0]

    def _page(self, index: int, selection: Selection) -> Page:
        game, is_last = self.game, index == self.initial_step
        page = self._robustness.page(index, selection)
        if game.is_over:
            return page
        assert page.range is not None
        diagram = _with_neutral_vertices(page.range, game.picked if is_last else None)
        cover = game.position.cover if is_last and diagram.dimension == 3 else game.first_cover
        # The vertices and Φ's sides must be clicked, so the origin is not kept in view.
        focus = self.plotter.range_focus([cover], wants_origin=False)
        diagram = replace(diagram, focus=focus, walls=self._walls() if diagram.walls else (), preferred_axes=())
        if is_last:
            diagram = self._with_constraints(diagram)
        narration = tuple(self._instructions()) if is_last else page.narration
        details = {name: page.details[name] for name in ("Cone", "Tableau") if name in page.details}
        return Page(self.step_names[index], narration, page.plans, diagram, details)

    def _walls(self) -> tuple[Wall, ...]:
        """Return the cone's walls by how far the cover reaches past them. An order by Φ would tell the verdict."""
        cone = self.game.cone
        reach = (as_floats(cone.set.violations(self.game.points)) / cone.set.lengths).max(axis=0)
        rows = [row for row in (-reach).argsort(kind="stable").tolist() if cone.set.normals[row].any()]
        return tuple(wall(self.plotter, cone, row, is_crossed=False) for row in rows[:MAX_WALLS])

    def _instructions(self) -> Iterator[str]:
        words = self.game.words
        yield f"Is the plan x* = {words.plan(self.game.cone.plan)} the best whichever {words.noun} in Φ comes true?"
        yield (
            "It is the best inside its cone, and the cover encloses Φ. Trim the cover with Φ's constraints, until all "
            "its corners (vertices) lie in the cone, or one outside the cone turns out to lie in Φ: a witness."
        )

    def _with_constraints(self, diagram: Diagram) -> Diagram:
        """Set off the constraint in question and, while a cut is due, name all the others too."""
        in_question = list(self._constraint_in_question())
        items: list[Item] = []
        for item in diagram.items:
            if self._offers_lines and isinstance(item, BoundaryItem) and item.style.role is Role.RANGE:
                if any(item.links == other.links for other in in_question):
                    continue
                label = self.game.words.range_row(item.links[0].key, typeset.IN_A_LABEL)
                is_few = len(self.plotter.range_links) <= MAX_LABELLED
                item = item._replace(style=_CUTTABLE, label=label if is_few else "", is_prominent=True)
            items.append(item)
        return replace(diagram, items=(*items, *in_question))

    def _constraint_in_question(self) -> Iterator[Item]:
        """Yield the constraint that the last reply is about, drawn right across the cover."""
        game = self.game
        if game.reply is None or game.reply.subject is None or game.reply.subject.kind != "cut":
            return
        row, shape = game.reply.subject.row, game.model.uncertainty_set.polyhedron
        if game.reply.judgement in ("wrong", "hint"):
            label, links = game.words.range_row(row, typeset.IN_A_LABEL), self.plotter.range_links[row]
            normal, offset, cover = shape.normals[row], shape.offsets[row], game.position.cover
            yield BoundaryItem(normal, offset, _IN_QUESTION, label, links, is_prominent=True, within=cover)


def _with_neutral_vertices(diagram: Diagram, picked: Array | None) -> Diagram:
    """Mark all vertices of the cover alike, except the one that the student has picked."""
    items = [item for item in diagram.items if not _marks_a_vertex(item)]
    cover = next(item.shape for item in items if isinstance(item, PolyhedronItem) and item.style is COVER)
    # Each vertex of Φ can be picked as a witness, unless a vertex of the cover stands on it.
    taken = {corner_link(vertex) for vertex in cover.generators.vertices}
    for item in filter(_marks_a_vertex, diagram.items):
        if item.style.role is Role.RANGE and item.links[0] not in taken:
            items.append(item)
    for vertex in cover.generators.vertices:
        if picked is not None and (picked == [*vertex, 1]).all():
            continue
        label = typeset.point(vertex, typeset.IN_A_LABEL) if len(vertex) <= MAX_DIMENSIONS_DRAWN else ""
        items.append(PointItem(vertex, COVER, label=label, links=(corner_link(vertex),)))
    if picked is not None and picked[-1]:
        vertex = picked[:-1]
        label = f"picked {typeset.point(vertex, typeset.IN_A_LABEL)}"
        items.append(PointItem(vertex, Style(Role.PICK), "diamond", label, (corner_link(vertex),), is_prominent=True))
    return replace(diagram, items=tuple(items))


def _marks_a_vertex(item: Item) -> bool:
    return isinstance(item, PointItem) and bool(item.links) and item.links[0].kind is Kind.CORNER
