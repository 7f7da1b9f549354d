"""The revised simplex method in exact arithmetic. It expects to start at or near the optimum."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from explorer.engine.lp.base import Infeasible
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.numeric.sparse_lu import Singular, SparseLU
from explorer.engine.numeric.sparse_vector import Vector, add_multiple, combination
from explorer.engine.numeric.types import Scalar

_MAX_EXCHANGES = 25  # before the basis is factorised anew


@dataclass(frozen=True, eq=False)
class Reached:
    point: Vector
    ray: Vector | None = None  # along which the objective grows without end


class Basis:
    def __init__(self, program: SparseLP, basic: Iterable[int], at_upper: Collection[int]) -> None:
        self.program, self.basic = program, list(basic)
        self._factorise()
        self.point: Vector = {}
        self.rest_at(at_upper)

    def rest_at(self, at_upper: Collection[int]) -> None:
        """Put each non-basic column on a bound, and the basic ones where that takes them."""
        low, high = self.program.low, self.program.high
        ends = (
            (
                column,
                high[column]
                if high[column] is not None and (column in at_upper or low[column] is None)
                else low[column],
            )
            for column in range(self.program.width)
            if column not in self.position
        )
        self.point = {column: end for column, end in ends if end}
        solved = self._factors.solve(combination(self.program.columns, self.point))
        self.point.update((self.basic[position], -value) for position, value in solved.items())

    def can_move(self, column: int, sign: int) -> bool:
        end = self.program.high[column] if sign > 0 else self.program.low[column]
        return end is None or bool(sign * (end - self.point.get(column, 0)) > 0)

    def reduced(self, objective: Vector) -> Vector:
        """How the objective changes with each non-basic column."""
        on_basis = {self.position[column]: weight for column, weight in objective.items() if column in self.position}
        rates = dict(objective)
        add_multiple(rates, self.program.combined(self._factors.solve_transposed(on_basis)), -1)
        return rates

    def edge(self, column: int, sign: int) -> Vector:
        """The move of all columns when one non-basic column goes up or down by 1."""
        solved = self._factors.solve(self.program.columns[column])
        return {column: sign, **{self.basic[position]: -sign * value for position, value in solved.items()}}

    def maximize(self, objective: Vector) -> Reached | Infeasible:
        """While bounds are broken, their total is brought down instead. Bland's rule takes over after a stall."""
        has_stalled = False
        while True:
            repair = self._repair()
            rates = self.reduced(repair or objective)
            improving = [column for column, rate in rates.items() if self.can_move(column, 1 if rate > 0 else -1)]
            if not improving:
                return Infeasible(tuple(sorted({*repair, *rates}))) if repair else Reached(dict(self.point))
            column = min(improving) if has_stalled else max(improving, key=lambda each: abs(rates[each]))
            edge = self.edge(column, 1 if rates[column] > 0 else -1)
            step = self._advance(column, edge, repair)
            if step is None:
                return Reached(dict(self.point), edge)
            has_stalled = not step

    def move_to_a_vertex(self) -> None:
        """A free column that is not basic leaves the point inside a face. At an optimum, moving it costs nothing."""
        for column in range(self.program.width):
            for sign in (1, -1):
                if column not in self.position and self.can_move(column, 1) and self.can_move(column, -1):
                    self._advance(column, self.edge(column, sign), {})

    def _repair(self) -> Vector:
        """+1 for each column below its bounds and −1 for each above."""
        low, high, point = self.program.low, self.program.high, self.point
        broken = {column: 1 for column in self.basic if low[column] is not None and point.get(column, 0) < low[column]}
        return broken | {
            column: -1 for column in self.basic if high[column] is not None and point.get(column, 0) > high[column]
        }

    def _advance(self, entering: int, edge: Vector, repair: Vector) -> Scalar | None:
        """Go along an edge to the first bound and exchange there. Returns the step, or None if nothing is met."""
        stops = []
        for column, rate in edge.items():
            if repair.get(column, 0) * rate < 0:
                continue
            # A column outside its bounds stops where it enters them.
            end = (self.program.high if (rate > 0) != (column in repair) else self.program.low)[column]
            if end is not None:
                stops.append(((end - self.point.get(column, 0)) / rate, column))
        if not stops:
            return None
        step, leaving = min(stops)
        add_multiple(self.point, edge, step)
        if leaving != entering:
            solved = {
                self.position[column]: -rate / edge[entering] for column, rate in edge.items() if column != entering
            }
            position = self.position[entering] = self.position.pop(leaving)
            self.basic[position] = entering
            self._factors.exchange(position, solved)
            if self._factors.exchange_count > _MAX_EXCHANGES:
                self._factorise()
        return step

    def _factorise(self) -> None:
        try:
            self._factors = SparseLU([self.program.columns[column] for column in self.basic])
        except Singular as singular:  # regular only in floating point
            for position, row in zip(singular.columns, singular.rows, strict=True):
                self.basic[position] = self.program.size + row
            self._factors = SparseLU([self.program.columns[column] for column in self.basic])
        self.position = {column: position for position, column in enumerate(self.basic)}
