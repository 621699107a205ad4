"""The algorithm of Kierstead and Trotter: at most 3 omega - 2 colors, for intervals of any length."""

from collections import defaultdict
from collections.abc import Iterable

from adversary.algorithms.first_fit import FirstFit
from adversary.algorithms.online import Palette
from adversary.algorithms.points import Point, extent
from adversary.values.errors import BadInput
from adversary.values.interval import Interval

MAX_SIZE = 200_000


class KiersteadTrotter:
    """An arrival gets the least level m at which none of its points lies in m earlier intervals of level at most m.

    Each level is colored by FirstFit from its own palette. The endpoints are given in advance, unpaired and unordered,
    only to lay out a table: no color depends on them.
    """

    def __init__(self, firsts: Iterable[Point], lasts: Iterable[Point]) -> None:
        from adversary.algorithms.loads import Loads  # It loads numpy.

        # Every endpoint gets a slot of its own. At a tie, starts go first, so that touching intervals still meet.
        ends = sorted([(point, False) for point in firsts] + [(point, True) for point in lasts])
        if len(ends) > 2 * MAX_SIZE:
            raise BadInput(f"it is limited to {MAX_SIZE:,} intervals, not {len(ends) // 2:,}")
        self._slots: dict[tuple[Point, bool], list[int]] = defaultdict(list)
        for slot, end in enumerate(ends):
            self._slots[end].append(slot)
        # Among equal endpoints a later arrival reaches further, since `Loads` learns from the intervals within one.
        for (_, is_end), slots in self._slots.items():
            slots.sort(reverse=is_end)
        self._loads = Loads(len(ends))
        self._levels: dict[int, FirstFit] = defaultdict(FirstFit)
        self._palette = Palette()

    def color(self, interval: Interval) -> int:
        first, last = extent(interval)
        start, end = self._slots[first, False].pop(), self._slots[last, True].pop()
        level = self._loads.least_level(start, end)
        self._loads.add(start, end, level)
        return self._palette.number((level, self._levels[level].color_extent(first, last)))
