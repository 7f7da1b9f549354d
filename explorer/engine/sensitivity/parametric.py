"""The parametric simplex method on a tableau: the maximum as one offset or one objective coefficient moves."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from explorer.engine.lp.tableau import LINE, Tableau, least_ratio
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.sensitivity.ranging import Piece

# Ties go to the largest pivot, which leaves a degenerate vertex quickly. After so many, Bland's rule ends any cycle.
PIVOTS_BEFORE_BLAND = 300


def along_offset(tableau: Tableau, row: int, direction: int) -> Iterator[Piece]:
    """Yield the pieces as a row's offset rises (direction 1) or falls (−1), by dual pivots."""
    shared = tableau
    region, arithmetic = tableau.region, tableau.region.arithmetic
    start = zero = EXACT.number(0)
    for pivots in count():
        by_index = pivots >= PIVOTS_BEFORE_BLAND
        column = tableau.column_of(row)
        if column is None:
            rates = arithmetic.zeros(len(region))
            rates[row] = arithmetic.number(direction)
        else:
            rates = -direction * tableau.table[: len(region), column]
            rates[row] = arithmetic.number(0)
        if rates[region.equations].any():
            return  # equations that depend on each other cannot move alone
        slope = zero if column is None else -tableau.table[-1, column]
        falling = np.flatnonzero(rates < 0)
        leaving = least_ratio(falling, tableau.slacks[falling], -rates[falling], by_index)
        if leaving is None:
            yield Piece(slope, None)
            return
        end = tableau.table[leaving, -1]
        if column is not None:
            end = end / tableau.table[leaving, column] * direction
        entering = tableau.entering_column(leaving, tableau.reduced_costs, by_index)
        if (entering is None or tableau.reduced_costs[entering]) and end > start:
            yield Piece(slope, end)
            start = end
        if entering is None:
            return
        tableau = tableau.copy() if tableau is shared else tableau
        tableau.pivot(leaving, entering)


def along_coefficient(tableau: Tableau, variable: int, direction: int) -> Iterator[Piece]:
    """Yield the pieces as a variable's objective coefficient rises (direction 1) or falls (−1), by primal pivots."""
    shared = tableau
    start, variable_row = EXACT.number(0), len(tableau.region) + variable
    for pivots in count():
        by_index = pivots >= PIVOTS_BEFORE_BLAND
        rates, slope = direction * tableau.variable(variable)[:-1], tableau.table[variable_row, -1]
        if rates[tableau.tight == LINE].any():
            return  # the objective would improve along a line of the region
        rising = tableau.in_order(tableau.movable & (rates > 0))
        entering = least_ratio(rising, -tableau.reduced_costs[rising], rates[rising], by_index)
        if entering is None:
            yield Piece(slope, None)
            return
        end = tableau.table[-1, entering] / tableau.table[variable_row, entering] * -direction
        leaving = tableau.leaving_row(entering, by_index)
        if (leaving is None or tableau.slacks[leaving]) and end > start:
            yield Piece(slope, end)
            start = end
        if leaving is None:
            return
        tableau = tableau.copy() if tableau is shared else tableau
        tableau.pivot(leaving, entering)
