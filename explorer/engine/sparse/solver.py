"""One warm HiGHS model. `estimate` trusts it; `maximize` takes only its basis and finishes exactly."""

import highspy
import numpy as np

from explorer.engine.budget import checkpoint
from explorer.engine.highs import warm_solver
from explorer.engine.program import Array
from explorer.engine.sparse.basis import Basis, Contradiction, Reached
from explorer.engine.sparse.program import SparseProgram, Vector, in_floats

_Status = highspy.HighsModelStatus
_FIRST_SLICE = 0.3  # seconds of HiGHS between two checkpoints


class Solver:
    def __init__(self, program: SparseProgram) -> None:
        self.program = program
        self._basis: Basis | None = None
        self._highs = warm_solver()
        size, matrix, (low, high) = program.size, program.matrix, program.float_bounds
        self._columns = np.arange(size, dtype=np.int32)
        self._highs.addVars(size, low[:size], high[:size])
        self._highs.addRows(
            len(program.rows), low[size:], high[size:], matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
        )

    def estimate(self, objective: Array) -> tuple[Array, bool] | None:
        """All columns at an optimum or along a ray, and whether it is a ray. The objective may weigh rows too."""
        status = self._run(objective)
        if status == _Status.kOptimal:
            solution = self._highs.getSolution()
            return np.concatenate([solution.col_value, solution.row_value]), False
        if status != _Status.kUnbounded:
            return None
        _, has_ray, ray = self._highs.getPrimalRay()  # type: ignore[attr-defined]
        return (np.concatenate([ray, self.program.matrix @ ray]), True) if has_ray else None

    def maximize(self, objective: Vector) -> Reached | Contradiction:
        program = self.program
        for column, (low, high) in enumerate(zip(program.low, program.high, strict=True)):
            if low is not None and high is not None and low > high:
                return Contradiction((column,))
        self._run(in_floats(objective, program.width))
        proposed = self._highs.getBasis()
        statuses = [int(status) for status in (*proposed.col_status, *proposed.row_status)]
        basic = [column for column, status in enumerate(statuses) if status == int(highspy.HighsBasisStatus.kBasic)]
        at_upper = {column for column, status in enumerate(statuses) if status == int(highspy.HighsBasisStatus.kUpper)}
        if not proposed.valid or len(statuses) != program.width or len(basic) != len(program.rows):
            basic, at_upper = list(range(program.size, program.width)), set()
        if self._basis is not None and self._basis.position.keys() == set(basic):
            self._basis.rest_at(at_upper)
        else:
            self._basis = Basis(program, basic, at_upper)
        return self._basis.maximize(objective)

    def take_basis(self) -> Basis:
        """That of the last exact optimum, which later solves then leave alone."""
        assert self._basis is not None
        basis, self._basis = self._basis, None
        return basis

    def _run(self, objective: Array) -> highspy.HighsModelStatus:
        size = self.program.size
        cost = objective if len(objective) == size else objective[:size] + objective[size:] @ self.program.matrix
        sizes = np.abs(cost[cost != 0])
        # Tolerances are absolute, so a typical coefficient is brought to 1.
        scale = max(float(np.median(sizes)), float(sizes.max()) * 1e-7) if len(sizes) else 1.0
        self._highs.changeColsCost(size, self._columns, -cost / scale)
        seconds = _FIRST_SLICE
        while True:
            checkpoint()
            self._highs.setOptionValue("time_limit", self._highs.getRunTime() + seconds)
            self._highs.run()
            if (status := self._highs.getModelStatus()) != _Status.kTimeLimit:
                return status
            seconds = min(1.5 * seconds, 1.5)
