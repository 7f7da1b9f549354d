"""The optimal value as a chart over one right-hand side or cost."""

from collections.abc import Sequence

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import FLOAT, as_float, as_short_fraction
from explorer.engine.numeric.types import Scalar
from explorer.engine.sensitivity.ranging import LinearPiece, Ranging
from explorer.figures import typeset
from explorer.figures.charts import chart
from explorer.figures.diagram import Diagram, Item, PathItem, PointItem, PolyhedronItem
from explorer.figures.slider import Slider
from explorer.figures.style import Links, Role, Style
from explorer.figures.typeset import IN_A_LABEL

BAND = Style(Role.CUT, fill=0.12)
_CURVE = Style(Role.REGION, 2.4)
_NOW = Style(Role.OBJECTIVE, 1.5)
_NO_OPTIMUM = Style(Role.WITNESS, fill=0.1, is_hatched=True)
_MAX_LABELLED = 6
_MARGIN = 0.3


def breakpoints(curve: Sequence[LinearPiece]) -> list[Scalar]:
    """With the ends, where they are finite."""
    return list(dict.fromkeys(end for each in curve for end in (each.low, each.high) if end is not None))


def slider_along(curve: Sequence[LinearPiece]) -> Slider:
    low, high = (None if end is None else as_short_fraction(end) for end in (curve[0].low, curve[-1].high))
    return Slider(tuple(map(as_short_fraction, breakpoints(curve))), low, high)


def curve_chart(curve: Sequence[LinearPiece], ranging: Ranging, axis: str, links: Links) -> Diagram:
    marks = breakpoints(curve)
    places = [as_float(each) for each in (*marks, ranging.now)]
    margin = _MARGIN * (max(places) - min(places) or abs(places[0]) or 1.0)
    left, right = min(places) - margin, max(places) + margin

    def point(number: Scalar) -> tuple[float, float]:
        stretch = next((each for each in curve if each.high is None or number <= each.high), curve[-1])
        return as_float(number), as_float(stretch.at(number))

    items: list[Item] = []
    if not ranging.is_kink:
        low, high = ranging.ends
        items.append(PolyhedronItem(_strip(low, high), BAND))
    if curve[0].low is not None:
        items.append(PolyhedronItem(_strip(None, curve[0].low), _NO_OPTIMUM))
    if curve[-1].high is not None:
        items.append(PolyhedronItem(_strip(curve[-1].high, None), _NO_OPTIMUM))
    corners = [point(ranging.now)]
    for stretch in curve:
        slope, intercept = as_float(stretch.slope), as_float(stretch.intercept)
        # An endless stretch runs out of the picture.
        for reach, is_drawn in ((0.0, False), (right - left, True)):
            start = left - reach if stretch.low is None else as_float(stretch.low)
            end = right + reach if stretch.high is None else as_float(stretch.high)
            line = [(at, intercept + slope * at) for at in (start, end)]
            if is_drawn:
                items.append(PathItem(np.array(line), _CURVE, links=links))
            else:
                corners += line
    for mark in marks:
        label = typeset.number(mark, IN_A_LABEL) if len(marks) <= _MAX_LABELLED and mark != ranging.now else ""
        items.append(PointItem(np.array(point(mark)), _CURVE, "diamond", label, links))
    label = f"now {typeset.number(ranging.now, IN_A_LABEL)}"
    items.append(PointItem(np.array(corners[0]), _NOW, "dot", label, links, is_prominent=True))
    heights = [height for _, height in corners]
    spare = 0.12 * (max(heights) - min(heights) or abs(heights[0]) or 1.0)
    return chart((axis, "value"), items, [(left, min(heights) - spare), (right, max(heights) + spare)], ())


def _strip(low: Scalar | None, high: Scalar | None) -> Polyhedron:
    rows = [(sign, 0.0, sign * as_float(end)) for sign, end in ((-1.0, low), (1.0, high)) if end is not None]
    table = np.array(rows, float).reshape(-1, 3)
    return Polyhedron.of_inequalities(FLOAT, table[:, :2], table[:, 2])
