"""A local search needs no encoding. It attacks any algorithm, and helps the solver with a bare predicate."""

from collections.abc import Iterator
from functools import partial
from math import inf

from adversary.algorithms.scores import effort_to_color
from adversary.models.goal import Goal
from adversary.upper import every_instance
from adversary.values.steps import Lower, Steps, Strategy, Working
from adversary.verifier.replay import first_fit

NAME = "local search"
STEP = 0.1
SHARE = 6  # If a predicate may read the order, the several solvers beside it can only guess.
LEAST_PATIENCE = 4.0


def offer(goal: Goal) -> Iterator[Strategy]:
    is_self_seeking = len(goal.imposed) < len(goal.rules)
    is_bare = any(not rule.is_encoded and not (rule.offenses and goal.scope.family.longest) for rule in goal.rules)
    if goal.question.algorithm or (not is_self_seeking and is_bare):
        yield Strategy(NAME, partial(_steps, goal), share=SHARE if goal.hides_order else 1)


def _steps(goal: Goal) -> Steps:
    from adversary.lower.climb.climber import Climber

    algorithm = every_instance.algorithm_of(goal)
    if __name__ not in goal.notes:
        goal.notes[__name__] = Climber(goal, algorithm.coloring if goal.question.algorithm else first_fit)
    climber = goal.notes[__name__]
    climber.start_also_from(goal.best)
    # Beside a solver it stops after a while, so that the solver's "nothing within this scope" can be the answer.
    patience = inf if goal.question.algorithm else max(LEAST_PATIENCE, goal.limits.seconds / 5)
    while patience > 0 and not every_instance.has_ended(goal):
        spent = 0.0
        # The search simplifies each proposal, at a cost, so a climb that is gaining goes on for as long as that takes.
        while spent < STEP + _effort_to_simplify(len(climber.best)) and climber.colors < (goal.question.colors or inf):
            spent += next(climber.efforts)
        if climber.colors >= goal.colors:
            algorithm.require_repeatable(climber.best, climber.colors)
            yield Lower(climber.best, NAME)
        patience -= spent
        yield Working(spent)


def _effort_to_simplify(size: int) -> float:
    return min(1, 4 * size * effort_to_color(size))
