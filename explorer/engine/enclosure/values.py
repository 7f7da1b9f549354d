"""The range of the optimal value over all choices of the numbers."""

from typing import NamedTuple

import numpy as np

from explorer.engine.control import TimeLimitReached
from explorer.engine.driver import Engine
from explorer.engine.enclosure.conditions import Conditions
from explorer.engine.enclosure.interval_system import End, IntervalSystem
from explorer.engine.numeric.types import Array
from explorer.engine.possible import vertex_walk


class ValueRange(NamedTuple):
    """Bounds on the optimal value. An end that is None is infinite."""

    low: End
    high: End
    is_exact: bool  # or else the true range may be narrower


def value_range(conditions: Conditions, engine: Engine) -> ValueRange:
    """Bound the optimal value by the best of the widest region and the least of the widest dual.

    A choice of the numbers with no feasible plan counts as infinitely bad. Known constraints need none of this,
    since the possibly optimal vertices, listed in `engine`, give the range itself.
    """
    model = conditions.model
    if not model.problem.has_interval_constraints:
        found = vertex_walk.analyse(model.problem, engine)
        if found.status == "optimal":
            low, high = (None if end is None else model.arithmetic.number(end) for end in found.value_range)
            return ValueRange(low, high, True)
        if isinstance(found.stopped, TimeLimitReached):
            raise found.stopped
    assert conditions.objective is not None
    best = _greatest(conditions, conditions.primal, *map(conditions.padded, conditions.objective))
    limits = (conditions.padded(part, conditions.size) for part in (-model.region.offsets, conditions.limit_radii))
    loss = _greatest(conditions, conditions.dual, *limits)
    is_exact = _are_independent(conditions)
    offset = model.arithmetic.number(model.problem.offset)
    worst = None if loss is None else offset - model.sign * loss
    best = None if best is None else offset + model.sign * best
    return ValueRange(worst, best, is_exact) if model.sign > 0 else ValueRange(best, worst, is_exact)


def _are_independent(conditions: Conditions) -> bool:
    """Return whether each coefficient varies on its own, which makes the bounds exact."""
    model = conditions.model
    coefficients_moved = np.count_nonzero(model.objective_matrix[:, :-1], axis=0)  # by each parameter
    if not model.problem.has_independent_parameters or (coefficients_moved > 1).any():
        return False
    rows = zip(model.region_sides, conditions.radii, strict=True)
    return not any(len(side.constraint.sides) > 1 and radii.any() for side, radii in rows)


def _greatest(conditions: Conditions, system: IntervalSystem, centre: Array, radius: Array) -> End:
    """Return the maximum of centre·z + radius·|z| over a system, or None if it is unbounded or the system empty."""
    # The objective joins as a row only so that the signs that it needs are enumerated too.
    with_objective = system + IntervalSystem(system.arithmetic, centre[None], radius[None], centre[:1])
    values = []
    for orthant in with_objective.orthants(conditions.signs):
        signs = system.arithmetic.array([orthant.sign(index) for index in range(system.size)])
        if (bound := system.linearised(orthant).upper_bound(centre + radius * signs)) is None:
            continue
        if bound.value is None:
            return None
        values.append(bound.value)
    return max(values, default=None)
