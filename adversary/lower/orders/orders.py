"""What the searches for a worst order share: how an order is counted, and the steps that they yield."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from adversary.models.goal import Goal
from adversary.values.steps import Lower, Order, Upper
from adversary.values.verdict import Evidence

Neighbors = Sequence[Sequence[int]]


@dataclass(frozen=True)
class Orders:
    goal: Goal
    size: int
    count: Callable[[Sequence[int]], int]

    @property
    def colors(self) -> int:
        """Those of the best order so far."""
        return self.goal.sides.lower.colors if self.goal.sides.lower else 0

    @property
    def best(self) -> list[int]:
        lower = self.goal.sides.lower
        return list(lower.example if lower and isinstance(lower.example, Order) else range(self.size))

    @property
    def ceiling(self) -> int:
        upper = self.goal.sides.upper
        return (upper and upper.colors_allowed(self.goal.omega)) or self.size

    def if_better(self, first: Sequence[int], found_by: str) -> Iterator[Lower]:
        """The arrivals that are not listed come last."""
        order = Order(dict.fromkeys([*first, *self.best]))
        if (colors := self.count(order)) > self.colors:
            yield Lower(order, found_by, colors, self.goal.omega)

    def bound(self, colors: int, evidence: Evidence, source: str) -> Iterator[Upper]:
        """No order gets more colors."""
        if colors < self.ceiling:
            yield Upper.at(self.goal.scope, self.goal.omega, colors, evidence, source)


def greedy_coloring(neighbors: Neighbors, order: Sequence[int]) -> list[int]:
    """FirstFit's color for each vertex."""
    coloring = [0] * len(neighbors)
    for vertex in order:
        taken = {0, *map(coloring.__getitem__, neighbors[vertex])}
        coloring[vertex] = next(color for color in range(len(taken) + 1) if color not in taken)
    return coloring
