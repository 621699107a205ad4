"""The Boolean wall around the top, one hop wider each time. It takes every constraint and either engine."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from adversary.models.asking import Solving, counts, grids_to_try, hops_from
from adversary.models.goal import Goal
from adversary.models.grid import within_hops
from adversary.models.model import Model
from adversary.models.placed import Boolean
from adversary.values.steps import Strategy

WIDEST = 8  # Under constraints, a look for witnesses gives up beyond this many hops.
SMALL_OMEGA = 6  # Up to here it is often as quick as the counted wall.


def offer(goal: Goal) -> Iterator[Strategy]:
    grids, local = grids_to_try(goal), [rule for rule in goal.imposed if rule.is_local]
    for grid in grids:
        if grid == goal.scope.grid:
            for rules in [local] if counts(goal, ()) or not local else [[], local]:
                solving, scope = Solving(goal, rules, stays_local=True), goal.scope_under(rules, window=None)
                steps = partial(solving.refute, relaxations(goal, grid), scope)
                name = f"relaxed Boolean wall on grid {grid} ({solving.engine_name})"
                yield _beside_counting(Strategy(name, steps, scope), solving)
        solving = Solving(goal, goal.imposed)
        steps = partial(solving.find, _widening(goal, grid))
        yield _beside_counting(Strategy(f"Boolean wall on grid {grid} ({solving.engine_name})", steps), solving)


def _beside_counting(strategy: Strategy, solving: Solving) -> Strategy:
    """Where layers can be counted it gets less effort, and starts only once its share would pay for a whole turn."""
    goal = solving.goal
    if goal.omega <= SMALL_OMEGA or not counts(goal, solving.rules):
        return strategy
    share = (SMALL_OMEGA / goal.omega) ** 2
    return replace(strategy, share=share, delay=goal.turn / share)


def relaxations(goal: Goal, grid: int) -> Iterator[list[Boolean]]:
    for hops in hops_from(2, goal):
        tops = goal.scope.family.shapes(grid)
        yield [Boolean(goal.demand, within_hops(goal.demand, grid, top, hops, relaxed=True)) for top in tops]


def _widening(goal: Goal, grid: int) -> Iterator[Model]:
    """Without constraints the longest top is the likeliest, and the relaxations find instances with any other."""
    tops = goal.scope.family.shapes(grid)
    for hops in hops_from(2, goal)[: WIDEST if goal.rules else None]:
        for top in tops if goal.rules else tops[:1]:
            yield Boolean(goal.demand, within_hops(goal.demand, grid, top, hops, relaxed=False))
