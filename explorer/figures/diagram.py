"""A picture in the coordinates of the problem, in any dimension, before it has a size or a point of view.

This is where the way to a scene starts: an analysis makes a `Diagram`, `reduce_diagram` brings it down to three
dimensions or fewer, and `lay_out` draws it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias, get_args

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.model.sparse_projection import SparseSet
from explorer.engine.numeric.types import Array, Scalar
from explorer.figures.style import Links, Marker, Style

MAX_DIMENSIONS_DRAWN = 3


class PolyhedronItem(NamedTuple):
    """A polyhedron, which may be unbounded, flat or empty."""

    shape: Polyhedron
    style: Style
    label: str = ""
    links: Links = ()
    row_links: Sequence[Links] = ()  # for the side that each row of the shape makes
    sweep: float = 0.0  # how much further out the last row starts in a transition


class BoundaryItem(NamedTuple):
    """The whole line or plane normal·x = offset."""

    normal: Array
    offset: Scalar
    style: Style
    label: str = ""
    links: Links = ()
    is_prominent: bool = False  # on top, with a bold label; in 3-D, drawn as a plane
    sweep: float = 0.0  # how much larger the offset starts in a transition
    within: Polyhedron | None = None  # in 3-D, the plane is drawn only where it passes through this set


class PointItem(NamedTuple):
    """A marker at a point."""

    point: Array
    style: Style
    marker: Marker = "dot"
    label: str = ""
    links: Links = ()
    is_prominent: bool = False  # larger, and never without its label
    is_new: bool = False  # appears at the end of a transition


class ArrowItem(NamedTuple):
    """A direction, always drawn at the same length."""

    origin: Array
    direction: Array
    style: Style
    label: str = ""
    links: Links = ()
    is_normal: bool = False  # it stays perpendicular to its level lines, however the axes are scaled


class ConeItem(NamedTuple):
    """The cone of normals {c : rows·c ≤ 0} with its apex at a point, drawn as large as an arrow."""

    origin: Array
    rows: Array
    style: Style
    links: Links = ()


class PathItem(NamedTuple):
    """A line through points, in their order."""

    points: Array
    style: Style
    label: str = ""
    links: Links = ()
    is_contour: bool = False  # its label runs along it, so that it cannot be taken for a neighbour's


Item: TypeAlias = PolyhedronItem | BoundaryItem | PointItem | ArrowItem | ConeItem | PathItem


class SparseSetItem(NamedTuple):
    """A set too large for a dense matrix. Only its projections and slices are drawn."""

    shape: SparseSet
    style: Style
    label: str


class Wall(NamedTuple):
    """One side of an optimality cone. Beyond it, a move away from the plan gains."""

    row: Array  # (a, −b) of a·t ≤ b, in floats. Its value at (t, 1) is the gain
    gain: str  # the name of that value, for an axis
    inside: str  # what holds on the cone's side
    outside: str
    equation: str = ""
    links: Links = ()
    is_crossed: bool = False  # whether to mark the part of Φ beyond it
    caption: str = "along a wall of the cone"  # of a view that sees it edge-on


class LegendEntry(NamedTuple):
    """The meaning of a fill, a line or a marker that a label cannot name in place."""

    style: Style
    text: str
    marker: Marker | None = None  # None for a fill or a line


@dataclass(frozen=True, eq=False)
class Focus:
    """What must be in view. Steps share it, so that the axes hold still; the verdict may have a tighter one."""

    shapes: tuple[Polyhedron, ...] = ()
    points: tuple[Array, ...] = ()
    wants_origin: bool = True  # granted unless it would shrink the rest too much
    context: tuple[Polyhedron, ...] = ()  # likewise


@dataclass(frozen=True, eq=False)
class Diagram:
    """The items of one plot, from back to front, with a name for each axis."""

    title: str
    axes: tuple[str, ...]
    items: tuple[Item, ...]
    focus: Focus
    caption: str = ""
    is_chart: bool = False  # it shows quantities, not a space of plans or parameters
    has_mixed_units: bool = False  # its axes never share a scale, as those of a chart do not
    counting_axes: tuple[int, ...] = ()  # the axes with whole numbers only
    categories: tuple[str, ...] = ()  # names for 1, 2, … along one axis
    category_axis: int = 0  # the second axis has room for long names
    legend: tuple[LegendEntry, ...] = ()  # the same for all steps, so that the frame holds still
    # The rest matters only from three dimensions up, to the choice of a view or of a dimension reduction.
    cone: Polyhedron | None = None  # the optimality cone that the answer is about
    walls: tuple[Wall, ...] = ()  # of that cone, the decisive one first
    apex_items: Callable[[], Sequence[Item]] | None = None  # added to the view from the apex; None rules that out
    is_partition: bool = False  # its cells tile Φ, so that a projection would lay them over one another
    anchor: Array | None = None  # slices pass through this point
    sparse_set: SparseSetItem | None = None
    preferred_axes: tuple[int, ...] = ()  # the axes to show first where there are too many

    @property
    def dimension(self) -> int:
        return len(self.axes)

    @property
    def text(self) -> str:
        """The caption and all labels, in which a policy on numbers looks for their kind."""
        labels = (getattr(item, "label", "") for item in self.items)
        return " ".join([self.caption, *labels, *(entry.text for entry in self.legend)])

    def adding(self, *items: Item) -> "Diagram":
        """Return a copy with these items on top."""
        return replace(self, items=(*self.items, *items))

    def looks_like(self, other: "Diagram") -> bool:
        """Return whether another diagram makes the same scene in any one view, except that from the apex."""
        return are_alike(self._what_is_drawn(), other._what_is_drawn())

    def _what_is_drawn(self) -> list[object]:
        """Return all that `lay_out` reads, starting with the items on top, which change most."""
        ticks = self.categories, self.category_axis, self.counting_axes
        words = (self.title, self.caption, self.axes, ticks, self.legend, self.is_chart)
        in_space = [list(self.focus.shapes[:1]), self.cone, list(self.walls)] if self.dimension == 3 else []
        return [list(reversed(self.items)), words, in_space]


_MADE_OF_FIELDS = frozenset({list, Wall, *get_args(Item)})


def are_alike(first: Any, second: Any) -> bool:
    """Return whether two items, or lists or fields of them, are equal. Arrays and polyhedra count by their numbers."""
    if first is second:
        return True
    if (kind := type(first)) is not type(second):
        return False
    if kind in _MADE_OF_FIELDS:
        return len(first) == len(second) and all(map(are_alike, first, second))
    if kind is np.ndarray:
        return first.dtype == second.dtype and bool(first.tolist() == second.tolist())
    if kind is Polyhedron:
        return are_alike(first.rows, second.rows) and are_alike(first.equations, second.equations)
    return bool(first == second)
