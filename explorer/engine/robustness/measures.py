"""The numbers about a candidate that its run did not need and that take further LPs.

They are computed when first asked for, and once.
"""

import math
from collections.abc import Sequence
from functools import cached_property

from explorer.engine.model.model import Model
from explorer.engine.model.optimality_cone import Cone
from explorer.engine.numeric.arithmetic import as_float
from explorer.engine.numeric.types import Scalar
from explorer.engine.robustness.steps import RowTested, Step


class CandidateMeasures:
    """How a plan and its cone stand to Φ. Rows that `steps` have tested are not solved again."""

    def __init__(self, model: Model, cone: Cone, steps: Sequence[Step | None]) -> None:
        self._model, self._cone, self._steps = model, cone, steps

    @cached_property
    def value_range(self) -> tuple[Scalar | None, Scalar | None]:
        """The least and greatest objective value of the plan over Φ; None is infinite."""
        return self._model.value_range(self._cone.plan, self._model.uncertainty_set)

    @cached_property
    def margins(self) -> list[float]:
        """The distance from Φ to each side of the cone, negative where Φ crosses it."""
        tested = {step.cone_row: step for step in self._steps if isinstance(step, RowTested)}
        margins = []
        for row, length in enumerate(self._cone.set.lengths.tolist()):
            if row in tested:
                excess = tested[row].excess if tested[row].worst[-1] else None
            elif (excess := self._model.uncertainty_set.support(self._cone.set.normals[row])) is not None:
                excess = self._model.arithmetic.difference(excess, self._cone.set.offsets[row])
            margins.append(-math.inf if excess is None else -as_float(excess) / length)
        return margins

    @cached_property
    def tightest_rows(self) -> list[int]:
        """The cone's rows by margin. Those that no parameter touches come last, since they cannot be drawn."""
        normals = self._cone.set.normals
        return sorted(range(len(normals)), key=lambda row: (not normals[row].any(), self.margins[row]))
