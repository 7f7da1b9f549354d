"""Vertices, rays, lines and edges of a polyhedron, kept up to date as it is cut.

This is the double description method in homogeneous coordinates: a vertex is (x, 1), a ray is
(d, 0), and the constraint a·x ≤ b is the row (a, −b). Every point carries the set of constraints
tight at it, so degenerate vertices need no special care.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache, partial

import numpy as np

from explorer.engine.control import TooManyVertices, checkpoint
from explorer.engine.lp.system import LinearSystem
from explorer.engine.numeric import bitsets
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, Arithmetic, as_floats
from explorer.engine.numeric.bitsets import Bitsets
from explorer.engine.numeric.types import Array, Indices, Mask

MEMORY_BUDGET = 1_000_000_000  # bytes for one polyhedron while it is cut
_BYTES_PER_COORDINATE = {"float": 100, "exact": 500}  # with its share of edges and of a cut's temporaries
_BYTES_PER_CONSTRAINT = 2  # for each point, when its set of tight constraints is unpacked
_COORDINATES_AT_ONCE = 16_000
_FEW_POINTS = 16  # up to here comparing all pairs is quicker than sorting
_COMPARISONS_AT_ONCE = 1_000_000
_MAX_ROWS_REMEMBERED = 40  # of a polyhedron whose cuts are cached


@dataclass(frozen=True, eq=False)
class Generators:
    """The vertices, rays and lines that span a polyhedron, in homogeneous coordinates, and the edges among them."""

    arithmetic: Arithmetic
    points: Array  # vertices and rays, oldest first
    lines: Array
    tight: Bitsets  # member 0 is "at infinity", member i + 1 is constraint i
    edges: Indices  # pairs of points; between two rays it is an edge at infinity
    constraint_count: int

    @classmethod
    @lru_cache(maxsize=8)
    def whole_space(cls, arithmetic: Arithmetic, dimension: int) -> "Generators":
        """Return the generators of the space without constraints: the origin, and a line along each axis."""
        basis = arithmetic.identity(dimension + 1)
        return cls(arithmetic, basis[-1:], basis[:-1], np.zeros((1, 1), np.uint64), np.zeros((0, 2), np.intp), 0)

    @cached_property
    def is_vertex(self) -> Mask:
        """Which of the `points` are vertices, not rays."""
        return np.asarray((self.tight[:, 0] & np.uint64(1)) == 0)

    @property
    def vertices(self) -> Array:
        """The vertices in ordinary coordinates. Where there are lines, one point of each minimal face."""
        return self.points[self.is_vertex, :-1]

    @property
    def rays(self) -> Array:
        return self.points[~self.is_vertex, :-1]

    @property
    def spanning(self) -> Array:
        """The points, then each line as two opposite rays."""
        return np.concatenate([self.points, self.lines, -self.lines]) if len(self.lines) else self.points

    @property
    def is_bounded(self) -> bool:
        return bool(self.is_vertex.all()) and not len(self.lines)

    @cached_property
    def incidence(self) -> Mask:
        """A matrix that says in row i and column j whether constraint j is tight at point i."""
        return bitsets.members(self.tight, self.constraint_count + 1)[:, 1:]

    @cached_property
    def needed(self) -> Mask:
        """The constraints that carry a facet (the first, of several) or hold with equality throughout."""
        touches = self.incidence.astype(np.float32)
        shared = touches.T @ touches
        counts = shared.diagonal()
        everywhere = counts == len(self.points)
        within = (shared == counts[:, None]) & ~everywhere
        outranked = (counts[None, :] > counts[:, None]) | np.tri(len(counts), k=-1, dtype=bool)
        reaches_a_vertex = self.incidence[self.is_vertex].any(axis=0)
        return np.asarray(everywhere | (reaches_a_vertex & ~(within & outranked).any(axis=1)))

    def in_floats(self) -> "Generators":
        """Return a rounded copy."""
        return replace(self, arithmetic=FLOAT, points=as_floats(self.points), lines=as_floats(self.lines))

    def intersect(self, system: LinearSystem) -> "Generators":
        """Return the generators that are left after cutting with each row of a system."""
        is_drawable = system.dimension <= 3 and self.constraint_count + len(system) <= _MAX_ROWS_REMEMBERED
        generators = self
        for row, is_equation in zip(system.rows, system.equations.tolist(), strict=True):
            if is_drawable and system.arithmetic is EXACT:
                generators = _remembered_cut(generators, _ratios(row), is_equation)
            else:
                generators = generators.cut(row, is_equation)
        return generators

    def cut(self, row: Array, is_equation: bool = False) -> "Generators":
        """Return the generators of the intersection with row·point ≤ 0, or with row·point = 0."""
        checkpoint()
        if len(self.lines):
            slopes = self.arithmetic.matmul(self.lines, row)
            if slopes.any():
                return self._cut_across_line(row, slopes, is_equation)
        excess = self._in_blocks(lambda points: self.arithmetic.matmul(points, row), self.points)
        signs = self._in_blocks(self.arithmetic.signs, excess)
        member = self.constraint_count + 1
        tight = bitsets.with_member(self.tight, member, signs == 0)
        kept = signs == 0 if is_equation else signs <= 0
        if kept.all():
            return replace(self, tight=tight, constraint_count=member)

        # `take` and `compress` copy whole rows, which is several times quicker than indexing.
        first, second = signs.astype(np.int8).take(self.edges).T
        crossing = self.edges.compress(first * second < 0, axis=0)
        one, other = crossing.T
        inner = np.asarray(np.where(signs[one] < 0, one, other))
        outer = one + other - inner
        kept_count = int(np.count_nonzero(kept))
        self._check_memory(kept_count + len(crossing))
        created = self._in_blocks(partial(self._crossings, excess), inner, outer)
        points = np.concatenate([self.points.compress(kept, axis=0), created])
        shared = bitsets.with_member(tight.take(inner, axis=0) & tight.take(outer, axis=0), member, slice(None))
        tight = np.concatenate([tight.compress(kept, axis=0), shared])

        new_index = np.cumsum(kept) - 1
        created_index = np.arange(kept_count, len(points))
        on_plane = np.concatenate([new_index[signs == 0], created_index])
        face = tight.take(on_plane, axis=0)
        dimension = len(row) - 1 - len(self.lines)
        edges = [on_plane.take(_adjacent_pairs(face, dimension, member))]
        checkpoint()
        if not is_equation:
            edges.append(new_index.take(self.edges.compress(first + second < 0, axis=0)))
            edges.append(np.column_stack([new_index[inner], created_index]))
        result = Generators(self.arithmetic, points, self.lines, tight, np.concatenate(edges), member)
        return result if result.is_vertex.any() else result._emptied()

    def _crossings(self, excess: Array, inner: Indices, outer: Indices) -> Array:
        """Return the points where the edges from `inner` to `outer` meet the plane."""
        near, far = self.points.take(inner, axis=0), self.points.take(outer, axis=0)
        return _normalized(self.arithmetic.difference(excess[outer, None] * near, excess[inner, None] * far))

    def _in_blocks(self, work: Callable[..., Array], *arrays: Array) -> Array:
        """Apply `work` to a few rows at a time, which keeps temporaries small and lets a long cut be cancelled."""
        block_size = max(1, _COORDINATES_AT_ONCE // self.points.shape[1])
        if len(arrays[0]) <= block_size:
            return work(*arrays)
        parts = []
        for start in range(0, len(arrays[0]), block_size):
            checkpoint()
            parts.append(work(*(array[start : start + block_size] for array in arrays)))
        return np.concatenate(parts)

    def _cut_across_line(self, row: Array, slopes: Array, is_equation: bool) -> "Generators":
        """Slide everything along one line onto the plane; half of that line survives as a ray."""
        arithmetic = self.arithmetic
        steepest = int(np.abs(slopes).argmax())
        line = self.lines[steepest] / slopes[steepest]
        others = np.arange(len(slopes)) != steepest
        lines = arithmetic.difference(self.lines[others], slopes[others, None] * line)
        points = arithmetic.difference(self.points, arithmetic.matmul(self.points, row)[:, None] * line)
        member = self.constraint_count + 1
        tight = bitsets.with_member(self.tight, member, slice(None))
        if is_equation:
            return Generators(arithmetic, points, lines, tight, self.edges, member)
        count = len(points)
        edges_to_ray = np.full((count, 2), count)
        edges_to_ray[:, 0] = np.arange(count)
        ray_tight = bitsets.with_member(bitsets.first_members(member), member, slice(0))
        return Generators(
            arithmetic,
            np.concatenate([points, -line[None]]),
            lines,
            np.concatenate([tight, ray_tight]),
            np.concatenate([self.edges, edges_to_ray]),
            member,
        )

    def _emptied(self) -> "Generators":
        return replace(self, points=self.points[:0], lines=self.lines[:0], tight=self.tight[:0], edges=self.edges[:0])

    def _check_memory(self, point_count: int) -> None:
        coordinates = self.points.shape[1] * _BYTES_PER_COORDINATE[self.arithmetic.name]
        if point_count * (coordinates + _BYTES_PER_CONSTRAINT * self.constraint_count) > MEMORY_BUDGET:
            raise TooManyVertices


def _ratios(row: Array) -> tuple[tuple[int, int], ...]:
    """Return numerators and denominators, which are several times quicker to hash than fractions."""
    return tuple([(int(value.numerator), int(value.denominator)) for value in row.tolist()])


@lru_cache(maxsize=256)
def _remembered_cut(generators: Generators, row: tuple[tuple[int, int], ...], is_equation: bool) -> Generators:
    """Cut through a cache, since most rows stay the same from one frame of a drag to the next."""
    return generators.cut(np.array([EXACT.number(Fraction(*ratio)) for ratio in row], object), is_equation)


def _normalized(points: Array) -> Array:
    """Scale each vertex to the weight 1, and each ray to a largest entry of size 1."""
    scales = points[:, -1].copy()
    rays = ~scales.astype(bool)
    if rays.any():
        scales[rays] = np.abs(points[rays]).max(axis=1)
    return np.asarray(points / scales[:, None])


def _adjacent_pairs(tight: Bitsets, dimension: int, newest: int) -> Indices:
    """Return the edges among the points of the newest constraint's face."""
    if len(tight) <= _FEW_POINTS:
        return _combinatorially_adjacent(tight, np.ones(len(tight), bool), dimension)
    degenerate = bitsets.sizes(tight) != dimension
    if not degenerate.any():
        return bitsets.pairs_differing_in_one(tight, newest)
    simple = (~degenerate).nonzero()[0]
    pairs = simple.take(bitsets.pairs_differing_in_one(tight[simple], newest))
    return np.concatenate([pairs, _combinatorially_adjacent(tight, degenerate, dimension)])


def _combinatorially_adjacent(tight: Bitsets, chosen: Mask, dimension: int) -> Indices:
    """Return the edges with a chosen end: pairs whose common constraints are all tight at no third point."""
    indices = np.arange(len(tight))
    block_size = max(1, _COMPARISONS_AT_ONCE // max(1, tight.size))
    found = [np.zeros((0, 2), np.intp)]
    chosen_indices = indices[chosen]
    for start in range(0, len(chosen_indices), block_size):
        checkpoint()
        block = chosen_indices[start : start + block_size]
        enough = bitsets.sizes(tight[block, None] & tight) >= dimension - 1
        which, partner = (enough & (~chosen | (indices > block[:, None]))).nonzero()
        candidates = np.column_stack([block[which], partner])
        for begin in range(0, len(candidates), block_size):
            checkpoint()
            pairs = candidates[begin : begin + block_size]
            common = (tight[pairs[:, 0]] & tight[pairs[:, 1]])[:, None]
            points_on_face = ((common & tight) == common).all(axis=2).sum(axis=1)
            found.append(pairs[points_on_face == 2])
    return np.concatenate(found)
