"""A run of one test of necessary optimality."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from explorer.engine.driver import Run, Status
from explorer.engine.lp.base import Optimum
from explorer.engine.model.candidate import Candidate, NoOptimum
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.robustness.steps import Proved, Refuted, Step, Tolerances
from explorer.engine.robustness.tolerance import tolerances
from explorer.engine.uncertainty.box import Box


class Findings(NamedTuple):
    """What a test of necessary optimality has found, whatever its method."""

    plan: Array  # the candidate
    reference: Array  # the parameters for which it is optimal
    value: Scalar  # of the plan there
    witness: Array | None = None
    better: Array | None = None  # a plan that beats the candidate at the witness
    ray: Array | None = None  # or a direction that improves without end
    has_tolerance: bool = False
    tolerance: Scalar | None = None  # None is infinite


@dataclass(eq=False, kw_only=True)
class RobustnessRun(Run):
    """A run of a method that lists the rows of the cone, as the steps that it took."""

    steps: list[Step] = field(default_factory=list)

    @property
    def conclusion(self) -> Proved | Refuted | NoOptimum | None:
        """The last step, unless the run was stopped before it."""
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
        """The tolerances, if Φ is a box and the candidate is optimal at its centre."""
        box, candidate = self.model.uncertainty_set, self.candidate
        if not isinstance(box, Box) or not box.dimension or candidate is None or candidate.origin != "centre":
            return None
        return tolerances(candidate.cone, box)

    @property
    def findings(self) -> Findings | None:
        if (candidate := self.candidate) is None:
            return None
        found = Findings(candidate.plan, candidate.reference, self.model.value(candidate.plan, candidate.reference))
        if self.tolerances is not None:
            found = found._replace(has_tolerance=True, tolerance=self.tolerances.least)
        if not isinstance(refuted := self.conclusion, Refuted):
            return found
        if isinstance(refuted.best_response, Optimum):
            return found._replace(witness=refuted.witness, better=refuted.best_response.point)
        return found._replace(witness=refuted.witness, ray=refuted.best_response.ray)
