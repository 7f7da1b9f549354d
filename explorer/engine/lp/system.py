"""The constraints of a linear program, as dense matrices."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from explorer.engine.numeric.arithmetic import EXACT, Arithmetic
from explorer.engine.numeric.types import Array, Mask


@dataclass(frozen=True, eq=False)
class LinearSystem:
    """The rows normals·x ≤ offsets, with equality in those that `equations` marks."""

    arithmetic: Arithmetic
    normals: Array
    offsets: Array
    equations: Mask

    def __len__(self) -> int:
        return len(self.offsets)

    @property
    def dimension(self) -> int:
        """Of the surrounding space."""
        return int(self.normals.shape[1])

    @cached_property
    def rows(self) -> Array:
        """The constraints as rows (a, −b), to be multiplied with homogeneous points."""
        return np.concatenate([self.normals, -self.offsets[:, None]], axis=1)

    def rounding(self, source: Callable[[], Self]) -> Self:
        """Record how to make the exact system that this one is a rounded copy of, and return this one."""
        vars(self)["_source"] = source
        return self

    @cached_property
    def exact(self) -> Self:
        """The same rows in fractions: as they were before rounding, if that is recorded."""
        if self.arithmetic is EXACT:
            return self
        source: Callable[[], Self] | None = vars(self).get("_source")
        if source is not None:
            return source()
        return type(self)(EXACT, EXACT.array(self.normals), EXACT.array(self.offsets), self.equations)
