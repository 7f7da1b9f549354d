"""What a run of the enclosure finds."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from explorer.engine.driver import Run, Status
from explorer.engine.enclosure.basis_stability import Stability
from explorer.engine.enclosure.conditions import Conditions
from explorer.engine.enclosure.contractor import Origin
from explorer.engine.enclosure.interval_system import IntervalVector
from explorer.engine.enclosure.values import ValueRange
from explorer.engine.numeric.types import Array

Refusal = Literal["no first box", "empty given box", "unbounded objective", "too many signs"]


@dataclass(eq=False, kw_only=True)
class EnclosureRun(Run):
    """The boxes of a run. Each but `inner` holds all optimal plans, or all within the user's box if one is given."""

    is_conditional: bool  # the user gave the first box
    refusal: Refusal | None = None
    origin: Origin = "widest region"
    contracted: list[IntervalVector] = field(default_factory=list)  # the first enclosure, then each iteration's
    stability: Stability | None = None
    final: IntervalVector | None = None
    splits: int = 0
    is_coarse: bool = False  # the final box was not refined, and the samples are few
    value_range: ValueRange | None = None
    nominal_plan: Array | None = None  # an optimum at the midpoints of the intervals
    samples: list[Array] = field(default_factory=list)  # optima of single choices of the numbers

    @cached_property
    def conditions(self) -> Conditions:
        return Conditions(self.model)

    @property
    def verdict(self) -> Status:
        return "not-applicable" if self.refusal else "optimal"

    @property
    def progress(self) -> int:
        return len(self.contracted) + (self.final is not None)

    @property
    def best(self) -> IntervalVector | None:
        """The tightest box that was reached."""
        if self.final:
            return self.final
        return self.contracted[-1] if self.contracted else None

    @property
    def is_stable(self) -> bool:
        return self.stability is not None and self.stability.hull is not None

    @cached_property
    def inner(self) -> IntervalVector | None:
        """The hull of the samples, once the run is over."""
        columns = list(zip(*self.samples, strict=True))
        return IntervalVector(tuple(map(min, columns)), tuple(map(max, columns))) if self.samples else None
