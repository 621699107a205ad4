"""FirstFit for intervals that are shown one at a time. For a whole instance, the verifier's replay is quicker."""

from bisect import bisect_left

from adversary.algorithms.points import FAR_RIGHT, Point, extent
from adversary.values.interval import Interval


class FirstFit:
    """
    >>> algorithm = FirstFit()
    >>> [algorithm.color(Interval.parse(text)) for text in ("[0,1]", "[1,2]", "(1,2)")]
    [1, 2, 1]
    """

    def __init__(self) -> None:
        self._colors: list[list[Point]] = []  # For each, the first and last points of its intervals, ascending.

    def color(self, interval: Interval) -> int:
        return self.color_extent(*extent(interval))

    def color_extent(self, first: Point, last: Point) -> int:
        for color, points in enumerate(self._colors, 1):
            place = bisect_left(points, first)
            if place % 2 == 0 and last < points[place]:
                points[place:place] = first, last
                return color
        self._colors.append([first, last, FAR_RIGHT])
        return len(self._colors)
