"""Points of view, and the map between the problem's coordinates and pixels."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.geometry2d import XY, HalfPlane, Rect

_EYE_DISTANCE = 4.5  # with perspective, in radii of the box
_FAR = 1e7  # stands in for infinity, in pixels or radii
_PLANE_DISTANCE = _EYE_DISTANCE - 0.3  # nearer than the centre, so that the box still fits


class Extent(NamedTuple):
    low: tuple[float, ...]
    high: tuple[float, ...]


@dataclass(frozen=True)
class Camera:
    """Angles in degrees. The third axis points up."""

    azimuth: float = -55.0
    elevation: float = 22.0
    has_perspective: bool = False

    @cached_property
    def basis(self) -> Array:
        """Rows: rightward, upward, towards the viewer."""
        around, above = math.radians(self.azimuth), math.radians(self.elevation)
        cos, sin, flat, rise = math.cos(around), math.sin(around), math.cos(above), math.sin(above)
        return np.array([[-sin, cos, 0], [-rise * cos, -rise * sin, flat], [flat * cos, flat * sin, rise]])

    @cached_property
    def eye(self) -> Array:
        return np.asarray(self.basis[2] * (_EYE_DISTANCE if self.has_perspective else _FAR))

    def turned(self, around: float, above: float) -> "Camera":
        elevation = min(90.0, max(-90.0, self.elevation + above))
        return replace(self, azimuth=(self.azimuth + around) % 360, elevation=elevation)


@dataclass(frozen=True)
class View:
    """`window` is the part of the picture plane that must be visible.

    Up to two dimensions that plane is the problem's own. In three, `box` is scaled into the unit
    ball and seen through the camera.
    """

    dimension: int
    window: Extent
    stretch: float | None = 1.0  # pixels per unit upward, over those rightward; None fills the frame
    box: Extent | None = None
    units: tuple[float, ...] = ()  # the length along each axis that is 1 in the ball
    camera: Camera = Camera()


class Viewport:
    def __init__(self, view: View, frame: Rect) -> None:
        self.view, self.frame = view, frame
        (left, bottom), (right, top) = view.window if view.dimension != 1 else _as_strip(view.window)
        across, up = frame.width / (right - left), frame.height / (top - bottom)
        if view.stretch is not None and view.dimension > 1:
            across = min(across, up / view.stretch)
            up = across * view.stretch
        self.scale = (across, up)
        x, y = (left + right) / 2, (bottom + top) / 2
        half_width, half_height = frame.width / across / 2, frame.height / up / 2
        self.window = Extent((x - half_width, y - half_height), (x + half_width, y + half_height))

    @property
    def extent(self) -> Extent:
        """What is shown, in the problem's coordinates."""
        return self.view.box or Extent(*(end[: self.view.dimension] for end in self.window))

    @cached_property
    def centre(self) -> Array:
        return np.asarray(np.mean(self.extent, axis=0))

    def showing(self, window: Extent) -> View:
        """The view after a pan or zoom."""
        (left, bottom), (right, top) = window
        stretch = self.frame.height / (top - bottom) / (self.frame.width / (right - left))
        keeps_stretch = self.view.dimension == 3 or (self.view.stretch and math.isclose(stretch, self.view.stretch))
        return replace(self.view, window=window, stretch=self.view.stretch if keeps_stretch else stretch)

    def pixel(self, point: Array) -> XY:
        coordinates = as_floats(point)
        if self.view.dimension == 3:
            x, y = self.pixels_from_ball(self.into_ball(coordinates)[None])[0]
            return x, y
        return self.from_plane(*coordinates.tolist())

    def from_plane(self, x: float, y: float = 0.0) -> XY:
        across = self.frame.left + (x - self.window.low[0]) * self.scale[0]
        down = self.frame.bottom - (y - self.window.low[1]) * self.scale[1]
        return across, down

    def to_plane(self, at: XY) -> XY:
        x = self.window.low[0] + (at[0] - self.frame.left) / self.scale[0]
        return x, self.window.low[1] + (self.frame.bottom - at[1]) / self.scale[1]

    @cached_property
    def pixel_size(self) -> Array:
        """How much of each coordinate one pixel stands for."""
        if self.view.dimension == 3:
            return np.asarray(np.array(self.view.units) / self.scale[0])
        return np.array([1 / scale for scale in self.scale[: self.view.dimension]])

    def point(self, at: XY, near: Array) -> Array:
        """The point under a pixel; in 3-D, the one as far from the viewer as `near`."""
        if self.view.dimension < 3:
            return np.array(self.to_plane(at)[: self.view.dimension])
        origin, direction = self.sight_line(at)
        towards = self.view.camera.basis[2] / np.array(self.view.units)
        return np.asarray(origin + direction * (towards @ (as_floats(near) - origin)) / (towards @ direction))

    # Two dimensions

    def half_plane(self, row: list[float]) -> HalfPlane:
        """A row (a, −b) in pixels. One without a normal allows everything or nothing."""
        a, b, c = row if len(row) == 3 else (row[0], 0.0, row[1])
        across, down = a / self.scale[0], -b / self.scale[1]
        length = math.hypot(across, down)
        if not length:
            return 1.0, 0.0, _FAR if c > 0 else -_FAR
        across, down = across / length, down / length
        at_corner = (a * self.window.low[0] + b * self.window.low[1] + c) / length
        return across, down, min(_FAR, max(-_FAR, at_corner)) - across * self.frame.left - down * self.frame.bottom

    # Three dimensions

    @cached_property
    def half_box(self) -> tuple[float, ...]:
        assert self.view.box is not None
        return tuple(self.into_ball(np.array(self.view.box.high)).tolist())

    def into_ball(self, points: Array) -> Array:
        return np.asarray((points - self.centre) / self.view.units)

    def planes_in_ball(self, rows: Array) -> Array:
        """Rows (a, −b) with unit normals."""
        rows = at_most_one(rows)
        normals, offsets = rows[:, :3] * self.view.units, rows[:, :3] @ self.centre + rows[:, 3]
        lengths = np.hypot.reduce(normals, axis=1)
        lengths[lengths == 0] = 1
        return np.column_stack([normals / lengths[:, None], np.clip(offsets / lengths, -_FAR, _FAR)])

    def pixels_from_ball(self, points: Array) -> list[XY]:
        x, y, depth = self.view.camera.basis @ points.T
        if self.view.camera.has_perspective:
            growth = _PLANE_DISTANCE / np.maximum(_EYE_DISTANCE - depth, 0.1)
            x, y = x * growth, y * growth
        across, down = self.from_plane(x, y)
        return list(zip(np.asarray(across).tolist(), np.asarray(down).tolist(), strict=True))

    def sight_line(self, at: XY) -> tuple[Array, Array]:
        """A point that appears at this pixel, and the direction from it away from the viewer."""
        camera = self.view.camera
        on_plane = np.array(self.to_plane(at)) @ camera.basis[:2]
        if camera.has_perspective:
            on_plane = on_plane * _EYE_DISTANCE / _PLANE_DISTANCE
        direction = on_plane - camera.eye if camera.has_perspective else -camera.basis[2]
        return on_plane * self.view.units + self.centre, direction * self.view.units


def _as_strip(window: Extent) -> Extent:
    return Extent((window.low[0], -1.0), (window.high[0], 1.0))


def at_most_one(vectors: Array) -> Array:
    """Return each vector divided by its largest entry, so that a product with it cannot overflow."""
    largest = np.abs(vectors).max(axis=-1, keepdims=True, initial=0)
    return np.asarray(vectors / np.where(largest, largest, 1))
