"""How far each entry of a sparse matrix can change while the basis stays optimal.

A change δ of the entry of variable j in row i has rank one. With t the rate at which j changes with row i, it acts
like a move of the row's bounds by −δ·xⱼ / (1 + δ·t), and of the variable's coefficient by −δ·yᵢ / (1 + δ·t), for the
row's gain yᵢ. So the basis's own ranges of that row and that coefficient settle all their entries.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from explorer.engine.control import checkpoint
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.checked_array import PRECISION, CheckedArray
from explorer.engine.numeric.checked_matrix import CheckedMatrix
from explorer.engine.numeric.sparse_vector import Vector
from explorer.engine.numeric.types import Array, Indices, Mask, Scalar
from explorer.engine.sensitivity.ranging import Ends
from explorer.engine.sensitivity.sparse.face import ratio_test
from explorer.engine.sensitivity.sparse.vertex import Conditions, OptimalVertex


class _Limit(NamedTuple):
    """The condition level + move·rate ≥ 0 that a move in one direction meets first. The rate is 0 if there is none."""

    level: Any  # a fraction, or checked floats for many entries
    rate: Any


def _conditions(one: Any, t: Any, x: Any, y: Any, of_row: list[_Limit], of_cost: list[_Limit]) -> Iterator[_Limit]:
    """Yield the conditions level + δ·rate ≥ 0 that keep the basis regular, feasible and optimal."""
    yield _Limit(one, t)
    for limits, weight in ((of_row, x), (of_cost, y)):
        for level, rate in limits:
            yield _Limit(level, level * t - rate * weight)


class ExactEntries:
    """The ranges of entries in fractions, one at a time."""

    def __init__(self, vertex: OptimalVertex) -> None:
        self._vertex = vertex
        self._row, self._cost = cache(self._of_row), cache(self._of_cost)

    def ends(self, row: int, variable: int, now: Scalar) -> Ends:
        """Return the range of an entry, whose row is given by its column."""
        checkpoint()
        vertex, (edge, of_row) = self._vertex, self._row(row)
        x, y, zero = vertex.at(variable), vertex.gain(row), EXACT.number(0)
        conditions = [*_conditions(1 + zero, edge.get(variable, zero), x, y, of_row, self._cost(variable) if y else [])]
        lows = [now - level / rate for level, rate in conditions if rate > 0]
        highs = [now - level / rate for level, rate in conditions if rate < 0]
        return max(lows, default=None), min(highs, default=None)

    def _of_row(self, row: int) -> tuple[Vector, list[_Limit]]:
        basis = self._vertex.basis
        if row in basis.position:
            return {}, _nearest(self._vertex.slacks, {row: -1})
        edge = basis.edge(row, 1)
        return edge, _nearest(self._vertex.slacks, edge | {row: 0})

    def _of_cost(self, variable: int) -> list[_Limit]:
        return _nearest(self._vertex.losses, self._vertex.basis.reduced_costs({variable: EXACT.number(-1)}))


def _nearest(conditions: Conditions, rates: Vector) -> list[_Limit]:
    """Return the first condition that is met in each direction."""
    chosen = np.flatnonzero(np.isin(conditions.columns, list(rates))).tolist()
    limits = [_Limit(conditions.levels[i], int(conditions.signs[i]) * rates[conditions.columns[i]]) for i in chosen]
    sides = ([limit for limit in limits if sign * limit.rate > 0] for sign in (-1, 1))
    return [min(side, key=lambda limit: limit.level / abs(limit.rate)) for side in sides if side]


class CheckedLimits(NamedTuple):
    """The basis's own limits on each of some numbers in both directions, and whether they are sure."""

    limits: list[_Limit]
    is_sure: Mask

    @classmethod
    def of(cls, rates: CheckedMatrix, levels: CheckedArray) -> "CheckedLimits":
        count, limits = len(rates), []
        is_sure = np.ones(count, bool)
        for sign in (-1, 1):
            test = ratio_test(rates, levels, sign)
            limit = _Limit(CheckedArray.zeros(count), CheckedArray.zeros(count))
            winners, is_met = test.winners[test.winners >= 0], test.winners >= 0
            limit.level[is_met] = levels[rates.entry_columns[winners]]
            limit.rate[is_met] = rates.numbers_at(rates.places.data[winners])
            is_sure &= test.utmost <= test.steepness * (1 + PRECISION)
            limits.append(limit)
        return cls(limits, is_sure)

    def at(self, chosen: Indices) -> list[_Limit]:
        return [_Limit(level[chosen], rate[chosen]) for level, rate in self.limits]


def checked_entry_ends(
    now: CheckedArray, t: CheckedArray, x: CheckedArray, y: CheckedArray, of_row: list[_Limit], of_cost: list[_Limit]
) -> tuple[Array, Array, Mask]:
    """Return the low and the high ends of many entries, and whether both are sure."""
    conditions = [*_conditions(CheckedArray.ones(len(now)), t, x, y, of_row, of_cost)]
    count = len(now)
    levels, rates = (CheckedArray.joined(parts) for parts in zip(*conditions, strict=True))
    ends, is_sure = [], np.ones(count, bool)
    for sign in (-1, 1):
        falls = -sign * rates.values
        is_met = (-rates if sign > 0 else rates).is_surely_nonnegative & (falls > 0)
        with np.errstate(divide="ignore", invalid="ignore"):
            steps = np.where(is_met, levels.values / falls, np.inf).reshape(-1, count)
            least = np.where(falls + rates.errors > 0, levels.values / (falls + rates.errors), np.inf)
        shortest = steps.min(axis=0)
        is_sure &= least.reshape(-1, count).min(axis=0) >= shortest * (1 - PRECISION)
        finite = np.flatnonzero(np.isfinite(shortest))
        winners = steps.argmin(axis=0)[finite] * count + finite
        scaled, rate = now[finite] * rates[winners] - levels[winners], rates[winners]
        is_sure[finite] &= scaled.is_precise & rate.is_precise
        ends.append(np.full(count, sign * np.inf))
        ends[-1][finite] = np.where(shortest[finite] > 0, scaled.values / rate.values, now.values[finite])
    return ends[0], ends[1], is_sure
