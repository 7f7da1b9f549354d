"""The charts of a plan, and of what changes between two plans."""

from dataclasses import replace

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.charts import horizontal_bars
from explorer.figures.diagram import Diagram
from explorer.figures.style import Role, Style
from explorer.walkthrough.by_variable import ByVariable

_MAX_BARS = 10
_NOISE = 1e-9  # relative to the larger of a variable's two values
_MORE, _LESS = Style(Role.REGION, 1.0, fill=0.85), Style(Role.REGION, 1.0, fill=0.35)


def changes_of(answer: ByVariable) -> tuple[Array, Array]:
    """Return the variables in which the first two plans differ and the changes, the largest first."""
    old, new = (as_floats(answer.plans[heading]) for heading in answer.compared)
    change = new - old
    changed = np.flatnonzero(np.abs(change) > _NOISE * np.maximum(np.abs(old), np.abs(new)).clip(1e-3))
    changed = changed[np.argsort(-np.abs(change[changed]), kind="stable")]
    return changed, change[changed]


def change_chart(answer: ByVariable) -> Diagram:
    """Return a bar for each of the largest changes between the first two plans, which must differ."""
    changed, change = changes_of(answer)
    names, (old, new) = answer.model.problem.variables, answer.compared
    largest = zip(changed[:_MAX_BARS].tolist(), change[:_MAX_BARS].tolist(), strict=True)
    bars = [(names[column], size, _MORE if size > 0 else _LESS) for column, size in largest]
    caption = f"the {len(bars)} largest of {len(changed):,} changes" if len(bars) < len(changed) else ""
    return replace(horizontal_bars(f"{new} − {old}", bars), title="What changes", caption=caption)


def plan_chart(answer: ByVariable) -> Diagram:
    """Return a bar for each of the largest entries of the first plan, which must not be zero throughout."""
    heading, names = next(iter(answer.plans)), answer.model.problem.variables
    plan = as_floats(answer.plans[heading])
    used = np.flatnonzero(plan)
    largest = used[np.argsort(-np.abs(plan[used]), kind="stable")[:_MAX_BARS]].tolist()
    bars = [(names[column], float(plan[column]), _MORE) for column in largest]
    caption = f"the {len(bars)} largest of {len(used):,} variables in use" if len(bars) < len(used) else ""
    return replace(horizontal_bars(heading, bars), title="The plan", caption=caption)
