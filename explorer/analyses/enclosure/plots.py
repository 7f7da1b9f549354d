"""The widest and the narrowest region, the shrinking boxes, and the cloud of sampled optima."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.engine.enclosure.interval_system import IntervalVector
from explorer.engine.enclosure.result import EnclosureRun
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import FLOAT, as_float, as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.charts import chart
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, BoundaryItem, Diagram, Focus, Item, PointItem, PolyhedronItem
from explorer.figures.style import IntervalEnd, Kind, Link, Role, Style
from explorer.walkthrough.plotter import ProblemPlotter

_WIDEST, _NARROWEST = Style(Role.REGION, 1.4, fill=0.09), Style(Role.REGION, 1.8, fill=0.16)
_LINE, _SAMPLE = Style(Role.REGION, 1.0, opacity=0.45), Style(Role.CONE)
_BOX, _FORMER_BOX = Style(Role.COVER, 2.4, fill=0.08), Style(Role.COVER, 1.2, "dotted")
_INNER = Style(Role.CONE, 1.4, "dashed")
_MAX_BARS = 24


class EnclosurePlots:
    """The plot of the plans, and the bar chart, for any step of one run."""

    def __init__(self, run: EnclosureRun, plotter: ProblemPlotter) -> None:
        self._run, self._plotter = run, plotter
        self._conditions, self._size = run.conditions, run.conditions.size

    def plans(self, boxes: Sequence[IntervalVector], shows_samples: bool) -> Diagram:
        """Draw the regions and the boxes so far, of which the last is the current one."""
        run, arithmetic, items = self._run, self._conditions.arithmetic, [*self._regions]
        for box in boxes:
            style, label = (_BOX, "box") if box is boxes[-1] else (_FORMER_BOX, "")
            items.append(PolyhedronItem(box.as_polyhedron(arithmetic, self._size), style, label))
        caption = ""
        if shows_samples and run.samples:
            items.append(PolyhedronItem(Polyhedron.of_box(FLOAT, *self._inner), _INNER))
            items += [PointItem(sample, _SAMPLE, "square") for sample in run.samples]
            caption = "points: sampled optima"
        spans = np.ptp(self._inner, axis=0) if run.samples else np.zeros(self._size)
        anchor = run.samples[0] if run.samples else None
        widest_axes = tuple(sorted(self._main_variables, key=lambda index: -spans[index])[:3])
        return Diagram(
            "Plans",
            self._plotter.words.variables,
            tuple(items),
            self._focus,
            caption,
            anchor=anchor,
            preferred_axes=widest_axes,
        )

    def bars(self, box: IntervalVector) -> Diagram:
        """Draw a bar for what the box allows each variable and, darker, one for what the samples reach."""
        shown = self._main_variables[:_MAX_BARS]
        ends = [as_float(end) for index in shown for end in (box.low[index], box.high[index]) if end is not None]
        bottom, top = min([0.0, *ends]), max([0.0, *ends])
        items: list[Item] = []
        for position, index in enumerate(shown, 1):
            low, high = box.low[index], box.high[index]
            outer = [bottom if low is None else as_float(low), top if high is None else as_float(high)]
            items.append(_bar(position, 0.34, outer, _BOX._replace(width=1.4, fill=0.2)))
            if self._run.samples:
                items.append(_bar(position, 0.16, self._inner[:, index].tolist(), Style(Role.CONE, 1.0, fill=0.7)))
        extent = [(0.5, bottom), (len(shown) + 0.5, top)]
        diagram = chart(("box (wide) and samples (narrow)", "value"), items, extent, (0,))
        return replace(diagram, categories=tuple(self._plotter.words.variables[index] for index in shown))

    @cached_property
    def _main_variables(self) -> list[int]:
        """The variables worth showing. In a larger problem, those outside the objective are mostly auxiliary."""
        problem = self._conditions.model.problem
        in_objective = [index for index, name in enumerate(problem.variables) if name in problem.objective]
        return in_objective if self._size > MAX_DIMENSIONS_DRAWN and len(in_objective) > 1 else list(range(self._size))

    @cached_property
    def _focus(self) -> Focus:
        boxes = self._run.contracted[:1] if self._size <= MAX_DIMENSIONS_DRAWN else self._run.contracted[-1:]
        shapes = [box.as_polyhedron(self._conditions.arithmetic, self._size) for box in boxes]
        if self._size <= MAX_DIMENSIONS_DRAWN:
            shapes += [item.shape for item in self._regions if isinstance(item, PolyhedronItem)]
        return Focus(tuple(shapes), tuple(self._run.samples[:1]))

    @cached_property
    def _inner(self) -> Array:
        return as_floats(np.array(self._run.inner))

    @cached_property
    def _regions(self) -> list[Item]:
        conditions, size = self._conditions, self._size
        open_signs = conditions.primal.open_signs(conditions.signs)
        if len(open_signs) > MAX_DIMENSIONS_DRAWN:
            return []
        widest = conditions.widest_region
        is_known = not conditions.model.problem.has_interval_constraints
        if size > MAX_DIMENSIONS_DRAWN:
            return [PolyhedronItem(shape, _WIDEST, "X" if is_known else "widest") for shape in widest]
        widest = [shape for shape in widest if len(shape.generators.points)]
        if is_known:
            return [*(PolyhedronItem(shape, _NARROWEST, "X") for shape in widest), *self._row_handles()]
        items: list[Item] = [PolyhedronItem(shape, _WIDEST, "widest" if shape is widest[0] else "") for shape in widest]
        if conditions.narrowest_region is not None:
            items.append(PolyhedronItem(conditions.narrowest_region, _NARROWEST, "narrowest"))
        return [*items, *self._row_handles()]

    def _row_handles(self) -> Iterator[Item]:
        """Draw the two extreme positions of each row near the optima, with the handles that drag them.

        The line moves the row's limit, and a ring moves one coefficient.
        """
        conditions, samples = self._conditions, self._run.samples
        signs = tuple(-1 if value < 0 else 1 for value in samples[0]) if samples else (1,) * self._size
        for is_wide in (True, False):
            region = conditions.extreme_region(signs, is_wide)
            vertices = region.generators.points[region.generators.is_vertex]
            incidence = region.generators.incidence[region.generators.is_vertex]
            for row, side in enumerate(conditions.model.region_sides):
                normal, offset = region.normals[row], region.offsets[row]
                name = side.constraint.name if is_wide else ""
                if side.constraint.has_intervals:
                    end = IntervalEnd(row, is_wide, signs)
                    yield BoundaryItem(normal, offset, _LINE, name, (Link(Kind.INTERVAL_END, end),))
                    yield from self._point_handles(end, vertices[incidence[:, row], :-1])
                elif is_wide:
                    yield BoundaryItem(normal, offset, _LINE, name, self._plotter.region_links[row])

    def _point_handles(self, end: IntervalEnd, vertices: Array) -> Iterator[Item]:
        """Draw the handles on the face that has these vertices."""
        if not len(vertices):
            return
        centre = vertices.sum(axis=0) / len(vertices)
        for column in np.flatnonzero(self._conditions.radii[end.row]).tolist():
            farthest = max(vertices, key=lambda vertex: abs(vertex[column]))
            link = Link(Kind.INTERVAL_END, IntervalEnd(end.row, end.is_wide, end.signs, column))
            yield PointItem((2 * farthest + centre) / 3, _NARROWEST, "ring", links=(link,))
        if self._size == 3:  # a plane has no line to drag
            yield PointItem(centre, _NARROWEST, "diamond", links=(Link(Kind.INTERVAL_END, end),))


def _bar(at: float, half_width: float, ends: Sequence[float], style: Style) -> PolyhedronItem:
    low, high = ends
    shape = Polyhedron.of_box(FLOAT, np.array([at - half_width, low]), np.array([at + half_width, max(low, high)]))
    return PolyhedronItem(shape, style)
