"""The two diagrams of each step: the plans in X, and the parameters in Φ."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from explorer.analyses.robustness.context import RobustnessContext, StepContext, created_by, removed_by
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Unbounded
from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.steps import Cut, Proved, Refuted, RowTested, Tolerances
from explorer.figures import typeset
from explorer.figures.diagram import (
    MAX_DIMENSIONS_DRAWN,
    ArrowItem,
    BoundaryItem,
    Diagram,
    Item,
    LegendEntry,
    PointItem,
    PolyhedronItem,
)
from explorer.figures.style import OUTSIDE, Kind, Link, Links, Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.base import Selection
from explorer.walkthrough.cone_views import surroundings, wall
from explorer.walkthrough.plotter import CONE, MAX_DOTS, MAX_LABELLED, MAX_LABELLED_IN_3D, RANGE, corner_link, plan_link

COVER = Style(Role.COVER, 2.4, fill=0.03)
_LAST_COVER = Style(Role.COVER, 1.2, opacity=0.7)
_FORMER_COVER = Style(Role.COVER, 1.2, "dotted", opacity=0.7)
_CUT = Style(Role.CUT, 2.2, "dashed", fill=0.12)
_REMOVED = Style(Role.CUT, 1.2, fill=0.05, is_hatched=True)
WITNESS = Style(Role.WITNESS, 2.0)
_COMING_CONE = Style(Role.CONE, 1.2, "dashed", fill=0.07, opacity=0.7)
_OTHER_WALL = Style(Role.CONE, 1.6, fill=0.3)
_RIVAL = Style(Role.MUTED, 1.5)
_DROPPED = Style(Role.MUTED, 1.0, "dotted")
_SCALED_BOX = Style(Role.CONE, 1.6, "dashed")
_MAX_GROWTH_DRAWN = 1.5  # of a larger box, a stray side would be all that is in view, and look like a wall
_HATCHED = (LegendEntry(_REMOVED, "cut off"), LegendEntry(OUTSIDE, "x* is not optimal"))


def plans_diagram(context: StepContext, selection: Selection) -> Diagram:
    """Return the feasible region with the candidate and, at the end, what beats it."""
    run, plotter, cone, candidate = context.run, context.run.plotter, context.cone, context.candidate
    bare = plotter.plans([], run.plans_focus, run.cone.plan if run.cone else None)
    bare = replace(bare, preferred_axes=run.leading_variables)
    if cone is None or candidate is None:
        return bare
    items: list[Item] = [plotter.fan(cone)]
    if selection.objective is None:
        items += plotter.objective_arrow(cone.plan, plotter.drawn_parameters(candidate.reference))
    if isinstance(context.step, Refuted):
        items += _improvement(context, context.step)
    elif isinstance(context.step, Proved):
        items += _nearest_rival(context.run)
    label = _with_point("x*", " = ", cone.plan)
    items.append(PointItem(cone.plan, CONE, "star", label, (plan_link(cone.plan),), is_prominent=True))
    return bare.adding(*items)


def _improvement(context: StepContext, step: Refuted) -> Iterator[Item]:
    """Yield the plan or the ray that beats the candidate at the witness."""
    model, plan = context.run.plotter.model, step.best_response.point
    if isinstance(step.best_response, Unbounded):
        yield ArrowItem(plan, step.best_response.ray, WITNESS, "better without end")
        return
    objective = model.sign * model.objective(step.witness)
    yield ArrowItem(plan, objective, WITNESS, "witness", (corner_link(step.witness),), is_normal=True)
    yield PointItem(plan, WITNESS, "diamond", _with_point("better", ": ", plan), (plan_link(plan),), is_prominent=True)


def _nearest_rival(run: RobustnessContext) -> Iterator[Item]:
    """Yield the plan beyond the wall that is seen edge-on, since that view names it."""
    cone = run.cone
    if cone is None or cone.set.dimension < 3 or len(cone.plan) > MAX_DIMENSIONS_DRAWN or not run.decisive_rows:
        return
    if (plan := run.plotter.neighbours(cone)[run.decisive_rows[0]]) is not None and (plan != cone.plan).any():
        yield PointItem(plan, _RIVAL, "ring", _with_point("rival", " ", plan), (plan_link(plan),), is_prominent=True)


def range_diagram(context: StepContext, selection: Selection) -> Diagram:
    """Return Φ with the cone, the cover, and the points that this step is about."""
    run, plotter, step, cone = context.run, context.run.plotter, context.step, context.cone
    items: list[Item] = []
    if cone is not None:
        items.append(plotter.cone_body(cone, "x* is optimal in this cone"))
    elif run.cone is not None:
        items.append(plotter.cone_body(run.cone, "optimality cone (next step)", _COMING_CONE))
    dimension = plotter.model.uncertainty_set.dimension
    # From three dimensions up, the cover and its vertices would distract from a witness.
    shows_cover = dimension < 3 or not isinstance(step, Refuted)
    if context.cover is not None and not shows_cover and dimension == 3:
        items.append(PolyhedronItem(context.cover, _LAST_COVER, context.cover_name))
    items += plotter.range_items()
    if cone is not None and isinstance(step, Refuted):
        items += _outside(plotter.outside(cone, step.cone_row))
    if context.cover is not None and shows_cover:
        items += _cover(context, context.cover)
    if isinstance(step, Tolerances) or (dimension < 3 and isinstance(step, Proved | Refuted)):
        items += _largest_box(context)
    if shows_cover:
        items += _vertices(context)
    items += _step_items(context)
    if (candidate := context.candidate) is not None:
        if candidate is step and candidate.rejected is not None:
            label = "no optimum here" if candidate.origin == "bounded" else "centroid"
            items.append(PointItem(candidate.rejected, Style(Role.MUTED, 1.5), "ring", label, is_prominent=True))
        if selection.objective is None:
            items.append(plotter.objective_dot(plotter.drawn_parameters(candidate.reference)))
    reference = plotter.drawn_parameters(run.result.candidate.reference) if run.result.candidate else None
    focus = run.verdict_focus if isinstance(step, Proved | Refuted) else run.range_focus
    return _with_walls(replace(plotter.range(items, focus, reference), legend=_legend(run, items)), context)


def _outside(pieces: list[PolyhedronItem]) -> list[PolyhedronItem]:
    """Name the first piece that lies on the cone's side of the wall that is seen edge-on."""
    if len(pieces) > 1 and pieces[1].shape.dimension == 3:
        pieces[1] = pieces[1]._replace(label="past another wall")
    return pieces


def _legend(run: RobustnessContext, items: list[Item]) -> tuple[LegendEntry, ...]:
    """Return one row of entries, for every step alike, so that the axes hold still."""
    if run.cone is None or run.plotter.is_plain:
        return ()
    # Along a wall, the colour of the cone fills that wall's whole side, so only a label can say what it means.
    first = LegendEntry(CONE, "cone of x*") if run.cone.set.dimension < 3 else LegendEntry(RANGE, "range Φ")
    drawn = {item.style for item in items if isinstance(item, PolyhedronItem)}
    hatched = [entry for entry in _HATCHED if entry.style in drawn]
    cover = [LegendEntry(COVER._replace(fill=0), "cover Λ")] if drawn & {COVER, _LAST_COVER} else []
    return (first, *hatched, *cover)


def _with_walls(diagram: Diagram, context: StepContext) -> Diagram:
    """Add what a view of three or more dimensions needs to know of the cone."""
    run, cone = context.run, context.run.cone
    if cone is None or diagram.dimension < 3:
        return diagram
    crossed = context.step.cone_row if isinstance(context.step, Refuted) else None
    walls = tuple(wall(run.plotter, cone, row, row == crossed) for row in run.decisive_rows)
    if walls and isinstance(context.step, Proved):
        walls = (walls[0]._replace(caption="along the wall nearest to Φ; none is crossed"), *walls[1:])
    diagram = replace(diagram, cone=cone.set, walls=walls)
    if diagram.apex_items is not None and context.cone is not None:
        return replace(diagram, apex_items=surroundings(run.plotter, cone))
    if diagram.dimension <= MAX_DIMENSIONS_DRAWN or not walls:
        return diagram
    radius = run.plotter.model.uncertainty_set.radius
    weights = np.abs(walls[0].row[:-1]) * (1.0 if radius is None else as_floats(radius))
    return replace(diagram, preferred_axes=tuple((-weights).argsort(kind="stable")[:3].tolist()))


def _cover(context: StepContext, cover: Polyhedron) -> Iterator[Item]:
    step = context.step
    links: list[Links] = [(Link(Kind.COVER_ROW, row),) for row in range(len(cover) - len(context.cuts))]
    links += [context.run.plotter.range_links[cut.range_row] for cut in context.cuts]
    if not isinstance(step, Cut):
        yield PolyhedronItem(cover, COVER, context.cover_name, row_links=links)
        return
    normal, offset = cover.normals[-1], cover.offsets[-1]
    depth = _depth(step)
    if cover.dimension < 3:
        yield PolyhedronItem(step.before, _FORMER_COVER)
    yield PolyhedronItem(step.before.without_vertices().cut(-normal, -offset), _REMOVED, sweep=-depth)
    yield PolyhedronItem(cover, COVER, context.cover_name, row_links=links, sweep=depth)
    words = context.run.plotter.words
    if step.is_listed and cover.dimension == 2:
        for row in step.dropped:
            yield BoundaryItem(cover.normals[row], cover.offsets[row], _DROPPED, "dropped", links[row])
    label = f"cut: {words.range_row(step.range_row, IN_A_LABEL)}"
    yield BoundaryItem(normal, offset, _CUT, label, links[-1], is_prominent=True, sweep=depth, within=step.before)
    yield from _another_wall(context, step)


def _another_wall(context: StepContext, cut: Cut) -> Iterator[Item]:
    """Yield the wall that the offending vertex lies beyond, in 3-D and if it is not the one seen edge-on."""
    cone = context.cone
    if cone is None or cone.set.dimension != 3 or not (rows := context.run.decisive_rows):
        return
    broken = np.flatnonzero(cone.set.breaks(cut.violating_point[None])[0]).tolist()
    if broken and rows[0] not in broken:
        normal, offset = cone.set.normals[broken[0]], cone.set.offsets[broken[0]]
        yield BoundaryItem(normal, offset, _OTHER_WALL, "another wall", within=cut.before)


def _depth(cut: Cut) -> float:
    """Return how far the cut travels from the violating vertex when it is animated."""
    return as_float(cut.cover.rows[-1] @ cut.violating_point) if cut.violating_point[-1] else 0.0


def _vertices(context: StepContext) -> Iterator[Item]:
    points, step = context.points, context.step
    if points is None or len(points) > MAX_DOTS:
        return
    cut = step if isinstance(step, Cut) and step.is_listed else None
    first_new = len(points) - len(created_by(cut)) if cut else len(points)
    is_labelled = len(points) <= _max_labelled(points.shape[1] - 1, cut is not None)
    outside = context.outside_cone(points)
    for index, point in enumerate(points):
        if not point[-1]:
            continue
        vertex, links = point[:-1], (corner_link(point[:-1]),)
        label = typeset.point(vertex, IN_A_LABEL) if is_labelled else ""
        if index >= first_new:
            yield PointItem(vertex, _CUT, "ring", label, links, is_new=True)
        elif outside is None:
            yield PointItem(vertex, COVER, "dot", label, links)
        elif outside[index]:
            yield PointItem(vertex, WITNESS, "cross", label, links)
        else:
            yield PointItem(vertex, CONE, "dot", label, links)
    if cut:
        for point in cut.before.generators.spanning[removed_by(cut)][:MAX_DOTS]:
            if point[-1]:
                yield PointItem(point[:-1], _CUT, "cross", links=(corner_link(point[:-1]),))


def _max_labelled(dimension: int, shows_cut: bool) -> int:
    """Return how many vertices a plot has room to label."""
    if dimension < 3:
        return MAX_LABELLED
    if dimension > MAX_DIMENSIONS_DRAWN or shows_cut:
        return 0
    return MAX_LABELLED_IN_3D


def _step_items(context: StepContext) -> Iterator[Item]:
    step, cone = context.step, context.cone
    if cone is None or context.candidate is None:
        return
    start = context.candidate.reference
    if isinstance(step, Cut):
        yield _point_or_ray(step.violating_point, start, _CUT, "")
    elif isinstance(step, Refuted):
        yield _point_or_ray(cone.set.arithmetic.homogeneous(step.witness), start, WITNESS, "witness")
    elif isinstance(step, RowTested):
        row, links = step.cone_row, context.run.plotter.cone_links(cone, step.cone_row)
        style = Style(Role.CONE, 2.4, "dashed", fill=0.12)
        yield BoundaryItem(
            cone.set.normals[row], cone.set.offsets[row], style, f"row {row + 1}", links, is_prominent=True
        )
        yield _point_or_ray(step.worst, start, WITNESS if step.excess > 0 else CONE, "worst")


def _point_or_ray(homogeneous: Array, start: Array, style: Style, name: str) -> Item:
    coordinates = homogeneous[:-1]
    if not homogeneous[-1]:
        return ArrowItem(start, coordinates, style._replace(dash="solid"), _with_point(name or "ray", " ", coordinates))
    label = _with_point(name, " ", coordinates) or "offending vertex"
    links = (corner_link(coordinates),)
    return PointItem(coordinates, style, "dot" if style is CONE else "cross", label, links, is_prominent=True)


def _with_point(name: str, separator: str, coordinates: Array) -> str:
    """Return a label: the name, and the coordinates if they are few."""
    if len(coordinates) > MAX_DIMENSIONS_DRAWN:
        return name
    return f"{name}{separator}{typeset.point(coordinates, IN_A_LABEL)}".strip()


def _largest_box(context: StepContext) -> Iterator[Item]:
    tolerances = context.run.result.tolerances
    if tolerances is None or tolerances.least is None:
        return
    if as_float(tolerances.least) > _MAX_GROWTH_DRAWN and not isinstance(context.step, Tolerances):
        return
    scaled = tolerances.box.scaled(tolerances.least)
    yield PolyhedronItem(scaled, _SCALED_BOX, f"largest safe box, τ = {typeset.number(tolerances.least, IN_A_LABEL)}")
