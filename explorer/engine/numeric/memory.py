"""Memory management for work that makes many objects and many large temporary arrays."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

_LARGEST_REUSED_BLOCK = 32_000_000  # bytes; just below the limit of glibc


@contextmanager
def allocating_in_bulk() -> Iterator[None]:
    """Put off the search for reference cycles until the block ends, and let freed arrays be reused.

    Once glibc has seen a block of some size freed, it keeps smaller ones instead of fetching new pages for each.
    """
    np.empty(_LARGEST_REUSED_BLOCK, np.uint8)
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()
