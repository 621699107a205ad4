"""What every construction offers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from adversary.values.family import Family
from adversary.values.interval import Interval

Built = TypeVar("Built")


@dataclass(frozen=True)
class Blueprint(Generic[Built]):
    """Something that is counted, but not yet built. It has at most `size` intervals."""

    size: int
    build: Callable[[], Built]


class Construction(Protocol):
    def most_colors(self, family: Family, omega: int) -> int:
        """The most colors that it forces, at any size; 0 if it has nothing in this family."""

    def blueprint(self, family: Family, omega: int, colors: int) -> Blueprint[Iterator[Interval]] | None:
        """Its smallest instance with at least `colors` colors, up to `most_colors`; None if far too large to count."""
