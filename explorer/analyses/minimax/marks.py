"""What the plots of X and of Φ draw alike: scenarios, contours, bounds and the choice of axes."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures import typeset
from explorer.figures.charts import series
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Item, PathItem, PointItem
from explorer.figures.layout.ticks import round_step
from explorer.figures.style import Marker, Role, Style

WORST, EARLIER = Style(Role.WITNESS, 2.0), Style(Role.COVER, 2.0)
_LOWER_BOUND, _UPPER_BOUND = Style(Role.CONE, 2.0), Style(Role.CUT, 1.6, "dashed")
_MAX_LEVELS, _MAX_AXES_PAIRED = 6, 16


def round_levels(low: float, high: float) -> list[Fraction]:
    """Return a few evenly spaced, round numbers between two others, and not too near either.

    >>> [float(level) for level in round_levels(0, 1.52)]
    [0.5, 1.0]
    """
    if high - low <= 1e-7 * max(abs(low), abs(high)):
        return []
    digit, exponent = round_step((high - low) / _MAX_LEVELS)
    step, margin = digit * Fraction(10) ** exponent, 0.04 * (high - low)
    return [step * count for count in range(math.ceil((low + margin) / step), math.floor((high - margin) / step) + 1)]


def contour_labels(pieces: Sequence[Array], level: Fraction, style: Style) -> list[Item]:
    """Label the longest piece of a contour, each piece given by its ends. On a line, each piece is a point."""
    label = typeset.number(float(level))  # a mark on a scale, so a decimal like those on the axes
    longest = max((piece for piece in pieces if len(piece) == 2), key=lambda ends: math.dist(*ends), default=None)
    if longest is not None and math.dist(*longest):
        return [PathItem(longest, Style(style.role), label, is_contour=True)]
    return [PointItem(piece[0], Style(style.role), "square", label) for piece in pieces if len(piece)]


def telling_axes(points: Sequence[Array]) -> tuple[int, ...]:
    """Return the axes that keep the most of these points apart in a projection, the most telling first."""
    if not points or len(points[0]) <= MAX_DIMENSIONS_DRAWN:
        return ()
    coordinates = as_floats(np.array(points))
    spans = np.ptp(coordinates, axis=0)
    shares = np.round((coordinates - coordinates.min(axis=0)) / np.where(spans > 0, spans, 1), 1).T.tolist()
    widest = np.argsort(-spans, kind="stable")[:_MAX_AXES_PAIRED].tolist()

    def places(axes: tuple[int, ...]) -> int:
        return len(set(zip(*(shares[axis] for axis in axes), strict=True)))

    pair = sorted(max(combinations(widest, 2), key=places))
    return max(((*pair, axis) for axis in widest if axis not in pair), key=places)


def bound_series(lower: Sequence[tuple[float, float]], upper: Sequence[tuple[float, float]]) -> list[Item]:
    """Return the two lines of a chart of closing bounds. Each is named at its start, where they are far apart."""
    return [
        *_labelled_series(lower, _LOWER_BOUND, "dot", "lower bound"),
        *_labelled_series(upper, _UPPER_BOUND, "square", "upper bound"),
    ]


def _labelled_series(points: Sequence[tuple[float, float]], style: Style, marker: Marker, label: str) -> list[Item]:
    if not points:
        return []
    first = PointItem(np.array(points[0], float), style, "ring", label, is_prominent=True)
    return [*series(points, style, marker), first]
