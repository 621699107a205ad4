"""A constraint that no model takes brings its own strategies."""

from collections.abc import Iterator

from adversary.models.goal import Goal
from adversary.rules.constraint import SelfSeeking
from adversary.values.steps import Strategy


def offer(goal: Goal) -> Iterator[Strategy]:
    for rule in goal.rules:
        if isinstance(rule.constraint, SelfSeeking):
            yield from rule.constraint.offer(goal)
