"""A whole run for the regret or the rate, in the arithmetic asked for."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal

import numpy as np

from explorer.engine.arithmetic import EXACT, FLOAT, Arithmetic
from explorer.engine.budget import GaveUp, NumericalTrouble
from explorer.engine.candidate import Obstacle, find_candidate, find_obstacle
from explorer.engine.minimax.bilevel import Bilevel
from explorer.engine.minimax.corners import CornerListing, Corners
from explorer.engine.minimax.criteria import Criterion, Rate, Regret, maximin_plan
from explorer.engine.minimax.milp import MixedInteger
from explorer.engine.minimax.plan_space import Combined, CuttingHyperplanes, OuterApproximation
from explorer.engine.minimax.relaxation import Iteration, relaxation, scale_of
from explorer.engine.minimax.subproblem import GAP, Inapplicable, Method, Reason, Scenario, Search, scenario_at
from explorer.engine.minimax.two_phase import TwoPhase
from explorer.engine.model import Model, choose_arithmetic
from explorer.engine.polyhedron import Polyhedron
from explorer.engine.possible import possible_optima
from explorer.engine.problem import Problem
from explorer.engine.program import Array, Optimum, Scalar
from explorer.engine.robustness import analysis as robustness

MethodName = Literal["auto", "two-phase", "bilevel", "outer", "cutting", "combined", "listing", "milp"]
Status = Literal["optimal", "mixed-sign", "infeasible", "empty-range", "unbounded", "not-applicable", "undecided"]
METHODS: dict[MethodName, Callable[[Model, Scenario], Method]] = {
    "two-phase": TwoPhase,
    "bilevel": Bilevel,
    "outer": OuterApproximation,
    "cutting": CuttingHyperplanes,
    "combined": Combined,
    "listing": CornerListing,
    "milp": MixedInteger,
}
MOST_PARAMETERS_LISTED = 13  # beyond this, a range has too many vertices for `auto` to list
_PRECISION = 1e-6


@dataclass(eq=False)
class Minimax:
    """Filled in as far as the run gets."""

    model: Model
    method: MethodName
    shift: Fraction | None  # None for the regret
    takes_first: bool = False
    criterion: Criterion | None = None
    start: Scenario | None = None
    iterations: list[Iteration] = field(default_factory=list)
    corners: Corners | None = None  # where the method listed them
    obstacle: Obstacle | None = None
    refusal: Reason | None = None
    optimal_values: tuple[Scalar, Scalar] | None = None  # for the rate: least and greatest, as the problem states them
    gave_up: GaveUp | None = None
    settled: bool = False

    @property
    def status(self) -> Status:
        if self.obstacle or self.refusal:
            return self.obstacle.status if self.obstacle else "not-applicable"
        return "undecided" if self.gave_up else "optimal" if self.iterations else "mixed-sign"

    def best(self, count: int | None = None) -> Iteration | None:
        """Of the first iterations, that with the best guarantee, or else the last."""
        done, sense = self.iterations[:count], self.criterion.sense if self.criterion else 1
        sure = [each for each in reversed(done) if each.guaranteed is not None]
        return max(sure, key=lambda each: sense * each.guaranteed) if sure else done[-1] if done else None  # type: ignore[operator]

    def bounds(self, count: int | None = None) -> tuple[Scalar | None, Scalar | None]:
        """On the optimal level, after the first iterations. None is infinite."""
        assert self.criterion is not None
        best = self.best(count)
        promised = self.iterations[:count][-1].promised if best else self.model.arithmetic.number(self.criterion.ideal)
        guaranteed = best.guaranteed if best else None
        return (guaranteed, promised) if self.criterion.sense > 0 else (promised, guaranteed)


def analyse(
    problem: Problem, arithmetic: Arithmetic, method: MethodName, shift: Fraction | None, takes_first: bool
) -> Minimax:
    """The rate where a shift is given, or else the regret. What floats cannot be trusted with is redone exactly."""
    run = run_method(Model.of(problem, arithmetic), method, shift, takes_first)
    is_in_doubt = isinstance(run.gave_up, NumericalTrouble) or run.status not in ("optimal", "undecided")
    is_in_doubt |= arithmetic is FLOAT and choose_arithmetic(problem, "auto") is EXACT and _is_coarse(run)
    if arithmetic is FLOAT and is_in_doubt and run.refusal != "no box" and not problem.has_interval_constraints:
        exact_method = "auto" if method == "milp" else method
        return replace(run_method(Model.of(problem, EXACT), exact_method, shift, takes_first), settled=True)
    return run


def _is_coarse(run: Minimax) -> bool:
    """Whether the search's tolerance, which goes by the largest terms, shows in the leading digits of the answer."""
    if run.status != "optimal" or run.start is None:
        return False
    last, scenarios = run.iterations[-1], [run.start, *(each.scenario for each in run.iterations if each.scenario)]
    size = abs(run.criterion.nearest if isinstance(run.criterion, Rate) else last.promised)
    tolerance = GAP * scale_of(scenarios, last.plan)
    if run.shift is None and size <= tolerance:
        return robustness.analyse(run.model.problem, "float", "rows").status != "necessary"
    return bool(tolerance > _PRECISION * size)


def run_method(model: Model, method: MethodName, shift: Fraction | None, takes_first: bool = False) -> Minimax:
    """One pass in the model's own arithmetic, taken at face value."""
    run = Minimax(model, method, shift, takes_first, Regret() if shift is None else None)
    try:
        _run(run)
    except GaveUp as reason:
        run.gave_up = reason.with_traceback(None)
    except Inapplicable as refusal:
        run.refusal = refusal.reason
    return run


def _run(run: Minimax) -> None:
    model = run.model
    candidate = find_obstacle(model) or find_candidate(model)
    if isinstance(candidate, Obstacle):
        run.obstacle = candidate
        return
    run.method = _suitable_method(model) if run.method == "auto" else run.method
    if run.method == "milp" and (model.range.box is None or model.arithmetic is EXACT):
        raise Inapplicable("no box" if model.range.box is None else "needs floats")
    if (run.method != "listing" or run.shift is not None) and not _is_bounded(model.range):
        raise Inapplicable("unbounded range")
    point = model.arithmetic.homogeneous(_first_parameters(model.range, candidate.reference))
    run.start = scenario_at(model, point)
    searched = model if run.method == "listing" else _with_bounded_region(model)
    method = METHODS[run.method](searched, run.start if searched is model else scenario_at(searched, point))
    if run.shift is not None:
        run.criterion = _rate(run, method)
    if run.criterion is not None:
        run.iterations.extend(relaxation(model, run.criterion, method, run.takes_first))
    if isinstance(method, CornerListing):
        run.corners = method.corners


def _suitable_method(model: Model) -> MethodName:
    if model.range.dimension <= MOST_PARAMETERS_LISTED:
        return "listing"
    if model.range.box is not None and model.arithmetic is FLOAT:
        return "milp"
    return "outer" if _is_bounded(model.range) else "listing"


def _first_parameters(coefficient_range: Polyhedron, inner: Array) -> Array:
    """Any point would do. This one is least in the first parameter, and then greatest in the sum of all."""
    arithmetic = coefficient_range.arithmetic
    axes = arithmetic.identity(coefficient_range.dimension)
    if not len(axes) or (least := coefficient_range.support(-axes[0])) is None:
        return inner
    outcome = coefficient_range.unlisted().cut(axes[0], -least).maximize(axes.sum(axis=0))
    return outcome.point if isinstance(outcome, Optimum) else inner


def _is_bounded(shape: Polyhedron) -> bool:
    """Any direction rises along some axis or falls along their sum."""
    axes = shape.arithmetic.identity(shape.dimension)
    return shape.box is not None or all(shape.support(each) is not None for each in (*axes, -axes.sum(axis=0)))


def _with_bounded_region(model: Model) -> Model:
    """A box around the possibly optimal vertices changes no optimal value."""
    if _is_bounded(model.region):
        return model
    found = possible_optima(model)
    if found.gave_up:
        raise found.gave_up
    if found.escape is not None:
        raise Inapplicable("infinite regret")
    plans = np.array([visit.plan for visit in found.visits])
    margin = np.abs(plans).max() + 1
    box = Polyhedron.of_box(model.arithmetic, plans.min(axis=0) - margin, plans.max(axis=0) + margin)
    return replace(model, region=model.region.unlisted().intersect(box))


def _rate(run: Minimax, method: Method) -> Rate | None:
    """None where the optimal values do not all have one sign."""
    model, start = run.model, method.start
    constant = model.sign * model.arithmetic.number(model.problem.offset + (run.shift or 0))
    if (maximin := maximin_plan(model)) is None:
        raise Inapplicable("infinite regret")
    origin = 0 * start.rival
    # The greatest optimal value is the regret of doing nothing.
    search = Search(method.model, origin, start.objective @ start.rival, scale_of([start], origin))
    method.solve(search)
    least, most = maximin[1] + constant, search.best + constant
    low, high = sorted((model.sign * least, model.sign * most))
    run.optimal_values = (low, high)
    margin = 0 if model.arithmetic is EXACT else 1000 * GAP * (search.scale + abs(constant))
    return Rate(constant, least) if least > margin else Rate(constant, most) if most < -margin else None
