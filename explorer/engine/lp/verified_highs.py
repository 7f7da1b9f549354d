"""Sparse linear programs: HiGHS finds a basis in floats, and the revised simplex method finishes exactly."""

import highspy
import numpy as np

from explorer.engine.lp.base import Infeasible, LPSolver, Outcome
from explorer.engine.lp.highs import LARGEST_BOUND, LARGEST_ENTRY, Bounds, SparseRows, accepted, are_basic, load, run
from explorer.engine.lp.revised_simplex import Basis
from explorer.engine.lp.scaling import balancing_scales, is_widely_spread
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.numeric.sparse_vector import Vector, in_floats
from explorer.engine.numeric.types import Array

_Status = highspy.HighsModelStatus
_FIRST_SLICE, _LONGEST_SLICE = 0.3, 1.5  # seconds of HiGHS between two checkpoints


class VerifiedHighs(LPSolver[Vector]):
    """One warm HiGHS model of a `SparseLP`. `estimate` trusts it; `maximize` takes only its basis."""

    def __init__(self, program: SparseLP) -> None:
        self.program = program
        self._basis: Basis | None = None
        size, matrix, units = program.size, program.matrix, _units_of(program)
        self._columns, self._units = np.arange(size, dtype=np.int32), units
        # What no scaling brings within HiGHS's limits is clipped, since its answers are only proposals.
        low, high = (_scaled_bounds(ends, units) for ends in program.float_bounds)
        entries = matrix.data * units[matrix.indices] / np.repeat(units[size:], np.diff(matrix.indptr))
        entries = np.nan_to_num(entries).clip(-LARGEST_ENTRY, LARGEST_ENTRY)
        rows = SparseRows(matrix.indptr[:-1], matrix.indices, entries)
        self._highs = load(Bounds(low[:size], high[:size]), rows, Bounds(low[size:], high[size:]))

    def estimate(self, objective: Array) -> tuple[Array, bool] | None:
        """Return all columns at an optimum or along a ray, and whether it is a ray; or None if HiGHS has neither.

        The objective weighs the variables, or all columns.
        """
        status = self._run(objective)
        if status == _Status.kOptimal:
            solution = self._highs.getSolution()
            return np.concatenate([solution.col_value, solution.row_value]) * self._units, False
        if status != _Status.kUnbounded:
            return None
        outcome, has_ray, ray = self._highs.getPrimalRay()  # type: ignore[attr-defined]
        if outcome == highspy.HighsStatus.kError or not has_ray:
            return None
        ray = ray * self._units[: self.program.size]
        return np.concatenate([ray, self.program.matrix @ ray]), True

    def maximize(self, objective: Vector) -> Outcome[Vector]:
        """Return an exact optimum or ray, or the columns whose bounds contradict each other."""
        program = self.program
        for column, (low, high) in enumerate(zip(program.low, program.high, strict=True)):
            if low is not None and high is not None and low > high:
                return Infeasible((column,))
        self._run(in_floats(objective, program.width))
        proposed = self._highs.getBasis()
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

    def take_basis(self) -> Basis:
        """Hand over the basis of the last `maximize`, which later solves then leave alone."""
        assert self._basis is not None
        basis, self._basis = self._basis, None
        return basis

    def _run(self, objective: Array) -> highspy.HighsModelStatus:
        size = self.program.size
        cost = objective[:size]
        if len(objective) != size:
            cost = cost + objective[size:] @ self.program.matrix
        cost = np.nan_to_num(cost * self._units[:size])
        sizes = np.abs(cost[cost != 0])
        # Tolerances are absolute, so a typical coefficient is brought to 1.
        scale = max(float(np.median(sizes)), float(sizes.max()) * 1e-7) if len(sizes) else 1.0
        accepted(self._highs.changeColsCost(size, self._columns, -cost / scale))
        seconds = _FIRST_SLICE
        while (status := run(self._highs, seconds)) == _Status.kTimeLimit:
            seconds = min(1.5 * seconds, _LONGEST_SLICE)
        return status


def _units_of(program: SparseLP) -> Array:
    """Return a unit for each variable and each row. HiGHS's own scaling serves data of ordinary sizes."""
    matrix, (low, high) = program.matrix.tocoo(), program.float_bounds
    finite_low = np.where(np.isfinite(low), low, 0)
    limits = np.abs(np.where(np.isfinite(high) & (high != 0), high, finite_low))
    if not is_widely_spread(np.concatenate([matrix.data, limits, [1.0]])):
        return np.ones(program.width)
    # Each limit is an entry in one more column, and that of a variable stands in a row of its own.
    size, limited = program.size, np.flatnonzero(limits)
    bounded = limited[limited < size]
    rows = np.concatenate([size + matrix.row, limited, bounded])
    columns = np.concatenate([matrix.col, np.full(len(limited), size), bounded])
    entries = np.concatenate([matrix.data, limits[limited], np.ones(len(bounded))])
    by_row, by_column = balancing_scales(rows, columns, entries, (program.width, size + 1))
    units = by_column[-1] * np.concatenate([1 / by_column[:-1], by_row[size:]])
    return units if np.isfinite(units).all() and units.all() else np.ones(program.width)


def _scaled_bounds(ends: Array, units: Array) -> Array:
    return np.where(np.isinf(ends), ends, (ends / units).clip(-LARGEST_BOUND, LARGEST_BOUND))
