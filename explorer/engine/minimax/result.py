"""A run of the relaxation procedure, for the regret or the rate."""

from dataclasses import dataclass, field
from fractions import Fraction

from explorer.engine.driver import Run, Status
from explorer.engine.minimax.criteria import Criterion
from explorer.engine.minimax.relaxation import Iteration
from explorer.engine.minimax.subproblem.base import Reason, Scenario, Search
from explorer.engine.minimax.subproblem.vertex_listing import Corners
from explorer.engine.numeric.types import Scalar


@dataclass(eq=False, kw_only=True)
class Minimax(Run):
    shift: Fraction | None  # None for the regret
    takes_first: bool = False
    criterion: Criterion | None = None
    start: Scenario | None = None
    iterations: list[Iteration] = field(default_factory=list)
    corners: Corners | None = None  # where the method listed them
    refusal: Reason | None = None
    optimal_values: tuple[Scalar, Scalar] | None = None  # for the rate: least and greatest, as the problem states them
    greatest_gain: Search | None = None  # for the rate: the search that found the better of these two

    @property
    def verdict(self) -> Status:
        if self.refusal:
            return "not-applicable"
        return "optimal" if self.iterations else "mixed-sign"

    @property
    def progress(self) -> int:
        return (self.start is not None) + len(self.iterations)

    def best(self, count: int | None = None) -> Iteration | None:
        """Of the first iterations, that with the best guarantee, or else the last."""
        done, sense = self.iterations[:count], self.criterion.sense if self.criterion else 1
        sure = [each for each in reversed(done) if each.guaranteed is not None]
        return max(sure, key=lambda each: sense * each.guaranteed) if sure else done[-1] if done else None  # type: ignore[operator]

    def bounds(self, count: int | None = None) -> tuple[Scalar | None, Scalar | None]:
        """On the optimal level, after the first iterations. None is infinite."""
        assert self.criterion is not None
        best = self.best(count)
        promised = self.iterations[:count][-1].promised if best else self.model.arithmetic.number(self.criterion.ideal)
        guaranteed = best.guaranteed if best else None
        return (guaranteed, promised) if self.criterion.sense > 0 else (promised, guaranteed)
