"""Many small sets at once: one set per row, 64 members per column."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from explorer.engine.control import checkpoint
from explorer.engine.numeric.types import Indices, Mask

Bitsets: TypeAlias = NDArray[np.uint64]
_BITS = np.uint64(1) << np.arange(64, dtype=np.uint64)


def with_member(sets: Bitsets, member: int, where: Mask | slice) -> Bitsets:
    """Return a copy in which the chosen sets also hold `member`."""
    word, bit = divmod(member, 64)
    grown = sets.copy() if word < sets.shape[1] else np.pad(sets, ((0, 0), (0, 1)))
    column = grown[:, word]
    column[where] |= _BITS[bit]
    return grown


def first_members(count: int) -> Bitsets:
    """Return the single set {0, …, count − 1}."""
    words = [(1 << min(64, count - start)) - 1 for start in range(0, count, 64)]
    return np.array([words], np.uint64)


def sizes(sets: Bitsets) -> Indices:
    """Return the number of members of each set."""
    counts = np.bitwise_count(sets)
    if sets.shape[-1] == 1:
        return np.asarray(counts[..., 0].astype(np.intp))
    return np.asarray(counts.sum(axis=-1, dtype=np.intp))


def members(sets: Bitsets, count: int) -> Mask:
    """Return a matrix that says in row i and column j whether set i holds j."""
    as_bytes = np.ascontiguousarray(sets, "<u8").view(np.uint8)
    return np.unpackbits(as_bytes, axis=1, count=count, bitorder="little").view(np.bool_)


def pairs_differing_in_one(sets: Bitsets, below: int) -> Indices:
    """Return the pairs of equally large sets that agree once each gives up one member less than `below`.

    No member is larger than `below`, which all of the sets hold.
    """
    if sets.shape[1] == 1 and len(sets) and below + len(sets).bit_length() <= 64:
        return _pairs_within_a_word(sets[:, 0] ^ _BITS[below])
    owners, dropped = members(sets, below).nonzero()
    keys = sets[owners]
    keys[np.arange(len(keys)), dropped >> 6] ^= _BITS[dropped & 63]
    checkpoint()
    order = keys[:, 0].argsort() if keys.shape[1] == 1 else np.lexsort(keys.T)
    checkpoint()
    keys, owners = keys[order], owners[order]
    equal = (keys[1:] == keys[:-1]).all(axis=1).nonzero()[0]
    return np.column_stack([owners[equal], owners[equal + 1]])


def _pairs_within_a_word(sets: Bitsets) -> Indices:
    """Return the same pairs for sets that leave room in one word for their own index.

    Each key carries its owner in its low bits, since sorting numbers is several times quicker than ranking them.
    """
    shift = len(sets).bit_length()
    rest = sets << np.uint64(shift)
    tagged = rest | np.arange(len(sets), dtype=np.uint64)
    table = np.empty((int(sets[0]).bit_count(), len(sets)), np.uint64)
    for row in table:
        lowest = rest & -rest
        rest ^= lowest
        np.bitwise_xor(tagged, lowest, out=row)
    keys = table.ravel()
    keys.sort()
    checkpoint()
    equal = ((keys[1:] ^ keys[:-1]) < _BITS[shift]).nonzero()[0]
    owners = np.column_stack([keys[equal], keys[equal + 1]]) & (_BITS[shift] - np.uint64(1))
    return np.asarray(owners, np.intp)
