"""Sparse linear programs: HiGHS finds a basis in floats, and the revised simplex method finishes exactly."""

from collections.abc import Collection

import highspy
import numpy as np

from explorer.engine.lp.base import Infeasible, LPSolver, Outcome
from explorer.engine.lp.float_lp import FloatLP
from explorer.engine.lp.highs import are_basic
from explorer.engine.lp.revised_simplex import Basis
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.numeric.sparse_vector import Vector, in_floats


class VerifiedHighs(LPSolver[Vector]):
    """An exact solver of a `SparseLP`, which takes nothing but the basis from its `rounded` form."""

    def __init__(self, program: SparseLP) -> None:
        self.program, self.rounded = program, FloatLP(program)
        self._basis: Basis | None = None

    def maximize(self, objective: Vector) -> Outcome[Vector]:
        """Return an exact optimum or ray, or the columns whose bounds contradict each other."""
        program = self.program
        for column, (low, high) in enumerate(zip(program.low, program.high, strict=True)):
            if low is not None and high is not None and low > high:
                return Infeasible((column,))
        self.rounded.solve(in_floats(objective, program.width))
        proposed = self.rounded.highs.getBasis()
        statuses = [*proposed.col_status, *proposed.row_status]
        basic = np.flatnonzero(are_basic(statuses)).tolist()
        upper = int(highspy.HighsBasisStatus.kUpper)
        at_upper = {column for column, status in enumerate(map(int, statuses)) if status == upper}
        if not proposed.valid or len(statuses) != program.width or len(basic) != len(program.rows):
            basic, at_upper = list(range(program.size, program.width)), set()
        if self._basis is not None and self._basis.position.keys() == set(basic):
            self._basis.set_nonbasic_bounds(at_upper)
        else:
            self._basis = Basis(program, basic, at_upper)
        return self._basis.maximize(objective)

    def start_from(self, basic: Collection[int], at_upper: Collection[int]) -> None:
        """Let HiGHS set out from a basis. One that it rejects costs only time."""
        kinds, start, size = highspy.HighsBasisStatus, highspy.HighsBasis(), self.program.size
        statuses = [
            kinds.kBasic if column in basic else kinds.kUpper if column in at_upper else kinds.kNonbasic
            for column in range(self.program.width)
        ]
        start.col_status, start.row_status = statuses[:size], statuses[size:]
        self.rounded.highs.setBasis(start)

    def take_basis(self) -> Basis:
        """Hand over the basis of the last `maximize`, which later solves then leave alone."""
        assert self._basis is not None
        basis, self._basis = self._basis, None
        return basis
