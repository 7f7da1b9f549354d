"""The gaps that lines leave where labels stand, as on a map. So no line strikes through text."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from explorer.figures.geometry2d import Box, HalfPlane, Segment, between, clip_segment, half_planes_of
from explorer.figures.scene import Element, Lines, Text

_MARGINS = (1.5, 0.5)  # at the ends of a text, and above and below it


def with_gaps(elements: Sequence[Element]) -> tuple[Element, ...]:
    """Return the elements without the parts of their lines that lie under a label."""
    boxes = gaps_of(elements)
    lines = {index: element for index, element in enumerate(elements) if isinstance(element, Lines)}
    owners = [(index, place) for index, line in lines.items() for place in range(len(line.segments))]
    if not boxes or not owners:
        return tuple(elements)
    gaps: dict[int, list[HalfPlane]] = {}
    pieces: dict[int, list[list[Segment]]] = {}  # what is left of each segment of an element
    for box, segment in _near_pairs(boxes, [segment for line in lines.values() for segment in line.segments]):
        index, place = owners[segment]
        if box not in gaps:
            gaps[box] = half_planes_of(boxes[box].corners)
        if index not in pieces:
            pieces[index] = [[whole] for whole in lines[index].segments]
        pieces[index][place] = [part for piece in pieces[index][place] for part in _outside(piece, gaps[box])]
    for index, parts in pieces.items():
        lines[index] = lines[index]._replace(segments=[part for group in parts for part in group])
    return tuple(lines.get(index, element) for index, element in enumerate(elements))


def gaps_of(elements: Sequence[Element]) -> list[Box]:
    """Return the box that each line of a label keeps clear."""
    texts = (text for text in elements if isinstance(text, Text) and text.part_of and text.text)
    return [_box_around(text._replace(links=(), part_of=None)) for text in texts]


@lru_cache(maxsize=256)  # most labels hold still during a drag
def _box_around(text: Text) -> Box:
    first, second, third, _ = text.corners
    return Box(between(first, third, 0.5), math.dist(first, second), text.size, text.angle).grown(*_MARGINS)


def _near_pairs(boxes: Sequence[Box], segments: Sequence[Segment]) -> list[list[int]]:
    """Return the indices of each box and segment that no axis of the box, nor the segment's normal, separates."""
    x, y, width, height, angle = np.array([(*box.centre, *box[1:]) for box in boxes]).T[:, :, None]
    start_x, start_y, end_x, end_y = np.array([(*start, *end) for start, end in segments]).T
    # As complex numbers, the middle and half the span of each segment, along the axes of each box.
    turn = np.exp(-1j * np.radians(angle))
    middle = ((start_x + end_x) / 2 - x + 1j * ((start_y + end_y) / 2 - y)) * turn
    span = ((end_x - start_x) / 2 + 0.5j * (end_y - start_y)) * turn
    across, down = np.abs(span.real), np.abs(span.imag)
    meets = (np.abs(middle.real) < width / 2 + across) & (np.abs(middle.imag) < height / 2 + down)
    meets &= np.abs((middle * span.conj()).imag) <= width / 2 * down + height / 2 * across
    pairs: list[list[int]] = np.argwhere(meets).tolist()
    return pairs


def _outside(segment: Segment, gap: Sequence[HalfPlane]) -> list[Segment]:
    if (inside := clip_segment(*segment, gap)) is None:
        return [segment]
    return [part for part in ((segment[0], inside[0]), (inside[1], segment[1])) if math.dist(*part) > 1]
