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
# Beyond these limits, the sparse factors of HiGHS do better.
_MAX_SPARSE_DIMENSION = 24
_MAX_DENSE_DIMENSION = 250
_MIN_DENSITY = 0.2
_PIVOTS_PER_DIMENSION = 12  # a run that takes longer is probably cycling
_MIN_GAIN, _MIN_RATE = 1e-11, 1e-9  # along a direction of length 1
_FREE = -1  # in a basis, a direction that no row has taken


def suits_a_batch(system: LinearSystem) -> bool:
    """Return whether a system is small or dense enough for a batch to be quicker than HiGHS."""
    normals = system.normals
    count, size = normals.shape
    is_dense = size <= _MAX_DENSE_DIMENSION and np.count_nonzero(normals) >= _MIN_DENSITY * normals.size
    return bool(0 < size <= count and (size <= _MAX_SPARSE_DIMENSION or is_dense))


def maximize_batch(normals: Array, offsets: Array, inside: Array, objectives: Array) -> Iterator[Optimum | None]:
    """Yield a checked optimum over normals·x ≤ offsets, or None, for each objective. All start from `inside`."""
    system = ScaledLP(normals, offsets, np.zeros(len(offsets), bool))
    batch_size = max(1, _ENTRIES_AT_ONCE // max(normals.shape[1] ** 2, len(offsets)))
    for start in range(0, len(objectives), batch_size):
        with np.errstate(all="ignore"):  # a run that overflows fails the check
            costs, factors = system.cost(objectives[start : start + batch_size])
            optima = _checked(system, costs, factors, *_final_bases(system, system.scaled(inside), costs))
        yield from optima


def _final_bases(system: ScaledLP, inside: Array, costs: Array) -> tuple[Indices, Array]:
    """Return, for each cost, the rows active at its optimum (`_FREE` if none was found) and the edges there.

    Direction j of a run leaves the j-th row of its basis and keeps the others active. At first the directions are the
    axes, tied to no row and open both ways. The steepest one is taken.
    """
    (count, size), normals = costs.shape, system.normals
    found = np.full((count, size), _FREE)
    bases, runs = found.copy(), np.arange(count)
    directions = np.tile(np.eye(size), (count, 1, 1))
    last_directions = np.zeros_like(directions)
    slacks = np.tile(system.offsets - normals @ inside, (count, 1))
    normals_transposed = np.ascontiguousarray(normals.T)
    # Choices are indices into flattened arrays, since on small problems indexing by pairs takes most of the time.
    first_directions, first_rows = runs * size, runs * len(normals)
    for pivots in range(_PIVOTS_PER_DIMENSION * size):
        checkpoint()
        lengths = np.sqrt(np.vecdot(directions, directions))
        slopes = (directions @ costs[..., None])[..., 0] / lengths
        if pivots < size:
            lengths = np.copysign(lengths, slopes)
            slopes = np.where(bases == _FREE, np.abs(slopes) + 1, 0.0)  # no run may end before it is at a vertex
        leaving = first_directions + slopes.argmax(axis=1)
        direction = directions.reshape(-1, size).take(leaving, axis=0) / lengths.take(leaving)[:, None]
        # One product for each run, or BLAS would wake its threads at every pivot.
        rates = (direction[:, None] @ normals_transposed)[:, 0]
        ratios = np.where(rates > _MIN_RATE, slacks / rates, np.inf)
        entering = ratios.argmin(axis=1)
        blocked = first_rows + entering
        steps = ratios.take(blocked)
        improves = slopes.take(leaving) > _MIN_GAIN
        continues = improves & (steps < np.inf)
        running_count = np.count_nonzero(continues)
        if running_count < len(runs):
            ended = np.flatnonzero(~improves)
            found[runs[ended]], last_directions[runs[ended]] = bases[ended], directions[ended]
            if not running_count:
                break
        slacks = np.maximum(slacks - steps[:, None] * rates, 0.0)
        direction /= -rates.take(blocked)[:, None]
        entering_rates = (directions @ normals.take(entering, axis=0)[..., None])[..., 0]
        directions += np.einsum("ki,kj->kij", entering_rates, direction)
        directions.reshape(-1, size)[leaving] = direction
        bases.put(leaving, entering)
        if running_count < len(runs):
            state = (runs, bases, directions, slacks, costs)
            runs, bases, directions, slacks, costs = (part.compress(continues, axis=0) for part in state)
            first_directions, first_rows = first_directions[:running_count], first_rows[:running_count]
    return found, last_directions


def _checked(system: ScaledLP, costs: Array, factors: Array, bases: Indices, directions: Array) -> list[Optimum | None]:
    """Return the optimum at each basis, or None where it fails the check."""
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


def _solved(matrices: Array, inverses: Array, right_sides: Array) -> Array:
    """Solve by iterative refinement from rounded inverses, since LAPACK's threads can stall on a busy machine."""
    right_sides = right_sides[..., None]
    solutions = inverses @ right_sides
    for _ in range(2):
        solutions += inverses @ (right_sides - matrices @ solutions)
    return np.asarray(solutions[..., 0])
