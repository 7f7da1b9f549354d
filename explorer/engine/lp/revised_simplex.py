"""The revised simplex method in exact arithmetic. It expects to start at or near the optimum."""

from collections.abc import Collection, Iterable
from copy import copy

from explorer.engine.lp.base import Infeasible, Optimum, Outcome, Unbounded
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.numeric.sparse_lu import Singular, SparseLU
from explorer.engine.numeric.sparse_vector import Vector, add_multiple, combination
from explorer.engine.numeric.types import Scalar

_MAX_EXCHANGES = 25  # before the basis is factorised anew


class Basis:
    """A factorised basis of a `SparseLP`, and its basic solution `point`.

    `basic` lists the basic columns, and `position` gives the place of each in that list.
    """

    def __init__(self, program: SparseLP, basic: Iterable[int], at_upper: Collection[int]) -> None:
        self.program, self.basic = program, list(basic)
        self._factorise()
        self.point: Vector = {}
        self.set_nonbasic_bounds(at_upper)

    def copy(self) -> "Basis":
        """Return a basis that can pivot by itself."""
        other = copy(self)
        other.basic, other.position, other.point = [*self.basic], dict(self.position), dict(self.point)
        other._factors = self._factors.copy()
        return other

    def fresh_factors(self) -> SparseLU:
        """Return the factors of the basic columns, without any exchange in product form."""
        if self._factors.exchange_count:
            self._factorise()
        return self._factors

    def set_nonbasic_bounds(self, at_upper: Collection[int]) -> None:
        """Put each non-basic column on a bound, and the basic ones where that takes them."""
        self.point = {}
        for column, (low, high) in enumerate(zip(self.program.low, self.program.high, strict=True)):
            if column in self.position:
                continue
            is_at_upper = high is not None and (column in at_upper or low is None)
            bound = high if is_at_upper else low
            if bound:
                self.point[column] = bound
        scale, right = -self._factors.denominator, combination(self.program.columns, self.point)
        solved = self._factors.solve({row: -value * scale for row, value in right.items()})
        self.point.update((self.basic[position], value / scale) for position, value in solved.items())

    def can_move(self, column: int, sign: int) -> bool:
        """Return whether a column's bounds let it go up (sign 1) or down (sign −1)."""
        bound, value = (self.program.high if sign > 0 else self.program.low)[column], self.point.get(column, 0)
        return bound is None or bool(value != bound and (value < bound) == (sign > 0))

    def reduced_costs(self, objective: Vector) -> Vector:
        """Return how the objective changes with each non-basic column."""
        scale, position = self._factors.denominator, self.position
        on_basis = {position[column]: weight * scale for column, weight in objective.items() if column in position}
        rates = {column: weight for column, weight in objective.items() if column not in position}
        priced = self.program.row_combination(self._factors.solve_transposed(on_basis))
        add_multiple(rates, {column: price for column, price in priced.items() if column not in position}, -1 / scale)
        return rates

    def edge(self, column: int, sign: int) -> Vector:
        """Return how all columns move when one non-basic column goes up or down by 1."""
        solved = self._factors.solve(self.program.columns[column])
        return {column: sign, **{self.basic[position]: -sign * value for position, value in solved.items()}}

    def maximize(self, objective: Vector) -> Outcome[Vector]:
        """Pivot to an optimum or a ray, or name the columns whose bounds contradict each other.

        While bounds are violated, their total violation is reduced instead. Bland's rule follows a degenerate pivot.
        """
        has_stalled = False
        while True:
            phase_one = self._phase_one_objective()
            rates = self.reduced_costs(phase_one or objective)
            improving = [column for column, rate in rates.items() if self.can_move(column, 1 if rate > 0 else -1)]
            if not improving and phase_one:
                return Infeasible(tuple(sorted({*phase_one, *rates})))
            if not improving:
                return Optimum(dict(self.point), rates)
            column = min(improving) if has_stalled else max(improving, key=lambda column: abs(rates[column]))
            edge = self.edge(column, 1 if rates[column] > 0 else -1)
            step = self.advance(column, edge, phase_one)
            if step is None:
                return Unbounded(dict(self.point), edge)
            has_stalled = not step

    def move_to_a_vertex(self) -> None:
        """Move each free non-basic column until a bound is met. At an optimum, that changes no objective value."""
        for column in range(self.program.width):
            for sign in (1, -1):
                if column not in self.position and self.can_move(column, 1) and self.can_move(column, -1):
                    self.advance(column, self.edge(column, sign), {})

    def _phase_one_objective(self) -> Vector:
        """Return +1 for each column below its bounds and −1 for each above."""
        low, high = self.program.low, self.program.high
        values = [(column, self.point.get(column, 0)) for column in self.basic]
        below = {column: 1 for column, value in values if low[column] is not None and value < low[column]}
        above = {column: -1 for column, value in values if high[column] is not None and value > high[column]}
        return below | above

    def advance(self, entering: int, edge: Vector, phase_one: Vector) -> Scalar | None:
        """Go along an edge to the first bound and pivot there. Return the step, or None if no bound is met."""
        ratios = []
        for column, rate in edge.items():
            if phase_one.get(column, 0) * rate < 0:
                continue
            # A column outside its bounds stops where it enters them, and any other where it would leave them.
            meets_upper = rate < 0 if column in phase_one else rate > 0
            bound = self.program.high[column] if meets_upper else self.program.low[column]
            if bound is not None:
                ratios.append(((bound - self.point.get(column, 0)) / rate, column))
        if not ratios:
            return None
        step, leaving = min(ratios)
        add_multiple(self.point, edge, step)
        if leaving != entering:
            self.exchange(entering, leaving, edge)
        return step

    def exchange(self, entering: int, leaving: int, edge: Vector) -> None:
        """Make a column basic in place of one that moves along its edge. The point stays."""
        solved = {self.position[column]: -rate / edge[entering] for column, rate in edge.items() if column != entering}
        position = self.position[entering] = self.position.pop(leaving)
        self.basic[position] = entering
        self._factors.exchange(position, solved)
        if self._factors.exchange_count > _MAX_EXCHANGES:
            self._factorise()

    def _factorise(self) -> None:
        """Factorise the basis. One from HiGHS can be singular in fractions; row columns then replace dependent ones."""
        try:
            self._factors = SparseLU([self.program.columns[column] for column in self.basic])
        except Singular as singular:
            for position, row in zip(singular.columns, singular.rows, strict=True):
                self.basic[position] = self.program.size + row
            self._factors = SparseLU([self.program.columns[column] for column in self.basic])
        self.position = {column: position for position, column in enumerate(self.basic)}
