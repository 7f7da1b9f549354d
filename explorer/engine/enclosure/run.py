"""From the widest region to the final box, the range of the optimal value, and sampled optima."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain, islice
from typing import TypeAlias

import numpy as np

from explorer.engine.control import NumericalError, report_finding, report_progress, settles_for_coarse
from explorer.engine.driver import Engine, Procedure, run_verified
from explorer.engine.enclosure.basis_stability import stability
from explorer.engine.enclosure.conditions import Conditions
from explorer.engine.enclosure.contractor import contractions, first_enclosure
from explorer.engine.enclosure.interval_system import IntervalVector, TooManyOrthants
from explorer.engine.enclosure.refinement import Refined, refine
from explorer.engine.enclosure.result import EnclosureRun, Refusal
from explorer.engine.enclosure.sampling import aimed_optima, random_optima
from explorer.engine.enclosure.values import value_range
from explorer.engine.lp.base import Optimum
from explorer.engine.model.candidate import NoOptimum
from explorer.engine.model.error_bounds import ACCURACY
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.problem import Problem

GivenBox: TypeAlias = Mapping[str, tuple[Fraction, Fraction]]
MAX_UNKNOWNS_EXACT = 16  # variables and rows; the conditions are an LP in all of them
_ROUNDING = 1e-9
_COARSE_SAMPLES = 6


def analyse(problem: Problem, engine: Engine, within: GivenBox) -> EnclosureRun:
    """Enclose the optimal plans of all choices of the numbers, or only those in `within` unless that is empty."""

    def start(model: Model) -> EnclosureRun:
        return EnclosureRun(model=model, method="contractor", is_conditional=bool(within))

    procedure = Procedure[EnclosureRun](start, partial(_carry_out, within), partial(_verify, within), _has_few_unknowns)
    return run_verified(procedure, problem, engine)


def _has_few_unknowns(problem: Problem) -> bool:
    return len(problem.variables) + len(problem.constraints) + len(problem.bounds) <= MAX_UNKNOWNS_EXACT


def _carry_out(within: GivenBox, run: EnclosureRun) -> None:
    try:
        run.refusal = _enclose(run, within)
    except TooManyOrthants:
        run.refusal = "too many signs"


def _enclose(run: EnclosureRun, within: GivenBox) -> Refusal | None:
    """Fill in the run, and return the reason if no box can be given."""
    conditions, model, size = run.conditions, run.model, run.conditions.size
    report_progress("bounding the widest region")
    if (hull := _widest_hull(conditions, within)) is None:
        run.no_optimum = NoOptimum("infeasible")
        return None
    if (inside := model.uncertainty_set.interior_point) is None:
        run.no_optimum = NoOptimum("empty-range")
        return None
    if conditions.objective is None:
        return "unbounded objective"
    first, origin = first_enclosure(conditions, hull)
    run.origin = "user" if within else origin
    if first is None:
        return _without_optimum(run)
    run.contracted.append(first)
    for contracted in contractions(conditions, first):
        if contracted is None:
            return _without_optimum(run)
        run.contracted.append(contracted)
        report_finding(replace(run, contracted=[*run.contracted], samples=[]))
    if isinstance(middle := model.best_plan(inside), Optimum):
        run.samples.append(middle.point)
        run.nominal_plan = middle.point
        run.stability = stability(conditions, middle.point)
    # With an optimum and a bounded box in hand, refining can only tighten that box.
    is_settled = any(hull.holds(sample, 0) for sample in run.samples) and run.contracted[-1].is_bounded(size)
    run.is_coarse = is_settled and settles_for_coarse()
    refined = Refined(run.contracted[-1], 0, []) if run.is_coarse else refine(conditions, run.contracted[-1])
    if refined.hull is None:
        return _without_optimum(run)
    run.final = run.stability.hull if run.stability and run.is_stable and not within else refined.hull
    run.splits = refined.splits
    run.samples += aimed_optima(conditions, refined.extremes)
    run.samples += islice(random_optima(conditions), _COARSE_SAMPLES if run.is_coarse else None)
    if within:
        run.samples = [sample for sample in run.samples if hull.holds(sample, _ROUNDING)]
    if not refined.hull.is_bounded(size):
        return "no first box"
    # These few LPs are solved exactly in either engine.
    run.value_range = value_range(conditions.exact, model.arithmetic.name)
    return None


def _widest_hull(conditions: Conditions, within: GivenBox) -> IntervalVector | None:
    """Return the hull of the widest region, cut down to the given box, or None if that region is empty."""
    if conditions.has_crossed_limits:
        return None
    hull = conditions.primal.hull(conditions.signs, list(range(conditions.size)))
    for index, name in enumerate(conditions.model.problem.variables):
        if hull is not None and name in within:
            hull = hull.narrowed(index, *conditions.arithmetic.array(within[name]))
    return hull


def _without_optimum(run: EnclosureRun) -> Refusal | None:
    """Record that no optimum exists, or none in the user's box."""
    run.contracted = []
    if run.is_conditional:
        return "empty given box"
    run.no_optimum = NoOptimum("unbounded")
    return None


def _verify(within: GivenBox, run: EnclosureRun) -> None:
    """Check in fractions what widening cannot make safe: that an optimum exists, and that all lie in a bounded box."""
    if run.refusal or run.final is None:
        raise NumericalError
    report_progress("checking the box")
    exact, size = run.conditions.exact, run.conditions.size
    widest, inside = _widest_hull(exact, within), exact.model.uncertainty_set.interior_point
    if widest is None or inside is None or exact.objective is None or _loses_an_end(exact):
        raise NumericalError
    if not widest.is_bounded(size):
        first, _ = first_enclosure(exact, widest)
        if first is None or not first.is_bounded(size):
            raise NumericalError
    middle = exact.model.best_plan(inside)
    optima = chain([middle.point] if isinstance(middle, Optimum) else [], random_optima(exact))
    optimum = next((plan for plan in optima if widest.holds(plan, 0)), None)
    if optimum is None or not all(run.final.holds(as_floats(plan), _ROUNDING) for plan in (optimum, *run.samples)):
        raise NumericalError


def _loses_an_end(exact: Conditions) -> bool:
    """Return whether an interval has an end so near zero that its centre and radius, in floats, lose it."""
    assert exact.objective is not None
    region = exact.model.region
    for centres, radii in ((region.normals, exact.radii), (region.offsets, exact.limit_radii), exact.objective):
        nearer_ends = as_floats(np.abs(np.abs(centres) - radii))
        if ((nearer_ends > 0) & (nearer_ends < ACCURACY * as_floats(radii))).any():
            return True
    return False
