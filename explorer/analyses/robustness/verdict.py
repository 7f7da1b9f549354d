"""The answer of a run in a sentence, and the figures that go with it."""

from collections.abc import Sequence

from explorer.analyses.robustness.context import RobustnessContext
from explorer.analyses.robustness.spread import spread_limit
from explorer.engine.control import TooManyVertices
from explorer.engine.lp.base import Optimum
from explorer.figures import typeset
from explorer.walkthrough.base import LEAST_REGRET, SuggestedAction, Verdict
from explorer.walkthrough.no_optimum import no_optimum_verdict, undecided_verdict
from explorer.walkthrough.vocabulary import assignments

_MAX_LISTED = 12


def optimal_verdict(plan_name: str, gain: str, notes: Sequence[str]) -> Verdict:
    """Return the verdict on a problem without uncertainty. `gain` is "profit" or "cost"."""
    return Verdict("yes", f"{plan_name} is optimal", " · ".join([f"Known {gain}s", *notes]))


def necessary_verdict(plan_name: str, noun: str, notes: Sequence[str]) -> Verdict:
    """Return the verdict that a plan is necessarily optimal. `noun` says what a point of Φ is."""
    headline = f"{plan_name} is optimal for every {noun} in Φ"
    return Verdict("yes", headline, " · ".join(["Necessarily optimal", *notes]))


def refuted_verdict(noun: str, notes: Sequence[str]) -> Verdict:
    """Return the verdict that no plan is necessarily optimal. `noun` says what a point of Φ is."""
    headline = f"No plan is optimal for every {noun} in Φ"
    return Verdict("no", headline, " · ".join(["No necessarily optimal plan", *notes]), LEAST_REGRET)


def verdict_of(run: RobustnessContext) -> Verdict:
    result, plotter, words = run.result, run.plotter, run.plotter.words
    if plotter.no_optimum:
        return no_optimum_verdict(plotter, plotter.no_optimum)
    if result.conclusion is None or result.candidate is None:
        return _with_a_way_out(undecided_verdict(result.stopped), run)
    plan = result.candidate.plan
    named = f"x* = {words.plan(plan)}" if len(plan) <= typeset.MAX_TERMS else "One plan x*"
    asides = ["settled in exact arithmetic"] if result.verified_exactly else []
    if result.tolerances is not None and (limit := spread_limit(result.model.problem, result.tolerances.least)):
        asides.insert(0, limit)
    if plotter.is_plain:
        value = typeset.number(result.model.value(plan, result.candidate.reference))
        return optimal_verdict(named, words.gain, [f"optimal value {value}", *asides])
    if run.refuted is None:
        values = f"optimal value {typeset.span(*run.measures.value_range)}"
        return necessary_verdict(named, words.noun, [_proof(run), *asides, values])
    if len(plan) > 4 or len(run.refuted.witness) > 4:
        evidence = "at the witness, the candidate is not optimal"
    elif run.rival is None:
        evidence = f"plans improve without end at {words.symbol} = {typeset.point(run.refuted.witness)}"
    else:
        evidence = (
            f"{words.plan(run.rival)} beats {words.plan(plan)} at {words.symbol} = {typeset.point(run.refuted.witness)}"
        )
    return refuted_verdict(words.noun, [*asides, evidence])


def _with_a_way_out(banner: Verdict, run: RobustnessContext) -> Verdict:
    if not isinstance(run.result.stopped, TooManyVertices):
        return banner
    # The other methods list nothing but the rays of a degenerate cone.
    method = "rows" if run.result.method in ("outer", "listing") else "sparse"
    offer = SuggestedAction(f"Use the method “{method}”", "solve", {"method": method})
    return banner._replace(detail=f"{banner.detail}. The method “{method}” does without them", suggestion=offer)


def _proof(run: RobustnessContext) -> str:
    if run.result.method == "outer":
        return f"proved in {typeset.counted(len(run.cuts), 'cut')}" if run.cuts else "proved without a cut"
    by_method = {"listing": "proved at the vertices of Φ", "tolerance": "proved by the tolerance of the box"}
    return by_method.get(run.result.method, "proved row by row")


def figures_of(run: RobustnessContext) -> list[str]:
    """Lines for a terminal, where there is no table."""
    result, problem = run.result, run.result.model.problem
    if result.candidate is None:
        return []
    named = [("Plan" if result.status == "necessary" else "Candidate", problem.variables, result.candidate.plan)]
    if refuted := run.refuted:
        named.append(("Witness", problem.parameters, refuted.witness))
        if isinstance(refuted.rival, Optimum):
            named.append(("Better there", problem.variables, refuted.rival.point))
        else:
            named.append(("Improving ray", problem.variables, refuted.rival.ray))
    lines = []
    for label, names, values in named:
        rest = f", … ({len(names):,} in all; --json has them)" if len(names) > _MAX_LISTED else ""
        lines.append(
            f"{label}: {assignments(names, values, range(min(len(names), _MAX_LISTED)), typeset.IN_A_TABLE)}{rest}"
        )
    if result.tolerances is not None:
        lines.append(f"Tolerance: the box can be scaled by {typeset.limit(result.tolerances.least, 1)}")
    return lines
