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
    """The result of `possible`. A field that does not apply is None.

    Attributes
    ----------
    status : str
        "optimal", "infeasible", "empty-range", "unbounded", "not-applicable" or "undecided". If "undecided", the
        other fields hold what was found in time.
    vertices : list of dict or None
        The possibly optimal vertices, each by variable. If X has no vertex, a point of each such face of least
        dimension.
    value_range : tuple or None
        The least and the greatest optimal value over Φ. Either may be infinite.
    engine : {"exact", "float"}
        Whether the numbers are `Fraction`s or floats.
    seconds : float
        The time that the analysis took.
    method : str or None
        The method that ran.
    message : str or None
        Why the status is not "optimal".
    """

    status: Status
    vertices: list[Point] | None = None
    value_range: tuple[Number, Number] | None = None


def possible(problem: Problem, *, engine: Engine = "auto", time_limit: float | None = None) -> PossibleOptima:
    """List every vertex that is optimal somewhere in the range.

    These vertices are connected along edges of X, so a walk from one optimum finds them all. It tests the optimality
    cone of each neighbour against Φ.

    Parameters
    ----------
    problem : Problem
        From `load`, `parse` or `from_arrays`.
    engine : {"auto", "exact", "float"}
        Rational or floating-point arithmetic. "auto" is exact where that is quick. Results in floats are checked.
    time_limit : float, optional
        Seconds after which the status is "undecided", and the result holds what was found so far.

    Returns
    -------
    PossibleOptima

    Raises
    ------
    InputError
        If the engine is unknown, or the time limit is negative.

    Examples
    --------
    >>> from explorer import load
    >>> found = possible(load("factory-box"))
    >>> len(found.vertices), [str(end) for end in found.value_range]
    (2, ['144', '300'])
    """
    builder = ResultBuilder(problem, engine)
    if is_too_large_for_matrices(problem):
        return builder.refusal(PossibleOptima, too_large(problem))
    with builder.timed(time_limit):
        run = analyse(problem, engine)
    common = builder.common_fields(run, PossibleWalkthrough(run))
    value_range = None
    if run.visits:
        low, high = run.value_range
        value_range = (builder.number(low, -math.inf), builder.number(high))
    vertices = [builder.plan(plan) for plan in run.plans]
    return PossibleOptima(**common, vertices=vertices or None, value_range=value_range)
