"""What makes the labels of a scene true and legible. It shares no geometry with the code that places them."""

import cmath
import math
from itertools import combinations, product

from explorer.figures.diagram import BoundaryItem, PointItem, PolyhedronItem
from explorer.figures.scene import Lines, Mark, NamedLine, NamedPoint, NamedRegion, Text
from explorer.figures.style import Role

SLACK = 0.5  # pixels
NEAR = 20

# A shape is a convex polygon, a segment or a point, as a list of complex numbers.


def shape(points):
    return [complex(*point) for point in points]


def _sides(points):
    return list(zip(points, points[1:] + points[:1], strict=True))


def _cross(first, second):
    return (first.conjugate() * second).imag


def _area(points):
    return sum(_cross(*side) for side in _sides(points)) / 2


def overlap(first, second, depth=SLACK):
    """Return whether two shapes overlap by more than `depth` in every direction that could separate them."""
    normals = (1j * (end - start) / abs(end - start) for start, end in _sides(first) + _sides(second) if start != end)
    for normal in (1, 1j, *normals):
        these, those = ([(point / normal).real for point in points] for points in (first, second))
        if min(max(these) - min(those), max(those) - min(these)) <= depth:
            return False
    return True


def distance(first, second):
    def to_side(point, start, end):
        share = ((point - start) / (end - start)).real if start != end else 0
        return abs(point - start - (end - start) * min(1, max(0, share)))

    if overlap(first, second, 0):
        return 0
    pairs = ((first, second), (second, first))
    return min(to_side(point, *side) for these, those in pairs for point, side in product(these, _sides(those)))


def _bounds(points):
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return min(xs), min(ys), max(xs), max(ys)


def _box_of(texts):
    turn = cmath.rect(1, math.radians(texts[0].angle))
    left, top, right, bottom = _bounds([corner / turn for text in texts for corner in shape(text.corners)])
    return [corner * turn for corner in shape([(left, top), (right, top), (right, bottom), (left, bottom)])]


def _is_hatching(line):
    is_diagonal = all(abs(sum(start) - sum(end)) < 1e-3 for start, end in line.segments)
    return is_diagonal and not line.links and line.style.width < 1.5 and line.style.dash == "solid"


def faults(scene):
    """Yield a sentence for everything that is false, missing or illegible among the texts of a scene."""
    yield from _illegible(scene)
    labels = scene.labels
    for label, texts in labels:
        if not texts:
            yield f"{label.text} is left out"
            continue
        box = _box_of(texts)
        if label.leader is not None:
            fault = _fault_of_leader(scene, label, box)
        elif isinstance(label.subject, NamedRegion):
            fault = _fault_in_region(label.subject, box)
        else:
            fault = _fault_of_distance(scene, labels, label, texts[0].style, box)
        if fault := fault or _fault_of_words(label, texts):
            yield f"{label.text} {fault}"


def _illegible(scene):
    texts = [(text, shape(text.corners)) for text in scene.elements if isinstance(text, Text) and text.text]
    segments = [shape(segment) for line in scene.elements if isinstance(line, Lines) for segment in line.segments]
    segments += [shape(label.leader) for label, _ in scene.labels if label.leader]  # before any gap is cut
    strokes = [(segment, _bounds(segment)) for segment in segments]
    marks = [mark for mark in scene.elements if isinstance(mark, Mark)]
    for text, box in texts:
        left, top, right, bottom = _bounds(box)
        if min(left, top) < 0 or right > scene.width or bottom > scene.height:
            yield f"{text.text} leaves the page"
        near = (
            line for line, (x, y, far_x, far_y) in strokes if x < right and left < far_x and y < bottom and top < far_y
        )
        if any(overlap(box, segment) for segment in near):
            yield f"{text.text} is struck through"
        near = (mark for mark in marks if left - 9 < mark.at[0] < right + 9 and top - 9 < mark.at[1] < bottom + 9)
        if text.part_of and any(distance(box, shape([mark.at])) < mark.radius - SLACK for mark in near):
            yield f"{text.text} covers a marker"
    for (text, box), (other, other_box) in combinations(texts, 2):
        if abs(box[0] + box[2] - other_box[0] - other_box[2]) < abs(box[0] - box[2]) + abs(
            other_box[0] - other_box[2]
        ) and overlap(box, other_box):
            yield f"{text.text} overlaps {other.text}"


def _own_shapes(subject):
    if isinstance(subject, NamedRegion):
        return [shape(subject.polygon)]
    return list(map(shape, subject.segments)) if isinstance(subject, NamedLine) else [shape([subject.at])]


def _fault_of_leader(scene, label, box):
    subject, (tip, tail) = label.subject, shape(label.leader)
    if not any(isinstance(line, Lines) and label.leader in line.segments for line in scene.elements):
        return "has a leader that is not drawn"
    if distance(box, [tail]) > 4:
        return "has a leader that starts elsewhere"
    reach = subject.gap if isinstance(subject, NamedPoint) else 0.01
    onward = [tip, tip + (tip - tail) / abs(tip - tail) * reach]
    if min(distance(onward, own) for own in _own_shapes(subject)) > 0.01:
        return "has a leader that ends elsewhere"
    return ""


def _fault_in_region(region, box):
    if any(distance([corner], shape(region.polygon)) > SLACK for corner in box):
        return "is outside its region"
    if any(abs(_area(other)) >= 1 and overlap(box, other) for other in map(shape, region.others)):
        return "is inside another region"
    return ""


def _fault_of_distance(scene, labels, label, style, box):
    subject, kind = label.subject, type(label.subject)
    rivals = [own for other, _ in labels if type(other.subject) is kind for own in _own_shapes(other.subject)]
    if kind is NamedPoint:
        rivals += [shape([mark.at]) for mark in scene.elements if isinstance(mark, Mark)]
        rivals += map(shape, subject.other_series)
    elif kind is NamedLine:
        leaders = [[other.leader] for other, _ in labels]
        lines = [line for line in scene.elements if isinstance(line, Lines) and line.segments not in leaders]
        alike = [line for line in lines if (line.style.role, line.style.shade) == (style.role, style.shade)]
        drawn = [
            line
            for line in alike
            if not _is_hatching(line) and (line.style.role, line.style.opacity) != (Role.MUTED, 0.6)
        ]
        rivals += [shape(segment) for line in drawn for segment in line.segments]
    elif label.is_essential:  # an axis's name
        rivals = [
            shape([other.subject.at]) for other, _ in labels if type(other.subject) is kind and other.is_essential
        ]
    else:
        rivals = []
    own = min(distance(box, part) for part in _own_shapes(subject))
    if own > (NEAR if kind in (NamedPoint, NamedLine) else 2 * NEAR):
        return "is far from what it names"
    left, top, right, bottom = _bounds(box)
    for rival in rivals:
        x, y, far_x, far_y = _bounds(rival)
        if max(x - right, left - far_x, y - bottom, top - far_y) < own and distance(box, rival) < own - SLACK:
            return "is nearer something else"
    return ""


def _fault_of_words(label, texts):
    """A label may be cut short with an ellipsis, but not within a number."""
    words = label.text.split()
    for word in (word for text in texts for word in text.text.split()):
        if word not in words and (not word.endswith("…") or any(letter.isdigit() for letter in word)):
            return f"is cut to {word}"
    return ""


def unrequested(diagram, scene):
    """Yield the labels that a diagram must not lose, and that its scene has not recorded as essential."""
    recorded = [label.text for label, _ in scene.labels if label.is_essential]
    drawn = {(type(element), element.style.role, element.style.width) for element in scene.elements}
    is_flat, frame = diagram.dimension < 3, scene.viewport.frame
    for item in diagram.items:
        if isinstance(item, PointItem):
            is_due = item.is_prominent and frame.holds(scene.viewport.pixel(item.point))
        elif isinstance(item, BoundaryItem):
            lines = (line for line in scene.elements if isinstance(line, Lines) and line.links == item.links)
            is_due = (
                is_flat
                and item.is_prominent
                and item.links
                and any(line.style.role is item.style.role for line in lines)
            )
        else:
            is_set = isinstance(item, PolyhedronItem) and item.label in ("X", "Φ")
            is_due = is_set and is_flat and (Lines, item.style.role, item.style.width) in drawn
        if is_due and item.label and item.label not in recorded:
            yield item.label
