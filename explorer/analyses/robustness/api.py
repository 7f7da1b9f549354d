"""`solve`: is one plan optimal for every objective in the range?"""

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
    status: Status
    x: Point | None = None  # the necessarily optimal plan, or the candidate that failed
    value: Number | None = None  # of x at the reference
    reference: Point | None = None  # the parameters for which x was found optimal
    witness: Point | None = None  # parameters in the range for which x is not optimal
    better: Point | None = None  # a plan that beats x at the witness
    ray: Point | None = None  # or a direction that improves without end
    tolerance: Number | None = None  # the factor by which a box's radii can be scaled
    point: OptimalityClass | None = None  # of the plan given as `at`
    covers: list[list[list[Number]]] | None = None  # with `trace`: the vertices of each cover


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

    `at` also classes one plan as necessarily, possibly or never optimal, always in exact arithmetic.
    After `time_limit` seconds the status is "undecided".

    >>> from explorer import load
    >>> box = solve(load("factory-box"), at={"x1": 8, "x2": 0})
    >>> box.status, str(box.tolerance), box.point
    ('none', '19/23', 'possible')
    """
    check_choice("method", method, (*get_args(Method), "sparse"))
    check_choice("rule", rule, get_args(Rule))
    report = ResultBuilder(problem, engine)
    plan = None if at is None else _plan(problem, at)
    is_sparse = method == "sparse" or (method == "auto" and not trace and is_large_and_sparse(problem))
    if is_sparse and not problem.has_interval_constraints:
        return _solve_sparse(problem, report, plan, time_limit)
    if is_too_large_for_matrices(problem):
        return report.refusal(Solution, too_large(problem))
    method = "auto" if method == "sparse" else method
    classified: Classified | None = None
    with report.timed(time_limit):
        run = analyse(problem, engine, "outer" if trace and method == "auto" else method, rule, trace)
        if plan is not None and not problem.has_interval_constraints:
            with suppress(AnalysisStopped):
                classified = classify(run.model.exact, plan)
    fields = report.common_fields(run, RobustnessWalkthrough(run, classified)) | _fields(run.findings, report)
    if trace:
        covers = [step.cover for step in run.steps if isinstance(step, Enclosed | Cut)]
        fields["covers"] = [[report.numbers(vertex) for vertex in cover.generators.vertices] for cover in covers]
    return Solution(point=classified.optimality if classified else None, **fields)


def _solve_sparse(problem: Problem, report: ResultBuilder, plan: Array | None, time_limit: float | None) -> Solution:
    import scipy.sparse  # noqa: F401 - imports do not count as analysis

    optimality = None
    with report.timed(time_limit):
        run = analyse_sparse(problem)
        with suppress(AnalysisStopped):
            optimality = None if plan is None else classify_sparse(run, plan)
    run.engine = report.engine  # the run is exact either way, so the engine only decides how numbers are given
    fields = report.common_fields(run, SparseWalkthrough(run, optimality)) | _fields(run.findings, report)
    return Solution(point=optimality, **fields)


def _fields(found: Findings | None, report: ResultBuilder) -> dict[str, Any]:
    if found is None:
        return {}
    return {
        "x": report.plan(found.plan),
        "value": report.number(found.value),
        "reference": report.parameters(found.reference),
        "witness": None if found.witness is None else report.parameters(found.witness),
        "better": None if found.better is None else report.plan(found.better),
        "ray": None if found.ray is None else report.plan(found.ray),
        "tolerance": report.number(found.tolerance) if found.has_tolerance else None,
    }


def _plan(problem: Problem, values: Mapping[str, Number]) -> Array:
    variables = set(problem.variables)
    if unknown := [name for name in values if name not in variables]:
        raise InputError(f"The point names {quoted(str(unknown[0]))}, which is not a variable of this problem.")
    if missing := [name for name in problem.variables if name not in values]:
        raise InputError(f"The point gives no value for {quoted(missing[0])}.", "Give one for each variable.")
    try:
        return EXACT.array([exact_number(values[name]) for name in problem.variables])
    except (TypeError, ValueError):
        raise InputError("The point holds something that is not a finite number.") from None
