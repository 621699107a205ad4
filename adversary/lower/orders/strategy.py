"""The searches that suit the intervals or the graph of `worst-order`."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import partial

from adversary.algorithms.specs import load_algorithm
from adversary.lower.orders import layers, shuffling
from adversary.lower.orders.ceilings import tighten
from adversary.lower.orders.cooling import SMALL, anneal
from adversary.lower.orders.orders import Orders, greedy_coloring
from adversary.lower.orders.solving import ask_solver
from adversary.models.goal import Goal
from adversary.values.instance import Instance
from adversary.values.steps import Steps, Strategy
from adversary.values.verdict import Evidence
from adversary.values.witness import Graph
from adversary.verifier.replay import cliques, first_fit, integer_ranges

MAX_EDGES = 3_000_000  # With more, intervals are searched without their graph.


def offer(goal: Goal) -> Iterator[Strategy]:
    subject = goal.question.subject
    if isinstance(subject, Graph):
        return _on_graph(goal, [sorted(near) for near in subject.neighbors()])
    return _on_intervals(goal, subject)


def _seeds(goal: Goal) -> range:
    return range(goal.question.seed, goal.question.seed + goal.limits.workers)


def _on_graph(goal: Goal, neighbors: list[list[int]]) -> Iterator[Strategy]:
    orders = Orders(goal, len(neighbors), lambda order: max(greedy_coloring(neighbors, order)))
    question, limits = goal.question, [len(near) + 1 for near in neighbors]
    yield Strategy("the first orders", partial(_first_orders, orders, list(map(len, neighbors))))
    yield Strategy(
        "the degrees", partial(orders.bound, max(limits), Evidence.THEOREM, "1 + the greatest degree"), goal.scope
    )
    yield Strategy("limits on each color", partial(tighten, neighbors, limits, orders), goal.scope, share=0.3)
    if len(neighbors) <= layers.MAX_VERTICES:
        share = 2 if len(neighbors) <= SMALL else 0.1
        yield Strategy("dynamic programming", partial(layers.peel, neighbors, orders), goal.scope, share)
    yield Strategy("annealing", partial(anneal, neighbors, orders, _seeds(goal)))
    if isinstance(question.subject, Graph):
        groups = [[a, b] for a, near in enumerate(neighbors) for b in (a, *near) if a <= b]
    else:
        groups = cliques(question.subject)
    how = question.engine or "cpsat", question.seed, goal.limits.memory
    yield Strategy("the solver", partial(ask_solver, neighbors, groups, limits, orders, *how), goal.scope, share=0.25)


def _on_intervals(goal: Goal, instance: Instance) -> Iterator[Strategy]:
    starts, ends = integer_ranges(instance)
    by_start, by_end = sorted(starts), sorted(ends)
    degrees = [bisect_right(by_start, b) - bisect_left(by_end, a) - 1 for a, b in zip(starts, ends, strict=True)]
    spec, has_graph = goal.question.algorithm, sum(degrees) <= 2 * MAX_EDGES
    if has_graph and not spec:
        yield from _on_graph(goal, _neighbors(starts, ends))
        return
    color = load_algorithm(spec, seconds=goal.limits.seconds).coloring if spec else first_fit

    def coloring_of(order: Sequence[int]) -> list[int]:
        return color(Instance(map(instance.__getitem__, order)))

    orders = Orders(goal, len(instance), lambda order: len(set(coloring_of(order))))
    yield Strategy("the first orders", partial(_first_orders, orders, degrees))
    if len(instance) <= shuffling.MAX_TO_LIST:
        yield Strategy("every order", partial(shuffling.try_every_order, instance, orders), goal.scope, share=2)
    for seed in _seeds(goal):
        steps = partial(shuffling.shuffle, coloring_of, orders, seed)
        yield Strategy("local search", steps, share=1 / goal.limits.workers)
    if has_graph:  # What is bad for FirstFit is often bad for others.
        yield Strategy("annealing", partial(anneal, _neighbors(starts, ends), orders, _seeds(goal)), share=0.2)


def _first_orders(orders: Orders, degrees: list[int]) -> Steps:
    """The given order, and the one that puts the vertices with the fewest neighbors first, as a wall does."""
    yield from orders.if_better(range(len(degrees)), "the given order")
    yield from orders.if_better(sorted(range(len(degrees)), key=degrees.__getitem__), "the order by degree")


def _neighbors(starts: list[int], ends: list[int]) -> list[list[int]]:
    neighbors: list[list[int]] = [[] for _ in starts]
    present: list[int] = []
    for arrival in sorted(range(len(starts)), key=starts.__getitem__):
        present = [other for other in present if ends[other] >= starts[arrival]]
        for other in present:
            neighbors[other].append(arrival)
        neighbors[arrival] += present
        present.append(arrival)
    return neighbors
