from itertools import combinations
from random import Random

import numpy as np
import pytest

from adversary_solvers.numeric.stacking.annealing import Footing, anneal
from adversary_solvers.numeric.stacking.pricing import cheap_layer, room_for_paths
from adversary_solvers.numeric.stacking.stack import empty_stack

CELLS = 9


def meet(a, b):
    return a[0] < b[1] and b[0] < a[1]


def is_wall(layers, supports=meet):
    disjoint = not any(meet(a, b) for layer in layers for a, b in combinations(layer, 2))
    pairs = combinations(layers, 2)
    return disjoint and all(any(supports(low, run) for low in lower) for lower, upper in pairs for run in upper)


def random_runs(random):
    runs = [(start, stop) for stop in range(CELLS + 1) for start in range(max(stop - 5, 0), stop)]
    return sorted(random.sample(runs, random.randint(4, 25)))


def every_layer(runs, first=0):
    for run in runs:
        if run[0] >= first:
            yield (run,)
            yield from ((run, *rest) for rest in every_layer(runs, run[1]))


def test_pricing_finds_a_layer_exactly_if_one_gains_and_it_is_the_cheapest_at_its_height():
    outcomes = set()
    for seed in range(150):
        random = Random(seed)
        runs = random_runs(random)
        ground = Footing.of(CELLS, np.array(runs))
        wall = list(anneal(ground, [], 20, 0.1, seed).last.layers)
        stack, prices = empty_stack(CELLS, CELLS), [random.choice((0, 0.07, 0.3, 0.6, 1.1)) for _ in range(CELLS)]
        stack.tableau[1:-1, -1] = np.cumsum(prices)
        for place, layer in enumerate(wall):
            stack.layers[place, : 2 * len(layer) + 1] = [len(layer), *np.ravel(layer)]
        stack.order[: len(wall)], stack.order[-1] = range(len(wall)), len(wall)
        costs = [
            {
                layer: sum(sum(prices[start:stop]) for start, stop in layer)
                for layer in every_layer(runs)
                if is_wall([*wall[:height], layer, *wall[height:]])
            }
            for height in range(len(wall) + 1)
        ]
        row = np.zeros(2 * CELLS + 1, np.int64)
        height = cheap_layer(stack, ground.stops, ground.limits, room_for_paths(CELLS), row)
        assert (height >= 0) == any(cost < 0.999 for own in costs for cost in own.values())
        if height >= 0:
            layer = tuple(map(tuple, row[1 : 2 * row[0] + 1].reshape(-1, 2).tolist()))
            assert costs[height][layer] == pytest.approx(min(costs[height].values()))
        outcomes.add(height >= 0)
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", range(40))
def test_annealing_keeps_to_its_ground(seed):
    random = Random(seed)
    runs = random_runs(random)
    stage = {run: random.randrange(2) for run in runs}
    forbidden = [tuple(random.sample(runs, random.choice((1, 2, 2, 3)))) for _ in range(seed % 4)]
    ground = Footing.of(CELLS, np.array(runs), [list(stage.values())] * (seed % 3), forbidden)
    for mixture in anneal(ground, [], 2000, 0.05, seed)[:2]:
        used = {run for layer in mixture.layers for run in layer}
        assert is_wall(mixture.layers, lambda a, b: meet(a, b) and (seed % 3 == 0 or stage[a] <= stage[b]))
        assert used <= set(runs)
        assert not any(used.issuperset(together) for together in forbidden)
        for cell in range(CELLS):
            assert sum(n for layer, n in zip(*mixture, strict=True) if any(a <= cell < b for a, b in layer)) < 1.0001
        assert mixture.value >= 1


def test_a_seed_fixes_the_wall_and_a_start_is_not_lost():
    ground = Footing.of(30, np.array([(start, start + 5) for start in range(26)]))
    best = anneal(ground, [], 3000, 0.01, 7).best
    assert best == anneal(ground, [], 3000, 0.01, 7).best
    assert anneal(ground, best.layers, 1, 0.01, 8).best.value > best.value - 1e-5 > 1.8
