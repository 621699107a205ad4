"""What no model takes brings its own strategies: a case of the paper's proof, or a claim that is to fail."""

from collections.abc import Iterator

from adversary.models.goal import Goal
from adversary.rules.constraint import SelfSeeking
from adversary.values.steps import Strategy


def offer(goal: Goal) -> Iterator[Strategy]:
    if goal.question.command == "falsify":
        yield from goal.question.subject.offer(goal)
    for rule in goal.rules:
        if isinstance(rule.constraint, SelfSeeking):
            yield from rule.constraint.offer(goal)
