"""FirstFit for large instances: clique by clique if they are sparse, and otherwise one color at a time.

Color 1 goes to the earliest arrival, then to the earliest that fits in the gap on either side of it, and so on.
Color 2 is the same on what remains. For the two outer gaps only one end of an arrival matters, and a tournament finds
the earliest in log(n) steps. In dense instances nearly all arrivals land there. For an inner gap, a k-d tree over
(start, end) takes about log(n) steps if few arrivals fit or lengths are alike, and at worst about sqrt(n).
"""

from array import array
from collections.abc import MutableSequence, Sequence

_LEAF = 32  # So few arrivals are tried one by one.
_MOST_CLIQUES, _MOST_COLORS = 100, 2000  # Cliques of the average arrival. Beyond either, the layers are quicker.


def sweep(starts: Sequence[int], ends: Sequence[int]) -> list[int]:
    """The events from left to right: n where range n starts, and n + size where it ends. At a tie, starts go first."""
    points = [*starts, *ends]
    return sorted(range(len(points)), key=points.__getitem__)


def color_by_layers(starts: Sequence[int], ends: Sequence[int], events: Sequence[int] = ()) -> list[int]:
    """FirstFit's colors for closed integer ranges in arrival order. `events` is their sweep, if that is at hand."""
    colors = _by_cliques(events or sweep(starts, ends))
    return _by_layers(starts, ends) if colors is None else colors


def _by_cliques(events: Sequence[int]) -> list[int] | None:
    """Ranges meet if and only if they share a maximal clique. Each clique keeps a bit for each color in it."""
    size = len(events) // 2
    passed = [0] * (2 * size)  # For each start and each end, the cliques that have ended.
    cliques, is_growing = 0, False
    for event in events:
        if event < size:
            is_growing = True
        elif is_growing:
            cliques, is_growing = cliques + 1, False
        passed[event] = cliques
    firsts, stops = passed[:size], passed[size:]
    if sum(stops) - sum(firsts) > _MOST_CLIQUES * size:
        return None
    used, colors = [0] * cliques, []
    for run in map(range, firsts, stops):
        taken = 0
        for clique in run:
            taken |= used[clique]
        free = ~taken & (taken + 1)
        for clique in run:
            used[clique] |= free
        colors.append(color := free.bit_length())
        if color > _MOST_COLORS:
            return None
    return colors


def _by_layers(starts: Sequence[int], ends: Sequence[int]) -> list[int]:
    colors = [0] * len(starts)
    starts, ends = _packed(starts), _packed(ends)
    leftward, rightward = _Tournament(ends), _Tournament([-start for start in starts])
    everyone = _Box(range(len(colors)), starts, ends, colors, by_start=True)
    lengths = [end - start for start, end in zip(starts, ends, strict=True)]
    by_length = sorted(range(len(colors)), key=lengths.__getitem__, reverse=True)  # Most gaps are too short for any.

    def take(arrival: int) -> None:
        colors[arrival] = color
        leftward.remove(arrival)
        rightward.remove(arrival)

    color = 0
    for first in range(len(colors)):
        if colors[first]:
            continue
        color += 1
        take(first)
        left, right, gaps = starts[first], ends[first], []
        while (arrival := leftward.earliest_below(left)) is not None:
            take(arrival)
            gaps.append((ends[arrival], left, everyone))
            left = starts[arrival]
        while (arrival := rightward.earliest_below(-right)) is not None:
            take(arrival)
            gaps.append((right, starts[arrival], everyone))
            right = ends[arrival]
        while gaps:
            after, before, box = gaps.pop()
            while colors[by_length[-1]] and len(by_length) > 1:
                by_length.pop()
            if before - after > lengths[by_length[-1]]:
                box = box.around(after, before)
                if (arrival := box.earliest_between(after, before, len(colors))) < len(colors):
                    take(arrival)
                    gaps += (after, starts[arrival], box), (ends[arrival], before, box)
    return colors


def _packed(numbers: Sequence[int]) -> MutableSequence[int]:
    """A long list points all over the memory, while an array stays in the processor's cache."""
    try:
        return array("q", numbers) if len(numbers) > 100 else list(numbers)
    except OverflowError:
        return list(numbers)


class _Tournament:
    """Node n has the least key of its children 2n and 2n + 1. Leaves are in arrival order."""

    def __init__(self, keys: Sequence[int]) -> None:
        self.leaves = 1 << (len(keys) - 1).bit_length()
        self.gone = max(keys)  # No bound is beyond it, as an interval starts no later than it ends.
        self.least = least = _packed([self.gone] * self.leaves + [*keys] + [self.gone] * (self.leaves - len(keys)))
        for node in range((self.leaves + len(keys) - 1) // 2, 0, -1):
            left, right = least[2 * node], least[2 * node + 1]
            least[node] = left if left < right else right

    def earliest_below(self, bound: int) -> int | None:
        least, leaves, node = self.least, self.leaves, 1
        if least[1] >= bound:
            return None
        while node < leaves:
            node *= 2
            if least[node] >= bound:
                node += 1
        return node - leaves

    def remove(self, arrival: int) -> None:
        least, node, key = self.least, self.leaves + arrival, self.gone
        while node and least[node] != key:
            least[node] = key
            if least[node ^ 1] < key:
                key = least[node ^ 1]
            node //= 2


class _Box:
    """A node of the k-d tree. It is split, and rid of colored arrivals, only when a search needs to look inside."""

    __slots__ = ("arrivals", "by_start", "colors", "earliest", "ends", "first_end", "halves", "last_start", "starts")

    def __init__(
        self, arrivals: Sequence[int], starts: Sequence[int], ends: Sequence[int], colors: list[int], by_start: bool
    ) -> None:
        self.starts, self.ends, self.colors, self.by_start = starts, ends, colors, by_start
        self.arrivals = _packed(arrivals) if len(arrivals) > _LEAF else sorted(arrivals)
        self.halves: tuple[_Box, ...] = ()
        self.earliest = min(arrivals)  # No arrival in here that still lacks a color is earlier.
        self.last_start, self.first_end = max(map(starts.__getitem__, arrivals)), min(map(ends.__getitem__, arrivals))

    def around(self, after: int, before: int) -> "_Box":
        """A small box that holds all that this one has in the gap, and so in every part of the gap."""
        box = self
        while box.halves:
            one, other = box.halves
            if other.last_start <= after or other.first_end >= before:
                box = one
            elif one.last_start <= after or one.first_end >= before:
                box = other
            else:
                break
        return box

    def earliest_between(self, after: int, before: int, best: int) -> int:
        """The earliest arrival with no color that lies in the gap, or `best` if that is earlier."""
        starts, ends, colors, arrival = self.starts, self.ends, self.colors, self.earliest
        if arrival < best and after < starts[arrival] and ends[arrival] < before and not colors[arrival]:
            return arrival
        if len(self.arrivals) > _LEAF:
            self._split()
        if self.halves:
            one, other = self.halves
            if other.earliest < one.earliest:
                one, other = other, one
            if one.last_start > after and one.first_end < before and one.earliest < best:
                best = one.earliest_between(after, before, best)
            if other.last_start > after and other.first_end < before and other.earliest < best:
                best = other.earliest_between(after, before, best)
            self.earliest = one.earliest if one.earliest < other.earliest else other.earliest
            return best
        if arrival < len(colors) and colors[arrival]:
            self.arrivals = [arrival for arrival in self.arrivals if not colors[arrival]]
            self.earliest = self.arrivals[0] if self.arrivals else len(colors)
        for arrival in self.arrivals:
            if arrival >= best:
                break
            if after < starts[arrival] and ends[arrival] < before and not colors[arrival]:
                return arrival
        return best

    def _split(self) -> None:
        ordered = sorted(self.arrivals, key=(self.starts if self.by_start else self.ends).__getitem__)
        halves = ordered[: len(ordered) // 2], ordered[len(ordered) // 2 :]
        self.halves = tuple(_Box(half, self.starts, self.ends, self.colors, not self.by_start) for half in halves)
        self.arrivals = []
