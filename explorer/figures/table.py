"""A table whose rows are worked out when they are looked at, so that its length costs nothing."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from explorer.figures.style import Links, Role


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

    @classmethod
    def of(cls, header: Sequence[str], rows: Sequence[Row]) -> "Table":
        """Return a table of rows that exist already."""
        return cls(tuple(header), len(rows), rows.__getitem__)

    @classmethod
    def lazy(cls, header: Sequence[str], length: int, row: Callable[[int], Row]) -> "Table":
        """Return a table that makes each row on demand and caches the recent ones."""
        return cls(tuple(header), length, lru_cache(maxsize=256)(row))

    @classmethod
    def saying(cls, sentence: str) -> "Table":
        """Return a table that holds only a message."""
        return cls.of([""], [Row((sentence,), role=Role.MUTED)])

    def __iter__(self) -> Iterator[Row]:
        return map(self.row, range(self.length))
