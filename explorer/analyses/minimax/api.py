"""`regret` and `rate`: what to choose when no plan is always best."""

import math
from dataclasses import dataclass
from typing import Any, TypeVar, get_args

from explorer.analyses.minimax.sparse_walkthrough import SparseMinimaxWalkthrough
from explorer.analyses.minimax.walkthrough import MinimaxWalkthrough
from explorer.analyses.result import Number, Point, Result, ResultBuilder, check_choice, is_too_large_for_matrices
from explorer.engine.driver import Engine, Status
from explorer.engine.minimax.choice import AnyMethod, analyse, goes_sparse
from explorer.engine.minimax.criteria import REGRET, Goal
from explorer.engine.minimax.result import MinimaxRun
from explorer.engine.minimax.sparse.result import SparseMinimaxRun
from explorer.engine.problem import Problem
from explorer.formats.arrays import exact_number
from explorer.formats.errors import InputError
from explorer.walkthrough.not_applicable import too_large


@dataclass(frozen=True, kw_only=True)
class MinimaxRegret(Result):
    """The result of `regret`. A field that does not apply is None.

    Attributes
    ----------
    status : str
        "optimal", "infeasible", "empty-range", "unbounded", "not-applicable" or "undecided".
    x : dict or None
        The plan with the least worst-case regret, by variable. If "undecided", the best plan so far.
    regret : Fraction or float or None
        The worst-case regret of `x`, if "optimal". It is 0 for a necessarily optimal plan.
    bounds : tuple or None
        If "undecided", a lower and an upper bound on the least regret. The upper one may be infinite.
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
    x: Point | None = None
    regret: Number | None = None
    bounds: tuple[Number, Number] | None = None


@dataclass(frozen=True, kw_only=True)
class AchievementRate(Result):
    """The result of `rate`. A field that does not apply is None.

    Attributes
    ----------
    status : str
        "optimal", "infeasible", "empty-range", "unbounded", "not-applicable", "undecided", or "mixed-sign" if the
        optimal value is zero or changes sign within Φ.
    x : dict or None
        The plan with the best worst-case rate, by variable. If "undecided", the best plan so far.
    rate : Fraction or float or None
        The worst-case rate of `x`, if "optimal": at most 1 for profits, and at least 1 for costs.
    bounds : tuple or None
        If "undecided", a lower and an upper bound on the best rate. One of them may be infinite.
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
    x: Point | None = None
    rate: Number | None = None
    bounds: tuple[Number, Number] | None = None


_Answer = TypeVar("_Answer", MinimaxRegret, AchievementRate)


def regret(
    problem: Problem,
    *,
    engine: Engine = "auto",
    method: AnyMethod = "auto",
    first_cut: bool = False,
    inner_steps: bool = False,
    time_limit: float | None = None,
) -> MinimaxRegret:
    """Find the plan that falls least short of the optimum, in the worst case.

    When maximising, this solves ``min over x in X of max over c in Φ of z(c) - c @ x``, where ``z(c)`` is the optimal
    value for ``c``. It uses the relaxation procedure of [1]_, section 3.1.

    Parameters
    ----------
    problem : Problem
        From `load`, `parse` or `from_arrays`.
    engine : {"auto", "exact", "float"}
        Rational or floating-point arithmetic. "auto" is exact where that is quick. Results in floats are checked.
    method : str
        How a plan's worst case is found: "two-phase", "bilevel", "outer", "cutting" or "combined" ([1]_, sections
        3.2 to 4.3), "listing" (all vertices of Φ), "milp" (for a box, in floats), "sparse" (for large models, in
        floats), or "auto". Only "listing" takes an unbounded Φ.
    first_cut : bool
        Add any scenario in which the plan does worse, not the worst ([1]_, section 5.2).
    inner_steps : bool
        Show the steps inside "outer", "cutting" and "combined" in figures and reports.
    time_limit : float, optional
        Seconds after which the status is "undecided", and the result holds what was found so far.

    Returns
    -------
    MinimaxRegret

    Raises
    ------
    InputError
        If the engine or the method is unknown, or the time limit is negative.

    References
    ----------
    .. [1] M. Inuiguchi and T. Tanino, "On computation methods for a minimax regret solution based on outer
       approximation and cutting hyperplanes", Int. J. Fuzzy Systems 3(4), 548-557, 2001.

    Examples
    --------
    >>> from explorer import load
    >>> str(regret(load("factory-regret")).regret)
    '28/19'
    """
    check_choice("method", method, get_args(AnyMethod))
    return _answer(MinimaxRegret, problem, engine, method, REGRET, time_limit, first_cut, inner_steps)


def rate(
    problem: Problem, *, engine: Engine = "auto", shift: Number = 0, time_limit: float | None = None
) -> AchievementRate:
    """Find the plan that reaches the best share of the optimum, in the worst case.

    The achievement rate of [1]_ is ``c @ x / z(c)``, where ``z(c)`` is the optimal value for ``c``. For profits its
    least value over Φ is maximised, and for costs its greatest value is minimised. Φ must be bounded, and ``z`` must
    have one sign throughout it.

    Parameters
    ----------
    problem : Problem
        From `load`, `parse` or `from_arrays`.
    engine : {"auto", "exact", "float"}
        Rational or floating-point arithmetic. "auto" is exact where that is quick. Results in floats are checked.
    shift : Fraction or float
        A constant to add to the objective, which can give all optimal values one sign. The rate depends on it.
    time_limit : float, optional
        Seconds after which the status is "undecided", and the result holds what was found so far.

    Returns
    -------
    AchievementRate

    Raises
    ------
    InputError
        If the engine is unknown, the shift is not a finite number, or the time limit is negative.

    References
    ----------
    .. [1] M. Inuiguchi and M. Sakawa, "An achievement rate approach to linear programming problems with an interval
       objective function".

    Examples
    --------
    >>> from explorer import load
    >>> str(rate(load("rate-small")).rate)
    '93/149'
    """
    try:
        constant = exact_number(shift)
    except (TypeError, ValueError):
        raise InputError("The shift must be a finite number.") from None
    return _answer(AchievementRate, problem, engine, "auto", Goal("rate", constant), time_limit)


def _answer(
    kind: type[_Answer],
    problem: Problem,
    engine: Engine,
    method: AnyMethod,
    goal: Goal,
    time_limit: float | None,
    first_cut: bool = False,
    has_inner_steps: bool = False,
) -> _Answer:
    builder = ResultBuilder(problem, engine)
    if is_too_large_for_matrices(problem) and not goes_sparse(problem, engine, method):
        return builder.refusal(kind, too_large(problem))

    def result_of(run: MinimaxRun | SparseMinimaxRun) -> _Answer:
        if isinstance(run, SparseMinimaxRun):
            return kind(**_sparse_fields(run, builder))
        return kind(**_dense_fields(run, builder, has_inner_steps))

    with builder.timed(time_limit, result_of):
        run = analyse(problem, engine, method, goal, first_cut)
    return result_of(run)


def _sparse_fields(run: SparseMinimaxRun, builder: ResultBuilder) -> dict[str, Any]:
    fields = builder.common_fields(run, SparseMinimaxWalkthrough(run))
    if run.plan is not None and run.status in ("optimal", "undecided"):
        fields["x"] = builder.plan(run.plan)
        if run.status == "optimal":
            fields[run.goal.name] = builder.number(run.master_bound)
        elif run.criterion is not None:
            low, high = run.bounds()
            fields["bounds"] = (builder.number(low, -math.inf), builder.number(high))
    return fields


def _dense_fields(run: MinimaxRun, builder: ResultBuilder, has_inner_steps: bool) -> dict[str, Any]:
    fields = builder.common_fields(run, MinimaxWalkthrough(run, has_inner_steps))
    if run.status == "optimal":
        last = run.iterations[-1]
        fields["x"] = builder.plan(last.plan)
        fields[run.goal.name] = builder.number(last.master_bound)
    elif run.status == "undecided" and run.start is not None:
        incumbent = run.incumbent()
        fields["x"] = builder.plan(incumbent.plan if incumbent else run.start.best_response)
        if run.criterion is not None:
            low, high = run.bounds()
            fields["bounds"] = (builder.number(low, -math.inf), builder.number(high))
    return fields
