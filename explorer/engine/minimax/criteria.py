"""What the relaxation procedure optimises. Each scenario puts one linear row on the plan x and the level v."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum
from explorer.engine.minimax.subproblem.base import Scenario
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array, Scalar


class Goal(NamedTuple):
    """What a run is asked to optimise. Its `Criterion` is made during the run, since a rate's depends on the data."""

    name: Literal["regret", "rate"]
    shift: Fraction = Fraction(0)  # a constant added to the objective, which changes rates but not regrets


REGRET, RATE = Goal("regret"), Goal("rate")


class Criterion(ABC):
    ideal: int  # the level of a plan that is always optimal

    @property
    @abstractmethod
    def sense(self) -> int:
        """1 if a higher level is better."""

    @abstractmethod
    def row(self, scenario: Scenario) -> tuple[Scalar, Scalar]:
        """(a, b) for the row a·v − c·x ≤ b."""

    @abstractmethod
    def as_regret(self, plan: Array, level: Scalar) -> tuple[Array, Scalar]:
        """A point and a threshold: the plan keeps the level unless that point's regret exceeds the threshold."""

    @abstractmethod
    def proven_bound(self, level: Scalar, excess: Scalar) -> Scalar:
        """The level that a plan surely keeps when the threshold is exceeded by at most this much."""

    @abstractmethod
    def levels(self, optima: Array, regrets: Array) -> Array:
        """Of a plan in some scenarios, from their optimal gains and its regrets."""

    def level_at(self, plan: Array, scenario: Scenario) -> Scalar:
        return self.levels(
            scenario.objective @ scenario.best_response, scenario.objective @ (scenario.best_response - plan)
        )


class Regret(Criterion):
    """z(t) − c(t)·x ≤ v."""

    ideal = 0

    @property
    def sense(self) -> int:
        return -1

    def row(self, scenario: Scenario) -> tuple[Scalar, Scalar]:
        return -scenario.point[-1], -(scenario.objective @ scenario.best_response)

    def as_regret(self, plan: Array, level: Scalar) -> tuple[Array, Scalar]:
        return plan, level

    def proven_bound(self, level: Scalar, excess: Scalar) -> Scalar:
        return level + excess

    def levels(self, optima: Array, regrets: Array) -> Array:
        return regrets


@dataclass(frozen=True)
class Rate(Criterion):
    """c(t)·x + k ≥ v·(z(t) + k). All z + k are positive for profits, and negative for costs."""

    constant: Scalar
    nearest: Scalar  # the optimal value that is nearest to zero
    ideal = 1

    @property
    def sense(self) -> int:
        return 1 if self.nearest > 0 else -1

    def row(self, scenario: Scenario) -> tuple[Scalar, Scalar]:
        return scenario.objective @ scenario.best_response + self.constant, self.constant

    def as_regret(self, plan: Array, level: Scalar) -> tuple[Array, Scalar]:
        return plan / level, self.constant * (1 - level) / level

    def proven_bound(self, level: Scalar, excess: Scalar) -> Scalar:
        return level - level * excess / self.nearest

    def levels(self, optima: Array, regrets: Array) -> Array:
        rates: Array = 1 - regrets / (optima + self.constant)
        return rates


def maximin_plan(model: Model) -> tuple[Array, Scalar] | None:
    """The plan whose worst gain is greatest, with that gain, which is also the least optimum. None if infinite.

    By duality the worst of c(t)·x over Gt ≤ g is the greatest c⁰·x − g·u with Gᵀu = −Cᵀx and u ≥ 0.
    """
    arithmetic, region, coefficient_range = model.arithmetic, model.region, model.uncertainty_set.polyhedron
    size, count = region.dimension, len(coefficient_range)
    signs = -arithmetic.identity(count)[~coefficient_range.equations]
    normals = np.block([
        [region.normals, arithmetic.zeros((len(region), count))],
        [model.objective_matrix[:, :-1].T, coefficient_range.normals.T],
        [arithmetic.zeros((len(signs), size)), signs],
    ])  # fmt: skip
    offsets = np.concatenate([region.offsets, arithmetic.zeros(coefficient_range.dimension + len(signs))])
    equations = np.concatenate(
        [region.equations, np.ones(coefficient_range.dimension, bool), np.zeros(len(signs), bool)]
    )
    objective = np.concatenate([model.objective_matrix[:, -1], -coefficient_range.offsets])
    outcome = Polyhedron(arithmetic, normals, offsets, equations).maximize(objective)
    return (outcome.point[:size], arithmetic.matmul(objective, outcome.point)) if isinstance(outcome, Optimum) else None
