"""Axes that hold every state of a changing problem, so that they can stand still in an animation."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from explorer.export.figure import ExportStep
from explorer.figures.camera import View
from explorer.figures.diagram import Diagram
from explorer.figures.layout.autoscale import fit, refit


def views_holding(steps: Sequence[ExportStep], given: Mapping[str, View]) -> dict[str, View]:
    """Return a view for each side that shows all of its diagrams. A solid is seen from where `given` sees it.

    A side whose axes change their meaning on the way gets none.
    """
    by_side: dict[str, list[Diagram]] = {}
    for step in steps:
        for side, diagram in step.diagrams.items():
            by_side.setdefault(side, []).append(diagram)
    return {
        side: _holding(diagrams, given.get(side))
        for side, diagrams in by_side.items()
        if len({diagram.axes for diagram in diagrams}) == 1
    }


def with_room_for(diagram: Diagram, others: Sequence[Diagram]) -> Diagram:
    """Return a diagram whose focus also takes in those of the others that have the same axes."""
    focuses = [each.focus for each in (diagram, *others) if each.axes == diagram.axes]
    shapes = tuple(shape for focus in focuses for shape in focus.shapes)
    points = tuple(point for focus in focuses for point in focus.points)
    return replace(diagram, focus=replace(diagram.focus, shapes=shapes, points=points))


def _holding(diagrams: Sequence[Diagram], given: View | None) -> View:
    whole = with_room_for(diagrams[len(diagrams) // 2], diagrams)
    return refit(given, whole) if given and given.dimension == whole.dimension else fit(whole)
