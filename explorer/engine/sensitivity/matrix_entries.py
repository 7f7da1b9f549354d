"""How far one entry of the matrix can change while the basis stays optimal."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from explorer.engine.lp.tableau import LINE, Tableau, least_ratio
from explorer.engine.numeric.checked_array import Numbers, checked, plain
from explorer.engine.numeric.types import Mask

_RANKING_PRECISION = 1e-2  # enough for rates that only compete; the one that decides is checked in full


class _Conditions(NamedTuple):
    """For a change δ, level + δ·rate must not be negative where `counts`, and must stay zero where `is_fixed`."""

    levels: Numbers
    rates: Numbers
    counts: Mask
    is_fixed: Mask


def entry_changes(tableau: Tableau, row: int, variable: int, sides: list[int]) -> tuple[Numbers | None, Numbers | None]:
    """The least and the greatest change δ; None is infinite. An end at which the basis is singular is not attained.

    `sides` are the rows of the entry's constraint, which change together.
    """
    lows, highs = list[Numbers](), list[Numbers]()
    for levels, rates, counts, is_fixed in _conditions(tableau, row, variable, sides):
        sizes = checked(rates[counts], _RANKING_PRECISION)
        choices, signs = np.flatnonzero(counts), tableau.region.arithmetic.signs(sizes)
        if signs[is_fixed[counts]].any():
            return tableau.number(0), tableau.number(0)
        for sign, ends in ((1, lows), (-1, highs)):
            chosen = choices[signs == sign]
            nearest = least_ratio(chosen, plain(levels)[chosen], sign * sizes[signs == sign], by_index=True)
            if nearest is not None:
                ends.append(-levels[nearest] / rates[nearest])
    return max(lows, key=plain, default=None), min(highs, key=plain, default=None)


def _conditions(tableau: Tableau, row: int, variable: int, sides: list[int]) -> Iterator[_Conditions]:
    """The change has rank one, so each slack and each reduced cost becomes (level + δ·rate) / (1 − δ·t).

    Here t is the variable's entry in the row's column.
    """
    region, numbers, column = tableau.region, tableau.numbers, tableau.column_of(row)
    count, yes = len(region), np.ones(1, bool)
    form = numbers[count + variable]
    if column is None:
        yield _Conditions(numbers[[row], -1], -form[-1:], yes, region.equations[[row]])
        return
    own, slacks, gains = form[column], numbers[:count, -1], numbers[-1, :-1]
    if plain(own) or plain(form[-1]):
        is_other = np.ones(count, bool)
        is_other[sides] = False
        yield _Conditions(slacks, numbers[:count, column] * form[-1] - slacks * own, is_other, region.equations)
    is_line = tableau.tight == LINE
    yield _Conditions(-gains, gains * own - form[:-1] * gains[column], tableau.movable | is_line, is_line)
    if plain(own):
        yield _Conditions(form[[column]] / own, -form[[column]], yes, ~yes)
