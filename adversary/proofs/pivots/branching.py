"""Chooses a node's region: a few unions of classes are tried, and the one whose cases look lightest wins."""

from collections.abc import Iterable, Iterator

import numpy as np

from adversary.proofs.pivots.nodes import Node, can_be_pivot, capped, image, is_symmetric, meet, with_pivot
from adversary.proofs.pivots.weights import IMPOSSIBLE, TOLERANCE, Packing, pack
from adversary_solvers.numeric.simplex import Floats, Ints, compiled

SUSPECTS_TRIED = 3
# A guess at the size of a subtree. An open case also costs the square of the share of the excess that it keeps.
COST_OF_CASE = 0.002
COST_OF_OPEN_CASE = 0.1


def choose_branch(node: Node, omega: int, target: float) -> tuple[Ints, int] | None:
    """The region, and the pivot at which its cases end. None if the LP's layers all support each other."""
    packing = pack(node, omega, IMPOSSIBLE)
    lacks = _lack_of_support(node, packing)
    suspects = sorted(np.flatnonzero(lacks).tolist(), key=lambda start: -lacks[start])
    regions: Iterable[list[int]] = _regions(node, suspects)
    if is_symmetric(node):
        regions = ([*region, *(image(start, node.unit) for start in region)] for region in regions)
    best, least = None, IMPOSSIBLE
    excess = max(packing.value - target, 1e-9)
    for classes in dict.fromkeys(tuple(sorted(set(region))) for region in regions):
        if set(classes).isdisjoint(suspects):
            continue
        region = np.array(classes)
        cost, until = _assess(node, region, omega, target, excess, least * len(classes))
        if cost < min(COST_OF_OPEN_CASE, least * len(classes)):
            return region, until
        # The cost counts per class. Narrow regions can chase one gap for ever while the bound stands still.
        if cost < least * len(classes):
            best, least = (region, until), cost / len(classes)
    return best


def _regions(node: Node, suspects: list[int]) -> Iterator[list[int]]:
    unit, pivots, ceiling = node.unit, node.pivots.tolist(), node.ceiling.tolist()
    live = [start for start in range(unit, 3 * unit + 1) if ceiling[start] < len(pivots) and start not in pivots]
    for worst in suspects[:SUSPECTS_TRIED]:
        yield [worst]
        # The paper's "aligned": a whole number of units away.
        yield [worst, *(s for s in live if (s // 3 - worst // 3) % (unit // 3) == 0 and s % 3 // 2 == worst % 3 // 2)]
        yield [worst, *(s for s in live if ceiling[s] == ceiling[worst] and abs(s - worst) < unit)]
        yield [s for s in suspects if ceiling[s] == ceiling[worst]]
    yield suspects
    yield [s for s in live if s % unit > 1]  # The paper's "misaligned".
    yield [s for s in live if s % 3 == 2]  # All that start between marked points.


@compiled
def _lack_of_support(node: Node, packing: Packing) -> Floats:
    """For each class that could be a pivot: how much of it the LP uses above layers that miss it."""
    lacks = np.zeros(len(node.ceiling))
    _, _, amounts, phases, layers = packing
    for upper in range(len(phases)):
        for lower in range(len(phases)):
            if 0 <= phases[upper] <= phases[lower] and min(amounts[upper], amounts[lower]) > 1e-4:
                for start in layers[upper]:
                    missed = node.unit <= start <= 3 * node.unit
                    for other in layers[lower]:
                        missed = missed and not (other >= 0 and meet(start, other, node.unit))
                    if missed:
                        lacks[start] += amounts[upper] * amounts[lower] * (1 + (phases[lower] > phases[upper]))
    return lacks


@compiled
def _assess(node: Node, region: Ints, omega: int, target: float, excess: float, to_beat: float) -> tuple[float, int]:
    """The cost of a region, exact only below `to_beat`, and the best pivot at which to end its cases."""
    until = len(node.pivots)
    for pivot in range(until - 1, 0, -1):
        for start in region:
            if start == node.pivots[pivot]:
                until = pivot  # The region is at least this high anyway.
    cost = 0.0
    if omega or until < len(node.pivots):
        cost = _cost(pack(capped(node, region, until), omega, IMPOSSIBLE).value - target, excess)
    # Where one leaf covers all the later places of the new pivot, they need no cases of their own.
    while cost < COST_OF_OPEN_CASE and until > 1:
        if pack(capped(node, region, until - 1), omega, target + TOLERANCE).value > target + TOLERANCE:
            break
        until -= 1
    for after in range(until - 1, -1, -1):
        for index in range(len(region)):
            if cost < to_beat and can_be_pivot(node, region, index, after):
                enough = target + excess * np.sqrt(to_beat - cost)
                cost += _cost(
                    pack(with_pivot(node, region, region[index], after), omega, enough).value - target, excess
                )
    return cost, until


@compiled
def _cost(kept: float, excess: float) -> float:
    return COST_OF_CASE + (COST_OF_OPEN_CASE + (kept / excess) ** 2 if kept > TOLERANCE else 0.0)
