"""Walls of FirstFit. What is bad for it is often bad for an algorithm that is built from it."""

from collections.abc import Iterator
from dataclasses import replace

from adversary.lower import known
from adversary.models.goal import Goal
from adversary.upper import counting
from adversary.values.instance import Instance
from adversary.values.scope import FIRST_FIT
from adversary.values.steps import Lower, Working, in_turns
from adversary.verifier.bounds import stopping_bound

EFFORT = 0.25  # For each question.
MEMORY = 2**26
MAX_SIZE = 5000


def first_fit_walls(goal: Goal) -> Iterator[Instance]:
    """For the family, and for each kind of ends alone. It yields after each question, if only an empty instance."""
    family = goal.scope.family
    for ends in dict.fromkeys([family.ends, *((ends,) for ends in family.ends)]):
        scope = replace(goal.scope, family=replace(family, ends=ends), constraints=(), algorithm=FIRST_FIT)
        # With any lengths, a wall of more than 3 omega colors is huge.
        most = stopping_bound(scope.family, scope.grid, goal.omega).value if family.longest else 3 * goal.omega
        reached, wall, aim = goal.omega, Instance(), most
        while reached < aim:
            question = replace(
                goal.question, command="search", colors=aim, scope=scope, constraints=(), algorithm=None, confirm=False
            )
            asked = Goal(question, aim, replace(goal.limits, memory=MEMORY, workers=1), turn=EFFORT / 3)
            if 0 < len(found := _briefly(asked)) <= MAX_SIZE:
                reached, wall = asked.count(found), found
            else:
                most = aim - 1
            aim = (reached + most + 1) // 2
            yield Instance()
        yield wall


def _briefly(goal: Goal) -> Instance:
    spent = 0.0
    for _, step in in_turns([*known.offer(goal), *counting.offer(goal)], goal.turn):
        if isinstance(step, Lower):
            return step.instance
        if not isinstance(step, Working) or (spent := spent + step.effort) > EFFORT:
            break
    return Instance()
