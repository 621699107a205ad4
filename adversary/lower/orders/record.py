"""What the searches for a worst order share: the best order from below, and the best bound from above."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from adversary.values.errors import InternalError
from adversary.values.verdict import Evidence

Neighbors = Sequence[Sequence[int]]
Efforts = Iterator[float]  # A search yields the cost of each step, roughly in seconds but the same on every run.


class Order(NamedTuple):
    arrivals: list[int]  # Each by its place in what was given.
    colors: int


class Ceiling(NamedTuple):
    """No order gets more colors."""

    colors: int
    evidence: Evidence
    source: str


@dataclass
class Record:
    best: Order
    ceiling: Ceiling
    count: Callable[[list[int]], int]
    report: Callable[[Order | Ceiling | str], None]

    @property
    def is_settled(self) -> bool:
        return self.best.colors >= self.ceiling.colors

    def offer(self, first: Sequence[int]) -> None:
        """The arrivals that are not listed come last."""
        arrivals = list(dict.fromkeys([*first, *self.best.arrivals]))
        if (colors := self.count(arrivals)) > self.best.colors:
            self.best = Order(arrivals, colors)
            self.report(self.best)

    def bound(self, colors: int, evidence: Evidence, source: str) -> None:
        if colors < self.best.colors:
            raise InternalError(f"an order gets {self.best.colors} colors, against the bound {colors}: {source}")
        if colors < self.ceiling.colors:
            self.ceiling = Ceiling(colors, evidence, source)
            self.report(self.ceiling)


def greedy_coloring(neighbors: Neighbors, order: Sequence[int]) -> list[int]:
    """FirstFit's color for each vertex."""
    coloring = [0] * len(neighbors)
    for vertex in order:
        taken = {0, *map(coloring.__getitem__, neighbors[vertex])}
        coloring[vertex] = next(color for color in range(len(taken) + 1) if color not in taken)
    return coloring
