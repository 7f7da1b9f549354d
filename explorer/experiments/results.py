"""Show the trials of an experiment as a table and as a chart: the median time of each method at each size."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import cycle

from explorer.experiments.sizes import Size
from explorer.experiments.trials import Settings, Trial
from explorer.figures.charts import chart, series
from explorer.figures.diagram import Diagram, Item
from explorer.figures.style import Marker, Role, Style
from explorer.figures.table import Row, Table

_STYLES: tuple[tuple[Style, Marker], ...] = (
    (Style(Role.RANGE, 1.8, "dotted"), "square"),
    (Style(Role.COVER, 1.8, "dashed"), "diamond"),
    (Style(Role.CONE, 1.8), "dot"),
    (Style(Role.REGION, 1.8), "cross"),
    (Style(Role.PICK, 1.8, "dashed"), "star"),
    (Style(Role.INK, 1.8, "dotted"), "ring"),
    (Style(Role.CUT, 1.8), "square"),
    (Style(Role.MUTED, 1.8, "dashed"), "dot"),
)
_ROOM_FOR_LABELS = 0.15  # of the width


def table_of(settings: Settings, trials: Iterable[Trial]) -> Table:
    """Return the median times, with a row for each size that the run has reached."""
    header = ["m", "n", "p", "Problems", *(f"{_label(settings, method)} (ms)" for method in settings.methods)]
    rows = []
    for size, by_method in _grouped(trials).items():
        count = min(map(len, by_method.values()))
        cells = (_cell(by_method.get(method, [])) for method in settings.methods)
        rows.append(Row((*map(str, (*size, count)), *cells)))
    return Table.of(header, rows)


def chart_of(settings: Settings, trials: Iterable[Trial]) -> Diagram:
    """Return the median times against n × p. A line ends where its method no longer solves most problems."""
    grouped = _grouped(trials)
    items: list[Item] = []
    heights: list[float] = []
    # Styles go by the experiment's methods, so that each keeps its own whichever are chosen.
    for method, (style, marker) in zip(settings.experiment.methods, cycle(_STYLES)):
        medians = [
            (size.scale, _median(by_method[method])) for size, by_method in grouped.items() if method in by_method
        ]
        points = sorted((float(scale), math.log10(seconds)) for scale, seconds in medians if 0 < seconds < math.inf)
        if points:
            items += series(points, style, marker, _label(settings, method))
            heights += [height for _, height in points]
    scales = [size.scale for size in settings.sizes]
    low, high = min(heights, default=-3.0), max(heights, default=0.0)
    width = max(scales) - min(scales) or max(scales)
    right = max(scales) + _ROOM_FOR_LABELS * width
    corners = [(min(scales), low - 0.1), (right, max(high, low + 0.5) + 0.1)]
    return replace(chart(("n × p", "log₁₀ seconds"), items, corners, (0,)), title=settings.experiment.title)


def _grouped(trials: Iterable[Trial]) -> dict[Size, dict[str, list[Trial]]]:
    """Group the trials by size and method.

    A run that was cut short may leave one problem that only some methods saw; that one is left out.
    """
    grouped: dict[Size, dict[str, list[Trial]]] = defaultdict(lambda: defaultdict(list))
    for trial in trials:
        grouped[trial.size][trial.method].append(trial)
    for by_method in grouped.values():
        count = min(map(len, by_method.values()))
        for method_trials in by_method.values():
            del method_trials[count:]
    return grouped


def _label(settings: Settings, method: str) -> str:
    return settings.experiment.methods[method].label


def _median(trials: Sequence[Trial]) -> float:
    """Return the median time. An unsolved problem counts as infinite, as leaving it out would flatter the method."""
    return statistics.median(trial.seconds for trial in trials)


def _cell(trials: Sequence[Trial]) -> str:
    failures = [trial.outcome for trial in trials if trial.outcome != "solved"]
    if not trials:
        return ""
    if "wrong" in failures:
        return "wrong"
    if (milliseconds := 1000 * _median(trials)) == math.inf:
        return statistics.mode(failures)
    written = f"{milliseconds:.1f}" if milliseconds < 100 else f"{milliseconds:.0f}"
    return f"{written} ({len(failures)} unsolved)" if failures else written
