"""A cheap layer that can enter a wall: at each height, a shortest path over the cells in about linear time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adversary_solvers.numeric.compiling import compiled
from adversary_solvers.numeric.simplex import Floats, Ints
from adversary_solvers.numeric.stacking.stack import Stack

NEVER = 1e9
NOISE = 2e-9  # On each cell's price. Of equally cheap layers, a random short one wins.
PATIENCE = 3  # How many more heights are tried once a layer gains.


class Paths(NamedTuple):
    """Room to work in."""

    least_stop: NDArray[np.int16]  # By height and start: a run that stops earlier misses a lower layer.
    least_before: NDArray[np.int16]  # Likewise: if the run before stops earlier, a higher run lies in the gap.
    costs: Floats  # Prices summed over the cells before; the cheapest path that stops here; that starts a run here.
    sources: Ints  # For the latter two, the cell that the path came from.


def room_for_paths(cells: int) -> Paths:
    least = np.zeros((2, cells + 2, cells + 1), np.int16)
    return Paths(least[0], least[1], np.zeros((3, cells + 1)), np.zeros((2, cells + 1), np.int64))


@compiled
def cheap_layer(stack: Stack, stops: Ints, limits: Ints, paths: Paths, layer: Ints) -> int:
    """Writes it to `layer` and returns its height, or -1 if every layer at every height costs 1 or more.

    `stops[start]` is a range that holds the stops of its runs, and no run enters above its height in `limits`.
    """
    _require_support(stack, stops, paths)
    least_stop, least_before, costs, sources = paths
    cells, heights = len(stops) - 1, stack.order[-1] + 1
    noise, state = 0.0, np.random.randint(1 << 30)
    for cell in range(cells + 1):
        state = state * 1103515245 + 12345
        noise += NOISE * (state >> 20 & 1023) / 1024
        costs[0, cell] = stack.tableau[cell, -1] + noise
    best, least, patience, height = -1, 1 - 1e-6, PATIENCE, np.random.randint(heights)
    for _ in range(heights):
        height = (height + 1009) % heights  # A prime stride, since neighboring heights are much alike.
        cost = _shortest_path(least_stop[height], least_before[height], stops, limits, height, costs, sources)
        if cost < least:
            best, least = height, cost
            _trace(sources, layer)
        patience -= best >= 0
        if patience < 0:
            break
    return best


@compiled
def _require_support(stack: Stack, stops: Ints, paths: Paths) -> None:
    layers, order, cells = stack.layers, stack.order, len(stops) - 1
    least_stop, least_before = paths.least_stop, paths.least_before
    for cell in range(cells):
        least_stop[0, cell], least_before[order[-1], cell] = stops[cell, 0], 0
    least_before[order[-1], cells] = 1  # No layer is empty.
    for height in range(order[-1]):
        place = order[height]
        for cell in range(cells + 1):
            least_stop[height + 1, cell] = least_stop[height, cell]
        gap = 0
        for k in range(1, 2 * layers[place, 0] + 2, 2) if place < cells else range(0):
            start = layers[place, k] if k < 2 * layers[place, 0] else cells
            least_stop[height + 1, gap] = max(least_stop[height, gap], start + 1)
            gap = layers[place, k + 1]
    for height in range(order[-1] - 1, -1, -1):
        place = order[height]
        for cell in range(cells + 1):
            least_before[height, cell] = least_before[height + 1, cell]
        for k in range(1, 2 * layers[place, 0], 2):
            stop = layers[place, k + 1]
            least_before[height, stop] = max(least_before[height, stop], layers[place, k] + 1)


@compiled
def _shortest_path(
    least_stop: NDArray[np.int16],
    least_before: NDArray[np.int16],
    stops: Ints,
    limits: Ints,
    height: int,
    costs: Floats,
    sources: Ints,
) -> float:
    """Both kinds of step take a minimum over a window that slides right. It is scanned only when its best drops out."""
    cells = np.uint64(len(stops) - 1)
    one, zero = np.uint64(1), np.uint64(0)
    stop, stop_cost = zero, 0.0
    start, start_cost = zero, NEVER
    oldest, newest = zero, zero
    costs[1, 0] = costs[2, 0] = 0.0
    sources[1, 0] = 0
    for cell in range(one, cells + one):
        while newest < cell and least_stop[newest] <= np.int64(cell):
            if costs[2, newest] <= start_cost:
                start, start_cost = newest, costs[2, newest]
            newest += one
        if stops[start, 1] <= np.int64(cell):
            while oldest < newest and stops[oldest, 1] <= np.int64(cell):
                oldest += one
            start, start_cost = oldest, NEVER
            for other in range(oldest, newest):
                if costs[2, other] <= start_cost:
                    start, start_cost = other, costs[2, other]
        source, cost = start, start_cost
        if cost < 1 and limits[start, cell] < height:
            cost = NEVER
            for other in range(oldest, newest):
                if limits[other, cell] >= height and costs[2, other] <= cost:
                    source, cost = other, costs[2, other]
        cost += costs[0, cell]
        costs[1, cell], sources[0, cell] = cost, source
        if cost <= stop_cost:
            stop, stop_cost = cell, cost
        if np.int64(stop) < least_before[cell]:
            stop, stop_cost = cell, cost
            for other in range(np.uint64(least_before[cell]), cell):
                if costs[1, other] < stop_cost:
                    stop, stop_cost = other, costs[1, other]
        costs[2, cell], sources[1, cell] = stop_cost - costs[0, cell], stop
    return stop_cost


@compiled
def _trace(sources: Ints, layer: Ints) -> None:
    layer[0], stop = 0, sources[1, -1]
    while stop:
        for k in range(2 * layer[0], 0, -1):
            layer[k + 2] = layer[k]
        layer[1], layer[2] = sources[0, stop], stop
        layer[0] += 1
        stop = sources[1, layer[1]]
