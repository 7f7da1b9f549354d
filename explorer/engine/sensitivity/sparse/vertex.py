"""An exact optimal basis, described by the slacks that must stay feasible and the moves that must not gain."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.engine.control import checkpoint
from explorer.engine.lp.revised_simplex import Basis
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.checked_array import CheckedArray
from explorer.engine.numeric.checked_matrix import CheckedMatrix, Entries
from explorer.engine.numeric.checked_solve import solve_columns
from explorer.engine.numeric.sparse_vector import Vector
from explorer.engine.numeric.types import Indices, Scalar
from explorer.engine.problem import Constraint, Problem
from explorer.engine.sensitivity.rhs import RightHandSide


class Conditions(NamedTuple):
    """Quantities that must not become negative. Each belongs to a column, and rises with it if its sign is 1."""

    columns: Indices
    signs: Indices
    levels: list[Scalar]

    @classmethod
    def of(cls, triples: Sequence[tuple[int, int, Scalar]]) -> "Conditions":
        columns, signs = np.array([triple[:2] for triple in triples], np.intp).reshape(-1, 2).T
        return cls(columns, signs, [level for _, _, level in triples])


def program_of(problem: Problem, right_hand_sides: Sequence[RightHandSide]) -> tuple[SparseLP, dict[str, int]]:
    """Return a program in which each row with a price stays a row, even on one variable, and their columns by name."""
    priced: dict[str, Constraint] = {rhs.name: rhs.side.constraint for rhs in right_hand_sides}
    kept = set(map(id, priced.values()))
    others = [constraint for constraint in problem.constraints if id(constraint) not in kept]
    program, columns = SparseLP.of([*others, *problem.bounds], problem.variables), {}
    index = {name: column for column, name in enumerate(problem.variables)}
    for name, constraint in priced.items():
        checkpoint()
        row = {index[variable]: EXACT.number(weight) for variable, weight in constraint.terms.items() if weight}
        low, high = (None if end is None else EXACT.number(end) for end in (constraint.low, constraint.high))
        columns[name] = program.width
        program.add_row(row, low, high, [constraint])
    return program, columns


class OptimalVertex:
    """A basis that maximises an objective, with the `gains` of its non-basic columns. It is never changed."""

    def __init__(self, basis: Basis, objective: Vector, gains: Vector) -> None:
        self.basis, self.program, self.objective, self.gains = basis, basis.program, objective, gains
        self._zero = EXACT.number(0)

    def at(self, column: int) -> Scalar:
        """Return the value of a variable or a row."""
        return self.basis.point.get(column, self._zero)

    def gain(self, column: int) -> Scalar:
        """Return how the objective changes with a column, which is 0 if that is basic."""
        return self.gains.get(column, self._zero)

    def rests_on(self, column: int, sign: int) -> bool:
        """Return whether a column is non-basic at its upper (sign 1) or lower (−1) bound."""
        return column not in self.basis.position and not self.basis.can_move(column, sign)

    @cached_property
    def slacks(self) -> Conditions:
        """The distance to each bound on which no non-basic column rests."""
        found = []
        for column, (low, high) in enumerate(zip(self.program.low, self.program.high, strict=True)):
            for sign, bound in ((1, low), (-1, high)):
                if bound is not None and not self.rests_on(column, -sign):
                    found.append((column, sign, sign * (self.at(column) - bound)))
        return Conditions.of(found)

    @cached_property
    def losses(self) -> Conditions:
        """What the objective loses with a unit of each move, which takes a non-basic column up or down."""
        basis = self.basis
        nonbasic = (column for column in range(self.program.width) if column not in basis.position)
        moves = ((column, sign) for column in nonbasic for sign in (1, -1) if basis.can_move(column, sign))
        return Conditions.of([(column, sign, -sign * self.gain(column)) for column, sign in moves])

    @cached_property
    def entries(self) -> Entries:
        """The entries of the program's rows. Raises `NumericalError`."""
        return Entries.of(self.program.rows)

    @cached_property
    def edges(self) -> CheckedMatrix:
        """How each column (a row here) changes with each non-basic one. Raises `NumericalError`.

        Only the columns that can move, and those of the rows, are followed.
        """
        program, factors, basic = self.program, self.basis.fresh_factors(), self.basis.basic
        nonbasic = np.setdiff1d(np.arange(program.width), basic)
        variables = [column for column in nonbasic[nonbasic < program.size].tolist() if not program.is_fixed(column)]
        moves, tight = self.entries.at(np.isin(self.entries.columns, variables)), nonbasic[nonbasic >= program.size]
        right = Entries(
            np.append(moves.rows, tight - program.size),
            np.append(moves.columns, tight).astype(np.int32),
            CheckedArray.joined([-moves.numbers, CheckedArray.ones(len(tight))]),
        )
        return CheckedMatrix.of([*solve_columns(factors, right, basic)], nonbasic, program.width)
