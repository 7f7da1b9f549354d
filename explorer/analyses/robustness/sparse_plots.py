"""The two plots of a large model. Of its cone, only the sides that the search met are known."""

from dataclasses import replace
from functools import cached_property

from explorer.analyses.robustness.plots import WITNESS
from explorer.analyses.robustness.ranking import leading_variables
from explorer.analyses.robustness.sparse_tables import influences
from explorer.engine.geometry.polyhedron import Polyhedron, polyhedron_of
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.model.sparse_projection import SparseSet, cone_rows
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.engine.numeric.sparse_vector import in_floats
from explorer.engine.problem import Constraint
from explorer.engine.robustness.sparse_method import SparseRun
from explorer.engine.uncertainty.box import Box
from explorer.figures import typeset
from explorer.figures.diagram import (
    MAX_DIMENSIONS_DRAWN,
    ArrowItem,
    Diagram,
    Focus,
    Item,
    PointItem,
    PolyhedronItem,
    SparseSetItem,
)
from explorer.figures.style import Style
from explorer.walkthrough.plotter import CONE, OBJECTIVE, RANGE, REGION

_CONE_ROWS_OFFERED = 8


class SparsePlots:
    def __init__(self, run: SparseRun) -> None:
        self._run = run

    def plans(self, shows_rival: bool) -> Diagram:
        run, corner, size = self._run, self._run.corner, len(self._run.model.problem.variables)
        if corner is None:
            return self._region
        plan, change = corner.float_point[:size], in_floats(run.rival.move if run.rival else {}, size)
        items: list[Item] = [PointItem(plan, CONE, "star", "x*", is_prominent=True)]
        if run.rival is not None and shows_rival:
            better = PointItem(plan + change, WITNESS, "diamond", "better", is_prominent=True)
            items.append(ArrowItem(plan, change, WITNESS, "better without end") if run.rival.is_ray else better)
        axes = leading_variables(plan, change if run.rival else in_floats(run.critical or {}, size))
        focus = replace(
            self._region.focus, points=(plan, plan + change * (run.rival is not None and not run.rival.is_ray))
        )
        return replace(self._region.adding(*items), focus=focus, anchor=plan, telling_axes=axes)

    def range(self, shows_cone: bool) -> Diagram:
        run, corner = self._run, self._run.corner
        if corner is None or not run.model.problem.parameters:
            return self._range
        items: list[Item] = (
            [PolyhedronItem(self._cone, CONE, "x* needs these sides of its cone")]
            if shows_cone and len(self._cone)
            else []
        )
        items += [*self._range.items, PointItem(corner.reference, OBJECTIVE, "dot", "c", is_prominent=True)]
        if run.rival is not None and shows_cone:
            items.append(PointItem(run.rival.parameters, WITNESS, "cross", "witness", is_prominent=True))
        context = tuple(index for index, _ in influences(run)[:3])
        return replace(
            self._range, items=tuple(items), anchor=as_floats(corner.reference), cone=self._cone, telling_axes=context
        )

    @cached_property
    def _cone(self) -> Polyhedron:
        run = self._run
        assert run.corner is not None
        return cone_rows(run.corner, [*([run.rival.move] if run.rival else []), *run.moves], _CONE_ROWS_OFFERED)

    @cached_property
    def _region(self) -> Diagram:
        problem, model = self._run.model.problem, self._run.model
        if self._run.corner is None and self._run.status != "unbounded":
            return Diagram("Plans", (), (), Focus(), "no plan was found")
        return _set(
            "Plans", problem.variables, (*problem.constraints, *problem.bounds), model.sparse_region, REGION, "X"
        )

    @cached_property
    def _range(self) -> Diagram:
        problem, model = self._run.model.problem, self._run.model
        title = "Profits" if problem.sense == "maximize" else "Costs"
        if not problem.parameters:
            return Diagram(title, (), (), Focus(), "all are known; the ±% button adds uncertainty")
        if self._run.corner is None and not isinstance(model.uncertainty_set, Box):
            return Diagram(title, (), (), Focus(), "no point of Φ was found")
        return _set(title, problem.parameters, problem.uncertainty, model.uncertainty_set.sparse_lp, RANGE, "Φ")


def _set(
    title: str,
    names: tuple[str, ...],
    constraints: tuple[Constraint, ...],
    program: SparseLP,
    style: Style,
    label: str,
) -> Diagram:
    axes = tuple(map(typeset.name, names))
    if len(names) > MAX_DIMENSIONS_DRAWN:
        return Diagram(title, axes, (), Focus(), vast=SparseSetItem(SparseSet(program), style, label))
    shape = polyhedron_of([side for each in constraints for side in each.sides], names, EXACT)
    return Diagram(title, axes, (PolyhedronItem(shape, style, label),), Focus((shape,)))
