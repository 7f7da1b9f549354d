"""The diagrams of sets that are too large for dense matrices."""

from explorer.engine.geometry.polyhedron import polyhedron_of
from explorer.engine.lp.sparse_lp import SparseLP
from explorer.engine.model.model import Model
from explorer.engine.model.sparse_projection import SparseSet
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.problem import Constraint
from explorer.figures import typeset
from explorer.figures.diagram import MAX_DIMENSIONS_DRAWN, Diagram, Focus, PolyhedronItem, SparseSetItem
from explorer.figures.style import Style
from explorer.walkthrough.plotter import REGION


def region_diagram(model: Model) -> Diagram:
    """Return the plot of plans with nothing in it but X."""
    problem = model.problem
    constraints = (*problem.constraints, *problem.bounds)
    return set_diagram("Plans", problem.variables, constraints, model.sparse_region, REGION, "X")


def set_diagram(
    title: str,
    names: tuple[str, ...],
    constraints: tuple[Constraint, ...],
    program: SparseLP,
    style: Style,
    label: str,
) -> Diagram:
    """Return the diagram of one set, which is projected from its sparse form if it has many dimensions."""
    axes = tuple(map(typeset.name, names))
    if len(names) > MAX_DIMENSIONS_DRAWN:
        return Diagram(title, axes, (), Focus(), sparse_set=SparseSetItem(SparseSet(program), style, label))
    shape = polyhedron_of([side for constraint in constraints for side in constraint.sides], names, EXACT)
    return Diagram(title, axes, (PolyhedronItem(shape, style, label),), Focus((shape,)))
