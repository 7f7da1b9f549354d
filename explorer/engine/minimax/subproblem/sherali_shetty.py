"""The two cuts of Sherali and Shetty. Each removes only vertices of X that cannot beat the best value so far."""

import math

import numpy as np

from explorer.engine.control import NumericalError, checkpoint
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.minimax.subproblem.base import GAP, Subproblem, greatest
from explorer.engine.model.optimality_cone import optimality_cone
from explorer.engine.numeric.arithmetic import EXACT, Arithmetic, as_floats
from explorer.engine.numeric.types import Array, Mask, Scalar

_BITS_KEPT = 20


def local_maximum(search: Subproblem, vertex: Array, within: Polyhedron) -> Array:
    """To a vertex of X that no neighbour in the set beats: the paper's weak pseudo-global optimum."""
    model = search.model
    value, point = search.advantage(vertex)
    while True:
        search.consider(point)
        ends = (
            model.region.step_to_boundary(vertex, direction) for direction in optimality_cone(model, vertex).directions
        )
        neighbours = [(*search.advantage(end), end) for end in ends if end is not None and within.contains(end)]
        best = max(neighbours, key=lambda each: each[0], default=None)
        if best is None or best[0] <= value + search.tolerance:
            return vertex
        value, point, vertex = best


def polar_cut(search: Subproblem, vertex: Array) -> Polyhedron | None:
    """Through the points at which the edges of a basis, extended backward if need be, reach the best value.

    None where an edge passes that value at once, as one that a degenerate vertex blocks can.
    """
    model, arithmetic = search.model, search.model.arithmetic
    tight = model.region.active_rows(vertex)
    tight = tight[(~model.region.equations[tight]).argsort(kind="stable")]
    _, independent = arithmetic.rref(model.region.normals[tight].T)
    basis, size = model.region.select(tight[independent]), len(vertex)
    if len(basis) < size:
        raise NumericalError
    edges = -arithmetic.rref(np.concatenate([basis.normals, arithmetic.identity(size)], axis=1), size)[0][:, size:].T
    room = -arithmetic.matmul(vertex - search.plan, model.objective_matrix)
    room[-1:] = arithmetic.difference(room[-1:], arithmetic.array([-search.best]))
    weights = arithmetic.zeros(size)
    for row in np.flatnonzero(~basis.equations):
        if (weight := _greatest_ratio(search, arithmetic.matmul(edges[row], model.objective_matrix), room)) is None:
            return None
        weights[row] = weight
    return _at_least_one(basis, weights)


def _greatest_ratio(search: Subproblem, gain: Array, room: Array) -> Scalar | None:
    """Of gain(t) / room(t) over Φ, by Newton's method. It is 1/λ for the edge's step λ; None is infinite."""
    model = search.model
    most_room, point = greatest(model, room)
    ratio = gain @ point / most_room if most_room > search.tolerance else 0 * most_room
    while True:
        excess, point = greatest(model, model.arithmetic.difference(gain, ratio * room))
        if excess <= 0:
            return ratio
        if (there := room @ point) <= search.tolerance:
            return None
        if (better := gain @ point / there) <= ratio:  # rounding
            return ratio
        ratio = better


def extreme_face(remaining: Polyhedron, count: int) -> tuple[Mask, Array] | None:
    """A face of X (the first `count` rows) that meets the set while none of its faces does: its rows and a point."""
    face, found = remaining, remaining.any_point()
    if not isinstance(found, Optimum):
        return None
    for row in range(count):
        if (
            not face.equations[row]
            and isinstance(nearest := face.maximize(face.normals[row]), Optimum)
            and face.excess(nearest.point)[row] >= 0
        ):
            equations = face.equations | (np.arange(len(face)) == row)
            face, found = Polyhedron(face.arithmetic, face.normals, face.offsets, equations), nearest
    return face.equations, found.point


def face_cut(remaining: Polyhedron, count: int, on_face: Mask) -> Polyhedron:
    """Any other vertex makes some further row of X tight. Each case gives an inequality, and the cut covers all."""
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
    """Σ weight·slack ≥ 1."""
    arithmetic = rows.arithmetic
    weights = _rounded_up(arithmetic, weights)
    row = arithmetic.matmul(weights, np.column_stack([rows.normals, rows.offsets]))
    return Polyhedron.of_inequalities(arithmetic, row[None, :-1], row[-1:] - 1)


def _rounded_up(arithmetic: Arithmetic, weights: Array) -> Array:
    """Cuts are built from cuts, and exact digits would double each time. Larger weights only weaken a cut."""
    if arithmetic is not EXACT:
        return np.asarray(weights * (np.abs(weights) > GAP * np.abs(weights).max()))
    units = (EXACT.number(2) ** (math.frexp(each)[1] - _BITS_KEPT) for each in as_floats(weights).tolist())
    return EXACT.array(
        [
            each if each.denominator < 1000 else math.ceil(each / unit) * unit
            for each, unit in zip(weights, units, strict=True)
        ]
    )
