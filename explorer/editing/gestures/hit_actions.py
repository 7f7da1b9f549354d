"""What the thing under the pointer does when it is dragged, clicked or nudged."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import Literal, NamedTuple

from explorer.editing.constraint_edits import switched_off_rows, switched_on
from explorer.editing.editable_set import EditableSet, exact_point
from explorer.editing.gestures.base import EditResult, Gesture
from explorer.editing.gestures.constraint import Slide, Turn, handle_of, nudged_row, pivot_of
from explorer.editing.gestures.interval import MoveEnd
from explorer.editing.gestures.probe import MoveObjective, MovePlan, TurnObjective, fractions
from explorer.editing.gestures.snapping import Grid, step_of
from explorer.editing.gestures.uncertainty_set import MoveCorner, Scale, Shift, scale_handle, shifted
from explorer.engine.numeric.arithmetic import EXACT, as_floats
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


class HitAction(NamedTuple):
    hint: str
    cursor: Literal["slide", "move", "grab", "point"]
    drag: Callable[[Viewport, XY], Gesture] | None = None  # None: the view moves instead
    click: Callable[[Viewport, XY], EditResult] | None = None
    selects: Link | None = None


def action_on(element: Element, editable: EditableSet, page: Page, selected: Link | None) -> HitAction | None:
    link = element.links[0]

    def pick(viewport: Viewport, at: XY) -> EditResult:
        effect = MovePlan(editable, viewport, at).to(at)
        return effect if editable.shape.contains(EXACT.array(effect.plan)) else EditResult()

    if link.kind is editable.row_kind and editable.can_slide(link.key):
        hint = f"Drag to slide · click for the handle that turns it · right-click for more · {_KEYS}"
        return HitAction(
            hint, "slide", partial(Slide, editable, row=link.key), pick if editable.space == "region" else None, link
        )
    if link.kind is Kind.INTERVAL_END and page.plans is not None:
        grasped = next(
            (item.point for item in page.plans.items if isinstance(item, PointItem) and link in item.links), None
        )
        return HitAction(
            f"Drag to move this end of the interval · {_KEYS}",
            "grab",
            partial(MoveEnd, editable, end=link.key, grasped=grasped),
        )
    if link == TURN and selected is not None:
        return HitAction(f"Drag to turn · {_KEYS}", "grab", partial(Turn, editable, row=selected.key), selects=selected)
    if link == SCALE:
        return HitAction(f"Drag to scale Φ · {_KEYS}", "grab", partial(Scale, editable), selects=WHOLE_RANGE)
    if link.kind is Kind.HANDLE:
        return HitAction(
            "Click to switch this constraint on",
            "point",
            click=lambda *_: EditResult(switched_on(editable.text, link.key)),
        )
    if link == OBJECTIVE and (parameters := _objective(page)) is not None:
        hint = "Drag the objective and watch the optimum jump · Esc puts it back"
        if editable.space == "range" or page.plans is None:
            return HitAction(hint, "move", partial(MoveObjective, editable, parameters=parameters), selects=link)
        return HitAction(
            hint, "grab", partial(TurnObjective, editable, arrow=_objective_arrow(page.plans), parameters=parameters)
        )
    if link.kind is Kind.CORNER and editable.space == "range" and _is_corner(editable, corner := exact_point(link.key)):
        return HitAction(
            f"Drag to move this vertex of Φ · {_KEYS}", "move", partial(MoveCorner, editable, corner=corner)
        )
    if link == WHOLE_RANGE or (link.kind is Kind.PLAN and editable.space == "range"):
        return HitAction(
            f"Drag to move Φ · click for the handle that scales it · {_KEYS}",
            "move",
            partial(Shift, editable),
            selects=WHOLE_RANGE,
        )
    if link.kind in (Kind.PLAN, Kind.REGION):
        drag = partial(MovePlan, editable) if isinstance(element, Mark) else None
        return HitAction(
            "Click to see this plan's cone, and whether it can be optimal", "point", drag, picker(link) or pick
        )
    return None


def picker(link: Link) -> Callable[[Viewport, XY], EditResult] | None:
    return (lambda *_: EditResult(plan=fractions(exact_point(link.key)))) if link.kind is Kind.PLAN else None


def handles(editable: EditableSet, viewport: Viewport, selected: Link | None) -> Iterator[Item]:
    if selected == WHOLE_RANGE and (at := scale_handle(editable, viewport)) is not None:
        yield PointItem(at, _HANDLE, "diamond", "scale", (SCALE,))
    elif selected is not None and selected.kind is editable.row_kind and editable.can_turn(selected.key):
        pivot = pivot_of(editable, viewport, selected.key)
        tip = handle_of(editable, viewport, selected.key, pivot)
        yield PathItem(as_floats(EXACT.array([pivot, tip])), _HANDLE)
        yield PointItem(tip, _HANDLE, "ring", "turn", (TURN,))


def disabled_constraints(editable: EditableSet) -> list[Item]:
    """The constraints that are switched off."""
    return [
        BoundaryItem(*row, _SWITCHED_OFF, f"{side.constraint.name or formula(side)} (off)", (Link(Kind.HANDLE, line),))
        for line, side, row in switched_off_rows(editable)
    ]


def selectable(editable: EditableSet, page: Page) -> list[Link]:
    rows = [
        Link(editable.row_kind, row)
        for row in range(len(editable.sides))
        if editable.is_editable and editable.can_slide(row)
    ]
    if editable.space == "region":
        return rows
    return rows + [WHOLE_RANGE] * editable.is_editable + [OBJECTIVE] * (_objective(page) is not None)


def nudged(editable: EditableSet, page: Page, grid: Grid, selected: Link, arrow: XY) -> EditResult:
    if selected.kind is editable.row_kind:
        return nudged_row(editable, grid, selected.key, arrow)
    viewport = grid.viewport
    middle = viewport.pixel(viewport.centre)
    ahead = (middle[0] + arrow[0], middle[1] + arrow[1])
    direction = (viewport.point(ahead, viewport.centre) - viewport.centre) / viewport.pixel_size
    axis = int(abs(direction).argmax())
    move = EXACT.zeros(len(direction))
    move[axis] = step_of(grid.spacing * viewport.pixel_size[axis]) * round(
        direction[axis] / (abs(direction[axis]) or 1)
    )
    if selected == WHOLE_RANGE:
        return shifted(editable, move)
    parameters = _objective(page)
    return EditResult() if parameters is None else EditResult(objective=fractions(grid.point(parameters) + move))


def _objective(page: Page) -> Array | None:
    if page.range is None:
        return None
    return next(
        (item.point for item in page.range.items if isinstance(item, PointItem) and OBJECTIVE in item.links), None
    )


def _objective_arrow(plans: Diagram) -> ArrowItem:
    return next(item for item in plans.items if isinstance(item, ArrowItem) and OBJECTIVE in item.links)


def _is_corner(editable: EditableSet, point: Array) -> bool:
    return editable.is_editable and any((vertex == point).all() for vertex in editable.shape.generators.vertices)


def action_in_practice(element: Element, play: Callable[[Move], object]) -> HitAction | None:
    """Nothing can be dragged during a student's turn, since the guides would give the verdict away."""
    kind, key = element.links[0]
    if kind not in (Kind.CORNER, Kind.RANGE_ROW):
        return None
    move = (
        Move("cut", row=key) if kind is Kind.RANGE_ROW else Move("vertex", (*fractions(exact_point(key)), Fraction(1)))
    )

    def click(_viewport: Viewport, _at: XY) -> EditResult:
        play(move)
        return EditResult()

    return HitAction(f"Click to pick this {'constraint' if move.kind == 'cut' else 'vertex'}", "point", click=click)
