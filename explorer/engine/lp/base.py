"""The interface of all LP solvers, and their outcomes. Vectors are dense arrays unless a solver says otherwise."""

from dataclasses import dataclass
from typing import Generic, Protocol, TypeAlias

from typing_extensions import TypeVar

from explorer.engine.numeric.types import Array

_Vector = TypeVar("_Vector", default=Array)


@dataclass(frozen=True, eq=False)
class Optimum(Generic[_Vector]):
    """An optimal point, with the dual solution that proves it optimal."""

    point: _Vector
    multipliers: _Vector  # one for each row; from a sparse solver, the reduced cost of each column


@dataclass(frozen=True, eq=False)
class Unbounded(Generic[_Vector]):
    """A feasible point, and a ray from it along which the objective grows without bound."""

    point: _Vector
    ray: _Vector


@dataclass(frozen=True)
class Infeasible:
    """The constraints have no solution."""

    conflict: tuple[int, ...] = ()  # rows that contradict each other, where the solver knows them


Outcome: TypeAlias = Optimum[_Vector] | Unbounded[_Vector] | Infeasible


class LPSolver(Protocol[_Vector]):
    """A solver for fixed constraints, which starts each objective from the basis that the last one left."""

    def maximize(self, objective: _Vector) -> Outcome[_Vector]: ...
