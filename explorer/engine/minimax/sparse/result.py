"""A run of the sparse method for the regret or the rate."""

from dataclasses import dataclass
from typing import NamedTuple

from explorer.engine.driver import Run, Status
from explorer.engine.minimax.criteria import Criterion, Goal
from explorer.engine.minimax.subproblem.base import Reason, Scenario
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.sparse_method import SparseRun


class BoundsAt(NamedTuple):
    """A lower and an upper bound on the best level, some seconds into a run."""

    seconds: float
    low: float
    high: float


class EndlessGain(NamedTuple):
    """A point of Φ, and a ray of X that is proved to gain there. Both are exact."""

    parameters: Array
    ray: Array


@dataclass(eq=False, kw_only=True)
class SparseMinimaxRun(Run):
    """What is known so far. All numbers are floats, and each field is replaced, never changed in place."""

    goal: Goal
    criterion: Criterion | None = None  # None for a rate until the optimal values are known to have one sign
    start: Scenario | None = None  # at the reference point of Φ, with the nominal plan
    plan: Array | None = None
    proven_bound: float | None = None  # a level that the plan surely keeps
    master_bound: float | None = None  # a level that no plan betters
    worst: Scenario | None = None  # the worst that is known for the plan; its rival need not be optimal in it
    scenario_count: int = 0
    history: tuple[BoundsAt, ...] = ()
    refusal: Reason | None = None
    endless: EndlessGain | None = None  # why the regret is infinite
    optimal_values: tuple[float, float] | None = None  # for the rate: bounds, as the problem states them
    robustness: SparseRun | None = None  # where the exact method gave the answer: no optimum, or no regret

    @property
    def verdict(self) -> Status:
        if self.refusal:
            return "not-applicable"
        return "mixed-sign" if self.criterion is None else "optimal"

    @property
    def progress(self) -> int:
        return (self.plan is not None) + (self.proven_bound is not None)

    def bounds(self) -> tuple[float | None, float | None]:
        """Return a lower and an upper bound on the optimal level. None is infinite."""
        assert self.criterion is not None
        master_bound = float(self.criterion.ideal) if self.master_bound is None else self.master_bound
        return (self.proven_bound, master_bound) if self.criterion.sense > 0 else (master_bound, self.proven_bound)
