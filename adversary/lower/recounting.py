"""Counts the layers of the best wall anew, with a few placements added and a few ranks set free. This only finds."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from random import Random

from adversary.models.asking import Solving, counts
from adversary.models.goal import Goal
from adversary.models.grid import Placements, neighbors
from adversary.models.placed import Counted
from adversary.values.instance import Instance
from adversary.values.steps import Steps, Strategy, TooLarge
from adversary.verifier.replay import first_fit

SHARE = 0.3
DELAY = 0.5  # Most searches are over by then.
TRIES = 100
MOST_KINDS = 1500


def offer(goal: Goal) -> Iterator[Strategy]:
    is_encoded = all(rule.is_encoded for rule in goal.rules) and counts(goal, goal.rules)
    if goal.best and goal.scope.family.longest and is_encoded and not goal.challenges_bound:
        yield Strategy("counted wall near the best one (CP-SAT)", partial(_steps, goal), share=SHARE, delay=DELAY)


def _steps(goal: Goal) -> Steps:
    solving, random = Solving(goal, goal.rules), Random(goal.question.seed + goal.colors)
    by_color = sorted(zip(first_fit(goal.best), range(len(goal.best)), strict=True), reverse=True)
    ranking = list(dict.fromkeys(goal.best[arrival] for _, arrival in by_color))[::-1]
    grid = goal.best.grid if goal.scope.grid == "real" else goal.scope.grid
    others = [p for p in neighbors(goal.demand, grid, ranking) if p not in ranking and goal.scope.admits(Instance([p]))]
    for number in range(TRIES):
        added = random.sample(others, min(len(others), number and 2 + number % 3))
        freed = random.sample(ranking, min(len(ranking), number % 3))
        every = sorted([*ranking, *added], key=lambda p: (p.left, p.right, p.ends))
        near = Placements("near the best wall", every, frozenset(every), ranking=[p for p in ranking if p not in freed])
        with suppress(TooLarge):
            yield from solving.briefly(Counted(goal.demand, near, "colors", MOST_KINDS))
