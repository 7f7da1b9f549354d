"""What the thing under the pointer does when it is dragged, clicked or nudged."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import Literal, NamedTuple

from explorer.editing.constraint_edits import switched_off_rows, switched_on
from explorer.editing.editable_set import Stage, exact_point
from explorer.editing.gestures.base import Effect, Gesture
from explorer.editing.gestures.constraint import Slide, Turn, handle_of, nudged_row, pivot_of
from explorer.editing.gestures.interval import MoveEnd
from explorer.editing.gestures.probe import MoveObjective, MovePlan, TurnObjective, fractions
from explorer.editing.gestures.snapping import Grid, step_of
from explorer.editing.gestures.uncertainty_set import MoveCorner, Scale, Shift, scale_handle, shifted
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.camera import Viewport
from explorer.figures.diagram import Arrow, Boundary, Diagram, Dot, Item, Path
from explorer.figures.geometry2d import XY
from explorer.figures.scene import Element, Mark
from explorer.figures.style import Kind, Link, Look, Role
from explorer.teaching.practice import Move
from explorer.walkthrough.base import Page
from explorer.walkthrough.vocabulary import formula

TURN, SCALE = Link(Kind.HANDLE, "turn"), Link(Kind.HANDLE, "scale")
WHOLE_RANGE, OBJECTIVE = Link(Kind.RANGE), Link(Kind.OBJECTIVE)
_HANDLE = Look(Role.INK, 1.2)
_SWITCHED_OFF = Look(Role.MUTED, 1.6, "dotted")
_KEYS = "Shift: no snapping · Esc: cancel"


class Grip(NamedTuple):
    hint: str
    cursor: Literal["slide", "move", "grab", "point"]
    drag: Callable[[Viewport, XY], Gesture] | None = None  # None: the view moves instead
    click: Callable[[Viewport, XY], Effect] | None = None
    selects: Link | None = None


def grip_on(element: Element, stage: Stage, page: Page, selected: Link | None) -> Grip | None:
    link = element.links[0]

    def pick(viewport: Viewport, at: XY) -> Effect:
        effect = MovePlan(stage, viewport, at).to(at)
        return effect if stage.shape.contains(EXACT.array(effect.plan)) else Effect()

    if link.kind is stage.row_kind and stage.can_slide(link.key):
        hint = f"Drag to slide · click for the handle that turns it · right-click for more · {_KEYS}"
        return Grip(hint, "slide", partial(Slide, stage, row=link.key), pick if stage.space == "region" else None, link)
    if link.kind is Kind.INTERVAL_END:
        grasped = next((item.point for item in page.plans.items if isinstance(item, Dot) and link in item.links), None)
        return Grip(
            f"Drag to move this end of the interval · {_KEYS}",
            "grab",
            partial(MoveEnd, stage, end=link.key, grasped=grasped),
        )
    if link == TURN and selected is not None:
        return Grip(f"Drag to turn · {_KEYS}", "grab", partial(Turn, stage, row=selected.key), selects=selected)
    if link == SCALE:
        return Grip(f"Drag to scale Φ · {_KEYS}", "grab", partial(Scale, stage), selects=WHOLE_RANGE)
    if link.kind is Kind.HANDLE:
        return Grip(
            "Click to switch this constraint on", "point", click=lambda *_: Effect(switched_on(stage.text, link.key))
        )
    if link == OBJECTIVE and (parameters := _objective(page)) is not None:
        hint = "Drag the objective and watch the optimum jump · Esc puts it back"
        if stage.space == "range":
            return Grip(hint, "move", partial(MoveObjective, stage, parameters=parameters), selects=link)
        return Grip(
            hint, "grab", partial(TurnObjective, stage, arrow=_objective_arrow(page.plans), parameters=parameters)
        )
    if link.kind is Kind.CORNER and stage.space == "range" and _is_corner(stage, corner := exact_point(link.key)):
        return Grip(f"Drag to move this vertex of Φ · {_KEYS}", "move", partial(MoveCorner, stage, corner=corner))
    if link == WHOLE_RANGE or (link.kind is Kind.PLAN and stage.space == "range"):
        return Grip(
            f"Drag to move Φ · click for the handle that scales it · {_KEYS}",
            "move",
            partial(Shift, stage),
            selects=WHOLE_RANGE,
        )
    if link.kind in (Kind.PLAN, Kind.REGION):
        drag = partial(MovePlan, stage) if isinstance(element, Mark) else None
        return Grip("Click to see this plan's cone, and whether it can be optimal", "point", drag, picker(link) or pick)
    return None


def picker(link: Link) -> Callable[[Viewport, XY], Effect] | None:
    return (lambda *_: Effect(plan=fractions(exact_point(link.key)))) if link.kind is Kind.PLAN else None


def handles(stage: Stage, viewport: Viewport, selected: Link | None) -> Iterator[Item]:
    if selected == WHOLE_RANGE and (at := scale_handle(stage, viewport)) is not None:
        yield Dot(at, _HANDLE, "diamond", "scale", (SCALE,))
    elif selected is not None and selected.kind is stage.row_kind and stage.can_turn(selected.key):
        pivot = pivot_of(stage, viewport, selected.key)
        tip = handle_of(stage, viewport, selected.key, pivot)
        yield Path(as_floats(EXACT.array([pivot, tip])), _HANDLE)
        yield Dot(tip, _HANDLE, "ring", "turn", (TURN,))


def ghosts(stage: Stage) -> list[Item]:
    """The constraints that are switched off."""
    return [
        Boundary(*row, _SWITCHED_OFF, f"{side.constraint.name or formula(side)} (off)", (Link(Kind.HANDLE, line),))
        for line, side, row in switched_off_rows(stage)
    ]


def selectable(stage: Stage, page: Page) -> list[Link]:
    rows = [Link(stage.row_kind, row) for row in range(len(stage.sides)) if stage.is_editable and stage.can_slide(row)]
    if stage.space == "region":
        return rows
    return rows + [WHOLE_RANGE] * stage.is_editable + [OBJECTIVE] * (_objective(page) is not None)


def nudged(stage: Stage, page: Page, grid: Grid, selected: Link, arrow: XY) -> Effect:
    if selected.kind is stage.row_kind:
        return nudged_row(stage, grid, selected.key, arrow)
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
        return shifted(stage, move)
    parameters = _objective(page)
    return Effect() if parameters is None else Effect(objective=fractions(grid.point(parameters) + move))


def _objective(page: Page) -> Array | None:
    return next((item.point for item in page.range.items if isinstance(item, Dot) and OBJECTIVE in item.links), None)


def _objective_arrow(plans: Diagram) -> Arrow:
    return next(item for item in plans.items if isinstance(item, Arrow) and OBJECTIVE in item.links)


def _is_corner(stage: Stage, point: Array) -> bool:
    return stage.is_editable and any((vertex == point).all() for vertex in stage.shape.generators.vertices)


def grip_in_a_game(element: Element, play: Callable[[Move], object]) -> Grip | None:
    """Nothing can be dragged during a student's turn, since the guides would give the verdict away."""
    kind, key = element.links[0]
    if kind not in (Kind.CORNER, Kind.RANGE_ROW):
        return None
    move = (
        Move("cut", row=key) if kind is Kind.RANGE_ROW else Move("vertex", (*fractions(exact_point(key)), Fraction(1)))
    )

    def click(_viewport: Viewport, _at: XY) -> Effect:
        play(move)
        return Effect()

    return Grip(f"Click to pick this {'constraint' if move.kind == 'cut' else 'vertex'}", "point", click=click)
