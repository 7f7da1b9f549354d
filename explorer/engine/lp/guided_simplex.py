"""Exact linear programs at nearly the speed of floats: HiGHS proposes a basis, and fractions confirm or repair it."""

from contextlib import suppress
from functools import cached_property

import numpy as np

from explorer.engine.control import NumericalError
from explorer.engine.lp.base import Infeasible, Optimum, Outcome, Unbounded
from explorer.engine.lp.highs import Highs
from explorer.engine.lp.revised_simplex import Basis
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.lp.system import LinearSystem
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.engine.numeric.sparse_vector import dense
from explorer.engine.numeric.types import Array, Indices

_MAX_UNKNOWNS_DENSE = 300  # beyond this, a dense solve takes too long to go without a checkpoint


class GuidedSimplex:
    """An exact `LPSolver` for systems that are too large to pivot from the start in fractions."""

    def __init__(self, system: LinearSystem) -> None:
        self._normals, self._offsets, self._equations = system.normals, system.offsets, system.equations
        self._highs: Highs | None = None
        with np.errstate(all="ignore"), suppress(NumericalError):
            self._highs = Highs.of(system)

    def maximize(self, objective: Array) -> Outcome:
        rows = self._proposed_basis(objective)
        return self._confirmed(objective, rows) or self._repaired(objective, rows)

    def _proposed_basis(self, objective: Array) -> Indices:
        """Return the rows that HiGHS leaves non-basic, or no rows if it fails."""
        if self._highs is not None:
            with np.errstate(all="ignore"), suppress(NumericalError):
                return self._highs.final_basis(as_floats(objective))
        return np.zeros(0, np.intp)

    def _confirmed(self, objective: Array, rows: Indices) -> Optimum | None:
        """Return the vertex where these rows meet, if it is feasible and their multipliers prove it optimal."""
        if len(rows) != len(objective) or len(rows) > _MAX_UNKNOWNS_DENSE:
            return None
        point = EXACT.solve(self._normals[rows], self._offsets[rows])
        if point is None:
            return None
        excess = EXACT.signs(EXACT.matmul(self._normals, point) - self._offsets)
        if (excess > 0).any() or excess[self._equations].any():
            return None
        multipliers = EXACT.zeros(len(self._offsets))
        multipliers[rows] = EXACT.solve(self._normals[rows].T, objective)
        is_optimal = ((EXACT.signs(multipliers[rows]) >= 0) | self._equations[rows]).all()
        return Optimum(point, multipliers) if is_optimal else None

    def _repaired(self, objective: Array, rows: Indices) -> Outcome:
        """Run the exact revised simplex method from a basis in which these rows are tight."""
        count, size = self._normals.shape
        tight = set((size + rows).tolist())
        slack_columns = range(size, size + count)
        basic = [column for column in slack_columns if column not in tight]
        if self._highs is not None and tight:
            basic = self._highs.basic_variables() + basic
        basis = Basis(self._program, basic if len(basic) == count else slack_columns, ())
        weights = {column: objective[column] for column in np.flatnonzero(objective).tolist()}
        outcome = basis.maximize(weights)
        if isinstance(outcome, Infeasible):
            return Infeasible(tuple(column - size for column in outcome.conflict))
        if isinstance(outcome, Unbounded):
            return Unbounded(dense(outcome.point, size), dense(outcome.ray, size))
        basis.move_to_a_vertex()
        return Optimum(dense(basis.point, size), dense(basis.reduced_costs(weights), size + count)[size:])

    @cached_property
    def _program(self) -> SparseLP:
        size = self._normals.shape[1]
        program = SparseLP(size, [], [None] * size, [None] * size, [[]] * size)
        for normal, offset, is_equation in zip(self._normals, self._offsets, self._equations, strict=True):
            row = {column: EXACT.number(normal[column]) for column in np.flatnonzero(normal).tolist()}
            program.add_row(row, offset if is_equation else None, offset)
        return program
