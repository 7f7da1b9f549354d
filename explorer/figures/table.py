"""A table whose rows are worked out when they are looked at, so that its length costs nothing."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from itertools import islice
from typing import NamedTuple, TypeAlias, TypeVar, cast

from explorer.engine.numeric.arithmetic import as_float
from explorer.engine.numeric.types import Scalar
from explorer.figures import typeset
from explorer.figures.diagram import Diagram
from explorer.figures.numbers import Policy, keeping_policy, with_policy
from explorer.figures.style import Links, Role

_ROWS_COMPARED = 30
_Detail = TypeVar("_Detail")
Value: TypeAlias = float | str | None  # what a cell stands for. A number may be infinite, and None is a blank
SortKey: TypeAlias = tuple[tuple[str, float], ...]  # words, and numbers with no word
_NUMBER_OR_WORD = re.compile(
    r"(?P<minus>−)?(?:∞|(?P<top>[0-9]{1,99}(?:\.[0-9]+)?)(?:/(?P<bottom>[1-9][0-9]{0,99})|·10(?P<power>⁻?[⁰¹²³⁴-⁹]+))?)"
    r"|(?P<word>[^\W0-9]+)"
)
_ORDINARY_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_EXPONENT = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


class RangeBar(NamedTuple):
    """The picture of one cost: the range stated for it, against the range in which the nominal plan stays best."""

    variable: str
    nominal: float
    stated: tuple[float, float]  # equal ends for a known cost. An end of either range may be infinite
    holds: tuple[float, float]

    @property
    def is_at_risk(self) -> bool:
        """Whether the stated range reaches beyond the other by more than rounding."""
        ends = (self.stated[0], self.holds[0]), (self.holds[1], self.stated[1])
        return any(low < high and not math.isclose(low, high) for low, high in ends)


class Row(NamedTuple):
    """The cells of one row, with the links that it highlights and the role that colours it."""

    cells: tuple[str, ...]
    links: Links = ()
    role: Role = Role.INK
    is_heading: bool = False  # one cell across the whole table
    values: tuple[Value, ...] = ()  # one for each cell, if the table has them. A range gives its lower end
    bar: RangeBar | None = None


def _number(value: Scalar) -> str:
    return typeset.number(value, typeset.IN_A_TABLE)


@dataclass(frozen=True, eq=False)
class Column:
    """A heading with an entry for each row: a text, a number of either kind, or None for a blank."""

    heading: str
    entries: Sequence[Scalar | str | None]
    upper_ends: Sequence[Scalar | None] | None = None  # with these, a cell is a range from its entry
    write: Callable[[Scalar], str] = _number
    unit: str = ""  # which `write` puts in each cell, and a spreadsheet in the heading

    @cached_property
    def values(self) -> list[Value]:
        return list(map(_value_of, self.entries))

    @cached_property
    def is_text(self) -> bool:
        return any(isinstance(entry, str) for entry in self.entries)

    def cell(self, index: int) -> str:
        entry = self.entries[index]
        if entry is None or isinstance(entry, str):
            return entry or ""
        if self.upper_ends is None or self.upper_ends[index] == entry:
            return self.write(entry)
        return f"{self.write(entry)} … {self.write(self.upper_ends[index])}"

    def in_order(self, order: Sequence[int]) -> "Column":
        upper_ends = self.upper_ends and [self.upper_ends[index] for index in order]
        return replace(self, entries=[self.entries[index] for index in order], upper_ends=upper_ends)

    def flattened(self) -> list["Column"]:
        """Return the column as a spreadsheet takes it, with one value in a cell. A range makes two columns."""
        heading = f"{self.heading} ({self.unit})" if self.unit else self.heading
        if self.upper_ends is None:
            return [Column(heading, self.entries)]
        return [Column(f"{heading} from", self.entries), Column(f"{heading} to", self.upper_ends)]


def _value_of(entry: Scalar | str | None) -> Value:
    return entry if entry is None or isinstance(entry, str) else as_float(entry) + 0.0


@dataclass(frozen=True, eq=False)
class Table:
    """A header, a number of rows, and a function that returns the row at an index."""

    header: tuple[str, ...]
    length: int
    row: Callable[[int], Row]
    make_exact: "Callable[[], Table] | None" = None
    keeps_order: bool = False  # the order of the rows has a meaning, as in a tableau
    columns: tuple[Column, ...] = ()  # of a table that is made from them, which is sorted without writing a cell
    bar_column: int | None = None  # the column that a window replaces with the rows' bars
    note: str = ""  # what a reader must know to read it rightly
    telling_rows: Sequence[int] | None = None  # the rows for a summary, if those are not simply the first

    @property
    def exact(self) -> "Table":
        """The same table with no number rounded."""
        return self if self.make_exact is None else self.make_exact()

    @classmethod
    def of(cls, header: Sequence[str], rows: Sequence[Row]) -> "Table":
        """Return a table of rows that exist already."""
        return cls(tuple(header), len(rows), rows.__getitem__)

    @classmethod
    def lazy(cls, header: Sequence[str], length: int, row: Callable[[int], Row]) -> "Table":
        """Return a table that makes each row on demand and caches the recent ones."""
        return cls(tuple(header), length, lru_cache(maxsize=256)(keeping_policy(row, _text_of)))

    @classmethod
    def of_columns(
        cls,
        columns: Sequence[Column],
        role: Callable[[int], Role] = lambda _: Role.INK,
        bar: Callable[[int], RangeBar | None] = lambda _: None,
    ) -> "Table":
        """Return a lazy table whose rows have values. `role` and `bar` give those of the row at an index."""

        def row(index: int) -> Row:
            cells = tuple(column.cell(index) for column in columns)
            values = tuple(_value_of(column.entries[index]) for column in columns)
            return Row(cells, role=role(index), values=values, bar=bar(index))

        table = cls.lazy([column.heading for column in columns], len(columns[0].entries), row)
        return replace(table, columns=tuple(columns))

    @classmethod
    def saying(cls, sentence: str) -> "Table":
        """Return a table that holds only a message."""
        return cls.of([""], [Row((sentence,), role=Role.MUTED)])

    def __iter__(self) -> Iterator[Row]:
        return map(self.row, range(self.length))

    def in_order(self, order: Sequence[int]) -> "Table":
        """Return the table with its rows, and their exact values, in the order of these indices, and no others."""
        exact = cache(lambda: self.exact.in_order(order)) if self.make_exact else None
        columns = tuple(column.in_order(order) for column in self.columns)
        return replace(
            self,
            length=len(order),
            row=lambda rank: self.row(order[rank]),
            make_exact=exact,
            columns=columns,
            telling_rows=None,
        )

    def values(self, column: int) -> list[Value]:
        """Return the values of a whole column. A row that has none gives the text of its cell."""
        if self.columns:
            return self.columns[column].values
        rows = (row.values or row.cells for row in self)
        return [values[column] if column < len(values) else None for values in rows]

    def order_by(self, column: int, is_descending: bool = False) -> list[int]:
        """Return the indices of the rows, sorted by a column."""
        return sorted_indices(list(map(sort_key, self.values(column))), is_descending)


def sort_key(cell: Value) -> SortKey:
    """Return what a cell is sorted by: its numbers by value and its words by the alphabet, from left to right.

    >>> sorted(["x₁₀", "∞", "≈0.4", "x₉", "1/3", "−∞", "2·10⁻⁷", "−5"], key=sort_key)
    ['−∞', '−5', '2·10⁻⁷', '1/3', '≈0.4', '∞', 'x₉', 'x₁₀']
    """
    if not isinstance(cell, str):
        return () if cell is None else (("", cell),)
    return tuple(map(_part_of_a_key, _NUMBER_OR_WORD.finditer(cell.translate(_ORDINARY_DIGITS))))


def _part_of_a_key(found: re.Match[str]) -> tuple[str, float]:
    minus, top, bottom, power, word = found.groups()
    if word:
        return word.casefold(), 0.0
    size = float(f"{top}e{power.translate(_EXPONENT)}" if power else top or "inf") / float(bottom or 1)
    return "", -size if minus else size


def sorted_indices(keys: Sequence[SortKey], is_descending: bool) -> list[int]:
    """Return the indices of the keys in order. Equal ones keep their order, and blank ones come last."""
    filled = sorted((index for index, key in enumerate(keys) if key), key=keys.__getitem__, reverse=is_descending)
    return filled + [index for index, key in enumerate(keys) if not key]


def made_with(policy: Policy, make: Callable[[], _Detail]) -> _Detail:
    """Make a table, or a chart, by a policy on numbers. A table has one kind throughout, and can give exact values."""

    def is_long(made: _Detail) -> bool:
        """Return whether only decimals will do, since a row that is not compared may have a long fraction."""
        may_mix = policy.choice == "auto" and not policy.is_exact
        return may_mix and isinstance(made, Table) and made.length > _ROWS_COMPARED

    def with_first_rows() -> tuple[_Detail, str]:
        made = make()
        if isinstance(made, Diagram):
            return made, made.text
        if not isinstance(made, Table) or is_long(made):
            return made, ""
        return made, " ".join(map(_text_of, islice(made, _ROWS_COMPARED)))

    (made, _), _ = with_policy(policy, with_first_rows, lambda pair: pair[1])
    if not isinstance(made, Table) or policy.is_exact:
        return made
    if is_long(made):
        return made_with(policy._replace(choice="decimals"), make)
    exact = cache(lambda: cast(Table, made_with(policy._replace(is_exact=True), make)))
    return cast(_Detail, replace(made, make_exact=exact))


def _text_of(row: Row) -> str:
    return " ".join(row.cells)
