"""Error bounds for a vertex and its cone in floating point, which tell when a sign can be trusted."""

from functools import reduce

import numpy as np

from explorer.engine.control import AnalysisStopped, NumericalError
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.model.model import Model
from explorer.engine.model.optimality_cone import Cone, optimality_cone
from explorer.engine.numeric.arithmetic import ZERO_TOLERANCE
from explorer.engine.numeric.types import Array, Mask

# A sign is trusted when the sum is at least this large beside the sizes of its terms.
TRUSTED_MARGIN = 1e-7
ACCURACY = 1e-6  # of a number in an answer, beside its own size
_PLAN_ACCURACY = 1e-7  # of each entry
_ROUNDING = 1e-15  # of the data and of one sum
_MAX_NEWTON_STEPS = 12


def direction_errors(model: Model, cone: Cone) -> Array | None:
    """Return bounds on the rounding in a cone's directions, or None unless its plan is surely a simple vertex."""
    slacks = trusted_signs(model.region.rows, model.arithmetic.homogeneous(cone.plan))
    size = len(cone.plan)
    if (slacks > 0).any() or (slacks == 0).sum() != size or len(cone.tight) != size or not cone.is_vertex:
        return None
    try:
        plan_error, errors = _error_bounds(model, cone)
    except np.linalg.LinAlgError:
        return None
    basis = model.region.normals[cone.tight]
    is_on_a_bound = basis[np.count_nonzero(basis, axis=1) == 1].any(axis=0)
    if ((plan_error > _PLAN_ACCURACY * np.abs(cone.plan)) & ~is_on_a_bound).any():
        return None
    loose = model.region.select(slacks < 0)
    return None if (np.abs(loose.normals) @ plan_error >= -loose.excess(cone.plan)).any() else errors


def sure_cone(model: Model, plan: Array) -> tuple[Cone, Array]:
    """Return the cone of a plan with its `direction_errors`. Raises `NumericalError` where there are none."""
    if len(model.region.active_rows(plan)) != len(plan):
        raise NumericalError
    cone = optimality_cone(model, plan)
    errors = direction_errors(model, cone)
    if errors is None:
        raise NumericalError
    return cone, errors


def is_accurate_value(model: Model, plan: Array, extent: Array, value: float) -> bool:
    """Return whether a plan's value keeps enough digits, for homogeneous parameters up to this size."""
    terms = np.abs(plan) @ np.abs(model.objective_matrix) @ np.abs(extent) + abs(
        model.arithmetic.number(model.problem.offset)
    )
    return bool(abs(value) >= TRUSTED_MARGIN * terms)


def gain_signs(model: Model, cone: Cone, errors: Array, points: Array) -> Array:
    """Return the sign of each direction's gain at homogeneous points (columns), with 0 where it is unsure."""
    values = cone.directions @ model.objective_matrix @ points
    is_sure = np.abs(values) > errors @ np.abs(model.objective_matrix) @ np.abs(points)
    return np.asarray(trusted_signs(cone.directions, model.objective_matrix, points) * is_sure)


def row_errors(model: Model, cone: Cone, errors: Array, extent: Array) -> Array:
    """Return how far each row of the cone may be off anywhere in a range of this extent."""
    return np.asarray((errors + ZERO_TOLERANCE * np.abs(cone.directions)) @ np.abs(model.objective_matrix) @ extent)


def trusted_signs(*factors: Array) -> Array:
    """Return the signs of a matrix product, with 0 wherever cancellation leaves too little."""
    values = reduce(np.matmul, factors)
    trusted: Mask = np.abs(values) > TRUSTED_MARGIN * reduce(np.matmul, map(np.abs, factors))
    return np.asarray(np.sign(values) * trusted)


def _error_bounds(model: Model, cone: Cone) -> tuple[Array, Array]:
    """Return how far each entry of a simple vertex, and of each of its directions, may be from the true one.

    Nearly parallel rows magnify rounding, and an entry that was rounded to zero shows in no sum.
    """
    basis = model.region.select(cone.tight)
    points = np.zeros((len(cone.directions) + 1, len(cone.plan) + 1))
    points[0, :-1], points[0, -1], points[1:, :-1] = cone.plan, 1, cone.directions
    misses = np.abs(points @ basis.rows.T)
    misses[1:][np.array(cone.loosened, np.intp)[:, None] == cone.tight] = 0  # the row that it is to leave
    misses += _ROUNDING * np.abs(points) @ np.abs(basis.rows.T)
    inverse = np.linalg.inv(basis.normals / basis.lengths[:, None]) / basis.lengths
    errors = 2 * misses @ np.abs(inverse.T)  # doubled, because the inverse is rounded too
    return errors[0], errors[1:]


def extent_of(polyhedron: Polyhedron) -> Array | None:
    """Return a bound on the size of each homogeneous coordinate, or None if none is found."""
    size = polyhedron.dimension
    bounds = polyhedron.select(np.count_nonzero(polyhedron.normals, axis=1) == 1)
    rows, columns = bounds.normals.nonzero()
    rates = bounds.normals[rows, columns]
    ends = np.full(2 * size, np.inf)  # upward, then downward
    np.minimum.at(ends, columns + size * (rates < 0), bounds.offsets[rows] / np.abs(rates))
    if len(unstated := np.flatnonzero(ends == np.inf)):
        try:
            supports = polyhedron.supports(np.concatenate([np.eye(size), -np.eye(size)])[unstated])
        except AnalysisStopped:
            return None
        if None in supports:
            return None
        ends[unstated] = supports
    return np.append(np.abs(ends).reshape(2, size).max(axis=0), 1.0)


def rough_extent_of(polyhedron: Polyhedron, inside: Array) -> Array | None:
    """Return a looser bound than `extent_of`, by up to several times the row count, without a linear program.

    With each row divided by its slack at an inner point, the polyhedron is Bu ≤ 1. Newton's method for the
    analytic centre moves that point until it has weights z > 0 with zB = 0, and those bound every slack.
    """
    if polyhedron.equations.any() or not 0 < polyhedron.dimension < len(polyhedron):
        return None
    with np.errstate(all="ignore"):  # an overflow fails the last comparison
        for _ in range(_MAX_NEWTON_STEPS):
            if not (trusted_signs(polyhedron.rows, np.append(inside, 1.0)) < 0).all():
                return None
            rows = polyhedron.normals / (polyhedron.offsets - polyhedron.normals @ inside)[:, None]
            try:
                inverse = np.linalg.solve(rows.T @ rows, rows.T)
            except np.linalg.LinAlgError:
                return None
            step = -inverse.sum(axis=1)
            used = rows @ step  # of each slack
            if used.min() > -0.9:
                reach = _reach_of(rows, inverse, 1 + used)
                return None if reach is None else np.append(np.abs(inside) + reach, 1.0)
            inside = inside + step / max(1.0, 2 * used.max())
    return None


def _reach_of(rows: Array, inverse: Array, weights: Array) -> Array | None:
    """Return a bound on |u| where Bu ≤ 1, given a matrix P and weights z > 0 that nearly have PB = I and zB = 0.

    The slacks s = 1 − Bu obey z·s = Σz − zBu, and u = P(1 − s) + (I − PB)u. Hence |u| ≤ a + K|u|, where K holds
    what P and z miss, and Ka < a/4 gives |u| ≤ 4a/3. The rest of the factor 2 is for the rounding of the slacks.
    """
    rounding = _ROUNDING * len(rows) * np.abs(rows)
    leverage = (np.abs(inverse) / weights).max(axis=1)
    reach = np.abs(inverse).sum(axis=1) + leverage * weights.sum()
    misses = np.abs(np.eye(len(inverse)) - inverse @ rows) + np.abs(inverse) @ rounding
    misses += leverage[:, None] * (np.abs(weights @ rows) + weights @ rounding)
    return 2 * reach if (misses @ reach < reach / 4).all() else None


def is_well_inside(model: Model, homogeneous_point: Array) -> bool:
    """Return whether a point lies inside Φ by more than rounding could account for."""
    return bool((trusted_signs(model.uncertainty_set.polyhedron.rows, homogeneous_point) < 0).all())
