"""The map of which plan wins where: each cell of Φ in the colour of its vertex of X."""

from collections.abc import Sequence
from functools import cached_property

from explorer.engine.geometry.volume import shares
from explorer.engine.possible.vertex_walk import Visit
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Item, PointItem, PolyhedronItem
from explorer.figures.style import Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.plotter import MAX_DOTS, MAX_LABELLED, ProblemPlotter, plan_link

_MAX_CELLS_DRAWN = 64
_MAX_SHADOWS_DRAWN = 8  # above three dimensions each cell takes a projection


class OptimalityMap:
    def __init__(self, plotter: ProblemPlotter, visits: Sequence[Visit]) -> None:
        self._plotter, self._visits = plotter, visits

    @cached_property
    def shares(self) -> list[float] | None:
        if self._plotter.is_plain or not self._visits:
            return None
        return shares(self._plotter.model.uncertainty_set.polyhedron, [visit.cell for visit in self._visits])

    @cached_property
    def looks(self) -> list[Style]:
        """A vertex keeps its colour during a drag for as long as X keeps its shape."""
        region = self._plotter.model.region
        keys = [tuple(visit.cone.tight.tolist()) for visit in self._visits]
        known = set(keys)
        if region.dimension <= 2 and keys:
            incidence = region.generators.incidence[region.generators.is_vertex]
            known.update(tuple(tight.nonzero()[0].tolist()) for tight in incidence)
        ranks = {key: rank for rank, key in enumerate(sorted(known))}
        return [Style(Role.WINNER, 1.2, fill=0.5, shade=ranks[key]) for key in keys]

    def name(self, index: int) -> str:
        plan = self._visits[index].plan
        return typeset.point(plan, IN_A_LABEL) if len(plan) <= MAX_DIMENSIONS_DRAWN else f"plan {index + 1}"

    def dots(self, count: int = MAX_DOTS, is_labelled: bool = True) -> list[Item]:
        is_labelled = is_labelled and len(self._visits) <= MAX_LABELLED
        return [
            PointItem(
                visit.plan, self.looks[index], "diamond", self.name(index) * is_labelled, (plan_link(visit.plan),), True
            )
            for index, visit in enumerate(self._visits[: min(count, MAX_DOTS)])
        ]

    def cells(self, count: int = _MAX_CELLS_DRAWN) -> list[Item]:
        if self._plotter.is_plain:
            return []
        most = (
            _MAX_CELLS_DRAWN
            if self._plotter.model.uncertainty_set.dimension <= MAX_DIMENSIONS_DRAWN
            else _MAX_SHADOWS_DRAWN
        )
        cells: list[Item] = []
        for index, visit in enumerate(self._visits[: min(count, most)]):
            share = f"\n{typeset.percentage(self.shares[index])}" if self.shares else ""
            label = self.name(index) + share if len(self._visits) <= MAX_LABELLED else ""
            cells.append(PolyhedronItem(visit.cell, self.looks[index], label, (plan_link(visit.plan),)))
        return cells
