"""Which of the reader's choices an edit leaves without a subject: a picked plan, an objective, the plots' axes."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from explorer.editing.presenter import Frame, FrameRequest


def without_stale_choices(before: Frame, after: Frame) -> FrameRequest:
    """Return the request of the later frame, less the choices that fitted only the earlier frame's problem."""
    request, old, new = after.request, before.problem, after.problem
    if old is new:
        return request
    selection, reductions = request.selection, dict(request.reductions)
    if old.variables != new.variables:
        selection = selection._replace(plan=None)
        reductions.pop("plans", None)
    if old.parameters != new.parameters:
        selection = selection._replace(objective=None)
        reductions.pop("range", None)
    plan = selection.plan
    if plan is not None and plan == before.request.selection.plan and _is_left_behind(plan, before, after):
        selection = selection._replace(plan=None)
    return replace(request, selection=selection, reductions=reductions)


def _is_left_behind(plan: Sequence[Fraction], before: Frame, after: Frame) -> bool:
    """Return whether a plan has ceased to be feasible, or to be a vertex."""
    was, now = _place_in_region(plan, before), _place_in_region(plan, after)
    return was is not None and now is not None and any(held and not holds for held, holds in zip(was, now, strict=True))


def _place_in_region(plan: Sequence[Fraction], frame: Frame) -> tuple[bool, bool] | None:
    """Return whether a plan is feasible and whether enough constraints are tight for a vertex, if X is drawn."""
    plotter = frame.walkthrough.plotter
    if plotter is None or len(plan) != plotter.model.region.dimension:
        return None
    region, point = plotter.model.region, plotter.model.arithmetic.array(plan)
    return region.contains(point), len(region.active_rows(point)) >= region.dimension
