"""The built-in constraints. They use nothing that a plug-in could not."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement

from adversary.rules.constraint import Constraint, Reduction
from adversary.rules.statements import ArriveBy, Forbid, Limit
from adversary.rules.view import WallView
from adversary.values.errors import BadInput
from adversary.values.instance import Instance
from adversary.values.numbers import exact, whole


def max_intervals(most: int) -> Limit:
    """At most this many intervals."""
    return Limit(most)


def max_open(most: int) -> Limit:
    """At most this many open intervals."""
    return Limit(most, where=lambda i: i.is_open)


def max_closed(most: int) -> Limit:
    """At most this many closed intervals."""
    return Limit(most, where=lambda i: i.is_closed)


def max_twins(most: int) -> Constraint:
    """No interval is equal to more than this many others; 0 forbids repeats."""
    return _Copies(most + 1) if whole("max-twins", most, least=0) else Forbid(lambda a, b: a == b)


@dataclass(frozen=True)
class _Copies(Constraint):
    most: int
    survives = frozenset(Reduction)

    def holds(self, instance: Instance) -> bool:
        return all(copies <= self.most for copies in Counter(instance).values())

    def encode(self, wall: WallView) -> None:
        for placement in wall.placements:
            wall.at_most(self.most, [placement])


@dataclass(frozen=True)
class MaxSpan(Constraint):
    """The leftmost and the rightmost endpoint are at most this far apart."""

    width: Fraction | int
    survives = frozenset(Reduction)

    def __post_init__(self) -> None:
        if exact(self.width) < 0:
            raise BadInput(f"max-span must not be negative, as {self.width} is")

    def holds(self, instance: Instance) -> bool:
        return instance.span <= self.width

    def encode(self, wall: WallView) -> None:
        for pair in combinations_with_replacement(wall.placements, 2):
            if not self.holds(Instance(pair)):
                wall.forbid(pair)


def proper() -> Forbid:
    """No interval lies strictly within another."""
    return Forbid(lambda a, b: a.contains(b) and not b.contains(a))


def left_to_right() -> ArriveBy:
    """Intervals arrive by their start, closed before open at the same start."""
    return ArriveBy(lambda i: (i.left, not i.left_closed))


def by_end() -> ArriveBy:
    """Intervals arrive by their end, open before closed at the same end."""
    return ArriveBy(lambda i: (i.right, i.right_closed))


def longest_first() -> ArriveBy:
    """A longer interval arrives before a shorter one."""
    return ArriveBy(lambda i: -i.length)


def shortest_first() -> ArriveBy:
    """A shorter interval arrives before a longer one."""
    return ArriveBy(lambda i: i.length)


def open_first() -> ArriveBy:
    """All open intervals arrive before the others."""
    return ArriveBy(lambda i: not i.is_open)


def closed_first() -> ArriveBy:
    """All closed intervals arrive before the others."""
    return ArriveBy(lambda i: not i.is_closed)


BUILT_INS: dict[str, Callable[..., Constraint]] = {
    "max-intervals": max_intervals,
    "max-open": max_open,
    "max-closed": max_closed,
    "max-twins": max_twins,
    "max-span": MaxSpan,
    "proper": proper,
    "left-to-right": left_to_right,
    "by-end": by_end,
    "longest-first": longest_first,
    "shortest-first": shortest_first,
    "open-first": open_first,
    "closed-first": closed_first,
}
