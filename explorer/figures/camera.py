"""Points of view, and the map between the problem's coordinates and pixels.

A `View` is the second input of `lay_out`, beside the diagram. With a frame it makes a `Viewport`, which the scene
keeps, so that a gesture can turn pixels back into points. A point passes through these coordinates::

    1-D and 2-D:  problem = picture plane -> pixels
    3-D:          problem -> unit ball -> picture plane -> pixels

A `Camera` projects the ball along parallel or nearly parallel lines. An `ApexChart` projects it from the origin.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.geometry2d import XY, HalfPlane, Rect

_EYE_DISTANCE = 4.5  # with perspective, in radii of the ball
_FAR = 1e7  # stands in for infinity, in pixels or radii
_PLANE_DISTANCE = _EYE_DISTANCE - 0.3  # nearer than the centre, so that the box still fits
_EDGE_ON = 1e-6  # the sine of the angle up to which a plane counts as seen edge-on

# Rows u, v and w. A point t of the problem appears at (u·t, v·t) / w·t in the picture plane.
ApexChart: TypeAlias = tuple[tuple[float, ...], ...]
NamedView: TypeAlias = Literal["auto", "wall", "apex", "axes"]


class Extent(NamedTuple):
    """A box with sides parallel to the axes, given by two opposite corners."""

    low: tuple[float, ...]
    high: tuple[float, ...]


@dataclass(frozen=True)
class Camera:
    """The direction from which a 3-D plot is seen. Angles are in degrees, about the unit vector `pole`."""

    azimuth: float = -55.0
    elevation: float = 22.0
    has_perspective: bool = False
    pole: tuple[float, ...] | None = None  # in ball coordinates, and up on screen; None for the third axis

    @classmethod
    def of_basis(cls, basis: Array) -> "Camera":
        """Return the camera that has this `basis`."""
        pole = tuple(basis[1].tolist())
        x, y, _ = _frame_about(pole) @ basis[2]
        return cls(math.degrees(math.atan2(y, x)), 0.0, pole=pole)

    @cached_property
    def basis(self) -> Array:
        """The camera's axes as rows: rightward, upward, towards the viewer."""
        azimuth, elevation = math.radians(self.azimuth), math.radians(self.elevation)
        cos, sin = math.cos(azimuth), math.sin(azimuth)
        run, rise = math.cos(elevation), math.sin(elevation)
        rows = np.array([[-sin, cos, 0], [-rise * cos, -rise * sin, run], [run * cos, run * sin, rise]])
        return rows if self.pole is None else np.asarray(rows @ _frame_about(self.pole))

    @property
    def is_upright(self) -> bool:
        """Whether the third axis points up."""
        return self.pole is None

    @cached_property
    def eye(self) -> Array:
        """The viewer's position in ball coordinates; very far away if there is no perspective."""
        return np.asarray(self.basis[2] * (_EYE_DISTANCE if self.has_perspective else _FAR))

    def turned(self, around: float, above: float) -> "Camera":
        """Return the camera after adding these degrees to its azimuth and its elevation."""
        elevation = min(90.0, max(-90.0, self.elevation + above))
        return replace(self, azimuth=(self.azimuth + around) % 360, elevation=elevation)

    def towards(self, other: "Camera", share: float) -> "Camera":
        """Return the camera after this share of the shortest turn to another."""
        if self.pole == other.pole:
            around = (other.azimuth - self.azimuth + 180) % 360 - 180
            return self.turned(share * around, share * (other.elevation - self.elevation))
        rotation = self.basis.T @ other.basis
        axis = np.linalg.svd(rotation - np.eye(3))[2][-1]
        cross = np.cross(np.eye(3), axis)
        angle = share * math.atan2((rotation * cross).sum(), np.trace(rotation) - 1)
        partial = np.eye(3) + math.sin(angle) * cross + (1 - math.cos(angle)) * cross @ cross  # Rodrigues' formula
        return Camera.of_basis(self.basis @ partial)


@lru_cache(maxsize=8)
def _frame_about(pole: tuple[float, ...]) -> Array:
    """Return a right-handed orthonormal basis, as rows, whose last is the pole."""
    last = np.array(pole)
    first = np.eye(3)[np.abs(last).argmin()]
    first = first - last * (first @ last)
    first /= np.hypot.reduce(first)
    return np.array([first, np.cross(last, first), last])


@dataclass(frozen=True)
class View:
    """Which part of a diagram is shown and from where, whatever the size of the plot.

    `window` is the part of the picture plane that must be visible. Up to two dimensions that plane is the problem's
    own. In three, `box` is scaled into the unit ball and seen through the camera.
    """

    dimension: int
    window: Extent
    stretch: float | None = 1.0  # pixels per unit upward, over those rightward; None fills the frame
    box: Extent | None = None  # in 3-D, what is shown, in the problem's coordinates
    units: tuple[float, ...] = ()  # the length along each axis that is 1 in the ball
    camera: Camera = Camera()
    apex: ApexChart | None = None  # takes the place of the camera
    name: NamedView | None = None  # the named view that this is, until the reader turns it

    def sees_edge_on(self, row: Array) -> bool:
        """Return whether the plane of a row (a, −b) appears as a line in this 3-D view."""
        if self.apex is not None or self.camera.has_perspective:
            return False
        normal = at_most_one(row[:3]) * self.units
        return bool(abs(normal @ self.camera.basis[2]) < _EDGE_ON * np.hypot.reduce(np.abs(normal)))

    def with_box(self, box: Extent) -> "View":
        """Return the 3-D view that clips to another box, and shows each point at the same pixel."""
        assert self.box is not None
        low, high = np.array(box)
        growth = np.hypot.reduce((high - low) / 2 / self.units)
        view = replace(self, box=box, units=tuple((growth * np.array(self.units)).tolist()))
        if self.apex is not None:
            return view
        shift = self.camera.basis[:2] @ (((low + high) / 2 - np.mean(self.box, axis=0)) / self.units)
        return replace(view, window=Extent(*map(tuple, ((np.array(self.window) - shift) / growth).tolist())))

    def towards(self, other: "View", share: float) -> "View":
        """Return the view after this share of the way to another of the same dimension and the same `apex`."""

        def mixed(first: object, second: object) -> Array:
            return np.asarray((1 - share) * np.array(first) + share * np.array(second))

        def extent(first: Extent, second: Extent) -> Extent:
            return Extent(*map(tuple, mixed(first, second).tolist()))

        return replace(
            other,
            window=extent(self.window, other.window),
            box=self.box and other.box and extent(self.box, other.box),
            units=tuple(mixed(self.units, other.units).tolist()),
            camera=self.camera.towards(other.camera, share),
        )


class Viewport:
    """A view fitted into a frame of pixels. It converts coordinates in both directions."""

    def __init__(self, view: View, frame: Rect) -> None:
        self.view, self.frame = view, frame
        (left, bottom), (right, top) = view.window if view.dimension != 1 else _as_strip(view.window)
        x_scale, y_scale = frame.width / (right - left), frame.height / (top - bottom)
        if view.stretch is not None and view.dimension > 1:
            x_scale = min(x_scale, y_scale / view.stretch)
            y_scale = x_scale * view.stretch
        self.scale = (x_scale, y_scale)  # pixels per unit of the picture plane
        x, y = (left + right) / 2, (bottom + top) / 2
        half_width, half_height = frame.width / x_scale / 2, frame.height / y_scale / 2
        # The view's window, widened to the shape of the frame.
        self.window = Extent((x - half_width, y - half_height), (x + half_width, y + half_height))

    @property
    def extent(self) -> Extent:
        """The box that is shown, in the problem's coordinates."""
        return self.view.box or Extent(*(end[: self.view.dimension] for end in self.window))

    @cached_property
    def centre(self) -> Array:
        """The centre of `extent`."""
        return np.asarray(np.mean(self.extent, axis=0))

    def showing(self, window: Extent) -> View:
        """Return the view that shows this window, as after a pan or zoom."""
        (left, bottom), (right, top) = window
        stretch = self.frame.height / (top - bottom) / (self.frame.width / (right - left))
        keeps_stretch = self.view.dimension == 3 or (self.view.stretch and math.isclose(stretch, self.view.stretch))
        return replace(self.view, window=window, stretch=self.view.stretch if keeps_stretch else stretch)

    def pixel(self, point: Array) -> XY:
        """Return the pixel at which a point of the problem appears."""
        coordinates = as_floats(point)
        if self.view.dimension == 3:
            x, y = self.pixels_from_ball(self.into_ball(coordinates)[None])[0]
            return x, y
        return self.from_plane(*coordinates.tolist())

    def from_plane(self, x: float, y: float = 0.0) -> XY:
        """Return the pixel of a point in the picture plane."""
        (left, bottom), (x_scale, y_scale) = self.window.low, self.scale
        return self.frame.left + (x - left) * x_scale, self.frame.bottom - (y - bottom) * y_scale

    def to_plane(self, at: XY) -> XY:
        """Return the point of the picture plane under a pixel."""
        x = self.window.low[0] + (at[0] - self.frame.left) / self.scale[0]
        return x, self.window.low[1] + (self.frame.bottom - at[1]) / self.scale[1]

    @cached_property
    def pixel_size(self) -> Array:
        """The length along each of the problem's axes that one pixel stands for."""
        if self.view.dimension == 3:
            return np.asarray(np.array(self.view.units) / self.scale[0])
        return np.array([1 / scale for scale in self.scale[: self.view.dimension]])

    def directions_in_pixels(self, directions: Array) -> Array:
        """Return directions of the problem as unit vectors, with each axis scaled as it is on screen."""
        scaled = at_most_one(at_most_one(as_floats(directions)) / self.pixel_size)
        lengths = np.hypot.reduce(np.abs(scaled), axis=-1, keepdims=True)
        return np.asarray(scaled / np.where(lengths, lengths, 1))

    def point(self, at: XY, near: Array) -> Array:
        """Return the problem's point under a pixel; in 3-D, the one as far from the viewer as `near`."""
        if self.view.dimension < 3:
            return np.array(self.to_plane(at)[: self.view.dimension])
        origin, direction = self.sight_line(at)
        towards = self.view.camera.basis[2] / np.array(self.view.units)
        return np.asarray(origin + direction * (towards @ (as_floats(near) - origin)) / (towards @ direction))

    # Two dimensions

    def half_plane(self, row: list[float]) -> HalfPlane:
        """Convert the row (a, −b) of a·x ≤ b to pixels. A row with a = 0 allows everything or nothing."""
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
        """Half the length of each side of the view's box, in ball coordinates."""
        assert self.view.box is not None
        return tuple(self.into_ball(np.array(self.view.box.high)).tolist())

    @cached_property
    def eye(self) -> list[float]:
        """The viewer's position in ball coordinates."""
        return list(self.view.camera.eye.tolist())

    def into_ball(self, points: Array) -> Array:
        """Convert points from the problem's coordinates to ball coordinates."""
        return np.asarray((points - self.centre) / self.view.units)

    def planes_in_ball(self, rows: Array) -> Array:
        """Convert rows (a, −b) of a·x ≤ b to ball coordinates, with unit normals."""
        rows = at_most_one(rows)
        normals, offsets = rows[:, :3] * self.view.units, rows[:, :3] @ self.centre + rows[:, 3]
        lengths = np.hypot.reduce(normals, axis=1)
        lengths[lengths == 0] = 1
        return np.column_stack([normals / lengths[:, None], np.clip(offsets / lengths, -_FAR, _FAR)])

    def pixels_from_ball(self, points: Array) -> list[XY]:
        """Return the pixels at which points in ball coordinates appear."""
        x, y, depth = self.view.camera.basis @ points.T
        if self.view.camera.has_perspective:
            growth = _PLANE_DISTANCE / np.maximum(_EYE_DISTANCE - depth, 0.1)
            x, y = x * growth, y * growth
        return list(map(self.from_plane, x.tolist(), y.tolist()))

    def sight_line(self, at: XY) -> tuple[Array, Array]:
        """Return a point of the problem that appears at this pixel, and the direction away from the viewer."""
        camera = self.view.camera
        on_plane = np.array(self.to_plane(at)) @ camera.basis[:2]
        if camera.has_perspective:
            on_plane = on_plane * _EYE_DISTANCE / _PLANE_DISTANCE
            direction = on_plane - camera.eye
        else:
            direction = -camera.basis[2]
        return on_plane * self.view.units + self.centre, direction * self.view.units


class ApexViewport(Viewport):
    """A viewport that sees the problem's points from the origin, so that each ray appears as one point."""

    def __init__(self, view: View, frame: Rect) -> None:
        super().__init__(view, frame)
        self.chart = np.array(view.apex)
        self._inverse = np.linalg.inv(self.chart)

    @cached_property
    def eye(self) -> list[float]:
        return list(self.into_ball(np.zeros(3)).tolist())

    @cached_property
    def pixel_size(self) -> Array:
        """The length along each axis that one pixel stands for, at the centre and across the line of sight."""
        seen = self.chart @ self.centre
        slopes = (self.chart[:2] - np.outer(seen[:2] / seen[2], self.chart[2])) / seen[2] * self.view.units
        return np.asarray(np.array(self.view.units) / (self.scale[0] * np.linalg.norm(slopes, 2)))

    def pixels_from_ball(self, points: Array) -> list[XY]:
        x, y, depth = self.chart @ (points * self.view.units + self.centre).T
        # What lies behind the apex is sent far out of the frame.
        is_ahead = depth > np.hypot(x, y) / _FAR
        depth = np.where(is_ahead, depth, 1.0)
        x, y = is_ahead * x / depth + ~is_ahead * _FAR, y / depth
        return list(map(self.from_plane, x.tolist(), y.tolist()))

    def sight_line(self, at: XY) -> tuple[Array, Array]:
        return np.zeros(3), self._inverse @ np.array([*self.to_plane(at), 1.0])

    def point(self, at: XY, near: Array) -> Array:
        return np.asarray(self.sight_line(at)[1] * (self.chart[2] @ as_floats(near)))

    def half_plane(self, row: list[float]) -> HalfPlane:
        """Convert the row (a, 0) of a plane through the origin to pixels."""
        return super().half_plane((at_most_one(np.array(row[:3])) @ self._inverse).tolist())


def _as_strip(window: Extent) -> Extent:
    """Give the window of a number line a height."""
    return Extent((window.low[0], -1.0), (window.high[0], 1.0))


def at_most_one(vectors: Array) -> Array:
    """Return each vector divided by its largest entry, so that a product with it cannot overflow."""
    largest = np.abs(vectors).max(axis=-1, keepdims=True, initial=0)
    return np.asarray(vectors / np.where(largest, largest, 1))
