"""2w-1 colors from intervals of one length and one kind of ends."""

from collections.abc import Iterator
from fractions import Fraction

from adversary.lower.patterns.blueprint import Blueprint, plain_ends
from adversary.values.family import Family
from adversary.values.interval import CLOSED, Interval


class Staircase:
    """A clique of staggered steps, above pairs of intervals whose gap is too narrow to hold a step."""

    def most_colors(self, family: Family, omega: int) -> int:
        return 2 * omega - 1

    def blueprint(self, family: Family, omega: int, colors: int) -> Blueprint:
        steps = min(omega, colors)
        pairs = colors - steps
        return Blueprint(steps + 2 * pairs, lambda: _intervals(steps, pairs, family))


def _intervals(steps: int, pairs: int, family: Family) -> Iterator[Interval]:
    # Pair p meets the steps that start in its left interval, and its right interval meets the others.
    starts = [start for p in range(pairs) for start in (p, p + 2 * pairs + 1)]
    starts += [pairs + max(pairs - step, 0) for step in reversed(range(steps))]
    # Each interval has pairs + 1 cells: grid points if it is closed, and otherwise the gaps between them.
    length, ends = family.shortest or Fraction(1), plain_ends(family)
    cell = length / (max(pairs, 1) if ends == CLOSED else pairs + 1)
    return (Interval(start * cell, start * cell + length, *ends) for start in starts)
