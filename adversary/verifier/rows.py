"""An optimal coloring, whose classes are called rows."""

from collections.abc import Sequence
from heapq import heappop, heappush

from adversary.values.interval import Interval
from adversary.verifier.replay import integer_ranges


def optimal_rows(intervals: Sequence[Interval]) -> list[int]:
    """Each arrival's row, from 1 to omega.

    A sweep by start (closed before open, then by arrival) puts each in the lowest row where it meets nothing.
    """
    starts, ends = integer_ranges(intervals)
    rows = [0] * len(intervals)
    free: list[int] = []
    busy: list[tuple[int, int]] = []
    for arrival in sorted(range(len(intervals)), key=starts.__getitem__):
        while busy and busy[0][0] < starts[arrival]:
            heappush(free, heappop(busy)[1])
        rows[arrival] = heappop(free) if free else len(busy) + 1
        heappush(busy, (ends[arrival], rows[arrival]))
    return rows
