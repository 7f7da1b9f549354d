"""The interface of the dense LP solvers, which maximise c·x over a `LinearSystem`, and their outcomes."""

from dataclasses import dataclass
from typing import Protocol, TypeAlias

from explorer.engine.numeric.types import Array


@dataclass(frozen=True, eq=False)
class Optimum:
    """An optimal point, with the dual solution that proves it optimal."""

    point: Array
    multipliers: Array  # one per row


@dataclass(frozen=True, eq=False)
class Unbounded:
    """A feasible point, and a ray from it along which the objective grows without bound."""

    point: Array
    ray: Array


@dataclass(frozen=True)
class Infeasible:
    """The constraints have no solution."""

    conflict: tuple[int, ...] = ()  # rows that contradict each other, where the solver knows them


Outcome: TypeAlias = Optimum | Unbounded | Infeasible


class LPSolver(Protocol):
    """A solver for fixed constraints, which starts each objective from the basis that the last one left."""

    def maximize(self, objective: Array) -> Outcome: ...
