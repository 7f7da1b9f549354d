"""The plots of each stop. They hold only what has been introduced, and only what the task needs can be dragged."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import filterfalse
from typing import TypeAlias

import numpy as np

from explorer.analyses.robustness.plots import COVER
from explorer.figures import typeset
from explorer.figures.diagram import BoundaryItem, Diagram, Focus, Item, PathItem, PointItem, PolyhedronItem
from explorer.figures.style import Kind, Role, Style
from explorer.tour.factory import PLAN, Situation
from explorer.walkthrough.plotter import CONE
from explorer.walkthrough.probes import objective_probe

Plots: TypeAlias = dict[str, Diagram]  # by side

_PLANS_IN_VIEW = Focus(points=(np.array([0.0, 0.0]), np.array([9.5, 10.0])))
_PROFITS_IN_VIEW = Focus(points=(np.array([0.0, 0.0]), np.array([6.5, 5.5])))
_PICKED, _IN_CONE, _NOT_IN_CONE = Style(Role.PICK, 1.8), Style(Role.CONE, 1.0), Style(Role.MUTED, 1.0, opacity=0.5)
_RAY = Style(Role.CONE, 1.2, opacity=0.45)
_PARTS_OF_RANGE = (Kind.RANGE, Kind.RANGE_ROW, Kind.CORNER)


def region(situation: Situation) -> Plots:
    """Return X with the plan that is picked."""
    items = list(situation.plotter.region_items)
    if situation.plan is not None:
        plan = situation.array(situation.plan)
        items.append(PointItem(plan, _PICKED, "diamond", typeset.point(plan), is_prominent=True))
    return {"plans": _plans(situation, items, Kind.PLAN, Kind.REGION)}


def objective(situation: Situation) -> Plots:
    """Return X with the objective's arrow at the best plan."""
    probe = objective_probe(situation.plotter, situation.objective)
    items = [*situation.plotter.region_items, *(probe.in_plans if probe else ())]
    return {"plans": _plans(situation, items, Kind.OBJECTIVE)}


def sweep(situation: Situation) -> Plots:
    """Return the objectives tried so far, and the cone once both its sides are found."""
    plotter = situation.plotter
    items: list[Item] = [_cone(situation)] if situation.has_swept_cone else []
    for tried in situation.tried:
        point, is_inside = situation.array(tried), situation.is_in_cone(tried)
        if is_inside and not situation.has_swept_cone:
            items.append(PathItem(np.array([0 * point, point]), _RAY))
        items.append(PointItem(point, _IN_CONE, "dot") if is_inside else PointItem(point, _NOT_IN_CONE, "ring"))
    if probe := objective_probe(plotter, situation.objective):
        items += probe.in_range
    return {**objective(situation), "range": _profits(situation, items, Kind.OBJECTIVE)}


def range_on_cone(situation: Situation) -> Plots:
    """Return the plan with its cone, and Φ."""
    plotter, cone = situation.plotter, situation.cone
    star = PointItem(cone.plan, CONE, "star", typeset.point(cone.plan), is_prominent=True)
    items = [_cone(situation), *plotter.range_items(), *plotter.outside(cone)]
    return {
        "plans": _plans(situation, [*plotter.region_items, plotter.fan(cone), star]),
        "range": _profits(situation, items, Kind.RANGE),
    }


def witness(situation: Situation) -> Plots:
    """Return the plots of the verdict without the cover."""
    return _of_the_page(situation, _belongs_to_cover, *_PARTS_OF_RANGE)


def cover(situation: Situation) -> Plots:
    """Return the plots of a step of the outer approximation, with a cross only where a cut is still needed."""
    return _of_the_page(situation, _is_cut_off_vertex)


def cover_corners_outside(situation: Situation) -> int:
    """Return how many vertices of the cover the page marks as outside the cone."""
    items = situation.frame.page.plots["range"].items
    return sum(_is_cover_vertex(item) and item.style.role is Role.WITNESS for item in items)


def cover_corners(situation: Situation) -> int:
    """Return how many vertices the page's cover has."""
    items = situation.frame.page.plots["range"].items
    shape = next(item.shape for item in items if isinstance(item, PolyhedronItem) and item.style is COVER)
    return len(shape.generators.vertices)


def _of_the_page(situation: Situation, is_left_out: Callable[[Item], bool], *draggable: Kind) -> Plots:
    plans, profits = (
        [item for item in situation.frame.page.plots[side].items if item.style.role is not Role.OBJECTIVE]
        for side in ("plans", "range")
    )
    return {
        "plans": _plans(situation, plans),
        "range": _profits(situation, filterfalse(is_left_out, profits), *draggable),
    }


def _is_cover_vertex(item: Item) -> bool:
    return isinstance(item, PointItem) and not item.is_prominent and item.style.role is not Role.RANGE


def _is_cut_off_vertex(item: Item) -> bool:
    return isinstance(item, PointItem) and item.style.role is Role.CUT and item.marker == "cross"


def _belongs_to_cover(item: Item) -> bool:
    return item.style.role in (Role.COVER, Role.CUT) or _is_cover_vertex(item)


def _cone(situation: Situation) -> Item:
    return situation.plotter.cone_body(situation.cone, f"cone of {typeset.point(situation.array(PLAN))}")


def _plans(situation: Situation, items: Iterable[Item], *active: Kind) -> Diagram:
    return replace(situation.plotter.plans([], _PLANS_IN_VIEW), items=_linked_only(_named_once(list(items)), active))


def _named_once(items: list[Item]) -> Iterator[Item]:
    """Drop the label of a vertex that a prominent marker names too."""
    named = {tuple(item.point) for item in items if isinstance(item, PointItem) and item.is_prominent and item.label}
    for item in items:
        if isinstance(item, PointItem) and not item.is_prominent and tuple(item.point) in named:
            item = item._replace(label="")
        yield item


def _profits(situation: Situation, items: Iterable[Item], *active: Kind) -> Diagram:
    """Return the plot of the profits. Of the whole lines, it keeps only that of a cut."""
    shown = (item for item in items if not (isinstance(item, BoundaryItem) and item.style.role is not Role.CUT))
    return situation.plotter.range(_linked_only(shown, active), _PROFITS_IN_VIEW)


def _linked_only(items: Iterable[Item], kinds: tuple[Kind, ...]) -> tuple[Item, ...]:
    """Drop all links but those of these kinds, so that the mouse passes over everything else."""
    kept: list[Item] = []
    for item in items:
        if isinstance(item, PolyhedronItem):
            rows = [tuple(link for link in links if link.kind in kinds) for links in item.row_links]
            item = item._replace(row_links=rows)
        kept.append(item._replace(links=tuple(link for link in item.links if link.kind in kinds)))
    return tuple(kept)
