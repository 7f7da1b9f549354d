"""The optimal value as a chart over one right-hand side or cost."""

from collections.abc import Sequence

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import EXACT, FLOAT, as_float, as_short_fraction
from explorer.engine.numeric.types import Array, Scalar
from explorer.engine.sensitivity.ranging import Curve, LinearPiece, Ranging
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
_HORIZONTAL_MARGIN, _VERTICAL_MARGIN = 0.3, 0.12


def breakpoints(curve: Sequence[LinearPiece]) -> list[Scalar]:
    """Return the finite ends of all pieces, from left to right."""
    return list(dict.fromkeys(end for piece in curve for end in (piece.low, piece.high) if end is not None))


def slider_along(curve: Sequence[LinearPiece]) -> Slider:
    """Return a slider that snaps to the curve's breakpoints and stays within its ends."""
    low, high = (None if end is None else as_short_fraction(end) for end in (curve[0].low, curve[-1].high))
    return Slider(tuple(map(as_short_fraction, breakpoints(curve))), low, high)


def curve_chart(whole: Curve, ranging: Ranging, axis: str, links: Links) -> Diagram:
    """Draw the curve with its breakpoints, the present value and its range, and hatching where there is no optimum."""
    curve, (is_left_final, is_right_final) = whole
    marks = breakpoints(curve)
    left, right = _padded([as_float(mark) for mark in (*marks, ranging.now)], _HORIZONTAL_MARGIN)
    items: list[Item] = []
    if not ranging.is_kink:
        items.append(PolyhedronItem(_strip(*ranging.ends), BAND))
    if curve[0].low is not None and is_left_final:
        items.append(PolyhedronItem(_strip(None, curve[0].low), _NO_OPTIMUM))
    if curve[-1].high is not None and is_right_final:
        items.append(PolyhedronItem(_strip(curve[-1].high, None), _NO_OPTIMUM))
    width = right - left  # an unbounded piece runs this far out of the picture
    items += [PathItem(_segment(piece, left - width, right + width), _CURVE, links=links) for piece in curve]
    for mark in marks:
        label = (
            typeset.number(mark, IN_A_LABEL)
            if len(marks) <= _MAX_LABELLED and as_float(mark) != as_float(ranging.now)
            else ""
        )
        items.append(PointItem(_point_on(curve, mark), _CURVE, "diamond", label, links))
    now, label = _point_on(curve, ranging.now), f"now {typeset.number(ranging.now, IN_A_LABEL)}"
    items.append(PointItem(now, _NOW, "dot", label, links, is_prominent=True))
    visible = np.vstack([now, *(_segment(piece, left, right) for piece in curve)])
    bottom, top = _padded(visible[:, 1].tolist(), _VERTICAL_MARGIN)
    return chart((axis, "value"), items, [(left, bottom), (right, top)], ())


def _padded(values: Sequence[float], share: float) -> tuple[float, float]:
    """Return the least and the greatest value, each moved outward by a share of their distance."""
    margin = share * (max(values) - min(values) or abs(values[0]) or 1.0)
    return min(values) - margin, max(values) + margin


def _point_on(curve: Sequence[LinearPiece], number: Scalar) -> Array:
    at = EXACT.number(number)
    piece = next((piece for piece in curve if piece.high is None or at <= piece.high), curve[-1])
    return np.array([as_float(at), as_float(piece.at(at))])


def _segment(piece: LinearPiece, left: float, right: float) -> Array:
    """Return the two end points of a piece, with `left` and `right` in place of infinite ends."""
    slope, intercept = as_float(piece.slope), as_float(piece.intercept)
    start = left if piece.low is None else as_float(piece.low)
    end = right if piece.high is None else as_float(piece.high)
    return np.array([(at, intercept + slope * at) for at in (start, end)])


def _strip(low: Scalar | None, high: Scalar | None) -> Polyhedron:
    rows = [(sign, 0.0, sign * as_float(end)) for sign, end in ((-1.0, low), (1.0, high)) if end is not None]
    table = np.array(rows, float).reshape(-1, 3)
    return Polyhedron.of_inequalities(FLOAT, table[:, :2], table[:, 2])
