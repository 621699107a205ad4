"""FirstFit, online, with O(log n) amortized binary searches for each interval.

Each color leaves gaps on the line, and an arrival takes the least color with a gap around it. A binary tree over the
colors keeps at each node the gaps below it that no other contains. Gaps only shrink, so none enters a node twice.
"""

from bisect import bisect_left, bisect_right

from adversary.algorithms.points import FAR_LEFT, FAR_RIGHT, Point, extent
from adversary.values.interval import Interval

Gap = tuple[Point, Point]  # What lies strictly between the two.


class FirstFit:
    """
    >>> algorithm = FirstFit()
    >>> [algorithm.color(Interval.parse(text)) for text in ("[0,1]", "[1,2]", "(1,2)")]
    [1, 2, 1]
    """

    def __init__(self) -> None:
        self._root = _Colors(1)

    def color(self, interval: Interval) -> int:
        return self.color_extent(*extent(interval))

    def color_extent(self, first: Point, last: Point) -> int:
        if not self._root.has_room(first, last):
            full = self._root
            self._root = _Colors(2 * full.count)
            self._root.halves = full, _Colors(full.count)
        color, node, path = 1, self._root, []
        while node.count > 1:
            path.append(node)
            low, high = node.halves = node.halves or (_Colors(node.count // 2), _Colors(node.count // 2))
            node, color = (low, color) if low.has_room(first, last) else (high, color + low.count)
        gap = node.split(first, last)
        for ancestor in reversed(path):
            if not ancestor.withdraw(gap):
                break
        return color


class _Colors:
    """A range of colors and its maximal gaps. As none contains another, both lists of ends are sorted."""

    __slots__ = ("count", "halves", "lefts", "rights")

    def __init__(self, count: int) -> None:
        self.count = count
        self.halves: tuple[_Colors, ...] = ()
        self.lefts, self.rights = [FAR_LEFT], [FAR_RIGHT]

    def has_room(self, first: Point, last: Point) -> bool:
        return last < self.rights[bisect_left(self.lefts, first) - 1]

    def split(self, first: Point, last: Point) -> Gap:
        """Puts an interval into a single color, and returns the gap that is gone."""
        place = bisect_left(self.lefts, first) - 1
        gap = self.lefts[place], self.rights[place]
        self.rights.insert(place, first)
        self.lefts.insert(place + 1, last)
        return gap

    def withdraw(self, gap: Gap) -> bool:
        """Replaces a gap that one half has lost by those that it hid. Returns whether anything changed."""
        place = bisect_left(self.lefts, gap[0])
        if place == len(self.lefts) or (self.lefts[place], self.rights[place]) != gap:
            return False
        reached = self.rights[place - 1] if place else FAR_LEFT
        next_left = self.lefts[place + 1] if place + 1 < len(self.lefts) else FAR_RIGHT
        lefts, rights = [], []
        while reached != FAR_RIGHT:
            left, reached = self._first_gap_past(reached)
            if left >= next_left:
                break
            lefts.append(left)
            rights.append(reached)
        self.lefts[place : place + 1], self.rights[place : place + 1] = lefts, rights
        return (lefts, rights) != ([gap[0]], [gap[1]])

    def _first_gap_past(self, point: Point) -> Gap:
        """Of the halves' gaps that end after the point, the one that starts first; at a tie, the longer."""
        low, high = self.halves
        i, j = bisect_right(low.rights, point), bisect_right(high.rights, point)
        if (low.lefts[i], high.rights[j]) < (high.lefts[j], low.rights[i]):
            return low.lefts[i], low.rights[i]
        return high.lefts[j], high.rights[j]
