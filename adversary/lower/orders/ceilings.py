"""Upper bounds on the colors of any order, from the graph alone."""

from collections.abc import Iterable

from adversary.lower.orders.orders import Neighbors, Orders, greedy_coloring
from adversary.values.steps import Steps, Working
from adversary.values.verdict import Evidence

VISITS_PER_EFFORT = 4_000_000


def stair(limits: Iterable[int]) -> int:
    """The greatest k such that distinct vertices, each within its limit, can take the colors 1 to k.

    >>> stair([1, 1, 5, 2])
    3
    """
    height = 0
    for limit in sorted(limits):
        height += limit > height
    return height


def tighten(neighbors: Neighbors, limits: list[int], orders: Orders) -> Steps:
    """Lowers `limits`, which bound the color of each vertex, until they are stable."""
    degrees = list(map(len, neighbors))
    effort = (sum(degrees) + 5 * len(degrees)) / VISITS_PER_EFFORT
    # The colors that are used only once form a clique, and a clique is no larger than any coloring.
    clique = max(greedy_coloring(neighbors, sorted(range(len(degrees)), key=degrees.__getitem__, reverse=True)))
    yield from orders.bound((len(degrees) + clique) // 2, Evidence.THEOREM, "colors used only once form a clique")
    before = None
    while limits != before:
        before = limits.copy()
        # A neighbor of a lower color got that color without this vertex, so it is at most the neighbor's degree.
        below = list(map(min, limits, degrees))
        limits[:] = [
            min(was, 1 + stair(map(below.__getitem__, near))) for was, near in zip(before, neighbors, strict=True)
        ]
        yield from orders.bound(max(limits), Evidence.THEOREM, "too few neighbors can have the lower colors")
        yield Working(effort)
