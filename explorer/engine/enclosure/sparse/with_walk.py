"""The possibly optimal plans of a model of any size: by the walk where it can finish, and else within limits."""

import math
from dataclasses import replace

import numpy as np

from explorer.engine.control import (
    AnalysisStopped,
    StoppedByUser,
    TimeLimitReached,
    report_finding,
    run_limits,
    seconds_left,
)
from explorer.engine.driver import Engine, is_small
from explorer.engine.enclosure.sparse.result import SparseEnclosureRun
from explorer.engine.enclosure.sparse.run import SparseEnclosure
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.possible import vertex_walk
from explorer.engine.possible.vertex_walk import PossibleRun
from explorer.engine.problem import Problem

_MAX_VARIABLES_WALKED_ALONE = 3
_MAX_ENTRIES_WALKED_FIRST = 100_000
_SECONDS_FOR_A_FIRST_WALK, _SECONDS_FOR_A_SMALL_FIRST_WALK = 1.0, 4.0
_SECONDS_FOR_LIMITS = 10.0  # before a walk that may take long
_MAX_DEGENERACY = 20  # beyond it, the edges of one vertex of a large model outgrow the memory
_TOO_MANY_PLANS = 200  # if the samples are so many and hardly repeat, no walk ends within a time limit


class ListInDoubt(AnalysisStopped):
    """No more vertices turn up, but only a walk could show that none is missing."""


def possible_plans(problem: Problem, engine: Engine, can_walk: bool) -> PossibleRun | SparseEnclosureRun:
    """Return a walk, or limits on all possibly optimal plans with those found. Both are reported as they grow.

    `can_walk` says whether the dense matrices fit in memory.
    """
    size = len(problem.variables)
    if can_walk and (size <= _MAX_VARIABLES_WALKED_ALONE or problem.has_interval_constraints):
        return vertex_walk.analyse(problem, engine, report_finding)
    is_modest = can_walk and size * (size + len(problem.constraints)) <= _MAX_ENTRIES_WALKED_FIRST
    first = None
    if is_modest:
        seconds = _SECONDS_FOR_A_SMALL_FIRST_WALK if is_small(problem) else _SECONDS_FOR_A_FIRST_WALK
        with run_limits(min(seconds, seconds_left() / 2)):
            first = vertex_walk.analyse(problem, engine, report_finding if is_small(problem) else None)
        if first.stopped is None or isinstance(first.stopped, StoppedByUser):
            return first
    limits = SparseEnclosure(problem, engine)
    run = limits.advance(min(_SECONDS_FOR_LIMITS, seconds_left() / 3))
    if run.no_optimum:
        return run

    def report(walk: PossibleRun) -> None:
        report_finding(limits.with_walk(walk))

    do_samples_repeat = run.plan_count < 0.8 * limits.sample_count
    may_finish = do_samples_repeat or (is_modest and run.plan_count < _TOO_MANY_PLANS) or is_small(problem)
    if not is_modest and run.plans and _degeneracy(run) > _MAX_DEGENERACY:
        can_walk = False
    walk = first
    if can_walk and (may_finish or seconds_left() == math.inf) and not isinstance(run.stopped, TimeLimitReached):
        walk = vertex_walk.analyse(problem, engine, report)
        if walk.stopped is None:
            return walk
    if run.stopped is None:
        run = limits.advance(samples=math.inf)
    if walk is not None and walk.plans and not run.plans:
        return replace(walk, stopped=run.stopped or walk.stopped)
    reason = run.stopped or (walk.stopped if walk and walk is not first else None) or ListInDoubt()
    return replace(limits.with_walk(walk) if walk else run, stopped=reason)


def _degeneracy(run: SparseEnclosureRun) -> int:
    """Return about how many more limits are tight at the first plan than it takes to fix a vertex."""
    region, plan = run.model.sparse_region, as_floats(run.plans[0])
    values, (low, high) = np.append(plan, region.matrix @ plan), region.float_bounds
    return int((np.isclose(values, low) | np.isclose(values, high)).sum()) - region.size
