"""From pixels to exact numbers that are worth writing down."""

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
PULL = 6.0  # pixels within which a special value wins over the grid
_DIRECTION_GRID = 250.0  # a direction is rounded like an arrow of this many pixels


def step_of(least: float) -> Scalar:
    digit, exponent = round_step(least)
    return EXACT.number(digit * Fraction(10) ** exponent)


def rounded(value: float, least_step: float) -> Scalar:
    step = step_of(least_step)
    return step * round(value / float(step))


class Grid:
    def __init__(self, viewport: Viewport, snaps: bool) -> None:
        self.viewport, self.snaps = viewport, snaps
        self.spacing = GRID if snaps else FINE_GRID
        self.pull = PULL if snaps else 0.0

    def point(self, point: Array, coarseness: float = 1.0) -> Array:
        sizes = self.viewport.pixel_size * self.spacing * coarseness
        return EXACT.array(
            [rounded(value, size) for value, size in zip(as_floats(point).tolist(), sizes.tolist(), strict=True)]
        )

    def per_pixel(self, normal: Array) -> float:
        """How much a row's offset changes when its plane moves by a pixel."""
        return math.hypot(*(as_floats(normal) * self.viewport.pixel_size))

    def offset(self, normal: Array, offset: float, special: Iterable[Scalar] = ()) -> Scalar:
        size = self.per_pixel(normal)
        near = [each for each in special if abs(float(each) - offset) < self.pull * size]
        return min(near, key=lambda each: abs(float(each) - offset)) if near else rounded(offset, self.spacing * size)

    def normal(self, in_pixels: Array, per_pixel: float) -> Array:
        """A normal with round entries, for a direction in pixel units and a length."""
        wanted = in_pixels / math.hypot(*in_pixels) * per_pixel / self.viewport.pixel_size
        steps = per_pixel * self.spacing / _DIRECTION_GRID / self.viewport.pixel_size
        return EXACT.array([rounded(value, step) for value, step in zip(wanted.tolist(), steps.tolist(), strict=True)])

    def onto_border(self, point: Array, shapes: Iterable[Polyhedron]) -> tuple[Array, bool]:
        """A round point, moved onto the border of a shape if one is near. Also says whether it was."""
        plain = self.point(point)
        best, least = plain, self.pull
        for shape in shapes:
            sizes = np.hypot.reduce(np.abs(as_floats(shape.normals) * self.viewport.pixel_size), axis=1)
            distances = np.abs(as_floats(shape.rows) @ np.append(point, 1.0)) / np.where(sizes > 0, sizes, np.nan)
            for row in np.flatnonzero(distances < least):
                moved = self.onto_plane(plain, shape.normals[row], shape.offsets[row])
                if distances[row] < least and shape.contains(moved):
                    best, least = moved, distances[row]
        return best, best is not plain

    def onto_plane(self, point: Array, normal: Array, offset: Scalar) -> Array:
        """By the shortest move along one axis, so that the other coordinates stay round."""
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
        return next((each for each in trials if not 10**12 % int(each[axis].denominator)), trials[0])


def on_screen(viewport: Viewport, normal: Array) -> XY:
    """Where a plane appears to go when it moves outward by a pixel. Seen head-on, that is upward."""
    direction = as_floats(normal) * viewport.pixel_size
    direction = direction / math.hypot(*direction)
    if len(direction) < 3:
        return float(direction[0]), -float(direction[1:].sum())
    across, up = (viewport.view.camera.basis[:2] @ direction).tolist()
    return (across, -up) if math.hypot(across, up) > 0.3 else (0.0, -1.0)


def whole_numbers(normal: Array) -> Array:
    """The same direction with coprime integers."""
    scale = math.lcm(*(int(each.denominator) for each in normal))
    return np.asarray(normal * scale / math.gcd(*(int(each * scale) for each in normal)))
