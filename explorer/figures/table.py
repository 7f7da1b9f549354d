"""A table whose rows are worked out when they are looked at, so that its length costs nothing."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple, TypeAlias, TypeVar, cast

from explorer.figures.diagram import Diagram
from explorer.figures.numbers import Policy, keeping_policy, with_policy
from explorer.figures.style import Links, Role

_ROWS_COMPARED = 30
_Detail = TypeVar("_Detail")
SortKey: TypeAlias = tuple[tuple[str, float], ...]  # words, and numbers with no word
_NUMBER_OR_WORD = re.compile(
    r"(?P<minus>−)?(?:∞|(?P<top>[0-9]{1,99}(?:\.[0-9]+)?)(?:/(?P<bottom>[1-9][0-9]{0,99})|·10(?P<power>⁻?[⁰¹²³⁴-⁹]+))?)"
    r"|(?P<word>[^\W0-9]+)"
)
_ORDINARY_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_EXPONENT = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


class Row(NamedTuple):
    """The cells of one row, with the links that it highlights and the role that colours it."""

    cells: tuple[str, ...]
    links: Links = ()
    role: Role = Role.INK
    is_heading: bool = False  # one cell across the whole table


@dataclass(frozen=True, eq=False)
class Table:
    """A header, a number of rows, and a function that returns the row at an index."""

    header: tuple[str, ...]
    length: int
    row: Callable[[int], Row]
    make_exact: "Callable[[], Table] | None" = None
    keeps_order: bool = False  # the order of the rows has a meaning, as in a tableau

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
    def saying(cls, sentence: str) -> "Table":
        """Return a table that holds only a message."""
        return cls.of([""], [Row((sentence,), role=Role.MUTED)])

    def __iter__(self) -> Iterator[Row]:
        return map(self.row, range(self.length))

    def in_order(self, order: Sequence[int]) -> "Table":
        """Return the table with its rows, and their exact values, in the order of these indices."""
        exact = cache(lambda: self.exact.in_order(order)) if self.make_exact else None
        return replace(self, row=lambda rank: self.row(order[rank]), make_exact=exact)


def sort_key(cell: str) -> SortKey:
    """Return what a cell is sorted by: its numbers by value and its words by the alphabet, from left to right.

    >>> sorted(["x₁₀", "∞", "≈0.4", "x₉", "1/3", "−∞", "2·10⁻⁷", "−5"], key=sort_key)
    ['−∞', '−5', '2·10⁻⁷', '1/3', '≈0.4', '∞', 'x₉', 'x₁₀']
    """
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
