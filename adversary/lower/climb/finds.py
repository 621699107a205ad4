"""The small finds that a climb keeps, and the larger instances that their copies make."""

from collections.abc import Iterator
from math import ceil
from random import Random
from typing import NamedTuple

from adversary.values.instance import Instance

MAX_KEPT = 60
MOST_COMBINED = 400  # Intervals. A find has some fifty combinations, and each must be colored.


class Find(NamedTuple):
    instance: Instance
    load: int
    colors: frozenset[int]  # Which colors, since finds with different ones add up side by side.

    def is_as_good_as(self, other: "Find") -> bool:
        is_no_larger = len(self.instance) <= len(other.instance)
        return self.load <= other.load and (
            self.colors > other.colors or (self.colors == other.colors and is_no_larger)
        )


class Finds:
    def __init__(self, random: Random) -> None:
        self._random = random
        self._kept: list[Find] = []

    def would_keep(self, find: Find) -> bool:
        return not any(kept.is_as_good_as(find) for kept in self._kept)

    def keep(self, find: Find) -> None:
        self._kept = [find, *(kept for kept in self._kept if not find.is_as_good_as(kept))]
        if len(self._kept) > MAX_KEPT:
            self._kept.remove(min(self._kept, key=lambda kept: len(kept.colors) - self.most(kept.load)))

    def most(self, load: int) -> int:
        return max((len(kept.colors) for kept in self._kept if kept.load <= load), default=0)

    def good(self, load: int) -> Instance:
        """One of the best within the load."""
        fitting = [kept for kept in self._kept if kept.load <= load]
        drawn = self._random.choices(fitting, k=6) if fitting else []
        return max(drawn, key=lambda kept: len(kept.colors)).instance if drawn else Instance()

    def combinations(self, find: Find, omega: int) -> Iterator[Instance]:
        one = find.instance
        for times in {min(2, omega // find.load), omega // find.load} - {1}:
            yield Instance(one * times)
            yield one.repeated(times)
        small = [kept for kept in self._kept if len(kept.instance) <= MOST_COMBINED]
        others = self._random.sample(small, min(len(small), 8))
        for other in (find, *others) if len(one) <= MOST_COMBINED else ():
            for first, second in ((one, other.instance), (other.instance, one)):
                # Whole shifts keep an instance on its grid.
                beside = ceil(max(i.right for i in first) - min(i.left for i in second)) + 1
                yield Instance(first + second.shifted(beside))
                if find.load + other.load <= omega:
                    yield Instance(first + second)
                    yield Instance(first + second.shifted(beside - 1 - self._random.randint(0, ceil(first.span))))
