"""All ranges of an optimal vertex at once, in checked floats. Each one that is in doubt is None."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.engine.numeric.checked_array import CheckedArray
from explorer.engine.numeric.checked_matrix import ONE, CheckedMatrix
from explorer.engine.numeric.types import Array, Indices, Mask, Scalar
from explorer.engine.sensitivity.ranging import Ends, Ranging, VariedNumber
from explorer.engine.sensitivity.sparse.face import Face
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
        return self._rangings(varied, self._cost_rates, self._prices, self._plans, self._ties, 1)

    def rows(self, varied: Sequence[VariedNumber], columns: Indices) -> list[Ranging | None]:
        """Return the ranging of each right-hand side, whose row has this column."""
        signs = np.array([number.sign for number in varied], np.intp)
        rates = self._bound_rates(columns, signs).rows(np.arange(len(signs)), signs)
        return self._rangings(varied, rates, self._plans, self._prices, self._tight, -1)

    def entries(self, rows: Indices, variables: Indices, now: Sequence[Scalar]) -> list[Ends | None]:
        """Return the ends of each of these matrix entries, whose rows are given by their columns."""
        vertex, columns = self._vertex, range(self._vertex.program.width)
        distinct, own = np.unique(rows, return_inverse=True)
        of_rows = CheckedLimits.of(self._bound_rates(distinct, 0 * distinct), self._slacks)
        of_costs = CheckedLimits.of(self._cost_rates, self._losses)
        x = CheckedArray.of([vertex.at(column) for column in columns[: vertex.program.size]])[variables]
        y = CheckedArray.of([vertex.gain(row) for row in distinct.tolist()])[own]
        edges = self._edges.columns(distinct)
        edges.places.sort_indices()
        t = edges.pool[edges.places[variables, own]]
        lows, highs, is_sure = checked_entry_ends(
            CheckedArray.of(now), t, x, y, of_rows.at(own), of_costs.at(variables)
        )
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

    def _rangings(
        self, varied: Sequence[VariedNumber], rates: CheckedMatrix, face: Face, other: Face, zeros: Indices, bend: int
    ) -> list[Ranging | None]:
        """Range numbers that change the levels of one face. The maximum is convex (bend 1) or concave (−1) in them.

        Where no step is possible, the slope is another, and the `other` face tells by how much.
        """
        count = len(varied)
        which, directions = np.tile(np.arange(count), 2), np.repeat([-1, 1], count)
        signs = np.array([number.sign for number in varied], np.intp)[which]
        rates = rates.rows(which, directions * signs)
        firm, yielding = face.first_steps(rates)
        # Only a number that this basis cannot move may have another slope, and if so no other basis can move it.
        blocked = np.flatnonzero(np.isinf(np.maximum(firm.utmost, yielding.utmost)))
        gains = rates.rows(blocked, np.full(len(blocked), -1)).columns(zeros)
        jumps, has_no_optimum = CheckedArray.zeros(2 * count), np.zeros(2 * count, bool)
        is_sure = np.ones(2 * count, bool)
        jumps[blocked], has_no_optimum[blocked], is_sure[blocked] = other.greatest(gains)
        moves = ~has_no_optimum & (jumps.values == 0)
        steps, is_endless, is_step_sure = face.longest_steps(rates, firm, yielding, moves)
        steps[~moves], is_endless[~moves] = CheckedArray.zeros(1), False
        now = CheckedArray.of([number.sign * number.now for number in varied])[which]
        ends = now + steps.times(directions)
        is_sure &= ~moves | (is_step_sure & ends.is_precise)
        slope = CheckedArray.of([number.slope for number in varied])[which].times(self._sense * signs)
        slopes = slope + jumps.times(self._sense * bend * directions)
        is_sure &= slopes.is_precise | has_no_optimum

        parts = (now.values[:count].tolist(), slope.values[:count].tolist())
        pairs = (_pairs(ends.values, is_endless), _pairs(slopes.values, has_no_optimum))
        are_sure = (is_sure[:count] & is_sure[count:]).tolist()
        return [Ranging(*fields) if sure else None for sure, *fields in zip(are_sure, *parts, *pairs, strict=True)]


def _pairs(values: Array, is_missing: Mask) -> list[Ends]:
    """Pair the first half of the values with the second."""
    listed, count = _finite(np.where(is_missing, np.inf, values)), len(values) // 2
    return list(zip(listed[:count], listed[count:], strict=True))


def _finite(values: Array) -> list[float | None]:
    listed: list[float | None] = np.where(np.isinf(values), None, values.astype(object)).tolist()  # type: ignore[call-overload]
    return listed
