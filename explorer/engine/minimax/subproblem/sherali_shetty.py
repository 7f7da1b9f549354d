"""The two cuts of Sherali and Shetty. Each removes only vertices of X that cannot beat the best value so far.

Equation numbers are those of Inuiguchi and Tanino (2001), section 4.2.
"""

import math

import numpy as np

from explorer.engine.control import NumericalError, checkpoint
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.minimax.subproblem.base import GAP, Subproblem, maximize_affine
from explorer.engine.model.optimality_cone import optimality_cone
from explorer.engine.numeric.arithmetic import EXACT, Arithmetic, as_floats
from explorer.engine.numeric.types import Array, Mask, Scalar

_BITS_KEPT = 20  # of an exact weight that is rounded
_SHORT_DENOMINATOR = 1000  # exact weights with a smaller one are not rounded


def local_maximum(search: Subproblem, vertex: Array, within: Polyhedron) -> Array:
    """Climb along edges of X to a vertex that no neighbour in `within` beats: a weak pseudo-global optimum."""
    model = search.model
    current = search.advantage(vertex)
    while True:
        search.consider(current.point)
        edges = optimality_cone(model, current.plan).directions
        ends = (model.region.step_to_boundary(current.plan, edge) for edge in edges)
        neighbours = [search.advantage(end) for end in ends if end is not None and within.contains(end)]
        best = max(neighbours, key=lambda neighbour: neighbour.value, default=None)
        if best is None or best.value <= current.value + search.tolerance:
            return current.plan
        current = best


def polar_cut(search: Subproblem, vertex: Array) -> Polyhedron | None:
    """Return the cut (23) through the points at which the edges of a basis reach the best value.

    An edge is extended backward if need be. The result is None where an edge passes that value at once, as one that
    a degenerate vertex blocks can.
    """
    model, arithmetic = search.model, search.model.arithmetic
    tight = model.region.active_rows(vertex)
    tight = tight[(~model.region.equations[tight]).argsort(kind="stable")]
    _, independent = arithmetic.rref(model.region.normals[tight].T)
    basis, size = model.region.select(tight[independent]), len(vertex)
    if len(basis) < size:
        raise NumericalError
    reduced, _ = arithmetic.rref(np.concatenate([basis.normals, arithmetic.identity(size)], axis=1), size)
    edges = -reduced[:, size:].T  # the columns of the inverse, negated
    # As a form in (t, 1): by how much the vertex's lead over the plan stays below the best value.
    room = -arithmetic.matmul(vertex - search.plan, model.objective_matrix)
    room[-1:] = arithmetic.difference(room[-1:], arithmetic.array([-search.best]))
    weights = arithmetic.zeros(size)
    for row in np.flatnonzero(~basis.equations):
        weight = _greatest_ratio(search, arithmetic.matmul(edges[row], model.objective_matrix), room)
        if weight is None:
            return None
        weights[row] = weight
    return _at_least_one(basis, weights)


def _greatest_ratio(search: Subproblem, gain: Array, room: Array) -> Scalar | None:
    """Maximise gain(t) / room(t) over Φ by Newton's method. This is 1/λ for the edge's step λ; None is infinite."""
    model = search.model
    most_room, point = maximize_affine(model, room)
    ratio = gain @ point / most_room if most_room > search.tolerance else 0 * most_room
    while True:
        excess, point = maximize_affine(model, model.arithmetic.difference(gain, ratio * room))
        if excess <= 0:
            return ratio
        if (room_at_point := room @ point) <= search.tolerance:
            return None
        if (better := gain @ point / room_at_point) <= ratio:  # rounding
            return ratio
        ratio = better


def extreme_face(remaining: Polyhedron, count: int) -> tuple[Mask, Array] | None:
    """Find a face of X that meets `remaining` while none of its own faces does. X is the first `count` rows.

    Return the mask of the face's rows and a point on it, or None if nothing remains.
    """
    face, found = remaining, remaining.any_point()
    if not isinstance(found, Optimum):
        return None
    for row in range(count):
        if face.equations[row]:
            continue
        nearest = face.maximize(face.normals[row])
        if isinstance(nearest, Optimum) and face.excess(nearest.point)[row] >= 0:
            equations = face.equations | (np.arange(len(face)) == row)
            face, found = Polyhedron(face.arithmetic, face.normals, face.offsets, equations), nearest
    return face.equations, found.point


def face_cut(remaining: Polyhedron, count: int, on_face: Mask) -> Polyhedron:
    """Return the disjunctive cut (19), which removes a face of X but no vertex outside it.

    Any other vertex makes some further row of X active. Each case gives an inequality, and the cut covers all.
    """
    arithmetic = remaining.arithmetic
    face, cases = Polyhedron(arithmetic, remaining.normals, remaining.offsets, on_face), []
    for row in np.flatnonzero(~on_face[:count]):
        checkpoint()
        nearest = face.maximize_nonempty(face.normals[row])
        if not isinstance(nearest, Optimum) or (slack := -face.excess(nearest.point)[row]) <= 0:
            raise NumericalError
        weights = np.where(remaining.equations, 0 * slack, -nearest.multipliers / slack)
        if (weights > 0).any():  # or else this row can never be tight
            cases.append(weights)
    if not cases:
        return _at_least_one(remaining, arithmetic.zeros(len(remaining)))
    envelope = np.max(cases, axis=0)
    # Each case may be scaled up until one of its positive weights meets the envelope.
    stretched = [case * (envelope[case > 0] / case[case > 0]).min() for case in cases]
    return _at_least_one(remaining, np.max(stretched, axis=0))


def _at_least_one(rows: Polyhedron, weights: Array) -> Polyhedron:
    """Return the inequality Σ weight·slack ≥ 1 over the slacks of these rows."""
    arithmetic = rows.arithmetic
    weights = _rounded_up(arithmetic, weights)
    row = arithmetic.matmul(weights, np.column_stack([rows.normals, rows.offsets]))
    return Polyhedron.of_inequalities(arithmetic, row[None, :-1], row[-1:] - 1)


def _rounded_up(arithmetic: Arithmetic, weights: Array) -> Array:
    """Round exact weights up, which only weakens a cut, and drop negligible ones in floats.

    Cuts are built from cuts, so exact digits would otherwise double each time.
    """
    if arithmetic is not EXACT:
        return np.asarray(weights * (np.abs(weights) > GAP * np.abs(weights).max()))
    rounded = weights.copy()
    for index, (weight, size) in enumerate(zip(weights, as_floats(weights).tolist(), strict=True)):
        if weight.denominator >= _SHORT_DENOMINATOR:
            unit = EXACT.number(2) ** (math.frexp(size)[1] - _BITS_KEPT)
            rounded[index] = math.ceil(weight / unit) * unit
    return EXACT.array(rounded)
