"""The maxima of the programs that `lockstep` solves, each proved in checked floats by its final basis."""

import numpy as np

from explorer.engine.control import checkpoint
from explorer.engine.numeric.checked_array import CheckedArray
from explorer.engine.numeric.types import Indices, Mask
from explorer.engine.sensitivity.sparse.lockstep import UNFINISHED, final_bases


def proved_maxima(
    levels: CheckedArray, matrix: CheckedArray, own: CheckedArray, gains: CheckedArray
) -> tuple[CheckedArray, Mask, Mask]:
    """Return each maximum, whether it is infinite instead, and whether that is proved.

    The arguments are those of `final_bases`. A program's own column is zero, or else the only one that gains.
    """
    basic, nonbasic, rays = final_bases(levels.values, matrix.values, own.values, gains.values)
    (count, width), is_ray = gains.values.shape, rays >= 0
    # A combination of these rows gives the slacks. The last two stand for a start at the levels, or at nothing.
    vectors = CheckedArray.joined([matrix.transposed(), own, levels[None], CheckedArray.zeros((1, len(levels)))])
    programs, one = np.arange(count), CheckedArray.ones(1)

    def vector_of(labels: Indices, owners: Indices) -> Indices:
        return np.where(labels == width - 1, labels + owners, labels)

    # Along a ray, the unknown that grows takes the place of the levels.
    is_unknown_ray = is_ray & (rays < width)
    starts = np.where(is_unknown_ray, vector_of(rays, programs), len(vectors) - 2 + is_ray)
    sizes = (basic < width).sum(axis=1)
    is_used = np.arange(sizes.max() + 1) <= sizes[:, None]  # the first place is that of the start
    unknowns, tight = np.zeros(is_used.shape, np.intp), np.zeros(is_used.shape, np.intp)
    unknowns[:, 1:][is_used[:, 1:]] = basic[basic < width]
    tight[:, 1:][is_used[:, 1:]] = nonbasic[nonbasic >= width] - width
    primal, dual = CheckedArray.zeros(is_used.shape), CheckedArray.zeros(is_used.shape)
    primal[:, 0] = dual[:, 0] = one
    # Bases of about one size are solved together.
    padded = np.minimum(2 ** np.ceil(np.log2(sizes.clip(min=4))), sizes.max()).astype(np.intp)
    for size in np.unique(padded[sizes > 0]).tolist():
        checkpoint()
        group, places = np.flatnonzero((padded == size) & (sizes > 0)), slice(1, size + 1)
        owners, rows, columns, is_own = (
            group[:, None],
            tight[group, places],
            unknowns[group, places],
            is_used[group, places],
        )
        cells = (is_own[:, :, None] & is_own[:, None, :]).nonzero()
        block, (padding, diagonal) = CheckedArray.zeros((len(group), size, size)), (~is_own).nonzero()
        block[cells] = vectors[vector_of(columns, owners)[cells[0], cells[2]], rows[cells[:2]]]
        block[padding, diagonal, diagonal] = one
        right, left = -vectors[starts[owners], rows], -gains[owners, columns]
        right[rows + width == rays[owners]] = one  # the slack that grows along a ray
        right[~is_own] = left[~is_own | is_ray[owners]] = CheckedArray.zeros(1)
        primal[group, places], dual[group, places] = block.solve_both_ways(right, left, sizes[group])

    sources = vector_of(unknowns, programs[:, None])
    sources[:, 0], tight[:, 0] = starts, len(levels) + programs
    slacks = vectors.combined(primal, sources)
    shared = CheckedArray.joined([matrix, gains[:, :-1]])
    losses = -shared.combined(dual, tight)
    unknowns[:, 0], is_used[:, 0] = np.where(is_unknown_ray, rays, 0), is_unknown_ray
    owners = is_used.nonzero()[0]
    maxima = (primal[is_used] * gains[owners, unknowns[is_used]]).summed(owners, count)

    is_feasible = _all_nonnegative(primal) & _all_nonnegative(slacks)
    has_own_gain_left = (gains.values[:, -1] > 0) & (nonbasic == width - 1).any(axis=1)
    is_optimal = _all_nonnegative(dual) & _all_nonnegative(losses) & ~has_own_gain_left & maxima.is_precise
    is_endless = maxima.is_surely_nonnegative & (maxima.values > 0)
    return maxima, is_ray, is_feasible & np.where(is_ray, is_endless, is_optimal) & (rays != UNFINISHED)


def _all_nonnegative(numbers: CheckedArray) -> Mask:
    return np.asarray(numbers.is_surely_nonnegative.all(axis=1))
