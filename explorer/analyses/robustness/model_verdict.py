"""The answer of `solve` on a real model, in the model's units and in percent."""

import numpy as np

from explorer.analyses.robustness.spread import safe_percentage
from explorer.engine.model.model import Model
from explorer.engine.numeric.arithmetic import EXACT, as_float, as_floats
from explorer.engine.numeric.sparse_vector import dot
from explorer.engine.robustness.result import Findings
from explorer.figures import typeset
from explorer.figures.numbers import decimal_bound
from explorer.walkthrough.base import LEAST_REGRET, Verdict
from explorer.walkthrough.model_summary import common_spread, gain_of, spread_text


def model_verdict(model: Model, found: Findings) -> Verdict:
    """Return the verdict of a finished run that has a candidate."""
    problem, gain = model.problem, gain_of(model.problem)
    value = typeset.number(as_float(found.value))
    if not problem.parameters:
        used = f"{np.count_nonzero(found.plan):,} of the {len(found.plan):,} variables"
        return Verdict("yes", f"The best plan has a {gain} of {value}", f"It uses {used}. All {gain}s are known")
    share = common_spread(problem)
    scope = f"within the stated range of {gain}s" if share is None else f"at {spread_text(share)}"
    worth = f"Its {gain} is {value} {_place_of(model, found)}"
    if found.witness is None:
        detail = f"{worth}. It is necessarily optimal, so keeping it loses nothing"
        return Verdict("yes", f"The plan is safe {scope}{_margin(model, found)}", detail)
    detail = f"{worth}. {_loss(model, found)}. No other plan is always best either"
    return Verdict("no", f"The plan is not safe {scope}{_margin(model, found)}", detail, LEAST_REGRET)


def _place_of(model: Model, found: Findings) -> str:
    centre = model.uncertainty_set.centre
    is_central = centre is not None and np.allclose(as_floats(centre), as_floats(found.reference), 1e-12, 0)
    return "in the middle of the range" if is_central else "at one point of the range"


def _margin(model: Model, found: Findings) -> str:
    """Return a further sentence on how much uncertainty the plan can take, if that is known."""
    if not found.has_tolerance:
        return ""
    if found.tolerance is None:
        return ". It stays best at any spread"
    if not found.tolerance:
        return ". Another plan already ties with it"
    if (share := common_spread(model.problem)) is not None:
        return f". It stays best up to {safe_percentage(share, found.tolerance)}"
    return f". It stays best up to {decimal_bound(found.tolerance, -1, 4)} times that range"


def _loss(model: Model, found: Findings) -> str:
    """Say what the plan loses at the witness. Elsewhere in Φ it may lose more."""
    assert found.witness is not None
    if found.better is None:
        return "Keeping it can lose without limit"
    moves = (EXACT.array(found.better) - EXACT.array(found.plan)).tolist()
    loss = as_float(dot(model.sparse_objective.at(EXACT.array(found.witness)), dict(enumerate(moves))))
    amount = f"{decimal_bound(loss, -1, 4)} {'too much' if model.problem.sense == 'minimize' else 'in profit'}"
    if found.value and (percent := 100 * loss / abs(as_float(found.value))) >= 0.01:
        amount += f" ({decimal_bound(percent, -1, 4)}%)"
    return f"Keeping it can cost {amount}, and perhaps more"
