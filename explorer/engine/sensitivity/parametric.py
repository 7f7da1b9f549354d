"""The parametric simplex method: the maximum as one offset or one objective coefficient moves from its value."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from explorer.engine.lp.tableau import LINE, Excursion, Tableau, least_ratio
from explorer.engine.numeric.checked_array import Numbers, checked

# Ties go to the largest pivot, which leaves a degenerate vertex quickly. After so many, Bland's rule ends any cycle.
_PIVOTS_BEFORE_BLAND = 300


class Piece(NamedTuple):
    """A longest interval on which the maximum has one slope. Beyond the last piece there is no optimum."""

    slope: Numbers
    end: Numbers | None  # how far from the start; None is infinite


def along_offset(tableau: Tableau, row: int, direction: int) -> Iterator[Piece]:
    """Yield the pieces as a row's offset rises (direction 1) or falls (−1), by dual pivots."""
    with Excursion(tableau, own_row=row) as excursion:
        yield from _dual_pivots(excursion, row, direction)


def _dual_pivots(excursion: Excursion, row: int, direction: int) -> Iterator[Piece]:
    tableau = excursion.tableau
    region, arithmetic = tableau.region, tableau.region.arithmetic
    start = zero = tableau.number(0)
    for pivots in count():
        tableau.check_progress(pivots)
        by_index = pivots >= _PIVOTS_BEFORE_BLAND
        column = tableau.column_of(row)
        if column is None:
            rates = arithmetic.zeros(len(region))
            rates[row] = arithmetic.number(direction)
        else:
            rates = -direction * tableau.table[: len(region), column]
            rates[row] = arithmetic.number(0)
        if rates[region.equations].any():
            return  # equations that depend on each other cannot move alone
        slope = zero if column is None else -tableau.numbers[-1, column]
        falling = np.flatnonzero(rates < 0)
        leaving = least_ratio(falling, tableau.slacks[falling], -rates[falling], by_index)
        if leaving is None:
            yield Piece(slope, None)
            return
        end = tableau.numbers[leaving, -1]
        if column is not None:
            end = end / tableau.numbers[leaving, column] * direction
        entering = tableau.entering_column(leaving, tableau.reduced_costs, by_index)
        if (entering is None or tableau.reduced_costs[entering]) and checked(end - start) > 0:
            yield Piece(slope, end)
            start = end
        if entering is None:
            return
        excursion.pivot(leaving, entering)
        tableau = excursion.tableau


def along_coefficient(tableau: Tableau, variable: int, direction: int) -> Iterator[Piece]:
    """Yield the pieces as a variable's objective coefficient rises (direction 1) or falls (−1), by primal pivots."""
    with Excursion(tableau, own_variable=variable) as excursion:
        yield from _primal_pivots(excursion, variable, direction)


def _primal_pivots(excursion: Excursion, variable: int, direction: int) -> Iterator[Piece]:
    tableau = excursion.tableau
    start, variable_row = tableau.number(0), len(tableau.region) + variable
    for pivots in count():
        tableau.check_progress(pivots)
        by_index = pivots >= _PIVOTS_BEFORE_BLAND
        rates, slope = direction * tableau.variable(variable)[:-1], tableau.numbers[variable_row, -1]
        if rates[tableau.tight == LINE].any():
            return  # the objective would improve along a line of the region
        rising = tableau.in_order(tableau.movable & (rates > 0))
        entering = least_ratio(rising, -tableau.reduced_costs[rising], rates[rising], by_index)
        if entering is None:
            yield Piece(slope, None)
            return
        end = tableau.numbers[-1, entering] / tableau.numbers[variable_row, entering] * -direction
        leaving = tableau.leaving_row(entering, by_index)
        if (leaving is None or tableau.slacks[leaving]) and checked(end - start) > 0:
            yield Piece(slope, end)
            start = end
        if leaving is None:
            return
        excursion.pivot(leaving, entering)
        tableau = excursion.tableau
