"""A run of the relaxation procedure, for the regret or the rate."""

from dataclasses import dataclass, field
from fractions import Fraction

from explorer.engine.driver import Run, Status
from explorer.engine.minimax.criteria import Criterion
from explorer.engine.minimax.relaxation import Iteration
from explorer.engine.minimax.subproblem.base import Reason, Scenario, Subproblem
from explorer.engine.minimax.subproblem.vertex_listing import VertexOptima
from explorer.engine.numeric.types import Scalar


@dataclass(eq=False, kw_only=True)
class MinimaxRun(Run):
    shift: Fraction | None  # None for the regret
    takes_first: bool = False
    criterion: Criterion | None = None
    start: Scenario | None = None
    iterations: list[Iteration] = field(default_factory=list)
    corners: VertexOptima | None = None  # where the method listed them
    refusal: Reason | None = None
    optimal_values: tuple[Scalar, Scalar] | None = None  # for the rate: least and greatest, as the problem states them
    greatest_gain: Subproblem | None = None  # for the rate: the search that found the better of these two

    @property
    def verdict(self) -> Status:
        if self.refusal:
            return "not-applicable"
        return "optimal" if self.iterations else "mixed-sign"

    @property
    def progress(self) -> int:
        return (self.start is not None) + len(self.iterations)

    def incumbent(self, count: int | None = None) -> Iteration | None:
        """Of the first iterations, that with the best guarantee, or else the last."""
        done, sense = self.iterations[:count], self.criterion.sense if self.criterion else 1
        sure = [each for each in reversed(done) if each.proven_bound is not None]
        return max(sure, key=lambda each: sense * each.proven_bound) if sure else done[-1] if done else None  # type: ignore[operator]

    def bounds(self, count: int | None = None) -> tuple[Scalar | None, Scalar | None]:
        """On the optimal level, after the first iterations. None is infinite."""
        assert self.criterion is not None
        best = self.incumbent(count)
        master_bound = (
            self.iterations[:count][-1].master_bound if best else self.model.arithmetic.number(self.criterion.ideal)
        )
        proven_bound = best.proven_bound if best else None
        return (proven_bound, master_bound) if self.criterion.sense > 0 else (master_bound, proven_bound)
