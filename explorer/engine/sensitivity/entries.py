"""How far one entry of the matrix can change while the basis stays optimal."""

import numpy as np

from explorer.engine.program import Scalar
from explorer.engine.sensitivity.tableau import LINE, Tableau


def entry_changes(tableau: Tableau, row: int, variable: int, sides: list[int]) -> tuple[Scalar | None, Scalar | None]:
    """The least and the greatest change δ; None is infinite. An end at which the basis is singular is not attained.

    The change has rank one, so each slack and each reduced cost becomes (level + δ·rate) / (1 − δ·t),
    where t is the variable's entry in the row's column. `sides` are the rows of its constraint, which change together.
    """
    region, form = tableau.region, tableau.variable(variable)
    arithmetic, column = region.arithmetic, tableau.column_of(row)
    if column is None:
        levels, rates, is_fixed = tableau.slacks[[row]], -form[-1:], region.equations[[row]]
    else:
        own, gains = form[column], tableau.gains
        slack_rates = arithmetic.difference(tableau.table[: len(region), column] * form[-1], own * tableau.slacks)
        slack_rates[sides] = arithmetic.number(0)
        gain_rates = arithmetic.difference(own * gains, gains[column] * form[:-1])
        is_line = tableau.tight == LINE
        counts = tableau.movable | is_line
        levels = np.concatenate([tableau.slacks, -gains[counts], arithmetic.array([1])])
        rates = np.concatenate([slack_rates, gain_rates[counts], -form[[column]]])
        is_fixed = np.concatenate([region.equations, is_line[counts], [False]])
    if rates[is_fixed].any():
        return arithmetic.number(0), arithmetic.number(0)
    signs = arithmetic.signs(rates)
    lows, highs = (-levels[chosen] / rates[chosen] for chosen in (signs > 0, signs < 0))
    return lows.max() if len(lows) else None, highs.min() if len(highs) else None
