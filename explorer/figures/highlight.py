"""The glow on everything that is linked to what the pointer is on. It is added to a finished `Scene`."""

from collections.abc import Iterable, Iterator

from explorer.figures.scene import Area, Element, Lines, Mark
from explorer.figures.style import Links, Style, are_linked

_GLOW_WIDTH, _GLOW_OPACITY = 6.0, 0.28


def highlights(elements: Iterable[Element], pointed: Links) -> Iterator[Element]:
    """Yield a translucent, wider copy of each line, area and marker that shares a link with `pointed`."""
    if not pointed:
        return
    for element in elements:
        if not are_linked(element.links, pointed):
            continue
        glow = Style(element.style.role, shade=element.style.shade, opacity=_GLOW_OPACITY)
        if isinstance(element, Lines):
            yield Lines(element.segments, glow._replace(width=element.style.width + _GLOW_WIDTH))
        elif isinstance(element, Area):
            yield Area(element.points, glow._replace(fill=_GLOW_OPACITY))
        elif isinstance(element, Mark):
            yield Mark(element.at, "dot", element.radius + _GLOW_WIDTH, glow)
