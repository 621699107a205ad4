"""The proof of docs/proofs/two.md on one instance: a center, and points near it of which every color holds two."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from adversary.values.errors import InternalError
from adversary.values.interval import Interval

MAX_RUNGS = 1000  # Of a longer ladder only the rungs in use are kept, which leaves the count as valid.

Share = dict[int, tuple[Fraction, ...]]  # The points that one color holds, by the index of the arrival that does.


@dataclass(frozen=True)
class Count:
    """The outcome of this proof, or of the one by columns. Arrivals are known by their index, from 0."""

    clique: tuple[int, ...]  # From the highest color down.
    center: Fraction
    points: tuple[Fraction, ...]  # Ascending. One that counts twice is listed twice.
    shares: tuple[Share, ...]  # From color 1 up.
    omega: int
    case: str  # Which intervals these points are made for.
    bound: int
    rounds: tuple[tuple[int, int, int], ...]  # By columns only: the live ones, the ghosts and the highest count.

    @property
    def colors(self) -> int:
        return len(self.shares)


def count_colors(intervals: Sequence[Interval], coloring: Sequence[int], omega: int) -> Count:
    """`coloring` is FirstFit's, and no interval is a single point.

    >>> count = count_colors([Interval.unit(0), Interval.unit(1)], [1, 2], omega=2)
    >>> print(count.center, "|", *count.points, "|", count.bound)
    1 | 0 1/2 3/2 2 | 4
    """
    lengths, kinds = {i.length for i in intervals}, {i.ends for i in intervals}
    shortest, longest = min(lengths), max(lengths)
    clique, center, nearest = find_center(intervals, coloring)
    if shortest == longest and all(left == right for left, right in kinds):
        case, points = "open and closed intervals of one length", four_points(intervals, center, longest)
    else:
        ratio, closed = longest / shortest, all(map(all, kinds))
        case = f"{'closed intervals' if closed else 'intervals with any ends'} whose lengths have ratio at most {ratio}"
        # An open end can slip between two rungs that are a whole shortest length apart.
        steps = ceil(2 * ratio) if closed else floor(2 * ratio) + 1
        points = _ladder(center, longest, steps, [intervals[index] for layer in nearest for index in layer])
    bound = len(points) * omega // 2  # A point is held at most omega times, and each color takes two of those.
    return Count(clique, center, points, shares_of(intervals, nearest, center, points), omega, case, bound, ())


def find_center(
    intervals: Sequence[Interval], coloring: Sequence[int]
) -> tuple[tuple[int, ...], Fraction, list[tuple[int, ...]]]:
    """The greedy clique, a point of it, and for each color its arrival through that point or the next on each side."""
    layers: list[list[int]] = [[] for _ in range(max(coloring))]
    for index, color in enumerate(coloring):
        layers[color - 1].append(index)
    common, clique = intervals[layers[-1][0]], dict[int, int]()
    for level in reversed(range(len(layers))):
        chosen = next((index for index in layers[level] if intervals[index].meets(common)), None)
        if chosen is not None:
            clique[level], common = chosen, _common_part(common, intervals[chosen])
    center = (common.left + common.right) / 2

    def flanks(layer: list[int]) -> tuple[int, ...]:
        left = max((index for index in layer if intervals[index].right <= center), key=lambda i: intervals[i].right)
        right = min((index for index in layer if intervals[index].left >= center), key=lambda i: intervals[i].left)
        return left, right

    nearest = [(clique[level],) if level in clique else flanks(layer) for level, layer in enumerate(layers)]
    return tuple(clique.values()), center, nearest


def four_points(intervals: Sequence[Interval], center: Fraction, length: Fraction) -> tuple[Fraction, ...]:
    epsilon = min(abs(end - center) for i in intervals for end in (i.left, i.right) if end != center) / 2
    return center - length, center - epsilon, center + epsilon, center + length


def shares_of(
    intervals: Sequence[Interval], nearest: Sequence[Sequence[int]], center: Fraction, points: Sequence[Fraction]
) -> tuple[Share, ...]:
    """Two points for each color, as near to the center as they can be."""
    middle = (bisect_left(points, center) + bisect_right(points, center)) // 2

    def held(index: int, wanted: int) -> tuple[Fraction, ...]:
        interval = intervals[index]
        first = (bisect_left if interval.left_closed else bisect_right)(points, interval.left)
        stop = (bisect_right if interval.right_closed else bisect_left)(points, interval.right)
        if stop - first < wanted:
            raise InternalError(f"the count fails: arrival {index + 1}, {interval}, holds too few of the points")
        start = min(max(middle - 1, first), stop - wanted)
        return tuple(points[start : start + wanted])

    return tuple({index: held(index, 2 // len(layer)) for index in layer} for layer in nearest)


def _ladder(center: Fraction, reach: Fraction, steps: int, users: Sequence[Interval]) -> tuple[Fraction, ...]:
    """Evenly spaced rungs from `reach` left of the center to `reach` right of it, and the center once more."""
    start, step = center - reach, 2 * reach / steps

    def first_rung(interval: Interval) -> int:
        place = (interval.left - start) / step
        return max(0, ceil(place) if interval.left_closed else floor(place) + 1)

    rungs = range(steps + 1) if steps < MAX_RUNGS else set(map(first_rung, users))
    return tuple(sorted([center, *(start + rung * step for rung in rungs)]))


def _common_part(a: Interval, b: Interval) -> Interval:
    left, left_open = max((i.left, not i.left_closed) for i in (a, b))
    right, right_closed = min((i.right, i.right_closed) for i in (a, b))
    return Interval(left, right, not left_open, right_closed)
