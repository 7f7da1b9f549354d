"""The cells of a low-dimensional Φ in each of which one plan is optimal, within a bounded number of LPs.

The optimal value is convex in the parameters. Its epigraph is cut down by the plane of one optimal plan after another,
until the LP at each corner finds no better plan. Each facet then lies over one cell. Unlike the walk along the edges
of X, this needs no cone, and it misses plans that only tie.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.minimax.subproblem.base import Inapplicable, Scenario, scenario_at
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import FLOAT, as_floats
from explorer.engine.numeric.types import Array, Indices

_MAX_LPS = 100
_MAX_ENTRIES_SOLVED = {"exact": 25_000, "float": 1_000_000}  # the size of X's matrix times the number of LPs


class Cell(NamedTuple):
    """The part of Φ in which one plan is optimal."""

    plan: Array
    shape: Polyhedron
    scenarios: list[Scenario]  # its corners and rays
    edges: Indices  # pairs of those

    def where(self, forms: Array) -> Polyhedron:
        """Return the part in which none of these forms on homogeneous points is positive."""
        rows = np.concatenate([as_floats(self.shape.rows), forms])
        equations = np.append(self.shape.equations, np.zeros(len(forms), bool))
        return Polyhedron(FLOAT, rows[:, :-1], -rows[:, -1], equations)

    def signs(self, forms: Array) -> Array:
        """Return the sign of each form (a row) at each corner and ray (a column)."""
        return np.asarray(np.sign(FLOAT.matmul(forms, self._points.T)))

    def crossings(self, form: Array) -> Array:
        """Return the points of the cell's edges at which a form turns positive."""
        points = self._points
        values = FLOAT.matmul(points, form)
        first, second = self.edges[np.not_equal(*(values[self.edges.T] > 0))].T
        crossings = np.abs(values[second, None]) * points[first] + np.abs(values[first, None]) * points[second]
        crossings = crossings[crossings[:, -1] > 0]
        return np.asarray(crossings[:, :-1] / crossings[:, -1:])

    @property
    def _points(self) -> Array:
        return as_floats(np.array([scenario.point for scenario in self.scenarios]))


def find_cells(model: Model, start: Scenario, most: int) -> list[Cell]:
    """Return cells that tile Φ. Return none if there are more than `most`, or if they take too many LPs to find."""
    with suppress(Inapplicable, NumericalError):
        if (found := _epigraph(model, start, most)) is not None:
            return _cells_under(model, *found)
    return []


def _epigraph(model: Model, start: Scenario, most: int) -> tuple[Polyhedron, list[Array]] | None:
    """Return the points (t, z) with z at least the optimal value at t, and the plan of each row after those of Φ."""
    arithmetic, phi = model.arithmetic, model.uncertainty_set.polyhedron
    budget = min(_MAX_LPS, _MAX_ENTRIES_SOLVED[arithmetic.name] // max(model.region.normals.size, 1))
    if len(phi.generators.points) > budget or len(phi.generators.lines):
        return None
    normals = np.column_stack([phi.normals, arithmetic.zeros(len(phi))])
    epigraph = Polyhedron(arithmetic, normals, phi.offsets, phi.equations)
    plans = [start.best_response]
    optima: dict[tuple[object, ...], Array] = {}
    while len(plans) <= most:
        form = arithmetic.matmul(plans[-1], model.objective_matrix)
        epigraph = epigraph.cut(np.append(form[:-1], arithmetic.number(-1)), -form[-1])
        for lifted in epigraph.generators.points:
            point = np.delete(lifted, -2)
            if (key := tuple(point)) not in optima:
                if len(optima) > budget:
                    return None
                optima[key] = scenario_at(model, point).best_response
            value = arithmetic.matmul(arithmetic.matmul(model.objective_matrix, point), optima[key])
            if arithmetic.difference(value, lifted[-2]) > 0:
                plans.append(optima[key])
                break
        else:
            return epigraph, plans
    return None


def _cells_under(model: Model, epigraph: Polyhedron, plans: list[Array]) -> list[Cell]:
    arithmetic, phi, generators = model.arithmetic, model.uncertainty_set.polyhedron, epigraph.generators
    points = np.delete(generators.points, -2, axis=1)
    objectives = arithmetic.matmul(points, model.objective_matrix.T)
    forms = arithmetic.matmul(np.array(plans), model.objective_matrix)
    incidence = generators.incidence.T[len(phi) :]
    corners = [set(np.flatnonzero(is_tight).tolist()) for is_tight in incidence]
    cells = []
    for index, own in enumerate(corners):
        if own in corners[:index] or any(own < other for other in corners):
            continue  # its plan is optimal only on a border
        neighbours = [other for other, theirs in enumerate(corners) if other != index and own & theirs]
        leads = arithmetic.difference(forms[neighbours], forms[index])
        shape = phi.without_vertices().intersect(Polyhedron.of_inequalities(arithmetic, leads[:, :-1], -leads[:, -1]))
        scenarios = [Scenario(points[corner], objectives[corner], plans[index]) for corner in sorted(own)]
        edges = generators.edges[incidence[index][generators.edges].all(axis=1)]
        cells.append(Cell(plans[index], shape, scenarios, np.searchsorted(sorted(own), edges)))
    return sorted(cells, key=lambda cell: tuple(cell.plan))
