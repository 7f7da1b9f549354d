"""The verdict and each step in sentences."""

import math
from collections.abc import Iterator

import numpy as np

from explorer.analyses.minimax.context import MinimaxContext
from explorer.engine.minimax.criteria import Criterion, Goal, Rate, Regret
from explorer.engine.minimax.subproblem.base import InnerStep, Reason
from explorer.engine.numeric.arithmetic import FLOAT
from explorer.engine.numeric.types import Scalar
from explorer.figures import typeset
from explorer.figures.numbers import are_fractions, decimal_bound
from explorer.figures.typeset import counted, listing, number
from explorer.walkthrough.base import SuggestedAction, Verdict
from explorer.walkthrough.no_optimum import no_optimum_verdict, undecided_verdict
from explorer.walkthrough.vocabulary import Vocabulary

_MAX_VARIABLES_IN_HEADLINE = 4
REFUSALS: dict[Reason, tuple[str, str]] = {
    "infinite regret": ("Every plan {}", "Within Φ, the regret of any one plan has no bound"),
    "unbounded range": ("This needs a bounded Φ", "Only the regret by vertex listing takes an unbounded range"),
    "no box": ("The mixed-integer form needs Φ to be a box", "Choose another method"),
    "needs floats": ("This method runs in floating point", "Choose that engine, or another method"),
}


def verdict_of(context: MinimaxContext) -> Verdict:
    """Return the answer of a run, or why it has none."""
    run = context.run
    if run.no_optimum:
        return no_optimum_verdict(context.plotter, run.no_optimum)
    if run.refusal:
        headline, detail = REFUSALS[run.refusal]
        return Verdict("open", headline.format(context.words.sense.regret_without_end), detail)
    if run.stopped:
        undecided = undecided_verdict(run.stopped)
        if run.criterion is None:
            return undecided
        return undecided._replace(detail=f"{undecided.detail} · {_bounds(context, None)}")
    if run.criterion is None:
        assert run.optimal_values is not None
        return mixed_sign_verdict(run.optimal_values, run.model.arithmetic.number(run.goal.shift))
    last = run.iterations[-1]
    plan = f"x = {context.plan(last.plan)}" if len(last.plan) <= _MAX_VARIABLES_IN_HEADLINE else "One plan"
    term, claim = term_and_claim(context.words, run.criterion, last.master_bound)
    if last.master_bound == run.criterion.ideal:
        claim = "is always optimal, to within rounding" if run.model.arithmetic is FLOAT else "is always optimal"
    details = [f"{term} {number(last.master_bound)}", counted(len(run.iterations), "iteration")]
    if run.goal.shift:
        details.append(f"objective shifted by {number(run.goal.shift)}")
    if run.verified_exactly:
        details.append("settled in exact arithmetic")
    return Verdict("info", f"{plan} {claim}", " · ".join(details))


def plan_name(goal: Goal, is_final: bool) -> str:
    """Return the heading of a run's plan in a table."""
    if not is_final:
        return "best so far"
    return "least regret" if goal.name == "regret" else "best rate"


def term_and_claim(words: Vocabulary, criterion: Criterion, level: Scalar) -> tuple[str, str]:
    """Return the criterion's technical name, and what the level guarantees, rounded so that it still holds."""
    if isinstance(criterion, Regret):
        return "Minimax regret", words.sense.regret_at_most.format(typeset.bound(level, 1))
    if criterion.sense > 0:
        return "Maximin achievement rate", f"always reaches {decimal_bound(100 * level, -1, digits=4)}% of the optimum"
    return "Minimax achievement rate", f"never exceeds {decimal_bound(100 * level, 1, digits=5)}% of the optimum"


def mixed_sign_verdict(optimal_values: tuple[Scalar, Scalar], shift: Scalar) -> Verdict:
    """Say that there is no rate, and which shift would give one."""
    low, high = optimal_values
    least = shift - low
    enough = int(math.floor(least + (high - low) / 2)) + 1  # noqa: RUF046 - it may be a flint integer
    values = f"optimal values from {number(low)} to {number(high)}"
    detail = f"Mixed sign · {values} · a shift M > {number(least)} makes all positive"
    return Verdict(
        "open",
        "A share of the optimum means nothing here",
        detail,
        SuggestedAction(f"Shift by {enough}", "rate", {"shift": str(enough)}),
    )


def start(context: MinimaxContext) -> Iterator[str]:
    """Yield the sentences that introduce the criterion and the first scenario."""
    run, scenario = context.run, context.run.start
    assert scenario is not None
    gain, misses = context.value_name, context.words.sense.misses
    if run.goal.name == "regret":
        yield f"The aim is the plan whose {gain} {misses} the optimum least in the worst case: that gap is its regret."
    else:
        yield f"The aim is the plan whose rate, its {gain} divided by the optimum, is nearest to 1 in the worst case."
    if isinstance(run.criterion, Rate):
        side, better = ("most", "higher") if run.criterion.sense > 0 else ("least", "lower")
        sign = "positive" if run.criterion.sense == run.model.sign else "negative"
        yield f"The optimal {gain} is always {sign}, so a rate is at {side} 1, and a {better} one is better."
    yield f"Start with one scenario, {context.at(scenario)}, whose best plan is {context.plan(scenario.best_response)}."
    yield "Each iteration finds a scenario in which the plan does badly, and then plans for all those so far."


def iteration(context: MinimaxContext, index: int) -> Iterator[str]:
    """Yield the sentences on one iteration: its plan, the scenario against it, the new cut and the bounds."""
    run, level_name = context.run, context.level_name
    step, criterion = run.iterations[index], run.criterion
    assert criterion is not None
    known = f"{counted(index + 1, 'scenario').removeprefix('1 ')} so far"
    level = f"{level_name} {number(step.master_bound)}"
    there = f"{level} at worst among them" if index else f"{level} there"
    yield f"For the {known}, the best plan is x = {context.plan(step.plan)}, with {there}."
    if (scenario := step.scenario) is None:
        yield f"No {context.words.noun} in Φ is worse for it, so the bounds have met."
        return
    if scenario.is_ray:
        yield f"Along {context.at(scenario)} its regret grows without end, so x must be optimal in that direction."
        return
    if run.first_cut:
        lead = "It does worse"
    elif run.goal.name == "regret":
        lead = "Its worst case is"
    else:
        lead = "It misses that rate most"
    optimum, value = context.value(scenario.best_response, scenario), context.value(step.plan, scenario)
    best_response = context.plan(scenario.best_response)
    values = f"{best_response} has {context.value_name} {optimum} and x has {value}"
    yield f"{lead} at {context.at(scenario)}, where {values}."
    weight, limit = criterion.row(scenario)
    row = -np.append(scenario.objective, -weight)
    # In decimals, the cut is easier to read with the scenario's own coefficients.
    cut = typeset.inequality(row, limit, [*context.words.variables, level_name], is_scaled=are_fractions([*row, limit]))
    yield f"That is a {level_name} of {number(criterion.level_at(step.plan, scenario))}. The new cut is {cut}."
    yield f"Now {_bounds(context, index + 1)}."


def inner(context: MinimaxContext, step: InnerStep) -> Iterator[str]:
    """Yield the sentences on one step inside a search."""
    if step.point is None:
        yield "The search for the worst case of x has nothing of X left to look at."
    elif step.value is None:
        yield f"The search for the worst case of x has no vertex left on the face through {context.plan(step.point)}."
    else:
        found = f"The search for the worst case of x finds {context.plan(step.point)}"
        yield f"{found}, which can beat x by {number(step.value)}."
        if context.run.method == "cutting":
            yield "No open neighbour of that vertex can beat x by more."
        else:
            yield "Y is a set around X, and none of its possibly optimal vertices can beat x by more."
    yield f"The greatest regret known for x is {number(step.best)}."
    if step.added is None:
        yield "That ends this search."
        return
    rows = step.added
    inequalities = [
        typeset.inequality(normal, offset, context.words.variables)
        for normal, offset in zip(rows.normals, rows.offsets, strict=True)
    ]
    written = listing(inequalities, 3)
    if not rows.normals.any():
        yield "Nothing that is left can beat x by more, so the cut removes it all."
    elif step.kind == "constraints":
        yield f"That vertex lies outside X. Y is cut by {written}, tight at X's own optimum for that objective."
    elif step.kind == "polar cut":
        yield f"The polar cut {written} removes a corner of X in which no plan beats x by more."
    else:
        yield f"The face cut {written} removes that face and keeps every vertex that is still open."


def verdict(context: MinimaxContext) -> Iterator[str]:
    """Yield the sentences of the last step."""
    run = context.run
    if run.status != "optimal":
        yield verdict_of(context).sentence
        if run.status == "mixed-sign":
            yield "A rate divides by the optimum. Where that is zero or changes sign, rates cannot be compared."
            yield "Adding a constant M to the objective mends this, but the rate then depends on M."
        elif best := run.incumbent():
            yield f"The best plan so far is {context.plan(best.plan)}."
        return
    last, criterion = run.iterations[-1], run.criterion
    assert criterion is not None
    level = number(last.master_bound)
    yield f"x = {context.plan(last.plan)} has the best worst-case {context.level_name}, {level}."
    if last.master_bound != criterion.ideal:
        binding = [context.at(scenario) for scenario in run.binding_scenarios(len(run.iterations) - 1)]
        rivals = "plan of finite regret" if any(scenario.is_ray for scenario in run.scenarios()) else "plan"
        there = "there" if len(binding) == 1 else "in all of these at once"
        yield f"It has that {context.level_name} at {listing(binding, 3)}, and no {rivals} does better {there}."
    elif run.model.arithmetic is FLOAT:
        yield "The robustness analysis tells whether it is exactly so."
    else:
        yield "So it is necessarily optimal."


def _bounds(context: MinimaxContext, count: int | None) -> str:
    low, high = context.run.bounds(count)
    return f"the best possible {context.level_name} lies between {typeset.limit(low, -1)} and {typeset.limit(high, 1)}"
