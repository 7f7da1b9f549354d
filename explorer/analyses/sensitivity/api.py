"""`sensitivity`: what is each constraint worth, and how far can each number move?"""

import math
from dataclasses import dataclass, replace
from typing import TypeAlias

from explorer.analyses.result import Number, Point, Result, ResultBuilder, is_too_large_for_matrices
from explorer.analyses.sensitivity.not_applicable import names_unknown, tableau_too_large
from explorer.analyses.sensitivity.walkthrough import SensitivityWalkthrough
from explorer.analyses.sensitivity.what_if import WhatIfWalkthrough
from explorer.engine.driver import Engine, Status
from explorer.engine.problem import Problem
from explorer.engine.sensitivity.ranging import Ends, SensitivityRanges, stated_value
from explorer.engine.sensitivity.run import MAX_TABLEAU_ENTRIES, SensitivityRun, analyse, tableau_size
from explorer.engine.sensitivity.what_if import unknown_names
from explorer.formats.what_if import parse_change

Pair: TypeAlias = tuple[Number, Number]


@dataclass(frozen=True, kw_only=True)
class Sensitivity(Result):
    """Ranges are values, not changes. A row without a label is called by its position, as in "row2".

    With the status "undecided", the fields hold what was found in time.
    """

    status: Status
    x: Point | None = None
    value: Number | None = None
    parameters: Point | None = None  # the point of the range at which all this holds
    prices: Point | None = None  # the change of the optimal value for one more unit of right-hand side
    one_sided_prices: dict[str, Pair] | None = None  # left and right; infinite where no plan is feasible
    rhs_ranges: dict[str, Pair] | None = None  # in which the price holds
    reduced_costs: Point | None = None
    cost_ranges: dict[str, Pair] | None = None  # in which x stays optimal
    entry_ranges: dict[str, dict[str, Pair]] | None = None  # by row and variable; in which the basis stays optimal
    new_status: str | None = None  # these four answer `what_if`
    new_x: Point | None = None
    new_value: Number | None = None
    pivots: int | None = None


def sensitivity(
    problem: Problem, *, engine: Engine = "auto", time_limit: float | None = None, what_if: str | None = None
) -> Sensitivity:
    """Prices and ranges at the centre of a box, or else at a point inside the range.

    `what_if` is one change, like "cost x1 = 43", "rhs labour = 50", "column x1: labour = 2" or "add x1 + x2 <= 10".

    >>> from explorer import load
    >>> found = sensitivity(load("factory-plain"), what_if="cost x1 = 43")
    >>> str(found.prices["labour"]), [str(end) for end in found.rhs_ranges["labour"]], str(found.new_value)
    ('50/9', ['15', '42'], '344')
    """
    report = ResultBuilder(problem, engine)
    change = None if what_if is None else parse_change(what_if)
    if is_too_large_for_matrices(problem) or tableau_size(problem) > MAX_TABLEAU_ENTRIES:
        return report.refusal(Sensitivity, tableau_too_large(problem))
    if change is not None and any(unknown := unknown_names(problem, change)):
        return report.refusal(Sensitivity, names_unknown(problem, *unknown))
    with report.timed(time_limit):
        run = analyse(problem, engine, change)
    walkthrough = SensitivityWalkthrough(run) if run.what_if is None else WhatIfWalkthrough(run)
    answer = Sensitivity(**report.common_fields(run, walkthrough))
    if run.ranges is None or run.reference is None:
        return answer
    answer = replace(_with_study(answer, run, run.ranges, report), parameters=report.parameters(run.reference) or None)
    if way := run.what_if:
        answer = replace(answer, new_status=way.end.status, pivots=len(way.pivots))
        if way.end.status == "optimal":
            value = report.number(stated_value(way.model, way.end.tableau))
            answer = replace(answer, new_x=report.plan(way.end.tableau.plan), new_value=value)
    return answer


def _with_study(
    answer: Sensitivity, run: SensitivityRun, study: SensitivityRanges, report: ResultBuilder
) -> Sensitivity:
    """Add the optimum, and each kind of range that the run got to."""

    def pair(ends: Ends, left: float = -math.inf) -> Pair:
        return report.number(ends[0], left), report.number(ends[1], -left)

    variables = study.model.problem.variables
    deciding = {study.limits[index].name: index for index in study.deciding}
    answer = replace(
        answer,
        x=report.plan(study.plan),
        value=report.number(study.value),
        prices={name: report.number(study.prices[index]) for name, index in deciding.items()},
        reduced_costs=report.plan(study.reduced_costs),
    )
    if run.rows is not None:
        rows = {name: run.rows[index] for name, index in deciding.items()}
        slopes = {name: pair(row.slopes, study.model.sign * math.inf) for name, row in rows.items()}
        answer = replace(
            answer, one_sided_prices=slopes, rhs_ranges={name: pair(row.ends) for name, row in rows.items()}
        )
    if run.costs is not None:
        costs = {name: pair(cost.ends) for name, cost in zip(variables, run.costs, strict=True)}
        answer = replace(answer, cost_ranges=costs)
    if run.entries is not None:
        entries: dict[str, dict[str, Pair]] = {name: {} for name in deciding}
        for entry in run.entries:
            entries[entry.limit.name][variables[entry.variable]] = pair(entry.ends)
        answer = replace(answer, entry_ranges=entries)
    return answer
