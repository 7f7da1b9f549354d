"""The optimal face of a program or of its dual, and how far a number can move before the face is empty.

A plan stays optimal while some dual solution still fits it, and a price holds while some plan still fits the prices.
Where the optimum is not degenerate the face is a point, and one ratio test answers. Elsewhere it takes a small LP.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.engine.numeric.checked_array import PRECISION, CheckedArray
from explorer.engine.numeric.checked_matrix import CheckedMatrix
from explorer.engine.numeric.types import Array, Indices, Mask
from explorer.engine.sensitivity.sparse.certificates import proved_maxima

_CELLS_AT_ONCE = 150_000  # programs times their rows and columns
_MAX_CELLS = 3_000_000  # of the dense matrix that they share
_TIE = 1e-12
_NEARLY_ZERO = 1e-220  # in place of a level of zero; far smaller than any other


class Maxima(NamedTuple):
    """A number for each question, which is zero or more, or infinite. Only those that are `is_sure` mean anything."""

    numbers: CheckedArray
    is_infinite: Mask
    is_sure: Mask


class RatioTest(NamedTuple):
    """For each row of rates, the condition that a step meets first."""

    winners: Indices  # among the entries, or −1 if no condition is met
    steepness: Array  # the reciprocal of the step, or 0
    utmost: Array  # what that could be at most, given the errors


def ratio_test(rates: CheckedMatrix, levels: CheckedArray, sign: int, applies: Mask | None = None) -> RatioTest:
    """Return how far each row of rates, times a sign, can be added to the precise levels before one is negative."""
    count, starts, columns = len(rates), rates.places.indptr, rates.entry_columns
    weights = -sign / np.maximum(levels.values, _NEARLY_ZERO) * (1 if applies is None else applies)
    slopes, imprecise = weights.take(columns), rates.imprecise_entries
    slopes *= rates.values
    entries, slopes[imprecise] = rates.numbers_at(rates.places.data[imprecise]), 0
    steepness, winners, lengths = np.zeros(count), np.full(count, -1), np.diff(starts)
    steepness[lengths > 0] = np.maximum.reduceat(slopes, starts[:-1][lengths > 0]).clip(min=0)
    wins = np.flatnonzero(slopes == np.where(steepness > 0, steepness, np.nan).repeat(lengths))
    winners[rates.rows_of(wins)], utmost = wins, steepness.copy()
    worst = (entries.values - sign * entries.errors) * weights[columns[imprecise]]
    np.maximum.at(utmost, rates.rows_of(imprecise), worst)
    for found in (steepness, utmost):
        found[found > _NEARLY_ZERO**-0.6] = np.inf
    return RatioTest(winners, steepness, utmost)


def both_ways(rates: CheckedMatrix, chosen: Indices) -> CheckedMatrix:
    """Return chosen rows of the matrix that has the negatives of all rows of rates, and then those rows."""
    return rates.rows(chosen % len(rates), np.where(chosen < len(rates), -1, 1))


class Face:
    """The points w ≥ 0 with levels + matrix·w ≥ 0. No level is negative."""

    def __init__(self, levels: CheckedArray, matrix: CheckedMatrix) -> None:
        self.levels, self.matrix = levels, matrix

    def first_steps(self, rates: CheckedMatrix) -> tuple[RatioTest, RatioTest]:
        """Return the ratio tests at w = 0: of the firm levels, which no point of the face raises, and of the others.

        They are those of the rows of `both_ways`.
        """
        is_raised = np.zeros(len(self.levels), bool)
        is_raised[self.matrix.rows_of(self.matrix.may_be_positive())] = True

        def test(applies: Mask) -> RatioTest:
            down, up = (ratio_test(rates, self.levels, sign, applies) for sign in (-1, 1))
            return RatioTest(*map(np.append, down, up))

        return test(~is_raised), test(is_raised)

    def longest_steps(self, rates: CheckedMatrix, firm: RatioTest, yielding: RatioTest, wanted: Mask) -> Maxima:
        """Return the largest multiple of each wanted row of `both_ways` that leaves a point, added to the levels."""
        steps = self._steps_of(rates, firm)
        unsettled = np.flatnonzero(wanted & (yielding.utmost > firm.steepness * (1 + _TIE)))
        found = self._solve(both_ways(rates, unsettled), are_rates=True)
        is_shorter = ~found.is_infinite & (found.numbers.values * (1 + _TIE) < _reciprocal(firm.utmost[unsettled]))
        shorter = unsettled[is_shorter]
        steps.numbers[shorter], steps.is_infinite[shorter] = found.numbers[is_shorter], False
        steps.is_sure[shorter] = True
        steps.is_sure[unsettled] &= found.is_sure
        return steps

    def greatest(self, gains: CheckedMatrix) -> Maxima:
        """Return the maximum over the face of each row of gains."""
        count, gaining = len(gains), np.unique(gains.rows_of(gains.may_be_positive()))
        found = Maxima(CheckedArray.zeros(count), np.zeros(count, bool), np.ones(count, bool))
        solved = self._solve(gains.rows(gaining), are_rates=False)
        found.numbers[gaining], found.is_infinite[gaining], found.is_sure[gaining] = solved
        return found

    def _steps_of(self, rates: CheckedMatrix, test: RatioTest) -> Maxima:
        is_met, steps = test.winners >= 0, CheckedArray.zeros(2 * len(rates))
        winners, falls = test.winners[is_met], np.repeat([1, -1], len(rates))[is_met]
        steps[is_met] = self.levels[rates.entry_columns[winners]] / rates.numbers_at(falls * rates.places.data[winners])
        return Maxima(steps, ~is_met, steps.is_precise & (test.utmost <= test.steepness * (1 + PRECISION)))

    def _solve(self, questions: CheckedMatrix, are_rates: bool) -> Maxima:
        """Solve an LP for each row, which is a column of rates with a gain of 1, or else the gains of the others."""
        count = len(questions)
        found = Maxima(CheckedArray.zeros(count), np.zeros(count, bool), np.zeros(count, bool))
        if not count:
            return found
        of_rows, of_columns = self._blocks
        for chosen, blocks in self._batches(questions, of_rows if are_rates else of_columns):
            rows, columns = np.flatnonzero(np.isin(of_rows, blocks)), np.flatnonzero(np.isin(of_columns, blocks))
            if len(rows) * len(columns) > _MAX_CELLS:
                continue
            gains = CheckedArray.zeros((len(chosen), len(columns) + 1))
            # One more constraint, 0 ≥ 0, spares the simplex method an empty ratio test.
            levels = CheckedArray.joined([self.levels[rows], CheckedArray.zeros(1)])
            matrix, own = (
                CheckedArray.zeros((len(levels), len(columns))),
                CheckedArray.zeros((len(chosen), len(levels))),
            )
            matrix[:-1] = self.matrix.rows(rows).columns(columns).dense()
            if are_rates:
                own[:, :-1], gains[:, -1] = questions.rows(chosen).columns(rows).dense(), CheckedArray.ones(1)
            else:
                gains[:, :-1] = questions.rows(chosen).columns(columns).dense()
            found.numbers[chosen], found.is_infinite[chosen], found.is_sure[chosen] = proved_maxima(
                levels, matrix, own, gains
            )
        return found

    @cached_property
    def _blocks(self) -> tuple[Array, Array]:
        """The independent block of the matrix to which each row and each column belongs, or −1 for an empty row."""
        from scipy.sparse import coo_array  # slow to import
        from scipy.sparse.csgraph import connected_components

        (height, width), rows = self.matrix.places.shape, self.matrix.entry_rows
        links = coo_array((np.ones(len(rows)), (rows, height + self.matrix.entry_columns)), (height + width,) * 2)
        _, blocks = connected_components(links, directed=False)
        return np.where(np.diff(self.matrix.places.indptr) > 0, blocks[:height], -1), blocks[height:]

    def _batches(self, questions: CheckedMatrix, block_of: Indices) -> Iterator[tuple[Indices, Indices]]:
        """Yield questions that are few enough to solve together, and the blocks that they touch."""
        sizes = np.bincount(np.concatenate(self._blocks) + 1)[1:]
        waiting = [np.arange(len(questions))]
        while waiting:
            chosen = waiting.pop()
            is_touched = np.zeros(len(sizes) + 1, bool)
            is_touched[block_of[questions.places[chosen].indices]] = True
            blocks = np.flatnonzero(is_touched[:-1])
            if len(chosen) > 1 and len(chosen) * sizes[blocks].sum() > _CELLS_AT_ONCE:
                waiting += np.array_split(chosen, 2)
            else:
                yield chosen, blocks


def _reciprocal(values: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.asarray(1 / values)
