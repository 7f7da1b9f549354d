"""What a comparison of plans has found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from explorer.engine.driver import Run, Status
from explorer.engine.minimax.result import MinimaxRun
from explorer.engine.minimax.sparse.result import SparseMinimaxRun
from explorer.engine.numeric.types import Array, Scalar

PlanName = Literal["nominal", "worst-case", "regret", "rate"]


class RegretBounds(NamedTuple):
    """A lower and an upper bound on one plan's greatest regret over Φ. Either may be `math.inf`."""

    low: Scalar
    high: Scalar
    parameters: Array | None = None  # a point of Φ at which the plan has that regret, if one is at hand

    @property
    def is_settled(self) -> bool:
        return bool(self.low == self.high)


class ComparedPlan(NamedTuple):
    """A feasible plan with its values, as the problem states them."""

    plan: Array
    value: Scalar  # at the reference point
    worst: Scalar  # over Φ; it may be infinite
    regret: RegretBounds


@dataclass(eq=False, kw_only=True)
class ComparisonRun(Run):
    """The plans that are known so far. Criteria that choose the same plan share one `ComparedPlan`."""

    plans: Mapping[PlanName, ComparedPlan] = field(default_factory=dict)
    provisional: frozenset[PlanName] = frozenset()  # these are only the best so far by their criteria
    reference: Array | None = None  # the nominal parameters
    regret_run: MinimaxRun | SparseMinimaxRun | None = None  # the latest, which also tells why there is no answer
    rate_run: MinimaxRun | SparseMinimaxRun | None = None

    @property
    def verdict(self) -> Status:
        return "not-applicable" if self.regret_run and self.regret_run.refusal else "optimal"

    @property
    def progress(self) -> int:
        return len(self.plans)

    def names_of(self, compared: ComparedPlan) -> list[PlanName]:
        """Return all the criteria that choose a plan."""
        return [name for name, other in self.plans.items() if other is compared]
