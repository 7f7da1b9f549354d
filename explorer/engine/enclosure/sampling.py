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
_PLACES = (-1, -1, -1, 1, 1, 1, *(Fraction(eighth, 8) for eighth in range(-7, 8, 2)))  # ends are where extremes lie


def random_optima(conditions: Conditions) -> Iterator[Array]:
    random, arithmetic, model = Random(0), conditions.arithmetic, conditions.model
    for _ in range(RANDOM_SAMPLES):
        places = arithmetic.array([random.choice(_PLACES) for _ in range(conditions.count * (conditions.size + 1))])
        direction = arithmetic.array([random.randint(-9, 9) for _ in range(model.uncertainty_set.dimension)])
        corner = model.uncertainty_set.maximize(direction)
        if corner[-1]:
            yield from _optimum(conditions, places.reshape(conditions.count, conditions.size + 1), corner[:-1])


def aimed_optima(conditions: Conditions, points: Sequence[Array]) -> Iterator[Array]:
    """For points of the relaxed conditions, choose numbers that make their priced rows tight and the others loose."""
    arithmetic, region, size = conditions.arithmetic, conditions.model.region, conditions.size
    for point in points:
        plan, prices, parameters = np.split(point, [size, size + conditions.count])
        room, swings = -region.excess(plan), conditions.radii @ np.abs(plan) + conditions.limit_radii
        shares = [
            max(-1, min(1, each / swing)) if swing and (price or is_equation) else -1
            for each, swing, price, is_equation in zip(room, swings, prices, region.equations, strict=True)
        ]
        pattern = arithmetic.array([*np.sign(as_floats(plan)).astype(int).tolist(), -1])
        yield from _optimum(conditions, arithmetic.array(shares)[:, None] * pattern, parameters)


def _optimum(conditions: Conditions, places: Array, parameters: Array) -> Iterator[Array]:
    """Each place, from −1 to 1, picks a number in its interval."""
    checkpoint()
    model, region = conditions.model, conditions.model.region
    for row in range(1, conditions.count):
        # The two sides of one constraint share its coefficients.
        if model.region_sides[row].constraint is model.region_sides[row - 1].constraint:
            places[row, :-1] = -places[row - 1, :-1]
    normals = region.normals + conditions.radii * places[:, :-1]
    offsets = region.offsets + conditions.limit_radii * places[:, -1]
    try:
        outcome = Polyhedron(model.arithmetic, normals, offsets, region.equations).maximize(model.objective(parameters))
    except NumericalError:
        return
    if isinstance(outcome, Optimum):
        yield outcome.point
