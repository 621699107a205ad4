"""The attacks that adapt to an algorithm other than FirstFit."""

from collections.abc import Iterator

from adversary.algorithms.running import OFFLINE
from adversary.lower.adversaries import lookahead
from adversary.lower.adversaries.playing import played
from adversary.lower.adversaries.published import plays
from adversary.lower.adversaries.referee import refereed
from adversary.models.goal import Goal
from adversary.values.steps import Strategy

LOOKING_AHEAD = "looking ahead"


def offer(goal: Goal) -> Iterator[Strategy]:
    if goal.question.algorithm and goal.question.algorithm.name != OFFLINE:
        yield from (played(goal, name, play) for name, play in plays(goal.scope, goal.omega))
        yield refereed(goal, LOOKING_AHEAD, lookahead.matches, share=2)
