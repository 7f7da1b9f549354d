"""Linear programs in floating point: a warm HiGHS model on scaled data, with its answers checked."""

from typing import Any

import highspy
import numpy as np

from explorer.engine.budget import Cancelled, GaveUp, NumericalTrouble, checkpoint, seconds_left
from explorer.engine.program import Array, Infeasible, Mask, Optimum, Outcome, Unbounded
from explorer.engine.scaled import Scaled, denoised

SOLVER_TOLERANCE = 1e-9
_ENTRIES_OF_A_LONG_RUN = 40_000  # smaller runs end sooner than anyone can wait for
_Status = highspy.HighsModelStatus
_ANSWERS = (_Status.kOptimal, _Status.kInfeasible, _Status.kUnbounded, _Status.kUnboundedOrInfeasible)


class Highs:
    def __init__(self, normals: Array, offsets: Array, equations: Mask) -> None:
        self._system = Scaled(normals, offsets, equations)
        self._is_empty = not self._system.normals.any()
        self._columns = np.arange(normals.shape[1], dtype=np.int32)
        self._solver = _load(self._system.normals, self._system.offsets, equations)

    def maximize(self, objective: Array) -> Outcome:
        if self._is_empty:
            return self._without_constraints(objective)
        cost, factors = self._system.cost(objective)
        status = self._run(cost)
        if status == _Status.kOptimal:
            point, multipliers = self._checked_solution(cost)
            return Optimum(point, multipliers * factors)
        if not cost.any() or self._run(0 * cost) != _Status.kOptimal:
            return self._checked_infeasibility()
        point, _ = self._checked_solution(0 * cost)
        return Unbounded(point, self._ray(cost) / self._system.column_scale)

    def _without_constraints(self, objective: Array) -> Outcome:
        """HiGHS calls a model without coefficients empty and gives no answer."""
        offsets = self._system.offsets
        if (offsets < 0).any() or offsets[self._system.equations].any():
            return Infeasible()
        origin = np.zeros(len(objective))
        return Unbounded(origin, objective) if objective.any() else Optimum(origin, 0 * offsets)

    def _run(self, cost: Array) -> highspy.HighsModelStatus:
        self._solver.changeColsCost(len(cost), self._columns, -cost)
        for _ in ("warm", "cold"):
            checkpoint()
            self._solver.setOptionValue("time_limit", self._solver.getRunTime() + max(seconds_left(), 0.0))
            self._solver.run()
            checkpoint()
            if (status := self._solver.getModelStatus()) in _ANSWERS:
                return status
            self._solver.clearSolver()  # HiGHS can stall on the basis that another objective left
        raise NumericalTrouble

    def _checked_solution(self, cost: Array) -> tuple[Array, Array]:
        solution = self._solver.getSolution()
        point, multipliers = np.array(solution.col_value), -np.array(solution.row_dual)
        if not self._system.certify(cost, point, multipliers):
            self._system.refine(cost, point, multipliers)
            if not self._system.certify(cost, point, multipliers):
                raise NumericalTrouble
        return self._system.unscaled(point), multipliers

    def _checked_infeasibility(self) -> Infeasible:
        system = self._system
        is_bare = ~system.normals.any(axis=1)  # HiGHS gives no ray where a row without coefficients is at fault
        if (system.offsets[is_bare] < 0).any() or system.offsets[is_bare & system.equations].any():
            return Infeasible()
        _, has_ray, ray = self._solver.getDualRay()  # type: ignore[attr-defined]
        if not has_ray or not system.is_refuted_by(-np.array(ray)):
            raise NumericalTrouble
        return Infeasible()

    def _ray(self, cost: Array) -> Array:
        system = self._system
        offsets = np.append(np.zeros(len(system.offsets)), 1.0)
        directions = Highs(np.vstack([system.normals, cost]), offsets, np.append(system.equations, False))
        if directions._run(cost / directions._system.column_scale) != _Status.kOptimal:
            raise NumericalTrouble
        ray = directions._system.unscaled(denoised(np.array(directions._solver.getSolution().col_value)))
        if cost @ ray < 0.5:
            raise NumericalTrouble
        return ray


def warm_solver() -> highspy.Highs:
    """The number of threads stays open: HiGHS fixes it at the first run, and refuses later models that differ."""
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")  # it would throw the warm basis away
    solver.setOptionValue("primal_feasibility_tolerance", SOLVER_TOLERANCE)
    solver.setOptionValue("dual_feasibility_tolerance", SOLVER_TOLERANCE)
    return solver


def _load(normals: Array, offsets: Array, equations: Mask) -> highspy.Highs:
    solver = warm_solver()
    count, size = normals.shape
    solver.addVars(size, np.full(size, -np.inf), np.full(size, np.inf))
    rows, columns = normals.nonzero()
    starts = np.searchsorted(rows, np.arange(count)).astype(np.int32)
    lower = np.where(equations, offsets, -np.inf)
    solver.addRows(count, lower, offsets, len(rows), starts, columns.astype(np.int32), normals[rows, columns])
    if normals.size >= _ENTRIES_OF_A_LONG_RUN:
        solver.cbSimplexInterrupt.subscribe(_interrupt_if_unwanted)
    return solver


def _interrupt_if_unwanted(event: Any) -> None:
    """No exception may pass through HiGHS. The checkpoint after the run raises it again."""
    try:
        checkpoint()
    except (Cancelled, GaveUp):
        event.interrupt(True)
    else:
        event.interrupt(False)
