"""The built-in constraints. They use nothing that a plug-in could not."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise
from typing import Any

from adversary.rules.constraint import Constraint, Reduction
from adversary.rules.view import WallView
from adversary.values.errors import BadInput
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.numbers import exact, whole


@dataclass(frozen=True)
class _Limit(Constraint):
    most: int
    survives = frozenset(Reduction)

    def __post_init__(self) -> None:
        whole("the argument of a max- constraint", self.most, least=0)


class MaxIntervals(_Limit):
    """At most this many intervals."""

    def counts(self, interval: Interval) -> bool:
        return True

    def holds(self, instance: Instance) -> bool:
        return sum(map(self.counts, instance)) <= self.most

    def encode(self, wall: WallView) -> None:
        wall.at_most(self.most, [placement for placement in wall.placements if self.counts(placement)])


class MaxOpen(MaxIntervals):
    """At most this many open intervals."""

    def counts(self, interval: Interval) -> bool:
        return interval.is_open


class MaxClosed(MaxIntervals):
    """At most this many closed intervals."""

    def counts(self, interval: Interval) -> bool:
        return interval.is_closed


class MaxTwins(_Limit):
    """No interval is equal to more than this many others; 0 forbids repeats."""

    def holds(self, instance: Instance) -> bool:
        return all(copies <= self.most + 1 for copies in Counter(instance).values())

    def encode(self, wall: WallView) -> None:
        for placement in wall.placements:
            wall.at_most(self.most + 1, [placement])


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


class _Sorted(Constraint):
    survives = frozenset({Reduction.DROP, Reduction.SHIFT})

    def key(self, interval: Interval) -> Any:
        raise NotImplementedError

    def holds(self, instance: Instance) -> bool:
        return all(self.key(earlier) <= self.key(later) for earlier, later in pairwise(instance))

    def encode(self, wall: WallView) -> None:
        wall.arrive_by(self.key)


class LeftToRight(_Sorted):
    """Intervals arrive by their start, closed before open at the same start."""

    def key(self, interval: Interval) -> Any:
        return interval.left, not interval.left_closed


class OpenFirst(_Sorted):
    """All open intervals arrive before the others."""

    def key(self, interval: Interval) -> Any:
        return not interval.is_open


class ClosedFirst(_Sorted):
    """All closed intervals arrive before the others."""

    def key(self, interval: Interval) -> Any:
        return not interval.is_closed


BUILT_INS: dict[str, type[Constraint]] = {
    "max-intervals": MaxIntervals,
    "max-open": MaxOpen,
    "max-closed": MaxClosed,
    "max-twins": MaxTwins,
    "max-span": MaxSpan,
    "left-to-right": LeftToRight,
    "open-first": OpenFirst,
    "closed-first": ClosedFirst,
}
