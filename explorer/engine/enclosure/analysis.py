"""From the widest region to the final box, the range of the optimal value, and sampled optima."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from explorer.engine.arithmetic import EXACT, FLOAT, Arithmetic
from explorer.engine.budget import GaveUp, NumericalTrouble, report
from explorer.engine.enclosure.conditions import Conditions
from explorer.engine.enclosure.contractor import Origin, contractions, first_enclosure
from explorer.engine.enclosure.refinement import refine
from explorer.engine.enclosure.sampling import aimed_optima, random_optima
from explorer.engine.enclosure.stability import Stability, stability
from explorer.engine.enclosure.system import End, Hull, System, TooManyOrthants
from explorer.engine.model import Engine, Model
from explorer.engine.polyhedron import Interior
from explorer.engine.possible import possible_optima
from explorer.engine.problem import Problem
from explorer.engine.program import Array, Optimum

Status = Literal["optimal", "infeasible", "empty-range", "unbounded", "not-applicable", "undecided"]
Refusal = Literal["no first box", "empty given box", "unbounded objective", "too many signs"]
MOST_UNKNOWNS_EXACT = 16  # variables and rows; the conditions are an LP in all of them
_ROUNDING = 1e-9


@dataclass(eq=False)
class Enclosure:
    """Filled in as far as the run gets. Every hull in it holds all optimal plans (within the user's box, if given)."""

    conditions: Conditions
    is_conditional: bool
    status: Status = "undecided"
    refusal: Refusal | None = None
    origin: Origin = "widest region"
    contracted: list[Hull] = field(default_factory=list)  # the first enclosure, then each iteration's
    stability: Stability | None = None
    final: Hull | None = None
    splits: int = 0
    value_range: tuple[End, End] | None = None
    is_value_range_exact: bool = True
    samples: list[Array] = field(default_factory=list)
    gave_up: GaveUp | None = None

    @property
    def best(self) -> Hull | None:
        return self.final or (self.contracted[-1] if self.contracted else None)

    @property
    def is_stable(self) -> bool:
        return self.stability is not None and self.stability.hull is not None

    @cached_property
    def inner(self) -> Hull | None:
        """The hull of the samples, once the run is over."""
        columns = list(zip(*self.samples, strict=True))
        return Hull(tuple(map(min, columns)), tuple(map(max, columns))) if self.samples else None


def enclosure_arithmetic(problem: Problem, engine: Engine) -> Arithmetic:
    unknowns = len(problem.variables) + len(problem.constraints) + len(problem.bounds)
    return EXACT if engine == "exact" or (engine == "auto" and unknowns <= MOST_UNKNOWNS_EXACT) else FLOAT


def analyse(problem: Problem, arithmetic: Arithmetic, within: Mapping[str, tuple[Fraction, Fraction]]) -> Enclosure:
    """What floats cannot be trusted with is redone exactly."""
    run = _attempt(problem, arithmetic, within)
    return _attempt(problem, EXACT, within) if arithmetic is FLOAT and _is_in_doubt(run) else run


def _is_in_doubt(run: Enclosure) -> bool:
    """The claim that there is no optimum at all, and a box that a sample contradicts."""
    if run.gave_up:
        return isinstance(run.gave_up, NumericalTrouble)
    if run.final is None:
        return run.refusal in (None, "empty given box")
    return not all(run.final.holds(sample, _ROUNDING) for sample in run.samples)


def _attempt(problem: Problem, arithmetic: Arithmetic, within: Mapping[str, tuple[Fraction, Fraction]]) -> Enclosure:
    run = Enclosure(Conditions(Model.of(problem, arithmetic)), bool(within))
    try:
        run.refusal = _enclose(run, within)
    except TooManyOrthants:
        run.refusal = "too many signs"
    except GaveUp as reason:
        run.gave_up = reason.with_traceback(None)
    run.status = "not-applicable" if run.refusal else run.status
    return run


def _enclose(run: Enclosure, within: Mapping[str, tuple[Fraction, Fraction]]) -> Refusal | None:
    conditions, model, size = run.conditions, run.conditions.model, run.conditions.size
    report("bounding the widest region")
    if conditions.has_crossed_limits or (hull := conditions.primal.hull(conditions.signs, list(range(size)))) is None:
        run.status = "infeasible"
        return None
    if not isinstance(interior := model.range.interior, Interior):
        run.status = "empty-range"
        return None
    if conditions.objective is None:
        return "unbounded objective"
    for index, name in enumerate(model.problem.variables):
        if name in within:
            hull = hull.narrowed(index, *model.arithmetic.array(within[name]))
    first, origin = first_enclosure(conditions, hull)
    run.origin = "user" if within else origin
    if first is not None:
        run.contracted.append(first)
        for first in contractions(conditions, run.contracted[0]):
            run.contracted += [first] if first else []
    if first is None:
        return _without_optimum(run)
    if isinstance(middle := model.best_plan(interior.point), Optimum):
        run.samples.append(middle.point)
        run.stability = stability(conditions, middle.point)
    refined = refine(conditions, first)
    if refined.hull is None:
        return _without_optimum(run)
    run.final = run.stability.hull if run.stability and run.is_stable and not within else refined.hull
    run.splits = refined.splits
    run.samples += [*aimed_optima(conditions, refined.extremes), *random_optima(conditions)]
    if within:
        run.samples = [sample for sample in run.samples if hull.holds(sample, _ROUNDING)]
    if not refined.hull.is_bounded(size):
        return "no first box"
    run.value_range = _value_range(run)
    run.status = "optimal"
    return None


def _without_optimum(run: Enclosure) -> Refusal | None:
    run.status, run.contracted = "unbounded", []
    return "empty given box" if run.is_conditional else None


def _value_range(run: Enclosure) -> tuple[End, End]:
    """The best case is the widest region's; the worst is the least value of the widest dual.

    A choice of the numbers with no feasible plan counts as infinitely bad.
    """
    conditions, model = run.conditions, run.conditions.model
    if not model.problem.has_interval_constraints and (found := possible_optima(model)).status == "optimal":
        return found.value_range
    assert conditions.objective is not None
    best = _greatest(conditions, conditions.primal, *map(conditions.padded, conditions.objective))
    limits = (conditions.padded(each, conditions.size) for each in (-model.region.offsets, conditions.limit_radii))
    loss = _greatest(conditions, conditions.dual, *limits)
    are_independent = model.range.box is not None and (np.count_nonzero(model.gains[:, :-1], axis=0) <= 1).all()
    is_shared = any(
        len(side.constraint.sides) > 1 and radii.any()
        for side, radii in zip(model.region_sides, conditions.radii, strict=True)
    )
    run.is_value_range_exact = bool(are_independent) and not is_shared
    offset = model.arithmetic.number(model.problem.offset)
    worst = None if loss is None else offset - model.sign * loss
    best = None if best is None else offset + model.sign * best
    return (worst, best) if model.sign > 0 else (best, worst)


def _greatest(conditions: Conditions, system: System, centre: Array, radius: Array) -> End:
    """Of centre·z + radius·|z|."""
    with_objective = system + System(system.arithmetic, centre[None], radius[None], centre[:1])
    values = []
    for orthant in with_objective.orthants(conditions.signs):
        signs = system.arithmetic.array([orthant.sign(index) for index in range(system.size)])
        if (found := system.linearised(orthant).reach(centre + radius * signs)) is not None:
            values.append(found[0])
    return None if not values or any(each is None for each in values) else max(values)  # type: ignore[type-var]
