"""The constraints of a linear program as dense matrices, and how a point stands to them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from explorer.engine.numeric.arithmetic import EXACT, Arithmetic, as_floats
from explorer.engine.numeric.types import Array, Indices, Mask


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
        """The number of variables."""
        return int(self.normals.shape[1])

    @cached_property
    def rows(self) -> Array:
        """The constraints as rows (a, −b), to be multiplied with homogeneous points."""
        return np.concatenate([self.normals, -self.offsets[:, None]], axis=1)

    @cached_property
    def lengths(self) -> Array:
        """The Euclidean length of each normal as a float, or 1 for a zero normal. Only for ranking."""
        lengths = np.hypot.reduce(as_floats(self.normals), axis=1, initial=0.0)
        return np.where(lengths > 0, lengths, 1.0)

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

    # Points

    def excess(self, point: Array) -> Array:
        """Return a·x − b for each row."""
        return np.asarray(self.arithmetic.matmul(self.rows, self.arithmetic.homogeneous(point)))

    def violations(self, homogeneous_points: Array) -> Array:
        """Return, for each point or ray and each row, a number that is positive where the row is violated."""
        excess = self.arithmetic.matmul(homogeneous_points, self.rows.T)
        if self.equations.any():
            excess[..., self.equations] = np.abs(excess[..., self.equations])
        return np.asarray(excess)

    def breaks(self, homogeneous_points: Array) -> Mask:
        """Return, for each point or ray and each row, whether the row is violated."""
        return np.asarray(self.arithmetic.signs(self.violations(homogeneous_points)) > 0)

    def contains(self, point: Array) -> bool:
        """Return whether a point satisfies every row."""
        return not self.breaks(self.arithmetic.homogeneous(point)).any()

    def active_rows(self, point: Array) -> Indices:
        """Return the equations, and the inequalities that have no slack at a point."""
        return np.flatnonzero((self.arithmetic.signs(self.excess(point)) >= 0) | self.equations)

    def nearly_active_rows(self, point: Array, margin: float) -> Indices:
        """Return the rows whose slack at a point in floats is at most this share of their terms."""
        homogeneous = np.append(point, 1.0)
        margins = margin * np.abs(self.rows) @ np.abs(homogeneous)
        return np.flatnonzero((self.rows @ homogeneous >= -margins) | self.equations)

    def step_to_boundary(self, point: Array, direction: Array) -> Array | None:
        """Return the last feasible point in a feasible direction, or None if no row blocks it."""
        return next(self.steps_to_boundary(point, direction[None]))

    def steps_to_boundary(self, point: Array, directions: Array) -> Iterator[Array | None]:
        """Yield `step_to_boundary` for each of several directions."""
        excess = self.excess(point)
        # Only rounding could make an active row block.
        loose = (self.arithmetic.signs(excess) < 0) & ~self.equations
        excess, all_rates = excess[loose], self.arithmetic.matmul(directions, self.normals[loose].T)
        for direction, rates in zip(directions, all_rates, strict=True):
            blocking = self.arithmetic.signs(rates) > 0
            if blocking.any():
                yield self.arithmetic.difference(point, (excess[blocking] / rates[blocking]).max() * direction)
            else:
                yield None
