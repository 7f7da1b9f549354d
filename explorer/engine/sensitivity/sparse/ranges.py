"""The prices and ranges of a large model."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from explorer.engine.control import NumericalError, report_progress
from explorer.engine.lp.base import Optimum
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.model.model import Model
from explorer.engine.model.objective import SparseObjective
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.sparse_vector import dense, dot
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.sensitivity.ranging import EntryRanging, Ranges, Ranging, VariedNumber
from explorer.engine.sensitivity.rhs import RightHandSide, right_hand_sides_of
from explorer.engine.sensitivity.sparse.checked_ranges import CheckedRanges
from explorer.engine.sensitivity.sparse.matrix_entries import ExactEntries
from explorer.engine.sensitivity.sparse.parametric import along_bound, along_coefficient
from explorer.engine.sensitivity.sparse.vertex import OptimalVertex, program_of

_Found = TypeVar("_Found")


class SparseRanges(Ranges):
    """The plan, the prices and the curves are exact. The ranges are checked floats if `rounds`, or else fractions."""

    def __init__(self, model: Model, vertex: OptimalVertex, row_columns: dict[str, int], rounds: bool) -> None:
        super().__init__(model)
        self.vertex, self.row_columns, self._rounds = vertex, row_columns, rounds

    @classmethod
    def of(cls, model: Model, parameters: Array, rounds: bool = True) -> "SparseRanges | None":
        """Solve an exact model at a point of Φ. Return None if it has no optimum there."""
        report_progress("solving the model")
        right_hand_sides = right_hand_sides_of(model.problem)
        program, row_columns = program_of(model.problem, right_hand_sides)
        solver, objective = (
            VerifiedHighs(program),
            SparseObjective(model.problem, model.sign, program.width).at(parameters),
        )
        if not isinstance(outcome := solver.maximize(objective), Optimum):
            return None
        basis = solver.take_basis()
        basis.move_to_a_vertex()  # along edges that gain nothing, so the multipliers stay
        ranges = cls(model, OptimalVertex(basis, objective, outcome.multipliers), row_columns, rounds)
        ranges.right_hand_sides = right_hand_sides
        return ranges

    @cached_property
    def plan(self) -> Array:
        return dense(self.vertex.basis.point, self.vertex.program.size)

    @cached_property
    def value(self) -> Scalar:
        gain = dot(self.vertex.objective, self.vertex.basis.point)
        return self.model.sign * gain + EXACT.number(self.model.problem.offset)

    @cached_property
    def slacks(self) -> list[Scalar]:
        pairs = zip(self.right_hand_sides, self._varied_rows, strict=True)
        return [varied.now - varied.sign * self.vertex.at(self.row_columns[rhs.name]) for rhs, varied in pairs]

    @cached_property
    def reduced_costs(self) -> Array:
        return np.asarray(self.model.sign * dense(self.vertex.gains, self.vertex.program.size))

    @cached_property
    def entries(self) -> list[EntryRanging]:
        report_progress("ranging the matrix entries")
        program, by_name = self.vertex.program, {rhs.name: rhs for rhs in self.right_hand_sides}
        cells: list[tuple[RightHandSide, int, int, Scalar]] = [
            (by_name[name], row, *entry)
            for name, row in self.row_columns.items()
            for entry in sorted(program.rows[row - program.size].items())
        ]
        rows = np.fromiter(self.row_columns.values(), np.intp)
        found = self._in_floats(len(cells), lambda floats: floats.entries(rows))
        exact = ExactEntries(self.vertex)
        return [
            EntryRanging(rhs, variable, now, ends or exact.ends(row, variable, now))
            for (rhs, row, variable, now), ends in zip(cells, found, strict=True)
        ]

    def _row_rangings(self) -> list[Ranging]:
        varied = self._varied_rows
        columns = np.array([self.row_columns[rhs.name] for rhs in self.right_hand_sides], np.intp)
        found = self._in_floats(len(varied), lambda floats: floats.rows(varied, columns))
        return [ranging or self._ranging(number) for number, ranging in zip(varied, found, strict=True)]

    def _cost_rangings(self) -> list[Ranging]:
        varied = [self._cost(variable) for variable in range(self.vertex.program.size)]
        found = self._in_floats(len(varied), lambda floats: floats.costs(varied))
        return [ranging or self._ranging(number) for number, ranging in zip(varied, found, strict=True)]

    @cached_property
    def _floats(self) -> CheckedRanges | None:
        with suppress(NumericalError):
            return CheckedRanges(self.vertex, self.model.sign) if self._rounds else None
        return None

    def _in_floats(self, count: int, find: Callable[[CheckedRanges], list[_Found | None]]) -> list[_Found | None]:
        """Return what checked floats find, with None for each result that is left to fractions."""
        with suppress(NumericalError, FloatingPointError), np.errstate(over="raise"):
            if count and self._floats is not None:
                return find(self._floats)
        return [None] * count

    def _rhs(self, index: int) -> VariedNumber:
        vertex, (_, name, side) = self.vertex, self.right_hand_sides[index]
        column, sign = self.row_columns[name], side.sign
        limit: Scalar = (vertex.program.high if sign > 0 else vertex.program.low)[column]
        price = sign * vertex.gain(column) if vertex.rests_on(column, sign) else EXACT.number(0)
        return VariedNumber(sign * limit, price, sign, partial(along_bound, vertex, column, sign))

    def _cost(self, variable: int) -> VariedNumber:
        vertex = self.vertex
        now = vertex.objective.get(variable, EXACT.number(0))
        return VariedNumber(now, vertex.at(variable), self.model.sign, partial(along_coefficient, vertex, variable))
