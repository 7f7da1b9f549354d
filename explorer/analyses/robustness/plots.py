"""The two diagrams of each stop."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from explorer.analyses.robustness.context import StepContext, created_by, removed_by
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Unbounded
from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.steps import Cut, Proved, Refuted, RowTested, Tolerances
from explorer.engine.uncertainty.box import Box
from explorer.figures import typeset
from explorer.figures.diagram import (
    MAX_DIMENSIONS_DRAWN,
    ArrowItem,
    BoundaryItem,
    Diagram,
    Item,
    PointItem,
    PolyhedronItem,
)
from explorer.figures.style import Kind, Link, Links, Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.base import Selection
from explorer.walkthrough.plotter import CONE, MAX_DOTS, MAX_LABELLED, MAX_LABELLED_IN_3D, corner_link, plan_link

COVER = Style(Role.COVER, 2.4, fill=0.03)
_FORMER_COVER = Style(Role.COVER, 1.2, "dotted", opacity=0.7)
_CUT = Style(Role.CUT, 2.2, "dashed", fill=0.12)
_REMOVED = Style(Role.CUT, 1.2, fill=0.05, is_hatched=True)
WITNESS = Style(Role.WITNESS, 2.0)
_COMING_CONE = Style(Role.CONE, 1.2, "dashed", fill=0.07, opacity=0.7)
_SCALED_BOX = Style(Role.CONE, 1.6, "dashed")


def plans_picture(moment: StepContext, selection: Selection) -> Diagram:
    run, plotter, cone, candidate = moment.run, moment.run.plotter, moment.cone, moment.candidate
    bare = plotter.plans([], run.plans_focus, run.cone.plan if run.cone else None)
    bare = replace(bare, telling_axes=run.telling_variables)
    if cone is None or candidate is None:
        return bare
    items: list[Item] = [plotter.fan(cone)]
    if selection.objective is None:
        items += plotter.objective_arrow(cone.plan, plotter.drawn_parameters(candidate.reference))
    if isinstance(step := moment.step, Refuted):
        coefficients = plotter.model.sign * plotter.model.objective(step.witness)
        if isinstance(step.rival, Unbounded):
            items.append(ArrowItem(step.rival.point, step.rival.ray, WITNESS, "better without end"))
        else:
            rival = step.rival.point
            items.append(ArrowItem(rival, coefficients, WITNESS, "witness", (corner_link(step.witness),)))
            items.append(
                PointItem(rival, WITNESS, "diamond", _with_point("better", ": ", rival), (plan_link(rival),), True)
            )
    items.append(PointItem(cone.plan, CONE, "star", _with_point("x*", " = ", cone.plan), (plan_link(cone.plan),), True))
    return bare.adding(*items)


def range_picture(moment: StepContext, selection: Selection) -> Diagram:
    run, plotter, step, cone = moment.run, moment.run.plotter, moment.step, moment.cone
    items: list[Item] = []
    if cone is not None:
        items.append(plotter.cone_body(cone, "x* is optimal in this cone"))
    elif run.cone is not None:
        items.append(plotter.cone_body(run.cone, "optimality cone (next step)", _COMING_CONE))
    items += plotter.range_items()
    if cone is not None and isinstance(step, Refuted):
        items += plotter.outside(cone)
    if moment.cover is not None:
        items += _cover(moment, moment.cover)
    if isinstance(step, Tolerances | Proved | Refuted):
        items += _largest_box(moment)
    items += _vertices(moment)
    items += _step_items(moment)
    if (candidate := moment.candidate) is not None:
        if candidate is step and candidate.rejected is not None:
            label = "no optimum here" if candidate.origin == "bounded" else "centroid"
            items.append(PointItem(candidate.rejected, Style(Role.MUTED, 1.5), "ring", label, is_prominent=True))
        if selection.objective is None:
            items.append(plotter.objective_dot(plotter.drawn_parameters(candidate.reference)))
    reference = plotter.drawn_parameters(run.result.candidate.reference) if run.result.candidate else None
    diagram = plotter.range(items, run.range_focus, reference)
    if run.cone is None or diagram.dimension <= MAX_DIMENSIONS_DRAWN:
        return replace(diagram, cone=run.cone.set if run.cone and diagram.dimension else None)
    # The witness must be seen to lie outside.
    rows = tuple(dict.fromkeys([*([run.refuted.cone_row] if run.refuted else []), *run.measures.tightest_rows[:3]]))
    weights = np.abs(as_floats(run.cone.set.normals[list(rows)])).sum(axis=0)
    context = tuple((-weights).argsort(kind="stable")[:3].tolist())
    return replace(diagram, cone=run.cone.set, tightest_rows=rows, telling_axes=context)


def _cover(moment: StepContext, cover: Polyhedron) -> Iterator[Item]:
    step = moment.step
    links: list[Links] = [(Link(Kind.COVER_ROW, row),) for row in range(len(cover) - len(moment.cuts))]
    links += [moment.run.plotter.range_links[cut.range_row] for cut in moment.cuts]
    if not isinstance(step, Cut):
        yield PolyhedronItem(cover, COVER, moment.cover_name, row_links=links)
        return
    normal, offset = cover.normals[-1], cover.offsets[-1]
    depth = _depth(step)
    yield PolyhedronItem(step.before, _FORMER_COVER)
    yield PolyhedronItem(step.before.without_vertices().cut(-normal, -offset), _REMOVED, sweep=-depth)
    yield PolyhedronItem(cover, COVER, moment.cover_name, row_links=links, sweep=depth)
    words = moment.run.plotter.words
    if step.is_listed and cover.dimension == 2:
        for row in step.dropped:
            yield BoundaryItem(
                cover.normals[row], cover.offsets[row], Style(Role.MUTED, 1.0, "dotted"), "dropped", links[row]
            )
    yield BoundaryItem(
        normal, offset, _CUT, f"cut: {words.range_row(step.range_row, IN_A_LABEL)}", links[-1], True, depth
    )


def _depth(cut: Cut) -> float:
    """How far the cut travels from the offending vertex."""
    return as_float(cut.cover.rows[-1] @ cut.violating_point) if cut.violating_point[-1] else 0.0


def _vertices(moment: StepContext) -> Iterator[Item]:
    points, step = moment.points, moment.step
    if points is None or len(points) > MAX_DOTS:
        return
    is_cut = isinstance(step, Cut) and step.is_listed
    first_new = len(points) - len(created_by(step)) if isinstance(step, Cut) and is_cut else len(points)
    outside = moment.outside_cone(points)
    for index, each in enumerate(points):
        if not each[-1]:
            continue
        vertex, links = each[:-1], (corner_link(each[:-1]),)
        most = MAX_LABELLED if len(vertex) < 3 else 0 if is_cut else MAX_LABELLED_IN_3D
        is_labelled = len(points) <= most and len(vertex) <= MAX_DIMENSIONS_DRAWN
        label = typeset.point(vertex, IN_A_LABEL) if is_labelled else ""
        if index >= first_new:
            yield PointItem(vertex, _CUT, "ring", label, links, is_new=True)
        elif outside is None:
            yield PointItem(vertex, COVER, "dot", label, links)
        else:
            yield (
                PointItem(vertex, WITNESS, "cross", label, links)
                if outside[index]
                else PointItem(vertex, CONE, "dot", label, links)
            )
    if isinstance(step, Cut) and is_cut:
        for each in step.before.generators.spanning[removed_by(step)][:MAX_DOTS]:
            if each[-1]:
                yield PointItem(each[:-1], _CUT, "cross", links=(corner_link(each[:-1]),))


def _step_items(moment: StepContext) -> Iterator[Item]:
    step, cone = moment.step, moment.cone
    if cone is None or moment.candidate is None:
        return
    start = moment.candidate.reference
    if isinstance(step, Cut):
        yield _point_or_ray(step.violating_point, start, _CUT, "")
    elif isinstance(step, Refuted):
        yield _point_or_ray(cone.set.arithmetic.homogeneous(step.witness), start, WITNESS, "witness")
    elif isinstance(step, RowTested):
        row, links = step.cone_row, moment.run.plotter.cone_links(cone, step.cone_row)
        style = Style(Role.CONE, 2.4, "dashed", fill=0.12)
        yield BoundaryItem(cone.set.normals[row], cone.set.offsets[row], style, f"row {row + 1}", links, True)
        yield _point_or_ray(step.worst, start, WITNESS if step.excess > 0 else CONE, "worst")


def _point_or_ray(homogeneous: Array, start: Array, style: Style, name: str) -> Item:
    coordinates = homogeneous[:-1]
    label = _with_point(name or ("" if homogeneous[-1] else "ray"), " ", coordinates) or "offending vertex"
    if not homogeneous[-1]:
        return ArrowItem(start, coordinates, style._replace(dash="solid"), label)
    return PointItem(coordinates, style, "dot" if style is CONE else "cross", label, (corner_link(coordinates),), True)


def _with_point(name: str, joint: str, coordinates: Array) -> str:
    if len(coordinates) > MAX_DIMENSIONS_DRAWN:
        return name
    return f"{name}{joint}{typeset.point(coordinates, IN_A_LABEL)}".strip()


def _largest_box(moment: StepContext) -> Iterator[Item]:
    model, tolerances = moment.run.result.model, moment.run.result.tolerances
    if tolerances is None or tolerances.least is None or not isinstance(model.uncertainty_set, Box):
        return
    scaled = model.uncertainty_set.scaled(tolerances.least)
    yield PolyhedronItem(scaled, _SCALED_BOX, f"τ = {typeset.number(tolerances.least, IN_A_LABEL)}")
