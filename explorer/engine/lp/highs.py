"""Linear programs in floating point: a warm HiGHS model on scaled data, with its answers checked."""

from typing import Any, NamedTuple

import highspy
import numpy as np

from explorer.engine.control import AnalysisStopped, Cancelled, NumericalError, checkpoint, seconds_left
from explorer.engine.lp.base import Infeasible, Optimum, Outcome, Unbounded
from explorer.engine.lp.scaling import ScaledLP, denoised
from explorer.engine.lp.system import LinearSystem
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array, Indices, Mask

SOLVER_TOLERANCE = 1e-9
LARGEST_ENTRY, LARGEST_BOUND = 1e14, 1e19  # HiGHS rejects a model with ten times these
_ENTRIES_OF_A_LONG_RUN = 40_000  # smaller runs end too soon to need interrupting
_Status = highspy.HighsModelStatus
_ANSWERS = (_Status.kOptimal, _Status.kInfeasible, _Status.kUnbounded, _Status.kUnboundedOrInfeasible)
_OPTIONS: dict[str, bool | float | str] = {
    "output_flag": False,
    "presolve": "off",  # it would throw the warm basis away
    "primal_feasibility_tolerance": SOLVER_TOLERANCE,
    "dual_feasibility_tolerance": SOLVER_TOLERANCE,
    "small_matrix_value": 1e-12,
}


class Bounds(NamedTuple):
    """Lower and upper limits, which are infinite where there is none."""

    low: Array
    high: Array


class SparseRows(NamedTuple):
    """A matrix in compressed rows."""

    starts: Array
    columns: Array
    entries: Array

    @classmethod
    def of(cls, matrix: Array) -> "SparseRows":
        rows, columns = matrix.nonzero()
        return cls(np.searchsorted(rows, np.arange(len(matrix))), columns, matrix[rows, columns])


class Highs:
    """An `LPSolver` in floating point. It raises `NumericalError` rather than return an answer that fails its check."""

    def __init__(self, normals: Array, offsets: Array, equations: Mask) -> None:
        self._system = ScaledLP(normals, offsets, equations)
        self._is_empty = not self._system.normals.any()
        self._columns = np.arange(normals.shape[1], dtype=np.int32)
        free, limits = np.full(normals.shape[1], np.inf), self._system.offsets
        row_bounds = Bounds(np.where(equations, limits, -np.inf), limits)
        self._solver = load(Bounds(-free, free), SparseRows.of(self._system.normals), row_bounds)
        if normals.size >= _ENTRIES_OF_A_LONG_RUN:
            self._solver.cbSimplexInterrupt.subscribe(interrupt_if_unwanted)

    @classmethod
    def of(cls, system: LinearSystem) -> "Highs":
        """Return a solver for a system, which is rounded if it is exact."""
        return cls(as_floats(system.normals), as_floats(system.offsets), system.equations)

    def maximize(self, objective: Array) -> Outcome:
        if self._is_empty:
            return self._without_constraints(objective)
        cost, factors = self._system.cost(objective)
        status = self._run(cost)
        if status == _Status.kOptimal:
            point, multipliers = self._checked_solution(cost)
            return Optimum(point, multipliers * factors)
        # Whatever else HiGHS says, only a checked certificate of infeasibility or a checked ray counts.
        if not cost.any() or self._run(0 * cost) != _Status.kOptimal:
            return self._checked_infeasibility()
        point, _ = self._checked_solution(0 * cost)
        return Unbounded(point, self._ray(cost) / self._system.column_scale)

    def final_basis(self, objective: Array) -> Indices:
        """Return the rows that are non-basic when HiGHS stops. Nothing about them is checked."""
        if self._is_empty:
            raise NumericalError
        # Without an objective, free variables would stay out of the basis. The least total slack is at a vertex.
        self._run(self._system.cost(objective)[0] if objective.any() else self._system.normals.sum(axis=0))
        basis = self._solver.getBasis()
        if not basis.valid:
            raise NumericalError
        return np.flatnonzero(~are_basic(basis.row_status))

    def basic_variables(self) -> list[int]:
        """Return the variables that belong to the last `final_basis`."""
        return np.flatnonzero(are_basic(self._solver.getBasis().col_status)).tolist()

    def _without_constraints(self, objective: Array) -> Outcome:
        """Solve a model without coefficients, which HiGHS calls empty and does not answer."""
        offsets = self._system.offsets
        if (offsets < 0).any() or offsets[self._system.equations].any():
            return Infeasible()
        origin = np.zeros(len(objective))
        if objective.any():
            return Unbounded(origin, objective)
        return Optimum(origin, 0 * offsets)

    def _run(self, cost: Array) -> highspy.HighsModelStatus:
        accepted(self._solver.changeColsCost(len(cost), self._columns, -cost))
        if (status := run(self._solver, seconds_left())) in _ANSWERS:
            return status
        accepted(self._solver.clearSolver())  # HiGHS can stall on the basis that another objective left
        return run(self._solver, seconds_left())

    def _checked_solution(self, cost: Array) -> tuple[Array, Array]:
        solution = self._solver.getSolution()
        point, multipliers = np.array(solution.col_value), -np.array(solution.row_dual)
        if not self._system.certify(cost, point, multipliers):
            self._system.refine(cost, point, multipliers)
            if not self._system.certify(cost, point, multipliers):
                raise NumericalError
        return self._system.unscaled(point), multipliers

    def _checked_infeasibility(self) -> Infeasible:
        system = self._system
        is_bare = ~system.normals.any(axis=1)  # HiGHS gives no ray where a row without coefficients is at fault
        if (system.offsets[is_bare] < 0).any() or system.offsets[is_bare & system.equations].any():
            return Infeasible()
        status, has_ray, ray = self._solver.getDualRay()  # type: ignore[attr-defined]
        accepted(status)
        if not has_ray or not system.is_refuted_by(-np.array(ray)):
            raise NumericalError
        return Infeasible()

    def _ray(self, cost: Array) -> Array:
        """Return a checked ray that raises the cost, from an LP over the recession cone."""
        system = self._system
        offsets = np.append(np.zeros(len(system.offsets)), 1.0)
        directions = Highs(np.vstack([system.normals, cost]), offsets, np.append(system.equations, False))
        if directions._run(cost / directions._system.column_scale) != _Status.kOptimal:
            raise NumericalError
        ray = directions._system.unscaled(denoised(np.array(directions._solver.getSolution().col_value)))
        if not system.is_improving_ray(cost, ray):
            raise NumericalError
        return ray


def load(variables: Bounds, matrix: SparseRows, rows: Bounds, **options: bool | float | str) -> highspy.Highs:
    """Return a HiGHS model without an objective. Raises `NumericalError` if HiGHS rejects any part of it.

    The number of threads stays open: HiGHS fixes it at the first run, and refuses later models that differ.
    """
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    for option, value in (_OPTIONS | options).items():
        accepted(solver.setOptionValue(option, value))
    if not np.isfinite(matrix.entries).all() or np.isnan(rows.high).any():
        raise NumericalError
    accepted(solver.addVars(len(variables.low), *variables))
    starts, columns = matrix.starts.astype(np.int32), matrix.columns.astype(np.int32)
    accepted(solver.addRows(len(starts), *rows, len(columns), starts, columns, matrix.entries))
    return solver


def run(solver: highspy.Highs, seconds: float) -> highspy.HighsModelStatus:
    """Let HiGHS work for at most this long, and return how it ended."""
    checkpoint()
    accepted(solver.setOptionValue("time_limit", solver.getRunTime() + max(seconds, 0.0)))
    has_failed = solver.run() == highspy.HighsStatus.kError
    checkpoint()
    return _Status.kSolveError if has_failed else solver.getModelStatus()


def accepted(status: highspy.HighsStatus) -> None:
    """Raise if a call to HiGHS failed. A warning means that it dropped tiny entries, which the later checks notice."""
    if status == highspy.HighsStatus.kError:
        raise NumericalError


def are_basic(statuses: list[highspy.HighsBasisStatus]) -> Mask:
    """Return which of the statuses are basic."""
    basic = int(highspy.HighsBasisStatus.kBasic)
    return np.array([int(status) == basic for status in statuses], bool)


def interrupt_if_unwanted(event: Any) -> None:
    """Interrupt HiGHS from its callback if the analysis is to stop.

    No exception may pass through HiGHS, so the checkpoint after the run raises it again.
    """
    try:
        checkpoint()
    except (Cancelled, AnalysisStopped):
        event.interrupt(True)
    else:
        event.interrupt(False)
