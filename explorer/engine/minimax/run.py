"""Chooses a subproblem method and runs the relaxation procedure with it, for the regret or the rate."""

from typing import Literal

import numpy as np

from explorer.engine.driver import Engine, Procedure, run_verified
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.minimax.criteria import Goal, Rate, Regret, maximin_plan
from explorer.engine.minimax.float_check import verify
from explorer.engine.minimax.relaxation import regret_scale, relaxation
from explorer.engine.minimax.result import MAX_PARAMETERS_LISTED, MinimaxRun
from explorer.engine.minimax.subproblem.base import Inapplicable, Subproblem, SubproblemMethod, scenario_at
from explorer.engine.minimax.subproblem.bilevel import Bilevel
from explorer.engine.minimax.subproblem.milp import MixedInteger
from explorer.engine.minimax.subproblem.outer_and_cutting import Combined, CuttingHyperplanes, OuterApproximation
from explorer.engine.minimax.subproblem.two_phase import TwoPhase
from explorer.engine.minimax.subproblem.vertex_listing import VertexListing
from explorer.engine.model.candidate import NoOptimum, find_no_optimum, find_reference_optimum
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array
from explorer.engine.possible import vertex_walk
from explorer.engine.problem import Problem
from explorer.engine.uncertainty.base import UncertaintySet
from explorer.engine.uncertainty.box import Box

MethodName = Literal["auto", "two-phase", "bilevel", "outer", "cutting", "combined", "listing", "milp"]
METHODS: dict[str, type[SubproblemMethod]] = {
    "two-phase": TwoPhase,
    "bilevel": Bilevel,
    "outer": OuterApproximation,
    "cutting": CuttingHyperplanes,
    "combined": Combined,
    "listing": VertexListing,
    "milp": MixedInteger,
}
_FOR_MANY_PARAMETERS: tuple[MethodName, ...] = ("milp", "outer", "listing")  # `auto` takes the first that applies
_MAX_VERTICES_LISTED_EXACTLY = 5000  # more take longer than `auto` allows for fractions
_MAX_PARAMETERS_UNCOUNTED = 4  # up to here, Φ is taken to have few vertices


def analyse(problem: Problem, engine: Engine, method: MethodName, goal: Goal, first_cut: bool) -> MinimaxRun:
    """Find the plan that is best for the goal. A result in floats is checked, and redone exactly if that fails."""
    if engine == "auto" and _needs_floats(method):
        engine = "float"
    return run_verified(_procedure(method, goal, first_cut, may_redo=engine != "exact"), problem, engine)


def run_method(model: Model, method: MethodName, goal: Goal, first_cut: bool = False) -> MinimaxRun:
    """Make one pass in the model's own arithmetic, and take it at face value."""
    return _procedure(method, goal, first_cut, may_redo=False).attempt(model)


def _procedure(method: MethodName, goal: Goal, first_cut: bool, may_redo: bool) -> Procedure[MinimaxRun]:
    def start(model: Model) -> MinimaxRun:
        # A run that is redone in fractions must replace a method that works only in floats.
        is_replaced = may_redo and _needs_floats(method) and METHODS[method].refusal(model) == "needs floats"
        return MinimaxRun(
            model=model,
            method="auto" if is_replaced else method,
            goal=goal,
            first_cut=first_cut,
            criterion=Regret() if goal.name == "regret" else None,
        )

    may_list = method in ("auto", "listing")
    return Procedure(start, _carry_out, verify, is_slow_exactly=_has_many_vertices if may_list else None)


def _needs_floats(method: MethodName) -> bool:
    return method != "auto" and METHODS[method].needs_floats


def _has_many_vertices(rounded: Model) -> bool:
    """Return whether Φ has too many vertices to list exactly. They are counted in floats, which is quick."""
    is_counted = _MAX_PARAMETERS_UNCOUNTED < rounded.uncertainty_set.dimension <= MAX_PARAMETERS_LISTED
    if not is_counted or isinstance(rounded.uncertainty_set, Box):
        return False
    return len(rounded.uncertainty_set.polyhedron.generators.points) > _MAX_VERTICES_LISTED_EXACTLY


def _carry_out(run: MinimaxRun) -> None:
    try:
        _relax(run)
    except Inapplicable as refusal:
        run.refusal = refusal.reason


def _relax(run: MinimaxRun) -> None:
    """Fill in the run, or raise `Inapplicable`."""
    model = run.model
    optimum = find_no_optimum(model) or find_reference_optimum(model)
    if isinstance(optimum, NoOptimum):
        run.no_optimum = optimum
        return
    if run.method == "auto":
        run.method = _suitable_method(model)
    method_class = METHODS[run.method]
    if reason := method_class.refusal(model):
        raise Inapplicable(reason)
    if run.goal.name == "rate" and not model.uncertainty_set.is_bounded:
        raise Inapplicable("unbounded range")
    point = model.arithmetic.homogeneous(_first_parameters(model.uncertainty_set, optimum.reference))
    run.start = scenario_at(model, point)
    if method_class.needs_bounded_region and not model.region.exact.is_bounded:
        bounded = _with_bounded_region(model, is_tight=method_class.needs_tight_bounds)
        method = method_class(bounded, scenario_at(bounded, point))
    else:
        method = method_class(model, run.start)
    if run.goal.name == "rate":
        run.criterion = _rate_criterion(run, method)
    if run.criterion is not None:
        run.iterations.extend(relaxation(model, run.criterion, method, run.first_cut))
    if isinstance(method, VertexListing):
        run.listed_optima = method.optima


def _suitable_method(model: Model) -> MethodName:
    if model.uncertainty_set.dimension <= MAX_PARAMETERS_LISTED:
        return "listing"
    return next(name for name in _FOR_MANY_PARAMETERS if METHODS[name].refusal(model) is None)


def _first_parameters(uncertainty_set: UncertaintySet, fallback: Array) -> Array:
    """Return the starting point in Φ: least in the first parameter, and then greatest in the sum of all.

    Any point would do, and `fallback` does where Φ is unbounded in these directions.
    """
    if isinstance(uncertainty_set, Box):
        return uncertainty_set.corner(np.arange(uncertainty_set.dimension) > 0)
    axes = uncertainty_set.arithmetic.identity(uncertainty_set.dimension)
    if not len(axes) or (least := uncertainty_set.support(-axes[0])) is None:
        return fallback
    outcome = uncertainty_set.polyhedron.without_vertices().cut(axes[0], -least).maximize(axes.sum(axis=0))
    return outcome.point if isinstance(outcome, Optimum) else fallback


def _with_bounded_region(model: Model, is_tight: bool) -> Model:
    """Return the model with X cut off by a box around its possibly optimal vertices, which changes no optimum."""
    found = vertex_walk.analyse(model.problem, model.arithmetic.name)
    if found.stopped:
        raise found.stopped
    if found.unbounded_ray is not None:
        raise Inapplicable("infinite regret")
    plans = model.arithmetic.array(found.plans)
    margin = 0 if is_tight else np.abs(plans).max() + 1
    box = Polyhedron.of_box(model.arithmetic, plans.min(axis=0) - margin, plans.max(axis=0) + margin)
    return model.with_region(model.region.without_vertices().intersect(box))


def _rate_criterion(run: MinimaxRun, method: SubproblemMethod) -> Rate | None:
    """Record the range of the optimal value in the run. Return the criterion, or None if the signs are mixed."""
    model, start = run.model, method.start
    constant = model.sign * model.arithmetic.number(model.problem.offset + run.goal.shift)
    if (maximin := maximin_plan(model)) is None:
        raise Inapplicable("infinite regret")
    origin = 0 * start.best_response
    # The greatest optimal value is the regret of doing nothing.
    search = Subproblem(method.model, origin, start.objective @ start.best_response, regret_scale([start], origin))
    run.greatest_optimum_search = search
    method.solve(search)
    least, most = maximin.value + constant, search.best + constant
    low, high = sorted((model.sign * least, model.sign * most))
    run.optimal_values = (low, high)
    if least > 0:
        return Rate(constant, least)
    if most < 0:
        return Rate(constant, most)
    return None
