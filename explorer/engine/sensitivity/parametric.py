"""The parametric simplex method: the optimal gain as one offset or one coefficient moves away from its value."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from explorer.engine.program import Scalar
from explorer.engine.sensitivity.tableau import LINE, Tableau


class Piece(NamedTuple):
    """A longest stretch with one slope. Beyond the last piece there is no optimum."""

    slope: Scalar
    end: Scalar | None  # how far from the start; None is infinite


def along_offset(tableau: Tableau, row: int, direction: int) -> Iterator[Piece]:
    """Dual pivots keep the basis optimal while the row's offset rises (1) or falls (−1)."""
    region = tableau.region
    arithmetic = region.arithmetic
    start = moved = arithmetic.number(0)
    for pivots in count():
        tableau.check_progress(pivots)
        own = tableau.column_of(row)
        rates = arithmetic.zeros(len(region)) if own is None else -direction * tableau.table[: len(region), own]
        rates[row] = arithmetic.number(direction if own is None else 0)
        if rates[region.equations].any():
            return  # equations that depend on each other cannot move alone
        slope = tableau.multipliers[row]
        if not len(falling := np.flatnonzero(rates < 0)):
            yield Piece(slope, None)
            return
        room = arithmetic.difference(tableau.slacks[falling], -moved * rates[falling]) / -rates[falling]
        leaving, moved = int(falling[room.argmin()]), moved + max(room.min(), 0)
        entering = tableau.entering_column(leaving, tableau.gains)
        if moved > start and (entering is None or tableau.gains[entering]):
            yield Piece(slope, start := moved)
        if entering is None:
            return
        tableau = tableau if pivots else tableau.copy()  # the first one is shared
        tableau.pivot(leaving, entering)


def along_coefficient(tableau: Tableau, variable: int, direction: int) -> Iterator[Piece]:
    """Primal pivots keep the basis optimal while the variable's gain rises (1) or falls (−1)."""
    arithmetic = tableau.region.arithmetic
    start = moved = arithmetic.number(0)
    for pivots in count():
        tableau.check_progress(pivots)
        rates, slope = direction * tableau.variable(variable)[:-1], tableau.plan[variable]
        if rates[tableau.tight == LINE].any():
            return
        if not len(rising := tableau.in_order(tableau.movable & (rates > 0))):
            yield Piece(slope, None)
            return
        room = arithmetic.difference(-tableau.gains[rising], moved * rates[rising]) / rates[rising]
        entering, moved = int(rising[room.argmin()]), moved + max(room.min(), 0)
        leaving = tableau.leaving_row(entering)
        if moved > start and (leaving is None or tableau.slacks[leaving]):
            yield Piece(slope, start := moved)
        if leaving is None:
            return
        tableau = tableau if pivots else tableau.copy()  # the first one is shared
        tableau.pivot(leaving, entering)
