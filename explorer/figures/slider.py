"""What the horizontal axis of a chart stands for, so that dragging along it can change that thing."""

from fractions import Fraction
from typing import NamedTuple

from explorer.figures.style import Kind, Link, Links


class Slider(NamedTuple):
    """The limit of a row of X, or else the objective `origin` + number·`direction` among the parameters."""

    marks: tuple[Fraction, ...]  # a drag snaps to these
    low: Fraction | None  # and stops at these
    high: Fraction | None
    row: int | None = None
    origin: tuple[Fraction, ...] = ()
    direction: tuple[Fraction, ...] = ()

    @property
    def link(self) -> Link:
        return Link(Kind.HANDLE, self)


def slider_among(links: Links) -> Slider | None:
    return next((link.key for link in links if isinstance(link.key, Slider)), None)
