"""The optimality cone of a plan: the parameters for which no direction out of the plan gains."""

from dataclasses import dataclass

import numpy as np

from explorer.engine.model import Model
from explorer.engine.polyhedron import Polyhedron
from explorer.engine.program import Array, Indices


@dataclass(frozen=True, eq=False)
class Cone:
    """Row k of `set` says that `directions[k]` does not gain. It is the whole normal cone at any point."""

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
    arithmetic = model.arithmetic
    tight = model.region.tight_rows(plan)
    tangent = model.region.directions_at(plan)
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
    directions = np.concatenate([rays, lines, -lines])
    rows = arithmetic.product(directions, model.gains)
    in_parameters = Polyhedron.of_inequalities(arithmetic, rows[:, :-1], -rows[:, -1])
    return Cone(plan, tight, directions, (*loosened, *[None] * 2 * len(lines)), in_parameters)
