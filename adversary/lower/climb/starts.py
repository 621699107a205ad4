"""Walls of FirstFit. What is bad for it is often bad for an algorithm that is built from it."""

from collections.abc import Iterator
from dataclasses import replace

from adversary.models.goal import Goal
from adversary.solving.plan import offered
from adversary.solving.scheduler import decide
from adversary.values.instance import Instance
from adversary.values.scope import FIRST_FIT
from adversary.values.steps import Lower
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
            question = replace(goal.question, colors=aim, scope=scope, constraints=(), algorithm=None, confirm=False)
            asked = Goal(question, aim, replace(goal.limits, memory=MEMORY, workers=1), turn=EFFORT / 3)
            outcome = decide(asked, list(offered(asked, ["construction", "counting"])), lambda doing: None, EFFORT)
            if isinstance(outcome, Lower) and len(outcome.example) <= MAX_SIZE:
                reached, wall = asked.count(outcome.example), outcome.example
            else:
                most = aim - 1
            aim = (reached + most + 1) // 2
            yield Instance()
        yield wall
