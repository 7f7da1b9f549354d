"""Two or three dimensions out of many. This step turns a `Diagram` into one that `lay_out` can draw.

- A "projection" drops the other coordinates.
- A "slice" fixes them at the values of the diagram's anchor.
- "wall" is a projection that also offers, for each wall of the optimality cone, the gain beyond it as a coordinate.
  The wall is then the line on which that gain is 0, so a set that crosses the line is seen to leave the cone.
"""

from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from explorer.engine.control import AnalysisStopped, run_limits
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.geometry.projection import projection
from explorer.engine.model.sparse_projection import SparseSet
from explorer.engine.numeric.arithmetic import FLOAT, as_floats
from explorer.engine.numeric.types import Array, Mask, Scalar
from explorer.figures import typeset
from explorer.figures.diagram import (
    MAX_DIMENSIONS_DRAWN,
    ArrowItem,
    BoundaryItem,
    Diagram,
    Focus,
    Item,
    PathItem,
    PointItem,
    PolyhedronItem,
)
from explorer.figures.style import OUTSIDE, Kind, Link, Role, Style

ReductionKind = Literal["wall", "projection", "slice"]
_PROJECTION_SECONDS = 15.0
_MAX_LINES = 30  # of one set's constraints, drawn right across a slice
_LINE_OPACITY = {Link(Kind.REGION): 0.4, Link(Kind.RANGE): 0.35}
_UNFINISHED = Polyhedron.of_box(FLOAT, np.zeros(1), np.zeros(1))  # a sentinel, since None means an empty set
# Each set's projections, by the bytes of the map. They cost many LPs, and most sets stay from step to step.
_projections: WeakKeyDictionary[Polyhedron | SparseSet, dict[bytes, Polyhedron | None]] = WeakKeyDictionary()


class DimensionReduction(NamedTuple):
    """A kind of reduction and the axes that it keeps, as indices into `axis_names`."""

    kind: ReductionKind
    axes: tuple[int, ...] = ()  # two or three; if empty, the two that the diagram prefers
    anchor: tuple[Scalar, ...] | None = None  # holds a slice still, in place of the diagram's anchor


def reduction_kinds(diagram: Diagram, wanted: DimensionReduction | None = None) -> list[ReductionKind]:
    """Return the kinds that can be chosen for this diagram, the default first. A small diagram has none."""
    if diagram.dimension <= MAX_DIMENSIONS_DRAWN:
        return []
    kinds: list[ReductionKind] = ["wall", "projection"] if diagram.walls else ["projection"]
    if anchor_of(diagram, wanted) is None:
        return kinds
    return ["slice", *kinds] if diagram.is_partition else [*kinds, "slice"]


def anchor_of(diagram: Diagram, reduction: DimensionReduction | None) -> Array | None:
    """Return the point through which a slice passes: the one that the reduction holds, or else the diagram's."""
    if reduction is not None and reduction.anchor is not None and len(reduction.anchor) == diagram.dimension:
        return np.array(reduction.anchor)
    return diagram.anchor


def axis_names(diagram: Diagram, kind: ReductionKind) -> tuple[str, ...]:
    """Return the names of the axes that this kind of reduction can choose from."""
    return (*(wall.gain for wall in diagram.walls), *diagram.axes) if kind == "wall" else diagram.axes


def suitable_reduction(diagram: Diagram, wanted: DimensionReduction | None) -> DimensionReduction | None:
    """Return the wanted reduction as far as it applies, filled up with defaults; None if none is needed."""
    kinds = reduction_kinds(diagram, wanted)
    if not kinds:
        return None
    reduction = wanted if wanted is not None and wanted.kind in kinds else DimensionReduction(kinds[0])
    count = len(axis_names(diagram, reduction.kind))
    preferred = _axes_along_wall(diagram) if reduction.kind == "wall" else diagram.preferred_axes
    axes = dict.fromkeys(axis for axis in (*reduction.axes, *preferred, 0, 1, 2) if axis < count)
    return reduction._replace(axes=tuple(axes)[: max(2, len(reduction.axes))])


def _axes_along_wall(diagram: Diagram) -> tuple[int, int]:
    """Return a parameter that matters to the decisive wall, and that wall, which is then horizontal."""
    normal = diagram.walls[0].row[:-1]
    # Against the only parameter of the wall, everything would collapse to a line.
    parameter = next(axis for axis in (*diagram.preferred_axes, 0, 1) if np.delete(normal, axis).any())
    return len(diagram.walls) + parameter, 0


def reduce_diagram(reduction: DimensionReduction | None, diagram: Diagram) -> Diagram:
    """Return the diagram in the reduction's axes, with a caption that says how it was reduced."""
    if reduction is None:
        return diagram
    reducer = _Slice(diagram, reduction) if reduction.kind == "slice" else _Projection(diagram, reduction)
    items = [reduced for item in diagram.items if (reduced := reducer.item(item)) is not None]
    if isinstance(reducer, _Slice):
        items = [*(line for item in items for line in _lines_of_constraints(item)), *items]
    shapes = [image for shape in diagram.focus.shapes if (image := reducer.shape(shape)) is not None]
    points = [position for point in diagram.focus.points if (position := reducer.point(point)) is not None]
    if (sparse := diagram.sparse_set) is not None and (image := reducer.shape(sparse.shape)) is not None:
        items.append(PolyhedronItem(image, sparse.style, sparse.label))
        shapes.append(image)
    context = [image for shape in diagram.focus.context if (image := reducer.shape(shape)) is not None]
    if isinstance(reducer, _Projection) and reducer.walls:
        items = reducer.with_sides_of_walls(items)
        points += [reducer.onto_walls(point) for point in points[:1]]  # to show how much room is left
    names, is_along_wall = axis_names(diagram, reduction.kind), reduction.kind == "wall"
    axes = tuple(names[axis] for axis in reduction.axes)
    caption = " · ".join(filter(None, [reducer.caption, diagram.caption]))
    focus = Focus(tuple(shapes), tuple(points), diagram.focus.wants_origin and not is_along_wall, tuple(context))
    return Diagram(
        diagram.title, axes, tuple(items), focus, caption, has_mixed_units=is_along_wall, legend=diagram.legend
    )


def _lines_of_constraints(item: Item) -> list[Item]:
    """Return the whole lines of a slice of X or Φ, so that a constraint can be grasped where it is not a side."""
    if not isinstance(item, PolyhedronItem) or not item.links or item.links[0] not in _LINE_OPACITY:
        return []
    style, shape = Style(item.style.role, 1.0, opacity=_LINE_OPACITY[item.links[0]]), item.shape
    rows = item.row_links if len(shape) <= _MAX_LINES else ()
    return [BoundaryItem(shape.normals[row], shape.offsets[row], style, "", links) for row, links in enumerate(rows)]


class _Projection:
    """The affine map x ↦ rows·(x, 1), whose rows are unit vectors or those of walls."""

    def __init__(self, diagram: Diagram, reduction: DimensionReduction) -> None:
        offered = diagram.walls if reduction.kind == "wall" else ()
        self.walls = {place: offered[axis] for place, axis in enumerate(reduction.axes) if axis < len(offered)}
        self._cone = diagram.cone if self.walls else None
        self._rows = np.zeros((len(reduction.axes), diagram.dimension + 1))
        for place, axis in enumerate(reduction.axes):
            if place in self.walls:
                self._rows[place] = self.walls[place].row
            else:
                self._rows[place, axis - len(offered)] = 1
        if not self.walls:
            self.caption = f"projection from {diagram.dimension:,} dimensions"
        elif len(self.walls) > 1:
            self.caption = f"along {len(self.walls)} walls of the cone"
        else:
            self.caption = next(iter(self.walls.values())).caption

    def onto_walls(self, point: Array) -> Array:
        """Return the nearest point to an image that lies on all the walls."""
        return np.where(np.isin(np.arange(len(point)), list(self.walls)), 0.0, point)

    def with_sides_of_walls(self, images: list[Item]) -> list[Item]:
        """Return the images with the far side of a single wall named, and with Φ hatched beyond those it crosses."""
        sets = [item for item in images if isinstance(item, PolyhedronItem)]
        if not any(item.style.role is Role.CONE and item.style.fill and item.style.dash == "solid" for item in sets):
            return images
        added: list[Item] = []
        for place, wall in self.walls.items():
            beyond = Polyhedron.of_inequalities(FLOAT, -np.eye(len(self._rows))[[place]], np.zeros(1))
            if len(self.walls) == 1 and len(self._rows) == 2:
                added.append(PolyhedronItem(beyond, Style(Role.WITNESS), wall.outside))
            if wall.is_crossed:
                ranges = (item.shape for item in sets if item.style.role is Role.RANGE)
                added += [PolyhedronItem(shape.intersect(beyond), OUTSIDE) for shape in ranges]
        return [*images, *added]

    def shape(self, shape: Polyhedron | SparseSet) -> Polyhedron | None:
        """Return the image of a set, or None if it is empty or takes too long. The caption reports the latter."""
        if shape is self._cone:
            normals = np.eye(len(self._rows))[list(self.walls)]
            return Polyhedron.of_inequalities(FLOAT, normals, np.zeros(len(normals)))
        known, key = _projections.setdefault(shape, {}), self._rows.tobytes()
        if key not in known:
            known[key] = self._project(shape)
        if known[key] is _UNFINISHED:
            self.caption = "a set is missing: its projection did not finish"
            return None
        return known[key]

    def _project(self, shape: Polyhedron | SparseSet) -> Polyhedron | None:
        try:
            with run_limits(_PROJECTION_SECONDS):
                if isinstance(shape, SparseSet):
                    return shape.projection(self._rows)
                return projection(shape, self._rows)
        except AnalysisStopped:
            return _UNFINISHED

    def point(self, point: Array) -> Array:
        return np.asarray(FLOAT.matmul(self._rows, np.append(as_floats(point), 1.0)))

    def item(self, item: Item) -> Item | None:
        """Return the image of an item, or None if it has none to draw."""
        if isinstance(item, PolyhedronItem) and item.style.role is Role.WINNER:
            return None  # projected cells overlap, and would name the wrong winner
        if isinstance(item, PolyhedronItem) and (shape := self.shape(item.shape)) is not None:
            return PolyhedronItem(shape, item.style, self._label(item))
        if isinstance(item, PointItem):
            return item._replace(point=self.point(item.point))
        if isinstance(item, ArrowItem):
            direction = self._rows[:, :-1] @ as_floats(item.direction)
            return item._replace(origin=self.point(item.origin), direction=direction, links=())
        if isinstance(item, PathItem):
            return item._replace(points=np.array([self.point(point) for point in item.points]))
        if isinstance(item, BoundaryItem):
            return self._boundary(item)
        return None

    def _label(self, item: PolyhedronItem) -> str:
        if item.style.role is not Role.CONE or not item.style.fill:
            return item.label
        # Only along its own walls does the cone keep its meaning: a point in its projection may lie outside it.
        if item.shape is not self._cone:
            return "projection of the cone"
        if item.style.dash != "solid":
            return item.label
        return next(iter(self.walls.values())).inside if len(self.walls) == 1 else "x* beats all these moves"

    def _boundary(self, item: BoundaryItem) -> BoundaryItem | None:
        """Project a hyperplane whose normal is a combination of the rows. Any other would fill the picture."""
        normal = as_floats(item.normal)
        weights = np.linalg.lstsq(self._rows[:, :-1].T, normal)[0]
        if np.abs(weights @ self._rows[:, :-1] - normal).max() <= 1e-9 * np.abs(normal).max():
            offset = float(item.offset) + weights @ self._rows[:, -1]
            return item._replace(normal=weights, offset=offset, links=(), within=None)
        return None


class _Slice:
    """The points that agree with the anchor in all but the chosen coordinates."""

    def __init__(self, diagram: Diagram, reduction: DimensionReduction) -> None:
        anchor = anchor_of(diagram, reduction)
        assert anchor is not None
        self._axes, self._anchor = list(reduction.axes), anchor
        self._fixed = anchor.copy()
        self._fixed[self._axes] *= 0  # keeps the entries' type, exact or float
        self._others = np.setdiff1d(np.arange(diagram.dimension), self._axes)
        values = [
            f"{diagram.axes[axis]} = {typeset.number(self._fixed[axis], typeset.IN_A_LABEL)}"
            for axis in self._others[:3]
        ]
        self.caption = f"slice at {', '.join(values)}{', …' if len(self._others) > 3 else ''}"

    def shape(self, shape: Polyhedron | SparseSet) -> Polyhedron | None:
        if isinstance(shape, SparseSet):
            return shape.section(self._axes, self._anchor)
        slacks = -shape.excess(shape.arithmetic.array(self._fixed))
        normals, varies = shape.normals[:, self._axes], self._varies(shape)
        # A row without the slice's variables holds on all of the slice or on none of it.
        if (slacks[~varies] < 0).any() or slacks[~varies & shape.equations].any():
            return None
        return Polyhedron(shape.arithmetic, normals[varies], slacks[varies], shape.equations[varies])

    def _varies(self, shape: Polyhedron) -> Mask:
        """Return which rows hold one of the slice's variables."""
        return np.asarray(shape.normals[:, self._axes].astype(bool).any(axis=1))

    def point(self, point: Array) -> Array | None:
        is_on_slice = np.allclose(as_floats(point[self._others]), as_floats(self._fixed[self._others]), 1e-9, 0)
        return point[self._axes] if is_on_slice else None

    def item(self, item: Item) -> Item | None:
        """Return the part of an item that lies in the slice, or None."""
        if isinstance(item, PolyhedronItem) and (shape := self.shape(item.shape)) is not None:
            row_links = [
                item.row_links[row] for row in np.flatnonzero(self._varies(item.shape)).tolist() if item.row_links
            ]
            return PolyhedronItem(shape, item.style, item.label, item.links, row_links)
        if isinstance(item, PointItem) and (point := self.point(item.point)) is not None:
            return item._replace(point=point)
        if isinstance(item, ArrowItem) and (origin := self.point(item.origin)) is not None:
            return item._replace(origin=origin, direction=item.direction[self._axes])
        if isinstance(item, BoundaryItem):
            offset = float(item.offset) - as_floats(item.normal) @ as_floats(self._fixed)
            return item._replace(normal=item.normal[self._axes], offset=offset, within=None)
        return None
