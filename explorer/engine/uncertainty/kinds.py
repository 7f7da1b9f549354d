"""Which kind of uncertainty set a problem has. docs/architecture.md lists the steps for adding one."""

from collections.abc import Sequence

from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.numeric.arithmetic import Arithmetic, as_fraction
from explorer.engine.problem import Constraint, Problem
from explorer.engine.uncertainty.base import UncertaintySet
from explorer.engine.uncertainty.box import Box, intervals_of
from explorer.engine.uncertainty.polytope import Polytope


def uncertainty_set_of(problem: Problem, arithmetic: Arithmetic) -> UncertaintySet:
    """Return the problem's Φ as the most special kind that it is."""
    return _of_constraints(problem.uncertainty, problem.parameters, arithmetic)


def uncertainty_set_from(polyhedron: Polyhedron, names: Sequence[str]) -> UncertaintySet:
    """Return a polyhedron as an uncertainty set over these parameters, with its rows and listed vertices kept."""
    constraints = []
    for normal, offset, is_equation in zip(polyhedron.normals, polyhedron.offsets, polyhedron.equations, strict=True):
        terms, limit = dict(zip(names, map(as_fraction, normal), strict=True)), as_fraction(offset)
        constraints.append(Constraint(terms, limit if is_equation else None, limit))
    found = _of_constraints(constraints, names, polyhedron.arithmetic)
    found.polyhedron = polyhedron
    return found


def _of_constraints(constraints: Sequence[Constraint], names: Sequence[str], arithmetic: Arithmetic) -> Polytope:
    kind = Polytope if intervals_of(constraints, names) is None else Box
    return kind(constraints, names, arithmetic)
