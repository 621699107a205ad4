"""2w-1 colors from intervals of one length and one kind of ends."""

from collections.abc import Iterator
from fractions import Fraction

from adversary.lower.patterns.blueprint import Blueprint
from adversary.lower.patterns.walls import Brick, Wall, in_arrival_order, plain_ends
from adversary.values.family import Family
from adversary.values.interval import CLOSED, Ends, Interval


class Staircase:
    """A clique of staggered steps, above pairs of intervals whose gap is too narrow to hold a step."""

    def most_colors(self, family: Family, omega: int) -> int:
        return 2 * omega - 1

    def blueprint(self, family: Family, omega: int, colors: int) -> Blueprint[Iterator[Interval]]:
        plan, length = staircase_wall(omega, colors), family.shortest or Fraction(1)
        return Blueprint(plan.size, lambda: _equal_intervals(plan.build(), length, plain_ends(family)))


def staircase_wall(omega: int, colors: int) -> Blueprint[Wall]:
    """For at most 2 omega - 1 colors."""
    steps = min(omega, colors)
    pairs = colors - steps
    return Blueprint(steps + 2 * pairs, lambda: _bricks(steps, pairs))


def _bricks(steps: int, pairs: int) -> Wall:
    # Pair p meets the steps up to p with its left brick, and the later ones with its right.
    starts = [(step, pairs + max(pairs - step, 0)) for step in range(steps)]
    starts += [(steps + pairs - 1 - p, start) for p in range(pairs) for start in (p, p + 2 * pairs + 1)]
    return [Brick(depth, start, start + pairs) for depth, start in starts]


def _equal_intervals(wall: Wall, length: Fraction, ends: Ends) -> Iterator[Interval]:
    # A cell is a grid point for closed intervals, and the gap between two grid points for all others.
    cells = wall[0].last - wall[0].first + 1
    step = length / (max(cells - 1, 1) if ends == CLOSED else cells)
    return (Interval(first * step, first * step + length, *ends) for _, first, _ in in_arrival_order(wall))
