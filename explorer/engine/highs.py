"""Linear programs in floating point: a warm HiGHS model on scaled data, with every optimum checked."""

import highspy
import numpy as np

from explorer.engine.budget import NumericalTrouble, checkpoint, seconds_left
from explorer.engine.program import Array, Infeasible, Mask, Optimum, Outcome, Unbounded

SOLVER_TOLERANCE = 1e-9
# How far an optimum may miss its constraints or its dual certificate, relative to the terms involved.
CERTIFICATE_TOLERANCE = 1e-8
_NOISE = 1e-13
_Status = highspy.HighsModelStatus
_ANSWERS = (_Status.kOptimal, _Status.kInfeasible, _Status.kUnbounded, _Status.kUnboundedOrInfeasible)


class Highs:
    def __init__(self, normals: Array, offsets: Array, equations: Mask) -> None:
        self._row_scale = _power_of_two(np.abs(normals).max(axis=1, initial=0))
        normals = normals / self._row_scale[:, None]
        self._column_scale = _power_of_two(np.abs(normals).max(axis=0, initial=0))
        self._normals = normals / self._column_scale
        self._magnitudes = np.abs(self._normals)
        offsets = offsets / self._row_scale
        sizes = np.sort(np.abs(offsets[offsets != 0]))
        self._length = _power_of_two(sizes[len(sizes) // 2]) if len(sizes) else 1.0
        self._offsets = offsets / self._length
        self._equations = equations
        self._columns = np.arange(normals.shape[1], dtype=np.int32)
        self._solver = _load(self._normals, self._offsets, equations)

    def maximize(self, objective: Array) -> Outcome:
        if not self._normals.any():
            return self._without_constraints(objective)
        cost = objective / self._column_scale
        cost_scale = _power_of_two(np.abs(cost).max())
        cost = cost / cost_scale
        status = self._run(cost)
        if status == _Status.kOptimal:
            point, multipliers = self._checked_solution(cost)
            return Optimum(self._unscaled(point), multipliers * cost_scale / self._row_scale)
        if not cost.any() or self._run(0 * cost) != _Status.kOptimal:
            return Infeasible()
        point, _ = self._checked_solution(0 * cost)
        return Unbounded(self._unscaled(point), self._ray(cost) / self._column_scale)

    def _without_constraints(self, objective: Array) -> Outcome:
        """HiGHS calls a model without coefficients empty and gives no answer."""
        if (self._offsets < 0).any() or self._offsets[self._equations].any():
            return Infeasible()
        origin = np.zeros(len(objective))
        return Unbounded(origin, objective) if objective.any() else Optimum(origin, 0 * self._offsets)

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
        point = _denoised(np.array(solution.col_value))
        multipliers = _denoised(-np.array(solution.row_dual))
        multipliers[(multipliers < 0) & ~self._equations] = 0
        excess = self._normals @ point - self._offsets
        excess = np.where(self._equations | (multipliers > 0), np.abs(excess), excess)
        primal_size = self._magnitudes @ np.abs(point) + np.abs(self._offsets)
        residual = np.abs(multipliers @ self._normals - cost)
        dual_size = np.abs(multipliers) @ self._magnitudes + np.abs(cost)
        if (excess > CERTIFICATE_TOLERANCE * primal_size).any() or (residual > CERTIFICATE_TOLERANCE * dual_size).any():
            raise NumericalTrouble
        return point, multipliers

    def _ray(self, cost: Array) -> Array:
        offsets = np.append(np.zeros(len(self._offsets)), 1.0)
        directions = Highs(np.vstack([self._normals, cost]), offsets, np.append(self._equations, False))
        if directions._run(cost / directions._column_scale) != _Status.kOptimal:
            raise NumericalTrouble
        ray = directions._unscaled(_denoised(np.array(directions._solver.getSolution().col_value)))
        if cost @ ray < 0.5:
            raise NumericalTrouble
        return ray

    def _unscaled(self, point: Array) -> Array:
        return np.asarray(point * self._length / self._column_scale)


def _load(normals: Array, offsets: Array, equations: Mask) -> highspy.Highs:
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")  # it would throw the warm basis away
    solver.setOptionValue("primal_feasibility_tolerance", SOLVER_TOLERANCE)
    solver.setOptionValue("dual_feasibility_tolerance", SOLVER_TOLERANCE)
    count, size = normals.shape
    solver.addVars(size, np.full(size, -np.inf), np.full(size, np.inf))
    rows, columns = normals.nonzero()
    starts = np.searchsorted(rows, np.arange(count)).astype(np.int32)
    lower = np.where(equations, offsets, -np.inf)
    solver.addRows(count, lower, offsets, len(rows), starts, columns.astype(np.int32), normals[rows, columns])
    return solver


def _power_of_two(sizes: Array) -> Array:
    """Scale factors that cause no rounding; 1 for a size of 0."""
    return np.asarray(np.ldexp(1.0, np.frexp(sizes)[1]))


def _denoised(values: Array) -> Array:
    sizes = np.abs(values)
    values[sizes <= _NOISE * sizes.max(initial=1.0)] = 0
    return values
