"""The optimality cone of a plan: the parameters for which no direction out of the plan gains."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array, Indices


@dataclass(frozen=True, eq=False)
class Cone:
    """The parameters for which a plan is optimal. Row k of `set` says that `directions[k]` does not gain.

    Gao and Inuiguchi (2023) call it the optimality assurance cone, and take it from one basis. Here it is the whole
    normal cone, so it is also right at a degenerate vertex and at a point that is no vertex.
    """

    plan: Array
    tight: Indices  # the rows of the region that are tight at the plan
    directions: Array
    loosened: tuple[int | None, ...]  # the first row that each direction leaves; None along a line
    set: Polyhedron

    @property
    def is_vertex(self) -> bool:
        return None not in self.loosened

    @property
    def is_degenerate(self) -> bool:
        return self.is_vertex and len(self.tight) > len(self.plan)


def optimality_cone(model: Model, plan: Array) -> Cone:
    """Return the cone of any feasible plan."""
    tight = model.region.active_rows(plan)
    tangent = model.region.tangent_cone(plan)
    if (edges := _edges_of_a_simple_vertex(tangent)) is not None:
        return _cone(model, plan, tight, edges, tight[~tangent.equations].tolist())
    generators = tangent.generators
    rays, lines = generators.rays, generators.lines[:, :-1]
    if len(rays):
        # One unit of slack per step, so that a row is the reduced cost of the textbooks.
        first_loosened = (~generators.incidence[~generators.is_vertex]).argmax(axis=1)
        order = first_loosened.argsort(kind="stable")
        rays, first_loosened = rays[order], first_loosened[order]
        rays = rays / -(rays * tangent.normals[first_loosened]).sum(axis=1)[:, None]
        loosened = tight[first_loosened].tolist()
    else:
        loosened = []
    both_ways = np.concatenate([lines, -lines])
    return _cone(model, plan, tight, np.concatenate([rays, both_ways]), [*loosened, *(None for _ in both_ways)])


def _edges_of_a_simple_vertex(tangent: Polyhedron) -> Array | None:
    """Return the edges at a vertex whose active rows form a basis, or else None.

    They are the columns of the basis's inverse, negated.
    """
    if len(tangent) != tangent.dimension or (inverse := tangent.arithmetic.inverse(-tangent.normals.T)) is None:
        return None
    return np.asarray(inverse[~tangent.equations])


def _cone(model: Model, plan: Array, tight: Indices, directions: Array, loosened: Sequence[int | None]) -> Cone:
    rows = model.arithmetic.matmul(directions, model.objective_matrix)
    in_parameters = Polyhedron.of_inequalities(model.arithmetic, rows[:, :-1], -rows[:, -1])
    return Cone(plan, tight, directions, tuple(loosened), in_parameters)
