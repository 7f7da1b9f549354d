"""The sentences that explain each step, with the numbers of the problem at hand."""

from collections.abc import Iterator

import numpy as np

from explorer.analyses.robustness.context import StepContext, created_by, removed_by
from explorer.engine.lp.base import Optimum
from explorer.engine.model.candidate import Candidate
from explorer.engine.model.optimality_cone import Cone
from explorer.engine.numeric.types import Array
from explorer.engine.robustness.outer_approximation import witnesses_among
from explorer.engine.robustness.steps import Cut, Enclosed, Listed, Proved, Refuted, RowTested, Tolerances
from explorer.figures import typeset
from explorer.figures.typeset import counted, listing, number, point, vertex_count
from explorer.walkthrough.no_optimum import undecided_verdict
from explorer.walkthrough.vocabulary import Vocabulary, point_or_ray

_MAX_SPELLED_OUT = 4


def narrate(context: StepContext) -> Iterator[str]:
    """Yield the sentences on what this step did. Whatever anticipates a later step belongs in `look_ahead`."""
    step, cone = context.step, context.cone
    if isinstance(step, Enclosed):
        yield from _enclosed(context, step)
    elif isinstance(step, Listed):
        yield f"A plan is optimal throughout Φ exactly when it is so at every {_corner(step.points)} of Φ."
        yield f"Φ has {_named(step.points)}. Their number can explode with the dimension."
    elif step is None or cone is None:
        yield undecided_verdict(context.run.result.stopped).sentence
        yield "The steps so far hold, but they do not reach a verdict."
    elif isinstance(step, Candidate):
        yield from _candidate(context, step, cone)
    elif isinstance(step, Cut):
        yield from _cut(context, step, cone)
    elif isinstance(step, RowTested):
        yield from _row_tested(context, step, cone)
    elif isinstance(step, Tolerances):
        yield "The tolerance τ tells how far the box Φ may grow, or must shrink, for x* to be optimal in all of it."
        yield "Scaled about its centre, the box meets each row of the cone at a factor of room / (|row|·radii)."
        yield f"The rows allow {listing([typeset.limit(factor, 1) for factor in step.factors])}."
        yield _tolerance(step)
    elif isinstance(step, Proved | Refuted):
        if isinstance(step, Proved):
            yield from _proved(context, step, cone)
        else:
            yield from _refuted(context, step, cone)
        if (tolerances := context.run.result.tolerances) is not None:
            yield _tolerance(tolerances)


def look_ahead(context: StepContext) -> Iterator[str]:
    """Yield the sentences that give away what later steps will find. They follow those of `narrate`."""
    step, cone, points = context.step, context.cone, context.points
    if cone is None or points is None:
        return
    if isinstance(step, Candidate):
        count = int(cone.set.breaks(points).any(axis=1).sum())
        kind = "vertices" if all(points[:, -1]) else "vertices and rays"
        owner = "Φ" if context.cover is None else "Λ⁰"
        yield f"Of the {kind} of {owner}, {count or 'none'} {'lies' if count < 2 else 'lie'} outside the cone."
    elif isinstance(step, Cut) and step.is_listed and context.run.refuted:
        witnesses = witnesses_among(step.before, cone, context.run.result.model.uncertainty_set.polyhedron)
        if len(witnesses):
            witness = point_or_ray(witnesses[0])
            yield f"{witness} is a witness already, but the rule takes the vertices in its own order."


def _enclosed(context: StepContext, step: Enclosed) -> Iterator[str]:
    cover, words = step.cover, context.run.plotter.words
    equations = [words.row_of(cover, row) for row in np.flatnonzero(cover.equations).tolist()]
    bounds = [words.row_of(cover, row) for row in np.flatnonzero(~cover.equations).tolist()]
    yield "Φ is wrapped in a simple cover Λ⁰, since a plan that is optimal all over a cover is optimal all over Φ."
    if equations:
        yield f"Φ is flat, so the cover is built inside {listing(equations)}."
    if bounds:
        yield f"The least value of each coordinate over Φ and the greatest value of their sum give {listing(bounds)}."
    kind = "simplex" if cover.generators.is_bounded else "unbounded set"
    yield f"The {kind} Λ⁰ has {_named(cover.generators.spanning)}. Only these need checking."


def _candidate(context: StepContext, step: Candidate, cone: Cone) -> Iterator[str]:
    plotter, words, model = context.run.plotter, context.run.plotter.words, context.run.result.model
    at = f"{words.symbol} = {point(step.reference)}"
    owner = "Λ⁰" if context.cover is not None else "Φ"
    plan = f"x* = {words.plan(step.plan)}"
    if not plotter.is_plain:
        yield f"The plan to test is {plan}, and its cone holds all the {words.noun}s for which it is optimal."
        plan = "x*"
    if plotter.is_plain:
        opening = f"For the known {words.gain}s, the"
    elif step.origin == "bounded":
        opening = f"Part of Φ has no optimum at all, but {at} has one. There the"
    elif step.rejected is not None:
        yield f"The centroid {point(step.rejected)} of {owner} is not inside Φ, so its optimum could mislead."
        opening = f"At the inner point {at}, the"
    else:
        where = {"centre": "the centre of Φ", "centroid": f"the centroid of {owner}"}.get(step.origin, "inside Φ")
        opening = f"At {at}, {where}, the"
    binding = f", held by {words.region_rows(cone.tight)}" if len(cone.tight) else ""
    value = number(model.value(step.plan, step.reference))
    yield f"{opening} best plan is {plan} with {words.gain} {value}{binding}."
    yield from _cone(words, cone)


def _cone(words: Vocabulary, cone: Cone) -> Iterator[str]:
    if cone.is_degenerate:
        yield f"x* is degenerate: {len(cone.tight):,} constraints meet there. Its cone joins those of all its bases."
    if not len(cone.set):
        yield "No direction leads out of x*, so it is optimal for every objective."
    elif 0 < cone.set.dimension <= _MAX_SPELLED_OUT and len(cone.set) <= _MAX_SPELLED_OUT:
        rows = [words.row_of(cone.set, row) for row in range(len(cone.set))]
        yield f"x* stays optimal while no edge out of it {words.sense.improves}: {listing(rows)}. That is its cone."
    else:
        edges = counted(len(cone.set), "edge")
        yield f"x* has {edges}, and stays optimal while none {words.sense.improves}. That is its cone."


def _cut(context: StepContext, step: Cut, cone: Cone) -> Iterator[str]:
    words = context.run.plotter.words
    kind, verb = ("vertex", "lies outside") if step.violating_point[-1] else ("ray", "leaves")
    violation = _breach(words, cone, step.cone_row, step.violating_point)
    offender = f"{kind} {point(step.violating_point[:-1])}"
    yield f"A cut brings the cover closer to Φ by removing the {offender}, which {verb} both the cone and Φ."
    yield f"It {verb} the cone: {violation}."
    yield f"It also breaks {words.range_row(step.range_row)}, so it is not in Φ and proves nothing yet."
    if not step.is_listed:
        yield f"Cutting it off leaves {context.cover_name} with {vertex_count(step.size)}."
        return
    others, created = int(removed_by(step).sum()) - 1, created_by(step)
    also = f", with {counted(others, 'other')}," if others > 0 else ""
    yield f"Cutting it off{also} creates {_named(created) if len(created) else 'no new vertex'}."
    if dropped := [words.row_of(step.cover, row) for row in step.dropped]:
        carry, are = ("carries", "is") if len(dropped) == 1 else ("carry", "are")
        yield f"{listing(dropped, 3)} no longer {carry} a side of the cover and {are} dropped."


def _row_tested(context: StepContext, step: RowTested, cone: Cone) -> Iterator[str]:
    words, row = context.run.plotter.words, step.cone_row
    loosened = cone.loosened[row]
    move = "moving within X" if loosened is None else f"easing off {words.region_row(loosened)}"
    effect = f"{words.sense.improves} in part of Φ" if step.excess > 0 else f"never {words.sense.improves} within Φ"
    yield f"Leaving x* along one edge, by {move}, {effect}."
    yield f"That edge is no better than x* while {words.row_of(cone.set, row)}, which is this row of the cone."
    if step.worst[-1]:
        how = "it fails most" if step.excess > 0 else "it has the least to spare"
        yield f"Over Φ {how} at {point(step.worst[:-1])}: {row_at(cone, row, step.worst)}."
    else:
        yield f"Over Φ it fails by more and more along {point(step.worst[:-1])}."
    yield "So part of Φ lies outside the cone." if step.excess > 0 else "So the row holds in all of Φ."


def _proved(context: StepContext, step: Proved, cone: Cone) -> Iterator[str]:
    plotter, words = context.run.plotter, context.run.plotter.words
    if plotter.is_plain:
        yield f"No edge out of x* = {words.plan(cone.plan)} {words.sense.improves}, so no plan is better."
        yield f"Any {words.gain}s inside the cone would give the same optimum."
        return
    yield f"x* = {words.plan(cone.plan)} is necessarily optimal: it is best whichever {words.noun} in Φ comes true."
    if context.cover is not None:
        yield f"Every {_corner(step.points)} of {context.cover_name} lies in the cone, and so do the cover and Φ."
    elif context.run.result.method == "listing":
        yield f"Every {_corner(step.points)} of Φ lies in the cone, so all of Φ does."
    else:
        yield "Every row of the cone holds at its worst point of Φ, so all of Φ lies in the cone."
    if cone.set.arithmetic.name == "exact" and (cone.set.violations(step.points) == 0).any():
        yield "Some of these points lie on the border of the cone. Another plan ties there, and a tie is still optimal."


def _refuted(context: StepContext, step: Refuted, cone: Cone) -> Iterator[str]:
    model, words = context.run.result.model, context.run.plotter.words
    broken = _breach(words, cone, step.cone_row, model.arithmetic.homogeneous(step.witness))
    witness = f"{words.symbol} = {point(step.witness)}"
    yield f"Another plan beats x* at the witness {witness}, so no plan is optimal throughout Φ."
    yield f"The witness lies in Φ and outside the cone: {broken}."
    if isinstance(step.best_response, Optimum):
        better, own = (number(model.value(plan, step.witness)) for plan in (step.best_response.point, cone.plan))
        yield f"There {words.plan(step.best_response.point)} has {words.gain} {better}, and x* has {own}."
    else:
        yield f"There plans improve without end along {words.direction(step.best_response.ray)}."
    if context.candidate is not None and context.candidate.origin != "bounded":
        yield "x* was optimal inside Φ, so if any plan were always optimal, x* would be. Hence none is."


def _tolerance(tolerances: Tolerances) -> str:
    if tolerances.least is None:
        return "x* stays optimal however far the box is scaled."
    return f"x* stays optimal while the box is scaled by at most τ = {typeset.bound(tolerances.least, -1)}."


def row_at(cone: Cone, row: int, homogeneous: Array) -> str:
    """Write out a row of the cone with a point put in, such as 13/2 > 6 = 3·2."""
    is_broken = cone.set.arithmetic.matmul(cone.set.rows[row], homogeneous) > 0
    return typeset.inequality_at(cone.set.normals[row], cone.set.offsets[row], homogeneous, is_broken)


def _breach(words: Vocabulary, cone: Cone, row: int, homogeneous: Array) -> str:
    """Say which row of the cone a point breaks, and by which numbers."""
    is_short = np.count_nonzero(cone.set.normals[row]) <= _MAX_SPELLED_OUT
    name = words.row_of(cone.set, row) if is_short else f"row {row + 1}"
    return f"it breaks {name}, as {row_at(cone, row, homogeneous)}"


def _corner(points: Array) -> str:
    """Return the word for any one of these homogeneous points."""
    return "vertex" if all(points[:, -1]) else "vertex and ray"


def _named(points: Array) -> str:
    """Describe homogeneous points: a few by their coordinates, many by their number."""
    rays = sum(not weight for weight in points[:, -1])
    vertices = len(points) - rays
    if len(points) > _MAX_SPELLED_OUT or points.shape[1] > _MAX_SPELLED_OUT + 1:
        return f"{vertex_count(vertices)} and {counted(rays, 'ray')}" if rays else vertex_count(vertices)
    vertices_first = sorted(points, key=lambda generator: not generator[-1])
    names = listing([point_or_ray(generator) for generator in vertices_first])
    if not vertices:
        return f"the {names}"
    return f"the vertex {names}" if vertices == 1 else f"the vertices {names}"
