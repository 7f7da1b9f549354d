"""What both linear programming solvers offer: maximise c·x over Ax ≤ b, where marked rows are equations."""

from dataclasses import dataclass
from typing import Protocol, TypeAlias

from explorer.engine.numeric.types import Array


@dataclass(frozen=True, eq=False)
class Optimum:
    point: Array
    multipliers: Array  # one per row


@dataclass(frozen=True, eq=False)
class Unbounded:
    point: Array
    ray: Array


@dataclass(frozen=True)
class Infeasible:
    conflict: tuple[int, ...] = ()  # rows that contradict each other, where the solver knows them


Outcome: TypeAlias = Optimum | Unbounded | Infeasible


class LPSolver(Protocol):
    """Fixed constraints, solved for one objective after another from the last basis."""

    def maximize(self, objective: Array) -> Outcome: ...
