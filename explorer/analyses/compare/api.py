"""`compare`: the plans that four criteria choose, side by side."""

from dataclasses import dataclass
from typing import NotRequired, TypedDict

from explorer.analyses.compare.walkthrough import walkthrough_for
from explorer.analyses.result import Number, Point, Result, ResultBuilder, is_too_large_for_matrices
from explorer.engine.driver import Engine, Run, Status
from explorer.engine.minimax.choice import goes_sparse
from explorer.engine.minimax.compare.result import ComparedPlan, ComparisonRun
from explorer.engine.minimax.compare.run import Comparer
from explorer.engine.numeric.types import Scalar
from explorer.engine.problem import Problem
from explorer.walkthrough.not_applicable import too_large


class PlanFields(TypedDict):
    """One plan of a `Comparison`."""

    x: Point
    value: Number
    worst: Number
    regret: NotRequired[Number]
    bounds: NotRequired[tuple[Number, Number]]


@dataclass(frozen=True, kw_only=True)
class Comparison(Result):
    """The result of `compare`. A field that does not apply is None.

    Attributes
    ----------
    status : str
        "optimal", "infeasible", "empty-range", "unbounded", "undecided", or "not-applicable", as when every plan has
        an infinite regret.
    plans : dict or None
        The plans that exist, by name: "nominal" is best at the reference objective, "worst-case" has the best
        guaranteed value, "regret" the least regret, and "rate" the best achievement rate. If "undecided", the last
        two are the best so far. Each is a dict with the plan `x`, its `value` at the reference objective, its `worst`
        value over Φ, and its greatest `regret`, or else a lower and an upper bound on that in `bounds`.
    engine : {"exact", "float"}
        Whether the numbers are `Fraction`s or floats.
    seconds : float
        The time that the analysis took.
    method : str or None
        The method that found the least regret.
    message : str or None
        Why the status is not "optimal".
    """

    status: Status
    plans: dict[str, PlanFields] | None = None


def compare(problem: Problem, *, engine: Engine = "auto", time_limit: float | None = None) -> Comparison:
    """Set the nominal, the best-worst-case, the least-regret and the best-rate plan side by side.

    The reference objective is that at the middle of Φ. Of the plans found that share the best worst value, the one
    with the least regret is given. There is no plan "rate" where `rate` has no answer.

    Parameters
    ----------
    problem : Problem
        From `load`, `parse` or `from_arrays`.
    engine : {"auto", "exact", "float"}
        Rational or floating-point arithmetic. "auto" is exact where that is quick.
    time_limit : float, optional
        Seconds after which the status is "undecided", and the result holds what was found so far. The plans share them.

    Returns
    -------
    Comparison

    Raises
    ------
    InputError
        If the engine is unknown, or the time limit is negative.

    Examples
    --------
    >>> from explorer import load
    >>> plans = compare(load("stigler")).plans
    >>> [round(plans[name]["regret"], 2) for name in ("nominal", "regret")]
    [2.53, 1.53]
    """
    builder = ResultBuilder(problem, engine)
    if is_too_large_for_matrices(problem) and not goes_sparse(problem, engine, "auto"):
        return builder.refusal(Comparison, too_large(problem))

    def result_of(run: ComparisonRun) -> Comparison:
        fields = builder.common_fields(run, walkthrough_for(run))
        plans: dict[str, PlanFields] = {name: _fields(compared, builder) for name, compared in run.plans.items()}
        return Comparison(**fields, plans=None if run.no_optimum else plans or None)

    def interim(finding: Run) -> Comparison:
        return result_of(comparer.so_far(finding))

    with builder.timed(time_limit, interim):
        comparer = Comparer(problem, engine)
        run = comparer.analyse()
    return result_of(run)


def _fields(compared: ComparedPlan, builder: ResultBuilder) -> PlanFields:
    def number(value: Scalar) -> Number:
        return value + 0.0 if isinstance(value, float) else builder.number(value)  # an infinity is no fraction

    fields = PlanFields(x=builder.plan(compared.plan), value=number(compared.value), worst=number(compared.worst))
    if compared.regret.is_settled:
        fields["regret"] = number(compared.regret.low)
    else:
        fields["bounds"] = (number(compared.regret.low), number(compared.regret.high))
    return fields
