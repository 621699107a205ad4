"""FirstFit and omega, exactly."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from itertools import accumulate, chain, count
from operator import attrgetter

from adversary.values.errors import InternalError
from adversary.values.interval import Interval
from adversary.verifier.layers import color_by_layers, sweep

SMALL = 200  # Intervals. The definitions look at every pair.


def first_fit_by_definition(intervals: Sequence[Interval]) -> list[int]:
    """Each arrival takes the least color that no earlier neighbor has. `first_fit` gives the same, fast."""
    colors, given_to = list[int](), defaultdict[Interval, list[int]](list)
    for interval in intervals:
        taken = {color for earlier, given in given_to.items() if earlier.meets(interval) for color in given}
        colors.append(next(color for color in count(1) if color not in taken))
        given_to[interval].append(colors[-1])
    return colors


def omega_by_definition(intervals: Sequence[Interval]) -> int:
    """Intervals share a point if and only if they all meet the one of them that starts last."""
    by_start = sorted(Counter(intervals).items(), key=lambda each: (each[0].left, not each[0].left_closed))
    loads = (sum(n for each, n in by_start[:size] if each.meets(last)) for size, (last, _) in enumerate(by_start, 1))
    return max(loads, default=0)


def omega_and_coloring(intervals: Sequence[Interval]) -> tuple[int, list[int]]:
    """For a small instance, the plain definitions must say the same as the fast code."""
    events = sweep(*(ranges := integer_ranges(intervals)))
    fast = _load_along(events), color_by_layers(*ranges, events)
    if len(intervals) <= SMALL and fast != (omega_by_definition(intervals), first_fit_by_definition(intervals)):
        raise InternalError(f"the verifier's two replays disagree on {' '.join(map(str, intervals))}")
    return fast


def first_fit(intervals: Sequence[Interval]) -> list[int]:
    return color_by_layers(*integer_ranges(intervals))


def omega(intervals: Sequence[Interval]) -> int:
    return greatest_load(*integer_ranges(intervals))


def integer_ranges(intervals: Sequence[Interval]) -> tuple[list[int], list[int]]:
    """Starts and ends of closed integer ranges that meet exactly where the intervals do."""
    (lefts, below_left), (rights, below_right) = (_ratios(map(attrgetter(end), intervals)) for end in ("left", "right"))
    if (largest := max(below_left + below_right, default=1)) > 1:
        # Two fractions with denominators below 2**b differ by more than 4**-b, so this rounding keeps them apart.
        shift = 2 * largest.bit_length()
        lefts = [(above << shift) // below for above, below in zip(lefts, below_left, strict=True)]
        rights = [(above << shift) // below for above, below in zip(rights, below_right, strict=True)]
    # The factor 3 leaves room for "just after" an open start and "just before" an open end.
    starts = [3 * x + (not i.left_closed) for x, i in zip(lefts, intervals, strict=True)]
    ends = [3 * x - (not i.right_closed) for x, i in zip(rights, intervals, strict=True)]
    return starts, ends


def _ratios(values: Iterable[Fraction]) -> tuple[list[int], list[int]]:
    flat = list(chain.from_iterable(map(Fraction.as_integer_ratio, values)))
    return flat[::2], flat[1::2]


def greatest_load(starts: Sequence[int], ends: Sequence[int]) -> int:
    return _load_along(sweep(starts, ends))


def _load_along(events: Sequence[int]) -> int:
    size = len(events) // 2
    return max(accumulate([1 if event < size else -1 for event in events]), default=0)


def cliques(intervals: Sequence[Interval]) -> list[list[int]]:
    """The maximal sets of arrivals that share a point, from left to right."""
    present: set[int] = set()
    found, growing = [], False
    for event in sweep(*integer_ranges(intervals)):
        is_end, index = divmod(event, len(intervals))
        if is_end and growing:
            found.append(sorted(present))
        present ^= {index}
        growing = not is_end
    return found


def first_fit_on_graph(neighbors: Sequence[Collection[int]]) -> list[int]:
    """The colors of the vertices 0, 1, 2, ... when they arrive in that order."""
    colors: list[int] = []
    for vertex, near in enumerate(neighbors):
        taken = {colors[other] for other in near if other < vertex}
        colors.append(next(color for color in count(1) if color not in taken))
    return colors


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
