"""The range of the optimal value over all choices of the numbers."""

from typing import NamedTuple

import numpy as np

from explorer.engine.control import TimeLimitReached
from explorer.engine.driver import Engine
from explorer.engine.enclosure.conditions import Conditions
from explorer.engine.enclosure.interval_system import End, IntervalSystem
from explorer.engine.numeric.types import Array
from explorer.engine.possible import vertex_walk
from explorer.engine.uncertainty.box import Box


class ValueRange(NamedTuple):
    low: End
    high: End
    is_exact: bool  # or else the true range may be narrower


def value_range(conditions: Conditions, engine: Engine) -> ValueRange:
    """The best case is the widest region's; the worst is the least value of the widest dual.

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
    limits = (conditions.padded(each, conditions.size) for each in (-model.region.offsets, conditions.limit_radii))
    loss = _greatest(conditions, conditions.dual, *limits)
    are_independent = (
        isinstance(model.uncertainty_set, Box) and (np.count_nonzero(model.objective_matrix[:, :-1], axis=0) <= 1).all()
    )
    is_shared = any(
        len(side.constraint.sides) > 1 and radii.any()
        for side, radii in zip(model.region_sides, conditions.radii, strict=True)
    )
    is_exact = bool(are_independent) and not is_shared
    offset = model.arithmetic.number(model.problem.offset)
    worst = None if loss is None else offset - model.sign * loss
    best = None if best is None else offset + model.sign * best
    return ValueRange(worst, best, is_exact) if model.sign > 0 else ValueRange(best, worst, is_exact)


def _greatest(conditions: Conditions, system: IntervalSystem, centre: Array, radius: Array) -> End:
    """Of centre·z + radius·|z|."""
    with_objective = system + IntervalSystem(system.arithmetic, centre[None], radius[None], centre[:1])
    values = []
    for orthant in with_objective.orthants(conditions.signs):
        signs = system.arithmetic.array([orthant.sign(index) for index in range(system.size)])
        if (found := system.linearised(orthant).reach(centre + radius * signs)) is not None:
            values.append(found[0])
    return None if not values or any(each is None for each in values) else max(values)  # type: ignore[type-var]
