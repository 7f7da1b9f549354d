"""The plans and the numbers of a comparison, from dense matrices and in fractions."""

import math
from collections.abc import Iterator

from explorer.engine.control import NumericalError
from explorer.engine.lp.base import Optimum
from explorer.engine.minimax.compare.result import PlanName, RegretBounds
from explorer.engine.minimax.comparison import worst_case
from explorer.engine.minimax.criteria import Regret, maximin_plan
from explorer.engine.minimax.subproblem.vertex_listing import VertexOptima
from explorer.engine.model.candidate import find_no_optimum
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.possible import vertex_walk
from explorer.engine.problem import Problem


class DenseEvaluator:
    """Evaluates plans exactly, even those that were found in floats."""

    def __init__(self, problem: Problem) -> None:
        self.model = Model(problem, EXACT)
        self.reference: Array | None = None
        self._rivals: list[Array] | None = None

    def first_plans(self) -> Iterator[tuple[PlanName, Array]]:
        """Yield the nominal plan and the one with the best worst value, as far as they exist."""
        if find_no_optimum(self.model):
            return
        self.reference = self.model.uncertainty_set.nominal_point
        assert self.reference is not None
        if isinstance(outcome := self.model.best_plan(self.reference), Optimum):
            yield "nominal", outcome.point
        if maximin := maximin_plan(self.model):
            yield "worst-case", maximin.plan

    def values(self, plan: Array) -> tuple[Scalar, Scalar]:
        """Return a plan's nominal and worst value."""
        assert self.reference is not None
        model, plan = self.model, EXACT.array(plan)
        low, high = model.value_range(plan, model.uncertainty_set)
        worst = low if model.sign > 0 else high
        return model.value(plan, self.reference), -model.sign * math.inf if worst is None else worst

    def regret(self, plan: Array) -> RegretBounds:
        """Return a plan's greatest regret over a bounded Φ, from its possibly optimal vertices."""
        if self._rivals is None:
            found = vertex_walk.analyse(self.model.problem, "exact")
            if found.stopped:
                raise found.stopped
            if found.unbounded_ray is not None:
                return RegretBounds(math.inf, math.inf)
            self._rivals = list(found.plans)
        forms = [EXACT.matmul(rival - EXACT.array(plan), self.model.objective_matrix) for rival in self._rivals]
        points = [self.model.uncertainty_set.maximize(form[:-1]) for form in forms]
        if not all(point[-1] for point in points):
            raise NumericalError
        gains = [form @ point for form, point in zip(forms, points, strict=True)]
        return RegretBounds(max(gains), max(gains), points[gains.index(max(gains))][:-1])


def listed_regret(optima: VertexOptima, plan: Array) -> RegretBounds:
    """Return a plan's greatest regret among the vertices and rays of Φ."""
    level, scenario = worst_case(
        optima, Regret(), EXACT.array(plan) if optima.plans.dtype == object else as_floats(plan)
    )
    return RegretBounds(math.inf, math.inf) if level is None else RegretBounds(level, level, scenario.point[:-1])
