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
from explorer.engine.sensitivity.rhs import RightHandSide, limits_of

Ends: TypeAlias = tuple[Scalar | None, Scalar | None]  # None is infinite
_AGREEMENT = 1e-7
_SECONDS_ON_REQUEST = 10.0  # for each result that is asked for after the run


class Ranging(NamedTuple):
    """The optimal value near the present value of one number."""

    now: Scalar
    slope: Scalar  # a row's price, or a variable's amount
    ends: Ends  # between which that slope holds
    slopes: Ends  # to the left and to the right; None where there is no optimum

    @property
    def is_kink(self) -> bool:
        return bool(self.slopes[0] != self.slope or self.slopes[1] != self.slope)


class LinearPiece(NamedTuple):
    """On it, the optimal value is intercept + slope·number."""

    low: Scalar | None
    high: Scalar | None
    slope: Scalar
    intercept: Scalar

    def at(self, number: Scalar) -> Scalar:
        return self.intercept + self.slope * number


class Entry(NamedTuple):
    limit: RightHandSide
    variable: int
    now: Scalar
    ends: Ends


class _Number(NamedTuple):
    """A number of the problem, whose sign times the tableau's own is what the problem states."""

    now: Numbers
    slope: Numbers
    sign: int
    walk: Callable[[int], Iterator[Piece]]


@dataclass(frozen=True, eq=False)
class SensitivityRanges:
    model: Model
    exact_objective: Array  # the direction in which plans get better
    tableau: Tableau
    _curves: dict[tuple[str, int], list[LinearPiece]] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, model: Model, objective: Array) -> "SensitivityRanges | None":
        """Make the study for an objective in either arithmetic. None where there is no optimum."""
        region, exact_objective = model.region, EXACT.array(objective)
        objective = model.arithmetic.array(objective)
        if not isinstance(optimum := region.maximize_with_exact_fallback(objective), Optimum):
            return None
        priced = np.flatnonzero(optimum.multipliers)[::-1]
        start = Tableau.at(region, exact_objective, [*priced, *region.active_rows(optimum.point)[::-1]])
        (end,) = deque(reoptimise(start), maxlen=1)
        assert isinstance(end, End)
        if end.status != "optimal" or (model.arithmetic is FLOAT and not _holds(end.tableau, objective)):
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
    def limits(self) -> list[RightHandSide]:
        return limits_of(self.model.problem)

    @cached_property
    def prices(self) -> list[Scalar]:
        """One for each of `limits`."""
        multipliers = self.tableau.multipliers
        return [self.model.sign * limit.side.sign * multipliers[limit.row] for limit in self.limits]

    @cached_property
    def rows(self) -> list[Ranging]:
        """One for each of `limits`."""
        report_progress("ranging the right-hand sides")
        return [self._ranging(self._limit(limit)) for limit in self.limits]

    @cached_property
    def costs(self) -> list[Ranging]:
        report_progress("ranging the costs")
        return [self._ranging(self._cost(variable)) for variable in range(len(self.plan))]

    @cached_property
    def reduced_costs(self) -> Array:
        """c − Aᵀp, which is what the bounds hold back."""
        is_bound = np.ones(len(self.model.region), bool)
        is_bound[[limit.row for limit in self.limits]] = False
        held = self.model.arithmetic.matmul(self.tableau.multipliers[is_bound], self.model.region.normals[is_bound])
        return np.asarray(self.model.sign * held)

    @cached_property
    def deciding(self) -> list[int]:
        """One of `limits` for each row: of two, the one with a price, or else the nearer one."""
        chosen: dict[str, int] = {}
        slacks = self.tableau.slacks
        ranks = [(not price, slacks[limit.row]) for limit, price in zip(self.limits, self.prices, strict=True)]
        for index, limit in enumerate(self.limits):
            chosen[limit.name] = min(index, chosen.get(limit.name, index), key=ranks.__getitem__)
        return list(chosen.values())

    @cached_property
    def entries(self) -> list[Entry]:
        """The non-zero ones."""
        report_progress("ranging the matrix entries")
        found: dict[tuple[str, int], Entry] = {}
        for limit in self.limits:
            sign, normal = limit.side.sign, self.model.region.normals[limit.row]
            sides = [each.row for each in self.limits if each.name == limit.name]
            for variable in np.flatnonzero(normal).tolist():
                checkpoint()
                now, changes = sign * normal[variable], entry_changes(self.tableau, limit.row, variable, sides)
                entry = self.tableau.number(self.model.region.exact.normals[limit.row, variable])
                low, high = (None if change is None else sign * checked(entry + change) for change in changes[::sign])
                if twin := found.get((limit.name, variable)):
                    low, high = self._common(limit, twin, (low, high))
                found[limit.name, variable] = Entry(limit, variable, now, (low, high))
        return list(found.values())

    def _common(self, limit: RightHandSide, twin: Entry, ends: Ends) -> Ends:
        """Both sides of a row change together, so while one is tight the other keeps its distance."""
        if self.tableau.column_of(limit.row) is not None:
            return ends
        if self.tableau.column_of(twin.limit.row) is not None:
            return twin.ends
        lows, highs = ([end for end in pair if end is not None] for pair in zip(ends, twin.ends, strict=True))
        return max(lows, default=None), min(highs, default=None)

    def limit_curve(self, limit: RightHandSide) -> list[LinearPiece] | None:
        """Return the optimal value over a right-hand side, from left to right. Beyond its ends no plan is feasible.

        None says that the curve could not be traced in time, or not accurately in floats.
        """
        return self._cached_curve(("rhs", limit.row), self._limit(limit))

    def cost_curve(self, variable: int) -> list[LinearPiece] | None:
        """Return the optimal value over a cost, as `limit_curve` does. Beyond its ends the problem is unbounded."""
        return self._cached_curve(("cost", variable), self._cost(variable))

    def _cached_curve(self, key: tuple[str, int], number: _Number) -> list[LinearPiece] | None:
        if key not in self._curves:
            with suppress(AnalysisStopped), run_limits(_SECONDS_ON_REQUEST):
                self._curves[key] = self._curve(number)
        return self._curves.get(key)

    def _limit(self, limit: RightHandSide) -> _Number:
        tableau, row = self.tableau, limit.row
        column = tableau.column_of(row)
        slope = tableau.number(0) if column is None else -tableau.numbers[-1, column]
        now = tableau.number(self.model.region.exact.offsets[row])
        return _Number(now, slope, limit.side.sign, partial(along_offset, tableau, row))

    def _cost(self, variable: int) -> _Number:
        tableau = self.tableau
        now, slope = tableau.number(self.exact_objective[variable]), tableau.numbers[len(tableau.region) + variable, -1]
        return _Number(now, slope, self.model.sign, partial(along_coefficient, tableau, variable))

    def _pieces(self, number: _Number, direction: int) -> Iterator[Piece]:
        """With the slopes and ends that the problem would state."""
        for slope, end in number.walk(direction * number.sign):
            checkpoint()
            # Pivots that leave a slope alone still round it.
            stated = self.model.sign * number.sign * checked(slope if checked(slope - number.slope) else number.slope)
            yield Piece(stated, None if end is None else checked(number.now * number.sign + end * direction))

    def _ranging(self, number: _Number) -> Ranging:
        now, slope = number.sign * checked(number.now), self.model.sign * number.sign * checked(number.slope)
        left, right = (next(self._pieces(number, direction), None) for direction in (-1, 1))
        low, high = (piece.end if piece and piece.slope == slope else now for piece in (left, right))
        return Ranging(now, slope, (low, high), (left and left.slope, right and right.slope))

    def _curve(self, number: _Number) -> list[LinearPiece]:
        now, halves = number.sign * checked(number.now), list[list[LinearPiece]]()
        for direction in (-1, 1):
            halves.append([])
            start, value = now, self.value
            for slope, end in self._pieces(number, direction):
                low, high = (start, end)[::direction]
                halves[-1].append(LinearPiece(low, high, slope, value - slope * start))
                if end is not None:
                    start, value = end, value + slope * (end - start)
        left, right = halves
        if left and right and left[0].slope == right[0].slope:
            right[0] = right[0]._replace(low=left.pop(0).low)
        return [*left[::-1], *right] or [LinearPiece(now, now, self.model.arithmetic.number(0), self.value)]


def stated_value(model: Model, tableau: Tableau) -> Scalar:
    return checked(tableau.numbers[-1, -1] * model.sign + tableau.number(model.problem.offset))


def _holds(tableau: Tableau, objective: Array) -> bool:
    """Whether a float tableau's plan and prices fit the rows that it came from."""
    region, plan, prices = tableau.region, tableau.plan, tableau.multipliers
    sizes = np.abs(region.normals)
    primal = np.abs(region.offsets - region.normals @ plan - tableau.slacks)
    dual = np.abs(prices @ region.normals - objective)
    return bool(
        (primal <= _AGREEMENT * (sizes @ np.abs(plan) + np.abs(region.offsets))).all()
        and (dual <= _AGREEMENT * (np.abs(prices) @ sizes + np.abs(objective))).all()
    )
