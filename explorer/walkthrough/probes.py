"""What the reader can try on any page: pick a plan, or move the objective."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from explorer.engine.control import AnalysisStopped, run_limits
from explorer.engine.lp.base import Optimum, Unbounded
from explorer.engine.model.optimality_cone import optimality_cone
from explorer.engine.numeric.arithmetic import EXACT
from explorer.engine.robustness.classify import Classified, classify
from explorer.figures import typeset
from explorer.figures.diagram import ArrowItem, ConeItem, Diagram, Item, PathItem, PointItem
from explorer.figures.style import Role, Style
from explorer.figures.typeset import IN_A_LABEL
from explorer.walkthrough.plotter import ProblemPlotter, plan_link
from explorer.walkthrough.vocabulary import Vocabulary

_SECONDS_FOR_A_PLAN = 10.0
_PICK = Style(Role.PICK, 1.8, "dashed", fill=0.2)
_BEST = Style(Role.OBJECTIVE, 4.0)


class Probe(NamedTuple):
    """What is added to a page for something that the reader tries out."""

    in_plans: Sequence[Item]
    in_range: Sequence[Item]
    remark: str


def plan_probe(plotter: ProblemPlotter, coordinates: Sequence[Fraction] | None, plans: Diagram) -> Probe | None:
    """Return the class and the cone of a plan that the reader has picked, if it fits the problem."""
    model = plotter.model
    if coordinates is None or len(coordinates) != model.region.dimension or model.problem.has_interval_constraints:
        return None
    exact = model.exact
    try:
        with run_limits(_SECONDS_FOR_A_PLAN):
            classified = classify(exact, EXACT.array(coordinates))
    except AnalysisStopped:
        return Probe([], [], "This plan could not be classed in time.")
    plan, name = classified.plan, typeset.point(classified.plan, IN_A_LABEL)
    optimality = (_PLAIN_CLASS_NAMES if plotter.is_plain else _CLASS_NAMES)[classified.optimality]
    in_plans: list[Item] = [PointItem(plan, _PICK, "diamond", f"{name}: {optimality}", (plan_link(plan),), True)]
    in_range: list[Item] = []
    is_shown = any(isinstance(item, ConeItem) and (item.origin == plan).all() for item in plans.items if model is exact)
    if classified.cone is not None and not is_shown:
        in_plans.insert(0, plotter.fan(classified.cone, _PICK))
        in_range.append(plotter.cone_body(classified.cone, f"cone of {name}", _PICK))
    return Probe(in_plans, in_range, describe_class(plotter.words, classified, plotter.is_plain))


_CLASS_NAMES = {
    "necessary": "always optimal",
    "possible": "possibly optimal",
    "never": "never optimal",
    "infeasible": "infeasible",
}
_PLAIN_CLASS_NAMES = _CLASS_NAMES | {"necessary": "optimal", "never": "not optimal"}


def describe_class(words: Vocabulary, classified: Classified, is_plain: bool) -> str:
    """Return a sentence that says whether a plan is optimal, and why."""
    plan = words.plan(classified.plan)
    if classified.optimality == "infeasible":
        return f"{plan} is not a feasible plan: it breaks {words.region_rows(classified.broken_rows)}."
    if is_plain:
        return f"{plan} is {_PLAIN_CLASS_NAMES[classified.optimality]}."
    if classified.optimality == "necessary":
        return f"{plan} is necessarily optimal: all of Φ lies in its cone."
    if classified.optimal_at is None or classified.beaten is None:
        return f"{plan} is never optimal: its cone and Φ have no point in common."
    wins, loses = typeset.point(classified.optimal_at), typeset.point(classified.beaten.witness)
    return f"{plan} is possibly optimal: it is best at {words.symbol} = {wins}, but not at {loses}."


def objective_probe(plotter: ProblemPlotter, coordinates: Sequence[Fraction] | None) -> Probe | None:
    """Return the best plan for an objective that the reader has placed, if it fits the problem."""
    model, words = plotter.model, plotter.words
    if coordinates is None or len(coordinates) != model.uncertainty_set.dimension:
        return None
    parameters = model.arithmetic.array(coordinates)
    in_range = [plotter.objective_dot(parameters, f"{words.symbol} = {typeset.point(parameters, IN_A_LABEL)}")]
    where = ""
    if not plotter.is_plain:
        where = ", inside Φ," if model.uncertainty_set.contains(parameters) else ", outside Φ,"
    opening = f"For {words.symbol} = {typeset.point(parameters)}{where}"
    outcome = model.best_plan(parameters)
    if isinstance(outcome, Unbounded):
        unbounded_ray = ArrowItem(outcome.point, outcome.ray, Style(Role.WITNESS, 2.0), "better without end")
        in_plans = [*plotter.objective_arrow(outcome.point, parameters), unbounded_ray]
        return Probe(in_plans, in_range, f"{opening} plans improve without end along {words.plan(outcome.ray)}.")
    if not isinstance(outcome, Optimum):
        return Probe([], in_range, f"{opening} there is still no feasible plan.")
    plan, cone = outcome.point, optimality_cone(model, outcome.point)
    label = f"best for {words.symbol}: {typeset.point(plan, IN_A_LABEL)}"
    in_plans = [
        *plotter.objective_arrow(plan, parameters),
        PointItem(plan, _BEST, "ring", label, (plan_link(plan),), True),
    ]
    ties = cone.directions[cone.set.active_rows(parameters)]
    ends = [end for direction in ties if (end := model.region.step_to_boundary(plan, direction)) is not None]
    in_plans += [PathItem(model.arithmetic.array([plan, end]), _BEST) for end in ends]
    value = typeset.number(model.value(plan, parameters))
    tie = " Other plans tie with it." if len(ties) else ""
    return Probe(in_plans, in_range, f"{opening} the best plan is {words.plan(plan)}, with {words.gain} {value}.{tie}")
