"""FirstFit's worst case by trying every arrival order. It shares nothing with the models."""

from fractions import Fraction
from functools import cache
from itertools import count, product

from adversary import Instance, Interval
from adversary.values.family import family_named


def intervals_within(window, grid, *family):
    ends = [Fraction(n, grid) for n in range(window * grid + 1)]
    every = (Interval(a, b, *closed) for a, b, *closed in product(ends, ends, (True, False), (True, False)) if a < b)
    return tuple(filter(family_named(*family).admits, every))


@cache
def most_colors(placements, omega, max_size=None, holds=None):
    """A state is the set of (placement, color) so far, which is all that later arrivals depend on.

    That stays so under a predicate on the counts, or on an order by stages, that survives dropping.
    """
    ends = sorted({end for i in placements for end in (i.left, i.right)})
    points = [Interval(x, x) for x in {(a + b) / 2 for a, b in product(ends, ends)}]
    near = [{q for q, other in enumerate(placements) if other.meets(own)} for own in placements]
    cliques = {frozenset(p for p, own in enumerate(placements) if own.meets(point)) for point in points}
    cliques = [clique for clique in cliques if not any(clique < other for other in cliques)]
    states, best = {frozenset(): ()}, 0
    for _ in range(max_size or omega * len(cliques)):
        grown = {}
        for state, arrivals in states.items():
            full = [clique for clique in cliques if sum(p in clique for p, _ in state) == omega]
            for p in set(range(len(placements))).difference(*full):
                taken = {color for q, color in state if q in near[p]}
                color = next(color for color in count(1) if color not in taken)
                after, longer = state | {(p, color)}, (*arrivals, placements[p])
                if after not in grown and (holds is None or holds(Instance(longer))):
                    grown[after] = longer
                    best = max(best, color)
        states = grown
    return best
