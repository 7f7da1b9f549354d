"""The relaxation procedure: find the current plan's worst scenario, and plan again for all scenarios so far."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from explorer.engine.control import NumericalError, report_progress
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.minimax.criteria import Criterion
from explorer.engine.minimax.subproblem.base import Inapplicable, InnerStep, Scenario, Subproblem, SubproblemMethod
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array, Scalar


@dataclass(frozen=True, eq=False)
class Iteration:
    plan: Array
    master_bound: Scalar  # its level in the scenarios so far; no plan does better in all of Φ
    scenario: Scenario | None  # one in which it does worse; None ends the procedure
    proven_bound: Scalar | None  # a level that it surely keeps, where the search went to the end
    inner_steps: tuple[InnerStep, ...]
    inner_count: int
    upper_bound: float | None = None  # that of its search


def relaxation(model: Model, criterion: Criterion, method: SubproblemMethod, takes_first: bool) -> Iterator[Iteration]:
    scenarios = [method.start]
    plan, level = method.start.best_response, model.arithmetic.number(criterion.ideal)
    while True:
        report_progress(f"iteration {len(scenarios):,}")
        point, threshold = criterion.as_regret(plan, level)
        search = Subproblem(method.model, point, threshold, scale_of(scenarios, point), takes_first)
        method.solve(search)
        found, inner = search.scenario, (tuple(search.steps), search.step_count, search.upper_bound)
        greatest = search.best if search.upper_bound is None else search.upper_bound
        if found is None:
            yield Iteration(plan, level, None, criterion.proven_bound(level, max(greatest - threshold, 0)), *inner)
            return
        if any((found.point == each.point).all() for each in scenarios):
            raise NumericalError
        is_bounded = found.point[-1] and not takes_first
        proven_bound = criterion.proven_bound(level, greatest - threshold) if is_bounded else None
        yield Iteration(plan, level, found, proven_bound, *inner)
        scenarios.append(found)
        plan, level = best_for(master_problem(model, criterion, scenarios), criterion)


def scale_of(scenarios: Sequence[Scenario], plan: Array) -> float:
    """How large the terms of a regret are."""
    sizes = (
        np.abs(as_floats(each.objective)) @ (np.abs(as_floats(each.best_response)) + np.abs(as_floats(plan)))
        for each in scenarios
    )
    return float(max(sizes)) or float(np.abs(as_floats(scenarios[0].objective)).max()) * 1e-3 or 1e-3


def master_problem(model: Model, criterion: Criterion, scenarios: Sequence[Scenario]) -> Polyhedron:
    """Return the pairs of a plan and a level that it keeps in all these scenarios, whose rows come last."""
    arithmetic, region = model.arithmetic, model.region
    lifted = Polyhedron(
        arithmetic, np.column_stack([region.normals, arithmetic.zeros(len(region))]), region.offsets, region.equations
    )
    rows: Array = np.array([[*-each.objective, *criterion.row(each)] for each in scenarios], arithmetic.dtype)
    return lifted.intersect(Polyhedron.of_inequalities(arithmetic, rows[:, :-1], rows[:, -1]))


def best_for(master: Polyhedron, criterion: Criterion) -> tuple[Array, Scalar]:
    """Return the plan with the best level in a master problem, and that level."""
    arithmetic = master.arithmetic
    outcome = master.maximize_with_exact_fallback(
        arithmetic.homogeneous(arithmetic.zeros(master.dimension - 1), criterion.sense)
    )
    if not isinstance(outcome, Optimum):
        raise Inapplicable("infinite regret")
    return outcome.point[:-1], outcome.point[-1]
