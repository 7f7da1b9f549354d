"""`enclose`: where can an optimal plan lie, when the constraints are uncertain too?"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from explorer.analyses.enclosure.walkthrough import EnclosureWalkthrough
from explorer.analyses.result import Number, Result, ResultBuilder, is_too_large_for_matrices
from explorer.engine.driver import Engine, Status
from explorer.engine.enclosure.interval_system import IntervalVector
from explorer.engine.enclosure.run import analyse
from explorer.engine.problem import Problem
from explorer.formats.arrays import exact_number
from explorer.formats.errors import InputError
from explorer.walkthrough.not_applicable import too_large


@dataclass(frozen=True, kw_only=True)
class Enclosure(Result):
    """With the status "undecided", `box` is the tightest that was reached."""

    status: Status
    box: dict[str, tuple[Number, Number]] | None = None  # holds every optimal plan
    inner: dict[str, tuple[Number, Number]] | None = None  # the hull of sampled optima
    value_range: tuple[Number, Number] | None = None
    stable: bool | None = None  # one basis is always the optimal one, and the box is then the exact hull


def enclose(
    problem: Problem, *, engine: Engine = "auto", within: Number | None = None, time_limit: float | None = None
) -> Enclosure:
    """Find a box around the optimal plans for all choices of the intervals.

    Where no box can be proved, `within` supplies a first one: then only optima with every |x| ≤ within are enclosed.

    >>> from explorer import load
    >>> [round(float(end), 2) for end in enclose(load("interval-plane")).box["x2"]]
    [5.6, 7.21]
    """
    report = ResultBuilder(problem, engine)
    if is_too_large_for_matrices(problem):
        return report.refusal(Enclosure, too_large(problem))
    given = _first_box(problem, within)
    with report.timed(time_limit):
        run = analyse(problem, engine, given)
    common = report.common_fields(run, EnclosureWalkthrough(run))

    def pair(low: object, high: object) -> tuple[Number, Number]:
        return report.number(low, -math.inf), report.number(high)

    def sides(hull: IntervalVector | None) -> dict[str, tuple[Number, Number]] | None:
        return hull and {name: pair(hull.low[index], hull.high[index]) for index, name in enumerate(problem.variables)}

    return Enclosure(
        **common,
        box=None if run.refusal else sides(run.best),
        inner=sides(run.inner) or None,
        value_range=run.value_range and pair(run.value_range.low, run.value_range.high),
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
