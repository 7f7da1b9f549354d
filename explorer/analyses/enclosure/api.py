"""`enclose`: where can an optimal plan lie, when the constraints are uncertain too?"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from explorer.analyses.enclosure.fields import box_of, pair_of
from explorer.analyses.enclosure.sparse_walkthrough import SparseEnclosureWalkthrough
from explorer.analyses.enclosure.walkthrough import EnclosureWalkthrough
from explorer.analyses.result import Number, Result, ResultBuilder
from explorer.engine.driver import Engine, Status, is_small
from explorer.engine.enclosure.interval_system import IntervalVector
from explorer.engine.enclosure.result import EnclosureRun
from explorer.engine.enclosure.run import analyse
from explorer.engine.enclosure.sparse.result import SparseEnclosureRun
from explorer.engine.enclosure.sparse.run import SparseEnclosure
from explorer.engine.problem import Problem
from explorer.formats.arrays import exact_number
from explorer.formats.errors import InputError

_MAX_SIZE_DENSE = 45  # variables and constraints


@dataclass(frozen=True, kw_only=True)
class Enclosure(Result):
    """The result of `enclose`: an outer and an inner box for the optimal plans.

    Attributes
    ----------
    status : str
        "optimal", "infeasible", "unbounded", "empty-range", "not-applicable" or "undecided".
    box : dict
        By variable, a lower and an upper bound that hold for every optimal plan. With the status "undecided", it is
        the tightest box that was reached.
    inner : dict
        By variable, the least and the greatest value among sampled optima. No valid box is smaller.
    value_range : tuple
        A lower and an upper bound on the optimal value. A choice of the numbers that allows no plan counts as
        infinitely bad. None for a large model with intervals in its constraints, or with `within`.
    stable : bool
        Whether one basis was proved optimal for all choices of the numbers. Without `within`, `box` is then the
        exact hull.
    engine, seconds, method, message
        As in every result: the arithmetic, the time taken, the method that ran, and why there is no answer.
    """

    status: Status
    box: dict[str, tuple[Number, Number]] | None = None
    inner: dict[str, tuple[Number, Number]] | None = None
    value_range: tuple[Number, Number] | None = None
    stable: bool | None = None


def enclose(
    problem: Problem, *, engine: Engine = "auto", within: Number | None = None, time_limit: float | None = None
) -> Enclosure:
    """Find a box around the optimal plans for all choices of the intervals.

    The constraints may hold intervals too. A first box is contracted by the method of [1]_, and then tightened by
    a test of basis stability and by splitting on complementary slackness. A large model gets the method "sparse",
    whose box holds at every moment and tightens with time.

    Parameters
    ----------
    problem : Problem
        From `load`, `parse` or `from_arrays`.
    engine : {"auto", "exact", "float"}
        Rational or floating-point arithmetic. "auto" tries fractions on a small problem.
    within : number, optional
        A first box, for when none can be proved. Only optima with every ``|x| <= within`` are then enclosed.
    time_limit : float, optional
        Seconds after which the status is "undecided".

    Returns
    -------
    Enclosure
        Its status is "not-applicable" if no bounded box can be proved.

    Raises
    ------
    InputError
        If `within` is not a finite number above zero, the engine is unknown, or the time limit is negative.

    References
    ----------
    .. [1] M. Hladík, "An interval linear programming contractor", MME 2012.

    Examples
    --------
    >>> from explorer import load
    >>> [round(float(end), 2) for end in enclose(load("interval-plane")).box["x2"]]
    [5.6, 7.21]
    """
    builder = ResultBuilder(problem, engine)
    given = _first_box(problem, within)
    if _is_large(problem):
        with builder.timed(time_limit, partial(_sparse_result, builder)):
            limits = SparseEnclosure(problem, engine, given).advance()
        return _sparse_result(builder, limits)
    with builder.timed(time_limit, partial(_result, builder)):
        run = analyse(problem, engine, given)
    return _result(builder, run)


def _is_large(problem: Problem) -> bool:
    """Return whether the dense conditions, which give the tighter box, would take too long."""
    return len(problem.variables) + len(problem.constraints) > _MAX_SIZE_DENSE and not is_small(problem)


def _sparse_result(builder: ResultBuilder, run: SparseEnclosureRun) -> Enclosure:
    common, problem = builder.common_fields(run, SparseEnclosureWalkthrough(run)), run.model.problem
    return Enclosure(
        **common,
        box=box_of(builder, problem, run.box),
        inner=box_of(builder, problem, run.inner),
        value_range=run.value_range and pair_of(builder, run.value_range),
    )


def _result(builder: ResultBuilder, run: EnclosureRun) -> Enclosure:
    common, problem = builder.common_fields(run, EnclosureWalkthrough(run)), run.model.problem

    def pair(low: object, high: object) -> tuple[Number, Number]:
        return builder.number(low, -math.inf), builder.number(high)

    def sides(hull: IntervalVector | None) -> dict[str, tuple[Number, Number]] | None:
        if hull is None:
            return None
        return {name: pair(hull.low[index], hull.high[index]) for index, name in enumerate(problem.variables)}

    return Enclosure(
        **common,
        box=None if run.refusal else sides(run.best),
        inner=sides(run.inner) or None,
        value_range=None if run.value_range is None else pair(run.value_range.low, run.value_range.high),
        stable=None if run.stability is None else run.is_stable,
    )


def _first_box(problem: Problem, within: Number | None) -> Mapping[str, tuple[Fraction, Fraction]]:
    if within is None:
        return {}
    try:
        radius = exact_number(within)
    except (TypeError, ValueError):
        radius = Fraction(0)
    if radius <= 0:
        raise InputError("The first box must reach a finite distance above zero.")
    return dict.fromkeys(problem.variables, (-radius, radius))
