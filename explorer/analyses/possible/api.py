"""`possible`: which plans are optimal for some objective in the range?"""

import math
from dataclasses import dataclass
from functools import partial

from explorer.analyses.enclosure.fields import box_of, names_of, pair_of
from explorer.analyses.enclosure.sparse_walkthrough import SparseEnclosureWalkthrough
from explorer.analyses.possible.walkthrough import PossibleWalkthrough
from explorer.analyses.result import Number, Point, Result, ResultBuilder, is_too_large_for_matrices
from explorer.engine.driver import Engine, Status
from explorer.engine.enclosure.sparse.result import SparseEnclosureRun
from explorer.engine.enclosure.sparse.with_walk import possible_plans
from explorer.engine.possible.vertex_walk import PossibleRun
from explorer.engine.problem import Problem
from explorer.walkthrough.not_applicable import only_an_enclosure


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
        dimension. An "undecided" list stops at 500,000 numbers in all.
    value_range : tuple or None
        The least and the greatest optimal value over Φ. Either may be infinite, as where some objective makes the
        model unbounded.
    unused : list of str or None
        The variables that are proved to be zero in every possibly optimal plan. Others may be too.
    box : dict or None
        By variable, a lower and an upper bound that hold for every possibly optimal plan. With the status "optimal"
        they are the tightest.
    inner : dict or None
        If "undecided": by variable, the least and the greatest value among the vertices found.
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
    unused: list[str] | None = None
    box: dict[str, tuple[Number, Number]] | None = None
    inner: dict[str, tuple[Number, Number]] | None = None


def possible(problem: Problem, *, engine: Engine = "auto", time_limit: float | None = None) -> PossibleOptima:
    """List every vertex that is optimal somewhere in the range.

    These vertices are connected along edges of X, so a walk from one optimum finds them all. It tests the optimality
    cone of each neighbour against Φ. Where it cannot finish, vertices are sampled instead, and bounds on all of
    them are proved as in `enclose`.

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
    can_walk = not is_too_large_for_matrices(problem)
    if problem.has_interval_constraints and not can_walk:
        return builder.refusal(PossibleOptima, only_an_enclosure(problem))
    with builder.timed(time_limit, partial(_result, builder)):
        run = possible_plans(problem, engine, can_walk)
    return _result(builder, run)


def _result(builder: ResultBuilder, run: PossibleRun | SparseEnclosureRun) -> PossibleOptima:
    problem, values = run.model.problem, None
    if isinstance(run, SparseEnclosureRun):
        common = builder.common_fields(run, SparseEnclosureWalkthrough(run, lists_plans=True))
        box = run.box
        if run.values_reached:
            values = pair_of(builder, run.values_reached)
        if values and run.unbounded_ray is not None:
            values = (values[0], math.inf) if run.model.sign > 0 else (-math.inf, values[1])
    else:
        common = builder.common_fields(run, PossibleWalkthrough(run))
        box = run.box if run.status == "optimal" else None
        if run.visits:
            low, high = run.value_range
            values = (builder.number(low, -math.inf), builder.number(high))
    return PossibleOptima(
        **common,
        vertices=[builder.plan(plan) for plan in run.plans] or None,
        value_range=values,
        unused=None if box is None else names_of(problem, run.unused),
        box=box_of(builder, problem, box),
        inner=box_of(builder, problem, run.inner) if run.stopped and run.plans else None,
    )
