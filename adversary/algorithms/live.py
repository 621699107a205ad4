"""For intervals that are chosen only after the earlier ones are colored, so that no endpoint is known in advance."""

from bisect import bisect_right
from functools import reduce
from operator import or_

from adversary.algorithms.online import Palette
from adversary.algorithms.points import FAR_LEFT, Point, extent
from adversary.values.interval import Interval

COLORS_PER_LEVEL = 3  # An interval meets at most two others of its level.


class Paint:
    """The line, cut at every endpoint so far. Each stretch has a bit for each color that covers it.

    >>> paint = Paint()
    >>> paint.add(Interval.parse("[0,1]"), 0), paint.add(Interval.parse("[1,2)"), 1)
    (None, None)
    >>> paint.under(Interval.parse("[0,2]")), paint.under(Interval.parse("(1,2)"))
    ([1, 3, 2, 0], [2])
    """

    def __init__(self) -> None:
        self._starts: list[Point] = [FAR_LEFT]
        self._colors = [0]

    def copy(self) -> "Paint":
        twin = Paint()
        twin._starts, twin._colors = self._starts.copy(), self._colors.copy()
        return twin

    def under(self, interval: Interval) -> list[int]:
        first, last = extent(interval)
        return self._colors[bisect_right(self._starts, first) - 1 : bisect_right(self._starts, last)]

    def add(self, interval: Interval, color: int) -> None:
        first, (*place, nudge) = extent(interval)
        start, stop, bit = self._cut(first), self._cut((*place, nudge + 1)), 1 << color
        self._colors[start:stop] = [colors | bit for colors in self._colors[start:stop]]

    def _cut(self, point: Point) -> int:
        at = bisect_right(self._starts, point)
        if self._starts[at - 1] == point:
            return at - 1
        self._starts.insert(at, point)
        self._colors.insert(at, self._colors[at - 1])
        return at


class LiveKiersteadTrotter:
    """It gives the colors of `KiersteadTrotter`, which is faster on dense instances, but needs the endpoints first."""

    def __init__(self) -> None:
        self._paint, self._palette = Paint(), Palette()

    def color(self, interval: Interval) -> int:
        stretches, level, settled = self._paint.under(interval), 1, 0
        while level != settled:
            settled = level
            for colors in stretches:
                while (colors & (1 << COLORS_PER_LEVEL * level) - 1).bit_count() >= level:
                    level += 1
        taken, color = reduce(or_, stretches), COLORS_PER_LEVEL * (level - 1)
        while taken >> color & 1:
            color += 1
        self._paint.add(interval, color)
        return self._palette.number(color)
