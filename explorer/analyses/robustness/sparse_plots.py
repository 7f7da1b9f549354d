"""The two plots of a large model. Of its cone, only the sides that the search met are known."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.analyses.robustness.plots import WITNESS
from explorer.analyses.robustness.ranking import leading_variables
from explorer.analyses.robustness.sparse_tables import influences
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.model.sparse_projection import cone_rows
from explorer.engine.numeric.arithmetic import FLOAT, as_floats
from explorer.engine.numeric.sparse_vector import in_floats
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.sparse_method import SparseRun
from explorer.figures.diagram import (
    MAX_DIMENSIONS_DRAWN,
    ArrowItem,
    Diagram,
    Focus,
    Item,
    PointItem,
    PolyhedronItem,
    Wall,
)
from explorer.walkthrough.cone_views import MAX_WALLS, move_of_variable, wall_of_move
from explorer.walkthrough.plotter import CONE, OBJECTIVE, RANGE
from explorer.walkthrough.sparse_diagrams import region_diagram, set_diagram


class SparsePlots:
    """The diagrams of a sparse run."""

    def __init__(self, run: SparseRun) -> None:
        self._run = run

    def plans(self, shows_improvement: bool) -> Diagram:
        """Return the feasible region with the candidate and, if asked, what beats it."""
        run, improvement, size = self._run, self._run.improvement, len(self._run.model.problem.variables)
        if run.candidate is None:
            return self._region
        plan = run.candidate.float_point[:size]
        change = in_floats(improvement.move if improvement else (run.critical or {}), size)
        better = plan + change if improvement and not improvement.is_ray else plan
        items: list[Item] = [PointItem(plan, CONE, "star", "x*", is_prominent=True)]
        if improvement and shows_improvement:
            if improvement.is_ray:
                items.append(ArrowItem(plan, change, WITNESS, "better without end"))
            else:
                items.append(PointItem(better, WITNESS, "diamond", "better", is_prominent=True))
        focus = replace(self._region.focus, points=(plan, better))
        axes = leading_variables(plan, change)
        return replace(self._region.adding(*items), focus=focus, anchor=plan, preferred_axes=axes)

    def range(self, shows_cone: bool) -> Diagram:
        """Return Φ with the reference point and, if asked, the known sides of the cone and the witness."""
        run, candidate = self._run, self._run.candidate
        if candidate is None or not run.model.problem.parameters:
            return self._range
        items: list[Item] = []
        if shows_cone and self._walls:
            items.append(PolyhedronItem(self._cone, CONE, "x* needs these sides of its cone"))
        items += [*self._range.items, PointItem(candidate.reference, OBJECTIVE, "dot", "c", is_prominent=True)]
        if shows_cone and run.improvement is not None:
            items.append(PointItem(run.improvement.parameters, WITNESS, "cross", "witness", is_prominent=True))
        axes = tuple(index for index, _ in influences(run)[:MAX_DIMENSIONS_DRAWN])
        anchor = as_floats(candidate.reference)
        focus = replace(self._range.focus, points=tuple(as_floats(point) for point in self._key_points))
        diagram = replace(self._range, items=tuple(items), focus=focus, anchor=anchor, preferred_axes=axes)
        return replace(diagram, cone=self._cone, walls=self._walls)

    @property
    def _key_points(self) -> list[Array]:
        run = self._run
        assert run.candidate is not None
        return [run.candidate.reference, *([run.improvement.parameters] if run.improvement else [])]

    @cached_property
    def _walls(self) -> tuple[Wall, ...]:
        """The walls that the search met, each named after the variable that its move changes most."""
        run, problem = self._run, self._run.model.problem
        assert run.candidate is not None
        moves = [run.improvement.move, *run.moves] if run.improvement else run.moves
        walls = []
        for move, row in cone_rows(run.candidate, moves, MAX_WALLS):
            named = move_of_variable(self._region.axes, in_floats(move, len(problem.variables)))
            is_crossed = run.improvement is not None and move is run.improvement.move
            walls.append(wall_of_move(row, named, problem.sense, is_crossed))
        return tuple(walls)

    @cached_property
    def _cone(self) -> Polyhedron:
        rows = np.array([wall.row for wall in self._walls]).reshape(-1, len(self._run.model.problem.parameters) + 1)
        return Polyhedron.of_inequalities(FLOAT, rows[:, :-1], -rows[:, -1])

    @cached_property
    def _region(self) -> Diagram:
        if self._run.candidate is None and self._run.status != "unbounded":
            return Diagram("Plans", (), (), Focus(), "no plan was found")
        return region_diagram(self._run.model)

    @cached_property
    def _range(self) -> Diagram:
        problem, model = self._run.model.problem, self._run.model
        title = "Profits" if problem.sense == "maximize" else "Costs"
        if not problem.parameters:
            return Diagram(title, (), (), Focus(), "all are known; the ±% button adds uncertainty")
        if self._run.candidate is None and model.uncertainty_set.centre is None:
            return Diagram(title, (), (), Focus(), "no point of Φ was found")
        return set_diagram(title, problem.parameters, problem.uncertainty, model.uncertainty_set.sparse_lp, RANGE, "Φ")
