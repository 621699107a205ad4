"""The wall simplex finds at an omega too large for a Boolean wall. An integer program rounds its walls."""

from collections.abc import Iterator
from functools import partial

from adversary.proofs.walls.finding import suits
from adversary.searches.goal import Goal
from adversary.searches.strategy import NotYet, Proposal, Steps, Strategy

LEAST_OMEGA = 8
TRIES = 3  # Numbers of colors for each wall, from the most that it promises down.
DELAY = 1.0  # The effort that the others get first, so that a quick search never loads Numba.


def offer(goal: Goal) -> Iterator[Strategy]:
    family = goal.scope.family
    if goal.omega >= LEAST_OMEGA and suits(goal.scope, goal.rules):
        # For one length the counted wall is as quick, and can refute. For more, SAT soon finds nothing.
        is_alone = family.longest not in (None, family.shortest) and goal.omega >= 2 * LEAST_OMEGA
        yield Strategy("the wall simplex", partial(_steps, goal), share=8 if is_alone else 1)


def _steps(goal: Goal) -> Steps:
    if __name__ not in goal.notes:
        yield NotYet(DELAY)
    from adversary.proofs.walls.integers import EFFORT, exact_counts, promise
    from adversary.proofs.walls.rounds import rounds

    for found in goal.notes.setdefault(__name__, rounds(goal.scope, goal.rules, goal.question.seed)):
        effort, most = found.effort, promise(found, goal.omega)
        for colors in range(goal.question.colors or most, goal.colors - 1, -1)[:TRIES] if most >= goal.colors else ():
            counts = exact_counts(found, goal.omega, colors)
            if counts and goal.is_met_by(wall := found.site.instance(found.best.layers, counts)):
                yield Proposal(wall, "wall simplex")
            effort += EFFORT
        yield NotYet(effort)
