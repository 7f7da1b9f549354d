"""The chart of what changes between two plans."""

from dataclasses import replace

import numpy as np

from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array
from explorer.figures.charts import bar, chart
from explorer.figures.diagram import BoundaryItem, Diagram, Item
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
    names = tuple(answer.model.problem.variables[column] for column in changed[:_MAX_BARS])
    shown = change[:_MAX_BARS].tolist()
    old, new = answer.compared
    caption = f"the {len(shown)} largest of {len(changed):,} changes" if len(shown) < len(changed) else ""
    items: list[Item] = [bar(at, size, _MORE if size > 0 else _LESS) for at, size in enumerate(shown, 1)]
    items.append(BoundaryItem(np.array([0.0, 1.0]), 0.0, Style(Role.MUTED, 1.0)))
    corners = [(0.5, min(0, *shown)), (len(shown) + 0.5, max(0, *shown))]
    diagram = chart(("variable", f"{new} − {old}"), items, corners, (0,))
    return replace(diagram, title="What changes", caption=caption, categories=names)
