"""Plays that force their colors on every algorithm, if endpoints are real. On a grid they do what they can."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from adversary.lower.adversaries.playing import Play, Show
from adversary.values.interval import CLOSED, Interval
from adversary.values.scope import Scope

DEEPEST = 9  # The greatest omega at which Kierstead and Trotter's 4**omega intervals fit in a match.
SHORT_INTERVALS = "Chybowska-Sokół et al.'s"


def plays(scope: Scope, omega: int) -> Iterator[tuple[str, Play]]:
    """With their names, the strongest first."""
    family, sigma = scope.family, scope.family.sigma
    if family.longest is None:
        if 7 * omega / 4 < 3 * DEEPEST - 2:
            yield "Kierstead and Trotter's adversary", any_length
        # With any length allowed, a long unit makes a grid as good as real endpoints.
        unit = Fraction(1 if scope.grid == "real" else 2 ** min(omega + 20, 300))
        bench = Bench(scope, unit, 3 * unit)
    else:
        shortest, longest = extreme_lengths(scope)
        bench = Bench(scope, shortest, longest if 3 * longest <= (scope.window or 3 * longest) else shortest)
    if omega > 1 and (sigma or family.longest is None):
        if bench.longest > 2 * bench.shortest:
            yield f"{SHORT_INTERVALS} adversary for 7/4", bench.two_halves
        if bench.longest > bench.shortest:
            yield f"{SHORT_INTERVALS} adversary for 5/3", bench.both_sides
    yield "Epstein and Levy's adversary", bench.one_side


def extreme_lengths(scope: Scope) -> tuple[Fraction, Fraction]:
    """Of a family of bounded lengths, on the scope's grid."""
    if scope.grid == "real":
        return scope.family.shortest, scope.family.longest or scope.family.shortest
    steps = scope.family.steps(scope.grid)
    return Fraction(steps[-1], scope.grid), Fraction(steps[0], scope.grid)


@dataclass(frozen=True)
class Bench:
    """Each play shows a clique, fences it with intervals of new colors, and covers all that with a last clique."""

    scope: Scope
    shortest: Fraction
    longest: Fraction

    def one_side(self, show: Show, omega: int) -> None:
        """Epstein and Levy: floor(3w/2) colors, with one length."""
        length, half, tick = self.longest, (omega + 1) // 2, self._tick(self.longest)
        colors = self._clique(show, Fraction(0), length, half)
        right = self._fence(show, colors, omega - half, length + tick, 2 * length - tick, 1)
        self._clique(show, right - length, right, omega - half)

    def both_sides(self, show: Show, omega: int) -> None:
        """Chybowska-Sokół et al.: floor(5w/3) colors, with lengths up to any sigma > 1."""
        third, tick = (omega + 2) // 3, self._tick(slack := min(self.longest - self.shortest, self.shortest))
        room = slack // (2 * tick) * tick
        start, end = self.longest + room, self.longest + room + self.shortest
        colors = self._clique(show, start, end, third)
        left = self._fence(show, colors, third, start - tick, start - room, -1)
        right = self._fence(show, colors, min(third, omega - 2 * third), end + tick, end + room, 1)
        self._clique(show, left, right, omega - third)

    def two_halves(self, show: Show, omega: int) -> None:
        """Chybowska-Sokół et al.: w + 3 floor(w/2) / 2 colors, rounded up, with lengths up to any sigma > 2."""
        half, tick = omega // 2, self._tick(slack := min(self.longest - 2 * self.shortest, self.shortest))
        room = max((slack // tick - 3) // 2, 0) * tick
        start = self.longest + room
        gap, end = start + self.shortest, start + 2 * self.shortest + 3 * tick
        one = self._clique(show, start, gap, omega - half)
        left = self._fence(show, one, half, start - tick, start - room, -1)
        other = self._clique(show, gap + 3 * tick, end, omega - half)
        right = self._fence(show, other, half, end + tick, end + room, 1)
        if 2 * len(other - one) >= half:
            self._clique(show, left, right, half)
        else:  # The halves are alike, so most colors over the first are new to the second. The covers meet in the gap.
            self._clique(show, left, gap + 2 * tick, half)
            self._clique(show, gap + tick, right, half)

    def _clique(self, show: Show, left: Fraction, right: Fraction, size: int) -> set[int]:
        return {show(Interval(left, right, *self.scope.family.ends[0])) for _ in range(size)}

    def _fence(self, show: Show, colors: set[int], wanted: int, near: Fraction, far: Fraction, side: int) -> Fraction:
        """Shows a clique whose inner ends lie from `near` to `far`, until it has added `wanted` colors to `colors`.

        Those with new colors come nearer than all others. Returns the end of a cover that meets them alone.
        """
        known, new, old = len(colors), 0, 0
        while new < wanted:
            # The likelier outcome keeps most of the gap, so that numbers grow only as the algorithm surprises us.
            end = self._between(near, far, Fraction(old + 1, new + old + 2)) if old < known else near
            (color,) = self._clique(show, left := min(end, end + side * self.longest), left + self.longest, 1)
            if color in colors:
                far, old = end, old + 1
            else:
                near, new = end, new + 1
                colors.add(color)
        return near if self.scope.family.ends[0] == CLOSED else far

    def _between(self, near: Fraction, far: Fraction, share: Fraction) -> Fraction:
        """A point with few digits, about this share of the way."""
        if (grid := self.scope.grid) == "real":
            grid = 1 << int(2 / (abs(far - near) * min(share, 1 - share))).bit_length()
        return Fraction(round((near + share * (far - near)) * grid), grid)

    def _tick(self, room: Fraction) -> Fraction:
        return room / 8 if self.scope.grid == "real" else Fraction(1, self.scope.grid)


class _Stretch(NamedTuple):
    left: int
    right: int
    colors: frozenset[int]


def any_length(show: Show, omega: int) -> None:
    """Kierstead and Trotter: 3w - 2 colors."""
    _forced(show, min(omega, DEEPEST), 0)


def _forced(show: Show, omega: int, left: int) -> _Stretch:
    """Repeats the play for omega - 1 from left to right, until covers can add the colors that are still lacking.

    Neighboring copies count as one, with the colors of both. So at most eight are needed, whatever the algorithm does.
    """

    def cover(first: int, last: int) -> int:
        """It reaches to the point between two copies, where the cover of the next meets it."""
        start, end = copies[first].left - (first > 0), copies[last].right + (last < len(copies) - 1)
        return show(Interval(Fraction(start), Fraction(end)))

    if omega == 1:
        return _Stretch(left, left + 1, frozenset([show(Interval.unit(left))]))
    copies: list[_Stretch] = []
    while True:
        copies.append(_forced(show, omega - 1, copies[-1].right + 2 if copies else left))
        sets, last = [copy.colors for copy in copies], len(copies) - 1
        up_to, from_on = list(accumulate(sets, or_)), list(accumulate(sets[::-1], or_))[::-1]
        colors = up_to[-1]
        lacking, cuts = 3 * omega - 2 - len(colors), [n for n in range(last) if up_to[n] == from_on[n + 1]]
        if lacking <= 1:
            added = [cover(0, last)] if lacking == 1 else []
        elif lacking == 2 and cuts:
            added = [cover(0, cuts[0]), cover(cuts[0] + 1, last)]
        elif sets[-4:] == sets[-1:] * 4:
            added = [cover(last - 3, last - 3), cover(last, last)]
            inner = [(last - 2, last - 1)] if added[0] != added[1] else [(last - 2, last - 2), (last - 1, last - 1)]
            added += [cover(*ends) for ends in inner]
        else:
            continue
        return _Stretch(left, copies[-1].right, colors.union(added))
