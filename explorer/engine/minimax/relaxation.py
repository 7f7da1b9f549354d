"""The relaxation procedure: find the current plan's worst scenario, and plan again for all scenarios so far.

See Inuiguchi and Tanino (2001), section 3.1.
"""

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
    """A solution of the master problem, and what the subproblem found against it."""

    plan: Array
    master_bound: Scalar  # its level in the scenarios so far; no plan does better in all of Φ
    scenario: Scenario | None  # one in which it does worse; None ends the procedure
    proven_bound: Scalar | None  # a level that it surely keeps, where the search went to the end
    inner_steps: tuple[InnerStep, ...]  # the first steps of its search
    inner_count: int  # of all those steps
    upper_bound: float | None  # the search's `Subproblem.upper_bound`


def relaxation(model: Model, criterion: Criterion, method: SubproblemMethod, first_cut: bool) -> Iterator[Iteration]:
    """Yield the iterations, up to the one whose plan has no worse scenario.

    With `first_cut`, any scenario in which the plan does worse is added, not the worst (the paper's section 5.2).
    """
    scenarios = [method.start]
    plan, level = method.start.best_response, model.arithmetic.number(criterion.ideal)
    while True:
        report_progress(f"iteration {len(scenarios):,}")
        point, threshold = criterion.as_regret(plan, level)
        search = Subproblem(method.model, point, threshold, regret_scale(scenarios, point), first_cut)
        method.solve(search)
        found = search.scenario
        greatest = search.best if search.upper_bound is None else search.upper_bound
        if found is None:
            proven_bound = criterion.proven_bound(level, max(greatest - threshold, 0))
        elif any((found.point == scenario.point).all() for scenario in scenarios):
            raise NumericalError  # the master problem has this scenario already, so the loop would never end
        elif found.is_ray or first_cut:
            proven_bound = None
        else:
            proven_bound = criterion.proven_bound(level, greatest - threshold)
        yield Iteration(plan, level, found, proven_bound, tuple(search.steps), search.step_count, search.upper_bound)
        if found is None:
            return
        scenarios.append(found)
        plan, level = solve_master(master_problem(model, criterion, scenarios), criterion)


def regret_scale(scenarios: Sequence[Scenario], plan: Array) -> float:
    """Return a positive size of the terms in a plan's regret, to which tolerances in floats are relative."""
    sizes = (
        np.abs(as_floats(scenario.objective)) @ (np.abs(as_floats(scenario.best_response)) + np.abs(as_floats(plan)))
        for scenario in scenarios
    )
    if largest := float(max(sizes)):
        return largest
    return float(np.abs(as_floats(scenarios[0].objective)).max()) * 1e-3 or 1e-3


def master_problem(model: Model, criterion: Criterion, scenarios: Sequence[Scenario]) -> Polyhedron:
    """Return the pairs of a plan and a level that it keeps in all these scenarios, whose rows come last."""
    arithmetic, region = model.arithmetic, model.region
    lifted = Polyhedron(
        arithmetic, np.column_stack([region.normals, arithmetic.zeros(len(region))]), region.offsets, region.equations
    )
    rows: Array = np.array(
        [[*-scenario.objective, *criterion.row(scenario)] for scenario in scenarios], arithmetic.dtype
    )
    return lifted.intersect(Polyhedron.of_inequalities(arithmetic, rows[:, :-1], rows[:, -1]))


def solve_master(master: Polyhedron, criterion: Criterion) -> tuple[Array, Scalar]:
    """Return the plan with the best level in a master problem, and that level."""
    arithmetic = master.arithmetic
    objective = arithmetic.homogeneous(arithmetic.zeros(master.dimension - 1), criterion.sense)
    outcome = master.maximize_with_exact_fallback(objective)
    if not isinstance(outcome, Optimum):
        raise Inapplicable("infinite regret")
    return outcome.point[:-1], outcome.point[-1]
