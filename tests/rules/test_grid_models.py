"""Each model of a grid, alone, against brute force under random rules."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import combinations, islice, permutations
from math import inf
from random import Random

import pytest

from adversary import ArriveBy, Forbid, Interval, Limit
from adversary.models.goal import Goal
from adversary.models.grid import within_hops
from adversary.models.placed import Boolean, Counted
from adversary.plugins.spec import Spec
from adversary.question import Question
from adversary.rules.proofs import mismatch
from adversary.upper import boolean_wall, counting, windows
from adversary.upper.weighings import strategy as weighings
from adversary.values.limits import Limits
from adversary.values.steps import Lower, Speedup, Upper, Working, in_turns
from adversary.verifier.checkers.catalog import check_certificate
from adversary_solvers.engines.catalog import solve
from adversary_solvers.engines.outcome import Satisfied
from tests.brute_force import intervals_within, most_colors

OF_ONE = [
    lambda i: i.is_open,
    lambda i: i.is_closed,
    lambda i: i.left_closed,
    lambda i: not i.right_closed,
    lambda i: i.length > 1,
]
OF_TWO = [
    lambda a, b: a == b,
    lambda a, b: a.meets(b),
    lambda a, b: not a.meets(b),
    lambda a, b: a.contains(b) and a != b,
    lambda a, b: a.right == b.left,
    lambda a, b: a.left == b.left,
    lambda a, b: a.left < b.left and a.meets(b),
    lambda a, b: b.left - a.right >= 1,
]
KEYS = [*OF_ONE, lambda i: i.left, lambda i: -i.right, lambda i: i.left + i.right, lambda i: (i.right, i.right_closed)]
PLACED = [lambda i: i.left < 1, lambda i: i.right % 2 == 0, lambda i: 2 * i.left == i.right]
GROUNDS = [("mixed", None, 1), ("unit", None, 1), ("mixed", None, 2), ("closed", "1,2", 1)]


def random_rule(random, of_one):
    one, (two, other), is_plain = random.choice(of_one), random.choices(OF_TWO, k=2), random.random() < 0.4
    return random.choice(
        [
            Forbid(one),
            Forbid(lambda a, b: two(a, b) and (is_plain or one(a))),
            Forbid(lambda a, b: two(a, b) and one(b)),
            Forbid(lambda a, b, c: two(a, b) and other(b, c) and (is_plain or one(c))),
            Forbid(lambda a, b, c: one(a) and two(a, b) and two(a, c)),
            ArriveBy(random.choice(KEYS if of_one is OF_ONE else of_one)),
            ArriveBy(random.choice(KEYS)),
            Limit(random.randrange(3), one),
            Limit(1, one, "point"),
        ]
    )


def by_definition(rules, instance):
    def holds(rule):
        if isinstance(rule, Forbid):
            return not any(rule.function(*some) for some in permutations(instance, rule.arity))
        if isinstance(rule, ArriveBy):
            return all(rule.key(a) <= rule.key(b) for a, b in combinations(instance, 2))
        crowds = combinations(filter(rule.where, instance), rule.most + 1)
        return not any(rule.per == "instance" or all(a.meets(b) for a, b in combinations(c, 2)) for c in crowds)

    return all(map(holds, rules))


@dataclass(frozen=True)
class Given(Spec):
    given: object = None

    def find(self):
        return self.given


def goal_of(rules, omega, **options):
    specs = [Given(f"rule {number}", given=rule) for number, rule in enumerate(rules)]
    return Goal.of(Question.of(omega, constraint=specs, **options), Limits(inf, 2**32))


def outcomes(goal, colors, modules=(counting, windows, boolean_wall)):
    """What each strategy that could refute the question says by itself."""
    goal = replace(goal, colors=colors, notes={})
    for strategy in (each for module in modules for each in module.offer(goal)):
        if strategy.refutes and strategy.refutes.covers(goal.scope):
            steps = (step for _, step in islice(in_turns([strategy]), 400))
            yield next((step for step in steps if not isinstance(step, Working)), None)


@pytest.mark.parametrize("seed", range(24))
def test_the_optimum_under_random_rules(seed):
    random, (family, lengths, grid) = Random(seed), GROUNDS[seed % 4]
    is_windowed, omega = seed % 3 == 0, 2 + seed // 4 % 2
    rules = [random_rule(random, PLACED if is_windowed else OF_ONE) for _ in range(random.choice([1, 1, 2]))]
    # What the top needs is connected. So without a window, four intervals of which three hold the top's ends fit in 4.
    width = 3 if is_windowed else 6 if lengths else 4
    options = {"family": family, "lengths": lengths, "grid": grid, "window": width if is_windowed else None}
    goal = goal_of(rules, omega, max_size=4, **options)
    placements = intervals_within(width + (lengths is not None and not is_windowed) * 2, grid, goal.scope.family)
    expected = most_colors(placements, omega, 4, partial(by_definition, rules))
    beyond = list(outcomes(goal, expected + 1))
    assert any(isinstance(step, Upper) for step in beyond)
    assert not any(isinstance(step, Lower) and by_definition(rules, step.example) for step in beyond)
    if expected:
        reached = list(outcomes(goal, expected))
        assert not any(isinstance(step, Upper) for step in reached)
        assert any(isinstance(step, Lower) and by_definition(rules, step.example) for step in reached)


@pytest.mark.parametrize("seed", range(12))
def test_pruning_and_the_mirror_change_no_relaxation(seed):
    random, (family, lengths, grid) = Random(seed), GROUNDS[seed % 4]
    rules = [random_rule(random, OF_ONE) for _ in range(random.choice([1, 2]))]
    goal = goal_of(rules, 3 + seed % 3, family=family, lengths=lengths, grid=grid)
    placements = within_hops(goal.demand, grid, random.choice(goal.scope.family.shapes(grid)), 2, relaxed=True)
    for rule in goal.rules:
        rule.learn(random.choices(placements.intervals, k=10))

    def solves(wall, colors, speedups=frozenset(Speedup)):
        formula = wall(replace(goal.demand, colors=colors, speedups=speedups), placements).encode(goal.rules).formula
        return isinstance(solve(formula, "cadical" if formula.is_clausal else "cpsat"), Satisfied)

    too_many = next(colors for colors in range(1, 99) if not solves(Counted, colors, frozenset()))
    for colors in range(max(1, too_many - 1), too_many + 1):
        assert solves(Counted, colors) == solves(Boolean, colors) == (colors < too_many)


@pytest.mark.parametrize(
    "rule",
    [
        Forbid(lambda i: i.left < 100),
        Forbid(lambda a, b: a.meets(b) and a.left + b.left < 100),
        Forbid(lambda a, b: a.meets(b) and a.left < 0),  # No sample shows that.
        Forbid(lambda a, b, c: a == b == c and a.left < 100),
        Forbid(lambda a, b, c: a.meets(b) and b.meets(c) and a.left in range(-50, 50)),
        Limit(1, lambda i: float(i.left) < 100),
    ],
)
def test_a_rule_that_reads_positions_refutes_nothing_without_a_window(rule):
    assert rule.holds([Interval.unit(200)] * 3)
    assert not any(isinstance(step, Upper) for step in outcomes(goal_of([rule], 3, family="open", grid=1), 3))


def no_claw(c, x, y, z):
    return all(c.meets(i) for i in (x, y, z)) and not (x.meets(y) or y.meets(z) or x.meets(z))


@pytest.mark.parametrize(("rule", "colors"), [(Forbid(no_claw), 12), (Limit(1, lambda i: i.is_open, "point"), 13)])
def test_a_certificate_holds_rows_that_a_fresh_rule_confirms(rule, colors):
    goal = goal_of([rule], 8, grid=1)
    assert isinstance(next(outcomes(goal, colors)), Lower) and isinstance(next(outcomes(goal, colors + 1)), Upper)
    goal = replace(goal, question=goal.question.wanting_certificate())
    certificate = next(outcomes(goal, colors + 1, [weighings])).certificate
    check_certificate(certificate)
    assert certificate.proof["rows"] and mismatch(certificate, *goal_of([rule], 8, grid=1).rules) is None
    placed = Forbid(lambda c, x, y, z: no_claw(c, x, y, z) and c.left < Fraction(99))
    for other in (placed, Forbid(lambda a, b, c, d: a == b == c == d), Limit(2, lambda i: i.is_open, "point")):
        assert mismatch(certificate, *goal_of([other], 8, grid=1).rules)


def test_a_rule_learns_rows_for_a_ratio_from_the_fullest_walls():
    goal = replace(goal_of([Forbid(no_claw)], None, command="ratio", grid=1), colors=0)
    assert all(isinstance(step, Working) for step in counting.lessons(goal))
    steps = (step for _, step in in_turns(weighings.offer(goal)))
    assert any(isinstance(step, Upper) and step.ratio == Fraction(3, 2) for step in steps)
