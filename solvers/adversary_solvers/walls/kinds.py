"""The kinds of layer that a wall on some ground could need."""

import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from adversary_solvers.walls.ground import Ground

EXAMINED_PER_KIND = 10


class Kind(NamedTuple):
    placements: tuple[int, ...]
    missed: frozenset[int]  # The supported placements to which it gives no support.

    def respects(self, rank: Mapping[int, int]) -> bool:
        """Whether, of the placements that have a rank, all that it holds outrank all that it misses."""
        lowest_held = min((rank[p] for p in self.placements if p in rank), default=len(rank))
        return all(rank.get(p, -1) < lowest_held for p in self.missed)


def layer_kinds(
    ground: Ground,
    may_precede: Callable[[int, int], bool] = lambda first, second: True,
    costs_no_more: Callable[[int, int], bool] | None = None,
    barred: Collection[int] = (),
    ranking: Sequence[int] = (),
    most: int = sys.maxsize,
) -> list[Kind] | None:
    """Those that support the top, hold no barred placement and respect the ranking. None if there are over `most`.

    `costs_no_more(q, p)` says that no constraint minds q in the place of p, nor p left out. It allows pruning.
    """
    near, placements = ground.near, [p for p in range(len(ground.near)) if p not in barred]
    cliques_of = [frozenset(n for n, clique in enumerate(ground.cliques) if p in clique) for p in range(len(near))]
    serves = [frozenset(q for q in near[p] & ground.supported if may_precede(p, q)) for p in range(len(near))]

    def disjoint_sets(chosen: tuple[int, ...], candidates: list[int]) -> Iterator[tuple[int, ...]]:
        yield chosen
        for index, p in enumerate(candidates):
            yield from disjoint_sets((*chosen, p), [q for q in candidates[index + 1 :] if q not in near[p]])

    def missed_by(layer: Iterable[int]) -> frozenset[int]:
        return ground.supported.difference(*(serves[p] for p in layer))

    def worth_adding(outer: list[int], missed: frozenset[int], cheaper: Callable[[int, int], bool]) -> list[int]:
        # An unsupported placement only serves to support. One that supports nothing can go. Another can replace it
        # that supports as much, costs no more, and lies in no further clique, so that it meets nothing more.
        kept: list[int] = []
        for p in sorted(outer, key=lambda p: (len(cliques_of[p]), -len(serves[p] & missed))):
            wanted = serves[p] & missed
            if wanted and not any(
                wanted <= serves[q] and cliques_of[q] <= cliques_of[p] and cheaper(q, p) for q in kept
            ):
                kept.append(p)
        return kept

    def candidates() -> Iterator[tuple[Kind, bool]]:
        unsupported = frozenset(placements) - ground.supported
        for inner in disjoint_sets((), [p for p in placements if p in ground.supported]):
            outer, missed = sorted(unsupported.difference(*(near[p] for p in inner))), missed_by(inner)
            if costs_no_more:
                outer = worth_adding(outer, missed, costs_no_more)
            for added in disjoint_sets((), outer):
                is_lean = not costs_no_more or all(missed_by(set(added) - {p}) & missed & serves[p] for p in added)
                yield Kind(inner + added, missed & missed_by(added)), is_lean

    rank, kinds = {p: place for place, p in enumerate(ranking)}, list[Kind]()
    for examined, (kind, is_lean) in enumerate(candidates()):
        if is_lean and kind.placements and ground.top not in kind.missed and kind.respects(rank):
            kinds.append(kind)
        if len(kinds) > most or examined > EXAMINED_PER_KIND * most:
            return None
    return kinds
