"""Two or three dimensions out of many: a projection, a slice, or the view along rows of the cone."""

from collections.abc import Iterator
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from explorer.engine.control import AnalysisStopped, run_limits
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.geometry.projection import projection
from explorer.engine.model.sparse_projection import SparseSet
from explorer.engine.numeric.arithmetic import FLOAT, as_floats
from explorer.engine.numeric.types import Array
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
from explorer.figures.style import Role

ReductionKind = Literal["cone rows", "projection", "slice"]
_SECONDS_FOR_A_SHADOW = 15.0
_GIVEN_UP = Polyhedron.of_box(FLOAT, np.zeros(1), np.zeros(1))
_shadows: WeakKeyDictionary[Polyhedron | SparseSet, dict[bytes, Polyhedron | None]] = WeakKeyDictionary()


class DimensionReduction(NamedTuple):
    kind: ReductionKind
    axes: tuple[int, ...] = ()  # none: the most telling two


def reduction_kinds(diagram: Diagram) -> list[ReductionKind]:
    """What can be chosen for this diagram, the default first."""
    if diagram.dimension <= MAX_DIMENSIONS_DRAWN:
        return []
    kinds: list[ReductionKind] = ["cone rows"] if diagram.cone is not None and len(diagram.cone) >= 2 else []
    return [*kinds, "projection", "slice"] if diagram.anchor is not None else [*kinds, "projection"]


def axis_names(diagram: Diagram, kind: ReductionKind) -> tuple[str, ...]:
    if kind == "cone rows" and diagram.cone is not None:
        return tuple(f"cone row {row + 1}" for row in range(len(diagram.cone)))
    return diagram.axes


def suitable_reduction(diagram: Diagram, wanted: DimensionReduction | None) -> DimensionReduction | None:
    """The wanted lens as far as it applies. None where the diagram is drawn whole."""
    kinds = reduction_kinds(diagram)
    if not kinds:
        return None
    reduction = wanted if wanted is not None and wanted.kind in kinds else DimensionReduction(kinds[0])
    count = len(axis_names(diagram, reduction.kind))
    preferred = diagram.tightest_rows if reduction.kind == "cone rows" else diagram.telling_axes
    axes = dict.fromkeys(axis for axis in (*reduction.axes, *preferred, 0, 1, 2) if axis < count)
    return DimensionReduction(reduction.kind, tuple(axes)[: max(2, len(reduction.axes))])


def reduce_diagram(reduction: DimensionReduction | None, diagram: Diagram) -> Diagram:
    if reduction is None:
        return diagram
    optics = _Slice(diagram, reduction) if reduction.kind == "slice" else _Projection(diagram, reduction)
    items = tuple(seen for item in diagram.items for seen in optics.items(item))
    shapes = tuple(seen for shape in diagram.focus.shapes if (seen := optics.shape(shape)) is not None)
    points = tuple(spot for point in diagram.focus.points if (spot := optics.point(point)) is not None)
    if (vast := diagram.vast) is not None and (outline := optics.shape(vast.shape)) is not None:
        items, shapes = (*items, PolyhedronItem(outline, vast.style, vast.label)), (*shapes, outline)
    if reduction.kind == "cone rows":
        # The corner of the quadrant, or at least its nearest side, tells how much room is left.
        points += (np.zeros(len(reduction.axes)),)
    names = axis_names(diagram, reduction.kind)
    caption = " · ".join(filter(None, [optics.caption, diagram.caption]))
    return Diagram(diagram.title, tuple(names[axis] for axis in reduction.axes), items, Focus(shapes, points), caption)


class _Projection:
    def __init__(self, diagram: Diagram, reduction: DimensionReduction) -> None:
        self._cone = diagram.cone if reduction.kind == "cone rows" else None
        if self._cone is not None:
            self._rows = as_floats(self._cone.rows[list(reduction.axes)])
            self.caption = f"projected on {len(reduction.axes)} rows of the cone"
        else:
            self._rows = np.zeros((len(reduction.axes), diagram.dimension + 1))
            self._rows[np.arange(len(reduction.axes)), reduction.axes] = 1
            self.caption = f"projection from {diagram.dimension:,} dimensions"

    def shape(self, shape: Polyhedron | SparseSet) -> Polyhedron | None:
        if shape is self._cone:
            return Polyhedron.of_inequalities(FLOAT, np.eye(len(self._rows)), np.zeros(len(self._rows)))
        known, key = _shadows.setdefault(shape, {}), self._rows.tobytes()
        if key not in known:
            try:
                with run_limits(_SECONDS_FOR_A_SHADOW):
                    known[key] = (
                        shape.projection(self._rows) if isinstance(shape, SparseSet) else projection(shape, self._rows)
                    )
            except AnalysisStopped:
                known[key] = _GIVEN_UP
        if known[key] is _GIVEN_UP:
            self.caption = "a set is missing: its projection did not finish"
            return None
        return known[key]

    def point(self, point: Array) -> Array:
        return np.asarray(FLOAT.matmul(self._rows, np.append(as_floats(point), 1.0)))

    def items(self, item: Item) -> Iterator[Item]:
        if isinstance(item, PolyhedronItem) and (shape := self.shape(item.shape)) is not None:
            if item.style.role is not Role.CONE or not item.style.fill:
                yield PolyhedronItem(shape, item.style, item.label)
            else:
                # Only along its own rows does the cone keep its meaning: a point in its shadow may lie outside it.
                yield PolyhedronItem(
                    shape,
                    item.style,
                    "these rows of the cone hold" if item.shape is self._cone else "shadow of the cone",
                )
        elif isinstance(item, PointItem):
            yield item._replace(point=self.point(item.point))
        elif isinstance(item, ArrowItem):
            yield item._replace(
                origin=self.point(item.origin), direction=self._rows[:, :-1] @ as_floats(item.direction), links=()
            )
        elif isinstance(item, PathItem):
            yield item._replace(points=np.array([self.point(point) for point in item.points]))
        elif isinstance(item, BoundaryItem):
            # A plane casts a line only where it is seen edge-on.
            normal = as_floats(item.normal)
            weights = np.linalg.lstsq(self._rows[:, :-1].T, normal)[0]
            if np.abs(weights @ self._rows[:, :-1] - normal).max() <= 1e-9 * np.abs(normal).max():
                yield item._replace(normal=weights, offset=float(item.offset) + weights @ self._rows[:, -1], links=())


class _Slice:
    def __init__(self, diagram: Diagram, reduction: DimensionReduction) -> None:
        assert diagram.anchor is not None
        self._axes, self._anchor = list(reduction.axes), diagram.anchor
        self._fixed = diagram.anchor.copy()
        self._fixed[self._axes] *= 0
        self._others = np.setdiff1d(np.arange(diagram.dimension), self._axes)
        values = [
            f"{diagram.axes[axis]} = {typeset.number(self._fixed[axis], typeset.IN_A_LABEL)}"
            for axis in self._others[:3]
        ]
        self.caption = f"slice at {', '.join(values)}{', …' if len(self._others) > 3 else ''}"

    def shape(self, shape: Polyhedron | SparseSet) -> Polyhedron | None:
        if isinstance(shape, SparseSet):
            return shape.section(self._axes, self._anchor)
        room = -shape.excess(shape.arithmetic.array(self._fixed))
        normals = shape.normals[:, self._axes]
        matters = normals.astype(bool).any(axis=1)
        if (room[~matters] < 0).any() or room[~matters & shape.equations].any():
            return None
        return Polyhedron(shape.arithmetic, normals[matters], room[matters], shape.equations[matters])

    def point(self, point: Array) -> Array | None:
        is_on_slice = np.allclose(as_floats(point[self._others]), as_floats(self._fixed[self._others]), 1e-9, 0)
        return point[self._axes] if is_on_slice else None

    def items(self, item: Item) -> Iterator[Item]:
        if isinstance(item, PolyhedronItem) and (shape := self.shape(item.shape)) is not None:
            yield PolyhedronItem(shape, item.style, item.label)
        elif isinstance(item, PointItem) and (point := self.point(item.point)) is not None:
            yield item._replace(point=point)
        elif isinstance(item, ArrowItem) and (origin := self.point(item.origin)) is not None:
            yield item._replace(origin=origin, direction=item.direction[self._axes], links=())
        elif isinstance(item, BoundaryItem):
            offset = float(item.offset) - as_floats(item.normal) @ as_floats(self._fixed)
            yield item._replace(normal=item.normal[self._axes], offset=offset, links=())
