"""Collect a linear program while its LP or MPS file is being read."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from explorer.engine.control import checkpoint
from explorer.engine.problem import Coefficient, Constraint, Problem
from explorer.formats import limits
from explorer.formats.decoding import normalize_newlines
from explorer.formats.errors import quoted
from explorer.formats.lp_mps.numbers import Limit
from explorer.formats.lp_mps.relaxation import Discrete, relaxed_title
from explorer.formats.ofc.source import Source

_ZERO, _ONE = Fraction(0), Fraction(1)


@dataclass
class Row:
    """A row states low ≤ Σ terms ≤ high."""

    name: str
    start: int  # the offset to blame
    terms: dict[str, Fraction] = field(default_factory=dict)
    low: Limit = -math.inf
    high: Limit = math.inf


@dataclass
class Column:
    """A column holds the bounds that the file has given a variable so far."""

    start: int  # of its last bound, or else its first mention
    low: Limit | None = None  # None: not stated
    high: Limit | None = None
    kinds: set[Discrete] = field(default_factory=set)  # none for a continuous variable


class ProblemBuilder:
    """Both readers fill a builder, which makes the checks that they share."""

    def __init__(self, text: str, relax: bool) -> None:
        text = normalize_newlines(text)
        limits.check_text(text)
        self.source = Source(text)
        self.sense: Literal["maximize", "minimize"] = "minimize"
        self.title = ""
        self.offset = _ZERO
        self.costs: dict[str, Fraction] = {}
        self.rows: list[Row] = []
        self.columns: dict[str, Column] = {}
        self._relax = relax
        self._first_discrete: tuple[Discrete, int] | None = None

    def mention(self, name: str, start: int) -> None:
        """Add a variable unless it is known. The first mentions give the order of the variables."""
        if name not in self.columns:
            self._check_name(name, start)
            self.columns[name] = Column(start)

    def add_row(self, row: Row) -> None:
        self._check_name(row.name, row.start)
        self.rows.append(row)

    def bound(self, name: str, start: int, low: Limit | None = None, high: Limit | None = None) -> None:
        """Set the bounds of a variable that are not None, with a warning if one replaces another."""
        self.mention(name, start)
        column = self.columns[name]
        for old, new in ((column.low, low), (column.high, high)):
            if isinstance(old, Fraction) and new is not None and new != old:
                self.source.warn(start, f"This bound on {quoted(name)} replaces an earlier one.")
                break
        column.start = start
        if low is not None:
            column.low = low
        if high is not None:
            column.high = high

    def declare(self, name: str, kind: Discrete, start: int) -> None:
        """Note that a known variable is not continuous."""
        self.columns[name].kinds.add(kind)
        self._first_discrete = self._first_discrete or (kind, start)

    def problem(self) -> Problem:
        """Return the finished problem. Raises `InputError`."""
        if not self.columns:
            raise self.source.error(0, "The model has no variable.", "Check that the file is complete.")
        constraints = tuple(self._constraint(row, row.name) for row in self.rows)
        bounds = [self._bound(name, column) for name, column in self.columns.items()]
        # This refusal comes last, so that it never offers a relaxation that cannot be read.
        if self._first_discrete and not self._relax:
            kind, start = self._first_discrete
            raise kind.refusal(*self.source.position(start))
        relaxed = tuple(name for name, column in self.columns.items() if column.kinds)
        # As in an .ofc file, the plain x ≥ 0 come last.
        bounds.sort(key=lambda bound: bound.high is None and bound.low == 0)
        return Problem(
            self.sense,
            tuple(self.columns),
            (),
            {name: Coefficient(self.costs[name]) for name in self.columns if self.costs.get(name)},
            constraints,
            tuple(bounds),
            (),
            self.offset,
            relaxed_title(self.title) if relaxed else self.title,
            warnings=tuple(sorted(self.source.warnings)),
            relaxed=relaxed,
        )

    def _bound(self, name: str, column: Column) -> Constraint:
        low = _ZERO if column.low is None else column.low
        high = math.inf if column.high is None else column.high
        for kind in Discrete:
            if kind in column.kinds:
                low, high = kind.relaxed_bounds(low, high)
        bound = self._constraint(Row(name, column.start, {name: _ONE}, low, high), "")
        if low > high:
            cause = f"The lower bound of {quoted(name)}, {float(low):g}, is above its upper bound"
            self.source.warn(column.start, f"{cause}, so no plan is feasible.")
        return bound

    def _constraint(self, row: Row, label: str) -> Constraint:
        checkpoint()
        low, high = (limit if isinstance(limit, Fraction) else None for limit in (row.low, row.high))
        if (low is None and row.low != -math.inf) or (high is None and row.high != math.inf):
            subject = quoted(row.name) if row.name else "this row"
            cause = f"No number meets the infinite limit of {subject}."
            raise self.source.error(row.start, cause, "Change its sign, or make it smaller than 1e20.")
        return Constraint({name: weight for name, weight in row.terms.items() if weight}, low, high, label)

    def _check_name(self, name: str, start: int) -> None:
        if not name.isprintable():
            raise self.source.error(start, f"The name {quoted(name)} holds a control character.", "Rename it.")
