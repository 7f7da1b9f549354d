"""What the sparse method has proved and found so far."""

from dataclasses import dataclass, field

import numpy as np

from explorer.engine.driver import Run, Status
from explorer.engine.lp.highs import Bounds
from explorer.engine.model.model import Model
from explorer.engine.numeric.types import Array, Mask, Scalar
from explorer.engine.problem import Constraint


@dataclass(eq=False, kw_only=True)
class SparseEnclosureRun(Run):
    """Limits from outside and from inside. Its fields are replaced and never changed, so a shallow copy is safe."""

    is_conditional: bool = False  # all holds only for the optima in a box that the user gave
    is_box_empty: bool = False  # none lies there
    conflict: list[Constraint] = field(default_factory=list)
    box: Bounds | None = None  # in floats; it holds every optimal plan
    value_limits: tuple[float, float] = (-np.inf, np.inf)  # on the optimal value, wherever there is one
    is_never_unbounded: bool = False  # this is proved
    is_settled: bool = False  # more time would not shrink the box
    plans: tuple[Array, ...] = ()  # the first of the optimal vertices that were found
    nominal: Model | None = None  # the model with known constraints in which the first of them is optimal
    plan_count: int = 0
    inner: Bounds | None = None  # the hull of all of them
    values_reached: tuple[Scalar, Scalar] | None = None
    unbounded_ray: Array | None = None  # it improves plans without end for some choice of the numbers

    @property
    def verdict(self) -> Status:
        if self.is_box_empty or self.box is None or not np.isfinite(self.box).all():
            return "not-applicable"
        return "optimal"

    @property
    def progress(self) -> int:
        return self.plan_count

    @property
    def unused(self) -> Mask:
        """Which variables are proved to be zero in every optimal plan. A rounded limit is never exactly zero."""
        if self.box is None:
            return np.zeros(len(self.model.problem.variables), bool)
        return np.asarray((self.box.low == 0) & (self.box.high == 0))

    @property
    def value_range(self) -> tuple[float, float] | None:
        """Limits on the optimal value that count an unbounded model too. None if a choice may allow no plan."""
        if self.box is None or self.is_conditional or self.model.problem.has_interval_constraints:
            return None
        low, high = self.value_limits
        if self.is_never_unbounded:
            return low, high
        return (low, np.inf) if self.model.sign > 0 else (-np.inf, high)
