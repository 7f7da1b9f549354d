"""Optima of a large model for single choices of its numbers. HiGHS proposes each, and fractions confirm it."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count
from random import Random
from typing import NamedTuple

import numpy as np

from explorer.engine.control import checkpoint
from explorer.engine.lp.base import Infeasible, Optimum, Unbounded
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.model.basic_solution import BasicSolution
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.sparse_vector import add_multiple, dense
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Constraint, Interval
from explorer.engine.uncertainty.box import Box

_SHARES_FAVOURED = (0.5, 0.15, 0.5, 0.85)  # of the variables, in turn


class Sample(NamedTuple):
    """An optimal vertex with its value, or, with no value, a ray along which plans improve without end."""

    plan: Array
    value: Scalar | None


def sample_at(model: Model, parameters: Array) -> Sample | None:
    """Solve a model with known constraints at a point of Φ. Return None if it allows no plan."""
    outcome = model.sparse_solver.maximize(model.sparse_objective.at(parameters))
    if isinstance(outcome, Infeasible):
        return None
    if isinstance(outcome, Unbounded):
        return Sample(dense(outcome.ray, model.sparse_region.size), None)
    basis = model.sparse_solver.take_basis()
    basis.move_to_a_vertex()
    solution = BasicSolution(model, parameters, basis)
    return Sample(solution.plan, solution.value)


def random_samples(model: Model) -> Iterator[Sample | None]:
    """Yield samples without end, each at a vertex of Φ that favours a random part of the variables."""
    random, choices, limits = np.random.default_rng(0), Random(0), model.uncertainty_set
    solver = None if isinstance(limits, Box) else VerifiedHighs(limits.sparse_lp)
    for index in count():
        checkpoint()
        chosen = with_numbers_chosen(model, choices) if model.problem.has_interval_constraints else model
        forms = chosen.sparse_objective.float_forms
        direction = forms @ (_SHARES_FAVOURED[index % len(_SHARES_FAVOURED)] - random.random(forms.shape[1]))
        if isinstance(limits, Box):
            yield sample_at(chosen, limits.corner(direction > 0))
        elif solver is not None:
            yield sample_at(chosen, _far_point(solver, direction))


def with_numbers_chosen(model: Model, random: Random | None = None) -> Model:
    """Return the model with each interval of its constraints at a random end, or else at its midpoint."""

    def chosen(number: Fraction | Interval) -> Fraction:
        if not isinstance(number, Interval):
            return number
        return random.choice(number) if random else (number.low + number.high) / 2

    def known(row: Constraint) -> Constraint:
        low, high = (None if end is None else chosen(end) for end in (row.low, row.high))
        terms = {name: chosen(weight) for name, weight in row.terms.items()}
        return replace(row, terms=terms, low=low, high=low if row.low == row.high else high)

    rows = tuple(known(row) if row.has_intervals else row for row in model.problem.constraints)
    changed = Model(replace(model.problem, constraints=rows), EXACT)
    changed.uncertainty_set = model.uncertainty_set
    return changed


def _far_point(solver: VerifiedHighs, direction: Array) -> Array:
    """Return the point of a non-empty Φ that lies farthest in about this direction, or one along its ray."""
    weights = np.rint(1000 * direction / (np.abs(direction).max(initial=0.0) or 1)).astype(int).tolist()
    outcome = solver.maximize({index: EXACT.number(weight) for index, weight in enumerate(weights) if weight})
    assert isinstance(outcome, Optimum | Unbounded)
    if isinstance(outcome, Unbounded):
        add_multiple(outcome.point, outcome.ray, EXACT.number(sum(map(abs, weights))))
    return dense(outcome.point, solver.program.size)
