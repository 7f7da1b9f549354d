"""Read and write the sizes of random problems."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from explorer.formats.errors import InputError, quoted

MAX_VARIABLES, MAX_FACES = 200, 1000


class Size(NamedTuple):
    """A size gives the dimensions of a random problem."""

    m: int  # constraints on the plan
    n: int  # variables, each with an uncertain coefficient
    p: int  # constraints on the coefficients

    @property
    def scale(self) -> int:
        """The product n × p, by which sizes are ordered and plotted."""
        return self.n * self.p

    def __str__(self) -> str:
        return f"{self.m}×{self.n}×{self.p}"


def write_sizes(sizes: Iterable[Size]) -> str:
    return ", ".join(map(str, sizes))


def read_sizes(text: str) -> tuple[Size, ...]:
    """Read a list of sizes, and return them without repeats, the smallest first. Raises `InputError`.

    >>> write_sizes(read_sizes("4 x 8 x 25; 3×5×10 3x5x10"))
    '3×5×10, 4×8×25'
    """
    spaced = re.sub(r"[\s,;]+", " ", text)
    words = re.sub(r" ?[xX×*] ?", "×", spaced).split()
    if not words:
        raise InputError("There are no sizes.", "Write them as m×n×p, such as 3x5x10, 4x8x25.")
    return tuple(sorted(set(map(_read_size, words)), key=lambda size: (size.scale, size)))


def _read_size(word: str) -> Size:
    if not re.fullmatch(r"[0-9]{1,9}(×[0-9]{1,9}){2}", word):
        raise InputError(f"{quoted(word)} is not a size.", "Write it as m×n×p, such as 3x5x10.")
    size = Size(*map(int, word.split("×")))
    if not (size.m > 0 and 1 < size.n < size.p):
        raise InputError(f"The size {size} does not have 0 < m and 1 < n < p.")
    if size.n > MAX_VARIABLES or max(size.m, size.p) > MAX_FACES:
        raise InputError(
            f"The size {size} is too large.", f"n can be up to {MAX_VARIABLES} and m and p up to {MAX_FACES}."
        )
    return size
