"""The wall simplex finds where a Boolean wall is too large. An integer program rounds its walls."""

from collections.abc import Iterator
from functools import partial

from adversary.lower.simplex.finding import suits
from adversary.models.goal import Goal
from adversary.values.steps import Lower, Steps, Strategy, Working

TRIES = 3  # Numbers of colors for each wall, from the most that it promises down.
DELAY = 0.8  # So that a quick search never loads Numba.


def offer(goal: Goal) -> Iterator[Strategy]:
    family = goal.scope.family
    # With several lengths and real endpoints no solver can refute, and this finds more than SAT does from omega 5 on.
    is_best = goal.scope.grid == "real" and family.longest not in (None, family.shortest)
    least_omega, share = (5, 8) if is_best else (8, 1)
    if goal.omega >= least_omega and suits(goal.scope, goal.rules) and not goal.challenges_bound:
        yield Strategy("the wall simplex", partial(_steps, goal), share=share, delay=DELAY)


def _steps(goal: Goal) -> Steps:
    from adversary.lower.simplex.integers import EFFORT, exact_counts, promise
    from adversary.lower.simplex.rounds import rounds

    for found in goal.notes.setdefault(__name__, rounds(goal.scope, goal.rules, goal.question.seed)):
        effort, most = found.effort, promise(found, goal.omega)
        for colors in range(goal.question.colors or most, goal.colors - 1, -1)[:TRIES] if most >= goal.colors else ():
            counts = exact_counts(found, goal.omega, colors)
            if counts and goal.is_met_by(wall := found.site.instance(found.best.layers, counts)):
                yield Lower(wall, "wall simplex")
            effort += EFFORT
        yield Working(effort)
