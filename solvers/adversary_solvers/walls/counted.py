"""A wall as a count for each kind of layer. Its size does not depend on the number of colors.

Rank the supported placements by their highest use. A layer that holds q and misses p lies above every use of p,
so q outranks p. Conversely, layers that respect a ranking form a wall: stack them by their lowest-ranked placement.
This removes the symmetry between layers, and lets CP-SAT's LP do the counting.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations, islice
from typing import NamedTuple

from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.boolean import Slot
from adversary_solvers.walls.ground import Ground

MAX_KINDS = 6000
MAX_SUPPORTED = 100  # The ranking takes a clause for every three placements.


class Kind(NamedTuple):
    placements: tuple[int, ...]
    missed: frozenset[int]  # The supported placements that it does not meet.


def layer_kinds(ground: Ground, prune: bool = True) -> list[Kind] | None:
    """Every layer that a wall could need, or None if there are too many to count."""
    if len(ground.supported) > MAX_SUPPORTED:
        return None
    cliques_of = [frozenset(n for n, c in enumerate(ground.cliques) if p in c) for p in range(len(ground.near))]

    def disjoint_sets(chosen: tuple[int, ...], candidates: list[int]) -> Iterator[tuple[int, ...]]:
        yield chosen
        for index, p in enumerate(candidates):
            yield from disjoint_sets((*chosen, p), [q for q in candidates[index + 1 :] if q not in ground.near[p]])

    def not_met(placements: Iterable[int], layer: tuple[int, ...]) -> frozenset[int]:
        return frozenset(placements).difference(*(ground.near[p] for p in layer))

    def worth_adding(outer: list[int], missed: frozenset[int]) -> list[int]:
        # An unsupported placement only serves to support. Another can replace it that supports as much
        # and lies in no further clique, and one that supports nothing can go.
        serves = {p: ground.near[p] & missed for p in outer}
        kept: list[int] = []
        for p in sorted(outer, key=lambda p: (len(cliques_of[p]), -len(serves[p]))):
            if serves[p] and not any(serves[p] <= serves[q] and cliques_of[q] <= cliques_of[p] for q in kept):
                kept.append(p)
        return kept

    def kinds() -> Iterator[Kind]:
        unsupported = set(range(len(ground.near))) - ground.supported
        for inner in disjoint_sets((), sorted(ground.supported)):
            outer = sorted(not_met(unsupported, inner))
            if prune:
                outer = worth_adding(outer, not_met(ground.supported, inner))
            for layer in disjoint_sets(inner, outer):
                yield Kind(layer, not_met(ground.supported, layer))

    found = list(islice(kinds(), 3 * MAX_KINDS))
    useful = [kind for kind in found if kind.placements and ground.top not in kind.missed]
    return useful if len(found) < 3 * MAX_KINDS and len(useful) <= MAX_KINDS else None


class CountedWall:
    def __init__(self, ground: Ground, kinds: list[Kind]) -> None:
        self.ground = ground
        self.formula = Formula()
        self.formula.wants_lp = True
        self.tops = [] if ground.top is None else [ground.top]
        self.counts = {self.formula.new(ground.capacity or ground.colors): kind for kind in kinds}
        self.outranks = self._rank_placements()
        self._respect_ranking()
        self._count_layers()
        self._limit_load()
        self._limit_size()
        self.split = self._comparisons_of_distinct_pairs()

    def _rank_placements(self) -> dict[tuple[int, int], int]:
        supported = sorted(self.ground.supported)
        outranks = {}
        for p, q in combinations(supported, 2):
            outranks[p, q] = self.formula.new()
            outranks[q, p] = -outranks[p, q]
        for p, q, r in combinations(supported, 3):
            self.formula.add(outranks[p, q], outranks[q, r], outranks[r, p])
            self.formula.add(outranks[q, p], outranks[r, q], outranks[p, r])
        for (p, _), literal in outranks.items():
            if p == self.ground.top:
                self.formula.add(literal)
        if self.ground.mirrored:
            # Of a wall and its mirror image, one ranks these two this way.
            self.formula.add(outranks[self.ground.mirrored])
        return outranks

    def _respect_ranking(self) -> None:
        ruled_out: dict[tuple[int, int], dict[int, int]] = {}
        for count, kind in self.counts.items():
            for held in self.ground.supported.intersection(kind.placements):
                for missed in kind.missed:
                    ruled_out.setdefault((missed, held), {})[count] = 1
        for pair, counts in ruled_out.items():
            self.formula.add_sum(counts, 0, 0, only_if=[self.outranks[pair]])

    def _count_layers(self) -> None:
        layers = self.ground.colors - len(self.tops)
        self.formula.add_sum(dict.fromkeys(self.counts, 1), layers, layers)

    def _limit_load(self) -> None:
        for clique in map(set, self.ground.cliques if self.ground.capacity else ()):
            covering = {count: 1 for count, kind in self.counts.items() if not clique.isdisjoint(kind.placements)}
            self.formula.add_sum(covering, 0, (self.ground.capacity or 0) - (self.ground.top in clique))

    def _limit_size(self) -> None:
        if self.ground.max_size is not None:
            sizes = {count: len(kind.placements) for count, kind in self.counts.items()}
            self.formula.add_sum(sizes, 0, self.ground.max_size - len(self.tops))

    def _comparisons_of_distinct_pairs(self) -> list[int]:
        """No two share a placement, so each halves the rankings that the others leave."""
        others = sorted(self.ground.supported - {*self.tops, *(self.ground.mirrored or ())})
        half = len(others) // 2
        pairs = list(zip(others[:half], others[half:], strict=False))
        return [self.outranks[pair] for pair in pairs[::2] + pairs[1::2]]

    def decode(self, solution: Satisfied) -> list[Slot]:
        """The slots in use, lowest color first."""
        rank = dict.fromkeys(self.ground.supported, 0)
        for (p, _), literal in self.outranks.items():
            rank[p] += solution[literal]
        layers = [kind.placements for count, kind in self.counts.items() for _ in range(solution[count])]
        layers.sort(key=lambda layer: min(rank.get(p, len(rank)) for p in layer))
        return [(p, color) for color, layer in enumerate([*layers, self.tops], 1) for p in layer]
