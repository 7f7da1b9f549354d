"""The plans and the numbers of a comparison, for a large model and in floats."""

import math
import time
from collections.abc import Callable, Iterator
from functools import cached_property

from explorer.engine.control import NumericalError, report_progress
from explorer.engine.lp.base import Optimum
from explorer.engine.lp.float_lp import FloatLP
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.minimax.compare.result import PlanName, RegretBounds
from explorer.engine.minimax.result import MAX_PARAMETERS_LISTED
from explorer.engine.minimax.sparse.maximin import sparse_maximin_plan
from explorer.engine.minimax.sparse.scenarios import FEASIBILITY, Endless
from explorer.engine.minimax.sparse.worst_case import WorstCase
from explorer.engine.model.interval_objective import UnboundedRange
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, as_floats
from explorer.engine.numeric.sparse_vector import dense, in_floats
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Problem
from explorer.engine.robustness.polytope_search import inner_point
from explorer.engine.uncertainty.box import Box

_RANDOM_STARTS = 4
_SHARE_FOR_SEARCH, _SHARE_FOR_SPANS = 0.25, 0.15


class SparseEvaluator:
    """Evaluates plans of one model. What it learns about one plan's rivals serves the next."""

    def __init__(self, problem: Problem) -> None:
        self.model = Model(problem, FLOAT)

    @cached_property
    def reference(self) -> Array | None:
        """The nominal parameters, or None if Φ is empty."""
        limits = self.model.uncertainty_set
        is_at_hand = limits.centre is not None or limits.dimension <= MAX_PARAMETERS_LISTED
        point = limits.exact.nominal_point if is_at_hand else inner_point(limits.sparse_lp)
        return None if point is None else as_floats(point)

    def first_plans(self) -> Iterator[tuple[PlanName, Array]]:
        """Yield the nominal plan and the one with the best worst value, as far as they exist."""
        report_progress("solving the model")
        if self.reference is None:
            return
        if self._worst_case is not None:
            yield "nominal", self._worst_case.start.best_response
        else:
            found = self.model.sparse_solver.maximize(self.model.sparse_objective.at(EXACT.array(self.reference)))
            if isinstance(found, Optimum):
                yield "nominal", as_floats(dense(found.point, self.model.sparse_region.size))
        report_progress("finding the best worst case")
        if maximin := sparse_maximin_plan(self.model):
            if not self.model.sparse_region.nearly_holds(maximin.plan, FEASIBILITY):
                raise NumericalError
            yield "worst-case", maximin.plan

    def values(self, plan: Array) -> tuple[float, float]:
        """Return a plan's nominal and worst value."""
        model, plan = self.model, as_floats(plan)
        slopes = model.sparse_objective.float_forms[:, : len(plan)] @ plan
        known = in_floats(model.sparse_objective.constants, len(plan)) @ plan
        value, worst = (float(known + gain) for gain in (slopes @ self.reference, self._least(slopes)))
        return model.sign * value + float(model.problem.offset), model.sign * worst + float(model.problem.offset)

    def bound_regret(self, plan: Array, seconds: float, is_enough: Callable[[RegretBounds], bool]) -> bool:
        """Pass ever closer bounds on a plan's regret to `is_enough`. Return whether more time could help.

        With no time at all, a few LPs still give the first bounds.
        """
        if (worst_case := self._worst_case) is None:
            return False
        plan, began = as_floats(plan), time.perf_counter()

        def take(low: float, high: float = math.inf) -> bool:
            return is_enough(RegretBounds(max(low, worst_case.scenarios.greatest_known(plan), 0.0), high))

        try:
            if take(0.0, worst_case.narrow(plan, _SHARE_FOR_SPANS * seconds)) or not seconds:
                return True
            searched = time.perf_counter() + _SHARE_FOR_SEARCH * seconds
            for _ in worst_case.search(plan, _RANDOM_STARTS):
                if take(0.0) or time.perf_counter() > searched:
                    break
            report_progress("proving a bound on a plan's regret")
            worst_case.prove(plan, max(began + seconds - time.perf_counter(), _SHARE_FOR_SEARCH * seconds), take)
        except Endless:
            return False  # the run for the least regret proves this in fractions
        take(0.0)
        return not worst_case.is_exhausted

    @cached_property
    def _worst_case(self) -> WorstCase | None:
        assert self.reference is not None
        try:
            return WorstCase(self.model, self.reference)
        except (Endless, UnboundedRange):
            return None

    def _least(self, slopes: Array) -> float:
        """Return the least of a linear form over Φ."""
        if isinstance(limits := self.model.uncertainty_set, Box):
            return float(slopes @ limits.corner(slopes < 0))
        found = FloatLP(limits.sparse_lp).estimate(-slopes)
        if found is not None and not found.is_ray:
            return float(slopes @ found.values[: len(slopes)])
        form = {index: EXACT.number(-slope) for index, slope in enumerate(slopes.tolist()) if slope}
        proved = VerifiedHighs(limits.sparse_lp).maximize(form)
        return float(slopes @ as_floats(dense(proved.point, len(slopes)))) if isinstance(proved, Optimum) else -math.inf
