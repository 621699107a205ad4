"""The proof of 5w in docs/proofs/five.md, run on one instance: a point whose load is a fifth of the colors or more.

A round needs only that no count exceeds w, and raising w lowers no worth. So w may be the highest count so far.
The page's weights 1, 2, 2 are 1, x, x/(x-1) for credit that fades by x at each column. Their sum is least at x = 2.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from adversary.values.errors import InternalError
from adversary.values.interval import Interval
from adversary.verifier.center import Count
from adversary.verifier.replay import integer_ranges


class Column(NamedTuple):
    place: int  # Among the points, from the left.
    colors: int  # Its count: how many of the colors so far hold it.
    is_live: bool


@dataclass(frozen=True)
class CliquePoints:
    """One point for each maximal clique, so that every interval holds one."""

    points: list[Fraction]
    places: list[range]  # By arrival, the points that it holds.

    @classmethod
    def of(cls, intervals: Sequence[Interval]) -> "CliquePoints":
        starts, ends = integer_ranges(intervals)
        events = sorted((x, is_end, n) for is_end, xs in enumerate((starts, ends)) for n, x in enumerate(xs))
        turns = [(x, a, b) for (x, is_end, a), (_, is_next_end, b) in pairwise(events) if is_next_end > is_end]
        marks = [x for x, _, _ in turns]
        places = [range(bisect_left(marks, a), bisect_right(marks, b)) for a, b in zip(starts, ends, strict=True)]
        return cls([(intervals[a].left + intervals[b].right) / 2 for _, a, b in turns], places)

    def rounds(self, coloring: Sequence[int]) -> Iterator[list[Column]]:
        """The columns after each color, from the lowest up. `coloring` is FirstFit's."""
        layers: list[list[range]] = [[] for _ in range(max(coloring))]
        for places, color in zip(self.places, coloring, strict=True):
            layers[color - 1].append(places)
        columns = [Column(place, 0, True) for place in range(len(self.points))]
        for layer in layers:
            columns = after_round(columns, {place for places in layer for place in places})
            yield columns


def count_by_columns(intervals: Sequence[Interval], coloring: Sequence[int], omega: int) -> Count:
    """
    >>> count = count_by_columns([Interval.unit(0), Interval.unit(1)], [1, 2], omega=2)
    >>> print(count.center, count.bound)
    1 10
    """
    cliques, rounds = CliquePoints.of(intervals), []
    for columns in cliques.rounds(coloring):
        live, highest = sum(column.is_live for column in columns), max(columns, key=lambda column: column.colors)
        rounds.append((live, len(columns) - live, highest.colors))
    center = cliques.points[highest.place]
    # Counted afresh, so that the answer does not rest on the rounds.
    holders = {coloring[n]: n for n, interval in enumerate(intervals) if interval.meets(Interval(center, center))}
    if len(rounds) > 5 * len(holders):
        raise InternalError(
            f"the proof of 5w fails: {center} lies in {len(holders)} intervals, of {len(rounds)} colors"
        )
    clique = tuple(holders[color] for color in sorted(holders, reverse=True))
    points: tuple[Fraction, ...] = (center,)
    shares = tuple({holders[color]: points} if color in holders else {} for color in range(1, len(rounds) + 1))
    return Count(clique, center, points, shares, omega, "intervals of any length", 5 * len(clique), tuple(rounds))


def after_round(columns: Sequence[Column], covered: set[int]) -> list[Column]:
    """The new color holds the places in `covered`."""
    highest = max(column.colors for column in columns)  # It stands for w.
    live = [-1, *(column.place for column in columns if column.is_live), -1]
    backing = {
        place: (left in covered, right in covered)
        for left, place, right in zip(live, live[1:], live[2:], strict=False)
        if place not in covered
    }
    unbacked = {place for place, sides in backing.items() if not any(sides)}
    columns = [Column(c.place, c.colors, False) if c.place in unbacked else c for c in columns]
    # The steps go from left to right, so what a column sees on its right has not changed yet.
    from_right = [*accumulate(reversed(columns), _passed, initial=highest)][::-1]
    done, from_left = list[Column](), [highest]
    at = 0
    while at < len(columns):
        column, stop = columns[at], at + 1
        kept = [column]
        if column.is_live and column.place in backing:
            on_left, on_right = backing[column.place]
            start = len(done)
            while on_left and done[start - 1].place not in covered:
                start -= 1
            while on_right and columns[stop].place not in covered:
                stop += 1
            seen = (from_left[-1], from_right[at + 1]) if on_left and on_right else None
            kept = _treated(done[start:], column, columns[at + 1 : stop], seen)
            del done[start:], from_left[start + 1 :]
        for each in kept:
            done.append(each)
            from_left.append(_passed(from_left[-1], each))
        at = stop
    return [Column(c.place, c.colors + 1, c.is_live) if c.place in covered else c for c in done]


def _passed(faded: int, column: Column) -> int:
    """The faded sum beyond the column, rounded up. The steps only ask whether it exceeds a whole number."""
    return max(column.colors, (column.colors + faded + 1) // 2 if column.is_live else faded)


def _treated(left: list[Column], column: Column, right: list[Column], seen: tuple[int, int] | None) -> list[Column]:
    """What the steps 1 to 4 leave of a column and its loose ghosts. If it is backed on both sides, it sees `seen`."""
    g, h = (max([column, *side], key=lambda each: each.colors) for side in (left, right))
    if seen is None:
        return [(g if left else h)._replace(is_live=True)]
    if g is column:
        return [column, *right]
    if h is column:
        return [*left, column]
    if seen[0] > g.colors + 2 * (h.colors - column.colors) or seen[1] > h.colors + 2 * (g.colors - column.colors):
        return [*left, column, *right]
    return [g._replace(is_live=True), h._replace(is_live=True)]
