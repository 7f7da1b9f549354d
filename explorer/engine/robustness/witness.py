"""Turning a point or ray of the range that lies outside the cone into evidence."""

from explorer.engine.control import NumericalError
from explorer.engine.lp.base import Infeasible
from explorer.engine.model.model import Model
from explorer.engine.model.optimality_cone import Cone
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.steps import Refuted


def refute(model: Model, cone: Cone, outside: Array, cone_row: int) -> Refuted:
    """Return a witness in Φ, with what beats the plan there, from a homogeneous point of Φ outside the cone."""
    witness = outside[:-1] if outside[-1] else _far_along(model, cone, outside[:-1], cone_row)
    best_response = model.best_plan(witness)
    if isinstance(best_response, Infeasible):
        raise NumericalError
    return Refuted(witness, cone_row, best_response)


def _far_along(model: Model, cone: Cone, ray: Array, cone_row: int) -> Array:
    """Follow a ray of the range from its interior, twice as far as it takes to leave the cone."""
    inside = model.uncertainty_set.interior_point
    assert inside is not None
    distance = -cone.set.excess(inside)[cone_row] / (cone.set.normals[cone_row] @ ray)
    return model.arithmetic.difference(inside, -ray * (2 * distance if distance > 0 else 1))
