"""Prices, ranges and value curves at one objective, in the signs that the problem was stated in."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.engine.arithmetic import FLOAT
from explorer.engine.budget import NumericalTrouble, checkpoint, report
from explorer.engine.model import Model
from explorer.engine.program import Array, Optimum, Scalar
from explorer.engine.sensitivity.entries import entry_changes
from explorer.engine.sensitivity.parametric import Piece, along_coefficient, along_offset
from explorer.engine.sensitivity.pivoting import End, reoptimise
from explorer.engine.sensitivity.rows import Limit, limits_of
from explorer.engine.sensitivity.tableau import Tableau

Ends: TypeAlias = tuple[Scalar | None, Scalar | None]  # None is infinite
_AGREEMENT = 1e-7


class Ranging(NamedTuple):
    """The optimal value near the present value of one number."""

    now: Scalar
    slope: Scalar  # a row's price, or a variable's amount
    ends: Ends  # between which that slope holds
    slopes: Ends  # to the left and to the right; None where there is no optimum

    @property
    def is_kink(self) -> bool:
        return bool(self.slopes[0] != self.slope or self.slopes[1] != self.slope)


class Stretch(NamedTuple):
    """On it, the optimal value is intercept + slope·number."""

    low: Scalar | None
    high: Scalar | None
    slope: Scalar
    intercept: Scalar

    def at(self, number: Scalar) -> Scalar:
        return self.intercept + self.slope * number


class Entry(NamedTuple):
    limit: Limit
    variable: int
    now: Scalar
    ends: Ends


class _Number(NamedTuple):
    """A number of the problem, whose sign times the tableau's own is what the problem states."""

    now: Scalar
    slope: Scalar
    sign: int
    walk: Callable[[int], Iterator[Piece]]


@dataclass(frozen=True, eq=False)
class Study:
    model: Model
    objective: Array  # the direction in which plans get better
    tableau: Tableau

    @classmethod
    def of(cls, model: Model, objective: Array) -> "Study | None":
        """None where there is no optimum."""
        region = model.region
        if not isinstance(optimum := region.maximize(objective), Optimum):
            return None
        priced = np.flatnonzero(optimum.multipliers)[::-1]
        start = Tableau.at(region, objective, [*priced, *region.tight_rows(optimum.point)[::-1]])
        (end,) = deque(reoptimise(start), maxlen=1)
        assert isinstance(end, End)
        if end.status != "optimal" or (model.arithmetic is FLOAT and not _holds(end.tableau, objective)):
            raise NumericalTrouble
        return cls(model, objective, end.tableau)

    def complete(self) -> "Study":
        """Work out every range now, under the caller's time limit."""
        report("ranging")
        _ = self.rows, self.costs, self.entries, self.reduced_costs
        return self

    @property
    def plan(self) -> Array:
        return self.tableau.plan

    @property
    def value(self) -> Scalar:
        return stated_value(self.model, self.tableau)

    @cached_property
    def limits(self) -> list[Limit]:
        return limits_of(self.model.problem)

    @cached_property
    def rows(self) -> list[Ranging]:
        """One for each of `limits`."""
        return [self._ranging(self._limit(limit)) for limit in self.limits]

    @cached_property
    def costs(self) -> list[Ranging]:
        return [self._ranging(self._cost(variable)) for variable in range(len(self.plan))]

    @cached_property
    def reduced_costs(self) -> Array:
        """c − Aᵀp, which is what the bounds hold back."""
        is_bound = np.ones(len(self.model.region), bool)
        is_bound[[limit.row for limit in self.limits]] = False
        held = self.model.arithmetic.product(self.tableau.multipliers[is_bound], self.model.region.normals[is_bound])
        return np.asarray(self.model.sign * held)

    @cached_property
    def deciding(self) -> list[int]:
        """One of `limits` for each row: of two, the one with a price, or else the nearer one."""
        chosen: dict[str, int] = {}
        ranks = [
            (not ranging.slope, self.tableau.slacks[limit.row])
            for limit, ranging in zip(self.limits, self.rows, strict=True)
        ]
        for index, limit in enumerate(self.limits):
            chosen[limit.name] = min(index, chosen.get(limit.name, index), key=ranks.__getitem__)
        return list(chosen.values())

    @cached_property
    def entries(self) -> list[Entry]:
        """The non-zero ones."""
        found: dict[tuple[str, int], Entry] = {}
        for limit in self.limits:
            sign, normal = limit.side.sign, self.model.region.normals[limit.row]
            sides = [each.row for each in self.limits if each.name == limit.name]
            for variable in np.flatnonzero(normal).tolist():
                checkpoint()
                now, changes = sign * normal[variable], entry_changes(self.tableau, limit.row, variable, sides)
                low, high = (None if change is None else now + sign * change for change in changes[::sign])
                if twin := found.get((limit.name, variable)):
                    low, high = self._common(limit, twin, (low, high))
                found[limit.name, variable] = Entry(limit, variable, now, (low, high))
        return list(found.values())

    def _common(self, limit: Limit, twin: Entry, ends: Ends) -> Ends:
        """Both sides of a row change together, so while one is tight the other keeps its distance."""
        if self.tableau.column_of(limit.row) is not None:
            return ends
        if self.tableau.column_of(twin.limit.row) is not None:
            return twin.ends
        lows, highs = ([end for end in pair if end is not None] for pair in zip(ends, twin.ends, strict=True))
        return max(lows, default=None), min(highs, default=None)

    def limit_curve(self, limit: Limit) -> list[Stretch]:
        """From left to right. Beyond its ends no plan is feasible."""
        return self._curve(self._limit(limit))

    def cost_curve(self, variable: int) -> list[Stretch]:
        """From left to right. Beyond its ends the problem is unbounded."""
        return self._curve(self._cost(variable))

    def _limit(self, limit: Limit) -> _Number:
        row, walk = limit.row, partial(along_offset, self.tableau, limit.row)
        return _Number(self.model.region.offsets[row], self.tableau.multipliers[row], limit.side.sign, walk)

    def _cost(self, variable: int) -> _Number:
        walk = partial(along_coefficient, self.tableau, variable)
        return _Number(self.objective[variable], self.plan[variable], self.model.sign, walk)

    def _pieces(self, number: _Number, direction: int) -> Iterator[Piece]:
        """With the slopes and ends that the problem would state."""
        for slope, end in number.walk(direction * number.sign):
            checkpoint()
            # Pivots that leave a slope alone still round it.
            is_same = not self.model.arithmetic.difference(np.array([slope]), np.array([number.slope]))[0]
            stated = self.model.sign * number.sign * (number.slope if is_same else slope)
            yield Piece(stated, None if end is None else number.sign * number.now + direction * end)

    def _ranging(self, number: _Number) -> Ranging:
        now, slope = number.sign * number.now, self.model.sign * number.sign * number.slope
        left, right = (next(self._pieces(number, direction), None) for direction in (-1, 1))
        low, high = (piece.end if piece and piece.slope == slope else now for piece in (left, right))
        return Ranging(now, slope, (low, high), (left and left.slope, right and right.slope))

    def _curve(self, number: _Number) -> list[Stretch]:
        now, halves = number.sign * number.now, list[list[Stretch]]()
        for direction in (-1, 1):
            halves.append([])
            start, value = now, self.value
            for slope, end in self._pieces(number, direction):
                low, high = (start, end)[::direction]
                halves[-1].append(Stretch(low, high, slope, value - slope * start))
                if end is not None:
                    start, value = end, value + slope * (end - start)
        left, right = halves
        if left and right and left[0].slope == right[0].slope:
            right[0] = right[0]._replace(low=left.pop(0).low)
        return [*left[::-1], *right] or [Stretch(now, now, self.model.arithmetic.number(0), self.value)]


def stated_value(model: Model, tableau: Tableau) -> Scalar:
    return model.sign * tableau.table[-1, -1] + model.arithmetic.number(model.problem.offset)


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
