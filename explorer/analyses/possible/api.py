"""`possible`: which plans are optimal for some objective in the range?"""

import math
from dataclasses import dataclass

from explorer.analyses.possible.walkthrough import PossibleWalkthrough
from explorer.analyses.result import Number, Point, Result, ResultBuilder, is_too_large_for_matrices
from explorer.engine.driver import Engine, Status
from explorer.engine.possible.vertex_walk import analyse
from explorer.engine.problem import Problem
from explorer.walkthrough.not_applicable import too_large


@dataclass(frozen=True, kw_only=True)
class PossibleOptima(Result):
    """With the status "undecided", the fields hold what was found in time."""

    status: Status
    vertices: list[Point] | None = None
    value_range: tuple[Number, Number] | None = None  # of the optimal value


def possible(problem: Problem, *, engine: Engine = "auto", time_limit: float | None = None) -> PossibleOptima:
    """List every vertex that is optimal somewhere in the range.

    >>> from explorer import load
    >>> found = possible(load("factory-box"))
    >>> len(found.vertices), [str(end) for end in found.value_range]
    (2, ['144', '300'])
    """
    report = ResultBuilder(problem, engine)
    if is_too_large_for_matrices(problem):
        return report.refusal(PossibleOptima, too_large(problem))
    with report.timed(time_limit):
        run = analyse(problem, engine)
    common = report.common_fields(run, PossibleWalkthrough(run))
    low, high = run.value_range if run.visits else (None, None)
    return PossibleOptima(
        **common,
        vertices=[report.plan(plan) for plan in run.plans] or None,
        value_range=(report.number(low, -math.inf), report.number(high)) if run.visits else None,
    )
