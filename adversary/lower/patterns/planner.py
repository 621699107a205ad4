"""Composes staircases, repetition and caps into the smallest wall for an omega and a number of colors."""

from collections.abc import Iterator, Sequence
from itertools import count

from adversary.lower.patterns.blueprint import Blueprint
from adversary.lower.patterns.cap import Cap
from adversary.lower.patterns.staircase import staircase_wall
from adversary.lower.patterns.walls import Wall, repeated

# Each further omega of nesting more than triples the size, so walls that can be built at a larger omega than this are
# repetitions of small ones, under the few caps that make up the remainder.
SMALL_OMEGA = 16
CAPS_ON_A_LARGE_WALL = 3


class Planner:
    def __init__(self, caps: Sequence[Cap]) -> None:
        self._caps = caps
        self._known: dict[tuple[int, int, int], Blueprint[Wall] | None] = {}

    def smallest(self, omega: int, colors: int, caps_left: int = CAPS_ON_A_LARGE_WALL) -> Blueprint[Wall] | None:
        """A wall with exactly `colors` colors within `omega`, if these parts make one."""
        if colors <= 0:
            return Blueprint(0, list)
        if omega <= SMALL_OMEGA:
            caps_left = CAPS_ON_A_LARGE_WALL
        key = omega, colors, caps_left
        if key not in self._known:
            self._known[key] = min(filter(None, self._candidates(*key)), key=lambda plan: plan.size, default=None)
        return self._known[key]

    def most_colors(self, omega: int) -> int:
        """For an omega up to `SMALL_OMEGA`."""
        return next(colors for colors in count() if not self.smallest(omega, colors + 1))

    def _candidates(self, omega: int, colors: int, caps_left: int) -> Iterator[Blueprint[Wall] | None]:
        if colors < 2 * omega:
            yield staircase_wall(omega, colors)
        for small in range(1, min(omega // 2, SMALL_OMEGA) + 1):
            yield self._repeated(small, omega // small, colors)
        for cap in self._caps:
            if caps_left and cap.load <= omega:
                yield self._capped(cap, omega, colors, caps_left - 1)

    def _repeated(self, omega: int, times: int, colors: int) -> Blueprint[Wall] | None:
        part = self.smallest(omega, -(-colors // times))
        return part and Blueprint(times * part.size, lambda: _cut(repeated(part.build(), times), colors))

    def _capped(self, cap: Cap, omega: int, colors: int, caps_left: int) -> Blueprint[Wall] | None:
        parts = []
        for socket in cap.sockets:
            part = self.smallest(omega - socket.load, colors - socket.depth, caps_left)
            if part is None:
                return None
            parts.append(part)
        size = sum(brick.depth < colors for brick in cap.bricks) + sum(part.size for part in parts)
        return Blueprint(size, lambda: _cut(cap.over([part.build() for part in parts]), colors))


def _cut(wall: Wall, colors: int) -> Wall:
    return [brick for brick in wall if brick.depth < colors]
