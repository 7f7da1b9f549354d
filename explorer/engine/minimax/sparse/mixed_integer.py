"""A plan's greatest regret over a box as a mixed-integer program, whose bound holds whenever it is stopped.

After Mausser and Laguna (1998), a binary says on which side of the plan a form lies. Only the forms whose span has
the plan strictly inside need one, and the spans are the big numbers.
"""

import math
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from explorer.engine.control import AnalysisStopped, Cancelled, checkpoint
from explorer.engine.lp.float_lp import Estimate, FloatLP
from explorer.engine.lp.highs import Bounds, accepted, run
from explorer.engine.numeric.types import Array
from explorer.engine.possible.spans import LP_ERROR, Spans

_Status = highspy.HighsModelStatus
_GAP = 1e-7  # of the regret
# The search for scenarios does their job. An old HiGHS lacks some of these options, which does no harm.
_HEURISTICS = ("rins", "rens", "root_reduced_cost", "feasibility_jump")


class WorstCaseProgram:
    """The program for the point of some `Spans`, which must hold a plan that gains more than their `least`.

    `bound` is the most that any plan gains, and `best` the most that one of `plans` does.
    """

    def __init__(self, spans: Spans) -> None:
        self.bound, self.best, self.is_finished = spans.bound, -math.inf, False
        self.plans: list[Estimate] = []
        self._spans, objective = spans, spans.objective
        self._solver = FloatLP(
            objective.program,
            presolve="choose",
            mip_rel_gap=0.0,
            mip_heuristic_effort=0.0,
            mip_feasibility_tolerance=1e-9,
        )
        self._solver.set_bounds(objective.columns, spans.limits)
        form, self._constant = self._add_sides()
        self._scale = self._solver.set_objective(form)
        terms = abs(self._constant) + np.abs(form[: len(spans.point)]) @ np.abs(spans.point)
        gap = _GAP * abs(spans.least)
        self._allowance = gap + 2 * LP_ERROR * terms
        highs = self._solver.highs
        accepted(highs.setOptionValue("mip_abs_gap", gap / self._scale))
        accepted(highs.setOptionValue("objective_bound", (self._constant - spans.least) / self._scale))
        for name in _HEURISTICS:
            highs.setOptionValue(f"mip_heuristic_run_{name}", False)

    def _add_sides(self) -> tuple[Array, float]:
        """Add a binary for each open form, and return the objective and its constant.

        With a the plan's value, |w − a| = w − a + 2·fall, where fall ≤ (a − low)·z and w + fall ≤ high − (high − a)·z.
        """
        from scipy.sparse import csr_array  # slow to import

        objective, point, (low, high) = self._spans.objective, self._spans.point, self._spans.limits
        at = objective.forms @ point
        is_open = (objective.secant_errors(point, self._spans.limits) > 0) & np.isfinite(high - low)
        self.binaries = count = int(is_open.sum())
        # Over a span that starts at the plan, the secant is w − a.
        slopes, constant = objective.secants(point, Bounds(np.where(is_open, at, low), high))
        below, above, ones = (at - low)[is_open], (high - at)[is_open], np.ones(count)
        falls = self._solver.add_columns(Bounds(0 * ones, below), self._solver.units[objective.columns[is_open]])
        sides = self._solver.add_columns(Bounds(0 * ones, ones), ones, are_whole=True)
        first, second = np.arange(count), np.arange(count, 2 * count)
        rows = np.concatenate([first, first, second, second, second])
        columns = np.concatenate([falls, sides, objective.columns[is_open], falls, sides])
        entries = np.concatenate([ones, -below, ones, ones, above])
        matrix = csr_array((entries, (rows, columns)), shape=(2 * count, len(self._solver.units)))
        self._solver.add_rows(matrix, Bounds(np.full(2 * count, -np.inf), np.append(0 * ones, high[is_open])))
        form = np.zeros(len(self._solver.units))
        form[: len(point)], form[falls] = objective.at(slopes), 2 * objective.radius[is_open]
        return form, constant

    def solve(self, seconds: float, is_enough: Callable[[], bool]) -> None:
        """Work until the end, or until `is_enough`, which is asked often and may look at the results so far."""
        if not self.binaries:
            self.is_finished = True  # the secants have said all that it could
            return
        highs, failures = self._solver.highs, list[Exception]()

        def look(event: Any) -> None:
            self._take_bound(event.data_out.mip_dual_bound)
            try:
                checkpoint()
                event.interrupt(is_enough())
            except (Cancelled, AnalysisStopped) as reason:  # no exception may pass through HiGHS
                failures.append(reason)
                event.interrupt(True)

        highs.cbMipInterrupt.subscribe(look)
        highs.cbMipImprovingSolution.subscribe(lambda event: self._take_plan(event.data_out.mip_solution))
        try:
            status = run(highs, seconds)
        finally:
            highs.clearCallbacks()  # type: ignore[no-untyped-call]  # they would keep the model in memory
        if failures:
            raise failures[0]
        self.is_finished = status not in (_Status.kInterrupt, _Status.kTimeLimit)
        if status == _Status.kOptimal:
            self._take_bound(highs.getInfo().mip_dual_bound)

    def _take_bound(self, scaled: float) -> None:
        bound = self._constant - scaled * self._scale + self._allowance
        if bound > self._spans.least:  # less would contradict the known plan
            self.bound = min(self.bound, bound)

    def _take_plan(self, unknowns: Array) -> None:
        point = self._spans.point
        plan = self._solver.columns_at(unknowns)[: len(point)]
        self.plans.append(Estimate(plan, False))
        self.best = max(self.best, self._spans.objective.gain(plan - point))
