"""Rounding positions in pixels to exact numbers that are worth writing down."""

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import EXACT, as_floats
from explorer.engine.numeric.types import Array, Scalar
from explorer.figures.camera import Viewport
from explorer.figures.geometry2d import XY
from explorer.figures.layout.ticks import round_step

GRID, FINE_GRID = 4.0, 0.3  # the least distance between values in pixels, with and without snapping
SNAP_DISTANCE = 6.0  # pixels within which a special value wins over the grid
_DIRECTION_GRID = 250.0  # a direction is rounded like an arrow of this many pixels


def step_of(least: float) -> Scalar:
    """Return the smallest round step that is at least `least`, as an exact number."""
    digit, exponent = round_step(least)
    return EXACT.number(digit * Fraction(10) ** exponent)


def rounded(value: float, least_step: float) -> Scalar:
    """Round a value to an exact multiple of `step_of(least_step)`."""
    step = step_of(least_step)
    return step * round(value / float(step))


class Grid:
    """The round values at a viewport's zoom. Unless it `snaps`, they are finer and no special value attracts."""

    def __init__(self, viewport: Viewport, snaps: bool) -> None:
        self.viewport, self.snaps = viewport, snaps
        self.spacing = GRID if snaps else FINE_GRID
        self.snap_distance = SNAP_DISTANCE if snaps else 0.0

    def point(self, point: Array, coarseness: float = 1.0) -> Array:
        """Round a point to the grid, or to one that is `coarseness` times as wide."""
        sizes = self.viewport.pixel_size * self.spacing * coarseness
        return EXACT.array(
            [rounded(value, size) for value, size in zip(as_floats(point).tolist(), sizes.tolist(), strict=True)]
        )

    def per_pixel(self, normal: Array) -> float:
        """Return how much a row's offset changes when its plane moves by a pixel."""
        return math.hypot(*(as_floats(normal) * self.viewport.pixel_size))

    def offset(self, normal: Array, offset: float, special: Iterable[Scalar] = (), fixed: Scalar = 0) -> Scalar:
        """Round a row's offset to the nearest special value within reach, or else so that it plus `fixed` is round."""
        size = self.per_pixel(normal)
        near = [value for value in special if abs(float(value) - offset) < self.snap_distance * size]
        if near:
            return min(near, key=lambda value: abs(float(value) - offset))
        return rounded(offset + float(fixed), self.spacing * size) - fixed

    def normal(self, in_pixels: Array, per_pixel: float) -> Array:
        """Return a normal with round entries, given its direction in pixels and its length as in `per_pixel`."""
        wanted = in_pixels / math.hypot(*in_pixels) * per_pixel / self.viewport.pixel_size
        steps = per_pixel * self.spacing / _DIRECTION_GRID / self.viewport.pixel_size
        return EXACT.array([rounded(value, step) for value, step in zip(wanted.tolist(), steps.tolist(), strict=True)])

    def onto_border(self, point: Array, shapes: Iterable[Polyhedron], coarseness: float = 1.0) -> tuple[Array, bool]:
        """Round a point, onto the border of a shape if one is near. Return it, and whether it is on a border."""
        plain = self.point(point, coarseness)
        best, least = plain, self.snap_distance
        for shape in shapes:
            sizes = np.hypot.reduce(np.abs(as_floats(shape.normals) * self.viewport.pixel_size), axis=1)
            distances = np.abs(as_floats(shape.rows) @ np.append(point, 1.0)) / np.where(sizes > 0, sizes, np.nan)
            for row in np.flatnonzero(distances < least):
                moved = self.onto_plane(plain, shape.normals[row], shape.offsets[row])
                if distances[row] < least and shape.contains(moved):
                    best, least = moved, distances[row]
        return best, best is not plain

    def onto_plane(self, point: Array, normal: Array, offset: Scalar) -> Array:
        """Move a round point onto a plane by the shortest move along one axis, so that the rest stays round."""
        axis = int(np.abs(as_floats(normal) * self.viewport.pixel_size).argmax())
        other = (axis + 1) % len(point)
        step = step_of(self.viewport.pixel_size[other] * self.spacing)
        trials = []
        for steps in (0, 1, -1):
            moved = point.copy()
            moved[other] += steps * step
            moved[axis] += (offset - normal @ moved) / normal[axis]
            trials.append(moved)
        # A neighbour on the grid often spares a repeating decimal.
        return next((trial for trial in trials if 10**12 % int(trial[axis].denominator) == 0), trials[0])


def on_screen(viewport: Viewport, normal: Array) -> XY:
    """Return where a plane appears to go when it moves outward by a pixel. Seen head-on, that is upward."""
    direction = as_floats(normal) * viewport.pixel_size
    direction = direction / math.hypot(*direction)
    if len(direction) < 3:
        return float(direction[0]), -float(direction[1:].sum())
    (x, y), centre = viewport.pixel(viewport.centre), viewport.centre
    moved_x, moved_y = viewport.pixel(centre + direction * viewport.pixel_size)
    return (moved_x - x, moved_y - y) if math.hypot(moved_x - x, moved_y - y) > 0.3 else (0.0, -1.0)


def coprime_integers(normal: Array) -> Array:
    """Return the vector of coprime integers that has the same direction."""
    scale = math.lcm(*(int(entry.denominator) for entry in normal))
    return np.asarray(normal * scale / math.gcd(*(int(entry * scale) for entry in normal)))
