"""Searches for a worst order that know nothing of the algorithm but the colors that it gives."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import count
from math import log
from random import Random

from adversary.algorithms.scores import effort_to_color, spread
from adversary.lower.orders.orders import Orders
from adversary.values.steps import Steps, Working
from adversary.values.verdict import Evidence

MAX_TO_LIST = 12


def shuffle(coloring_of: Callable[[list[int]], list[int]], orders: Orders, seed: int) -> Steps:
    """Anneals by moving one arrival at a time, in ever longer rounds, from the best and from chance in turn."""
    random, size = Random(seed), len(orders.best)
    for turn in count():
        order = random.sample(range(size), size) if turn % 3 == 2 else orders.best
        score, moves, hot = 0, int(20 * size * 1.3**turn), random.choice((0.5, 1.5, 4))
        for move in range(moves):
            moved = order.copy()
            arrival = moved.pop(random.randrange(size))
            moved.insert(random.randrange(size), arrival)
            coloring = coloring_of(moved)
            if (colors := len(set(coloring))) > orders.colors:
                yield from orders.if_better(moved, "local search")
            if (new := spread(coloring) + 4 * colors) >= score + hot * 0.2 ** (move / moves) * log(1 - random.random()):
                order, score = moved, new
            yield Working(effort_to_color(size))


def try_every_order(kinds: Sequence[Hashable], orders: Orders) -> Steps:
    """Arrivals of one kind are equal, so they keep their order."""

    def every(arrived: list[int], waiting: list[int]) -> Iterator[list[int]]:
        if not waiting:
            yield arrived
        for arrival in {kinds[each]: each for each in waiting}.values():
            yield from every([*arrived, arrival], [each for each in waiting if each != arrival])

    for order in every([], list(range(len(kinds)))):
        yield from orders.if_better(order, "local search")
        yield Working(effort_to_color(len(kinds)))
    yield from orders.bound(orders.colors, Evidence.SOLVER, "every order was tried")
