"""Optima of single choices of the numbers. Their hull is an inner bound on that of all optima."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from random import Random

import numpy as np

from explorer.engine.control import NumericalError, checkpoint
from explorer.engine.enclosure.conditions import Conditions
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array

RANDOM_SAMPLES = 60
# Positions in an interval. The ends are drawn more often, since extremes lie there.
_POSITIONS = (-1, -1, -1, 1, 1, 1, *(Fraction(eighth, 8) for eighth in range(-7, 8, 2)))


def random_optima(conditions: Conditions) -> Iterator[Array]:
    """Yield the optima for random numbers in the intervals and random vertices of Φ. The seed is fixed."""
    random, arithmetic, model = Random(0), conditions.arithmetic, conditions.model
    rows, columns = conditions.count, conditions.size + 1
    for _ in range(RANDOM_SAMPLES):
        positions = arithmetic.array([random.choice(_POSITIONS) for _ in range(rows * columns)])
        direction = arithmetic.array([random.randint(-9, 9) for _ in range(model.uncertainty_set.dimension)])
        vertex = model.uncertainty_set.maximize(direction)
        if vertex[-1]:
            yield from _optimum_if_any(conditions, positions.reshape(rows, columns), vertex[:-1])


def aimed_optima(conditions: Conditions, points: Sequence[Array]) -> Iterator[Array]:
    """Yield optima near some points of the relaxed conditions.

    For each point, the numbers are chosen to make its priced rows tight and the others loose.
    """
    arithmetic, region, size = conditions.arithmetic, conditions.model.region, conditions.size
    for point in points:
        plan, prices, parameters = np.split(point, [size, size + conditions.count])
        slacks = -region.excess(plan)
        swings = conditions.radii @ np.abs(plan) + conditions.limit_radii  # how far the intervals can move each slack
        shares = [
            max(-1, min(1, slack / swing)) if swing and (price or is_equation) else -1
            for slack, swing, price, is_equation in zip(slacks, swings, prices, region.equations, strict=True)
        ]
        pattern = arithmetic.array([*np.sign(as_floats(plan)).astype(int).tolist(), -1])
        yield from _optimum_if_any(conditions, arithmetic.array(shares)[:, None] * pattern, parameters)


def _optimum_if_any(conditions: Conditions, positions: Array, parameters: Array) -> Iterator[Array]:
    """Yield the optimum for one choice of the numbers. Each position, from −1 to 1, picks a number in its interval."""
    checkpoint()
    model, region = conditions.model, conditions.model.region
    for row in range(1, conditions.count):
        # The two sides of one constraint share its coefficients.
        if model.region_sides[row].constraint is model.region_sides[row - 1].constraint:
            positions[row, :-1] = -positions[row - 1, :-1]
    normals = region.normals + conditions.radii * positions[:, :-1]
    offsets = region.offsets + conditions.limit_radii * positions[:, -1]
    try:
        outcome = Polyhedron(model.arithmetic, normals, offsets, region.equations).maximize(model.objective(parameters))
    except NumericalError:
        return
    if isinstance(outcome, Optimum):
        yield outcome.point
