"""Many objectives over one polyhedron in floating point: the simplex method, with all of them pivoting in step.

On dense rows this is several times quicker than a call to HiGHS for each. It only guesses bases. Each guess
must pass the same check as an optimum of HiGHS; whatever does not is left to the caller.
"""

from collections.abc import Iterator

import numpy as np

from explorer.engine.control import checkpoint
from explorer.engine.lp.base import Optimum
from explorer.engine.lp.scaling import ScaledLP
from explorer.engine.lp.system import LinearSystem
from explorer.engine.numeric.types import Array, Indices

_ENTRIES_AT_ONCE = 130_000  # of all inverses together, so that they stay in the processor's cache
_ALWAYS_UP_TO, _NEVER_BEYOND, _MIN_DENSITY = 24, 250, 0.2  # elsewhere, sparse factors do better
_PIVOTS_PER_DIMENSION = 12  # a walk that takes longer is probably cycling
_MIN_GAIN, _MIN_RATE = 1e-11, 1e-9  # along a direction of length 1
_FREE = -1


def suits_a_batch(system: LinearSystem) -> bool:
    normals = system.normals
    count, size = normals.shape
    is_dense = size <= _NEVER_BEYOND and np.count_nonzero(normals) >= _MIN_DENSITY * normals.size
    return bool(0 < size <= count and (size <= _ALWAYS_UP_TO or is_dense))


def maximize_each(normals: Array, offsets: Array, inside: Array, objectives: Array) -> Iterator[Optimum | None]:
    """A checked optimum over normals·x ≤ offsets for each objective, or None. All set out from the point `inside`."""
    system = ScaledLP(normals, offsets, np.zeros(len(offsets), bool))
    share = max(1, _ENTRIES_AT_ONCE // max(normals.shape[1] ** 2, len(offsets)))
    for at in range(0, len(objectives), share):
        with np.errstate(all="ignore"):  # a walk that overflows fails the check
            costs, factors = system.cost(objectives[at : at + share])
            optima = _checked(system, costs, factors, *_final_bases(system, system.scaled(inside), costs))
        yield from optima


def _final_bases(system: ScaledLP, inside: Array, costs: Array) -> tuple[Indices, Array]:
    """For each cost, the rows tight at its optimum (`_FREE` if its walk found none) and the directions there.

    Direction j of a walk leaves the j-th row of its basis and keeps the others tight. At first the directions
    are the axes, tied to no row and open both ways. The steepest one is taken.
    """
    (count, size), normals = costs.shape, system.normals
    found = np.full((count, size), _FREE)
    bases, walks = found.copy(), np.arange(count)
    directions = np.tile(np.eye(size), (count, 1, 1))
    last_directions = np.zeros_like(directions)
    slacks = np.tile(system.offsets - normals @ inside, (count, 1))
    across = np.ascontiguousarray(normals.T)
    # Choices are indices into flattened arrays, since on small problems indexing by pairs takes most of the time.
    first_directions, first_rows = walks * size, walks * len(normals)
    for pivots in range(_PIVOTS_PER_DIMENSION * size):
        checkpoint()
        lengths = np.sqrt(np.vecdot(directions, directions))
        slopes = (directions @ costs[..., None])[..., 0] / lengths
        if pivots < size:
            lengths = np.copysign(lengths, slopes)
            slopes = np.where(bases == _FREE, np.abs(slopes) + 1, 0.0)  # no walk may end before it is at a vertex
        leaving = first_directions + slopes.argmax(axis=1)
        way = directions.reshape(-1, size).take(leaving, axis=0) / lengths.take(leaving)[:, None]
        rates = (way[:, None] @ across)[:, 0]  # one by one, or BLAS would wake its threads at every pivot
        room = np.where(rates > _MIN_RATE, slacks / rates, np.inf)
        entering = room.argmin(axis=1)
        blocked = first_rows + entering
        steps, gains = room.take(blocked), slopes.take(leaving) > _MIN_GAIN
        goes_on = gains & (steps < np.inf)
        going = np.count_nonzero(goes_on)
        if going < len(walks):
            ended = np.flatnonzero(~gains)
            found[walks[ended]], last_directions[walks[ended]] = bases[ended], directions[ended]
            if not going:
                break
        slacks = np.maximum(slacks - steps[:, None] * rates, 0.0)
        way /= -rates.take(blocked)[:, None]
        directions += np.einsum("ki,kj->kij", (directions @ normals.take(entering, axis=0)[..., None])[..., 0], way)
        directions.reshape(-1, size)[leaving] = way
        bases.put(leaving, entering)
        if going < len(walks):
            state = (walks, bases, directions, slacks, costs)
            walks, bases, directions, slacks, costs = (part.compress(goes_on, axis=0) for part in state)
            first_directions, first_rows = first_directions[:going], first_rows[:going]
    return found, last_directions


def _checked(system: ScaledLP, costs: Array, factors: Array, bases: Indices, directions: Array) -> list[Optimum | None]:
    optima: list[Optimum | None] = [None] * len(costs)
    ended = np.flatnonzero((bases != _FREE).all(axis=1))
    bases, costs = bases[ended], costs[ended]
    matrices = system.normals[bases]
    points = _solved(matrices, -directions[ended].mT, system.offsets[bases])
    weights = _solved(matrices.mT, -directions[ended], costs)
    multipliers = np.zeros((len(ended), len(system.offsets)))
    multipliers[np.arange(len(ended))[:, None], bases] = weights
    holds = np.isfinite(points + weights).all(axis=1) & system.certify(costs, points, multipliers)
    points, multipliers = system.unscaled(points), multipliers * factors[ended]
    for index in np.flatnonzero(holds):
        optima[ended[index]] = Optimum(points[index], multipliers[index])
    return optima


def _solved(matrices: Array, inverses: Array, sides: Array) -> Array:
    """Iterative refinement from rounded inverses. LAPACK's threads can stall for seconds on a busy machine."""
    sides = sides[..., None]
    solutions = inverses @ sides
    for _ in range(2):
        solutions += inverses @ (sides - matrices @ solutions)
    return np.asarray(solutions[..., 0])
