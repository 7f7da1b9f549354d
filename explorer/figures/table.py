"""A table whose rows are worked out when they are looked at, so that its length costs nothing."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from explorer.figures.style import Links, Role


class Row(NamedTuple):
    cells: tuple[str, ...]
    links: Links = ()
    role: Role = Role.INK
    is_heading: bool = False  # one cell across the whole table


@dataclass(frozen=True, eq=False)
class Table:
    header: tuple[str, ...]
    length: int
    row: Callable[[int], Row]

    @classmethod
    def of(cls, header: Sequence[str], rows: Sequence[Row]) -> "Table":
        return cls(tuple(header), len(rows), rows.__getitem__)

    @classmethod
    def lazy(cls, header: Sequence[str], length: int, row: Callable[[int], Row]) -> "Table":
        return cls(tuple(header), length, lru_cache(maxsize=256)(row))

    @classmethod
    def saying(cls, sentence: str) -> "Table":
        return cls.of([""], [Row((sentence,), role=Role.MUTED)])

    def __iter__(self) -> Iterator[Row]:
        return map(self.row, range(self.length))
