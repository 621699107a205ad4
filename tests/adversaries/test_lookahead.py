"""The general adversary, and what the climb makes of its finds."""

from dataclasses import replace
from itertools import count, islice

import pytest

from adversary import Instance, Interval
from adversary.lower.adversaries.lookahead import NO_BOUND
from adversary.lower.adversaries.referee import NEAR_MISSES
from adversary.lower.adversaries.strategy import LOOKING_AHEAD, offer
from adversary.lower.climb.climber import Climber
from adversary.values.steps import GaveUp, Lower, Working
from tests.adversaries import opponents
from tests.adversaries.opponents import Lazy, LeastUsed, best_of, goal_of, steps_of


def looking(goal):
    return [strategy for strategy in offer(goal) if strategy.name == LOOKING_AHEAD]


class InAClosure:
    def __init__(self):
        inner = LeastUsed()
        self.ask = lambda interval: inner.color(interval)

    def color(self, interval):
        return self.ask(interval)


class WithAGenerator(LeastUsed):
    def __init__(self):
        super().__init__()
        self.numbers = (n for n in count())


@pytest.mark.parametrize("name", ["LeastUsed", "LeastRecent", "MostRecent", "Highest", "RoundRobin", "Seeded"])
def test_it_reaches_all_that_a_thrifty_algorithm_can_give(name):
    """A closed unit interval meets at most three stacks of omega - 1. With any length there is no limit."""
    for omega, colors, family in (6, 16, "mixed"), (3, 5, "closed"), (2, 20, "any"):
        goal = goal_of(omega, colors, algorithm=getattr(opponents, name), family=family)
        assert best_of(goal, looking(goal))


@pytest.mark.parametrize(
    ("omega", "colors", "algorithm", "options"),
    [
        (4, 14, opponents.ByEnds, {}),
        (1, 20, opponents.ByLength, {"family": "any"}),
        (2, 12, opponents.ByPlace, {"family": "any"}),
        (4, 10, LeastUsed, {"grid": 1}),
        (3, 9, LeastUsed, {"family": "bounded", "sigma": "5/2"}),
        (3, 7, LeastUsed, {"lengths": "1,3/2", "family": "closed", "grid": 6}),
        (2, 6, LeastUsed, {"family": "any", "grid": 1, "constraint": "max-twins=0"}),
        (3, 7, InAClosure, {}),
        (3, 7, WithAGenerator, {}),
    ],
)
def test_it_reaches(omega, colors, algorithm, options):
    goal = goal_of(omega, colors, algorithm=algorithm, **options)
    assert best_of(goal, looking(goal))


@pytest.mark.parametrize(
    "options",
    [
        {"window": 1},
        {"window": 9, "grid": 2},
        {"max_size": 7},
        {"family": "any", "cells": 2},
        {"family": "bounded", "sigma": 3, "grid": 1, "window": 4},
        {"family": "bounded", "sigma": "9/4", "grid": 4},
        {"constraint": "left-to-right"},
        {"constraint": "max-open=1"},
    ],
)
def test_every_attack_keeps_to_the_scope_and_ends(options):
    goal = goal_of(3, algorithm=LeastUsed, **options)
    strategies = list(offer(goal))
    kinds = [type(step) for step in steps_of(goal, strategies)]
    assert Lower in kinds and kinds.count(GaveUp) == len(strategies)


def test_no_bound_is_in_sight_only_while_the_colors_rise():
    def last_word(**options):
        goal = goal_of(2, algorithm=LeastUsed, **options)
        *_, last = (step for step in steps_of(goal, looking(goal), budget=1) if not isinstance(step, Lower))
        return last.remark if isinstance(last, Working) else last.detail

    assert (last_word(family="any"), last_word(), last_word(family="any", max_size=200)) == (NO_BOUND, "", "")


def test_it_goes_on_from_one_aim_to_the_next():
    goal, reached = goal_of(2, algorithm=LeastUsed, family="any"), []
    for _ in range(2):
        found = next(step.example for step in steps_of(goal, looking(goal)) if isinstance(step, Lower))
        reached.append(goal.count(found))
        goal = replace(goal, colors=reached[-1] + 1, best=found)
    assert reached == sorted(set(reached))


def test_an_offline_algorithm_is_not_attacked():
    assert not list(offer(goal_of(2, algorithm="optimal"))) and not list(offer(goal_of(2)))


def test_the_climb_starts_from_a_near_miss():
    goal = goal_of(12, 23, algorithm=Lazy, family="closed", challenge=True)
    assert not best_of(goal, list(offer(goal))[:1]) and goal.notes[NEAR_MISSES]
    climber = Climber(goal, lambda instance: list(map(Lazy().color, instance)))
    assert any(climber.colors >= 18 for _ in islice(climber.efforts, 5000))


@pytest.mark.parametrize("size", [900, 3000])
def test_a_large_or_far_flung_start_takes_little_of_the_climb(size):
    goal, sizes = goal_of(2, algorithm=Lazy, family="any", challenge=True), []
    climber = Climber(goal, lambda instance: sizes.append(len(instance)) or list(map(Lazy().color, instance)))
    climber.start_also_from(Instance(Interval.unit(n * 2**80) for n in range(size)))
    for _ in islice(climber.efforts, 400):
        pass
    assert sum(each > size / 2 for each in sizes) <= 20
