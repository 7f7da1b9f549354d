"""The objective of a large model, as exact sparse vectors."""

from functools import cached_property
from typing import TYPE_CHECKING

from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.sparse_vector import Vector, add_multiple, combination, dot, float_matrix
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.problem import Problem

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class SparseObjective:
    """The direction in which plans get better is constants + Σ tₚ·forms[p], for parameters t."""

    def __init__(self, problem: Problem, sign: int, width: int) -> None:
        self._width = width
        self.constants: Vector = {}
        self.forms: list[Vector] = [{} for _ in problem.parameters]
        form_of = dict(zip(problem.parameters, self.forms, strict=True))
        for column, variable in enumerate(problem.variables):
            if coefficient := problem.objective.get(variable):
                if coefficient.constant:
                    self.constants[column] = sign * EXACT.number(coefficient.constant)
                for parameter, weight in coefficient.weights.items():
                    if weight:
                        form_of[parameter][column] = sign * EXACT.number(weight)

    @cached_property
    def float_forms(self) -> "csr_array":
        return float_matrix(self.forms, self._width)

    def at(self, parameters: Array, weight: Scalar = 1) -> Vector:
        """Return the objective for these parameters. With weight 0, they are a direction."""
        objective = combination(self.forms, {index: value for index, value in enumerate(parameters) if value})
        add_multiple(objective, self.constants, weight)
        return objective

    def slopes(self, move: Vector) -> Array:
        """Return how the gain of a move changes with each parameter."""
        return EXACT.array([dot(form, move) for form in self.forms])
