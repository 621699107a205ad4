"""What an online algorithm is."""

from collections.abc import Hashable
from typing import Protocol, runtime_checkable

from adversary.values.interval import Interval


@runtime_checkable
class OnlineAlgorithm(Protocol):
    """Sees one interval at a time, and cannot take a color back. One object colors one instance."""

    def color(self, interval: Interval) -> int:
        """A positive integer that no earlier neighbor of the interval was given."""


class Palette:
    """Numbers an algorithm's own names for colors 1, 2, 3, ... in order of first use."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}

    def number(self, name: Hashable) -> int:
        return self._numbers.setdefault(name, len(self._numbers) + 1)
