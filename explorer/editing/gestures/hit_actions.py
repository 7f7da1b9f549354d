"""What the thing under the pointer does when it is dragged, clicked or nudged."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from explorer.editing.constraint_edits import switched_off_rows, switched_on
from explorer.editing.editable_set import EditableSet, exact_point
from explorer.editing.gestures.base import EditResult, Gesture
from explorer.editing.gestures.constraint import Slide, Turn, nudged_row, pivot_of, turn_handle
from explorer.editing.gestures.interval import MoveEnd
from explorer.editing.gestures.probe import MoveObjective, MovePlan, TurnObjective, fractions
from explorer.editing.gestures.snapping import Grid, rounded, step_of
from explorer.editing.gestures.uncertainty_set import Scale, Shift, scale_handle, shifted
from explorer.editing.gestures.vertex import MoveVertex, can_move_vertex
from explorer.engine.numeric.arithmetic import EXACT, as_floats, as_fraction
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Viewport
from explorer.figures.diagram import ArrowItem, BoundaryItem, Diagram, Item, PathItem, PointItem
from explorer.figures.geometry2d import XY
from explorer.figures.scene import Element, Mark
from explorer.figures.style import Kind, Link, Role, Style
from explorer.teaching.practice import Move
from explorer.walkthrough.base import Page
from explorer.walkthrough.vocabulary import formula

TURN, SCALE = Link(Kind.HANDLE, "turn"), Link(Kind.HANDLE, "scale")
WHOLE_RANGE, OBJECTIVE = Link(Kind.RANGE), Link(Kind.OBJECTIVE)
_HANDLE = Style(Role.INK, 1.2)
_SWITCHED_OFF = Style(Role.MUTED, 1.6, "dotted")
_KEYS = "Shift: no snapping · Esc: cancel"

Click: TypeAlias = Callable[[Viewport, XY], EditResult]


class HitAction(NamedTuple):
    """What an element of a plot offers: a hint, a cursor, what a drag and a click do, and what it selects."""

    hint: str
    cursor: Literal["slide", "move", "grab", "point"]
    drag: Callable[[Viewport, XY], Gesture] | None = None  # None: the view moves instead
    click: Click | None = None
    selects: Link | None = None
    moves_plan: tuple[Fraction, ...] | None = None  # a drag takes this vertex away, so it cannot stay picked


def action_on(
    element: Element,
    editable: EditableSet,
    page: Page,
    selected: Link | None,
    dragged_plan: tuple[Fraction, ...] | None,
) -> HitAction | None:
    """Return the action of the element under the pointer, which its first link decides.

    A `dragged_plan` that was let go on a vertex is taken up again, in place of that vertex.
    """
    link = element.links[0]
    if link.kind is editable.row_kind and editable.can_slide(link.key):
        hint = f"Drag to slide · click for the handle that turns it · right-click for more · {_KEYS}"
        return HitAction(hint, "slide", partial(Slide, editable, row=link.key), selects=link)
    if link.kind is Kind.INTERVAL_END and page.plans is not None and editable.section is None:
        drag = partial(MoveEnd, editable, end=link.key, anchor=_point_with(link, page.plans))
        return HitAction(f"Drag to move this end of the interval · {_KEYS}", "grab", drag)
    if link.kind is Kind.HANDLE:
        return _action_on_handle(link, editable, selected)
    if link == OBJECTIVE:
        return _action_on_objective(editable, page)
    action = _action_on_vertex(link, editable) if isinstance(element, Mark) else None
    if action is not None and (dragged_plan is None or action.moves_plan != dragged_plan):
        return action
    if link == WHOLE_RANGE or (link.kind is Kind.PLAN and editable.space == "range"):
        scaling = " · click for the handle that scales it" if editable.section is None else ""
        hint = f"Drag to move Φ{scaling} · {_KEYS}"
        return HitAction(hint, "move", partial(Shift, editable), selects=WHOLE_RANGE)
    if link.kind in (Kind.PLAN, Kind.REGION):
        hint = "Click to see this plan's cone, and whether it can be optimal"
        click_plan = picker(link) or partial(_pick_feasible_plan, editable)
        return HitAction(hint, "point", partial(MovePlan, editable) if isinstance(element, Mark) else None, click_plan)
    return None


def _action_on_vertex(link: Link, editable: EditableSet) -> HitAction | None:
    if link.kind is not (Kind.PLAN if editable.space == "region" else Kind.CORNER):
        return None
    vertex = editable.vertex_at(exact_point(link.key))
    if vertex is None or not can_move_vertex(editable, vertex):
        return None
    drag = partial(MoveVertex, editable, vertex=vertex)
    if editable.space == "range":
        return HitAction(f"Drag to move this vertex of Φ · {_KEYS}", "move", drag)
    hint = f"Drag to reshape X · click to see this plan's cone, and whether it can be optimal · {_KEYS}"
    plan = fractions(vertex)
    return HitAction(hint, "move", drag, lambda _viewport, _at: EditResult(plan=plan), moves_plan=plan)


def _action_on_handle(link: Link, editable: EditableSet, selected: Link | None) -> HitAction:
    if link == TURN and selected is not None:
        return HitAction(f"Drag to turn · {_KEYS}", "grab", partial(Turn, editable, row=selected.key), selects=selected)
    if link == SCALE:
        return HitAction(f"Drag to scale Φ · {_KEYS}", "grab", partial(Scale, editable), selects=WHOLE_RANGE)

    def switch_on(_viewport: Viewport, _at: XY) -> EditResult:
        return EditResult(switched_on(editable.text, line=link.key))

    return HitAction("Click to switch this constraint on", "point", click=switch_on)


def _action_on_objective(editable: EditableSet, page: Page) -> HitAction | None:
    if (parameters := _point_with(OBJECTIVE, page.range)) is None:
        return None
    hint = "Drag the objective and watch the optimum jump · Esc puts it back"
    if editable.space == "range" or page.plans is None:
        return HitAction(hint, "move", partial(MoveObjective, editable, parameters=parameters), selects=OBJECTIVE)
    arrow = next(item for item in page.plans.items if isinstance(item, ArrowItem) and OBJECTIVE in item.links)
    return HitAction(hint, "grab", partial(TurnObjective, editable, arrow=arrow, parameters=parameters))


def _pick_feasible_plan(editable: EditableSet, viewport: Viewport, at: XY) -> EditResult:
    result = MovePlan(editable, viewport, at).to(at)
    return result if editable.whole.contains(EXACT.array(result.plan)) else EditResult()


def picker(link: Link) -> Click | None:
    """Return the click that picks the plan of a link, or None if it is not a link to a plan."""
    if link.kind is not Kind.PLAN:
        return None
    return lambda _viewport, _at: EditResult(plan=fractions(exact_point(link.key)))


def handles(editable: EditableSet, viewport: Viewport, selected: Link | None) -> Iterator[Item]:
    """Yield the handle that scales or turns the selection, for drawing."""
    if selected == WHOLE_RANGE and (at := scale_handle(editable, viewport)) is not None:
        yield PointItem(at, _HANDLE, "diamond", "scale", (SCALE,))
    elif selected is not None and selected.kind is editable.row_kind and editable.can_turn(selected.key):
        pivot = pivot_of(editable, viewport, selected.key)
        tip = turn_handle(editable, viewport, selected.key, pivot)
        yield PathItem(as_floats(EXACT.array([pivot, tip])), _HANDLE)
        yield PointItem(tip, _HANDLE, "ring", "turn", (TURN,))


def disabled_constraints(editable: EditableSet) -> list[Item]:
    """Return the constraints that are switched off, for drawing. Each is a handle whose key is its line."""
    return [
        BoundaryItem(*row, _SWITCHED_OFF, f"{side.constraint.name or formula(side)} (off)", (Link(Kind.HANDLE, line),))
        for line, side, row in switched_off_rows(editable)
    ]


def selectable(editable: EditableSet, page: Page) -> list[Link]:
    """Return what the keyboard can select in this plot, in order."""
    links = []
    if editable.is_editable:
        links += [Link(editable.row_kind, row) for row in range(len(editable.sides)) if editable.can_slide(row)]
    if editable.space == "range":
        if editable.is_editable:
            links.append(WHOLE_RANGE)
        if _point_with(OBJECTIVE, page.range) is not None:
            links.append(OBJECTIVE)
    return links


def nudged(editable: EditableSet, page: Page, grid: Grid, selected: Link, arrow: XY) -> EditResult:
    """Move the selection one step in the direction, in pixels, of an arrow key."""
    if selected.kind is editable.row_kind:
        return nudged_row(editable, grid, selected.key, arrow)
    viewport = grid.viewport
    middle = viewport.pixel(viewport.centre)
    ahead = (middle[0] + arrow[0], middle[1] + arrow[1])
    direction = (viewport.point(ahead, viewport.centre) - viewport.centre) / viewport.pixel_size
    axis = int(abs(direction).argmax())
    move = EXACT.zeros(len(direction))
    move[axis] = step_of(grid.spacing * viewport.pixel_size[axis]) * int(np.sign(direction[axis]))
    if selected == WHOLE_RANGE:
        return shifted(editable, move)
    parameters = _point_with(OBJECTIVE, page.range)
    if parameters is None:
        return EditResult()
    return EditResult(objective=fractions(editable.embedded(grid.point(editable.along_axes(parameters)) + move)))


def _point_with(link: Link, diagram: Diagram | None) -> Array | None:
    """Return the position of the first point in a diagram that has a link."""
    if diagram is None:
        return None
    return next((item.point for item in diagram.items if isinstance(item, PointItem) and link in item.links), None)


def action_in_practice(element: Element, dimension: int, play: Callable[[Move], object]) -> HitAction | None:
    """Return the action of an element in Your Turn. Nothing can be dragged: the guides would tell the verdict."""
    kind, key = element.links[0]
    nouns = {Kind.RANGE_ROW: "constraint", Kind.CORNER: "vertex", Kind.RANGE: "point"}
    if kind not in nouns:
        return None

    def click(viewport: Viewport, at: XY) -> EditResult:
        if kind is Kind.CORNER:
            play(Move("vertex", (*fractions(exact_point(key)), Fraction(1))))
        elif kind is Kind.RANGE_ROW:
            play(Move("cut", _clicked_point(viewport, at), key))
        elif point := _clicked_point(viewport, at):
            play(Move("vertex", point))
        return EditResult()

    is_solid = kind is Kind.RANGE and dimension != 2
    return None if is_solid else HitAction(f"Click to pick this {nouns[kind]}", "point", click=click)


def _clicked_point(viewport: Viewport, at: XY) -> tuple[Fraction, ...]:
    """Return a round point of the plane within a pixel or two of a click, in homogeneous coordinates."""
    if viewport.view.dimension != 2:
        return ()
    point = zip(viewport.point(at, viewport.centre), viewport.pixel_size, strict=True)
    return (*(as_fraction(rounded(value, 2 * pixel)) for value, pixel in point), Fraction(1))
