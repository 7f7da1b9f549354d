"""A sparse linear program in floating point, as one warm HiGHS model that can grow."""

from typing import TYPE_CHECKING, NamedTuple

import highspy
import numpy as np

from explorer.engine.lp.highs import LARGEST_BOUND, LARGEST_ENTRY, Bounds, SparseRows, accepted, load, run
from explorer.engine.lp.scaling import balancing_scales, is_widely_spread, power_of_two
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.numeric.types import Array, Indices

if TYPE_CHECKING:
    from scipy.sparse import csr_array

PRIMAL_SIMPLEX = 4  # a value of HiGHS's option simplex_strategy; it is quicker where only the objective changes
_Status = highspy.HighsModelStatus
_ANSWERS = (_Status.kOptimal, _Status.kUnbounded, _Status.kInfeasible)
_MAX_DRIFT = 1e-8
_FIRST_SLICE, _LONGEST_SLICE = 1.0, 1.5  # seconds of HiGHS between two checkpoints


class Estimate(NamedTuple):
    """The values of all columns at an optimum, or along a ray."""

    values: Array
    is_ray: bool


class FloatLP:
    """Its columns are those of a `SparseLP`, followed by any that are added. Nothing that it returns is checked.

    A form or an objective may stop short of the last columns, which then have no weight in it.
    """

    def __init__(self, program: SparseLP, **options: bool | float | str) -> None:
        from scipy.sparse import csr_array  # slow to import

        self.program = program
        size, matrix, units = program.size, program.matrix, _units_of(program)
        self.units = units
        # What no scaling brings within HiGHS's limits is clipped, since its answers are only proposals.
        low, high = (_scaled_bounds(ends, units) for ends in program.float_bounds)
        entries = matrix.data * units[matrix.indices] / np.repeat(units[size:], np.diff(matrix.indptr))
        entries = np.nan_to_num(entries).clip(-LARGEST_ENTRY, LARGEST_ENTRY)
        rows = SparseRows(matrix.indptr[:-1], matrix.indices, entries)
        self.highs = load(Bounds(low[:size], high[:size]), rows, Bounds(low[size:], high[size:]), **options)
        columns = np.append(np.arange(size, dtype=np.int32), matrix.indices)
        starts = np.append(np.arange(size, dtype=np.int32), size + matrix.indptr)
        weights = np.append(np.ones(size), matrix.data) * units[columns]
        self._use_expansion(csr_array((weights, columns, starts), shape=(program.width, size)))

    def _use_expansion(self, expansion: "csr_array") -> None:
        """Keep the matrix that gives all columns from HiGHS's own unknowns."""
        self._expansion, self._contraction = expansion, expansion.T.tocsr()
        self._unknowns = np.arange(expansion.shape[1], dtype=np.int32)

    def copy(self) -> "FloatLP":
        """Return a new model of the same program that starts from this one's basis. Nothing may have been added."""
        other = FloatLP(self.program)
        if (basis := self.highs.getBasis()).valid:
            accepted(other.highs.setBasis(basis))
        return other

    def add_columns(self, bounds: Bounds, units: Array, are_whole: bool = False) -> Indices:
        """Append unknowns of about the sizes `units`, and return their indices."""
        from scipy.sparse import block_diag, diags_array

        count, first = len(units), len(self._unknowns)
        accepted(self.highs.addVars(count, *(_scaled_bounds(ends, units) for ends in bounds)))
        self.units = np.append(self.units, units)
        self._use_expansion(block_diag([self._expansion, diags_array(units, shape=(count, count))], format="csr"))
        if are_whole and count:
            accepted(self.highs.changeColsIntegrality(count, self._unknowns[first:], np.ones(count, np.uint8)))
        return np.arange(len(self.units) - count, len(self.units))

    def add_row(self, form: Array, low: float, high: float = np.inf) -> None:
        """Append the constraint low ≤ form·columns ≤ high."""
        weights = self._contracted(form)
        used = np.flatnonzero(weights).astype(np.int32)
        scale = float(power_of_two(np.abs(weights).max(keepdims=True, initial=0.0))[0]) if len(used) else 1.0
        accepted(self.highs.addRow(low / scale, high / scale, len(used), used, weights[used] / scale))

    def add_rows(self, forms: "csr_array", bounds: Bounds) -> None:
        """Append constraints from a matrix that has a column for each of this program's."""
        rows = (forms @ self._expansion).tocsr()
        if count := rows.shape[0]:
            scales = power_of_two(abs(rows).max(axis=1).toarray().ravel())
            entries = rows.data / np.repeat(scales, np.diff(rows.indptr))
            starts, columns = rows.indptr[:-1].astype(np.int32), rows.indices.astype(np.int32)
            low, high = bounds.low / scales, bounds.high / scales
            accepted(self.highs.addRows(count, low, high, len(entries), starts, columns, entries))

    def set_bounds(self, columns: Indices, bounds: Bounds) -> None:
        """Replace the bounds of some of the `SparseLP`'s own columns."""
        low, high = (_scaled_bounds(ends, self.units[columns]).tolist() for ends in bounds)
        for column, *ends in zip(columns.tolist(), low, high, strict=True):
            if column < self.program.size:
                accepted(self.highs.changeColBounds(column, *ends))
            else:
                accepted(self.highs.changeRowBounds(column - self.program.size, *ends))

    def set_objective(self, objective: Array) -> float:
        """Make HiGHS minimise −objective / scale, and return that scale."""
        cost = np.nan_to_num(self._contracted(objective))
        sizes = np.abs(cost[cost != 0])
        # Tolerances are absolute, so a typical coefficient is brought to 1.
        scale = max(float(np.median(sizes)), float(sizes.max()) * 1e-7) if len(sizes) else 1.0
        accepted(self.highs.changeColsCost(len(cost), self._unknowns, -cost / scale))
        return scale

    def solve(self, objective: Array) -> highspy.HighsModelStatus:
        """Let HiGHS maximise an objective, and return how it ended."""
        self.set_objective(objective)
        seconds = _FIRST_SLICE
        while (status := run(self.highs, seconds)) == _Status.kTimeLimit:
            seconds = min(1.5 * seconds, _LONGEST_SLICE)
        return status

    def estimate(self, objective: Array) -> Estimate | None:
        """Return an optimum or an improving ray, or None if HiGHS has neither."""
        if (status := self.solve(objective)) not in _ANSWERS:
            accepted(self.highs.clearSolver())  # HiGHS can stall on the basis that another objective left
            status = self.solve(objective)
        if status == _Status.kOptimal:
            solution, size = self.highs.getSolution(), self.program.size
            unknowns, rows = solution.col_value, solution.row_value[: len(self.program.rows)]
            return Estimate(np.array([*unknowns[:size], *rows, *unknowns[size:]]) * self.units, False)
        if status != _Status.kUnbounded:
            return None
        outcome, has_ray, ray = self.highs.getPrimalRay()  # type: ignore[attr-defined]
        if outcome == highspy.HighsStatus.kError or not has_ray:
            return None
        return Estimate(self.columns_at(ray), True)

    def close_estimate(self, objective: Array) -> Estimate | None:
        """Like `estimate`, but factorise afresh if a long run of pivots has let the optimum drift off its rows."""
        found = self.estimate(objective)
        if found is None or found.is_ray or self.program.nearly_holds(found.values[: self.program.size], _MAX_DRIFT):
            return found
        basis = self.highs.getBasis()
        accepted(self.highs.clearSolver())
        accepted(self.highs.setBasis(basis))
        return self.estimate(objective)

    def columns_at(self, unknowns: Array) -> Array:
        """Return the values of all columns, from those of HiGHS's own unknowns."""
        return np.asarray(self._expansion @ np.asarray(unknowns))

    def _contracted(self, form: Array) -> Array:
        padded = np.zeros(len(self.units))
        padded[: len(form)] = form
        return np.asarray(self._contraction @ padded)


def _units_of(program: SparseLP) -> Array:
    """Return a unit for each variable and each row. HiGHS's own scaling serves data of ordinary sizes."""
    matrix, (low, high) = program.matrix, program.float_bounds
    finite_low = np.where(np.isfinite(low), low, 0)
    limits = np.abs(np.where(np.isfinite(high) & (high != 0), high, finite_low))
    if not is_widely_spread(np.concatenate([matrix.data, limits, [1.0]])):
        return np.ones(program.width)
    # Each limit is an entry in one more column, and that of a variable stands in a row of its own.
    size, limited = program.size, np.flatnonzero(limits)
    bounded = limited[limited < size]
    rows = np.concatenate([np.arange(size, program.width).repeat(np.diff(matrix.indptr)), limited, bounded])
    columns = np.concatenate([matrix.indices, np.full(len(limited), size), bounded])
    entries = np.concatenate([matrix.data, limits[limited], np.ones(len(bounded))])
    by_row, by_column = balancing_scales(rows, columns, entries, (program.width, size + 1))
    units = by_column[-1] * np.concatenate([1 / by_column[:-1], by_row[size:]])
    return units if np.isfinite(units).all() and units.all() else np.ones(program.width)


def _scaled_bounds(ends: Array, units: Array) -> Array:
    return np.where(np.isinf(ends), ends, (ends / units).clip(-LARGEST_BOUND, LARGEST_BOUND))
