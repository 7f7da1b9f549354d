"""The facts that the tests of necessary optimality yield, one step at a time."""

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.base import Optimum, Unbounded
from explorer.engine.model.candidate import Candidate, NoOptimum
from explorer.engine.numeric.types import Array, Indices, Scalar
from explorer.engine.uncertainty.box import Box


@dataclass(frozen=True, eq=False)
class Enclosed:
    """The first cover was made, from the equations of Φ, lower bounds, and a bound on the sum."""

    cover: Polyhedron
    size: int  # vertices and rays


@dataclass(frozen=True, eq=False)
class Cut:
    """A point of the cover lay outside both the cone and the range, and was cut off."""

    violating_point: Array  # homogeneous, so that it can be a ray
    cone_row: int
    range_row: int
    before: Polyhedron
    cover: Polyhedron
    size: int
    violation: float  # the distance from the cone of the farthest vertex before the cut

    @property
    def is_listed(self) -> bool:
        return self.before.is_listed and self.cover.is_listed

    @property
    def dropped(self) -> Indices:
        """The rows of the cover that this cut made redundant."""
        return np.flatnonzero(self.before.generators.needed & ~self.cover.generators.needed[:-1])

    def without_vertices(self) -> "Cut":
        return replace(self, before=self.before.without_vertices(), cover=self.cover.without_vertices())


@dataclass(frozen=True, eq=False)
class Listed:
    """Every vertex and ray of Φ was listed, as homogeneous points."""

    points: Array


@dataclass(frozen=True, eq=False)
class RowTested:
    """The point (or ray) of the range that comes nearest to breaking one row of the cone."""

    cone_row: int
    worst: Array  # homogeneous
    excess: Scalar


@dataclass(frozen=True, eq=False)
class Tolerances:
    """For each row of the cone, the factor by which the box can grow before it breaks the row."""

    box: Box
    factors: tuple[Scalar | None, ...]  # None: without limit
    corners: Array  # the corner that breaks each row first

    @property
    def tightest_row(self) -> int | None:
        limits = {row: factor for row, factor in enumerate(self.factors) if factor is not None}
        return min(limits, key=limits.__getitem__, default=None)

    @property
    def least(self) -> Scalar | None:
        """The tolerance of the whole box. None is infinite."""
        return None if self.tightest_row is None else self.factors[self.tightest_row]


@dataclass(frozen=True, eq=False)
class Proved:
    """The range lies in the cone, because these homogeneous points do."""

    points: Array


@dataclass(frozen=True, eq=False)
class Refuted:
    """A point of the range outside the cone, and what beats the plan there."""

    witness: Array
    cone_row: int
    best_response: Optimum | Unbounded


Step: TypeAlias = Enclosed | Candidate | Cut | Listed | RowTested | Tolerances | Proved | Refuted | NoOptimum
