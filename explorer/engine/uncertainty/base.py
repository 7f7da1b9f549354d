"""What every analysis may ask of the uncertainty set Φ."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property

from explorer.engine.geometry.polyhedron import Interior, Polyhedron, centroid
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.numeric.arithmetic import Arithmetic
from explorer.engine.numeric.types import Array, Scalar

_MAX_DIMENSIONS_AVERAGED = 3


class UncertaintySet(ABC):
    """A convex set of parameters, with numbers in one arithmetic.

    A kind supplies the abstract members, and overrides the others where it has a closed form. `polyhedron` can be
    far larger than the set's own description, so it is built on first use. The plots, the methods that need rows or
    vertices, and the checks of every run in floats do use it.
    """

    arithmetic: Arithmetic
    dimension: int  # the number of parameters
    # A kind that is symmetric about a point gives that point, and how far it reaches from there along each axis.
    centre: Array | None = None
    radius: Array | None = None

    @cached_property
    @abstractmethod
    def polyhedron(self) -> Polyhedron:
        """The set as dense inequalities, from which its vertices can be listed."""

    @cached_property
    @abstractmethod
    def sparse_lp(self) -> SparseLP:
        """The set as exact, sparse inequalities in the parameters alone, with no auxiliary variables."""

    @cached_property
    @abstractmethod
    def exact(self) -> "UncertaintySet":
        """The same set in fractions."""

    @abstractmethod
    def maximize(self, direction: Array) -> Array:
        """Return a farthest point of the non-empty set in homogeneous coordinates, or a ray if there is none."""

    @abstractmethod
    def exact_vertex_near(self, vertex: Array, margin: float) -> Array:
        """Return the vertex of `exact` that a vertex in floats stands for, given its relative error."""

    def maximize_many(self, directions: Array) -> Iterator[Array]:
        """Yield `maximize` for each row."""
        return map(self.maximize, directions)

    def support(self, direction: Array) -> Scalar | None:
        """Return the greatest value of direction·t over the non-empty set, or None if it is infinite."""
        farthest = self.maximize(direction)
        return self.arithmetic.matmul(direction, farthest[:-1]) if farthest[-1] else None

    def contains(self, point: Array) -> bool:
        return self.polyhedron.contains(point)

    def surely_misses(self, other: Polyhedron) -> bool:
        """Return True if a quick test shows that no point lies in both. False says nothing."""
        return False

    @cached_property
    def interior_point(self) -> Array | None:
        """A point of the relative interior, or None if the set is empty."""
        interior = self.polyhedron.interior
        return interior.point if isinstance(interior, Interior) else None

    @cached_property
    def nominal_point(self) -> Array | None:
        """The point that stands for the whole set: the mean of its vertices if it can be drawn, or else any inside."""
        is_small = self.interior_point is not None and self.dimension <= _MAX_DIMENSIONS_AVERAGED
        mean = centroid(self.polyhedron) if is_small else None
        return self.interior_point if mean is None else mean

    @cached_property
    def is_bounded(self) -> bool:
        """Whether the non-empty set has no ray. This is decided exactly."""
        return self.exact.polyhedron.is_bounded
