"""Where each endpoint lies on the page: to scale if every interval then stays legible, else in order."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from adversary.pictures.scene import text_width
from adversary.values.interval import Interval

POINT = 4  # The width of an endpoint. A closed end covers it, and an open end leaves it bare.
LEAST_GAP = 9
EASY_WIDTH = 560
WIDEST_TO_SCALE = 1400
LONGEST_EASY_BAR = 110


@dataclass(frozen=True)
class Axis:
    bands: dict[Fraction, tuple[float, float]]  # For each endpoint, from left to right, the strip that stands for it.
    to_scale: bool

    @property
    def right(self) -> float:
        return max(right for _, right in self.bands.values())

    def middle(self, point: Fraction) -> float:
        return sum(self.bands[point]) / 2

    def reach(self, interval: Interval) -> tuple[float, float]:
        """Two bars overlap horizontally exactly if their intervals meet."""
        left, right = self.bands[interval.left], self.bands[interval.right]
        return left[not interval.left_closed], right[interval.right_closed]

    def ticks(self, size: float) -> list[tuple[float, str]]:
        """Labels that do not collide, with preference for the simplest numbers."""
        taken: list[tuple[float, float]] = []
        ticks = []
        for point in sorted(self.bands, key=lambda point: point.denominator):
            x, text = self.middle(point), _short(point)
            half = text_width(text, size) / 2 + 3
            place = bisect(taken, (x - half, x + half))
            if all(right <= x - half or x + half <= left for left, right in taken[max(place - 1, 0) : place + 1]):
                taken.insert(place, (x - half, x + half))
                ticks.append((x, text))
        return sorted(ticks)


def axis_for(intervals: Sequence[Interval], origin: float, shortest_bar: float, also: Sequence[Fraction] = ()) -> Axis:
    points = sorted({end for interval in intervals for end in (interval.left, interval.right)}.union(also))
    if shortest := min(interval.length for interval in intervals):
        span = points[-1] - points[0]
        closest = min(b - a for a, b in pairwise(points))
        needed = max(Fraction(shortest_bar + POINT) / shortest, LEAST_GAP / closest)
        # Past the widest page, a wall stays to scale if spacing it by order would save little.
        if needed * span <= max(WIDEST_TO_SCALE, (shortest_bar + POINT) * len(points)):
            unit = max(needed, min(EASY_WIDTH / span, LONGEST_EASY_BAR / shortest))
            lefts = {point: origin + float((point - points[0]) * unit) for point in points}
            return Axis({point: (x, x + POINT) for point, x in lefts.items()}, to_scale=True)
    return _in_order(intervals, points, origin, shortest_bar)


def _in_order(intervals: Sequence[Interval], points: list[Fraction], origin: float, shortest_bar: float) -> Axis:
    lefts_of: dict[Fraction, set[Fraction]] = defaultdict(set)
    for interval in intervals:
        lefts_of[interval.right].add(interval.left)
    gap = max(LEAST_GAP, min(EASY_WIDTH / len(points), LONGEST_EASY_BAR))
    bands: dict[Fraction, tuple[float, float]] = {}
    x = origin
    for point in points:
        x = max([x, *(bands[left][1] + shortest_bar for left in lefts_of[point] - {point})])
        bands[point] = x, x + (shortest_bar if point in lefts_of[point] else POINT)
        x = bands[point][1] + gap
    return Axis(bands, to_scale=False)


def _short(point: Fraction) -> str:
    if max(abs(point.numerator), point.denominator) < 10**10 and len(str(point)) <= 10:
        return str(point)
    rounded = f"{(Decimal(point.numerator) / point.denominator).normalize():.4g}"
    return rounded if Fraction(rounded) == point else f"\N{ALMOST EQUAL TO}{rounded}"
