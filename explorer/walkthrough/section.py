"""The choice of a plane section through the cells of Φ, for more than three dimensions."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import numpy as np

from explorer.engine.control import AnalysisStopped
from explorer.engine.geometry.polyhedron import Interior, Polyhedron
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array

_MAX_CELLS, _MAX_AXES, _MAX_ANCHORS = 24, 7, 4
_MAX_DIMENSIONS_SEARCHED = 40  # a further anchor takes an LP
_SAMPLES = np.linspace(0.02, 0.98, 13)


class Section(NamedTuple):
    """The plane through `anchor` along two axes, or the space along three."""

    anchor: Array
    axes: tuple[int, ...]

    def embedded(self, point: Array) -> Array:
        """Return all the coordinates of a point that is given by those along the axes."""
        whole = self.anchor.copy()
        whole[list(self.axes)] = point
        return whole


def telling_section(
    whole: Polyhedron, cones: Sequence[Polyhedron], cells: Sequence[Polyhedron], centre: Array
) -> Section:
    """Return, of a few sections along the axes, the one that meets the most cones. The centre's wins a tie.

    A section that lies in a wall is the last choice, because plans tie all over it and their cells overlap.
    """
    rows = [as_floats(cone.rows) for cone in cones[:_MAX_CELLS]]
    limits, best, most = as_floats(whole.rows), Section(centre, ()), (False, 0.0)
    for anchor in (centre, *_inner_points(cells), *_off_centre(whole, centre)):
        point = np.append(as_floats(anchor), 1.0)
        low, high = _reach(limits, point)
        walls = [_walls_through(cone, point) for cone in rows]
        influence = sum(np.abs(cone[:, :-1]).sum(axis=0) for cone in rows) * (high - low)
        for axes in combinations(sorted((-influence).argsort(kind="stable")[:_MAX_AXES].tolist()), 2):
            along = [low[axis] + _SAMPLES * (high[axis] - low[axis]) for axis in axes]
            moves = np.array(np.meshgrid(*along)).reshape(2, -1)
            moves = moves[:, _holds(limits, point, axes, moves)]
            counts = [int(_holds(cone, point, axes, moves).sum()) for cone in rows]
            # A sliver of a cell counts for less than a part that can be seen.
            score = sum(min(count, 12) ** 0.5 for count in counts)
            is_clear = all(own[:, axes].any(axis=1).all() for own, count in zip(walls, counts, strict=True) if count)
            if score and (is_clear, score - 1e-9) > most:
                best, most = Section(anchor, axes), (is_clear, score)
    return best


def _walls_through(rows: Array, point: Array) -> Array:
    """Return the rows of a cone that are tight at a homogeneous point, without those that are tight everywhere."""
    is_tight = np.abs(rows @ point) <= 1e-9 * (np.abs(rows) @ np.abs(point))
    return np.asarray(rows[is_tight & rows[:, :-1].any(axis=1)])


def _off_centre(whole: Polyhedron, centre: Array) -> list[Array]:
    """Return a point near the centre that is moved unequally along the axes, to leave the walls of a symmetric Φ."""
    _, high = _reach(as_floats(whole.rows), np.append(as_floats(centre), 1.0))
    shares = np.arange(1, len(centre) + 1) / len(centre) ** 2  # their sum is below 1, so the point stays inside
    point = centre + whole.arithmetic.array([Fraction(f"{move:.2g}") for move in shares * high])
    return [point] if whole.contains(point) else []


def _inner_points(cells: Sequence[Polyhedron]) -> list[Array]:
    if len(cells) < 2 or cells[0].dimension > _MAX_DIMENSIONS_SEARCHED:
        return []
    try:
        interiors = [cell.interior for cell in cells[1:_MAX_ANCHORS]]
    except AnalysisStopped:
        return []
    return [interior.point for interior in interiors if isinstance(interior, Interior)]


def _reach(rows: Array, point: Array) -> tuple[Array, Array]:
    """Return how far a homogeneous point can move down and up each axis, or its own size where no row stops it."""
    normals, size = rows[:, :-1], np.abs(point).max()
    steps = -(rows @ point)[:, None] / np.where(normals, normals, 1)
    low = np.where(normals < 0, steps, -np.inf).max(axis=0, initial=-np.inf)
    high = np.where(normals > 0, steps, np.inf).min(axis=0, initial=np.inf)
    return np.where(np.isfinite(low), low, -size), np.where(np.isfinite(high), high, size)


def _holds(rows: Array, point: Array, axes: Sequence[int], moves: Array) -> Array:
    """Return which moves along the axes keep a homogeneous point within the rows."""
    excess = (rows @ point)[:, None] + rows[:, axes] @ moves
    return np.asarray((excess <= 1e-9 * (np.abs(rows) @ np.abs(point))[:, None]).all(axis=0))
