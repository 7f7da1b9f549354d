"""Prices, ranges and value curves at one objective, in the signs that the problem was stated in."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.engine.control import AnalysisStopped, NumericalError, checkpoint, report_progress, run_limits
from explorer.engine.lp.base import Optimum
from explorer.engine.lp.pivoting import End, reoptimise
from explorer.engine.lp.tableau import Tableau
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, as_floats
from explorer.engine.numeric.checked_array import Numbers, checked
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.sensitivity.matrix_entries import entry_changes
from explorer.engine.sensitivity.parametric import Piece, along_coefficient, along_offset
from explorer.engine.sensitivity.rhs import RightHandSide, right_hand_sides_of

Ends: TypeAlias = tuple[Scalar | None, Scalar | None]  # None is infinite
_MAX_RESIDUAL = 1e-7  # relative to the size of the terms
_SECONDS_ON_REQUEST = 10.0  # for each result that is asked for after the run


class Ranging(NamedTuple):
    """The optimal value near the present value of one number."""

    now: Scalar
    slope: Scalar  # a row's price, or a variable's amount
    ends: Ends  # between which that slope holds
    slopes: Ends  # to the left and to the right; None where there is no optimum

    @property
    def is_kink(self) -> bool:
        """Whether a one-sided slope differs from `slope`, so that the present value is a breakpoint."""
        return bool(self.slopes[0] != self.slope or self.slopes[1] != self.slope)


class LinearPiece(NamedTuple):
    """An interval on which the optimal value is intercept + slope·number. An end that is None is infinite."""

    low: Scalar | None
    high: Scalar | None
    slope: Scalar
    intercept: Scalar

    def at(self, number: Scalar) -> Scalar:
        return self.intercept + self.slope * number


class EntryRanging(NamedTuple):
    """A matrix entry, and the ends between which it keeps the basis optimal."""

    rhs: RightHandSide  # of its row
    variable: int
    now: Scalar
    ends: Ends


class _VariedNumber(NamedTuple):
    """A right-hand side or cost that is varied, as the tableau has it."""

    now: Numbers
    slope: Numbers
    sign: int  # times `now`, it gives what the problem states
    pieces: Callable[[int], Iterator[Piece]]  # for a direction


@dataclass(frozen=True, eq=False)
class SensitivityRanges:
    """An optimal tableau and what follows from it. Each result is computed when it is first read."""

    model: Model
    exact_objective: Array  # the direction in which plans get better
    tableau: Tableau
    _curves: dict[tuple[str, int], list[LinearPiece]] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, model: Model, objective: Array) -> "SensitivityRanges | None":
        """Solve for an objective given in either arithmetic. Return None if it has no optimum."""
        region, exact_objective = model.region, EXACT.array(objective)
        objective = model.arithmetic.array(objective)
        if not isinstance(optimum := region.maximize_with_exact_fallback(objective), Optimum):
            return None
        priced = np.flatnonzero(optimum.multipliers)[::-1]
        # The solver gives no basis, so one is built from the priced rows first, then from the other tight ones.
        start = Tableau.at(region, exact_objective, [*priced, *region.active_rows(optimum.point)[::-1]])
        (end,) = deque(reoptimise(start), maxlen=1)
        assert isinstance(end, End)
        if end.status != "optimal":
            raise NumericalError
        if model.arithmetic is FLOAT and not _has_small_residuals(end.tableau, objective):
            raise NumericalError
        return cls(model, exact_objective, end.tableau)

    def for_objective(self, objective: Array) -> "SensitivityRanges | None":
        """Return all ranges for another objective, or None if it has no optimum or they cannot be found in time."""
        with suppress(AnalysisStopped), run_limits(_SECONDS_ON_REQUEST):
            if ranges := self.of(self.model, objective):
                _ = ranges.value, ranges.rows, ranges.costs, ranges.entries  # computed now, under the time limit
            return ranges
        return None

    @cached_property
    def objective(self) -> Array:
        return self.exact_objective if self.model.arithmetic is EXACT else as_floats(self.exact_objective)

    @property
    def plan(self) -> Array:
        return self.tableau.plan

    @property
    def value(self) -> Scalar:
        return stated_value(self.model, self.tableau)

    @cached_property
    def right_hand_sides(self) -> list[RightHandSide]:
        return right_hand_sides_of(self.model.problem)

    @cached_property
    def prices(self) -> list[Scalar]:
        """The shadow price of each of `right_hand_sides`."""
        multipliers = self.tableau.multipliers
        return [self.model.sign * rhs.side.sign * multipliers[rhs.row] for rhs in self.right_hand_sides]

    @cached_property
    def rows(self) -> list[Ranging]:
        """The ranging of each of `right_hand_sides`."""
        report_progress("ranging the right-hand sides")
        return [self._ranging(self._rhs(rhs)) for rhs in self.right_hand_sides]

    @cached_property
    def costs(self) -> list[Ranging]:
        """The ranging of each variable's objective coefficient."""
        report_progress("ranging the costs")
        return [self._ranging(self._cost(variable)) for variable in range(len(self.plan))]

    @cached_property
    def reduced_costs(self) -> Array:
        """The vector c − Aᵀp for the prices p, which equals the multipliers of the bounds."""
        is_bound = np.ones(len(self.model.region), bool)
        is_bound[[rhs.row for rhs in self.right_hand_sides]] = False
        multipliers, normals = self.tableau.multipliers[is_bound], self.model.region.normals[is_bound]
        return np.asarray(self.model.sign * self.model.arithmetic.matmul(multipliers, normals))

    @cached_property
    def reported(self) -> dict[str, int]:
        """For each row's name, the index of the right-hand side that answers for it.

        Of two sides, it is the one with a price, or else the one with less slack.
        """
        chosen: dict[str, int] = {}
        slacks = self.tableau.slacks
        ranks = [(not price, slacks[rhs.row]) for rhs, price in zip(self.right_hand_sides, self.prices, strict=True)]
        for index, rhs in enumerate(self.right_hand_sides):
            if rhs.name not in chosen or ranks[index] <= ranks[chosen[rhs.name]]:
                chosen[rhs.name] = index
        return chosen

    @cached_property
    def entries(self) -> list[EntryRanging]:
        """The ranging of each non-zero matrix entry."""
        report_progress("ranging the matrix entries")
        found: dict[tuple[str, int], EntryRanging] = {}
        for rhs in self.right_hand_sides:
            normal = self.model.region.normals[rhs.row]
            sides = [other.row for other in self.right_hand_sides if other.name == rhs.name]
            for variable in np.flatnonzero(normal).tolist():
                checkpoint()
                ends = self._entry_ends(rhs, variable, sides)
                if other_side := found.get((rhs.name, variable)):
                    ends = self._two_sided_ends(rhs, other_side, ends)
                found[rhs.name, variable] = EntryRanging(rhs, variable, rhs.side.sign * normal[variable], ends)
        return list(found.values())

    def _entry_ends(self, rhs: RightHandSide, variable: int, sides: list[int]) -> Ends:
        sign, changes = rhs.side.sign, entry_changes(self.tableau, rhs.row, variable, sides)
        entry = self.tableau.number(self.model.region.exact.normals[rhs.row, variable])
        low, high = (None if change is None else sign * checked(entry + change) for change in changes)
        return (low, high) if sign > 0 else (high, low)

    def _two_sided_ends(self, rhs: RightHandSide, other_side: EntryRanging, ends: Ends) -> Ends:
        """Combine an entry's ranges in the two sides of a row.

        Both sides change together, so while one is tight the other keeps its distance.
        """
        if self.tableau.column_of(rhs.row) is not None:
            return ends
        if self.tableau.column_of(other_side.rhs.row) is not None:
            return other_side.ends
        lows, highs = ([end for end in pair if end is not None] for pair in zip(ends, other_side.ends, strict=True))
        return max(lows, default=None), min(highs, default=None)

    def rhs_curve(self, rhs: RightHandSide) -> list[LinearPiece] | None:
        """Return the optimal value over a right-hand side, from left to right. Beyond its ends no plan is feasible.

        None says that the curve could not be traced in time, or not accurately in floats.
        """
        return self._cached_curve(("rhs", rhs.row), self._rhs(rhs))

    def cost_curve(self, variable: int) -> list[LinearPiece] | None:
        """Return the optimal value over a cost, as `rhs_curve` does. Beyond its ends the problem is unbounded."""
        return self._cached_curve(("cost", variable), self._cost(variable))

    def _cached_curve(self, key: tuple[str, int], varied: _VariedNumber) -> list[LinearPiece] | None:
        if key not in self._curves:
            with suppress(AnalysisStopped), run_limits(_SECONDS_ON_REQUEST):
                self._curves[key] = self._curve(varied)
        return self._curves.get(key)

    def _rhs(self, rhs: RightHandSide) -> _VariedNumber:
        tableau, row = self.tableau, rhs.row
        column = tableau.column_of(row)
        slope = tableau.number(0) if column is None else -tableau.numbers[-1, column]
        now = tableau.number(self.model.region.exact.offsets[row])
        return _VariedNumber(now, slope, rhs.side.sign, partial(along_offset, tableau, row))

    def _cost(self, variable: int) -> _VariedNumber:
        tableau = self.tableau
        now = tableau.number(self.exact_objective[variable])
        slope = tableau.numbers[len(tableau.region) + variable, -1]
        return _VariedNumber(now, slope, self.model.sign, partial(along_coefficient, tableau, variable))

    def _pieces(self, varied: _VariedNumber, direction: int) -> Iterator[Piece]:
        """Yield the pieces to the left (−1) or right (1), with the slopes and ends that the problem would state."""
        for slope, end in varied.pieces(direction * varied.sign):
            checkpoint()
            has_changed = checked(slope - varied.slope)  # pivots that leave a slope alone still round it
            stated = self.model.sign * varied.sign * checked(slope if has_changed else varied.slope)
            yield Piece(stated, None if end is None else checked(varied.now * varied.sign + end * direction))

    def _ranging(self, varied: _VariedNumber) -> Ranging:
        now = varied.sign * checked(varied.now)
        slope = self.model.sign * varied.sign * checked(varied.slope)
        left, right = (next(self._pieces(varied, direction), None) for direction in (-1, 1))
        low, high = (piece.end if piece and piece.slope == slope else now for piece in (left, right))
        return Ranging(now, slope, (low, high), (left.slope if left else None, right.slope if right else None))

    def _curve(self, varied: _VariedNumber) -> list[LinearPiece]:
        now = varied.sign * checked(varied.now)
        left, right = (list(self._half_curve(varied, now, direction)) for direction in (-1, 1))
        if left and right and left[0].slope == right[0].slope:
            right[0] = right[0]._replace(low=left.pop(0).low)
        return [*left[::-1], *right] or [LinearPiece(now, now, self.model.arithmetic.number(0), self.value)]

    def _half_curve(self, varied: _VariedNumber, start: Scalar, direction: int) -> Iterator[LinearPiece]:
        value = self.value
        for slope, end in self._pieces(varied, direction):
            low, high = (start, end) if direction > 0 else (end, start)
            yield LinearPiece(low, high, slope, value - slope * start)
            if end is not None:
                start, value = end, value + slope * (end - start)


def stated_value(model: Model, tableau: Tableau) -> Scalar:
    """Return the tableau's objective value as the problem states it. Raise `NumericalError` if it is imprecise."""
    return checked(tableau.numbers[-1, -1] * model.sign + tableau.number(model.problem.offset))


def _has_small_residuals(tableau: Tableau, objective: Array) -> bool:
    """Return whether a float tableau's plan and prices fit the rows that it came from."""
    region, plan, prices = tableau.region, tableau.plan, tableau.multipliers
    sizes = np.abs(region.normals)
    primal = np.abs(region.offsets - region.normals @ plan - tableau.slacks)
    dual = np.abs(prices @ region.normals - objective)
    return bool(
        (primal <= _MAX_RESIDUAL * (sizes @ np.abs(plan) + np.abs(region.offsets))).all()
        and (dual <= _MAX_RESIDUAL * (np.abs(prices) @ sizes + np.abs(objective))).all()
    )
