"""What the views of a cone in three or more dimensions say about its walls, its corners and its neighbours."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.model.optimality_cone import Cone, optimality_cone
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Item, PointItem, PolyhedronItem, Wall
from explorer.figures.numbers import keeping_policy
from explorer.figures.style import Kind, Link, Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.plotter import MAX_LABELLED, ProblemPlotter

MAX_WALLS = 8
_NEIGHBOUR = Style(Role.MUTED, 1.0, "dotted")


class Move(NamedTuple):
    """A direction away from the candidate, in words: "raising x₂", "raising x₂ by 1", and how many of those it is."""

    name: str
    unit: str
    length: float = 1.0


def move_of_variable(names: Sequence[str], direction: Array, column: int | None = None) -> Move:
    """Name a direction after one variable, by default the one that it changes most."""
    column = int(np.abs(direction).argmax()) if column is None else column
    name = f"{'raising' if direction[column] > 0 else 'lowering'} {names[column]}"
    return Move(name, f"{name} by 1", abs(float(direction[column])))


def wall_of_move(row: Array, move: Move, sense: str, is_crossed: bool) -> Wall:
    """Return the wall beyond which a move gains. `row` gives the gain of the whole move."""
    gain = f"{'gain' if sense == 'maximize' else 'saving'} from {move.unit}"
    sides = f"here x* beats {move.name}", f"here {move.name} beats x*"
    found = Wall(as_floats(row) / move.length, gain, *sides, is_crossed=is_crossed)
    return found._replace(caption="along the wall that Φ crosses") if is_crossed else found


def wall(plotter: ProblemPlotter, cone: Cone, row: int, is_crossed: bool) -> Wall:
    """Return one wall of the candidate's cone, named after the plan beyond it or the edge of X that leads there."""
    move, equation = move_of_row(plotter, cone, row), ""
    if len(cone.plan) <= MAX_DIMENSIONS_DRAWN and (plan := plotter.neighbours(cone)[row]) is not None:
        move = move._replace(name=typeset.point(plan, IN_A_LABEL))
    if cone.set.dimension <= MAX_DIMENSIONS_DRAWN:
        normal, offset = cone.set.normals[row], cone.set.offsets[row]
        equation = typeset.inequality(normal, offset, plotter.words.parameters, True, IN_A_LABEL)
    found = wall_of_move(cone.set.rows[row], move, plotter.problem.sense, is_crossed)
    return found._replace(equation=equation, links=plotter.cone_links(cone, row))


def move_of_row(plotter: ProblemPlotter, cone: Cone, row: int) -> Move:
    """Name one of a cone's directions after the bound or the labelled constraint that it leaves."""
    direction, loosened, column = as_floats(cone.directions[row]), cone.loosened[row], None
    if loosened is not None:
        columns = np.flatnonzero(plotter.model.region.normals[loosened])
        if len(columns) == 1:
            column = int(columns[0])
        elif name := plotter.model.region_sides[loosened].constraint.name:
            return Move(f"slack in {name}", f"a unit of slack in {name}")
    return move_of_variable(plotter.words.variables, direction, column)


def surroundings(plotter: ProblemPlotter, cone: Cone) -> Callable[[], Sequence[Item]]:
    """Return what makes the extra items of the view from the apex: the neighbours' cones, and the named corners."""

    def items() -> list[PolyhedronItem | PointItem]:
        return [] if len(cone.set) > MAX_LABELLED else [*_neighbouring_cones(plotter, cone), *_corners(plotter, cone)]

    following_policy = keeping_policy(items, lambda made: " ".join(item.label for item in made))
    return cache(following_policy)


def _neighbouring_cones(plotter: ProblemPlotter, cone: Cone) -> Iterator[PolyhedronItem]:
    for row in np.flatnonzero(cone.set.generators.needed).tolist():
        if (plan := plotter.neighbours(cone)[row]) is None:
            shape = Polyhedron.of_inequalities(cone.set.arithmetic, -cone.set.normals[[row]], -cone.set.offsets[[row]])
            yield PolyhedronItem(shape, _NEIGHBOUR, "no plan is best")
        else:
            label = f"{typeset.point(plan, IN_A_LABEL)}\nis best"
            if len(plan) > MAX_DIMENSIONS_DRAWN:
                label = f"{move_of_row(plotter, cone, row).name}\nbeats x*"
            yield PolyhedronItem(optimality_cone(plotter.model, plan).set, _NEIGHBOUR, label)


def _corners(plotter: ProblemPlotter, cone: Cone) -> Iterator[PointItem]:
    """Yield the edges of a cone at which the objective is the normal of one constraint, named after that."""
    model = plotter.model
    if len(cone.set.generators.lines):
        return
    normals = as_floats(model.region.normals[cone.tight]) / model.region.lengths[cone.tight, None]
    for ray in cone.set.generators.rays:
        objective = as_floats(model.objective(ray))
        cosines = normals @ objective / (np.hypot.reduce(np.abs(objective)) or 1.0)
        rows = cone.tight[cosines > 1 - 1e-12].tolist()
        label = plotter.words.region_row(rows[0], IN_A_LABEL) if rows else ""
        yield PointItem(ray, Style(Role.CONE), "dot", label, tuple(Link(Kind.REGION_ROW, row) for row in rows))
