"""The solution of BX = R in checked floats, for an exact LU factorisation of B and a sparse R.

Some columns of R are solved at a time, as a dense matrix in which only the rows that they reach are worked with.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from explorer.engine.control import NumericalError, checkpoint
from explorer.engine.numeric.checked_array import CheckedArray
from explorer.engine.numeric.checked_matrix import Entries
from explorer.engine.numeric.sparse_lu import SparseLU
from explorer.engine.numeric.sparse_vector import Vector
from explorer.engine.numeric.types import Array, Indices, Mask

_MAX_ENTRIES = 5_000_000  # of a solution; each takes about 150 bytes while it is worked with
_CELLS_AT_ONCE = 400_000
_PADDING = 100  # the most by which the lengths of the combinations in one stage differ


class _Stage(NamedTuple):
    """Rows that are replaced at once, each by a combination of its sources. Spare places have the weight 0."""

    targets: Indices
    sources: Indices
    weights: CheckedArray

    def reached_from(self, is_used: Mask) -> "_Stage | None":
        """Return the part of the stage that has a source in use, if there is any."""
        if (is_reached := is_used[self.sources].any(axis=1)).all():
            return self
        if not is_reached.any():
            return None
        return _Stage(self.targets[is_reached], self.sources[is_reached], self.weights[is_reached])


def solve_columns(factors: SparseLU, right: Entries, labels: Sequence[int]) -> Iterator[Entries]:
    """Yield the entries of X, whose rows are called by these labels.

    Raises `NumericalError` if floats cannot stand for the factors, or if X would not fit in memory.
    """
    label_of: Array
    sweeps, results = factors.substitutions()
    stages, label_of = [stage for sweep in sweeps for stage in _stages(sweep)], np.zeros(len(labels), np.int32)
    label_of[results] = labels
    columns, places = np.unique(right.columns, return_inverse=True)
    width = max(1, min(len(columns), _CELLS_AT_ONCE // max(1, len(labels))))
    rows, sizes, count = CheckedArray.zeros((len(labels), width)), np.zeros((len(labels), width)), 0
    used = np.zeros(0, np.intp)
    for first in range(0, len(columns), width):
        rows[used], sizes[used] = CheckedArray.zeros(1), 0
        given, is_used = np.flatnonzero(places // width == first // width), np.zeros(len(labels), bool)
        cells, numbers = (right.rows[given], places[given] - first), right.numbers[given]
        rows[cells], sizes[cells], is_used[cells[0]] = numbers, np.abs(numbers.values), True
        for whole in stages:
            checkpoint()
            if stage := whole.reached_from(is_used):
                rows[stage.targets] = sums = rows.combined(stage.weights, stage.sources, sizes)
                sizes[stage.targets], is_used[stage.targets] = np.abs(sums.values), sums.values.any(axis=1)
        used = np.flatnonzero(is_used)
        is_kept = sizes[used] != 0
        lengths = is_kept.sum(axis=1)
        if (count := count + lengths.sum()) > _MAX_ENTRIES:
            raise NumericalError
        own = np.broadcast_to(np.arange(width), is_kept.shape)[is_kept]
        numbers = rows.flattened()[(used * width).repeat(lengths) + own]
        yield Entries(label_of[used].repeat(lengths), columns[first:][own], numbers)


def _stages(sweep: dict[int, Vector]) -> Iterator[_Stage]:
    """Group the replacements of a sweep so that each needs only those of earlier groups."""
    depths: dict[int, int] = {}
    groups: dict[tuple[int, int], list[int]] = {}
    for target, combination in sweep.items():
        depths[target] = 1 + max([depths.get(source, 0) for source in combination])
        # A very long combination stays apart, so that the others are not padded to its length.
        groups.setdefault((depths[target], len(combination) // _PADDING), []).append(target)
    ordered = [groups[key] for key in sorted(groups)]
    combinations = [sweep[target] for target in chain(*ordered)]
    weights = CheckedArray.of([0, *(weight for combination in combinations for weight in combination.values())])
    sources, counts = np.fromiter(chain([0], *combinations), np.intp), np.fromiter(map(len, combinations), np.intp)
    starts, first = 1 + counts.cumsum() - counts, 0
    for targets in map(np.array, ordered):
        own = slice(first, first := first + len(targets))
        places = np.arange(counts[own].max())
        terms = np.where(places < counts[own, None], starts[own, None] + places, 0)
        yield _Stage(targets, np.where(terms, sources[terms], targets[:, None]), weights[terms])
