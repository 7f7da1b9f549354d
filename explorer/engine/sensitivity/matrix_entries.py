"""How far one entry of the matrix can change while the basis stays optimal."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from explorer.engine.lp.tableau import LINE, Tableau, least_ratio
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Array, Mask, Scalar


class _Conditions(NamedTuple):
    """For a change δ, level + δ·rate must not be negative where `applies`, and must stay zero where `is_fixed`."""

    levels: Array
    rates: Array
    applies: Mask
    is_fixed: Mask


def entry_changes(tableau: Tableau, row: int, variable: int, sides: list[int]) -> tuple[Scalar | None, Scalar | None]:
    """Return the least and the greatest change δ of an entry that keep the basis optimal. None is infinite.

    `sides` are the rows of the entry's constraint, which change together. An end at which the basis is singular is
    not attained.
    """
    lows, highs = list[Scalar](), list[Scalar]()
    for levels, rates, applies, is_fixed in _conditions(tableau, row, variable, sides):
        sizes = rates[applies]
        choices, signs = np.flatnonzero(applies), tableau.region.arithmetic.signs(sizes)
        if signs[is_fixed[applies]].any():
            return EXACT.number(0), EXACT.number(0)
        for sign, ends in ((1, lows), (-1, highs)):
            chosen = choices[signs == sign]
            nearest = least_ratio(chosen, levels[chosen], sign * sizes[signs == sign], by_index=True)
            if nearest is not None:
                ends.append(-levels[nearest] / rates[nearest])
    return max(lows, default=None), min(highs, default=None)


def _conditions(tableau: Tableau, row: int, variable: int, sides: list[int]) -> Iterator[_Conditions]:
    """Yield the conditions under which the basis stays feasible, optimal and regular.

    The change has rank one, so each slack and each reduced cost becomes (level + δ·rate) / (1 − δ·t), where t is
    the variable's entry in the row's column.
    """
    region, numbers, column = tableau.region, tableau.table, tableau.column_of(row)
    count, always = len(region), np.ones(1, bool)
    form = numbers[count + variable]  # the variable as an affine function of the non-basic slacks
    if column is None:
        yield _Conditions(numbers[[row], -1], -form[-1:], always, region.equations[[row]])
        return
    t, slacks, reduced_costs = form[column], numbers[:count, -1], numbers[-1, :-1]
    if t or form[-1]:
        is_other = np.ones(count, bool)
        is_other[sides] = False
        yield _Conditions(slacks, numbers[:count, column] * form[-1] - slacks * t, is_other, region.equations)
    is_line = tableau.tight == LINE
    rates = reduced_costs * t - form[:-1] * reduced_costs[column]
    yield _Conditions(-reduced_costs, rates, tableau.movable | is_line, is_line)
    if t:
        yield _Conditions(form[[column]] / t, -form[[column]], always, ~always)
