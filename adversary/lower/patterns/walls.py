"""Walls on whole cells, measured from the top, so that one fits under another unchanged."""

from collections.abc import Iterator
from typing import NamedTuple

from adversary.values.family import Family
from adversary.values.interval import CLOSED, Ends, Interval


class Brick(NamedTuple):
    depth: int  # How many colors below the top.
    first: int
    last: int


Wall = list[Brick]  # Its first cell is 0. Without its deepest layers it is still a wall.


def width(wall: Wall) -> int:
    return 1 + max((brick.last for brick in wall), default=0)


def repeated(wall: Wall, times: int) -> Wall:
    """Multiplies the colors and omega by `times`."""
    return [Brick(depth * times + copy, first, last) for depth, first, last in wall for copy in range(times)]


def in_arrival_order(wall: Wall) -> Wall:
    return sorted(wall, key=lambda brick: (-brick.depth, brick.first))


def plain_ends(family: Family) -> Ends:
    """The ends for a pattern that needs only one kind."""
    return CLOSED if CLOSED in family.ends else family.ends[0]


def integer_intervals(wall: Wall, ends: Ends = CLOSED) -> Iterator[Interval]:
    return (Interval.of_cells(first, last, ends) for _, first, last in in_arrival_order(wall))
