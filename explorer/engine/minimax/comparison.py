"""Four plans side by side: nominal, maximin value, minimax regret and maximin rate."""

from typing import NamedTuple

import numpy as np

from explorer.engine.geometry.polyhedron import centroid
from explorer.engine.minimax.criteria import Criterion, Regret, maximin_plan
from explorer.engine.minimax.subproblem.base import Scenario
from explorer.engine.minimax.subproblem.vertex_listing import VertexOptima
from explorer.engine.model.candidate import Candidate, find_candidate
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array, Scalar


class Contender(NamedTuple):
    name: str
    plan: Array
    worst_value: Scalar | None  # None is infinite
    regret: Scalar | None
    rate: Scalar | None  # None where there is no rate


def worst_case(corners: VertexOptima, criterion: Criterion, plan: Array) -> tuple[Scalar | None, Scenario]:
    """None is infinite. A negative rate is only known to be negative: the true one may lie between the vertices."""
    regrets = corners.regrets(plan)
    if len(endless := np.flatnonzero(~corners.is_vertex & (regrets > 0))):
        return None, corners.scenario(int(endless[0]))
    vertices = np.flatnonzero(corners.is_vertex)
    levels = criterion.levels(corners.values[vertices], regrets[vertices])
    index = int((criterion.sense * levels).argmin())
    return levels[index], corners.scenario(int(vertices[index]))


def contenders(
    model: Model, corners: VertexOptima, regret_plan: Array | None, rate_plan: Array | None, rate: Criterion | None
) -> list[Contender]:
    nominal, maximin = find_candidate(model, centroid(model.uncertainty_set.polyhedron)), maximin_plan(model)
    plans = {
        "nominal": nominal.plan if isinstance(nominal, Candidate) else None,
        "maximin value": maximin and maximin[0],
        "minimax regret": regret_plan,
        "maximin rate": rate_plan,
    }
    found = [
        Contender(
            name,
            plan,
            model.value_range(plan, model.uncertainty_set)[model.sign < 0],
            worst_case(corners, Regret(), plan)[0],
            worst_case(corners, rate, plan)[0] if rate else None,
        )
        for name, plan in plans.items()
        if plan is not None
    ]
    return [_best_of_the_tied(each, found) if each.name == "maximin value" else each for each in found]


def _best_of_the_tied(maximin: Contender, found: list[Contender]) -> Contender:
    """Many plans can share the best worst value, and the LP may have picked a poor one."""
    tied = [each for each in found if each.worst_value == maximin.worst_value and each.regret is not None]
    return min(tied, key=lambda each: each.regret or 0, default=maximin)._replace(name=maximin.name)
