"""Many objectives over one polyhedron in floating point: the simplex method, with all of them pivoting in step.

On dense rows this is several times quicker than a call to HiGHS for each. It only guesses bases. Each guess is
solved afresh and must pass the same check as an optimum of HiGHS; whatever does not is left to the caller.
"""

from collections.abc import Iterator

import numpy as np

from explorer.engine.budget import checkpoint
from explorer.engine.program import Array, Indices, Optimum
from explorer.engine.scaled import Scaled

_ENTRIES_AT_ONCE = 130_000  # of all inverses together, so that they stay in the processor's cache
_ALWAYS_UP_TO, _NEVER_BEYOND, _LEAST_DENSITY = 24, 250, 0.2  # elsewhere, sparse factors do better
_PIVOTS_PER_DIMENSION = 12  # a walk that takes longer is probably cycling
_LEAST_GAIN, _LEAST_RATE = 1e-11, 1e-9  # along a direction of length 1
_FREE = -1


def suits_a_batch(normals: Array) -> bool:
    count, size = normals.shape
    is_dense = size <= _NEVER_BEYOND and np.count_nonzero(normals) >= _LEAST_DENSITY * normals.size
    return bool(0 < size <= count and (size <= _ALWAYS_UP_TO or is_dense))


def maximize_each(normals: Array, offsets: Array, inside: Array, objectives: Array) -> Iterator[Optimum | None]:
    """A checked optimum over normals·x ≤ offsets for each objective, or None. All set out from the point `inside`."""
    system = Scaled(normals, offsets, np.zeros(len(offsets), bool))
    share = max(1, _ENTRIES_AT_ONCE // max(normals.shape[1] ** 2, len(offsets)))
    for at in range(0, len(objectives), share):
        with np.errstate(all="ignore"):  # a walk that overflows fails the check
            costs, factors = system.cost(objectives[at : at + share])
            optima = _checked(system, costs, factors, _final_bases(system, system.scaled(inside), costs))
        yield from optima


def _final_bases(system: Scaled, inside: Array, costs: Array) -> Indices:
    """For each cost, the rows that are tight at its optimum, or `_FREE` if its walk found none.

    Direction j of a walk leaves the j-th row of its basis and keeps the others tight. At first the directions
    are the axes, tied to no row and open both ways. The steepest one is taken.
    """
    count, size = costs.shape
    found = np.full((count, size), _FREE)
    bases, walks, each = found.copy(), np.arange(count), np.arange(count)
    directions = np.tile(np.eye(size), (count, 1, 1))
    slacks = np.tile(system.offsets - system.normals @ inside, (count, 1))
    gains, across = costs.copy(), np.ascontiguousarray(system.normals.T)
    for pivots in range(_PIVOTS_PER_DIMENSION * size):
        checkpoint()
        lengths = np.sqrt(np.einsum("kij,kij->ki", directions, directions))
        slopes = gains / lengths
        if pivots < size:
            leaving = np.where(bases == _FREE, np.abs(slopes), -1.0).argmax(axis=1)
            lengths = np.copysign(lengths, slopes)
        else:
            leaving = slopes.argmax(axis=1)
        way = directions[each, leaving] / lengths[each, leaving, None]
        rates = (way[:, None] @ across)[:, 0]  # one by one, or BLAS would wake its threads at every pivot
        room = np.where(rates > _LEAST_RATE, slacks / rates, np.inf)
        entering = room.argmin(axis=1)
        steps = room[each, entering]
        is_optimal = (slopes[each, leaving] <= _LEAST_GAIN) & (pivots >= size)
        goes_on = (steps < np.inf) & ~is_optimal
        if not goes_on.all():
            found[walks[is_optimal]] = bases[is_optimal]
            if not goes_on.any():
                break
            state = (walks, bases, directions, slacks, gains, costs, leaving, entering, way, rates, steps)
            walks, bases, directions, slacks, gains, costs, leaving, entering, way, rates, steps = (
                part[goes_on] for part in state
            )
            each = each[: len(walks)]
        slacks = np.maximum(slacks - steps[:, None] * rates, 0.0)
        way /= rates[each, entering, None]
        directions -= np.einsum("ki,kj->kij", (directions @ system.normals[entering, :, None])[..., 0], way)
        directions[each, leaving] = -way
        gains = (directions @ costs[..., None])[..., 0]
        bases[each, leaving] = entering
    return found


def _checked(system: Scaled, costs: Array, factors: Array, bases: Indices) -> list[Optimum | None]:
    optima: list[Optimum | None] = [None] * len(costs)
    ended = np.flatnonzero((bases != _FREE).all(axis=1))
    bases, costs = bases[ended], costs[ended]
    matrices = system.normals[bases]
    try:
        points = np.linalg.solve(matrices, system.offsets[bases, None])[..., 0]
        weights = np.linalg.solve(matrices.mT, costs[..., None])[..., 0]
    except np.linalg.LinAlgError:
        return optima
    multipliers = np.zeros((len(ended), len(system.offsets)))
    multipliers[np.arange(len(ended))[:, None], bases] = weights
    holds = np.isfinite(points + weights).all(axis=1) & system.certify(costs, points, multipliers)
    points, multipliers = system.unscaled(points), multipliers * factors[ended]
    for index in np.flatnonzero(holds):
        optima[ended[index]] = Optimum(points[index], multipliers[index])
    return optima
