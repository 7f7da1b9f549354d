"""Bands of a plan's regret or rate over a range of one or two dimensions."""

from collections.abc import Iterator, Sequence

import numpy as np

from explorer.analyses.minimax.marks import contour_labels, round_levels
from explorer.engine.minimax.cells import Cell
from explorer.engine.minimax.criteria import Criterion
from explorer.engine.minimax.level_map import Extremes, excesses, is_same_level
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import as_float, as_floats
from explorer.engine.numeric.types import Array, Scalar
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Item, PathItem, PointItem, PolyhedronItem
from explorer.figures.style import Kind, Link, Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.plotter import plan_link

MAX_CELLS_SHADED, MAX_CELLS_NAMED = 24, 6
_BAND, _PALEST, _DEEPEST = Style(Role.RANGE, 0.7, opacity=0.5), 0.08, 0.66
_CELL, _BEST = Style(Role.REGION, 1.0, opacity=0.6), Style(Role.CONE, 2.4)
_OPTIMAL = Style(Role.CONE, 1.1, fill=0.22)


class Shading:
    """Draws one plan's level, which is called `name`, over the cells that tile a model's range."""

    def __init__(self, model: Model, cells: Sequence[Cell], criterion: Criterion, name: str, plan: Array) -> None:
        self._model, self._cells, self._criterion, self._name, self._plan = model, cells, criterion, name, plan
        self._extremes = Extremes(model, criterion, plan, [scenario for cell in cells for scenario in cell.scenarios])

    def names(self) -> list[Item]:
        """Return what goes on top of the bands: the names of the cells, and where the plan does best."""
        return [*self._cell_names(), *self._best_place()]

    def bands(self) -> Iterator[Item]:
        """Yield the parts of the cells between round levels, ever deeper in colour as the plan does worse."""
        criterion, plan, extremes = self._criterion, self._plan, self._extremes
        low, high = sorted(map(as_float, (extremes.best, extremes.worst)))
        levels = round_levels(low, high)[:: -criterion.sense]
        pieces: list[list[Array]] = [[] for _ in levels]
        for cell in self._cells:
            if self._is_optimal_in(cell):
                yield PolyhedronItem(cell.shape, _OPTIMAL, links=(Link(Kind.RANGE),))
                continue
            forms = excesses(self._model, criterion, plan, cell.plan, self._model.arithmetic.array(levels))
            signs = cell.signs(forms)
            first, last = int(((signs >= 0).all(axis=1) & signs.any(axis=1)).sum()), int((signs > 0).any(axis=1).sum())
            for band in range(first, last + 1):
                limits = np.concatenate([-forms[max(band - 1, 0) : band], forms[band : band + 1]])
                share = band / len(levels) if levels else 0.5
                style = _BAND._replace(fill=_PALEST + share * (_DEEPEST - _PALEST))
                yield PolyhedronItem(cell.where(limits), style, links=(Link(Kind.RANGE),))
            yield PolyhedronItem(cell.shape, _CELL)
            for index in range(first, last):
                pieces[index].append(cell.crossings(forms[index]))
        if self._model.uncertainty_set.dimension == 2:
            for level, found in zip(levels, pieces, strict=True):
                yield from contour_labels(found, level, _BAND)
        else:  # a line has no room for contours, and the corners of the cells tell all
            for scenario, at_corner in extremes.levels:
                is_worst = is_same_level(at_corner, extremes.worst) and not extremes.is_unbounded
                if not is_worst and not is_same_level(at_corner, extremes.best):
                    yield PointItem(scenario.point[:-1], _CELL, "dot", valued(self._name, at_corner))

    def _is_optimal_in(self, cell: Cell) -> bool:
        within = Extremes(self._model, self._criterion, self._plan, cell.scenarios)
        return not within.is_unbounded and bool(within.worst == self._criterion.ideal)

    def _best_place(self) -> Iterator[Item]:
        """Yield the point or the segment at which the plan does best, unless a whole cell is as good."""
        criterion, extremes = self._criterion, self._extremes
        best = {tuple(scenario.point) for scenario in extremes.at(extremes.best)}
        corners = ({tuple(each.point) for each in cell.scenarios if not each.is_ray} for cell in self._cells)
        if any(own <= best for own in corners):
            return
        ends = np.array([min(best), max(best)])[:, :-1]
        label = valued(self._name, extremes.best)
        if extremes.best != criterion.ideal:
            label = f"{'highest' if criterion.sense > 0 else 'least'} {label}"
        spans = np.ptp(as_floats(np.array([scenario.point[:-1] for scenario, _ in extremes.levels])), axis=0)
        is_long = bool((np.ptp(as_floats(ends), axis=0) > spans / 3).any())  # enough to carry its label
        if len(best) > 1:
            yield PathItem(as_floats(ends), _BEST, label if is_long else "", is_contour=True)
        if not is_long:
            yield PointItem(ends.sum(axis=0) / 2, _BEST, "ring", label)

    def _cell_names(self) -> Iterator[Item]:
        for index, cell in enumerate(self._cells):
            if self._is_optimal_in(cell):
                label = f"x is optimal:\n{self._name} {self._criterion.ideal}"
                yield PolyhedronItem(cell.shape, _OPTIMAL._replace(width=0, fill=0), label, (plan_link(cell.plan),))
            else:
                label = best_plan_label(cell, index) if len(self._cells) <= MAX_CELLS_NAMED else ""
                yield PolyhedronItem(cell.shape, _CELL._replace(width=0), label, (plan_link(cell.plan),))


def valued(name: str, level: Scalar) -> str:
    """Return a label such as "regret 3/2"."""
    return f"{name} {typeset.number(level, IN_A_LABEL)}"


def best_plan_label(cell: Cell, index: int) -> str:
    """Name the plan of a cell by its coordinates, or by its number if those are many."""
    is_short = len(cell.plan) <= MAX_DIMENSIONS_DRAWN
    return f"{typeset.point(cell.plan, IN_A_LABEL) if is_short else f'plan {index + 1}'} is best"
