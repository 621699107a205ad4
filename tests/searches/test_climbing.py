"""The strategies for any algorithm and any predicate. Each has a budget of effort, so no test depends on speed."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest

from adversary import Instance, Interval, PluginError
from adversary.algorithms.watching import Watch
from adversary.lower.climb.moves import Board
from adversary.models.goal import Goal
from adversary.question import Question
from adversary.solving.plan import offered
from adversary.values.limits import Limits
from adversary.values.steps import Lower, Upper
from adversary.verifier.fit import misfit
from adversary.verifier.replay import first_fit, omega
from tests.loop import findings, goal_of


class Greedy:
    def __init__(self):
        self.seen = []

    def choices(self, interval):
        return range(1, 99)

    def color(self, interval):
        taken = {color for other, color in self.seen if other.meets(interval)}
        self.seen.append((interval, next(color for color in self.choices(interval) if color not in taken)))
        return self.seen[-1][1]


class Palettes(Greedy):
    def choices(self, interval):
        return range(1 + interval.left_closed, 99, 2)


class WastefulFarOut(Greedy):
    def choices(self, interval):
        return range(50 if interval.left > 1000 else 1, 99)


class ByPlace(Greedy):
    def choices(self, interval):
        return range(1 + int(interval.left) % 2 * 10, 99)


def is_connected(instance):
    return all(any(map(new.meets, instance[:n])) for n, new in enumerate(instance) if n)


EVERY = ["upper.every_instance"]


def outcome(omega, colors, modules=(*EVERY, "lower.climb.strategy"), **options):
    goal = goal_of(Question.of(omega, colors, **{"grid": 1} | options), limits=Limits(600, 2**32))
    return next(findings(goal, offered(goal, modules), 60), None)


@pytest.mark.parametrize(
    ("omega", "colors", "options"),
    [
        (4, 13, {"algorithm": Palettes, "grid": 2}),
        (4, 8, {"algorithm": Greedy, "challenge": True}),
        (2, 4, {"algorithm": "kierstead-trotter", "family": "any"}),
        (2, 4, {"algorithm": "short-intervals", "family": "bounded", "sigma": "3/2", "grid": "real"}),
        (2, 3, {"algorithm": Greedy, "family": "any", "cells": 3}),
        (6, 10, {"constraint": is_connected}),
        (2, 3, {"constraint": lambda instance: sum(i.is_open for i in instance) >= 3, "challenge": True}),
    ],
)
def test_the_climb_reaches(omega, colors, options):
    assert isinstance(outcome(omega, colors, **options), Lower)


@pytest.mark.parametrize(
    "options",
    [
        {"family": "unit", "grid": 6, "window": 3},
        {"family": "any", "max_size": 5},
        {"lengths": "1,5/2", "grid": "real"},
        {"family": "bounded", "sigma": "7/3", "grid": 2, "window": 2},
    ],
)
def test_moves_stay_in_the_scope_and_are_colored_as_the_verifier_does(options):
    scope, random, instance = Question.of(3, **options).scope, Random(0), Instance()
    for _ in range(5):
        board = Board.around(instance, scope, 3, random)
        pieces = board.pieces(instance)
        assert board.instance(pieces) == instance
        for _ in range(60):
            instance = board.instance(pieces := board.moved(pieces) or pieces)
            assert not misfit(instance, scope, 3) and board.first_fit(pieces) == first_fit(instance)
    assert instance


@pytest.mark.parametrize("algorithm", [Greedy, Palettes, ByPlace, "kierstead-trotter"])
@pytest.mark.parametrize("load", [1, 2])
def test_every_instance_agrees_with_a_plain_listing(algorithm, load):
    options = {"algorithm": algorithm, "max_size": 4, "window": 3, "grid": 1}
    count = Goal.of(Question.of(load, **options), Limits(600, 2**32)).count
    placements = [Interval.unit(left, closed) for left in range(3) for closed in (True, False)]
    listed = (Instance(each) for size in range(1, 5) for each in product(placements, repeat=size))
    most = max(count(instance) for instance in listed if omega(instance) <= load)
    assert isinstance(outcome(load, most, EVERY, **options), Lower)
    assert isinstance(outcome(load, most + 1, EVERY, **options), Upper)


def test_without_a_window_only_what_never_reads_a_position_is_refuted():
    assert outcome(1, 2, algorithm=Greedy, max_size=3).scope.window is None
    assert isinstance(outcome(1, 2, algorithm=Greedy, max_size=2, family="any"), Upper)
    far_out = lambda instance: instance[0].left > 1000  # noqa: E731
    for options in ({"algorithm": WastefulFarOut}, {"algorithm": Palettes, "constraint": far_out}):
        result = outcome(1, 2, EVERY, max_size=2, **options)
        assert (type(result), result.scope.window) == (Upper, 3)
    assert outcome(1, 2, EVERY, algorithm=WastefulFarOut, max_size=2, family="any") is None


@pytest.mark.parametrize(
    "look",
    [
        hash,
        str,
        lambda i: float(i.left),
        lambda i: i.left == 0,
        lambda i: Fraction(1) < i.right,
        lambda i: i.left + i.right,
        lambda i: 1 - i.left,
        lambda i: Fraction(i.left),
        lambda i: bool(i.left),
        lambda i: i.shifted(1),
        lambda i: i.meets(Interval.unit(0)),
        lambda i: i.length,
    ],
)
def test_the_watch_sees_every_way_to_read_an_endpoint(look):
    watch, interval = Watch(grid=2, hides_lengths=True), Interval.unit("1/2")
    assert look(watch.disguised(interval)) == look(interval) and watch.has_seen


def test_a_plug_in_with_state_is_told_so():
    class Forgetless:
        used = 0

        def color(self, interval):
            type(self).used += 1
            return self.used

    for options in ({}, {"max_size": 3}):
        with pytest.raises(PluginError, match="does not replay"):
            outcome(1, 2, algorithm=Forgetless, **options)
