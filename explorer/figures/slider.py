"""What the horizontal axis of a chart stands for, so that dragging along it can change that thing."""

from fractions import Fraction
from typing import NamedTuple

from explorer.figures.style import Kind, Link, Links


class Slider(NamedTuple):
    """A number that a drag along a chart changes.

    It is the right-hand side of `row` of X or, without a row, the t of the parameters `origin` + t·`direction`.
    """

    marks: tuple[Fraction, ...]  # a drag snaps to these
    low: Fraction | None  # and stops at these
    high: Fraction | None
    row: int | None = None
    origin: tuple[Fraction, ...] = ()
    direction: tuple[Fraction, ...] = ()

    @property
    def link(self) -> Link:
        """The link that makes an item of the chart draggable."""
        return Link(Kind.HANDLE, self)


def slider_among(links: Links) -> Slider | None:
    """Return the first slider that these links carry, or None."""
    return next((link.key for link in links if isinstance(link.key, Slider)), None)
