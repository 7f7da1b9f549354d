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
    def __init__(self, run: EnclosureRun, plotter: ProblemPlotter) -> None:
        self._run, self._plotter = run, plotter
        self._conditions, self._size = run.conditions, run.conditions.size

    def plans(self, boxes: Sequence[IntervalVector], shows_samples: bool) -> Diagram:
        """The last box is the current one."""
        run, arithmetic, items = self._run, self._conditions.arithmetic, [*self._regions]
        for box in boxes:
            is_current = box is boxes[-1]
            items.append(
                PolyhedronItem(
                    box.as_polyhedron(arithmetic, self._size), _BOX if is_current else _FORMER_BOX, "box" * is_current
                )
            )
        if shows_samples and run.samples:
            items.append(PolyhedronItem(Polyhedron.of_box(FLOAT, *self._inner), _INNER))
            items += [PointItem(sample, _SAMPLE, "square") for sample in run.samples]
        spans = np.ptp(self._inner, axis=0) if run.samples else np.zeros(self._size)
        anchor = run.samples[0] if run.samples else None
        context = tuple(sorted(self._priced, key=lambda index: -spans[index])[:3])
        caption = "points: sampled optima" * bool(shows_samples and run.samples)
        return Diagram(
            "Plans",
            self._plotter.words.variables,
            tuple(items),
            self._focus,
            caption,
            anchor=anchor,
            telling_axes=context,
        )

    def bars(self, box: IntervalVector) -> Diagram:
        """For each variable, what the box allows and, darker, what samples reach."""
        shown, count = self._priced[:_MAX_BARS], min(len(self._priced), _MAX_BARS)
        ends = [as_float(end) for index in shown for end in (box.low[index], box.high[index]) if end is not None]
        bottom, top = min([0.0, *ends]), max([0.0, *ends])
        items: list[Item] = []
        for place, index in enumerate(shown, 1):
            outer = (
                as_float(far if end is None else end) for end, far in ((box.low[index], bottom), (box.high[index], top))
            )
            items.append(_bar(place, 0.34, list(outer), _BOX._replace(width=1.4, fill=0.2)))
            if self._run.samples:
                items.append(_bar(place, 0.16, self._inner[:, index].tolist(), Style(Role.CONE, 1.0, fill=0.7)))
        diagram = chart(("box (wide) and samples (narrow)", "value"), items, [(0.5, bottom), (count + 0.5, top)], (0,))
        return replace(diagram, categories=tuple(self._plotter.words.variables[index] for index in shown))

    @cached_property
    def _priced(self) -> list[int]:
        """In a larger problem, the variables outside the objective are mostly auxiliary."""
        problem = self._conditions.model.problem
        priced = [index for index, name in enumerate(problem.variables) if name in problem.objective]
        return priced if self._size > MAX_DIMENSIONS_DRAWN and len(priced) > 1 else list(range(self._size))

    @cached_property
    def _focus(self) -> Focus:
        boxes = self._run.contracted[:1] if self._size <= MAX_DIMENSIONS_DRAWN else self._run.contracted[-1:]
        shapes = [each.as_polyhedron(self._conditions.arithmetic, self._size) for each in boxes]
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
            return [*(PolyhedronItem(shape, _NARROWEST, "X") for shape in widest), *self._ends()]
        items: list[Item] = [PolyhedronItem(shape, _WIDEST, "widest" * (shape is widest[0])) for shape in widest]
        if conditions.narrowest_region is not None:
            items.append(PolyhedronItem(conditions.narrowest_region, _NARROWEST, "narrowest"))
        return [*items, *self._ends()]

    def _ends(self) -> Iterator[Item]:
        """The two extreme positions of each row near the optima. A line moves its limit, and a ring one coefficient."""
        conditions, run, sides = self._conditions, self._run, self._conditions.model.region_sides
        signs = tuple(-1 if each < 0 else 1 for each in (run.samples[0] if run.samples else [1] * self._size))
        for is_wide in (True, False):
            rows = conditions.extreme_region(signs, is_wide)
            corners = rows.generators.points[rows.generators.is_vertex]
            incidence = rows.generators.incidence[rows.generators.is_vertex]
            for row, side in enumerate(sides):
                normal, offset, name = rows.normals[row], rows.offsets[row], side.constraint.name * is_wide
                if not side.constraint.has_intervals:
                    yield from [BoundaryItem(normal, offset, _LINE, name, self._plotter.region_links[row])] * is_wide
                    continue
                yield BoundaryItem(
                    normal, offset, _LINE, name, (Link(Kind.INTERVAL_END, IntervalEnd(row, is_wide, signs)),)
                )
                on_row = corners[incidence[:, row], :-1]
                for column in np.flatnonzero(conditions.radii[row]).tolist() if len(on_row) else ():
                    far = max(on_row, key=lambda corner: abs(corner[column]))
                    link = Link(Kind.INTERVAL_END, IntervalEnd(row, is_wide, signs, column))
                    yield PointItem((2 * far + on_row.sum(axis=0) / len(on_row)) / 3, _NARROWEST, "ring", links=(link,))
                if self._size == 3 and len(on_row):  # a plane has no line to grasp
                    link = Link(Kind.INTERVAL_END, IntervalEnd(row, is_wide, signs))
                    yield PointItem(on_row.sum(axis=0) / len(on_row), _NARROWEST, "diamond", links=(link,))


def _bar(at: float, half_width: float, ends: Sequence[float], style: Style) -> PolyhedronItem:
    low, high = ends
    return PolyhedronItem(
        Polyhedron.of_box(FLOAT, np.array([at - half_width, low]), np.array([at + half_width, max(low, high)])), style
    )
