"""The verdict and each step in sentences."""

import math
from collections.abc import Iterator

from explorer.analyses.minimax.context import MinimaxContext, figure
from explorer.engine.minimax.subproblem.base import InnerStep, Reason
from explorer.engine.numeric.arithmetic import FLOAT
from explorer.figures import typeset
from explorer.figures.typeset import counted, listing
from explorer.walkthrough.base import SuggestedAction, Verdict
from explorer.walkthrough.no_optimum import no_optimum_verdict, undecided_verdict

_REFUSALS: dict[Reason, tuple[str, str]] = {
    "infinite regret": (
        "Every plan can fall infinitely short",
        "Within Φ, the optimum outruns any one plan without bound",
    ),
    "unbounded range": ("This needs a bounded Φ", "Only the regret by vertex listing takes an unbounded range"),
    "no box": ("The mixed-integer form needs Φ to be a box", "Choose another method"),
    "needs floats": ("The mixed-integer form runs in floating point", "Choose that engine, or another method"),
}


def verdict_of(context: MinimaxContext) -> Verdict:
    run = context.run
    if run.no_optimum:
        return no_optimum_verdict(context.plotter, run.no_optimum)
    if run.refusal:
        return Verdict("open", *_REFUSALS[run.refusal])
    if run.stopped:
        banner = undecided_verdict(run.stopped)
        return banner._replace(detail=f"{banner.detail} · {_bounds(context, None)}") if run.criterion else banner
    if run.criterion is None:
        return _mixed_sign(context)
    last = run.iterations[-1]
    plan = f"x = {context.plan(last.plan)}" if len(last.plan) <= 4 else "One plan"
    asides = [
        counted(len(run.iterations), "iteration"),
        *[f"objective shifted by {figure(run.goal.shift)}"] * bool(run.goal.shift),
    ]
    asides += ["settled in exact arithmetic"] * run.verified_exactly
    if run.goal.name == "regret":
        term = "Minimax regret"
        amount = figure(last.master_bound).split(" ≈ ")[0]
        if "≈" in amount or isinstance(last.master_bound, float):
            amount = typeset.bound(last.master_bound, 1, digits=6)
        claim = f"never falls more than {amount} short of the optimum"
    elif run.criterion.sense > 0:
        term = "Maximin achievement rate"
        claim = f"always reaches {typeset.bound(100 * last.master_bound, -1, digits=4)}% of the optimum"
    else:
        term = "Minimax achievement rate"
        claim = f"never exceeds {typeset.bound(100 * last.master_bound, 1, digits=5)}% of the optimum"
    if last.master_bound == run.criterion.ideal:
        claim = "is always optimal" + ", to within rounding" * (run.model.arithmetic is FLOAT)
    return Verdict("info", f"{plan} {claim}", " · ".join([f"{term} {figure(last.master_bound)}", *asides]))


def _mixed_sign(context: MinimaxContext) -> Verdict:
    run = context.run
    assert run.optimal_values is not None
    low, high = run.optimal_values
    least = run.model.arithmetic.number(run.goal.shift) - low
    enough = int(math.floor(least + (high - low) / 2)) + 1  # noqa: RUF046 - it may be a flint integer
    values = f"optimal values from {figure(low)} to {figure(high)}"
    detail = f"Mixed sign · {values} · a shift M > {figure(least)} makes all positive"
    return Verdict(
        "open",
        "A share of the optimum means nothing here",
        detail,
        SuggestedAction(f"Shift by {enough}", "rate", {"shift": str(enough)}),
    )


def start(context: MinimaxContext) -> Iterator[str]:
    run, scenario = context.run, context.run.start
    assert scenario is not None
    if run.goal.name == "regret":
        yield f"A plan's regret is how far its {context.words.gain} falls short of the optimum; 0 is best."
    else:
        yield f"A plan's achievement rate is its {context.words.gain} divided by the optimum; 1 is best."
    yield f"Start with one scenario, {context.at(scenario)}, whose best plan is {context.plan(scenario.best_response)}."
    yield "Each iteration finds a scenario in which the plan does badly, and then plans for all those so far."


def iteration(context: MinimaxContext, index: int) -> Iterator[str]:
    run, level = context.run, context.level
    step, criterion = run.iterations[index], run.criterion
    assert criterion is not None
    best = f"x = {context.plan(step.plan)}, with {level} {figure(step.master_bound)} at worst"
    yield f"For the {counted(index + 1, 'scenario').removeprefix('1 ')} so far, the best plan is {best}."
    if (scenario := step.scenario) is None:
        yield f"No {context.words.noun} in Φ is worse for it, so the bounds have met."
        return
    if not scenario.point[-1]:
        yield f"Along {context.at(scenario)} its regret grows without end, so x must be optimal in that direction."
        return
    lead = (
        "It does worse"
        if run.takes_first
        else "Its worst case is"
        if run.goal.name == "regret"
        else "It misses that rate most"
    )
    theirs, ours = context.value(scenario.best_response, scenario), context.value(step.plan, scenario)
    best = context.plan(scenario.best_response)
    yield f"{lead} at {context.at(scenario)}, where {best} has {theirs} and x has {ours}."
    weight, limit = criterion.row(scenario)
    cut = typeset.linear_form([*zip(scenario.objective, context.words.variables, strict=True), (-weight, level)], 10)
    reached = figure(criterion.level_at(step.plan, scenario))
    yield f"That is a {level} of {reached}. The new cut is {cut} ≥ {typeset.number(-limit, 10)}."
    yield f"Now {_bounds(context, index + 1)}."


def inner(context: MinimaxContext, step: InnerStep) -> Iterator[str]:
    is_cutting = context.run.method == "cutting"
    if step.point is None:
        yield "Nothing of X is left to search."
    elif step.value is None:
        yield f"No vertex of X is left on the face through {context.plan(step.point)}."
    elif is_cutting:
        yield f"The vertex {context.plan(step.point)} can lead x by {figure(step.value)}; no open neighbour by more."
    else:
        yield f"Y's possibly optimal vertex {context.plan(step.point)} can lead x most, by {figure(step.value)}."
    yield f"The greatest regret known for x is {figure(step.best)}."
    if step.added is None:
        yield "That ends this search."
        return
    rows = step.added
    written = listing(
        [
            typeset.inequality(normal, offset, context.words.variables, room=8)
            for normal, offset in zip(rows.normals, rows.offsets, strict=True)
        ],
        3,
    )
    if not rows.normals.any():
        yield "Nothing that is left can lead by more, so the cut removes it all."
    elif step.kind == "constraints":
        yield f"That vertex lies outside X. Y gains {written}, tight at X's own optimum for that objective."
    elif step.kind == "polar cut":
        yield f"The polar cut {written} removes a corner of X in which no plan leads by more."
    else:
        yield f"The face cut {written} removes that face and keeps every vertex that is still open."


def verdict(context: MinimaxContext) -> Iterator[str]:
    run, banner = context.run, verdict_of(context)
    if run.status != "optimal":
        yield banner.sentence
        if run.status == "mixed-sign":
            yield "A rate divides by the optimum. Where that is zero or changes sign, rates cannot be compared."
            yield "Adding a constant M to the objective mends this, but the rate then depends on M."
        elif best := run.incumbent():
            yield f"The best plan so far is {context.plan(best.plan)}."
        return
    last, criterion = run.iterations[-1], run.criterion
    assert criterion is not None
    yield f"x = {context.plan(last.plan)} has the best worst-case {context.level}, {figure(last.master_bound)}."
    if last.master_bound == criterion.ideal:
        yield (
            "So it is necessarily optimal."
            if run.model.arithmetic is not FLOAT
            else "Robustness tells whether it is exactly so."
        )
    else:
        binding = [context.at(each) for each in run.binding_scenarios(len(run.iterations) - 1)]
        yield f"It balances {listing(binding, 3)}: doing better in one means doing worse in another."


def _bounds(context: MinimaxContext, count: int | None) -> str:
    low, high = context.run.bounds(count)
    return f"the best possible {context.level} lies between {figure(low, -1)} and {figure(high)}"
