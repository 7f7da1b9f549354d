"""The widest and the narrowest region, the shrinking boxes, and the cloud of sampled optima."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.engine.enclosure.interval_system import End, IntervalVector
from explorer.engine.enclosure.result import EnclosureRun
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import FLOAT, as_float, as_floats
from explorer.engine.numeric.types import Array
from explorer.figures import typeset
from explorer.figures.charts import chart
from explorer.figures.diagram import (
    MAX_DIMENSIONS_DRAWN,
    BoundaryItem,
    Diagram,
    Focus,
    Item,
    LegendEntry,
    PointItem,
    PolyhedronItem,
)
from explorer.figures.style import IntervalEnd, Kind, Link, Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.plotter import ProblemPlotter

_WIDEST, _NARROWEST = Style(Role.REGION, 1.4, fill=0.09), Style(Role.REGION, 1.8, fill=0.16)
_LINE, _SAMPLE = Style(Role.REGION, 1.0, opacity=0.45), Style(Role.CONE)
_BOX, _FORMER_BOX = Style(Role.COVER, 2.4, fill=0.08), Style(Role.COVER, 1.2, "dotted")
PROVED_BAR, REACHED_BAR = _BOX._replace(width=1.4, fill=0.12), Style(Role.CONE, 1.2, fill=0.3)
_MAX_BARS, _MAX_BARS_LABELLED = 24, 6


class EnclosurePlots:
    """The plot of the plans, and the bar chart, for any step of one run."""

    def __init__(self, run: EnclosureRun, plotter: ProblemPlotter) -> None:
        self._run, self._plotter = run, plotter
        self._conditions, self._size = run.conditions, run.conditions.size

    def plans(self, boxes: Sequence[IntervalVector], shows_samples: bool) -> Diagram:
        """Draw the regions, the last of the boxes so far and, unless the plot is a solid, the one before it."""
        run, arithmetic, items = self._run, self._conditions.arithmetic, [*self._regions]
        shapes = [box.as_polyhedron(arithmetic, self._size) for box in boxes[-2:]]
        legend = []
        if self._size != 3 and len(run.contracted) + (run.final is not None) > 1:
            items += [PolyhedronItem(shape, _FORMER_BOX) for shape in shapes[:-1]]
            legend.append(LegendEntry(_FORMER_BOX, "previous box"))
        items += [PolyhedronItem(shape, self._outer(_BOX), "box") for shape in shapes[-1:]]
        if shows_samples and run.samples:
            distinct = {tuple(sample): sample for sample in run.samples}
            items += [PointItem(sample, _SAMPLE, "square") for sample in distinct.values()]
            legend.append(LegendEntry(_SAMPLE, "sampled optimum", "square"))
        spans = np.ptp(self._inner, axis=0) if run.samples else np.zeros(self._size)
        anchor = run.samples[0] if run.samples else None
        widest_axes = tuple(sorted(self._main_variables, key=lambda index: -spans[index])[:3])
        return Diagram(
            "Plans",
            self._plotter.words.variables,
            tuple(items),
            self._focus(boxes[-1] if boxes else None),
            legend=tuple(legend),
            anchor=anchor,
            preferred_axes=widest_axes,
        )

    def bars(self, box: IntervalVector) -> Diagram:
        """Draw a bar for what the box allows each variable and, darker, one for what the samples reach."""
        shown = self._main_variables[:_MAX_BARS]
        ends = [as_float(end) for index in shown for end in (box.low[index], box.high[index]) if end is not None]
        bottom, top = min([0.0, *ends]), max([0.0, *ends])
        margin = 0.08 * (top - bottom) or 1.0  # for the labels
        items: list[Item] = []
        for position, index in enumerate(shown, 1):
            low, high = box.low[index], box.high[index]
            items.append(range_bar(position, 0.34, low, high, PROVED_BAR))
            if self._run.samples:
                items.append(range_bar(position, 0.16, self._inner[0, index], self._inner[1, index], REACHED_BAR))
            if len(shown) <= _MAX_BARS_LABELLED:
                items += _end_labels(position, low, high)
        extent = [(0.5, bottom - margin), (len(shown) + 0.5, top + margin)]
        count = len(self._main_variables)
        return replace(
            chart(
                ("variable" if count == len(shown) else f"the first {len(shown)} variables", "value"),
                items,
                extent,
                (0,),
            ),
            title="Optimal plans",
            caption="the range of each variable",
            categories=tuple(self._plotter.words.variables[index] for index in shown),
            legend=(LegendEntry(PROVED_BAR, "box"), LegendEntry(REACHED_BAR, "reached by sampled optima")),
        )

    @cached_property
    def _main_variables(self) -> list[int]:
        """The variables worth showing. In a larger problem, those outside the objective are mostly auxiliary."""
        problem = self._conditions.model.problem
        in_objective = [index for index, name in enumerate(problem.variables) if name in problem.objective]
        return in_objective if self._size > MAX_DIMENSIONS_DRAWN and len(in_objective) > 1 else list(range(self._size))

    def _outer(self, style: Style) -> Style:
        """Return the style of a set that holds others. A solid would hide them, so only its edges are drawn."""
        return style._replace(fill=0) if self._size == 3 else style

    def _focus(self, box: IntervalVector | None) -> Focus:
        """Return the focus on a step's own box. The regions come into view if that leaves the box large enough."""
        is_whole = self._size <= MAX_DIMENSIONS_DRAWN
        regions = tuple(item.shape for item in self._regions if is_whole and isinstance(item, PolyhedronItem))
        samples = tuple(self._run.samples[:1])
        if box is None:
            return Focus(regions, samples)
        shape = box.as_polyhedron(self._conditions.arithmetic, self._size)
        if all(box.low[index] is not None and box.low[index] == box.high[index] for index in range(self._size)):
            return Focus((shape, *regions), samples)  # a point has no size to frame
        if self._size < 3 and self._conditions.model.problem.has_interval_constraints:
            return Focus((shape,), samples, wants_origin=False)  # the cloud of optima needs the room
        return Focus((shape,), samples, context=regions)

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
        style = self._outer(_WIDEST)
        items: list[Item] = [PolyhedronItem(shape, style, "widest" if shape is widest[0] else "") for shape in widest]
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


def format_end(value: End, sign: int) -> str:
    """Format a lower (−1) or upper (1) end. All but short fractions are rounded outward, so the text still holds."""
    text = typeset.limit(value, sign, IN_A_LABEL)
    if value is None or (len(text) <= 4 and not isinstance(value, float)):
        return text
    return typeset.bound(value, sign, digits=4)


def range_bar(at: float, half_width: float, low: End, high: End, style: Style) -> PolyhedronItem:
    """Return a bar between two ends. It runs on where one is infinite."""
    bottom, top = (0.0 if end is None else as_float(end) for end in (low, high))
    shape = Polyhedron.of_box(FLOAT, np.array([at - half_width, bottom]), np.array([at + half_width, top]))
    return PolyhedronItem(shape.select(np.array([True, low is not None, True, high is not None])), style)


def _end_labels(at: float, low: End, high: End) -> Iterator[Item]:
    """Yield a mark with the value at each finite end of a bar."""
    for end, sign in ((high, 1), (low, -1)):
        if end is not None and (sign > 0 or low != high):
            label = typeset.number(end, IN_A_LABEL) if low == high else format_end(end, sign)
            yield PointItem(np.array([at, as_float(end)]), PROVED_BAR, "square", label)
