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
    """A measure of how well a plan does in a scenario, in a form that the master LP can optimise."""

    ideal: int  # the level of a plan that is always optimal

    @property
    @abstractmethod
    def sense(self) -> int:
        """1 if a higher level is better, and −1 if a lower one is."""

    @abstractmethod
    def row(self, scenario: Scenario) -> tuple[Scalar, Scalar]:
        """Return (a, b) for the scenario's constraint a·v − c·x ≤ b in the master problem."""

    @abstractmethod
    def as_regret(self, plan: Array, level: Scalar) -> tuple[Array, Scalar]:
        """Return a point and a threshold: the plan keeps the level unless the point's regret exceeds the threshold."""

    @abstractmethod
    def proven_bound(self, level: Scalar, excess: Scalar) -> Scalar:
        """Return the level that a plan surely keeps if the threshold of `as_regret` is exceeded by at most `excess`."""

    @abstractmethod
    def levels(self, optima: Array, regrets: Array) -> Array:
        """Return a plan's levels in some scenarios, from their optimal values and its regrets in them."""

    def level_at(self, plan: Array, scenario: Scenario) -> Scalar:
        """Return a plan's level in one scenario."""
        optimum = scenario.objective @ scenario.best_response
        return self.levels(optimum, scenario.objective @ (scenario.best_response - plan))


class Regret(Criterion):
    """The shortfall from the optimum: z(t) − c(t)·x ≤ v, as in problem (9) of Inuiguchi and Tanino (2001)."""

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
    """The share of the optimum that is achieved: c(t)·x + k ≥ v·(z(t) + k), after Inuiguchi and Sakawa.

    All z(t) + k are positive for profits, and negative for costs.
    """

    constant: Scalar  # k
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


class Maximin(NamedTuple):
    """The plan whose least c(t)·x over Φ is greatest."""

    plan: Array
    value: Scalar  # that least c(t)·x, which is also the least z(t)


def maximin_plan(model: Model) -> Maximin | None:
    """Find the maximin plan by one LP, or return None if its value is infinite.

    By duality the worst of c(t)·x over Gt ≤ g is the greatest c⁰·x − g·u with Gᵀu = −Cᵀx and u ≥ 0.
    """
    arithmetic, region, phi = model.arithmetic, model.region, model.uncertainty_set.polyhedron
    size, count = region.dimension, len(phi)
    signs = -arithmetic.identity(count)[~phi.equations]
    normals = np.block([
        [region.normals, arithmetic.zeros((len(region), count))],
        [model.objective_matrix[:, :-1].T, phi.normals.T],
        [arithmetic.zeros((len(signs), size)), signs],
    ])  # fmt: skip
    offsets = np.concatenate([region.offsets, arithmetic.zeros(phi.dimension + len(signs))])
    equations = np.concatenate([region.equations, np.ones(phi.dimension, bool), np.zeros(len(signs), bool)])
    objective = np.concatenate([model.objective_matrix[:, -1], -phi.offsets])
    outcome = Polyhedron(arithmetic, normals, offsets, equations).maximize(objective)
    if not isinstance(outcome, Optimum):
        return None
    return Maximin(outcome.point[:size], arithmetic.matmul(objective, outcome.point))
