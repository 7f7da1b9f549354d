"""Basis stability: whether one basis is the only optimal one for every choice of the numbers."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from explorer.engine.enclosure.conditions import Conditions
from explorer.engine.enclosure.interval_system import IntervalVector
from explorer.engine.numeric.types import Array


@dataclass(frozen=True)
class Stability:
    """The outcome of the test. `reason` and `row` say what failed; if nothing did, `hull` is that of all optima."""

    basis: tuple[int, ...] = ()
    reason: Literal["degenerate", "singular", "infeasible", "suboptimal"] | None = None
    row: int | None = None
    hull: IntervalVector | None = None


def stability(conditions: Conditions, plan: Array) -> Stability:
    """Test the basis of `plan`, which is an optimum at the midpoints of all intervals.

    The solutions of its rows are searched within the known signs only. If they are bounded and stay clear of all other
    rows, they are a whole connected component, and then every matrix of the basis is regular (Jansson, 1997).
    """
    region, size, zero = conditions.model.region, conditions.size, conditions.arithmetic.number(0)
    basis = region.active_rows(plan).tolist()
    if len(basis) != size or len(conditions.arithmetic.rref(region.normals[basis])[1]) < size:
        return Stability(tuple(basis), "degenerate")
    solutions = conditions.sides(1).rows(basis) + conditions.sides(-1).rows(basis)
    others = [row for row in range(conditions.count) if row not in basis]
    relaxations = [solutions.linearised(orthant) for orthant in conditions.primal.orthants(conditions.signs)]
    hull = None
    for relaxation in relaxations:
        if (part := relaxation.contracted(list(range(size)))) is None:
            continue
        if not part.is_bounded(size):
            return Stability(tuple(basis), "singular")
        hull = part if hull is None else hull.joined(part)
        signs = np.array([relaxation.hull.sign(index) for index in range(size)], object)
        for row in others:
            worst_normal = conditions.arithmetic.array(region.normals[row] + conditions.radii[row] * signs)
            least_offset = region.offsets[row] - conditions.limit_radii[row]
            bound = relaxation.upper_bound(conditions.padded(worst_normal))
            if bound is None or bound.value is None or bound.value >= least_offset:
                return Stability(tuple(basis), "infeasible", row)
    within = conditions.signs
    for row in others:
        within = within.narrowed(size + row, zero, zero)
    inequalities = [row for row in basis if not region.equations[row]]
    prices = conditions.dual.hull(within, [size + row for row in inequalities])
    for row in inequalities:
        if prices is None or (least := prices.low[size + row]) is None or least <= 0:
            return Stability(tuple(basis), "suboptimal", row)
    return Stability(tuple(basis), None if hull else "singular", hull=hull)
