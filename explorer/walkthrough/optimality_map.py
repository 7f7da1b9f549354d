"""The map of which plan wins where: each cell of Φ in the colour of its vertex of X."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from explorer.engine.geometry.volume import shares
from explorer.engine.possible.vertex_walk import Visit
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Diagram, Item, PointItem, PolyhedronItem
from explorer.figures.style import Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.plotter import MAX_DOTS, MAX_LABELLED, ProblemPlotter, plan_link
from explorer.walkthrough.section import Section, telling_section

_MAX_CELLS_DRAWN = 64


class OptimalityMap:
    """The items that draw the possibly optimal vertices and their cells."""

    def __init__(self, plotter: ProblemPlotter, visits: Sequence[Visit]) -> None:
        self._plotter, self._visits = plotter, visits
        self._section: Section | None = None

    @cached_property
    def shares(self) -> list[float] | None:
        """The share of Φ's volume in each cell, where that can be worked out."""
        if self._plotter.is_plain or not self._visits:
            return None
        model = self._plotter.model
        if self._visits[0].cell.arithmetic is not model.arithmetic:
            model = model.exact
        return shares(model.uncertainty_set.polyhedron, [visit.cell for visit in self._visits])

    @cached_property
    def looks(self) -> list[Style]:
        """The style of each vertex, which stays the same during a drag for as long as X keeps its shape."""
        region = self._plotter.model.region
        keys = [tuple(visit.cone.tight.tolist()) for visit in self._visits]
        known = set(keys)
        if region.dimension <= 2 and keys:
            incidence = region.generators.incidence[region.generators.is_vertex]
            known.update(tuple(tight.nonzero()[0].tolist()) for tight in incidence)
        ranks = {key: rank for rank, key in enumerate(sorted(known))}
        return [Style(Role.WINNER, 1.2, fill=0.5, shade=ranks[key]) for key in keys]

    def name(self, index: int) -> str:
        """Return the label of a vertex: its coordinates, or its number if it has too many."""
        plan = self._visits[index].plan
        return typeset.point(plan, IN_A_LABEL) if len(plan) <= MAX_DIMENSIONS_DRAWN else f"plan {index + 1}"

    def dots(self, count: int = MAX_DOTS, is_labelled: bool = True) -> list[Item]:
        """Return the marks of the first vertices, for the plot of X."""
        is_labelled = is_labelled and len(self._visits) <= MAX_LABELLED
        dots: list[Item] = []
        for index, visit in enumerate(self._visits[: min(count, MAX_DOTS)]):
            label, links = self.name(index) if is_labelled else "", (plan_link(visit.plan),)
            dots.append(PointItem(visit.plan, self.looks[index], "diamond", label, links, is_prominent=True))
        return dots

    def cells(self, count: int = _MAX_CELLS_DRAWN) -> list[Item]:
        """Return the cells of the first vertices, for the plot of the coefficients."""
        if self._plotter.is_plain:
            return []
        # Beside a section of a cell, its share of all of Φ would mislead.
        shares = self.shares if self._plotter.model.uncertainty_set.dimension <= MAX_DIMENSIONS_DRAWN else None
        cells: list[Item] = []
        for index, visit in enumerate(self._visits[: min(count, _MAX_CELLS_DRAWN)]):
            share = f"\n{typeset.percentage(shares[index])}" if shares else ""
            label = self.name(index) + share if len(self._visits) <= MAX_LABELLED else ""
            cells.append(PolyhedronItem(visit.cell, self.looks[index], label, (plan_link(visit.plan),)))
        return cells

    def partitioned(self, diagram: Diagram) -> Diagram:
        """Return a plot that holds the cells, marked so that it opens on a view in which they do not overlap."""
        diagram = replace(diagram, is_partition=not self._plotter.is_plain)
        if diagram.dimension <= MAX_DIMENSIONS_DRAWN or not diagram.is_partition or diagram.anchor is None:
            return diagram
        if self._section is None:
            whole = self._plotter.model.uncertainty_set.polyhedron
            cones, cells = [visit.cone.set for visit in self._visits], [visit.cell for visit in self._visits]
            self._section = telling_section(whole, cones, cells, diagram.anchor)
        return replace(diagram, anchor=self._section.anchor, preferred_axes=self._section.axes)
