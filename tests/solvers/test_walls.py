from dataclasses import replace
from itertools import count
from random import Random

import pytest

from adversary_solvers.engines.catalog import solve
from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.boolean import Wall
from adversary_solvers.walls.counted import CountedWall
from adversary_solvers.walls.ground import Ground
from adversary_solvers.walls.kinds import layer_kinds
from adversary_solvers.walls.uses import Counts


def random_ground(random):
    """Any cliques, not only those of intervals, and any placements without support."""
    size = random.randint(4, 9)
    cliques = [[p, p + 1] for p in range(size - 1)] + [
        random.sample(range(size), 3) for _ in range(random.randrange(3))
    ]
    top = random.randrange(size)
    supported = frozenset(p for p in range(size) if p == top or random.random() < 0.6)
    return Ground(cliques, supported, 1, random.randint(2, 5), top, random.choice([None, None, 9]))


def boolean(ground):
    wall = Wall(ground)
    wall.require_support()
    return isinstance(solve(wall.formula, "cadical"), Satisfied)


def test_the_kinds_for_a_ranking_lose_no_wall_that_keeps_it():
    for random in map(Random, range(80)):
        ground = random_ground(random)
        others = sorted(ground.supported - {ground.top})
        ranking = [*random.sample(others, random.randint(len(others) // 2, len(others))), ground.top]
        every, pruned = layer_kinds(ground), layer_kinds(ground, costs_no_more=lambda q, p: True, ranking=ranking)

        def has_wall(kinds, colors):
            wall = CountedWall(replace(ground, colors=colors), kinds, Counts(len(ground.near), ground.capacity))  # noqa: B023
            wall.keep_ranking(ranking)  # noqa: B023
            return isinstance(solve(wall.formula, "cpsat"), Satisfied)

        too_many = next(colors for colors in count(2) if not has_wall(every, colors))
        assert has_wall(pruned, too_many - 1) and not has_wall(pruned, too_many), ground


@pytest.mark.parametrize("prune", [True, False])
def test_counting_layers_gives_the_optimum_of_the_boolean_wall(prune):
    for ground in (random_ground(Random(seed)) for seed in range(60)):
        too_many = next(colors for colors in count(2) if not boolean(replace(ground, colors=colors)))
        for colors in (too_many - 1, too_many):
            kinds = layer_kinds(ground, costs_no_more=(lambda q, p: True) if prune else None)
            wall = CountedWall(replace(ground, colors=colors), kinds, Counts(len(ground.near), ground.capacity))
            assert isinstance(solve(wall.formula, "cpsat"), Satisfied) == (colors < too_many), ground
