"""A wall with fractional counts, kept as the basis of the LP "most layers under a load of 1".

A run (start, stop) covers the cells in range(start, stop). A layer is a row of integers: how many runs it has, and
then each one's start and stop. The functions loop by hand, since NumPy's calls would take far longer to compile.
"""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from adversary_solvers.numeric.compiling import Floats, Ints, compiled

TINY = 1e-7
signed = cast(Callable[[int], int], np.int64)  # A bare constant as an argument would compile its callee once more.


class Stack(NamedTuple):
    """With n cells the basis has n places. Each holds a layer of the wall, or a column that earns nothing."""

    # Row i is the sum of the inverse's columns for the cells before i, so a run costs two rows however long it is.
    # The last row holds the counts, and the last column the prices, summed likewise. The corner is the value.
    tableau: Floats
    layers: Ints  # For each place. One more, at place n, is a guest: it asks for support, and need give none.
    order: Ints  # The places of the wall's layers, lowest first. The last entry says how many there are.


def empty_stack(cells: int, most_runs: int) -> Stack:
    tableau = np.zeros((cells + 2, cells + 1))
    tableau[:-1, :-1] = np.tri(cells + 1, cells, -1)
    tableau[-1, :-1] = 1 + 1e-6 * (np.arange(cells) * 0.6180339887 % 1)  # Uneven, against cycling.
    return Stack(tableau, np.zeros((cells + 1, 2 * most_runs + 1), np.int64), np.zeros(cells + 2, np.int64))


@compiled
def copy(source: Stack, target: Stack) -> None:
    for i in range(source.tableau.shape[0]):
        for j in range(source.tableau.shape[1]):
            target.tableau[i, j] = source.tableau[i, j]
    for i in range(len(source.order)):
        target.order[i] = source.order[i]
    for height in range(source.order[-1]):
        place = source.order[height]
        for k in range(2 * source.layers[place, 0] + 1):
            target.layers[place, k] = source.layers[place, k]


@compiled
def meets(layers: Ints, place: int, start: int, stop: int) -> bool:
    found = False
    for k in range(1, 2 * layers[place, 0], 2):
        found |= (layers[place, k] < stop) & (start < layers[place, k + 1])
    return found


@compiled
def insert(order: Ints, height: int, place: int) -> None:
    for above in range(order[-1], height, -1):
        order[above] = order[above - 1]
    order[height] = place
    order[-1] += 1


@compiled
def remove(order: Ints, height: int) -> None:
    order[-1] -= 1
    for above in range(height, order[-1]):
        order[above] = order[above + 1]


@compiled
def drop(stack: Stack, height: int) -> None:
    """Takes a layer out of the wall. Its column earns nothing from now on, so later pivots push it out."""
    tableau, place = stack.tableau, stack.order[height]
    if place < len(stack.layers) - 1:
        for row in range(len(tableau)):
            tableau[row, -1] -= tableau[row, place]
    remove(stack.order, height)


@compiled
def gain(tableau: Floats, layer: Ints) -> float:
    left = 1.0
    for k in range(1, 2 * layer[0], 2):
        left -= tableau[layer[k + 1], -1] - tableau[layer[k], -1]
    return left


@compiled
def pivot(stack: Stack, layer: Ints, height: int, direction: Floats) -> int:
    """Brings the layer in at this height, or at -1 as a column that earns nothing. Returns its place, or -1."""
    tableau, layers, order = stack
    cells = len(layers) - 1
    for place in range(cells + 1):
        direction[place] = 0.0
    for k in range(1, 2 * layer[0], 2):
        start, stop = layer[k], layer[k + 1]
        for place in range(cells + 1):
            direction[place] += tableau[stop, place] - tableau[start, place]
    direction[cells] -= height >= 0
    leaving, room = -1, np.inf
    for place in range(cells):
        if (direction[place] > TINY) & (tableau[cells + 1, place] < room * direction[place]):
            leaving, room = place, tableau[cells + 1, place] / direction[place]
    if leaving < 0:
        return -1
    scale = 1 / direction[leaving]
    direction[leaving] -= 1.0
    for row in range(cells + 2):
        step = tableau[row, leaving] * scale
        if abs(step) > 1e-13:
            for place in range(cells + 1):
                tableau[row, place] -= step * direction[place]
    for k in range(2 * layer[0] + 1):
        layers[leaving, k] = layer[k]
    for old in range(order[-1]):
        if order[old] == leaving:
            remove(order, old)
            height -= old < height
            break
    if height >= 0:
        insert(order, height, leaving)
    return leaving


@compiled
def free_cells(stack: Stack, layer: Ints, direction: Floats) -> None:
    """Brings in slack until no price is negative. `layer` is overwritten."""
    tableau = stack.tableau
    for _ in range(len(tableau)):
        cheapest, least = -1, -TINY
        for cell in range(len(tableau) - 2):
            if tableau[cell + 1, -1] - tableau[cell, -1] < least:
                cheapest, least = cell, tableau[cell + 1, -1] - tableau[cell, -1]
        layer[0], layer[1], layer[2] = 1, cheapest, cheapest + 1
        if cheapest < 0 or pivot(stack, layer, signed(-1), direction) < 0:
            return


@compiled
def load(stack: Stack, given: Ints, layer: Ints, direction: Floats, rank: Ints) -> None:
    """Solves the LP of the layers of a given wall, lowest first. `rank` is overwritten."""
    for _ in range(20 * len(given)):
        best, most = -1, TINY
        for index in range(len(given)):
            if gain(stack.tableau, given[index]) > most:
                best, most = index, gain(stack.tableau, given[index])
        if best < 0:
            return
        height = signed(0)
        for old in range(stack.order[-1]):
            height += rank[stack.order[old]] < best
        rank[pivot(stack, given[best], height, direction)] = best
        free_cells(stack, layer, direction)
