"""The job of `worst-order`: the searches that suit the input, taking turns until the order meets the bound."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from adversary.algorithms.specs import load_algorithm
from adversary.lower.orders import layers, shuffling
from adversary.lower.orders.ceilings import tighten
from adversary.lower.orders.cooling import SMALL, anneal
from adversary.lower.orders.record import Ceiling, Efforts, Order, Record, greedy_coloring
from adversary.lower.orders.solving import ask_solver
from adversary.plugins.spec import Spec
from adversary.values.instance import Instance
from adversary.values.limits import Limits
from adversary.values.verdict import Evidence
from adversary.values.witness import Graph
from adversary.verifier.replay import cliques, first_fit, integer_ranges

MAX_EDGES = 3_000_000  # With more, intervals are searched without their graph.

Shares = Iterator[tuple[float, Efforts]]  # Each search, after its share of the effort.


@dataclass(frozen=True)
class Reordering:
    subject: Instance | Graph
    ceiling: Ceiling
    algorithm: Spec | None
    engine: str
    seed: int
    limits: Limits

    def run(self, report: Callable[[Order | Ceiling | str], None]) -> None:
        given = list(range(len(self.subject.vertices if isinstance(self.subject, Graph) else self.subject)))
        record = Record(Order(given, 0), self.ceiling, len, report)
        if isinstance(self.subject, Graph):
            searches = self._on_graph([sorted(near) for near in self.subject.neighbors()], record)
        else:
            searches = self._on_intervals(self.subject, record)
        shares = {efforts: share for share, efforts in searches}
        spent, total = dict.fromkeys(shares, 0.0), 0.0
        while spent and not record.is_settled:
            efforts = min(spent, key=spent.__getitem__)
            if (effort := next(efforts, None)) is None:
                del spent[efforts]
                continue
            spent[efforts] += effort / shares[efforts]
            if (total := total + effort) > 0.1:
                report(f"{record.best.colors} colors, of at most {record.ceiling.colors}")
                total = 0

    @property
    def _seeds(self) -> range:
        return range(self.seed, self.seed + self.limits.workers)

    def _on_graph(self, neighbors: list[list[int]], record: Record) -> Shares:
        record.count = lambda order: max(greedy_coloring(neighbors, order))
        _open(record, list(map(len, neighbors)))
        limits = [len(near) + 1 for near in neighbors]
        record.bound(max(limits), Evidence.THEOREM, "1 + the greatest degree")
        yield 0.3, tighten(neighbors, limits, record)
        if len(neighbors) <= layers.MAX_VERTICES:
            yield 2 if len(neighbors) <= SMALL else 0.1, layers.peel(neighbors, record)
        yield 1, anneal(neighbors, record, self._seeds)
        if isinstance(self.subject, Graph):
            groups = [[a, b] for a, near in enumerate(neighbors) for b in (a, *near) if a <= b]
        else:
            groups = cliques(self.subject)
        yield 0.25, ask_solver(neighbors, groups, limits, record, self.engine, self.seed, self.limits.memory)

    def _on_intervals(self, instance: Instance, record: Record) -> Shares:
        starts, ends = integer_ranges(instance)
        by_start, by_end = sorted(starts), sorted(ends)
        degrees = [bisect_right(by_start, b) - bisect_left(by_end, a) - 1 for a, b in zip(starts, ends, strict=True)]
        algorithm = load_algorithm(self.algorithm, seconds=self.limits.seconds)

        def coloring_of(order: list[int]) -> list[int]:
            return (algorithm.coloring if self.algorithm else first_fit)(Instance(map(instance.__getitem__, order)))

        record.count = lambda order: len(set(coloring_of(order)))
        _open(record, degrees)
        has_graph = sum(degrees) <= 2 * MAX_EDGES
        if has_graph and not self.algorithm:
            yield from self._on_graph(_neighbors(starts, ends), record)
            return
        for seed in self._seeds:
            yield 1 / self.limits.workers, shuffling.shuffle(coloring_of, record, seed)
        if len(instance) <= shuffling.MAX_TO_LIST:
            yield 2, shuffling.try_every_order(instance, record)
        if has_graph:  # What is bad for FirstFit is often bad for others.
            yield 0.2, anneal(_neighbors(starts, ends), record, self._seeds)


def _open(record: Record, degrees: list[int]) -> None:
    """The given order, and the one that puts the vertices with the fewest neighbors first, as a wall does."""
    record.offer(range(len(degrees)))
    record.offer(sorted(range(len(degrees)), key=degrees.__getitem__))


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
