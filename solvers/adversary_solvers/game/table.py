"""What is known of the boards seen so far. An entry is one word, so threads share the table without a lock.

A board's value is the least depth at which it has not failed, 0 if it is new, or WON plus the length of its win.
From the top, an entry has 48 bits of the key, 4 for the work that it saves, and 12 for the value.
"""

import numpy as np
from numpy.typing import NDArray

from adversary_solvers.game.words import Words, at, below, length, pointer
from adversary_solvers.numeric.compiling import compiled

Array = NDArray[np.int64]

WON = -1024
WAYS = 4  # Entries to a bucket.


@compiled
def _bucket(table: Words, size: int, key: int) -> Words:
    bits = length(size // WAYS) - 1
    return at(table, (key >> 64 - bits & below(bits)) * WAYS)


@compiled
def look_up(table: Words, size: int, key: int) -> int:
    bucket, value = _bucket(table, size, key), 0
    for way in range(WAYS):
        entry = bucket[way]
        value = (entry & 0xFFF) + WON if (entry ^ key) >> 16 == 0 else value
    return value


@compiled
def store(table: Words, size: int, key: int, value: int, work: int) -> None:
    """A win outlasts every failure."""
    bucket, chosen = _bucket(table, size, key), 0
    for way in range(WAYS):
        entry = bucket[way]
        if (entry ^ key) >> 16 == 0:
            if (entry & 0xFFF) + WON < min(value, 0):
                return
            chosen = way
            break
        if entry & 0xF000 < bucket[chosen] & 0xF000:
            chosen = way
    worth = 15 if value < 0 else min(14, 1 + length(work) // 2)
    bucket[chosen] = key & ~0xFFFF | worth << 12 | value - WON


@compiled
def forget(entries: Array, key: int) -> None:
    bucket = _bucket(pointer(entries), len(entries), key)
    for way in range(WAYS):
        if (bucket[way] ^ key) >> 16 == 0:
            bucket[way] = 0


@compiled
def copy_entries(old: Array, new: Array) -> None:
    """The new table is larger, so each of its buckets gets entries from just one of the old."""
    for entry in old:
        bucket, way = _bucket(pointer(new), len(new), entry), 0
        while way < WAYS - 1 and bucket[way]:
            way += 1
        if entry:
            bucket[way] = entry
