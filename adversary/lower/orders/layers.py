"""The exact answer for a small graph, by dynamic programming.

The vertices of color 1 are a maximal independent set, any such set can come first, and the rest is a smaller question
of the same kind. A set of vertices is the bits of an integer.
"""

from collections.abc import Generator, Iterator

from adversary.lower.orders.ceilings import stair
from adversary.lower.orders.orders import Neighbors, Orders
from adversary.values.steps import Steps, Working
from adversary.values.verdict import Evidence

MAX_VERTICES = 60
MAX_REMEMBERED = 3_000_000  # Some 400 MB.
VISITS_PER_EFFORT = 1_500_000
SOURCE = "dynamic programming over maximal independent sets"


def peel(neighbors: Neighbors, orders: Orders) -> Steps:
    layers = _Layers(neighbors)
    while True:
        aim = orders.colors + 1
        attempt = layers.reach((1 << len(neighbors)) - 1, aim)
        try:
            while orders.colors < aim:
                yield Working(next(attempt))
                if len(layers.out_of_reach) > MAX_REMEMBERED:
                    return
        except StopIteration as ended:
            if ended.value is None:
                yield from orders.bound(aim - 1, Evidence.SOLVER, SOURCE)
                return
            yield from orders.if_better(
                [vertex for layer in ended.value for vertex in _members(layer)], "dynamic programming"
            )


class _Layers:
    def __init__(self, neighbors: Neighbors) -> None:
        self._near = [sum(1 << other for other in near) for near in neighbors]
        self._around = [near | 1 << vertex for vertex, near in enumerate(self._near)]
        self._earlier_twins = [
            sum(1 << other for other in range(vertex) if self._around[other] == around)
            for vertex, around in enumerate(self._around)
        ]
        self._visits = 0
        self.out_of_reach: dict[int, int] = {}  # The fewest colors that each set is known not to get.

    def reach(self, vertices: int, colors: int) -> Generator[float, None, list[int] | None]:
        """The first `colors` color classes of some order of these vertices, or None if none gets so many."""
        if colors == 0:
            return []
        if vertices.bit_count() < colors or self.out_of_reach.get(vertices, colors + 1) <= colors:
            self._visits += 3
            return None
        members = list(_members(vertices))
        self._visits += 2 * len(members) + 5
        if self._visits > VISITS_PER_EFFORT / 20:
            yield self._visits / VISITS_PER_EFFORT
            self._visits = 0
        # The top vertex has colors - 1 neighbors, and one of each lower color c has c: those below it, and one above.
        degrees = sorted((self._near[vertex] & vertices).bit_count() for vertex in members)
        if degrees.pop() >= colors - 1 and stair(degrees) >= colors - 1:
            for part in self._components(vertices):
                # Twins can swap, so only the first of those that are left need be tried.
                firsts = sum(1 << v for v in members if part >> v & 1 and not self._earlier_twins[v] & part)
                for layer in self._maximal_independent_sets(0, firsts, 0):
                    if (higher := (yield from self.reach(part & ~layer, colors - 1))) is not None:
                        return [layer, *higher]
        self.out_of_reach[vertices] = colors
        return None

    def _components(self, vertices: int) -> Iterator[int]:
        while vertices:
            part = fresh = vertices & -vertices
            while fresh and part != vertices:
                new = self._near[fresh.bit_length() - 1] & vertices & ~part
                part, fresh = part | new, (fresh ^ 1 << fresh.bit_length() - 1) | new
            yield part
            vertices &= ~part

    def _maximal_independent_sets(self, chosen: int, free: int, passed: int) -> Iterator[int]:
        """As Bron and Kerbosch list cliques. Each vertex that was `passed` over must still get a chosen neighbor."""
        self._visits += 3
        if not free | passed:
            yield chosen
            return
        pivot = (passed or free).bit_length() - 1
        for vertex in _members(free & self._around[pivot]):
            apart = ~self._around[vertex]
            yield from self._maximal_independent_sets(chosen | 1 << vertex, free & apart, passed & apart)
            free, passed = free ^ 1 << vertex, passed | 1 << vertex


def _members(vertices: int) -> Iterator[int]:
    while vertices:
        lowest = vertices & -vertices
        yield lowest.bit_length() - 1
        vertices ^= lowest
