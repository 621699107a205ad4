"""More than 2w colors from lengths in [1, sigma], once sigma leaves room for a small nested wall."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import ceil

from adversary.constructions.blueprint import Blueprint
from adversary.constructions.nested import PLANNER
from adversary.constructions.walls import Brick, Wall, in_arrival_order, integer_intervals, repeated
from adversary.core.family import Family
from adversary.core.interval import Interval
from adversary.verifier.replay import cliques

OMEGAS = range(3, 8)  # Of the walls to squeeze. Each is built to measure it, so they stay small.


@dataclass(frozen=True)
class _Pattern:
    omega: int
    colors: int
    wall: Wall  # With one cell for each maximal clique.
    reach: int  # The greatest distance from a brick's first cell to its last.

    def most_colors(self, omega: int) -> int:
        times, rest = divmod(omega, self.omega)
        return times * self.colors + rest

    def blueprint(self, sigma: Fraction, omega: int, colors: int) -> Blueprint[Iterator[Interval]]:
        times = min(omega // self.omega, -(-colors // self.colors))
        extra = max(colors - times * self.colors, 0)  # Copies of the top, for the omega that is left over.
        return Blueprint(times * len(self.wall) + extra, lambda: self._intervals(sigma, times, extra))

    def _intervals(self, sigma: Fraction, times: int, extra: int) -> Iterator[Interval]:
        # Cells have length 1, with gaps so small that every brick can still cover the middle of each of its cells.
        step = 1 + Fraction(1, ceil(self.reach / (sigma - self.reach)))
        bricks = in_arrival_order(repeated(self.wall, times))
        for _, first, last in bricks + bricks[-1:] * extra:
            left, right = first * step, last * step + 1
            excess = max(right - left - sigma, Fraction(0))
            yield Interval(left + excess / 2, right - excess / 2)


class Squeezed:
    """The best small nested wall that fits within sigma, repeated."""

    def most_colors(self, family: Family, omega: int) -> int:
        return max((pattern.most_colors(omega) for pattern in _fitting(family, omega)), default=0)

    def blueprint(self, family: Family, omega: int, colors: int) -> Blueprint[Iterator[Interval]]:
        able = (pattern for pattern in _fitting(family, omega) if pattern.most_colors(omega) >= colors)
        return min((pattern.blueprint(_sigma(family), omega, colors) for pattern in able), key=lambda plan: plan.size)


def _sigma(family: Family) -> Fraction:
    return family.sigma if family.sigma and True in family.closed else Fraction(1)


def _fitting(family: Family, omega: int) -> Iterator[_Pattern]:
    if _sigma(family) <= 4:
        return iter(())
    patterns = (pattern for small in OMEGAS if small <= omega for pattern in _patterns(small))
    return (pattern for pattern in patterns if pattern.reach < _sigma(family))


@cache
def _patterns(omega: int) -> list[_Pattern]:
    plans = [(k, PLANNER.smallest(omega, k)) for k in range(2 * omega + 1, PLANNER.most_colors(omega) + 1)]
    walls = [(colors, _on_cliques(plan.build())) for colors, plan in plans if plan]
    return [_Pattern(omega, colors, wall, max(b.last - b.first for b in wall)) for colors, wall in walls]


def _on_cliques(wall: Wall) -> Wall:
    cells: list[list[int]] = [[] for _ in wall]
    for cell, clique in enumerate(cliques(list(integer_intervals(wall)))):
        for arrival in clique:
            cells[arrival].append(cell)
    return [Brick(brick.depth, own[0], own[-1]) for brick, own in zip(in_arrival_order(wall), cells, strict=True)]
