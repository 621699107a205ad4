"""Runs and the order model against brute force."""

from dataclasses import replace
from itertools import count

import pytest

from adversary.models.order import InOrder
from adversary.models.runs import _RuledRuns
from adversary.rules.statements import Forbid
from adversary.rules.ways import table_of
from adversary.upper import cells, real_order
from adversary_solvers.engines.catalog import solve
from adversary_solvers.engines.outcome import Satisfied
from tests.brute_force import intervals_within
from tests.ways.support import ANY, BY_LEFT, brute_force, goal_of, intervals_on, loaded, optimum, random_rules


def most_in_runs(goal, points, ways):
    def is_possible(colors):
        runs = _RuledRuns(replace(goal, colors=colors).demand, points, ways)
        if goal.scope.cells:
            runs.limit_cliques(goal.scope.cells)
        return isinstance(solve(runs.formula, "cadical"), Satisfied)

    return next(colors for colors in count(1) if not is_possible(colors + 1))


@pytest.mark.parametrize("seed", range(6))
def test_runs_reach_what_brute_force_does(seed):
    rules = random_rules(seed)
    assert most_in_runs(goal_of(2), 3, table_of(rules, ANY)) == brute_force(intervals_on(3), 2, rules)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("limit", [{"max_size": 4}, {"cells": 2}])
def test_closing_ends_changes_no_answer_of_runs(seed, limit):
    goal = goal_of(2, random_rules(seed), **limit)
    assert optimum(goal, cells) == most_in_runs(goal, 8, table_of(goal.rules, ANY))


@pytest.mark.parametrize(
    ("constraints", "load", "options", "colors"),
    [
        (["left-to-right"], 2, {"max_size": 4}, 2),
        ([BY_LEFT], 2, {"max_size": 4}, 3),
        ([BY_LEFT], 2, {"max_size": 3}, 2),
        (["max-twins=0"], 2, {"cells": 2}, 2),
        (["max-twins=0"], 2, {"cells": 3}, 3),
        ([Forbid(lambda a, b: a.meets(b))], 2, {"max_size": 4}, 1),
    ],
)
def test_small_instances_of_any_length(constraints, load, options, colors):
    assert optimum(goal_of(load, loaded(*constraints), **options), cells) == colors


def test_runs_refute_for_a_range_of_lengths_and_name_only_the_rules_that_they_use():
    goal = goal_of(3, loaded("by-end", "max-open=2"), 5, family="bounded", sigma=2, max_size=7, window=9)
    [strategy] = cells.offer(goal)
    upper = next(step for step in strategy.steps() if hasattr(step, "scope"))
    assert upper.scope == replace(goal.scope, constraints=("by-end",), window=None)


@pytest.mark.parametrize("seed", range(6))
def test_the_order_model_misses_nothing_that_brute_force_finds(seed):
    """What it finds is verified, so it is exact."""
    family, lengths = ("unit", None) if seed % 2 else ("mixed", "1,2")
    rules = random_rules(seed) if seed < 3 else loaded(["longest-first", "shortest-first", "proper"][seed - 3])
    goal = goal_of(2, rules, family=family, lengths=lengths, window=3)
    most = optimum(goal, real_order)
    assert brute_force(intervals_within(3, 1, family, None, lengths), 2, rules) <= most
    relaxed = next(real_order.relaxations(replace(goal, colors=most)))
    assert any(isinstance(solve(model.encode(rules).formula, "cadical"), Satisfied) for model in relaxed)


@pytest.mark.parametrize(
    ("family", "lengths", "window", "grid"),
    [
        ("closed", None, 2, 4),
        ("closed", None, 3, 3),
        ("open", None, 3, 4),
        ("mixed", None, 3, 2),
        ("open", "3/2", 4, 4),
    ],
)
@pytest.mark.parametrize("constraints", [[], ["by-end"], ["max-twins=0"]])
def test_a_window_on_real_endpoints(family, lengths, window, grid, constraints):
    rules = loaded(*constraints)
    goal = goal_of(2, rules, family=family, lengths=lengths, window=window)
    assert optimum(goal, real_order) == brute_force(intervals_within(window, grid, family, None, lengths), 2, rules)


def test_nothing_fits_a_window_shorter_than_every_length():
    goal = goal_of(2, family="closed", lengths="3", window=2)
    assert not isinstance(solve(InOrder(goal.demand).encode(()).formula, "cadical"), Satisfied)


@pytest.mark.parametrize(("size", "colors"), [(6, 4), (7, 5)])
def test_a_size_on_real_endpoints(size, colors):
    assert optimum(goal_of(3, family="closed", max_size=size), real_order) == colors
