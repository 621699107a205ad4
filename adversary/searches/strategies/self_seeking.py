"""A constraint that no model takes brings its own strategies."""

from collections.abc import Iterator

from adversary.core.constraint import SelfSeeking
from adversary.searches.goal import Goal
from adversary.searches.strategy import Strategy


def offer(goal: Goal) -> Iterator[Strategy]:
    for rule in goal.rules:
        if isinstance(rule.constraint, SelfSeeking):
            yield from rule.constraint.offer(goal)
