"""What every construction offers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Protocol

from adversary.values.family import Family
from adversary.values.interval import CLOSED, Ends, Interval


@dataclass(frozen=True)
class Blueprint:
    """An instance that is counted, but not yet built. It has at most `size` intervals."""

    size: int
    build: Callable[[], Iterator[Interval]]


class Construction(Protocol):
    def most_colors(self, family: Family, omega: int) -> int:
        """The most colors that it forces, at any size; 0 if it has nothing in this family."""

    def blueprint(self, family: Family, omega: int, colors: int) -> Blueprint | None:
        """Its smallest instance with at least `colors` colors, up to `most_colors`; None if far too large to count."""


def plain_ends(family: Family) -> Ends:
    """The ends for a pattern that needs only one kind."""
    return CLOSED if CLOSED in family.ends else family.ends[0]
