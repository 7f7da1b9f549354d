"""Which variables and parameters matter most, so that plots and tables can show those first."""

import numpy as np

from explorer.engine.numeric.types import Array
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN


def variables_by_change(plan: Array, change: Array) -> list[int]:
    """Return the variables' indices, the largest change first and, among equals, the largest value."""
    return [int(index) for index in np.lexsort([-np.abs(plan), -np.abs(change)])]


def leading_variables(plan: Array, change: Array) -> tuple[int, ...]:
    """Return the first of `variables_by_change`, as many as a plot has axes."""
    return tuple(variables_by_change(plan, change)[:MAX_DIMENSIONS_DRAWN])


def ranked_shares(contributions: Array) -> list[tuple[int, float]]:
    """Return the index of each non-zero entry with its share of the absolute sum, the largest first."""
    sizes = np.abs(contributions)
    total = sizes.sum()
    return [(index, float(sizes[index] / total)) for index in (-sizes).argsort(kind="stable").tolist() if sizes[index]]
