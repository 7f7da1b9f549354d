"""The worst case of any plan among the vertices of Φ, and the plans that keep a level."""

from typing import NamedTuple

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.minimax.criteria import Criterion
from explorer.engine.minimax.subproblem.base import Scenario
from explorer.engine.minimax.subproblem.vertex_listing import VertexOptima
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array, Scalar


class WorstCase(NamedTuple):
    """A plan's worst level over Φ, and the scenario in which it has it."""

    level: Scalar | None  # None is infinite
    scenario: Scenario


def worst_case(optima: VertexOptima, criterion: Criterion, plan: Array) -> WorstCase:
    """Return a plan's worst case among the vertices and rays of Φ.

    A negative rate is only known to be negative: the worst one may then lie between the vertices.
    """
    regrets = optima.regrets(plan)
    rays = np.flatnonzero(~optima.is_vertex & (regrets > 0))
    if len(rays):
        return WorstCase(None, optima.scenario(int(rays[0])))
    vertices = np.flatnonzero(optima.is_vertex)
    levels = criterion.levels(optima.values[vertices], regrets[vertices])
    index = int((criterion.sense * levels).argmin())
    return WorstCase(levels[index], optima.scenario(int(vertices[index])))


def level_set(model: Model, optima: VertexOptima, criterion: Criterion, level: Scalar) -> Polyhedron:
    """Return the plans whose worst case is no worse than a level. The rows of X come first."""
    rows = [criterion.row(optima.scenario(index)) for index in range(len(optima.points))]
    weights, limits = np.array(rows, model.arithmetic.dtype).T
    cuts = Polyhedron.of_inequalities(model.arithmetic, -optima.objectives, limits - weights * level)
    return model.region.without_vertices().intersect(cuts)
