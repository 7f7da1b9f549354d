"""Whether a given plan, vertex or not, is necessarily, possibly or never optimal."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from explorer.engine.geometry.polyhedron import Interior
from explorer.engine.model.model import Model
from explorer.engine.model.optimality_cone import Cone, optimality_cone
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.row_lps import examine_rows
from explorer.engine.robustness.steps import Refuted

OptimalityClass = Literal["necessary", "possible", "never", "infeasible"]


@dataclass(frozen=True, eq=False)
class Classified:
    """The class of one plan, with the evidence for it."""

    plan: Array
    optimality: OptimalityClass
    broken_rows: tuple[int, ...] = ()
    cone: Cone | None = None
    optimal_at: Array | None = None
    beaten: Refuted | None = None


def classify(model: Model, plan: Array) -> Classified:
    """Return the class of a plan, from its whole optimality cone."""
    broken = np.flatnonzero(model.region.breaks(model.arithmetic.homogeneous(plan)))
    if len(broken):
        return Classified(plan, "infeasible", tuple(broken.tolist()))
    cone = optimality_cone(model, plan)
    if model.uncertainty_set.interior_point is None:
        return Classified(plan, "never", cone=cone)
    *_, conclusion = examine_rows(model, cone)
    if not isinstance(conclusion, Refuted):
        return Classified(plan, "necessary", cone=cone)
    # The cone can pass between the vertices of the range, so this takes an LP.
    shared = model.uncertainty_set.polyhedron.without_vertices().intersect(cone.set).interior
    if isinstance(shared, Interior):
        return Classified(plan, "possible", cone=cone, optimal_at=shared.point, beaten=conclusion)
    return Classified(plan, "never", cone=cone, beaten=conclusion)
