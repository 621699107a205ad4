"""The nodes of a pivot tree, compiled. Cells and classes are numbered as in the checker, which this never calls."""

from typing import NamedTuple

import numpy as np

from adversary_solvers.numeric.simplex import Ints, compiled


class Node(NamedTuple):
    unit: int  # Cells to the unit: three for each marked point.
    pivots: Ints
    apart: Ints
    ceiling: Ints


def root(points: int, on_grid: bool, top_open: bool) -> Node:
    ceiling = np.zeros(12 * points + 2, np.int64)
    ceiling[2::3] = on_grid
    return Node(3 * points, np.array([6 * points + top_open]), np.array([0]), ceiling)


@compiled
def last_cell(start: int, unit: int) -> int:
    return start + unit - (3 - start % 3) % 3


@compiled
def meet(a: int, b: int, unit: int) -> bool:
    return a <= last_cell(b, unit) and b <= last_cell(a, unit)


@compiled
def can_be_pivot(node: Node, region: Ints, index: int, after: int) -> bool:
    start = region[index]
    if start % 3 == 1 and index > 0 and region[index - 1] == start - 1 and node.ceiling[start - 1] <= after:
        return False
    return bool(node.ceiling[start] <= after)


@compiled
def capped(node: Node, region: Ints, pivot: int) -> Node:
    """The case in which the region stays at or below this pivot's color."""
    ceiling = node.ceiling.copy()
    for start in region:
        ceiling[start] = max(ceiling[start], pivot)
    return Node(node.unit, node.pivots, node.apart, ceiling)


@compiled
def with_pivot(node: Node, region: Ints, start: int, after: int) -> Node:
    cuts = start % 3 == 2
    unit = node.unit + 3 * cuts
    ceiling = np.empty(4 * unit + 2, np.int64)
    renamed = np.empty(len(node.ceiling), np.int64)
    new, member = 0, 0
    for old in range(len(node.ceiling)):
        pivot = node.ceiling[old] + (node.ceiling[old] > after)
        if member < len(region) and region[member] == old:
            pivot, member = max(pivot, after + 1), member + 1
        renamed[old] = new
        for _ in range(4 if cuts and (old - start) % node.unit == 0 else 1):
            ceiling[new] = pivot
            new += 1
    pivots, apart = np.empty(len(node.pivots) + 1, np.int64), np.empty(len(node.pivots) + 1, np.int64)
    for old in range(len(node.pivots)):
        pivots[old + (old > after)] = renamed[node.pivots[old]]
        apart[old + (old > after)] = node.apart[old]
    pivots[after + 1] = renamed[start] + cuts
    apart[after] = after > 0 and 0 < abs(pivots[after] // 3 - pivots[after + 1] // 3) < unit // 3
    apart[after + 1] = 1
    return Node(unit, pivots, apart, ceiling)


def image(start: int, unit: int) -> int:
    """The class of the mirror image."""
    return 4 * unit - start + (3 - start % 3) % 3


def _identity(node: Node, mirrored: bool) -> list[list[int]]:
    names = [image(start, node.unit) if mirrored else start for start in range(len(node.ceiling))]
    return [[names[pivot] for pivot in node.pivots], node.apart.tolist(), node.ceiling[names].tolist()]


def is_symmetric(node: Node) -> bool:
    centered = all(pivot // 3 == 2 * node.unit // 3 for pivot in node.pivots.tolist())
    return centered and _identity(node, True) == _identity(node, False)


def children(node: Node, region: Ints, until: int, omega: int) -> list[Node]:
    """In the order that a certificate lists them. `omega` is 0 for every omega."""
    found = [
        with_pivot(node, region, region[index], after)
        for after in range(until)
        for index in range(len(region))
        if can_be_pivot(node, region, index, after)
    ]
    if omega or until < len(node.pivots):
        found.append(capped(node, region, until))
    if not is_symmetric(node):
        return found
    seen = [_identity(child, False) for child in found]
    return [child for index, child in enumerate(found) if _identity(child, True) not in seen[:index]]
