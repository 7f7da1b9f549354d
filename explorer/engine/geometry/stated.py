"""The polyhedra that a problem states. An edit mostly changes only one, so the other keeps what is known of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from explorer.engine.geometry.polyhedron import Polyhedron, polyhedron_of
from explorer.engine.numeric.arithmetic import EXACT, Arithmetic
from explorer.engine.problem import ConstraintSide

_MAX_DIMENSIONS_KEPT, _MAX_ROWS_KEPT = 3, 40


@dataclass
class _Space:
    latest: tuple[tuple[ConstraintSide, ...], Polyhedron] | None = None


def stated_polyhedron(sides: Sequence[ConstraintSide], names: Sequence[str], arithmetic: Arithmetic) -> Polyhedron:
    """Return `polyhedron_of` the sides. A small exact one shares the facts of its predecessor, if that is the same."""
    if arithmetic is not EXACT or len(names) > _MAX_DIMENSIONS_KEPT or len(sides) > _MAX_ROWS_KEPT:
        return polyhedron_of(sides, names, arithmetic)
    space, stated = _space_of(tuple(names)), tuple(sides)
    latest = space.latest
    if latest is None or latest[0] != stated:
        latest = space.latest = stated, polyhedron_of(sides, names, arithmetic)
    return latest[1].with_fresh_solver()


@lru_cache(maxsize=4)
def _space_of(_names: tuple[str, ...]) -> _Space:
    return _Space()
