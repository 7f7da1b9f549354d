"""The answer of a run in a sentence, and the figures that go with it."""

from explorer.analyses.robustness.context import Run
from explorer.analyses.robustness.spread import spread_limit
from explorer.engine.control import TooManyVertices
from explorer.engine.lp.base import Optimum
from explorer.figures import typeset
from explorer.walkthrough.base import LEAST_REGRET, Banner, Offer
from explorer.walkthrough.no_optimum import obstacle_banner, undecided_banner
from explorer.walkthrough.vocabulary import assignments

_MOST_LISTED = 12


def banner_of(run: Run) -> Banner:
    result, scenery, words = run.result, run.scenery, run.scenery.words
    if scenery.obstacle:
        return obstacle_banner(scenery, scenery.obstacle)
    if result.conclusion is None or result.candidate is None:
        return _with_a_way_out(undecided_banner(result.stopped), run)
    plan = result.candidate.plan
    named = f"x* = {words.plan(plan)}" if len(plan) <= typeset.MOST_TERMS else "One plan x*"
    asides = ["settled in exact arithmetic"] if result.verified_exactly else []
    if result.tolerances is not None and (limit := spread_limit(result.model.problem, result.tolerances.least)):
        asides.insert(0, limit)
    if scenery.is_plain:
        value = typeset.number(result.model.value(plan, result.candidate.reference))
        return Banner(
            "yes", f"{named} is optimal", " · ".join([f"Known {words.gain}s", f"optimal value {value}", *asides])
        )
    if run.refuted is None:
        values = f"optimal value {typeset.span(*result.model.value_range(plan, result.model.range))}"
        detail = " · ".join(["Necessarily optimal", _proof(run), *asides, values])
        return Banner("yes", f"{named} is optimal for every {words.noun} in Φ", detail)
    if len(plan) > 4 or len(run.refuted.witness) > 4:
        evidence = "at the witness, the candidate is not optimal"
    elif run.rival is None:
        evidence = f"plans improve without end at {words.symbol} = {typeset.point(run.refuted.witness)}"
    else:
        evidence = (
            f"{words.plan(run.rival)} beats {words.plan(plan)} at {words.symbol} = {typeset.point(run.refuted.witness)}"
        )
    detail = " · ".join(["No necessarily optimal plan", *asides, evidence])
    return Banner("no", f"No plan is optimal for every {words.noun} in Φ", detail, LEAST_REGRET)


def _with_a_way_out(banner: Banner, run: Run) -> Banner:
    if not isinstance(run.result.stopped, TooManyVertices):
        return banner
    # The other methods list nothing but the rays of a degenerate cone.
    method = "rows" if run.result.method in ("outer", "listing") else "sparse"
    offer = Offer(f"Use the method “{method}”", "solve", {"method": method})
    return banner._replace(detail=f"{banner.detail}. The method “{method}” does without them", offer=offer)


def _proof(run: Run) -> str:
    if run.result.method == "outer":
        return f"proved in {typeset.counted(len(run.cuts), 'cut')}" if run.cuts else "proved without a cut"
    by_method = {"listing": "proved at the vertices of Φ", "tolerance": "proved by the tolerance of the box"}
    return by_method.get(run.result.method, "proved row by row")


def figures_of(run: Run) -> list[str]:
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
        rest = f", … ({len(names):,} in all; --json has them)" if len(names) > _MOST_LISTED else ""
        lines.append(
            f"{label}: {assignments(names, values, range(min(len(names), _MOST_LISTED)), typeset.IN_A_TABLE)}{rest}"
        )
    if result.tolerances is not None:
        lines.append(f"Tolerance: the box can be scaled by {typeset.limit(result.tolerances.least, 1)}")
    return lines
