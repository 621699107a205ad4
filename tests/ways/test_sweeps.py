"""The sweep under tables. tests/verifier/test_sweep.py has it without."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from random import Random

import pytest

from adversary.models.runs import _RuledRuns
from adversary.rules.statements import Forbid
from adversary.rules.ways import mismatch
from adversary.upper import ends
from adversary.upper.sweep import strategy
from adversary.upper.sweep.method import Sweep
from adversary.values.interval import CLOSED
from adversary.values.statement import Certificate, Statement
from adversary.values.ways import Way, Ways
from adversary.verifier.checkers.catalog import assumed
from adversary_solvers.engines.catalog import solve
from adversary_solvers.engines.outcome import Satisfied
from tests.ways.support import (
    ANY,
    BY_LEFT,
    BY_RIGHT,
    NESTED,
    as_read,
    bracket,
    goal_of,
    is_accepted,
    is_wall,
    loaded,
    optimum,
    random_rules,
    random_ways,
)

NO_SHARED_END = Forbid(lambda a, b: a.meets(b) and (a.left == b.left or a.right == b.right))


@pytest.mark.parametrize(
    ("constraints", "colors"),
    [
        (["left-to-right"], [2, 3, 4]),
        (["proper"], [3, 5, 7]),
        (["by-end"], [3, 5, 8]),
        ([NESTED], [2, 3, 4]),
        ([NO_SHARED_END], [4, 7]),
        ([BY_LEFT], [3, 5]),
        ([BY_RIGHT], [4, 6]),
        (["shortest-first"], [4, 7]),
        (["by-end", Forbid(lambda i: i.is_closed)], [3, 5]),
    ],
)
def test_the_optimum_for_any_length(constraints, colors):
    rules = loaded(*constraints)
    assert [optimum(goal_of(load, rules), strategy) for load in range(2, 2 + len(colors))] == colors


def test_a_wall_is_stretched_to_a_range_of_lengths():
    assert optimum(goal_of(3, loaded("longest-first"), family="bounded", sigma=3), strategy) == 5


def test_a_certificate_names_only_the_rules_that_it_uses():
    rules = loaded("max-open=3", "max-open=1", "by-end")
    made = as_read(bracket(goal_of(3, rules), strategy)[1].certificate)
    assert is_accepted(made)
    assert assumed(made) == list(made.statement.constraints) == ["by-end"]
    assert not any(mismatch(made, rule) for rule in rules)
    assert not bracket(goal_of(2, loaded(NO_SHARED_END)), strategy)[1].scope.constraints


@pytest.mark.parametrize("seed", range(6))
def test_random_rules_are_settled_by_a_witness_and_a_certificate(seed):
    goal = goal_of(2, random_rules(seed))
    found, upper = bracket(goal, strategy)
    assert max(found, 2) == upper.colors_allowed(2)
    assert all(step.colors_allowed(2) >= found for each in ends.offer(goal) for step in each.steps())


def certificate(ways, load, colors, proof):
    statement = Statement(Fraction(colors, load), "real", load, ANY, constraints=("rule",))
    return Certificate(statement, method="sweep", proof={**proof, "ways": {"rule": ways.texts()}})


@cache
def swept(seed):
    """A table that need come from no rule. At load 3 its states know no kinds of ends."""
    random, load = Random(seed), 2 + seed % 2
    ways = Ways(random_ways(random, random.choice([0.3, 0.5, 0.7])))
    if load == 3 and not ways.plainest.is_blind:
        ways = Ways(ways.allowed & Ways.among([CLOSED]).allowed)
    sweep = Sweep(ways.plainest, load)
    list(sweep.work)
    return ways, load, sweep


@pytest.mark.parametrize("seed", range(16))
def test_a_random_table_has_a_wall_of_the_bound_and_runs_find_no_higher(seed):
    ways, load, sweep = swept(seed)
    assert is_accepted(certificate(ways, load, sweep.reached, sweep.proof))
    if sweep.reached > load:
        assert is_wall(sweep.wall(), ways.plainest, load)
        assert sweep.wall()[-1][0] + 1 == sweep.reached
    higher = _RuledRuns(goal_of(load, colors=sweep.reached + 1).demand, 12 if ways.is_closed else 5, ways)
    assert not isinstance(solve(higher.formula, "cadical"), Satisfied)


@pytest.mark.parametrize("seed", range(16))
def test_no_mutation_proves_a_false_bound(seed):
    """To hide the top, states go, or get needs and pairs that leave them without a partner."""
    (ways, load, sweep), random = swept(seed), Random(seed)

    def mutated(text):
        swap = random.choice([("<", ">"), (">", "="), ("=", "<"), (": ", ":1 "), ("(", "["), (")", "]")])
        return text.replace(*swap, 1) if random.random() < 0.03 else text

    for attempt in range(6):
        gone = 1 if attempt < 2 else 0.5
        proof = {
            side: [
                mutated(text) if attempt % 2 else text
                for text in texts
                if not text.startswith(str(sweep.reached)) or random.random() > gone
            ]
            for side, texts in sweep.proof.items()
        }
        assert not is_accepted(certificate(ways, load, sweep.reached - 1, proof))


@cache
def by_end():
    return bracket(goal_of(3, loaded("by-end")), strategy)[1].certificate


def test_every_state_of_both_directions_is_needed():
    proof = by_end().proof
    for side in ("states", "mirrored"):
        for text in proof[side]:
            assert not is_accepted(replace(by_end(), proof=proof | {side: [t for t in proof[side] if t != text]}))


def test_the_mirror_image_obeys_the_mirrored_table():
    proof = by_end().proof
    for states, mirrored in (("states", "states"), ("mirrored", "mirrored"), ("mirrored", "states")):
        assert not is_accepted(replace(by_end(), proof=proof | {"states": proof[states], "mirrored": proof[mirrored]}))
    assert not is_accepted(replace(by_end(), proof={key: proof[key] for key in ("ways", "states")}))


def test_the_states_fit_no_looser_table():
    proof = by_end().proof
    looser = {"by-end": [*proof["ways"]["by-end"], str(Way(1, 1))]}  # It allows 7 colors.
    assert not is_accepted(replace(by_end(), proof=proof | {"ways": looser}))
    assert not is_accepted(replace(by_end(), statement=replace(by_end().statement, constraints=())))


@pytest.mark.parametrize("text", ["2:1 1:", "2: 1: 2<1", "2: 1<2", "2[:", "2: 1: 1<2<3", "3: 2: 1:"])
def test_a_malformed_state_is_refused(text):
    proof = by_end().proof
    assert not is_accepted(replace(by_end(), proof=proof | {"states": [*proof["states"], text]}))
