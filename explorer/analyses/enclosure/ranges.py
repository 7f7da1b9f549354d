"""Between which values each variable of an optimal plan lies: in words, in columns and as a chart."""

import math
from dataclasses import dataclass, replace

import numpy as np

from explorer.analyses.enclosure.plots import PROVED_BAR, REACHED_BAR, range_bar
from explorer.engine.geometry.polyhedron import Polyhedron
from explorer.engine.lp.highs import Bounds
from explorer.engine.numeric.arithmetic import as_floats
from explorer.engine.numeric.types import Array, Mask
from explorer.engine.problem import Problem
from explorer.figures import typeset
from explorer.figures.charts import chart
from explorer.figures.diagram import Diagram, Item, LegendEntry, PointItem, PolyhedronItem
from explorer.figures.table import Column, Table

_MAX_BARS = 10
_MARGIN = 1e-7  # a limit this near to a short number is that number and the allowance for rounding
_MAX_OVERHANG = 2.0  # a chart reaches at most this many times as far as the plans found


@dataclass(frozen=True, eq=False)
class VariableRanges:
    """`box` holds every optimal plan, and the plans that were found span `inner`, if there are any."""

    problem: Problem
    box: Bounds
    inner: Bounds | None
    unused: Mask

    @property
    def is_exact(self) -> bool:
        return self.inner is self.box

    @property
    def usage(self) -> str:
        """Say how many variables are proved to be always zero."""
        count, size = int(self.unused.sum()), len(self.unused)
        if not count:
            return "No variable is proved to be unused"
        return f"{count:,} of {typeset.counted(size, 'variable')} {'is' if count == 1 else 'are'} never used"

    @property
    def always_used(self) -> Mask:
        low, high = map(as_floats, self.box)
        return np.asarray((low > 0) | (high < 0))

    @property
    def columns(self) -> dict[str, Array]:
        """The ranges and the use of each variable, by their headings."""
        if self.is_exact:
            return {"Use": self._uses, "Least": self.box.low, "Greatest": self.box.high}
        low, high = map(_rounded_outward, self.box, (-1, 1))
        found = {"Least found": self.inner.low, "Greatest found": self.inner.high} if self.inner else {}
        return {"Use": self._uses, "At least": low, **found, "At most": high}

    def table(self) -> Table:
        columns = [Column(heading, entries.tolist()) for heading, entries in self.columns.items()]
        return Table.of_columns([Column("Name", self.problem.variables), *columns])

    def chart(self) -> Diagram:
        """Return a bar for each of the variables that differ most between the plans found."""
        (low, high), (least, most) = (map(as_floats, ends) for ends in (self.box, self.inner or self.box))
        order = np.lexsort((-np.abs(most), least - most, self.unused))[:_MAX_BARS][::-1]
        reached, proved = (np.append([a[order], b[order]], 0.0) for a, b in ((least, most), (low, high)))
        reached, proved = reached[np.isfinite(reached)], proved[np.isfinite(proved)]
        reach = _MAX_OVERHANG * np.abs(reached).max() or math.inf
        left, right = max(proved.min(), -reach), min(proved.max(), reach)
        layers = [(0.34, low, high, PROVED_BAR, "not ruled out")] * (not self.is_exact)
        if self.inner is not None:
            layers.append((0.34 if self.is_exact else 0.18, least, most, REACHED_BAR, "reached by plans found"))
        items: list[Item] = [
            _horizontal(range_bar(position, half_width, _end(a[at]), _end(b[at]), style))
            for half_width, a, b, style, _ in layers
            for position, at in enumerate(order, 1)
        ]
        if self.inner is not None:  # a bar of no length would not be seen
            steady = [(most[at], position) for position, at in enumerate(order, 1) if least[at] == most[at]]
            items += [PointItem(np.array(point), REACHED_BAR, "square") for point in steady]
        corners, size = [(left, 0.7), (right if right > left else left + 1, len(order) + 0.3)], len(self.unused)
        return replace(
            chart(("value", ""), items, corners, (1,)),
            category_axis=1,
            title="Optimal plans",
            caption=f"the {len(order)} of {size:,} variables that vary most" if len(order) < size else "",
            categories=tuple(typeset.name(self.problem.variables[at]) for at in order),
            legend=() if self.is_exact else tuple(LegendEntry(style, text) for *_, style, text in layers),
        )

    @property
    def _uses(self) -> Array:
        least, most = map(as_floats, self.inner) if self.inner else np.zeros((2, len(self.unused)))
        is_seen = (least != 0) | (most != 0)
        is_optional = is_seen & ((least == 0) | (most == 0))
        cases = [self.unused, self.always_used, is_optional, is_seen]
        return np.select(cases, ["never", "always", "sometimes", "in plans found"], "not known").astype(object)


def _rounded_outward(ends: Array, sign: int) -> Array:
    """Cut proved limits in floats to the four digits that a table shows, so that they still hold there."""
    if ends.dtype == object:
        return ends
    is_rounded = np.isfinite(ends) & (ends != np.rint(ends))
    sizes = np.abs(np.where(is_rounded, ends, 1.0))
    scale = 10.0 ** (3 - np.floor(np.log10(sizes))).clip(0, 6)
    is_rounded &= np.abs(np.rint(sizes * scale) / scale - sizes) > _MARGIN * sizes
    return np.where(is_rounded, sign * np.ceil(sign * ends * scale) / scale, ends) + 0.0


def _end(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _horizontal(bar: PolyhedronItem) -> PolyhedronItem:
    """Return a bar with its axes exchanged, which leaves room for long names."""
    shape = bar.shape
    return bar._replace(
        shape=Polyhedron.of_inequalities(shape.arithmetic, shape.normals[:, ::-1].copy(), shape.offsets)
    )
