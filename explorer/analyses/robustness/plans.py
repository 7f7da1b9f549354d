"""The plans that `solve` finds, variable by variable."""

from explorer.engine.model.model import Model
from explorer.engine.robustness.result import Findings
from explorer.walkthrough.by_variable import ByVariable
from explorer.walkthrough.model_summary import gain_of


def plans_of(model: Model, found: Findings | None) -> ByVariable | None:
    """Return the candidate, and the plan or the ray that beats it at the witness."""
    if found is None:
        return None
    plans = {"Plan": found.plan}
    if found.better is not None:
        plans[f"Better at other {gain_of(model.problem)}s"] = found.better
    others = {} if found.ray is None else {"Improving ray": found.ray}
    reference = found.reference if found.reference.dtype == object else None  # a rounded one may be off by a tie
    return ByVariable(model, plans, others, is_rival_new=True, reference=reference)
