"""The relaxation procedure for a large model, which can be stopped at any moment with a plan and two true bounds.

Each round adds the scenarios that a quick search finds to the master LP, and then proves a bound for the best plan.
The search is made between the master's plan and the best plan so far, which keeps the plans from jumping about.
"""

import math
import time
from collections.abc import Iterable

import numpy as np

from explorer.engine.control import NumericalError, report_finding, report_progress, seconds_left
from explorer.engine.lp.highs import Bounds
from explorer.engine.minimax.criteria import Criterion
from explorer.engine.minimax.sparse.result import BoundsAt, SparseMinimaxRun
from explorer.engine.minimax.sparse.scenarios import FEASIBILITY
from explorer.engine.minimax.sparse.worst_case import WorstCase
from explorer.engine.minimax.subproblem.base import Scenario
from explorer.engine.model.error_bounds import ACCURACY
from explorer.engine.numeric.types import Array

_STEP = 0.3  # the share of the way from the best plan to the master's at which the search is made
_RANDOM_STARTS = 4
_FIRST_SECONDS, _LATER_SECONDS = 0.5, 6.0  # for a round's search; the later ones double
_SHARE_OF_TIME = 0.22  # of what is left, at most
_NOISE = 1e-9


class Relaxation:
    """Closes the bounds of a run that has its criterion."""

    def __init__(self, run: SparseMinimaxRun, criterion: Criterion, worst_case: WorstCase, began: float) -> None:
        self._run, self._criterion, self._worst_case, self._began = run, criterion, worst_case, began
        self._region, start = run.model.sparse_region, worst_case.start
        self._master = worst_case.scenarios.solver.copy()
        # The level is measured so that its weight in a row is like that of the variables.
        weight = np.abs(start.objective * self._master.units[: self._region.size]).max(initial=0.0) or 1.0
        limits = [[criterion.ideal], [np.inf]] if criterion.sense < 0 else [[-np.inf], [criterion.ideal]]
        self._master.add_columns(Bounds(*np.array(limits, float)), np.array([weight / abs(criterion.row(start)[0])]))
        self._best = self._master_plan = start.best_response
        self._level, self._rows = float(criterion.ideal), set[int]()
        self._add([start], is_forced=True)

    def begin(self, regret_bound: float) -> None:
        """Take a bound on the regret of the nominal plan, and look for a scenario in which it has any."""
        self._take_bound(self._best, self._level, regret_bound)
        self._search(_FIRST_SECONDS, 0.0)

    def add(self, scenario: Scenario) -> None:
        """Add a scenario that was found in another way."""
        self._add([scenario], is_forced=True)
        self._solve_master()

    def close(self) -> None:
        """Work until the bounds meet. Raises `NumericalError` if they can come no closer."""
        seconds, patience, has_stalled = _FIRST_SECONDS, 0.0, False
        while not self._is_closed:
            before = self._run.scenario_count, self._gap
            self._worst_case.narrow(self._best, self._at_most(seconds) / 2)
            is_settled = self._search(self._at_most(seconds), patience)
            began = time.perf_counter()
            # The first proof is short, so that a hard model soon gets the longer search that it needs.
            self._prove(2 * _FIRST_SECONDS if seconds == _FIRST_SECONDS else 8 * seconds, not has_stalled)
            seconds, patience = max(2 * seconds, _LATER_SECONDS), time.perf_counter() - began
            has_stalled = self._run.scenario_count == before[0] and not self._gap < 0.99 * before[1]
            if has_stalled and is_settled and self._worst_case.is_exhausted and not self._is_closed:
                raise NumericalError

    @staticmethod
    def _at_most(seconds: float) -> float:
        return min(seconds, _SHARE_OF_TIME * seconds_left())

    @property
    def _gap(self) -> float:
        return math.inf if self._run.proven_bound is None else abs(self._run.proven_bound - self._level)

    @property
    def _is_closed(self) -> bool:
        return self._gap <= ACCURACY * abs(self._level)

    # The master problem

    def _search(self, seconds: float, patience: float) -> bool:
        """Add scenarios until none has turned up for `patience` seconds. Return False if the time ended it."""
        began = last_found = time.perf_counter()
        while True:
            report_progress(f"looking for scenario {self._run.scenario_count + 1:,}")
            between = self._cleaned(self._best + _STEP * (self._master_plan - self._best))
            has_found = self._try(between, _RANDOM_STARTS) or self._try(self._master_plan, _RANDOM_STARTS)
            if has_found:
                self._solve_master()
                last_found = time.perf_counter()
            elif time.perf_counter() - last_found >= patience:
                return True
            if time.perf_counter() - began > seconds:
                return not has_found

    def _try(self, plan: Array, random_starts: int) -> bool:
        """Search at a plan, keep it if it seems the best, and return whether the master has gained a row."""
        point, _ = self._criterion.as_regret(plan, self._level)
        has_found = self._add(self._worst_case.search(point, random_starts))
        if self._excess(plan) <= self._excess(self._best) + self._worst_case.tolerance(point):
            self._best = plan
        return has_found

    def _excess(self, plan: Array) -> float:
        """Return by how much a plan is known to miss the master's level, as a regret."""
        point, threshold = self._criterion.as_regret(plan, self._level)
        return self._worst_case.scenarios.greatest_known(point) - float(threshold)

    def _add(self, scenarios: Iterable[Scenario], is_forced: bool = False) -> bool:
        """Add a row for each scenario in which the master's plan misses its level. Return whether there were any."""
        point, threshold = self._criterion.as_regret(self._master_plan, self._level)
        limit, before = threshold + 10 * self._worst_case.tolerance(point), len(self._rows)
        for scenario in scenarios:
            regret = float(scenario.objective @ (scenario.best_response - point))
            weight, high = self._criterion.row(scenario)
            # A row that the master breaks within its own tolerance must not be added for ever.
            key = hash((scenario.point.tobytes(), f"{weight:.9e} {high:.9e}"))
            if (regret > limit or is_forced) and key not in self._rows:
                form = np.zeros(len(self._master.units))
                form[: len(point)], form[-1] = -scenario.objective, weight
                self._master.add_row(form, -np.inf, high)
                self._rows.add(key)
        self._run.scenario_count = len(self._rows)
        return len(self._rows) > before

    def _solve_master(self) -> None:
        form = np.zeros(len(self._master.units))
        form[-1] = self._criterion.sense
        if (found := self._master.close_estimate(form)) is None or found.is_ray:
            raise NumericalError
        self._master_plan = self._cleaned(found.values[: self._region.size])
        self._run.master_bound = self._level = float(found.values[-1])
        self._report()

    def _cleaned(self, plan: Array) -> Array:
        """Return a plan within its bounds, and with 0 for what rounding and averaging have left of it."""
        low, high = (ends[: len(plan)] for ends in self._region.float_bounds)
        units = np.minimum(self._master.units[: len(plan)], 1.0)
        return np.asarray(np.where(np.abs(plan) > _NOISE * units, plan, 0).clip(low, high))

    # The proof

    def _prove(self, seconds: float, may_give_up: bool) -> None:
        plan, level, began = self._best, self._level, time.perf_counter()
        point, threshold = self._criterion.as_regret(plan, level)
        if not self._region.nearly_holds(plan, FEASIBILITY):
            raise NumericalError
        known = self._worst_case.scenarios.greatest_known(point)

        def is_enough(low: float, high: float) -> bool:
            """Stop once a better plan would close more of the gap than the proof can, if there is time to find one."""
            self._take_bound(plan, level, high)
            is_beaten = low > known + self._worst_case.tolerance(point) and low - threshold > high - low
            return self._is_closed or (may_give_up and is_beaten and seconds_left() > time.perf_counter() - began)

        report_progress("proving a bound for the best plan")
        if self._add(self._worst_case.prove(point, seconds, is_enough)) and not self._is_closed:
            self._solve_master()

    def _take_bound(self, plan: Array, level: float, regret_bound: float) -> None:
        """Make a plan the answer if the bound on the regret of its point proves more than is known."""
        run, criterion = self._run, self._criterion
        point, threshold = criterion.as_regret(plan, level)
        proven = float(criterion.proven_bound(level, max(regret_bound - threshold, 0.0)))
        if math.isfinite(proven) and (run.proven_bound is None or criterion.sense * (proven - run.proven_bound) > 0):
            if plan is not run.plan or run.worst is None:
                run.worst = self._worst_case.scenarios.worst_known(point)
            run.plan, run.proven_bound = plan, proven
            self._report()

    def _report(self) -> None:
        run = self._run
        if run.proven_bound is not None and self._criterion.sense * (run.proven_bound - self._level) > 0:
            if self._gap > ACCURACY * abs(self._level):
                run.proven_bound = None
                raise NumericalError  # the bounds have crossed
            run.master_bound = run.proven_bound
        low, high = run.bounds()
        now = BoundsAt(time.perf_counter() - self._began, -math.inf if low is None else low, high or 0.0)
        if high is not None:
            # Moments that are close together cannot be told apart in a chart.
            is_close = len(run.history) > 1 and now.seconds < 1.02 * run.history[-2].seconds
            run.history = (*run.history[: -1 if is_close else None], now)
        report_finding(run)
