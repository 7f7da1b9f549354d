"""`sensitivity`: what is each constraint worth, and how far can each number move?"""

import math
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from typing import TypeAlias

from explorer.analyses.result import Number, Point, Result, ResultBuilder
from explorer.analyses.sensitivity.not_applicable import names_unknown
from explorer.analyses.sensitivity.pivots import PivotsWalkthrough
from explorer.analyses.sensitivity.ranges import RangesWalkthrough
from explorer.analyses.sensitivity.walkthrough import SensitivityWalkthrough
from explorer.analyses.sensitivity.what_if import WhatIfWalkthrough
from explorer.engine.driver import Engine, Status
from explorer.engine.numeric.types import Scalar
from explorer.engine.problem import Problem
from explorer.engine.sensitivity.changes import unknown_names
from explorer.engine.sensitivity.ranging import Ranges
from explorer.engine.sensitivity.run import SensitivityRun, analyse, has_tableau
from explorer.formats.what_if import parse_changes
from explorer.walkthrough.base import Walkthrough

Pair: TypeAlias = tuple[Number, Number]


@dataclass(frozen=True, kw_only=True)
class Sensitivity(Result):
    """The result of `sensitivity`: an optimum, its shadow prices, and the ranges in which they hold.

    A range is a pair of values, not of changes, and holds while all other numbers stay as they are. A row without
    a label is called by its position, as in "row2". A two-sided row answers for the side that has a price, or else
    for the nearer one.

    Attributes
    ----------
    status : str
        "optimal", "infeasible", "unbounded", "empty-range", "not-applicable" or "undecided". With "undecided",
        the fields hold what was found in time.
    x : dict
        The optimal plan, by variable.
    value : number
        The optimal value.
    parameters : dict
        The point of Φ at which all this holds. None if the objective has no parameters.
    prices : dict
        By row, the change of the optimal value for one more unit of right-hand side.
    one_sided_prices : dict
        By row, the prices to the left and to the right. They can differ at a degenerate optimum, and are infinite
        where no plan is feasible.
    rhs_ranges : dict
        By row, the range of the right-hand side in which the price holds.
    reduced_costs : dict
        By variable, its objective coefficient less the cost of its column at `prices`.
    cost_ranges : dict
        By variable, the range of its objective coefficient in which `x` stays optimal.
    entry_ranges : dict
        By row and variable, the range of a non-zero matrix entry in which the basis stays optimal.
    new_status : str
        After the change `what_if`: "optimal", "infeasible" or "unbounded".
    new_x : dict
        The optimal plan after the change.
    new_value : number
        The optimal value after the change.
    pivots : int
        The number of pivots from the old basis to the answer for the changed problem.
    rule : str
        For several changes, what the 100% rule says: "holds", "silent" beyond 100%, or "not-applicable" unless they
        are all costs or all right-hand sides.
    rule_share : number
        The part of its allowable increase or decrease that each change uses, summed. 1 is 100%.
    still_holds : bool
        The exact answer to the rule's question: whether `x` is still optimal after several costs have changed, or
        `prices` still give the optimal value after several right-hand sides have.
    engine, seconds, method, message
        As in every result: the arithmetic, the time taken, the method that ran, and why there is no answer.
    """

    status: Status
    x: Point | None = None
    value: Number | None = None
    parameters: Point | None = None
    prices: Point | None = None
    one_sided_prices: dict[str, Pair] | None = None
    rhs_ranges: dict[str, Pair] | None = None
    reduced_costs: Point | None = None
    cost_ranges: dict[str, Pair] | None = None
    entry_ranges: dict[str, dict[str, Pair]] | None = None
    new_status: str | None = None
    new_x: Point | None = None
    new_value: Number | None = None
    pivots: int | None = None
    rule: str | None = None
    rule_share: Number | None = None
    still_holds: bool | None = None


def sensitivity(
    problem: Problem, *, engine: Engine = "auto", time_limit: float | None = None, what_if: str | None = None
) -> Sensitivity:
    """Find the shadow prices, and the range of each cost, right-hand side and matrix entry.

    An uncertain objective is fixed at the centre of a box, or else at a point inside Φ. The ranges of costs and
    right-hand sides come from the parametric simplex method, so they do not end where only the basis changes.

    Parameters
    ----------
    problem : Problem
        From `load`, `parse` or `from_arrays`.
    engine : {"auto", "exact", "float"}
        Rational or floating-point arithmetic. "auto" gives fractions for a small problem.
    time_limit : float, optional
        Seconds after which the status is "undecided".
    what_if : str, optional
        A change to reoptimise for, like "cost x1 = 43", "rhs labour = 50", "column x1: labour = 2" or
        "add x1 + x2 <= 10". In place of "rhs", "lower" or "upper" chooses a side of a two-sided row.
        Several changes, with ";" between them, are made at once.

    Returns
    -------
    Sensitivity
        Its status is "not-applicable" if the model lacks a name that `what_if` uses.

    Raises
    ------
    InputError
        If `what_if` cannot be read, the engine is unknown, or the time limit is negative.

    Examples
    --------
    >>> from explorer import load
    >>> found = sensitivity(load("factory-plain"), what_if="cost x1 = 43")
    >>> str(found.prices["labour"]), [str(end) for end in found.rhs_ranges["labour"]], str(found.new_value)
    ('50/9', ['15', '42'], '344')
    """
    builder = ResultBuilder(problem, engine)
    changes = [] if what_if is None else parse_changes(what_if)
    for change in changes:
        if any(unknown := unknown_names(problem, change)):
            return builder.refusal(Sensitivity, names_unknown(problem, *unknown))
    if not has_tableau(problem):
        import_module("scipy.sparse.csgraph")  # like every other library, before the clock starts
    with builder.timed(time_limit, partial(_result_of, builder)):
        run = analyse(problem, engine, changes)
    return _result_of(builder, run)


def _walkthrough_of(run: SensitivityRun) -> Walkthrough:
    if has_tableau(run.model.problem):
        return SensitivityWalkthrough(run) if run.what_if is None else PivotsWalkthrough(run)
    return RangesWalkthrough(run) if run.what_if is None else WhatIfWalkthrough(run)


def _result_of(builder: ResultBuilder, run: SensitivityRun) -> Sensitivity:
    result = Sensitivity(**builder.common_fields(run, _walkthrough_of(run)))
    if run.ranges is None or run.reference is None:
        return result
    result = _with_ranges(result, run, run.ranges, builder)
    result = replace(result, parameters=builder.parameters(run.reference) or None)
    if (answer := run.what_if) is None:
        return result
    result = replace(result, new_status=answer.status, pivots=answer.pivot_count)
    if answer.status == "optimal":
        result = replace(result, new_x=builder.plan(answer.plan), new_value=builder.number(answer.value))
    if (rule := run.rule) is not None:
        says = "holds" if rule.is_conclusive else "silent"
        return replace(result, rule=says, rule_share=builder.number(rule.total), still_holds=rule.holds)
    return replace(result, rule="not-applicable") if len(answer.changes) > 1 else result


def _with_ranges(result: Sensitivity, run: SensitivityRun, ranges: Ranges, builder: ResultBuilder) -> Sensitivity:
    """Add the optimum, and each kind of range that the run got to."""

    def pair(ends: tuple[Scalar | None, ...], left: float = -math.inf) -> Pair:
        return builder.number(ends[0], left), builder.number(ends[1], -left)

    variables = ranges.model.problem.variables
    result = replace(
        result,
        x=builder.plan(ranges.plan),
        value=builder.number(ranges.value),
        prices={name: builder.number(ranges.prices[index]) for name, index in ranges.reported.items()},
        reduced_costs=builder.plan(ranges.reduced_costs),
    )
    if run.rows is not None:
        rows = {name: run.rows[index] for name, index in ranges.reported.items()}
        slopes = {name: pair(row.slopes, ranges.model.sign * math.inf) for name, row in rows.items()}
        rhs_ranges = {name: pair(row.ends) for name, row in rows.items()}
        result = replace(result, one_sided_prices=slopes, rhs_ranges=rhs_ranges)
    if run.costs is not None:
        costs = {name: pair(cost.ends) for name, cost in zip(variables, run.costs, strict=True)}
        result = replace(result, cost_ranges=costs)
    if run.entries is not None:
        entries: dict[str, dict[str, Pair]] = {name: {} for name in ranges.reported}
        for entry in run.entries:
            entries[entry.rhs.name][variables[entry.variable]] = pair(entry.ends)
        result = replace(result, entry_ranges=entries)
    return result
