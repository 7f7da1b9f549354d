"""The verdict of a comparison, and the sentences that explain it."""

import math
from collections.abc import Iterator

from explorer.engine.minimax.compare.result import ComparedPlan, ComparisonRun, PlanName
from explorer.engine.model.error_bounds import ACCURACY
from explorer.engine.numeric.arithmetic import as_float
from explorer.engine.numeric.types import Scalar
from explorer.figures import typeset
from explorer.figures.numbers import decimal_bound
from explorer.figures.typeset import listing, number
from explorer.walkthrough.base import Verdict
from explorer.walkthrough.no_optimum import undecided_verdict
from explorer.walkthrough.vocabulary import Vocabulary

_TITLES: dict[PlanName, str] = {
    "nominal": "nominal",
    "worst-case": "best worst case",
    "regret": "least regret",
    "rate": "best rate",
}
_AIMS: dict[PlanName, str] = {
    "nominal": "has the best {} at the nominal prices",
    "worst-case": "has the best {} that can be guaranteed throughout Φ",
    "regret": "keeps its {} nearest to the optimum, in the worst case",
    "rate": "keeps the ratio of its {} to the optimum nearest to 1, in the worst case",
}
# By the sign of the model: what a plan does, and the words for doing it worse than the optimum and than another plan.
_WORDS = {1: ("earn", "too little", "less"), -1: ("cost", "too much", "more")}


def title_of(run: ComparisonRun, name: PlanName) -> str:
    """Return the heading of a criterion's plan."""
    return f"{_TITLES[name]} so far" if name in run.provisional else _TITLES[name]


def verdict_of(run: ComparisonRun, words: Vocabulary) -> Verdict:
    """Say what keeping the nominal plan risks, and what the plan of least regret changes."""
    if "nominal" not in run.plans or "regret" not in run.plans:
        return undecided_verdict(run.stopped)
    nominal, least = run.plans["nominal"], run.plans["regret"]
    if not least.regret.high:
        headline = "One plan is always optimal"
        detail = f"Every criterion chooses it · nominal {words.gain} {number(least.value)} · no regret"
    else:
        headline, detail = _risk(run, nominal, words), _remedy(run, nominal, least)
    if run.stopped:
        return Verdict("open", headline, f"{undecided_verdict(run.stopped).detail} · {detail[0].lower()}{detail[1:]}")
    return Verdict("info" if least.regret.high else "yes", headline, detail)


def _risk(run: ComparisonRun, nominal: ComparedPlan, words: Vocabulary) -> str:
    (verb, too, _), (low, high, _) = _WORDS[run.model.sign], nominal.regret
    size = abs(as_float(nominal.value))
    if low == math.inf:
        return f"The nominal plan {words.sense.regret_without_end}"
    if nominal.regret.is_settled:
        share = f" ({typeset.percentage(as_float(low) / size)})" if size else ""
        return f"Keeping the nominal plan can {verb} {number(low)} {too}{share}"
    if not low and high == math.inf:
        return f"The nominal plan {verb}s {number(nominal.value)}, and its regret is not yet known"
    ends = [(end, sign) for end, sign in ((low, -1), (high, 1)) if end and end != math.inf]
    amounts = [typeset.bound(end, sign) for end, sign in ends]
    shares = [f"{decimal_bound(100 * as_float(end) / size, sign, 3)}%" for end, sign in ends if size]
    amount = f"{'between' if len(ends) == 2 else 'at least' if low else 'at most'} {' and '.join(amounts)}"
    return f"At worst, the nominal plan {verb}s {amount} {too}" + (f" ({' to '.join(shares)})" if shares else "")


def _remedy(run: ComparisonRun, nominal: ComparedPlan, least: ComparedPlan) -> str:
    is_final, (verb, _, more) = "regret" not in run.provisional, _WORDS[run.model.sign]
    if least is nominal:
        return "No plan has less regret" if is_final else "No plan is yet proved to have less regret"
    high = least.regret.high
    amount = number(high) if least.regret.is_settled else f"at most {bound(high, 1)}"
    is_less = as_float(high) < (1 - ACCURACY) * as_float(nominal.regret.low)
    effect = f"cuts that to {amount}" if is_less else f"has a regret of {amount}"
    loss = run.model.sign * (nominal.value - least.value)
    is_free = loss <= 0 or (isinstance(loss, float) and math.isclose(nominal.value, least.value))
    price = "the same" if is_free else f"{number(loss)} {more}"
    subject = "The plan of least regret" if is_final else "The best plan so far"
    return f"{subject} {effect}, and {verb}s {price} at the nominal prices"


def introduction(run: ComparisonRun, name: PlanName, words: Vocabulary) -> Iterator[str]:
    """Yield what a criterion asks for, and how its plan does."""
    compared, gain = run.plans[name], words.gain
    found = "The best found so far is" if name in run.provisional else "That is"
    yield f"Seek the plan that {_AIMS[name].format(gain)}. {found} x = {words.plan(compared.plan)}."
    if (first := run.names_of(compared)[0]) != name:
        yield f"It is the same plan as for “{title_of(run, first)}”."
    low, high, _ = compared.regret
    regret = number(low) if compared.regret.is_settled else f"between {bound(low, -1)} and {bound(high, 1)}"
    yield f"Its {gain} is {number(compared.value)} at the nominal prices, and {number(compared.worst)} at worst."
    yield f"Its regret, the most by which it {words.sense.misses} the optimum anywhere in Φ, is {regret}."


def bound(value: Scalar, sign: int) -> str:
    """Write a bound on a regret, rounded outwards."""
    return "∞" if value == math.inf else typeset.bound(value, sign)


def explanation(run: ComparisonRun, words: Vocabulary) -> Iterator[str]:
    """Yield what each plan is best at, which are the same, and why any is missing."""
    gain, plans = words.gain, run.plans
    if "nominal" in plans:
        where = "inside Φ" if run.model.uncertainty_set.centre is None else "at the centre of Φ"
        at = f" {where}" if run.model.problem.parameters else ""
        value = number(plans["nominal"].value)
        yield f"The nominal plan is optimal for the nominal prices{at}, with a {gain} of {value}."
    elif not run.stopped:
        yield "No plan was found to be optimal at the nominal prices."
    if "worst-case" in plans and "worst-case" not in run.provisional:
        worst = number(plans["worst-case"].worst)
        yield f"The best worst case is a {gain} of {worst}: no plan can guarantee a better one throughout Φ."
    elif not run.stopped:
        yield f"No plan was found whose worst {gain} over Φ is finite."
    if plans:
        yield f"A plan's regret is the most by which its {gain} {words.sense.misses} the optimum, anywhere in Φ."
    for name, compared in plans.items():
        if len(names := run.names_of(compared)) > 1 and name == names[0]:
            yield f"These are the same plan: {listing([title_of(run, other) for other in names])}."
    if "rate" in run.provisional and "rate" not in plans and run.stopped:
        yield "Whether any plan has the best rate is not yet known."
    elif "rate" not in plans and run.rate_run is not None:
        is_mixed = run.rate_run.status == "mixed-sign"
        reason = f"the optimal {gain} is zero or changes sign within Φ" if is_mixed else "Φ is unbounded"
        yield f"No plan has the best rate, since {reason}."
