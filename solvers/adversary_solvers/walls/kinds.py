"""The kinds of layer that a wall on some ground could need. Sets of placements are bit masks, which are quickest."""

import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache, reduce
from operator import and_, or_
from typing import NamedTuple

from adversary_solvers.walls.ground import Ground

EXAMINED_PER_KIND = 10


class Kind(NamedTuple):
    placements: tuple[int, ...]
    missed: tuple[int, ...]  # The supported placements to which it gives no support.


def layer_kinds(
    ground: Ground,
    may_precede: Callable[[int, int], bool] = lambda first, second: True,
    costs_no_more: Callable[[int, int], bool] | None = None,
    barred: Collection[int] = (),
    ranking: Sequence[int] = (),
    most: int = sys.maxsize,
) -> list[Kind] | None:
    """Those that support the top, hold no barred placement and respect the ranking. None if there are over `most`.

    A layer respects it if, of the placements that have a rank, all that it holds outrank all that it misses.
    `costs_no_more(q, p)` says that no constraint minds q in the place of p, nor p left out. It allows pruning.
    """
    supported, near = sorted(ground.supported), list(map(_mask, ground.near))
    cliques_of = [_mask(n for n, clique in enumerate(ground.cliques) if p in clique) for p in range(len(near))]
    serves = [_mask(q for q in each & ground.supported if may_precede(p, q)) for p, each in enumerate(ground.near)]
    unsupported = [p for p in range(len(near)) if p not in ground.supported and p not in barred]
    from_rank = {p: _mask(ranking[place:]) for place, p in enumerate(ranking)}
    listed = cache(lambda mask: tuple(p for p in supported if mask >> p & 1))

    def disjoint_sets(
        candidates: Sequence[int], missed: int, useful: int | None, chosen: tuple[int, ...] = (), twice: int = 0
    ) -> Iterator[tuple[tuple[int, ...], int]]:
        """Each with what it leaves missed. With `useful`, each member must be alone in supporting one of those."""
        yield chosen, missed
        for index, p in enumerate(candidates):
            more, shared = (*chosen, p), twice | serves[p] & ~missed
            if useful is None or all(serves[q] & useful & ~shared for q in more):
                apart = [q for q in candidates[index + 1 :] if not near[p] >> q & 1]
                yield from disjoint_sets(apart, missed & ~serves[p], useful, more, shared)

    @cache
    def worth_adding(free: int, useful: int) -> list[int]:
        # An unsupported placement only serves to support. One that supports nothing can go. Another can replace it
        # that supports as much, costs no more, and lies in no further clique, so that it meets nothing more.
        outer, kept = [p for p in unsupported if free >> p & 1], list[int]()
        if not costs_no_more:
            return outer
        for p in sorted(outer, key=lambda p: (cliques_of[p].bit_count(), -(serves[p] & useful).bit_count())):
            if (wanted := serves[p] & useful) and not any(
                not (wanted & ~serves[q] or cliques_of[q] & ~cliques_of[p]) and costs_no_more(q, p) for q in kept
            ):
                kept.append(p)
        return kept

    kinds, examined = list[Kind](), 0
    top, ranked, outside = 0 if ground.top is None else 1 << ground.top, _mask(ranking), _mask(unsupported)
    for inner, missed in disjoint_sets([p for p in supported if p not in barred], _mask(supported), None):
        needed = reduce(or_, (from_rank.get(p, 0) for p in inner), top)
        # If all that it holds has a rank, the ranking already allows it to miss what lies below.
        useful = missed & (needed | ~ranked) if all(p in from_rank for p in inner) else missed
        outer = worth_adding(reduce(and_, (~near[p] for p in inner), outside), useful)
        is_hopeless = needed & missed & ~reduce(or_, map(serves.__getitem__, outer), 0)
        for added, left in disjoint_sets(() if is_hopeless else outer, missed, useful if costs_no_more else None):
            if inner + added and not left & needed:
                kinds.append(Kind(inner + added, listed(left)))
            if len(kinds) > most or (examined := examined + 1) > EXAMINED_PER_KIND * most:
                return None
    return kinds


def _mask(members: Iterable[int]) -> int:
    return sum(1 << member for member in members)
