"""The public function `solve`, which asks whether one plan is optimal for every objective in Φ."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal, get_args

from explorer.analyses.result import Number, Point, Result, ResultBuilder, check_choice, is_too_large_for_matrices
from explorer.analyses.robustness.sparse_walkthrough import SparseWalkthrough
from explorer.analyses.robustness.walkthrough import RobustnessWalkthrough
from explorer.engine.control import AnalysisStopped
from explorer.engine.driver import Engine, Status
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Array
from explorer.engine.problem import Problem
from explorer.engine.robustness.classify import Classified, OptimalityClass, classify
from explorer.engine.robustness.classify_sparse import classify_sparse
from explorer.engine.robustness.outer_approximation import Rule
from explorer.engine.robustness.result import Findings
from explorer.engine.robustness.run import Method, analyse
from explorer.engine.robustness.sparse_method import analyse_sparse, is_large_and_sparse
from explorer.engine.robustness.steps import Cut, Enclosed
from explorer.formats.arrays import exact_number
from explorer.formats.errors import InputError, quoted
from explorer.walkthrough.not_applicable import too_large


@dataclass(frozen=True, kw_only=True)
class Solution(Result):
    """The result of `solve`. A field that does not apply is None.

    Numbers are `Fraction`s from the exact engine and floats from the other. Points are dictionaries by name.

    Attributes
    ----------
    status : str
        "necessary" if `x` is optimal throughout Φ, and "none" if no plan is. Otherwise "infeasible",
        "empty-range", "unbounded", "not-applicable" or "undecided".
    x : dict
        The necessarily optimal plan, or the candidate that failed.
    value : Fraction or float
        The objective value of `x` at `reference`.
    reference : dict
        The parameters for which `x` was found optimal.
    witness : dict
        Parameters in Φ for which `x` is not optimal.
    better : dict
        A plan that beats `x` at `witness`.
    ray : dict
        In place of `better`, a direction along which the objective is unbounded at `witness`.
    tolerance : Fraction or float
        If Φ is a box, the largest factor on its radii for which `x` stays optimal. It may be `math.inf`.
    point : {"necessary", "possible", "never", "infeasible"}
        Whether the plan given as `at` is optimal for all, some or none of Φ, or is not feasible.
    covers : list
        With `trace`, the vertices of each polytope by which the outer approximation covered Φ.
    engine : {"exact", "float"}
        The kind of the numbers.
    method : str
        The method that ran.
    seconds : float
        The time that the analysis took.
    message : str
        The reason for a status other than "necessary" and "none".
    """

    status: Status
    x: Point | None = None
    value: Number | None = None
    reference: Point | None = None
    witness: Point | None = None
    better: Point | None = None
    ray: Point | None = None
    tolerance: Number | None = None
    point: OptimalityClass | None = None
    covers: list[list[list[Number]]] | None = None


def solve(
    problem: Problem,
    *,
    engine: Engine = "auto",
    method: Method | Literal["sparse"] = "auto",
    rule: Rule = "first",
    at: Mapping[str, Number] | None = None,
    trace: bool = False,
    time_limit: float | None = None,
) -> Solution:
    """Find a necessarily optimal plan, or a witness that there is none.

    A plan is necessarily optimal if it is optimal for every objective in the uncertainty set Φ. The candidate is
    an optimum at a point in the relative interior of Φ: if any plan is necessarily optimal, this one is.

    Parameters
    ----------
    problem : Problem
        From `load`, `parse` or `from_arrays`.
    engine : {"auto", "exact", "float"}
        Rational or floating-point arithmetic. "auto" tries fractions on a small problem.
    method : {"auto", "outer", "listing", "rows", "tolerance", "sparse"}
        How Φ is tested against the candidate's optimality cone: by outer approximation ([1]_, Algorithm 4.1),
        at every vertex of Φ, by one LP for each row of the cone, by the closed form for a box ([1]_), or, for
        a large model, by a search that never lists the rows of the cone. "auto" chooses by size and shape.
    rule : {"first", "deepest"}
        Whether the outer approximation cuts off the oldest vertex outside the cone, or the farthest.
    at : mapping of str to number, optional
        A value for each variable. This plan is classified in exact arithmetic; see `Solution.point`.
    trace : bool
        Keep the vertices of every cover in `Solution.covers`. The method "auto" then means "outer".
    time_limit : float, optional
        Seconds after which the status is "undecided".

    Returns
    -------
    Solution

    Raises
    ------
    InputError
        If an option has an invalid value, or `at` does not give one finite number for each variable.

    References
    ----------
    .. [1] Z. Gao and M. Inuiguchi, "Robust optimality analysis for linear programming problems with uncertain
       objective function coefficients: an outer approximation approach", Kybernetika 59(1), 64-87, 2023.

    Examples
    --------
    >>> from explorer import load
    >>> box = solve(load("factory-box"), at={"x1": 8, "x2": 0})
    >>> box.status, str(box.tolerance), box.point
    ('none', '19/23', 'possible')
    """
    check_choice("method", method, (*get_args(Method), "sparse"))
    check_choice("rule", rule, get_args(Rule))
    builder = ResultBuilder(problem, engine)
    plan = None if at is None else _plan(problem, at)
    is_sparse = method == "sparse" or (method == "auto" and not trace and is_large_and_sparse(problem))
    if is_sparse and not problem.has_interval_constraints:
        return _solve_sparse(problem, builder, plan, time_limit)
    if is_too_large_for_matrices(problem):
        return builder.refusal(Solution, too_large(problem))
    if method == "sparse":
        method = "auto"
    if method == "auto" and trace:
        method = "outer"
    classified: Classified | None = None
    with builder.timed(time_limit):
        run = analyse(problem, engine, method, rule, trace)
        if plan is not None and not problem.has_interval_constraints:
            with suppress(AnalysisStopped):
                classified = classify(run.model.exact, plan)
    fields = builder.common_fields(run, RobustnessWalkthrough(run, classified)) | _fields(run.findings, builder)
    if trace:
        covers = [step.cover for step in run.steps if isinstance(step, Enclosed | Cut)]
        fields["covers"] = [[builder.numbers(vertex) for vertex in cover.generators.vertices] for cover in covers]
    return Solution(point=classified.optimality if classified else None, **fields)


def _solve_sparse(problem: Problem, builder: ResultBuilder, plan: Array | None, time_limit: float | None) -> Solution:
    import scipy.sparse  # noqa: F401 - imports do not count as analysis

    optimality = None
    with builder.timed(time_limit):
        run = analyse_sparse(problem)
        with suppress(AnalysisStopped):
            optimality = None if plan is None else classify_sparse(run, plan)
    run.engine = builder.engine  # the run is exact either way, so the engine only decides how numbers are given
    fields = builder.common_fields(run, SparseWalkthrough(run, optimality)) | _fields(run.findings, builder)
    return Solution(point=optimality, **fields)


def _fields(found: Findings | None, builder: ResultBuilder) -> dict[str, Any]:
    if found is None:
        return {}
    return {
        "x": builder.plan(found.plan),
        "value": builder.number(found.value),
        "reference": builder.parameters(found.reference),
        "witness": None if found.witness is None else builder.parameters(found.witness),
        "better": None if found.better is None else builder.plan(found.better),
        "ray": None if found.ray is None else builder.plan(found.ray),
        "tolerance": builder.number(found.tolerance) if found.has_tolerance else None,
    }


def _plan(problem: Problem, values: Mapping[str, Number]) -> Array:
    """Check the argument `at`, and return it as an exact vector."""
    variables = set(problem.variables)
    if unknown := [name for name in values if name not in variables]:
        raise InputError(f"The point names {quoted(str(unknown[0]))}, which is not a variable of this problem.")
    if missing := [name for name in problem.variables if name not in values]:
        raise InputError(f"The point gives no value for {quoted(missing[0])}.", "Give one for each variable.")
    try:
        return EXACT.array([exact_number(values[name]) for name in problem.variables])
    except (TypeError, ValueError):
        raise InputError("The point holds something that is not a finite number.") from None
