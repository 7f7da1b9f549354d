"""`regret` and `rate`: what to choose when no plan is always best."""

import math
from dataclasses import dataclass
from typing import Any, get_args

from explorer.analyses.minimax.walkthrough import MinimaxWalkthrough
from explorer.analyses.result import Number, Point, Result, ResultBuilder, check_choice, is_too_large_for_matrices
from explorer.engine.driver import Engine, Status
from explorer.engine.minimax.criteria import REGRET, Goal
from explorer.engine.minimax.result import MinimaxRun
from explorer.engine.minimax.run import MethodName, analyse
from explorer.engine.problem import Problem
from explorer.formats.arrays import exact_number
from explorer.formats.errors import InputError
from explorer.walkthrough.not_applicable import too_large


@dataclass(frozen=True, kw_only=True)
class MinimaxRegret(Result):
    """With the status "undecided", `x` is the best plan so far, and the least regret lies within `bounds`."""

    status: Status
    x: Point | None = None
    regret: Number | None = None
    bounds: tuple[Number, Number] | None = None


@dataclass(frozen=True, kw_only=True)
class AchievementRate(Result):
    """With the status "undecided", `x` is the best plan so far, and the best rate lies within `bounds`."""

    status: Status
    x: Point | None = None
    rate: Number | None = None  # at most 1 for profits, at least 1 for costs
    bounds: tuple[Number, Number] | None = None


def regret(
    problem: Problem,
    *,
    engine: Engine = "auto",
    method: MethodName = "auto",
    first_cut: bool = False,
    inner_steps: bool = False,
    time_limit: float | None = None,
) -> MinimaxRegret:
    """Find the plan that falls least short of the optimum, in the worst case.

    `inner_steps` adds the steps of the methods that work in plan space to figures and reports.

    >>> from explorer import load
    >>> str(regret(load("factory-regret")).regret)
    '28/19'
    """
    check_choice("method", method, get_args(MethodName))
    report = ResultBuilder(problem, engine)
    if is_too_large_for_matrices(problem):
        return report.refusal(MinimaxRegret, too_large(problem))
    with report.timed(time_limit):
        run = analyse(problem, engine, method, REGRET, first_cut)
    return MinimaxRegret(**_facts(run, report, inner_steps))


def rate(
    problem: Problem, *, engine: Engine = "auto", shift: Number = 0, time_limit: float | None = None
) -> AchievementRate:
    """Find the plan that reaches the best share of the optimum, in the worst case. `shift` is added to the objective.

    >>> from explorer import load
    >>> str(rate(load("rate-small")).rate)
    '93/149'
    """
    try:
        constant = exact_number(shift)
    except (TypeError, ValueError):
        raise InputError("The shift must be a finite number.") from None
    report = ResultBuilder(problem, engine)
    if is_too_large_for_matrices(problem):
        return report.refusal(AchievementRate, too_large(problem))
    with report.timed(time_limit):
        run = analyse(problem, engine, "auto", Goal("rate", constant), False)
    return AchievementRate(**_facts(run, report, False))


def _facts(run: MinimaxRun, report: ResultBuilder, has_inner_steps: bool) -> dict[str, Any]:
    facts = report.common_fields(run, MinimaxWalkthrough(run, has_inner_steps))
    if run.status == "optimal":
        return facts | {
            "x": report.plan(run.iterations[-1].plan),
            run.goal.name: report.number(run.iterations[-1].master_bound),
        }
    if run.status == "undecided" and run.start is not None:
        facts["x"] = report.plan(best.plan if (best := run.incumbent()) else run.start.best_response)
        if run.criterion is not None:
            low, high = run.bounds()
            facts["bounds"] = (report.number(low, -math.inf), report.number(high))
    return facts
