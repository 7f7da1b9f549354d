"""A problem as matrices in one arithmetic. Each form is built on first use, so a large model need never be dense."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.geometry.stated import stated_polyhedron
from explorer.engine.lp.base import Optimum, Outcome
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.lp.verified_highs import VerifiedHighs
from explorer.engine.model.objective import SparseObjective
from explorer.engine.numeric.arithmetic import EXACT, Arithmetic
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Constraint, ConstraintSide, Problem
from explorer.engine.uncertainty.base import UncertaintySet
from explorer.engine.uncertainty.kinds import uncertainty_set_from, uncertainty_set_of


class Model:
    """Maximise c·x over the region X, where c = objective_matrix·(t, 1) for parameters t in the uncertainty set Φ.

    A minimising problem has its objective negated; `sign` undoes that.
    """

    def __init__(self, problem: Problem, arithmetic: Arithmetic) -> None:
        self.problem, self.arithmetic = problem, arithmetic

    @cached_property
    def uncertainty_set(self) -> UncertaintySet:
        return uncertainty_set_of(self.problem, self.arithmetic)

    # Dense forms, in the model's arithmetic

    @cached_property
    def region_sides(self) -> tuple[ConstraintSide, ...]:
        """The side of a stated constraint that each row of `region` comes from."""
        return _sides([*self.problem.constraints, *_bounds_not_restated(self.problem)])

    @cached_property
    def range_sides(self) -> tuple[ConstraintSide, ...]:
        """The side of a stated constraint that each row of the uncertainty set's polyhedron comes from."""
        return _sides(self.problem.uncertainty)

    @cached_property
    def region(self) -> Polyhedron:
        """The feasible region X."""
        return stated_polyhedron(self.region_sides, self.problem.variables, self.arithmetic)

    @cached_property
    def objective_matrix(self) -> Array:
        """A row for each variable, with a column for each parameter and a last one for the constant."""
        problem, number = self.problem, self.arithmetic.number
        column = {name: index for index, name in enumerate(problem.parameters)}
        matrix = self.arithmetic.zeros((len(problem.variables), len(column) + 1))
        for row, variable in enumerate(problem.variables):
            if coefficient := problem.objective.get(variable):
                matrix[row, -1] = self.sign * number(coefficient.constant)
                for parameter, weight in coefficient.weights.items():
                    matrix[row, column[parameter]] = self.sign * number(weight)
        return matrix

    # Sparse forms, which are always exact and always those of the problem

    @cached_property
    def sparse_region(self) -> SparseLP:
        return SparseLP.of([*self.problem.constraints, *self.problem.bounds], self.problem.variables)

    @cached_property
    def sparse_objective(self) -> SparseObjective:
        return SparseObjective(self.problem, self.sign, self.sparse_region.width)

    @cached_property
    def sparse_solver(self) -> VerifiedHighs:
        return VerifiedHighs(self.sparse_region)

    # Related models

    @cached_property
    def exact(self) -> "Model":
        """The same model in fractions, against which results in floating point are checked."""
        if self.arithmetic is EXACT:
            return self
        exact = Model(self.problem, EXACT).with_region(self.region.exact, self.region_sides)
        exact.uncertainty_set = self.uncertainty_set.exact
        return exact

    def with_region(self, region: Polyhedron, sides: Sequence[ConstraintSide] | None = None) -> "Model":
        """Return a copy with another dense region, whose rows stand for these sides if any are given."""
        changed = self._copy()
        changed.region = region
        if sides is not None:
            changed.region_sides = tuple(sides)
        return changed

    def with_uncertainty_set(self, polyhedron: Polyhedron) -> "Model":
        """Return a copy whose parameters lie in this polyhedron."""
        changed = self._copy()
        changed.uncertainty_set = uncertainty_set_from(polyhedron, self.problem.parameters)
        return changed

    def in_section(self, frame: Array, names: Sequence[str]) -> "Model":
        """Return a copy whose parameters s stand for the point frame·(s, 1) of Φ, in homogeneous coordinates."""
        whole, changed = self.uncertainty_set.polyhedron, self._copy()
        rows = self.arithmetic.matmul(whole.rows, frame)
        varies = rows[:, :-1].astype(bool).any(axis=1)
        section = Polyhedron(self.arithmetic, rows[varies, :-1], -rows[varies, -1], whole.equations[varies])
        changed.uncertainty_set = uncertainty_set_from(section, tuple(names))
        changed.objective_matrix = self.arithmetic.matmul(self.objective_matrix, frame)
        return changed

    def _copy(self) -> "Model":
        _ = self.uncertainty_set, self.objective_matrix  # built now, so that both models share them
        changed = copy(self)
        vars(changed).pop("exact", None)
        return changed

    # Values

    @property
    def sign(self) -> int:
        """The factor that turns the stated objective into one to be maximised."""
        return 1 if self.problem.sense == "maximize" else -1

    def objective(self, parameters: Array) -> Array:
        """Return the direction in which plans get better, for these parameters."""
        return np.asarray(self.arithmetic.matmul(self.objective_matrix, self.arithmetic.homogeneous(parameters)))

    def value(self, plan: Array, parameters: Array) -> Scalar:
        """Return the objective value of a plan, as the problem states it."""
        gain = self.arithmetic.matmul(self.objective(parameters), plan)
        return self.sign * gain + self.arithmetic.number(self.problem.offset)

    def value_range(self, plan: Array, over: Polyhedron | UncertaintySet) -> tuple[Scalar | None, Scalar | None]:
        """Return the least and the greatest value of a plan over a set of parameters. None is infinite."""
        form = self.sign * self.arithmetic.matmul(plan, self.objective_matrix)
        constant = form[-1] + self.arithmetic.number(self.problem.offset)
        down, up = over.support(-form[:-1]), over.support(form[:-1])
        return None if down is None else constant - down, None if up is None else constant + up

    def best_plan(self, parameters: Array) -> Outcome:
        """Solve the LP for these parameters. An optimum is a vertex wherever the region has one."""
        outcome = self.region.maximize(self.objective(parameters))
        if not isinstance(outcome, Optimum) or self.arithmetic is EXACT:
            return outcome
        if np.count_nonzero(outcome.multipliers) == self.region.dimension:  # a whole basis of rows is tight
            return outcome
        return Optimum(self.region.vertex_of_face(outcome.point), outcome.multipliers)


def _sides(constraints: Sequence[Constraint]) -> tuple[ConstraintSide, ...]:
    return tuple(side for constraint in constraints for side in constraint.sides)


def _bounds_not_restated(problem: Problem) -> list[Constraint]:
    """Return the bounds without each implied x ≥ 0 that the problem also states as a constraint.

    Textbooks do state them, and a second copy would make vertices look degenerate.
    """
    restated = {
        name
        for constraint in problem.constraints
        if len(constraint.terms) == 1 and constraint.low == 0
        for name, weight in constraint.terms.items()
        if weight == 1
    }
    return [
        bound
        for bound in problem.bounds
        if not (bound.place is None and bound.low == 0 and bound.high is None and restated.issuperset(bound.terms))
    ]
