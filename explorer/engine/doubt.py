"""Which signs in floating point are too near zero to trust."""

from functools import reduce

import numpy as np

from explorer.engine.arithmetic import ZERO_TOLERANCE
from explorer.engine.budget import GaveUp
from explorer.engine.cone import Cone
from explorer.engine.model import Model
from explorer.engine.polyhedron import Polyhedron
from explorer.engine.program import Array, Mask

# A sign is trusted when the sum is at least this large beside the sizes of its terms.
TRUSTED_MARGIN = 1e-7
_PLAN_ACCURACY = 1e-9  # beside its largest entry
_ROUNDING = 1e-15  # of the data and of one sum


def direction_errors(model: Model, cone: Cone) -> Array | None:
    """Bounds on the rounding in a cone's directions, or None unless its plan is surely a simple vertex."""
    slacks = trusted_signs(model.region.rows, model.arithmetic.homogeneous(cone.plan))
    size = len(cone.plan)
    if (slacks > 0).any() or (slacks == 0).sum() != size or len(cone.tight) != size or not cone.is_vertex:
        return None
    try:
        plan_error, errors = _error_bounds(model, cone)
    except np.linalg.LinAlgError:
        return None
    if plan_error.max() > _PLAN_ACCURACY * np.abs(cone.plan).max():
        return None
    loose = model.region.select(slacks < 0)
    return None if (np.abs(loose.normals) @ plan_error >= -loose.excess(cone.plan)).any() else errors


def gain_signs(model: Model, cone: Cone, errors: Array, points: Array) -> Array:
    """Whether each direction gains at homogeneous points (columns), with 0 where that is unsure."""
    values = cone.directions @ model.gains @ points
    is_sure = np.abs(values) > errors @ np.abs(model.gains) @ np.abs(points)
    return np.asarray(trusted_signs(cone.directions, model.gains, points) * is_sure)


def row_errors(model: Model, cone: Cone, errors: Array, extent: Array) -> Array:
    """How far each row of the cone may be off anywhere in a range of this extent."""
    return np.asarray((errors + ZERO_TOLERANCE * np.abs(cone.directions)) @ np.abs(model.gains) @ extent)


def trusted_signs(*factors: Array) -> Array:
    """The signs of a matrix product, with 0 wherever cancellation leaves too little."""
    values = reduce(np.matmul, factors)
    trusted: Mask = np.abs(values) > TRUSTED_MARGIN * reduce(np.matmul, map(np.abs, factors))
    return np.asarray(np.sign(values) * trusted)


def _error_bounds(model: Model, cone: Cone) -> tuple[Array, Array]:
    """How far each entry of a simple vertex, and of each of its directions, may be from the true one.

    Nearly parallel rows magnify rounding, and an entry that was rounded to zero shows in no sum.
    """
    basis = model.region.select(cone.tight)
    points = np.vstack([np.append(cone.plan, 1), np.pad(cone.directions, ((0, 0), (0, 1)))])
    misses = np.abs(points @ basis.rows.T)
    misses[1:][np.array(cone.loosened, np.intp)[:, None] == cone.tight] = 0  # the row that it is to leave
    misses += _ROUNDING * np.abs(points) @ np.abs(basis.rows.T)
    inverse = np.linalg.inv(basis.normals / basis.lengths[:, None]) / basis.lengths
    errors = 2 * misses @ np.abs(inverse.T)  # doubled, because the inverse is rounded too
    return errors[0], errors[1:]


def extent_of(polyhedron: Polyhedron) -> Array | None:
    """A bound on the size of each homogeneous coordinate, or None if none is found."""
    axes = np.eye(polyhedron.dimension)
    bounds = polyhedron.select(np.count_nonzero(polyhedron.normals, axis=1) == 1)
    sizes = []
    for axis in (*axes, *-axes):
        rates = bounds.normals @ axis
        stated = bounds.offsets[rates > 0] / rates[rates > 0]
        try:
            end = stated.min() if len(stated) else polyhedron.support(axis)
        except GaveUp:
            return None
        if end is None:
            return None
        sizes.append(abs(end))
    return np.append(np.maximum(sizes[: len(axes)], sizes[len(axes) :]), 1.0)


def is_well_inside(model: Model, homogeneous_point: Array) -> bool:
    return bool((trusted_signs(model.range.rows, homogeneous_point) < 0).all())
