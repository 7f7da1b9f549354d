"""The tables beside the narration."""

from functools import cache

import numpy as np

from explorer.analyses.robustness.context import StepContext, created_by, removed_by
from explorer.analyses.robustness.ranking import ranked_shares
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array, Mask
from explorer.engine.robustness.cut_tableau import tableau_of
from explorer.engine.robustness.steps import Cut, Refuted, RowTested
from explorer.figures import typeset
from explorer.figures.style import Role
from explorer.figures.table import Row, Table
from explorer.figures.typeset import IN_A_TABLE
from explorer.walkthrough.plotter import corner_link, plan_link
from explorer.walkthrough.vocabulary import point_or_ray

_NO_CANDIDATE_YET = "The candidate is chosen in the next step."
_POINTS_AT_ONCE = 16


def vertex_table(context: StepContext) -> Table:
    """Tabulate which vertices lie in the cone and in Φ, and what a cut does to each."""
    step, points = context.step, context.points
    if points is None or (isinstance(step, Cut) and not step.is_listed):
        count = context.cuts[-1].size if context.cuts else 0
        return Table.saying(f"This cover has {typeset.vertex_count(count)}; so many are counted but not kept.")
    fates: list[str] = []
    if isinstance(step, Cut):
        created = created_by(step)
        points = np.concatenate([step.before.generators.spanning, created])
        fates = ["removed" if is_removed else "stays" for is_removed in removed_by(step)]
        fates += ["new" for _ in created]
    uncertainty_set, cone = context.run.plotter.model.uncertainty_set.polyhedron, context.cone
    header = ["vertex", "in Φ"] if cone is None else ["vertex", "in the cone", "in Φ"]
    if fates:
        header.append("after the cut")

    @cache
    def outside(block: int) -> tuple[Mask | None, Mask]:
        """Return which of a block of points lie outside the cone, and which outside Φ."""
        tested = points[block * _POINTS_AT_ONCE :][:_POINTS_AT_ONCE]
        return context.outside_cone(tested), np.asarray(uncertainty_set.breaks(tested).any(axis=1))

    def row(index: int) -> Row:
        point, (block, place) = points[index], divmod(index, _POINTS_AT_ONCE)
        outside_cone, outside_range = outside(block)
        is_outside = outside_cone is not None and bool(outside_cone[place])
        cells = [point_or_ray(point, IN_A_TABLE)]
        if cone is not None:
            cells.append("no" if is_outside else "yes")
        cells.append("no" if outside_range[place] else "yes")
        if fates:
            cells.append(fates[index])
        return Row(tuple(cells), (corner_link(point[:-1]),), Role.WITNESS if is_outside else Role.INK)

    return Table.lazy(header, len(points), row)


def tableau_table(context: StepContext) -> Table:
    """Tabulate a cut as the tableaux (22) and (23) of Gao and Inuiguchi (2023), with the pivots that follow."""
    step, words = context.step, context.run.plotter.words
    if not isinstance(step, Cut):
        return Table.saying("Each cut has a tableau. Step to one.")
    tableau = tableau_of(step)
    if tableau is None:
        return Table.saying("A tableau describes a vertex, and this cut removes a ray.")
    slacks = [f"s{typeset.subscript(index + 1)}" for index in range(len(tableau.rows))]

    def lines(names: list[str], matrix: Array) -> list[Row]:
        *tight, cut = (
            Row((name, *(typeset.number(value, IN_A_TABLE) for value in line)))
            for name, line in zip(names, matrix, strict=True)
        )
        return [*tight, cut._replace(role=Role.CUT)]

    rows = [Row(("Before pivoting: the constraints tight at the vertex, then the cut",), is_heading=True)]
    rows += lines([words.row_of(step.cover, row, IN_A_TABLE, is_scaled=False) for row in tableau.rows], tableau.before)
    rows.append(Row((f"After pivoting: {slacks[-1]} is negative, so the vertex breaks the cut",), is_heading=True))
    rows += lines([*words.parameters, slacks[-1]], tableau.after)
    for pivot in tableau.pivots:
        outcome = "a vertex of the new cover" if pivot.is_vertex else "which another constraint rules out"
        sentence = f"A pivot on {slacks[pivot.slack]} gives {typeset.point(pivot.point, IN_A_TABLE)}, {outcome}"
        rows.append(Row((sentence,), (corner_link(pivot.point),), is_heading=True))
    return Table.of(["", *words.parameters, *slacks, "="], rows)


def cone_table(context: StepContext) -> Table:
    """Tabulate the rows of the cone, each with the edge of X that it stands for."""
    cone, plotter, step = context.cone, context.run.plotter, context.step
    if cone is None:
        return Table.saying(_NO_CANDIDATE_YET)
    current = step.cone_row if isinstance(step, Cut | RowTested | Refuted) else None

    def row(index: int) -> Row:
        loosened = cone.loosened[index]
        cells = (
            str(index + 1),
            plotter.words.row_of(cone.set, index, IN_A_TABLE),
            "" if loosened is None else plotter.words.region_row(loosened),
            plotter.words.direction(cone.directions[index], IN_A_TABLE),
        )
        return Row(cells, plotter.cone_links(cone, index), Role.CUT if index == current else Role.INK)

    return Table.lazy(("row", "x* is optimal while", "easing off", "direction"), len(cone.set), row)


def tolerance_table(context: StepContext) -> Table:
    """Tabulate how far each row of the cone lets the box grow, the tightest first."""
    cone, tolerances, plotter = context.cone, context.run.result.tolerances, context.run.plotter
    if cone is None or tolerances is None:
        return Table.saying(_NO_CANDIDATE_YET)
    factors = tolerances.factors
    order = sorted(range(len(factors)), key=lambda row: (factors[row] is None, factors[row] or 0))

    def row(rank: int) -> Row:
        index = order[rank]
        factor = factors[index]
        fits = factor is None or factor >= 1
        corner = typeset.point(tolerances.corners[index, :-1], IN_A_TABLE)
        cells = (str(index + 1), typeset.limit(factor, 1, IN_A_TABLE), "yes" if fits else "no", corner)
        return Row(cells, plotter.cone_links(cone, index), Role.INK if fits else Role.WITNESS)

    return Table.lazy(("cone row", "tolerance τ", "the box fits", "worst corner"), len(order), row)


def plan_table(context: StepContext) -> Table:
    """Tabulate the candidate by variable. Beside a better plan, the variables that change come first."""
    if context.cone is None:
        return Table.saying(_NO_CANDIDATE_YET)
    plan, names = context.cone.plan, context.run.plotter.words.variables
    better = context.run.better_plan if context.is_last else None
    header, columns = ["variable", "x*"], [plan]
    if better is not None:
        header += ["better at the witness", "change"]
        columns += [better, context.cone.set.arithmetic.difference(better, plan)]
    order = sorted(range(len(plan)), key=lambda index: not columns[-1][index])

    def row(rank: int) -> Row:
        cells = (typeset.number(column[order[rank]], IN_A_TABLE) for column in columns)
        return Row((names[order[rank]], *cells), (plan_link(plan),))

    return Table.lazy(header, len(plan), row)


def influence_table(context: StepContext) -> Table:
    """Tabulate each parameter's share in the variation of the row that sets the tolerance."""
    cone, tolerances = context.cone, context.run.result.tolerances
    if cone is None or tolerances is None:
        return Table.saying(_NO_CANDIDATE_YET)
    if (row := tolerances.tightest_row) is None:
        return Table.saying("No coefficient can make another plan better.")
    names, corner = context.run.plotter.words.parameters, tolerances.corners[row]
    rows = [
        Row((names[index], typeset.percentage(share), typeset.number(corner[index], IN_A_TABLE)))
        for index, share in ranked_shares(as_floats(cone.set.normals[row] * tolerances.box.radius))
    ]
    return Table.of(("parameter", "influence", "worst end"), rows)
