"""The parametric simplex method on a sparse exact basis: the maximum as one bound or one coefficient moves."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from explorer.engine.lp.revised_simplex import Basis
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.numeric.sparse_vector import Vector, add_multiple
from explorer.engine.numeric.types import Scalar
from explorer.engine.sensitivity.parametric import PIVOTS_BEFORE_BLAND
from explorer.engine.sensitivity.ranging import Piece
from explorer.engine.sensitivity.sparse.vertex import OptimalVertex


def along_coefficient(vertex: OptimalVertex, variable: int, direction: int) -> Iterator[Piece]:
    """Yield the pieces as a variable's objective coefficient rises (direction 1) or falls (−1), by primal pivots."""
    basis, gains = vertex.basis.copy(), dict(vertex.gains)
    start = end = zero = EXACT.number(0)
    for pivots in count():
        slope, rates = basis.point.get(variable, zero), basis.reduced_costs({variable: EXACT.number(direction)})
        if (found := _first_to_gain(basis, gains, rates, pivots)) is None:
            yield Piece(slope, None)
            return
        step, entering = found
        add_multiple(gains, rates, step)
        end += step
        moved = basis.advance(entering, basis.edge(entering, 1 if rates[entering] > 0 else -1), {})
        if (moved is None or moved) and end > start:
            yield Piece(slope, end)
            start = end
        if moved is None:
            return


def along_bound(vertex: OptimalVertex, column: int, sign: int, direction: int) -> Iterator[Piece]:
    """Yield the pieces as sign·bound rises (direction 1) or falls (−1), by dual pivots.

    The bound is the column's upper one for sign 1, and its lower one for −1. Equal bounds move together.
    """
    basis, gains = vertex.basis.copy(), dict(vertex.gains)
    program = basis.program = replace(basis.program, low=[*basis.program.low], high=[*basis.program.high])
    vars(program)["columns"] = vertex.program.columns  # the same, and slow to build
    moving = [-1, 1] if program.is_fixed(column) else [sign]
    speed, bounds = sign * direction, {-1: program.low, 1: program.high}
    start = end = zero = EXACT.number(0)
    for pivots in count():
        is_carried = column not in basis.position and any(not basis.can_move(column, side) for side in moving)
        if len(moving) == 1 and sign * gains.get(column, 0) < 0:
            is_carried = False  # it rests on the other bound, which this one has only met
        slope = sign * gains[column] if is_carried and column in gains else zero
        edge = basis.edge(column, speed) if is_carried else {}
        blocks = []
        for other in {*edge, column}:
            for side in (-1, 1):
                rate = side * (edge.get(other, 0) - (speed if other == column and side in moving else 0))
                if rate > 0 and (bound := bounds[side][other]) is not None:
                    blocks.append((side * (bound - basis.point.get(other, 0)) / rate, other, side))
        if not blocks:
            yield Piece(slope, None)
            return
        step, leaving, side = min(blocks)
        add_multiple(basis.point, edge, step)
        for moved in moving:
            bounds[moved][column] += speed * step
        end += step
        rates = basis.reduced_costs({leaving: EXACT.number(-side)}) if leaving in basis.position else {}
        found = _first_to_gain(basis, gains, rates, pivots)
        if (found is None or found[0]) and end > start:
            yield Piece(slope, end)
            start = end
        if found is None:
            return
        add_multiple(gains, rates, found[0])
        add_multiple(gains, {leaving: side}, found[0])
        basis.exchange(found[1], leaving, basis.edge(found[1], 1))


def _first_to_gain(basis: Basis, gains: Vector, rates: Vector, pivots: int) -> tuple[Scalar, int] | None:
    """Return the least step at which gains + step·rates would favour a move, and that move's column."""
    steps = {
        column: -gains.get(column, 0) / rate
        for column, rate in rates.items()
        if basis.can_move(column, 1 if rate > 0 else -1)
    }
    if not steps:
        return None
    least = min(steps.values())
    tied = [column for column, step in steps.items() if step == least]
    return least, min(tied) if pivots >= PIVOTS_BEFORE_BLAND else max(tied, key=lambda column: abs(rates[column]))
