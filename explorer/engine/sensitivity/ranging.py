"""Prices, ranges and value curves at one objective, in the signs that the problem was stated in."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple, TypeAlias

from explorer.engine.control import AnalysisStopped, checkpoint, report_progress, run_limits, seconds_left
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.sensitivity.rhs import RightHandSide, right_hand_sides_of

Ends: TypeAlias = tuple[Scalar | None, Scalar | None]  # None is infinite
_SECONDS_FOR_HALF_A_CURVE = 2.0


class Ranging(NamedTuple):
    """The optimal value near the present value of one number."""

    now: Scalar
    slope: Scalar  # a row's price, or a variable's amount
    ends: Ends  # between which that slope holds
    # The slopes to the left and to the right, each None where there is no optimum. A cost may come without them.
    slopes: tuple[Scalar | None, ...] = ()

    @property
    def allowable(self) -> Ends:
        """The decrease and the increase that lead to the `ends`."""
        low, high = self.ends
        return None if low is None else self.now - low, None if high is None else high - self.now

    @property
    def is_kink(self) -> bool:
        """Whether a one-sided slope differs from `slope`, so that the present value is a breakpoint."""
        return any(slope != self.slope for slope in self.slopes) if self.slopes else self.now in self.ends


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


class Curve(NamedTuple):
    """The optimal value over one number, from left to right. Beyond an end that is final, there is no optimum."""

    pieces: list[LinearPiece]
    is_final: tuple[bool, bool] = (True, True)  # at each end; otherwise time ran out there


class Piece(NamedTuple):
    """A longest interval on which the maximum has one slope. Beyond the last piece there is no optimum."""

    slope: Scalar
    end: Scalar | None  # how far from the start; None is infinite


class VariedNumber(NamedTuple):
    """A right-hand side or cost that is varied, as the maximising simplex method has it."""

    now: Scalar
    slope: Scalar
    sign: int  # times `now`, it gives what the problem states
    pieces: Callable[[int], Iterator[Piece]]  # for a direction


class Ranges(ABC):
    """An optimal basis and what follows from it. Each result is computed when it is first read."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._curves: dict[tuple[str, int], Curve] = {}

    @property
    @abstractmethod
    def plan(self) -> Array: ...

    @property
    @abstractmethod
    def value(self) -> Scalar: ...

    @cached_property
    @abstractmethod
    def slacks(self) -> Sequence[Scalar]:
        """How far the plan is from each of `right_hand_sides`."""

    @cached_property
    @abstractmethod
    def reduced_costs(self) -> Array:
        """The vector c − Aᵀp for the prices p, which equals the multipliers of the bounds."""

    @cached_property
    @abstractmethod
    def entries(self) -> list[EntryRanging]:
        """The ranging of each non-zero matrix entry."""

    @abstractmethod
    def _rhs(self, index: int) -> VariedNumber: ...

    @abstractmethod
    def _cost(self, variable: int) -> VariedNumber: ...

    @cached_property
    def right_hand_sides(self) -> list[RightHandSide]:
        return right_hand_sides_of(self.model.problem)

    @cached_property
    def prices(self) -> list[Scalar]:
        """The shadow price of each of `right_hand_sides`."""
        return [self.model.sign * varied.sign * varied.slope for varied in self._varied_rows]

    @cached_property
    def rows(self) -> list[Ranging]:
        """The ranging of each of `right_hand_sides`."""
        report_progress("ranging the right-hand sides")
        return self._row_rangings()

    @cached_property
    def costs(self) -> list[Ranging]:
        """The ranging of each variable's objective coefficient."""
        report_progress("ranging the costs")
        return self._cost_rangings()

    @cached_property
    def reported(self) -> dict[str, int]:
        """For each row's name, the index of the right-hand side that answers for it.

        Of two sides, it is the one with a price, or else the one with less slack.
        """
        chosen: dict[str, int] = {}
        ranks = [(not price, slack) for slack, price in zip(self.slacks, self.prices, strict=True)]
        for index, rhs in enumerate(self.right_hand_sides):
            if rhs.name not in chosen or ranks[index] <= ranks[chosen[rhs.name]]:
                chosen[rhs.name] = index
        return chosen

    def coefficient(self, variable: int) -> Scalar:
        """Return a variable's exact objective coefficient, as the problem states it."""
        return self.model.sign * self._cost(variable).now

    def rhs_curve(self, index: int) -> Curve:
        """Return the optimal value over one of `right_hand_sides`. Beyond its final ends no plan is feasible."""
        return self._cached_curve(("rhs", index), self._rhs(index))

    def cost_curve(self, variable: int) -> Curve:
        """Return the optimal value over a cost. Beyond its final ends the problem is unbounded."""
        return self._cached_curve(("cost", variable), self._cost(variable))

    @cached_property
    def _varied_rows(self) -> list[VariedNumber]:
        return [self._rhs(index) for index in range(len(self.right_hand_sides))]

    def _row_rangings(self) -> list[Ranging]:
        return [self._ranging(varied) for varied in self._varied_rows]

    def _cost_rangings(self) -> list[Ranging]:
        return [self._ranging(self._cost(variable)) for variable in range(len(self.plan))]

    def _cached_curve(self, key: tuple[str, int], varied: VariedNumber) -> Curve:
        if key not in self._curves:
            curve = self._curve(varied)
            if seconds_left() <= 0:  # the caller's limit cut it short, and another call may get further
                return curve
            self._curves[key] = curve
        return self._curves[key]

    def _pieces(self, varied: VariedNumber, direction: int) -> Iterator[Piece]:
        """Yield the pieces to the left (−1) or right (1), with the slopes and ends that the problem would state."""
        checkpoint()
        for slope, end in varied.pieces(direction * varied.sign):
            stated = None if end is None else varied.now * varied.sign + end * direction
            yield Piece(self.model.sign * varied.sign * slope, stated)

    def _ranging(self, varied: VariedNumber) -> Ranging:
        now, slope = varied.sign * varied.now, self.model.sign * varied.sign * varied.slope
        left, right = (next(self._pieces(varied, direction), None) for direction in (-1, 1))
        low, high = (piece.end if piece and piece.slope == slope else now for piece in (left, right))
        return Ranging(now, slope, (low, high), (left.slope if left else None, right.slope if right else None))

    def _curve(self, varied: VariedNumber) -> Curve:
        now = varied.sign * varied.now
        (left, is_left_final), (right, is_right_final) = (self._half_curve(varied, now, way) for way in (-1, 1))
        if left and right and left[0].slope == right[0].slope:
            right[0] = right[0]._replace(low=left.pop(0).low)
        pieces = [*left[::-1], *right] or [LinearPiece(now, now, EXACT.number(0), self.value)]
        return Curve(pieces, (is_left_final, is_right_final))

    def _half_curve(self, varied: VariedNumber, start: Scalar, direction: int) -> tuple[list[LinearPiece], bool]:
        """Return the pieces in one direction that are found in time, and whether they are all."""
        value, pieces = self.value, []
        with suppress(AnalysisStopped), run_limits(_SECONDS_FOR_HALF_A_CURVE):
            for slope, end in self._pieces(varied, direction):
                low, high = (start, end) if direction > 0 else (end, start)
                pieces.append(LinearPiece(low, high, slope, value - slope * start))
                if end is not None:
                    start, value = end, value + slope * (end - start)
            return pieces, True
        return pieces, False
