"""Many small sets at once: one set per row, 64 members per column."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from explorer.engine.program import Indices, Mask

Bitsets: TypeAlias = NDArray[np.uint64]
_BITS = np.uint64(1) << np.arange(64, dtype=np.uint64)


def with_member(sets: Bitsets, member: int, where: Mask | slice) -> Bitsets:
    """A copy in which the chosen sets also hold `member`."""
    word, bit = divmod(member, 64)
    grown = sets.copy() if word < sets.shape[1] else np.pad(sets, ((0, 0), (0, 1)))
    grown[where, word] |= _BITS[bit]
    return grown


def first_members(count: int) -> Bitsets:
    """The single set {0, …, count − 1}."""
    words = [(1 << min(64, count - start)) - 1 for start in range(0, count, 64)]
    return np.array([words], np.uint64)


def sizes(sets: Bitsets) -> Indices:
    return np.asarray(np.bitwise_count(sets).sum(axis=-1, dtype=np.intp))


def members(sets: Bitsets, count: int) -> Mask:
    """Row i, column j: whether set i holds j."""
    as_bytes = np.ascontiguousarray(sets, "<u8").view(np.uint8)
    return np.unpackbits(as_bytes, axis=1, count=count, bitorder="little").view(np.bool_)


def pairs_differing_in_one(sets: Bitsets, below: int) -> Indices:
    """Pairs of equally large sets that agree once each gives up one member smaller than `below`."""
    owners, dropped = members(sets, below).nonzero()
    keys = sets[owners]
    keys[np.arange(len(keys)), dropped >> 6] ^= _BITS[dropped & 63]
    order = keys[:, 0].argsort() if keys.shape[1] == 1 else np.lexsort(keys.T)
    keys, owners = keys[order], owners[order]
    equal = (keys[1:] == keys[:-1]).all(axis=1).nonzero()[0]
    return np.column_stack([owners[equal], owners[equal + 1]])
