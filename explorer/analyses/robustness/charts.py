"""The charts of margins and of progress, which show a run in any dimension."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from explorer.analyses.robustness.context import StepContext
from explorer.engine.robustness.steps import Enclosed
from explorer.figures import typeset
from explorer.figures.charts import bar, chart, series
from explorer.figures.diagram import BoundaryItem, Diagram, Item, PointItem
from explorer.figures.style import Role, Style
from explorer.walkthrough.cone_views import move_of_row

_MAX_BARS = 40
_HOLDS, _BREAKS = Style(Role.CONE, 1.0, fill=0.55), Style(Role.WITNESS, 1.0, fill=0.25, is_hatched=True)
_VERTICES, _VIOLATION = Style(Role.COVER, 2.0), Style(Role.CUT, 1.6, "dashed")
_MARKER = Style(Role.MUTED, 1.0)


def margin_chart(context: StepContext) -> Diagram:
    """Return a bar chart of how far Φ stays from each side of the cone. Below zero, it crosses that side."""
    run, margins = context.run, context.run.measures.margins
    assert run.cone is not None
    rows, axis_name = run.measures.tightest_rows[:_MAX_BARS], "move away from x*"
    if len(rows) < len(margins):
        axis_name = f"the {len(rows)} most tempting of {len(margins):,} moves away from x*"
    longest = max((abs(margins[row]) for row in rows if math.isfinite(margins[row])), default=0.0) or 1.0
    heights = [min(1.2 * longest, max(-1.2 * longest, margins[row])) for row in rows]
    items: list[Item] = [BoundaryItem(np.array([0.0, 1.0]), 0.0, _MARKER)]
    for place, (row, height) in enumerate(zip(rows, heights, strict=True), 1):
        items.append(bar(place, height, _HOLDS if height >= 0 else _BREAKS, run.plotter.cone_links(run.cone, row)))
    extent = [(0.5, min([0, *heights])), (len(rows) + 0.5, max([0, *heights]))]
    moves = {row: move_of_row(run.plotter, run.cone, row).name for row in rows}
    # Two edges may change the same variable most. Their numbers in the table of the cone tell them apart.
    uses = Counter(moves.values())
    names = tuple(move if uses[move] == 1 else f"{row + 1}: {move}" for row, move in moves.items())
    return replace(chart((axis_name, "margin"), items, extent, (0,)), categories=names)


def progress_chart(context: StepContext) -> Diagram:
    """Return a chart of the cover's size and its worst violation after each cut."""
    first, cuts, now = context.run.steps[0], context.run.cuts, len(context.cuts)
    assert isinstance(first, Enclosed)
    sizes = [first.size, *(cut.size for cut in cuts)]
    # Each cut records the violation that it found, which is that of the cover before it.
    violations = [cut.violation for cut in cuts]
    if context.run.result.status == "necessary":
        violations.append(0.0)
    # The violation has a scale of its own, so a label gives its value.
    scale = max(sizes) / (max(violations) or 1.0)
    items: list[Item] = [BoundaryItem(np.array([1.0, 0.0]), float(now), _MARKER)]
    items += series(list(enumerate(sizes)), _VERTICES, "dot")
    items += series([(index, violation * scale) for index, violation in enumerate(violations)], _VIOLATION, "square")
    label = typeset.vertex_count(sizes[now])
    items.append(PointItem(np.array([now, sizes[now]], float), _VERTICES, "dot", label, is_prominent=True))
    at = min(now, len(violations) - 1)
    label = f"worst violation {typeset.number(violations[at], typeset.IN_A_LABEL)}"
    items.append(PointItem(np.array([at, violations[at] * scale]), _VIOLATION, "square", label, is_prominent=True))
    return chart(("cuts", "vertices"), items, [(0, 0), (len(cuts), 1.1 * max(sizes))], (0, 1))
