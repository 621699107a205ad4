"""Descends to a wall that no single layer improves, kicks it, and descends again."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from adversary_solvers.numeric.compiling import Floats, Ints, compiled
from adversary_solvers.numeric.stacking.pricing import Paths, cheap_layer, room_for_paths
from adversary_solvers.numeric.stacking.stack import (
    TINY,
    Stack,
    copy,
    drop,
    empty_stack,
    free_cells,
    gain,
    insert,
    load,
    meets,
    pivot,
)

Run = tuple[int, int]
Layer = tuple[Run, ...]

UNLIMITED = 1 << 20
MOST_PIVOTS = 300  # In one descent.
UNUSED = 1e-4  # A count below this comes from the uneven loads alone.


class Mixture(NamedTuple):
    """A wall, lowest layer first, with a fractional count for each layer."""

    layers: Sequence[Layer] = ()
    counts: Sequence[float] = ()

    @property
    def value(self) -> float:
        return sum(self.counts)


class Footing(NamedTuple):
    """The runs that a wall may use."""

    stops: Ints  # By start: a range that holds the stops of its runs. Both of its ends rise with the start.
    limits: Ints  # By start and stop: -1 if there is no such run.
    stages: Ints  # By start and stop: a run supports only those with no lower stage, in any of these rankings.
    forbidden: Ints  # Sets of runs that are not all used, each written like a layer.

    @classmethod
    def of(
        cls, cells: int, runs: Ints, stages: Sequence[Sequence[int]] = (), forbidden: Sequence[Layer] = ()
    ) -> "Footing":
        starts, stops = runs.T
        limits = np.full((cells + 1, cells + 1), -1)
        limits[starts, stops] = UNLIMITED
        least, most = np.full(cells + 1, cells + 1), np.zeros(cells + 1, np.int64)
        np.minimum.at(least, starts, stops)
        np.maximum.at(most, starts, stops + 1)
        for together in forbidden:
            if len(together) == 1:
                limits[together[0]] = -1
        ranges = np.stack([np.minimum.accumulate(least[::-1])[::-1], np.maximum.accumulate(most)], axis=1)
        staged = np.zeros((cells + 1, cells + 1, len(stages)), np.int64)
        staged[starts, stops] = np.array(stages, np.int64).reshape(len(stages), len(runs)).T
        return cls(ranges, limits, staged, _written([together for together in forbidden if len(together) > 1]))


class _Work(NamedTuple):
    paths: Paths
    limits: Ints  # The ground's, and lower for the runs that this descent bars.
    layer: Ints
    direction: Floats


class Annealed(NamedTuple):
    last: Mixture
    best: Mixture
    pivots: int


def anneal(ground: Footing, start: Sequence[Layer], pivots: int, temperature: float, seed: int) -> Annealed:
    """Goes on from a wall on this ground, for about so many pivots."""
    cells = len(ground.stops) - 1
    stack, kept, best = (empty_stack(cells, cells) for _ in range(3))
    work = _Work(room_for_paths(cells), ground.limits.copy(), np.zeros(2 * cells + 1, np.int64), np.zeros(cells + 1))
    load(stack, _written(start), work.layer, work.direction, np.zeros(cells + 1, np.int64))
    spent = _anneal(stack, kept, best, ground, work, pivots, temperature, seed % 2**32)
    return Annealed(_read(kept), _read(best), spent)


def _written(layers: Sequence[Collection[Run]]) -> Ints:
    rows = np.zeros((len(layers), 2 * max(map(len, layers), default=0) + 1), np.int64)
    for row, layer in zip(rows, layers, strict=True):
        row[: 2 * len(layer) + 1] = [len(layer), *(end for run in layer for end in run)]
    return rows


def _read(stack: Stack) -> Mixture:
    places = [place for place in stack.order[: stack.order[-1]] if stack.tableau[-1, place] > UNUSED]
    ends = [stack.layers[place, 1 : 2 * stack.layers[place, 0] + 1].tolist() for place in places]
    return Mixture([tuple(zip(own[::2], own[1::2], strict=True)) for own in ends], stack.tableau[-1, places].tolist())


@compiled
def _anneal(
    stack: Stack, kept: Stack, best: Stack, ground: Footing, work: _Work, pivots: int, temperature: float, seed: int
) -> int:
    np.random.seed(seed)
    spent = 0
    while spent < pivots:
        if spent and stack.order[-1]:
            _kick(stack, ground, work.limits)
            spent += _descend(stack, ground, work)
        _shuffle(stack, ground)
        spent += _descend(stack, ground, work)
        value = stack.tableau[-1, -1]
        if value < kept.tableau[-1, -1] + temperature * np.log(np.random.random()):
            copy(kept, stack)
            continue
        copy(stack, kept)
        if value > best.tableau[-1, -1]:
            copy(stack, best)
    return spent


@compiled
def _descend(stack: Stack, ground: Footing, work: _Work) -> int:
    """Pivots while a layer gains, and then ends what the kick imposed. Returns the number of steps."""
    steps = 0
    while steps < MOST_PIVOTS:
        steps += 1
        free_cells(stack, work.layer, work.direction)
        height = cheap_layer(stack, ground.stops, work.limits, work.paths, work.layer)
        if height < 0 or gain(stack.tableau, work.layer) < TINY:
            break
        if ground.stages.size and _breaks_stages(stack, ground.stages, work.layer, height, work.limits):
            continue
        if not (len(ground.forbidden) and _completes_a_set(stack, ground.forbidden, work.layer, work.limits)):
            pivot(stack, work.layer, height, work.direction)
    for start in range(len(ground.stops) - 1):
        for stop in range(ground.stops[start, 0], ground.stops[start, 1]):
            work.limits[start, stop] = ground.limits[start, stop]
    for height in range(stack.order[-1]):
        if stack.order[height] == len(ground.stops) - 1:
            drop(stack, height)
            break
    return steps


@compiled
def _kick(stack: Stack, ground: Footing, limits: Ints) -> None:
    layers, order = stack.layers, stack.order
    place = order[np.random.randint(order[-1])]
    k = 2 * np.random.randint(layers[place, 0]) + 1
    start, stop = layers[place, k], layers[place, k + 1]
    if np.random.random() < 0.4:
        _bar(stack, limits, start, stop)
    else:
        _invite(stack, ground.stops, limits, start, stop)


@compiled
def _bar(stack: Stack, limits: Ints, start: int, stop: int) -> None:
    """Bars the run for one descent, and drops the layers that hold it."""
    layers, order = stack.layers, stack.order
    within = np.random.randint(2) * (stop - start)  # Half the time, the runs inside it go too.
    for inner_start in range(start, min(start + within + 1, stop)):
        for inner_stop in range(stop - within, stop + 1):
            limits[inner_start, inner_stop] = -1
    for height in range(order[-1] - 1, -1, -1):
        place = order[height]
        for k in range(1, 2 * layers[place, 0], 2):
            if limits[layers[place, k], layers[place, k + 1]] < 0:
                drop(stack, height)
                break


@compiled
def _invite(stack: Stack, stops: Ints, limits: Ints, start: int, stop: int) -> None:
    """Puts a random run near this one into the wall as its guest. Lower layers that miss the guest are dropped."""
    layers, order, cells = stack.layers, stack.order, len(stops) - 1
    near = 2 if np.random.random() < 0.6 else stop - start + 1
    for _ in range(20):
        first = min(max(start + np.random.randint(2 * near + 1) - near, 0), cells - 1)
        least, most = stops[first, 0], stops[first, 1]
        last = stop + np.random.randint(3) - 1
        if least < most and (np.random.random() < 0.5 or not least <= last < most):
            last = least + np.random.randint(most - least)
        if least <= last < most and limits[first, last] >= 0:
            break
    else:
        return
    height, lowest = 0, 0
    while height < order[-1]:
        if meets(layers, order[height], first, last):
            height += 1
        elif lowest and np.random.random() < 0.45:
            break
        else:
            drop(stack, height)
            lowest = height + 1
    if lowest and np.random.random() < 0.5:
        height = lowest - 1 + np.random.randint(height - lowest + 2)
    layers[cells, 0], layers[cells, 1], layers[cells, 2] = 1, first, last
    insert(order, height, cells)


@compiled
def _shuffle(stack: Stack, ground: Footing) -> None:
    """Drops most unused layers, and swaps neighbors that support each other. Both open other heights to a layer."""
    order = stack.order
    for height in range(order[-1] - 1, -1, -1):
        if stack.tableau[-1, order[height]] < UNUSED and np.random.random() < 0.7:
            drop(stack, height)
    for _ in range(2 * (order[-1] - 1)):
        height = np.random.randint(order[-1] - 1)
        lower, upper = order[height], order[height + 1]
        if not _unsupported(ground.stages, stack.layers[upper], stack.layers[lower]):
            order[height], order[height + 1] = upper, lower


@compiled
def _unsupported(stages: Ints, lower: Ints, upper: Ints) -> int:
    """Where in the upper layer a run stands that the lower does not support, or 0."""
    for u in range(1, 2 * upper[0], 2):
        supported = False
        for k in range(1, 2 * lower[0], 2):
            supports = (lower[k] < upper[u + 1]) & (upper[u] < lower[k + 1])
            for ranking in range(stages.shape[2]):
                supports &= stages[lower[k], lower[k + 1], ranking] <= stages[upper[u], upper[u + 1], ranking]
            supported |= supports
        if not supported:
            return u
    return 0


@compiled
def _breaks_stages(stack: Stack, stages: Ints, layer: Ints, height: int, limits: Ints) -> bool:
    """Pricing takes every neighbor for support. Where that is wrong, this limits the run that is to blame."""
    for other in range(height):
        k = _unsupported(stages, stack.layers[stack.order[other]], layer)
        if k and stack.order[other] < len(limits) - 1:
            limits[layer[k], layer[k + 1]] = other
            return True
    for other in range(height, stack.order[-1]):
        upper = stack.layers[stack.order[other]]
        u = _unsupported(stages, layer, upper)
        if u:
            for k in range(1, 2 * layer[0], 2):
                if layer[k] < upper[u + 1] and upper[u] < layer[k + 1]:
                    limits[layer[k], layer[k + 1]] = -1
            return True
    return False


@compiled
def _completes_a_set(stack: Stack, sets: Ints, layer: Ints, limits: Ints) -> bool:
    """If so, this bars a run of the forbidden set that only the new layer has."""
    used = np.zeros(limits.shape, np.int8)  # 1 if only the new layer has the run, and 2 if the wall has.
    for k in range(1, 2 * layer[0], 2):
        used[layer[k], layer[k + 1]] = 1
    for other in range(stack.order[-1]):
        old = stack.layers[stack.order[other]]
        for k in range(1, 2 * old[0] * (stack.order[other] < len(limits) - 1), 2):  # The guest uses nothing.
            used[old[k], old[k + 1]] = 2
    for index in range(len(sets)):
        new, is_complete = 0, True
        for k in range(1, 2 * sets[index, 0], 2):
            is_complete &= used[sets[index, k], sets[index, k + 1]] > 0
            new = k if used[sets[index, k], sets[index, k + 1]] == 1 else new
        if is_complete and new:
            limits[sets[index, new], sets[index, new + 1]] = -1
            return True
    return False
