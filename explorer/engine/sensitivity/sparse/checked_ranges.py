"""All ranges of an optimal vertex at once, in checked floats. Each one that is in doubt is None."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.engine.numeric.checked_array import CheckedArray
from explorer.engine.numeric.checked_matrix import ONE, CheckedMatrix
from explorer.engine.numeric.types import Array, Indices, Mask
from explorer.engine.sensitivity.ranging import Ends, Ranging, VariedNumber
from explorer.engine.sensitivity.sparse.face import Face, Maxima, both_ways
from explorer.engine.sensitivity.sparse.matrix_entries import CheckedLimits, checked_entry_ends
from explorer.engine.sensitivity.sparse.vertex import OptimalVertex


class CheckedRanges:
    """Any member may raise `NumericalError`, if floats cannot stand for the numbers. `sense` is −1 for a cost."""

    def __init__(self, vertex: OptimalVertex, sense: int) -> None:
        self._vertex, self._sense, self._edges = vertex, sense, vertex.edges
        slacks, losses = vertex.slacks, vertex.losses
        self._slacks, self._losses = CheckedArray.of(slacks.levels), CheckedArray.of(losses.levels)
        self._tight, self._ties = np.flatnonzero(self._slacks.values == 0), np.flatnonzero(self._losses.values == 0)
        self._slack_rates = self._edges.rows(slacks.columns, slacks.signs)

    @cached_property
    def _point(self) -> CheckedArray:
        return CheckedArray.of([self._vertex.at(variable) for variable in range(self._vertex.program.size)])

    @cached_property
    def _plans(self) -> Face:
        """The optimal plans, which differ by the moves that lose nothing."""
        moves, ties = self._vertex.losses, self._ties
        return Face(self._slacks, self._slack_rates.columns(moves.columns[ties], moves.signs[ties]))

    @cached_property
    def _prices(self) -> Face:
        """The optimal dual solutions, which differ by multipliers of the slacks that are zero."""
        moves = self._vertex.losses
        return Face(self._losses, self._slack_rates.rows(self._tight).columns(moves.columns, -moves.signs).transposed())

    @cached_property
    def _cost_rates(self) -> CheckedMatrix:
        """How the losses change with each variable's coefficient."""
        moves = self._vertex.losses
        return self._edges.rows(np.arange(self._vertex.program.size)).columns(moves.columns, -moves.signs)

    def costs(self, varied: Sequence[VariedNumber]) -> list[Ranging | None]:
        """Return the ranging of each variable's coefficient."""
        rates, face = self._cost_rates, self._prices
        steps = face.longest_steps(rates, *face.first_steps(rates), np.ones(2 * len(rates), bool))
        if self._sense < 0:  # a cost falls as the coefficient that is maximised rises
            order = np.roll(np.arange(2 * len(rates)), len(rates))
            steps = Maxima(steps.numbers[order], steps.is_infinite[order], steps.is_sure[order])
        now, ends, is_sure = _ends(varied, steps)
        return _where_sure(map(Ranging, now, self._point.values.tolist(), ends), is_sure)

    def rows(self, varied: Sequence[VariedNumber], columns: Indices) -> list[Ranging | None]:
        """Return the ranging of each right-hand side, whose row has this column.

        Where no step is possible the price is another, and the optimal dual solutions tell by how much.
        """
        count, signs = len(varied), np.array([number.sign for number in varied], np.intp)
        rates = self._bound_rates(columns, signs)
        firm, yielding = self._plans.first_steps(rates)
        # Only a number that this basis cannot move may have another slope, and if so no other basis can move it.
        blocked = np.flatnonzero(np.isinf(np.maximum(firm.utmost, yielding.utmost)))
        gains = both_ways(rates, blocked).columns(self._tight, np.full(len(self._tight), -1))
        jumps, has_no_optimum = CheckedArray.zeros(2 * count), np.zeros(2 * count, bool)
        is_sure = np.ones(2 * count, bool)
        jumps[blocked], has_no_optimum[blocked], is_sure[blocked] = self._prices.greatest(gains)
        slope = CheckedArray.of([number.slope for number in varied]).times(self._sense * signs)
        slopes = CheckedArray.joined([slope, slope]) - jumps.times(self._sense * np.repeat([-1, 1], count))
        is_sure &= slopes.is_precise | has_no_optimum

        moves = ~has_no_optimum & (jumps.values == 0)
        steps = self._plans.longest_steps(rates, firm, yielding, moves)
        steps.numbers[~moves], steps.is_infinite[~moves] = CheckedArray.zeros(1), False
        now, ends, are_sure = _ends(varied, steps._replace(is_sure=is_sure & (steps.is_sure | ~moves)))
        prices = _pairs(slopes.values, has_no_optimum)
        return _where_sure(map(Ranging, now, slope.values.tolist(), ends, prices), are_sure)

    def entries(self, rows: Indices) -> list[Ends | None]:
        """Return the ends of the entries of these rows, which are given by their columns, by row and variable."""
        vertex, entries = self._vertex, self._vertex.entries
        entries = entries.at(np.lexsort((entries.columns, entries.rows)))
        indices, variables, now = entries.at(np.isin(entries.rows + vertex.program.size, rows))
        distinct, own = np.unique(indices + vertex.program.size, return_inverse=True)
        of_rows = CheckedLimits.of(self._bound_rates(distinct, 0 * distinct), self._slacks)
        of_costs = CheckedLimits.of(self._cost_rates, self._losses)
        x = self._point[variables]
        y = CheckedArray.of([vertex.gain(row) for row in distinct.tolist()])[own]
        edges = self._edges.columns(distinct)
        edges.places.sort_indices()
        t = edges.numbers_at(edges.places[variables, own])
        lows, highs, is_sure = checked_entry_ends(now, t, x, y, of_rows.at(own), of_costs.at(variables))
        is_sure &= (of_rows.is_sure[own] | (x.values == 0)) & (of_costs.is_sure[variables] | (y.values == 0))
        pairs = zip(_finite(lows), _finite(highs), strict=True)
        return [pair if sure else None for pair, sure in zip(pairs, is_sure.tolist(), strict=True)]

    def _bound_rates(self, columns: Indices, signs: Indices) -> CheckedMatrix:
        """Return how the slacks change as the upper (sign 1), the lower (−1) or both (0) bounds of each column rise."""
        from scipy.sparse import csr_array  # slow to import

        vertex, slacks = self._vertex, self._vertex.slacks
        own: dict[int, list[tuple[int, int]]] = {}
        for index, (column, sign) in enumerate(zip(slacks.columns.tolist(), slacks.signs.tolist(), strict=True)):
            own.setdefault(column, []).append((index, sign))
        is_carried, cells = [], []
        for row, (column, sign) in enumerate(zip(columns.tolist(), signs.tolist(), strict=True)):
            moves_both = not sign or vertex.program.is_fixed(column)
            is_carried.append(column not in vertex.basis.position if moves_both else vertex.rests_on(column, sign))
            cells += [(row, index, -side) for index, side in own.get(column, ()) if moves_both or side != sign]
        places = self._slack_rates.columns(columns, np.array(is_carried, np.intp)).transposed().places
        rows, indices, units = np.array(cells, np.int32).reshape(-1, 3).T
        # A carried column meets a moving bound of its own with the places of 1 and −1, which cancel.
        places = places + csr_array((units * ONE, (rows, indices)), shape=places.shape)
        return replace(self._edges, places=places)


def _ends(varied: Sequence[VariedNumber], steps: Maxima) -> tuple[list[float], list[Ends], Mask]:
    """Return each number, the ends to which its two steps lead, and whether those are sure."""
    now = CheckedArray.of([number.now for number in varied]).times(np.array([number.sign for number in varied]))
    ends = CheckedArray.joined([now, now]) + steps.numbers.times(np.repeat([-1, 1], len(now)))
    is_sure = (steps.is_sure & ends.is_precise).reshape(2, -1).all(axis=0)
    return now.values.tolist(), _pairs(ends.values, steps.is_infinite), np.asarray(is_sure)


def _where_sure(rangings: Iterable[Ranging], is_sure: Mask) -> list[Ranging | None]:
    return [ranging if sure else None for ranging, sure in zip(rangings, is_sure.tolist(), strict=True)]


def _pairs(values: Array, is_missing: Mask) -> list[Ends]:
    """Pair the first half of the values with the second."""
    listed, count = _finite(np.where(is_missing, np.inf, values)), len(values) // 2
    return list(zip(listed[:count], listed[count:], strict=True))


def _finite(values: Array) -> list[float | None]:
    listed: list[float | None] = np.where(np.isinf(values), None, values.astype(object)).tolist()  # type: ignore[call-overload]
    return listed
