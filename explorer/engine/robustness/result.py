"""A run of one test of necessary optimality."""

from dataclasses import dataclass, field
from functools import cached_property

from explorer.engine.driver import Run, Status
from explorer.engine.model.candidate import Candidate, NoOptimum
from explorer.engine.robustness.steps import Proved, Refuted, Step, Tolerances
from explorer.engine.robustness.tolerance import tolerances


@dataclass(eq=False, kw_only=True)
class RobustnessRun(Run):
    steps: list[Step] = field(default_factory=list)

    @property
    def conclusion(self) -> Proved | Refuted | NoOptimum | None:
        last = self.steps[-1] if self.steps and not self.stopped else None
        return last if isinstance(last, Proved | Refuted | NoOptimum) else None

    @property
    def verdict(self) -> Status:
        return "necessary" if isinstance(self.conclusion, Proved) else "none"

    @property
    def progress(self) -> int:
        return len(self.steps)

    @cached_property
    def candidate(self) -> Candidate | None:
        return next((step for step in self.steps if isinstance(step, Candidate)), None)

    @cached_property
    def tolerances(self) -> Tolerances | None:
        """Where the range is a box and the candidate is optimal at its centre."""
        box, candidate = self.model.range.box, self.candidate
        if box is None or not len(box.centre) or candidate is None or candidate.origin != "centre":
            return None
        return tolerances(candidate.cone, box)
