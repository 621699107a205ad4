"""A cheap layer that can enter a wall: at each height, a shortest path over the cells in about linear time."""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from adversary_solvers.numeric.compiling import Floats, Ints, compiled
from adversary_solvers.numeric.stacking.stack import Stack, signed

NEVER = 1e9
NOISE = 2e-9  # On each cell's price. Of equally cheap layers, a random short one wins.
PATIENCE = 3  # How many more heights are tried once a layer gains.
STOPPING, STARTING, PRICES = range(3)

_unsigned = cast(Callable[[int], int], np.uint64)


class Paths(NamedTuple):
    """Room to work in."""

    least_stop: NDArray[np.int16]  # By height and cell: a run that starts here or later must reach so far.
    least_before: NDArray[np.int16]  # Likewise: a gap that reaches this cell must not begin earlier.
    costs: Floats  # By cell: the cheapest path whose last run stops here; that may start one; summed prices.
    sources: Ints  # For the first two, the cell that the path came from.


def room_for_paths(cells: int) -> Paths:
    least = np.zeros((2, cells + 2, cells + 1), np.int16)
    return Paths(least[0], least[1], np.zeros((3, cells + 1)), np.zeros((2, cells + 1), np.int64))


@compiled
def cheap_layer(stack: Stack, stops: Ints, limits: Ints, paths: Paths, layer: Ints) -> int:
    """Writes it to `layer` and returns its height, or -1 if every layer at every height costs 1 or more.

    `stops[start]` is a range that holds the stops of its runs, and no run enters above its height in `limits`.
    """
    _require_support(stack, stops, paths)
    cells, heights = len(stops) - 1, stack.order[-1] + 1
    noise, state = 0.0, np.random.randint(1 << 30)
    for cell in range(cells + 1):
        state = state * 1103515245 + 12345  # A call of the generator for each cell would cost too much.
        noise += NOISE * (state >> 20 & 1023) / 1024
        paths.costs[PRICES, cell] = stack.tableau[cell, -1] + noise
    best, least, patience, height = -1, 1 - 1e-6, PATIENCE, np.random.randint(heights)
    for _ in range(heights):
        height = (height + 1009) % heights  # A prime stride, since neighboring heights are much alike.
        cost = _shortest_path(height, stops, limits, paths)
        if cost < least:
            best, least = height, cost
            _trace(paths.sources, layer)
        patience -= best >= 0
        if patience < 0:
            break
    return best


@compiled
def _require_support(stack: Stack, stops: Ints, paths: Paths) -> None:
    """A new layer's runs must meet every lower layer, and its gaps must hold no run of a higher one."""
    layers, order, cells = stack.layers, stack.order, len(stops) - 1
    least_stop, least_before = paths.least_stop, paths.least_before
    for cell in range(cells):
        least_stop[0, cell], least_before[order[-1], cell] = stops[cell, 0], 0
    least_before[order[-1], cells] = 1  # No layer is empty.
    for height in range(order[-1]):
        place = order[height]
        for cell in range(cells + 1):
            least_stop[height + 1, cell] = least_stop[height, cell]
        if place < cells:  # No run need meet the guest.
            gap = 0
            for k in range(1, 2 * layers[place, 0], 2):
                least_stop[height + 1, gap] = max(least_stop[height, gap], layers[place, k] + 1)
                gap = layers[place, k + 1]
            least_stop[height + 1, gap] = cells + 1
    for height in range(order[-1] - 1, -1, -1):
        place = order[height]
        for cell in range(cells + 1):
            least_before[height, cell] = least_before[height + 1, cell]
        for k in range(1, 2 * layers[place, 0], 2):
            stop = layers[place, k + 1]
            least_before[height, stop] = max(least_before[height, stop], layers[place, k] + 1)


@compiled
def _shortest_path(height: int, stops: Ints, limits: Ints, paths: Paths) -> float:
    """The path takes runs and gaps in turns. Either kind of step is a minimum over a window that slides right.

    A window is scanned only when its best drops out. Indices are unsigned, which saves a test on every access.
    """
    least_stop, least_before, costs, sources = paths
    zero, one = _unsigned(0), _unsigned(1)
    stop, stop_cost = zero, 0.0  # The best place for the last run to have stopped.
    start, start_cost = zero, NEVER  # The best in range(oldest, newest), where a run that stops here may start.
    oldest, newest = zero, zero
    costs[STOPPING, 0] = costs[STARTING, 0] = 0.0
    for cell in range(one, _unsigned(len(stops))):
        while newest < cell and least_stop[height, newest] <= signed(cell):
            if costs[STARTING, newest] <= start_cost:
                start, start_cost = newest, costs[STARTING, newest]
            newest += one
        if stops[start, 1] <= signed(cell):
            while oldest < newest and stops[oldest, 1] <= signed(cell):
                oldest += one
            start, start_cost = oldest, NEVER
            for other in range(oldest, newest):
                if costs[STARTING, other] <= start_cost:
                    start, start_cost = other, costs[STARTING, other]
        source, cost = start, start_cost
        if cost < 1 and limits[start, cell] < height:  # That run is barred, but a longer one from there may not be.
            cost = NEVER
            for other in range(oldest, newest):
                if limits[other, cell] >= height and costs[STARTING, other] <= cost:
                    source, cost = other, costs[STARTING, other]
        cost += costs[PRICES, cell]
        costs[STOPPING, cell], sources[STOPPING, cell] = cost, source
        if cost <= stop_cost:
            stop, stop_cost = cell, cost
        if signed(stop) < least_before[height, cell]:
            stop, stop_cost = cell, cost
            for other in range(_unsigned(least_before[height, cell]), cell):
                if costs[STOPPING, other] < stop_cost:
                    stop, stop_cost = other, costs[STOPPING, other]
        costs[STARTING, cell], sources[STARTING, cell] = stop_cost - costs[PRICES, cell], stop
    return stop_cost


@compiled
def _trace(sources: Ints, layer: Ints) -> None:
    layer[0], stop = 0, sources[STARTING, -1]
    while stop:
        for k in range(2 * layer[0], 0, -1):
            layer[k + 2] = layer[k]
        layer[1], layer[2] = sources[STOPPING, stop], stop
        layer[0] += 1
        stop = sources[STARTING, layer[1]]
