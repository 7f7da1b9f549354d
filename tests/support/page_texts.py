"""All the text that the window can show for a walkthrough."""

from explorer.figures.table import Table


def diagram_text(diagram):
    return " ".join([diagram.title, *diagram.axes, diagram.text, *(wall.gain for wall in diagram.walls)])


def texts_of(walkthrough):
    """Yield the verdict with its button, and each page's sentences, plots, tabs, tables and charts."""
    verdict = walkthrough.verdict
    yield verdict.sentence
    if verdict.suggestion:
        yield verdict.suggestion.label
    for page in map(walkthrough.page, range(len(walkthrough.step_names))):
        yield from (page.heading, *page.narration, *page.remarks, *page.details)
        yield from map(diagram_text, page.plots.values())
        for detail in (make() for make in page.details.values()):
            if isinstance(detail, Table):
                yield " ".join([*detail.header, *(cell for row in detail for cell in row.cells)])
            else:
                yield diagram_text(detail)
