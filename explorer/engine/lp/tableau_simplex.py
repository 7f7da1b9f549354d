"""Small linear programs in exact arithmetic, solved on one tableau that stays at its last basis."""

from explorer.engine.lp.base import Infeasible, Optimum, Outcome, Unbounded
from explorer.engine.lp.pivoting import End, dual_simplex, primal_simplex
from explorer.engine.lp.system import LinearSystem
from explorer.engine.lp.tableau import Tableau
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.types import Array


class TableauSimplex:
    """An `LPSolver` that finds a feasible basis once, and runs the primal simplex method for each objective."""

    def __init__(self, system: LinearSystem) -> None:
        # The system may own this solver, and a reference cycle would keep both alive.
        rows = LinearSystem(EXACT, system.normals, system.offsets, system.equations)
        self._tableau = Tableau.at(rows, EXACT.zeros(system.dimension), by_index=True)
        self._infeasible: Infeasible | None = None
        for step in dual_simplex(self._tableau, in_place=True):
            if isinstance(step, End) and step.row is not None:
                self._infeasible = self._conflict_with(step.row)

    def maximize(self, objective: Array) -> Outcome:
        if self._infeasible:
            return self._infeasible
        tableau = self._tableau
        tableau.set_objective(objective)
        *_, end = primal_simplex(tableau, in_place=True)
        assert isinstance(end, End)
        if end.column is None:
            return Optimum(tableau.plan.copy(), tableau.multipliers)
        return Unbounded(tableau.plan.copy(), tableau.improving_direction(end.column))

    def _conflict_with(self, row: int) -> Infeasible:
        """Name a violated row that no pivot can repair, with the non-basic rows that its slack depends on."""
        others = self._tableau.tight[self._tableau.table[row, :-1].astype(bool)]
        return Infeasible(tuple(sorted([row, *others.tolist()])))
