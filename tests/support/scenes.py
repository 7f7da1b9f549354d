"""Scenes of a problem, and what must hold for every one of them."""

import explorer
from explorer.analyses.result import walkthrough_of
from explorer.figures.diagram import Diagram
from explorer.figures.layout.autoscale import fit
from explorer.figures.layout.compose import lay_out
from explorer.figures.layout.viewpoint import aimed
from explorer.figures.reduction import reduce_diagram, suitable_reduction
from explorer.figures.scene import Area, Text
from support.label_truth import faults


def walkthrough_for(source, analysis=explorer.solve, **settings):
    """Run an analysis on a problem's text or on a bundled example, and return its walkthrough."""
    problem = explorer.parse(source) if "\n" in source else explorer.load(source)
    return walkthrough_of(analysis(problem, **settings))


def scene_of(diagram, width=520, height=460, camera="auto"):
    """Lay out a diagram with its default reduction, and in its default view or a named one."""
    reduced = reduce_diagram(suitable_reduction(diagram, None), diagram)
    view = fit(reduced) if camera == "auto" else aimed(fit(reduced), reduced, camera)
    return lay_out(reduced, view, width, height)


def texts_of(scene):
    return [element for element in scene.elements if isinstance(element, Text)]


def fills(scene, role):
    """Return the polygons that are filled in a role, without the samples in the legend."""
    areas = (element for element in scene.elements if isinstance(element, Area) and element.style.role is role)
    return [area.points for area in areas if min(y for _, y in area.points) < scene.viewport.frame.bottom]


def check_labels(scene):
    """Assert that every label is true and legible, and that no essential one is left out."""
    found = list(faults(scene))
    assert not found, "; ".join(found)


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
