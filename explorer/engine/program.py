"""What both linear programming solvers offer: maximise c·x over Ax ≤ b, where marked rows are equations."""

from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

# float64, or objects holding elements of SymPy's QQ.
Array: TypeAlias = NDArray[Any]
Scalar: TypeAlias = Any
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]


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


class Program(Protocol):
    """Fixed constraints, solved for one objective after another from the last basis."""

    def maximize(self, objective: Array) -> Outcome: ...
