"""Each cost of a model: the range stated for it, and the range in which the nominal plan stays best."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from explorer.engine.control import AnalysisStopped, NumericalError, OverBudget, checkpoint, processor_budget
from explorer.engine.lp.base import Optimum
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_float, as_floats
from explorer.engine.numeric.sparse_vector import in_floats
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Problem
from explorer.engine.robustness.polytope_search import inner_point
from explorer.engine.sensitivity.ranging import Ranging
from explorer.engine.sensitivity.run import cost_ranges
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.model_summary import is_too_large_to_draw

_SECONDS_FOR_STATED_RANGES, _SECONDS_FOR_HOLDING_RANGES = 2.0, 10.0
_TOLERANCE = 1e-9


class HoldingRange(NamedTuple):
    """A nominal cost, and the ends between which the nominal plan stays best while the other costs hold still."""

    nominal: Scalar
    low: Scalar
    high: Scalar

    @property
    def room(self) -> float | None:
        """The distance to the nearer end in percent of the cost, or None for a cost of zero."""
        nominal, low, high = map(as_float, self)
        return 100 * max(0.0, min(nominal - low, high - nominal)) / abs(nominal) if nominal else None


class HoldingRanges(NamedTuple):
    """The range of each cost for one nominal plan."""

    heading: str | None  # of that plan, if it is one of the answer's
    ranges: list[HoldingRange]
    are_whole: bool  # otherwise a tie has left some of them narrower than they could be


class _Ranged(NamedTuple):
    """The rangings of the costs of one linear program, or None if it has no optimum or they took too long."""

    program: tuple[object, ...]
    rangings: list[Ranging] | None


# Neither a new spread nor a better bound changes the nominal program, and both come several times a second.
_latest: list[_Ranged] = []


def holding_ranges(answer: ByVariable) -> HoldingRanges | None:
    """Return the ranges for the answer's nominal plan, or None if there is no nominal optimum or time ran out."""
    model = Model(answer.model.problem, EXACT)
    rangings = None
    with suppress(AnalysisStopped):
        reference = _reference_of(model) if answer.reference is None else EXACT.array(answer.reference)
        rangings = None if reference is None else _rangings(model, reference)
    if rangings is None:
        return None
    costs, amounts = np.array([[as_float(now), as_float(slope)] for now, slope, *_ in rangings]).reshape(-1, 2).T
    plans = {heading: as_floats(plan) for heading, plan in answer.plans.items()}
    noise = _TOLERANCE * (np.abs(costs) @ np.abs(amounts))
    optimal = [heading for heading, plan in plans.items() if abs(costs @ (plan - amounts)) <= noise]
    # Of several optimal plans, the ranges are those of each that has the same amount of the variable.
    # Where the amount differs, the two tie, so that no more than the nominal cost itself is sure.
    agrees = np.isclose(plans[optimal[0]] if optimal else amounts, amounts, 100 * _TOLERANCE, _TOLERANCE)
    ranges = [
        HoldingRange(now, -math.inf if low is None else low, math.inf if high is None else high)
        if is_same
        else HoldingRange(now, now, now)
        for (now, _, (low, high), _), is_same in zip(rangings, agrees.tolist(), strict=True)
    ]
    return HoldingRanges(optimal[0] if optimal else None, ranges, bool(agrees.all()))


def _reference_of(model: Model) -> Array | None:
    uncertainty_set = model.uncertainty_set
    if uncertainty_set.centre is None and is_too_large_to_draw(model.problem):
        return inner_point(uncertainty_set.sparse_lp)
    return uncertainty_set.nominal_point


def _rangings(model: Model, reference: Array) -> list[Ranging] | None:
    problem = model.problem
    program = (*_all_but_the_objective(problem), model.sparse_objective.at(reference))
    for known in _latest:
        if known.program == program:
            return known.rangings
    rangings = None
    with suppress(OverBudget, NumericalError), processor_budget(_SECONDS_FOR_HOLDING_RANGES):
        _, rangings = cost_ranges(model, reference) or (None, None)
    _latest[:] = [_Ranged(program, rangings)]
    return rangings


def _all_but_the_objective(problem: Problem) -> tuple[object, ...]:
    return problem.sense, problem.variables, problem.constraints, problem.bounds


def stated_ranges(model: Model) -> tuple[Array, Array]:
    """Return the least and the greatest value of each cost over Φ, with NaN for those that there was no time for."""
    uncertainty_set, objective, size = model.uncertainty_set, model.sparse_objective, len(model.problem.variables)
    constants = model.sign * in_floats(objective.constants, size)
    if not model.problem.parameters:
        return constants, constants
    weights = (model.sign * objective.float_forms.T).tocsr()[:size]
    if uncertainty_set.centre is not None and model.problem.has_independent_parameters:
        middle = constants + weights @ as_floats(uncertainty_set.centre)
        assert uncertainty_set.radius is not None
        reach = abs(weights) @ as_floats(uncertainty_set.radius)
        return _without_noise(middle - reach), _without_noise(middle + reach)
    is_uncertain = np.diff(weights.indptr) > 0
    low, high = (np.where(is_uncertain, math.nan, constants) for _ in range(2))
    solver = VerifiedHighs(uncertainty_set.sparse_lp)
    with suppress(AnalysisStopped), processor_budget(_SECONDS_FOR_STATED_RANGES):
        for variable in np.flatnonzero(is_uncertain).tolist():
            checkpoint()
            form = weights[[variable]].toarray()[0]
            ends = -_greatest(solver, -form), _greatest(solver, form)
            low[variable], high[variable] = (constants[variable] + end for end in ends)
    return _without_noise(low), _without_noise(high)


def _without_noise(ends: Array) -> Array:
    """Give a typed 0.9 back as 0.9, where a sum of floats has left 0.8999999999999999."""
    return np.array([float(f"{end:.14g}") for end in ends.tolist()])


def _greatest(solver: VerifiedHighs, form: Array) -> float:
    """Return the maximum of a form over a program that is not empty. Fractions decide whether it is infinite."""
    if (estimate := solver.rounded.estimate(form)) is not None and not estimate.is_ray:
        return float(form @ estimate.values[: len(form)])
    outcome = solver.maximize({column: EXACT.number(form[column]) for column in np.flatnonzero(form).tolist()})
    return float(form @ in_floats(outcome.point, len(form))) if isinstance(outcome, Optimum) else math.inf
