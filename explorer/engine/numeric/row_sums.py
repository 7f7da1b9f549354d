"""Linear combinations of a few rows each of a dense matrix."""

import numpy as np

from explorer.engine.numeric.types import Array, Indices, Mask

_FEW_CELLS = 25_000  # up to which copying the rows takes less time than setting up a SciPy matrix


class RowSums:
    """Sums of rows of matrices of one shape. Each sum takes the used places of one row of `chosen`."""

    def __init__(self, chosen: Indices, is_used: Mask, shape: tuple[int, ...]) -> None:
        from scipy.sparse import csr_array  # slow to import

        self._chosen, self._is_used, self._pattern = chosen, is_used, None
        if chosen.size * shape[1] > _FEW_CELLS:
            rows, starts = chosen[is_used].astype(np.int32), np.zeros(len(chosen) + 1, np.int32)
            is_used.sum(axis=1).cumsum(out=starts[1:])
            self._pattern = csr_array((np.empty(len(rows)), rows, starts), shape=(len(chosen), shape[0]))

    def of(self, weights: Array, matrix: Array) -> Array:
        """Return the sums of a matrix's rows, each times its weight. The weights of unused places are zero."""
        if self._pattern is None:
            return np.asarray(np.einsum("ij,ijk->ik", weights, matrix.take(self._chosen, axis=0)))
        self._pattern.data = weights[self._is_used]
        return np.asarray(self._pattern @ matrix)
