"""Scenes of a problem, and what must hold for every one of them."""

from itertools import combinations

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.figures.diagram import Diagram
from explorer.figures.geometry2d import between, centre, is_inside, outside_of, sides_of
from explorer.figures.layout.autoscale import fit
from explorer.figures.layout.compose import lay_out
from explorer.figures.reduction import reduce_diagram, suitable_reduction
from explorer.figures.scene import Text


def walkthrough_for(source, analysis=explorer.solve, **settings):
    """Run an analysis on a problem's text or on a bundled example, and return its walkthrough."""
    problem = explorer.parse(source) if "\n" in source else explorer.load(source)
    return walkthrough_of(analysis(problem, **settings))


def scene_of(diagram, width=520, height=460):
    """Lay out a diagram with its default reduction and view."""
    reduced = reduce_diagram(suitable_reduction(diagram, None), diagram)
    return lay_out(reduced, fit(reduced), width, height)


def texts_of(scene):
    return [element for element in scene.elements if isinstance(element, Text)]


def overlap(first, second):
    """Return whether two boxes of text overlap by more than a touch."""
    first, second = ([between(corner, centre(box), 0.02) for corner in box] for box in (first, second))
    sides = sides_of(second)
    return outside_of(first)(sides) != sides or is_inside(first[0], second)


def check_labels(scene):
    """Assert that no text leaves the page or overlaps another."""
    boxes = [(text.text, text.corners) for text in texts_of(scene)]
    for text, corners in boxes:
        assert all(0 <= x <= scene.width and 0 <= y <= scene.height for x, y in corners), f"{text} leaves the page"
    for (text, corners), (other, other_corners) in combinations(boxes, 2):
        assert not overlap(corners, other_corners), f"{text} overlaps {other}"


def check_page(page):
    """Assert that a page has narration, and that the labels of its plots are in order."""
    assert page.narration
    for diagram in page.plots.values():
        check_labels(scene_of(diagram))


def check_details(page, chart_size=(440, 170), may_have_headings=False):
    """Assert that a page's charts have their labels in order, and its tables a cell in every column."""
    for make in page.details.values():
        if isinstance(detail := make(), Diagram):
            check_labels(scene_of(detail, *chart_size))
        else:
            assert all((may_have_headings and row.is_heading) or len(row.cells) == len(detail.header) for row in detail)
