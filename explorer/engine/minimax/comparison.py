"""The worst case of any plan, and a comparison of the plans that four criteria choose."""

from typing import NamedTuple

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron, centroid
from explorer.engine.minimax.criteria import Criterion, Regret, maximin_plan
from explorer.engine.minimax.subproblem.base import Scenario
from explorer.engine.minimax.subproblem.vertex_listing import VertexOptima
from explorer.engine.model.candidate import Candidate, find_candidate
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array, Scalar


class ComparedPlan(NamedTuple):
    """A plan with its worst case over Φ by each criterion."""

    name: str  # of the criterion by which it was chosen
    plan: Array
    worst_value: Scalar | None  # None is infinite
    regret: Scalar | None  # None is infinite
    rate: Scalar | None  # None where there is no rate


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


def compare_plans(
    model: Model, optima: VertexOptima, regret_plan: Array | None, rate_plan: Array | None, rate: Criterion | None
) -> list[ComparedPlan]:
    """Evaluate the nominal plan, the maximin plan and the two given ones, leaving out any that does not exist."""
    nominal = find_candidate(model, centroid(model.uncertainty_set.polyhedron))
    maximin = maximin_plan(model)
    plans = {
        "nominal": nominal.plan if isinstance(nominal, Candidate) else None,
        "maximin value": maximin.plan if maximin else None,
        "minimax regret": regret_plan,
        "maximin rate": rate_plan,
    }

    def evaluate(name: str, plan: Array) -> ComparedPlan:
        low, high = model.value_range(plan, model.uncertainty_set)
        return ComparedPlan(
            name,
            plan,
            worst_value=low if model.sign > 0 else high,
            regret=worst_case(optima, Regret(), plan).level,
            rate=worst_case(optima, rate, plan).level if rate else None,
        )

    compared = [evaluate(name, plan) for name, plan in plans.items() if plan is not None]
    return [_break_tie(entry, compared) if entry.name == "maximin value" else entry for entry in compared]


def _break_tie(maximin: ComparedPlan, compared: list[ComparedPlan]) -> ComparedPlan:
    """Return the plan with the least regret among those that share the best worst value, as many plans can."""
    tied = [entry for entry in compared if entry.worst_value == maximin.worst_value and entry.regret is not None]
    return min(tied, key=lambda entry: entry.regret or 0, default=maximin)._replace(name=maximin.name)
