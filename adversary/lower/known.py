"""The constructions and the library find without a solver."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from random import Random

from adversary.lower.patterns.catalog import construct, constructed_colors
from adversary.models.goal import Goal
from adversary.values.errors import BadInput
from adversary.values.steps import Lower, Steps, Strategy, Working


def offer(goal: Goal) -> Iterator[Strategy]:
    if not goal.question.challenge and goal.colors <= constructed_colors(goal.scope.family, goal.omega):
        yield Strategy("the constructions and the library", partial(_steps, goal))


def _steps(goal: Goal) -> Steps:
    """A maximization aims high, and bisects down to what fits the scope. It takes no small steps under limits."""
    family, failed = goal.scope.family, goal.notes.setdefault(__name__, set())
    aim = goal.question.colors or constructed_colors(family, goal.omega)
    if family.longest is None and not goal.question.colors:
        aim = (goal.colors + aim) // 2  # Their size explodes, and a smaller witness should be in hand by then.
    while aim >= goal.colors:
        if aim not in failed:
            with suppress(BadInput):  # Too large to build.
                built = construct(goal.omega, family, colors=aim).instance
                if witness := goal.witness_like(built, Random(goal.question.seed)):
                    yield Lower(witness, "construction")
            failed.add(aim)
            yield Working(goal.omega / 500)
        aim = (goal.colors + aim - 1) // 2
        if goal.best and goal.scope.is_limited:
            return
