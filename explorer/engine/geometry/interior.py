"""A point in the relative interior of a polyhedron, and the inequalities that are equations in disguise."""

from typing import NamedTuple

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.lp.base import Infeasible, Unbounded
from explorer.engine.lp.select import make_solver
from explorer.engine.lp.system import LinearSystem
from explorer.engine.numeric.types import Array, Mask


class Interior(NamedTuple):
    """A point in the relative interior, and the rows that are active there."""

    point: Array
    equations: Mask  # the rows that hold with equality throughout, stated or not


def find_interior(system: LinearSystem) -> Interior | None:
    """Return the centre of a largest cube inside, or None if the system has no solution.

    The radius is one more variable of an LP. Where it is 0, the rows with a positive multiplier are implicit equations,
    and the LP is solved again with those as equations.
    """
    arithmetic, equations = system.arithmetic, system.equations
    weights = np.abs(system.normals).sum(axis=1) + arithmetic.zeros(len(system))
    weights[~weights.astype(bool)] = arithmetic.number(1)
    objective = arithmetic.homogeneous(arithmetic.zeros(system.dimension))
    while True:
        radius_column = np.where(equations, arithmetic.zeros(len(system)), weights)
        lifted = LinearSystem(arithmetic, np.column_stack([system.normals, radius_column]), system.offsets, equations)
        outcome = make_solver(lifted).maximize(objective)
        if isinstance(outcome, Infeasible):
            return None
        centre, radius = outcome.point[:-1], outcome.point[-1]
        if isinstance(outcome, Unbounded):
            step = (1 + abs(radius)) / outcome.ray[-1]
            return Interior(arithmetic.difference(centre, -step * outcome.ray[:-1]), equations)
        if not system.contains(centre):
            return None
        if len(system.active_rows(centre)) == equations.sum() and radius > 0:
            return Interior(centre, equations)
        implicit = (arithmetic.signs(outcome.multipliers) > 0) & ~equations
        if not implicit.any():
            raise NumericalError
        equations = equations | implicit
