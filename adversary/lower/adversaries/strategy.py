"""The attacks that watch the colors: the user's own, and ours against an algorithm other than FirstFit."""

from collections.abc import Iterator
from dataclasses import replace

from adversary.algorithms.running import OFFLINE
from adversary.lower.adversaries import lookahead
from adversary.lower.adversaries.playing import played, users
from adversary.lower.adversaries.published import plays
from adversary.lower.adversaries.referee import refereed
from adversary.lower.game.playing import play
from adversary.lower.game.strategy import stored_strategies
from adversary.models.goal import Goal
from adversary.values.game import BuilderStrategy
from adversary.values.steps import Lower, Strategy

LOOKING_AHEAD = "looking ahead"
USERS_SHARE = 30  # What the user has brought is played before all else.


def offer(goal: Goal) -> Iterator[Strategy]:
    question = goal.question
    if question.algorithm and question.algorithm.name == OFFLINE:
        return
    if question.adversary:
        yield replace(users(goal, question.adversary), share=USERS_SHARE)
    for given in goal.given:
        if isinstance(given, Lower) and isinstance(given.example, BuilderStrategy) and _fits(given.example, goal):
            yield replace(_by_strategy(goal, given.example, given.found_by), share=USERS_SHARE)
    if question.algorithm:
        yield from (played(goal, name, play) for name, play in plays(goal.scope, goal.omega))
        if stored := [each for each in stored_strategies() if _fits(each, goal)]:
            best = max(stored, key=lambda each: (each.colors, -len(each.nodes)))
            yield _by_strategy(goal, best, f"the library's strategy for {best.game}")
        yield refereed(goal, LOOKING_AHEAD, lookahead.matches, share=2)


def _fits(strategy: BuilderStrategy, goal: Goal) -> bool:
    return strategy.omega <= goal.omega and strategy.plays_in(goal.scope.family)


def _by_strategy(goal: Goal, strategy: BuilderStrategy, name: str) -> Strategy:
    return played(goal, name, lambda show, _: play(strategy, goal.scope.family, show))
