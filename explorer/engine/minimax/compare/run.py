"""Finds the plans of a comparison and their regrets, sharing the time so that each has numbers early."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from typing import Literal, NamedTuple

import numpy as np

from explorer.engine.control import (
    AnalysisStopped,
    NumericalError,
    TimeLimitReached,
    checkpoint,
    report_finding,
    run_limits,
    seconds_left,
)
from explorer.engine.driver import Engine, Run
from explorer.engine.minimax import choice
from explorer.engine.minimax.compare.dense import DenseEvaluator, listed_regret
from explorer.engine.minimax.compare.ledger import Ledger
from explorer.engine.minimax.compare.result import ComparedPlan, ComparisonRun, PlanName, RegretBounds
from explorer.engine.minimax.compare.sparse import SparseEvaluator
from explorer.engine.minimax.criteria import RATE, REGRET, Goal
from explorer.engine.minimax.result import MinimaxRun
from explorer.engine.minimax.sparse.result import SparseMinimaxRun
from explorer.engine.numeric.arithmetic import FLOAT, as_float, as_floats
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Problem

_FIRST_SECONDS, _GROWTH = 2.0, 12.0  # the most for one task of a large model, which grows from round to round
_MAX_VARIABLES_REDONE = 200  # up to here, what floats leave in doubt is redone in fractions
_AnyRun = MinimaxRun | SparseMinimaxRun


class _Task(NamedTuple):
    weight: float  # its part of the time
    is_open: Callable[[], bool]
    work: Callable[[float], None]  # takes the seconds that it may use


class Comparer:
    """Carries out one comparison. It reports its own findings, and so do the runs for the regret and the rate."""

    def __init__(self, problem: Problem, engine: Engine) -> None:
        self._problem, self._engine = problem, engine
        self._is_sparse = choice.goes_sparse(problem, engine, "auto")
        self._evaluator = self._sparse if self._is_sparse else self._dense
        self._ledger = Ledger(self._evaluator.values)
        self._runs: dict[Literal["regret", "rate"], _AnyRun] = {}
        self._rate_kept: float | None = None  # the rate's plan is proved to keep this, times the criterion's sense
        self._given_up: set[int] = set()  # the plans whose bounds can come no closer
        self._lacks_first_plans = False
        self._doubt: AnalysisStopped | None = None

    def analyse(self) -> ComparisonRun:
        """Work until all is settled or the time is up."""
        began = time.perf_counter()
        try:
            with np.errstate(all="ignore"):
                self._begin()
                # A run needs about as long as that to get going, so a shorter round would be wasted.
                self._work_in_rounds(max(_FIRST_SECONDS, 2 * (time.perf_counter() - began)))
                self._redo_first_plans()
        except AnalysisStopped as reason:
            self._doubt = reason.with_traceback(None)
        regret = self._runs.get("regret")
        if regret and not regret.stopped and regret.status != "optimal":
            return self._snapshot(None)
        if self._ledger.unsettled and not self._doubt:
            self._doubt = NumericalError()
        unfinished = (run.stopped for run in self._runs.values() if run.stopped)
        return self._snapshot(self._doubt or next(unfinished, None))

    def so_far(self, finding: Run) -> ComparisonRun:
        """Return the comparison with a reported run taken in, stopped for the same reason as that."""
        if isinstance(finding, MinimaxRun | SparseMinimaxRun):
            self._take(finding)
        return self._snapshot(finding.stopped)

    @cached_property
    def _dense(self) -> DenseEvaluator:
        return DenseEvaluator(self._problem)

    @cached_property
    def _sparse(self) -> SparseEvaluator:
        return SparseEvaluator(self._problem)

    # The order of the work

    def _begin(self) -> None:
        try:
            for name, plan in self._evaluator.first_plans():
                index = self._ledger.enter(name, plan)
                if self._is_sparse and self._ledger[index].regret.high == math.inf:
                    with suppress(NumericalError):
                        self._sparse.bound_regret(plan, 0.0, partial(self._tighten, index))
        except NumericalError:
            self._lacks_first_plans = True  # the run for the regret may yet prove that there is no optimum

    def _redo_first_plans(self) -> None:
        """Find the nominal plan and the best worst case in fractions, if floats have failed at them."""
        if not (self._lacks_first_plans or self._is_worst_case_beaten) or self._runs["regret"].no_optimum:
            return
        if len(self._problem.variables) > _MAX_VARIABLES_REDONE:
            raise NumericalError
        for name, plan in self._dense.first_plans():
            self._ledger.enter(name, plan)
        self._work_in_rounds(_FIRST_SECONDS)

    @property
    def _is_worst_case_beaten(self) -> bool:
        return self._is_sparse and self._ledger.is_worst_case_beaten(self._evaluator.model.sign)

    def _work_in_rounds(self, first_seconds: float) -> None:
        """Give each open task its part of the time. A large model has a short round first, and longer ones later."""
        tasks = [
            _Task(4, partial(self._is_open, REGRET), partial(self._optimise, REGRET)),
            _Task(2, lambda: bool(self._open_plans), self._bound_regrets),
            _Task(3, partial(self._is_open, RATE), partial(self._optimise, RATE)),
            _Task(1, lambda: bool(self._open_plans), self._bound_regrets),
        ]
        most = first_seconds if self._is_sparse else math.inf
        while any(task.is_open() for task in tasks):
            for position, task in enumerate(tasks):
                if task.is_open():
                    checkpoint()
                    weights = sum(later.weight for later in tasks[position:] if later.is_open())
                    task.work(min(most, seconds_left() * task.weight / weights))
            most *= _GROWTH

    @property
    def _has_no_answer(self) -> bool:
        regret = self._runs.get("regret")
        return regret is not None and regret.status not in ("optimal", "undecided")

    def _is_open(self, goal: Goal) -> bool:
        run = self._runs.get(goal.name)
        return not self._has_no_answer and (run is None or isinstance(run.stopped, TimeLimitReached))

    @property
    def _open_plans(self) -> list[int]:
        return [] if self._has_no_answer else [i for i in self._ledger.unsettled if i not in self._given_up]

    # The least regret and the best rate

    def _optimise(self, goal: Goal, seconds: float) -> None:
        regret = self._runs.get("regret")
        engine = regret.engine if regret and goal is RATE and not self._is_sparse else self._engine
        with run_limits(seconds):
            run = choice.analyse(self._problem, engine, "auto", goal)
        self._take(run)
        self._report()

    def _take(self, run: _AnyRun) -> None:
        """Take in a run for the regret or the rate, finished or not."""
        self._runs[run.goal.name] = run
        if run.goal.name == "regret" and run.refusal == "infinite regret":
            self._ledger.raise_least_regret(math.inf)
        if run.criterion is None or run.status not in ("optimal", "undecided") or (plan := _best_plan(run)) is None:
            return
        low, high = _bounds(run)
        if run.goal.name == "regret":
            index = self._ledger.enter("regret", plan)
            self._ledger.tighten(index, RegretBounds(low, high))
            self._ledger.raise_least_regret(low)
            if isinstance(run, MinimaxRun) and run.listed_optima is not None:
                self._ledger.tighten(index, listed_regret(run.listed_optima, plan))
        else:
            kept = as_float(low) if run.criterion.sense > 0 else -as_float(high)
            if not run.stopped or self._rate_kept is None or kept > self._rate_kept:
                self._ledger.enter("rate", plan)
                self._rate_kept = kept

    # The regret of each plan

    def _bound_regrets(self, seconds: float) -> None:
        indices = self._open_plans
        for index in indices:
            try:
                if not self._bound_regret(index, seconds / len(indices)):
                    self._given_up.add(index)
            except TimeLimitReached:
                checkpoint()  # only this plan's part of the time may have run out
            except AnalysisStopped as doubt:
                self._given_up.add(index)
                self._doubt = doubt.with_traceback(None)

    def _bound_regret(self, index: int, seconds: float) -> bool:
        """Close the bounds on one plan's regret in the quickest way. Return False if they can come no closer."""
        plan, regret = self._ledger[index].plan, self._runs.get("regret")
        if isinstance(regret, MinimaxRun) and regret.listed_optima is not None:
            return self._tighten(index, listed_regret(regret.listed_optima, plan))
        if self._is_sparse or (regret is not None and regret.model.arithmetic is FLOAT):
            with suppress(NumericalError):
                can_go_on = self._sparse.bound_regret(plan, seconds, partial(self._tighten, index))
                if can_go_on or self._ledger[index].regret.is_settled:
                    return True
            if self._is_sparse and len(plan) > _MAX_VARIABLES_REDONE:
                return False
        with run_limits(seconds):
            return self._tighten(index, self._dense.regret(plan))

    def _tighten(self, index: int, bounds: RegretBounds) -> bool:
        is_settled = self._ledger.tighten(index, bounds)
        self._report()
        return is_settled

    # The result

    def _report(self) -> None:
        if self._is_sparse:
            report_finding(self._snapshot(None))

    def _snapshot(self, stopped: AnalysisStopped | None) -> ComparisonRun:
        regret, rate = self._runs.get("regret"), self._runs.get("rate")
        sources = [run for run in (regret, None if self._rate_kept is None else rate) if run]
        models = [self._evaluator.model, *(run.model for run in sources)]
        model = next((model for model in models if model.arithmetic is FLOAT), models[0])
        is_float = model.arithmetic is FLOAT or self._engine == "float" or any(r.engine == "float" for r in sources)
        plans = self._ledger.plans(_rounded if model.arithmetic is FLOAT else lambda compared: compared)
        searches: dict[PlanName, _AnyRun | None] = {"regret": regret, "rate": rate}
        provisional = {name for name, run in searches.items() if run is None or run.stopped}
        if stopped and self._is_worst_case_beaten:
            provisional.add("worst-case")
        return ComparisonRun(
            model=model,
            method=regret.method if regret else "auto",
            no_optimum=regret.no_optimum if regret else None,
            stopped=stopped,
            engine="float" if is_float else "exact",
            plans=plans,
            provisional=frozenset(provisional),
            reference=self._evaluator.reference if plans else None,
            regret_run=regret,
            rate_run=rate,
        )


def _best_plan(run: _AnyRun) -> Array | None:
    if isinstance(run, SparseMinimaxRun):
        return run.plan
    if run.optimal_plan is not None:
        return run.optimal_plan
    # A run in floats that failed its check proves nothing.
    incumbent = None if isinstance(run.stopped, NumericalError) else run.incumbent()
    return None if incumbent is None else incumbent.plan


def _bounds(run: _AnyRun) -> tuple[Scalar, Scalar]:
    """Return bounds on the level of a run's best plan, which are equal if it is finished."""
    if run.status == "optimal":
        level = run.master_bound if isinstance(run, SparseMinimaxRun) else run.iterations[-1].master_bound
        return level, level
    low, high = run.bounds()
    return -math.inf if low is None else low, math.inf if high is None else high


def _rounded(compared: ComparedPlan) -> ComparedPlan:
    plan, value, worst, (low, high, parameters) = compared
    regret = RegretBounds(as_float(low), as_float(high), None if parameters is None else as_floats(parameters))
    return ComparedPlan(as_floats(plan), as_float(value), as_float(worst), regret)
