from fractions import Fraction
from itertools import pairwise

import pytest

from adversary import Constraint, Reduction, construct
from adversary.lower.simplex.strategy import offer
from adversary.models.serving import measured
from adversary.question import Question
from adversary.rules.specs import specs_of
from adversary.values.family import Family, family_named
from adversary.values.interval import CLOSED, RIGHT_OPEN
from adversary.values.scope import Scope
from adversary.values.steps import Lower
from adversary.verifier.fit import first_fit_colors
from adversary.verifier.replay import omega
from tests.loop import findings, goal_of


class FewOpen(Constraint):
    """At most half as many open intervals as closed ones."""

    survives = frozenset({Reduction.SHIFT, Reduction.REORDER})

    def holds(self, instance):
        return 3 * sum(i.is_open for i in instance) <= len(instance)

    def encode(self, wall):
        wall.model.add(3 * wall.count(p for p in wall.placements if p.is_open) <= wall.count(wall.placements))


def ratio_of(wall):
    return Fraction(first_fit_colors(wall), omega(wall))


def ratio_goal(scope, constraints=()):
    return goal_of(Question("ratio", scope, constraints=specs_of(constraints)))


def found(scope, enough, constraints=(), budget=9, wall=None):
    """The walls until one is good enough. The budget is of effort, so it does not depend on speed."""
    goal, walls = ratio_goal(scope, constraints), []
    if wall:
        goal.sides.keep(measured(Lower(wall, "a test"), goal))
    for wall in (step.instance for step in findings(goal, offer(goal), budget)):
        assert scope.admits(wall)
        assert all(rule.holds(wall.repeated(times)) for rule in goal.rules for times in (1, 7))
        walls.append(wall)
        if ratio_of(wall) >= Fraction(enough):
            break
    assert all(ratio_of(a) < ratio_of(b) for a, b in pairwise(walls))
    return walls


@pytest.mark.parametrize(
    ("family", "grid", "constraints", "ratio", "least_omega"),
    [
        ("closed", 2, [], "7/4", 4),
        ("unit", 1, [], "17/8", 8),
        ("unit", 2, [], "17/8", 8),
        ("mixed", 2, ["closed-first"], "7/4", 4),
        ("mixed", 1, ["open-first"], "2", 2),
        ("mixed", 1, ["max-open=3"], "3/2", 2),
        ("mixed", 2, ["left-to-right", "open-first"], "1", 1),
    ],
)
def test_it_reaches_known_ratios_at_the_least_omega(family, grid, constraints, ratio, least_omega):
    wall = found(Scope(family_named(family), grid), ratio, constraints)[-1]
    assert (ratio_of(wall), omega(wall)) == (Fraction(ratio), least_omega)


@pytest.mark.parametrize(
    ("family", "grid", "constraints", "enough"),
    [
        (family_named("bounded", "101/100"), "real", [], "2.3"),
        (family_named("open", "5/2"), "real", [], "2.4"),
        (family_named("mixed", "3/2"), "real", ["max-closed=1"], "2.1"),
        (family_named("bounded", "3/2"), 4, [], "2.1"),
        (family_named("bounded", lengths="1,2"), "real", [], "2.3"),
        (family_named("open", lengths="2/3,3/2"), 2, [], "3/2"),
        (family_named("closed"), 101, [], "1.9"),
        (family_named("any"), "real", [], "2.5"),
        (family_named("mixed"), 2, ["max-span=3"], "5/3"),
        (family_named("mixed"), 1, [FewOpen], "1.6"),
        (Family("lopsided", (CLOSED, RIGHT_OPEN), lengths=(Fraction(1),)), "real", [], "1.9"),
    ],
    ids=str,
)
def test_it_finds_for_every_kind_of_scope(family, grid, constraints, enough):
    assert ratio_of(found(Scope(family, grid), enough, constraints)[-1]) >= Fraction(enough)


@pytest.mark.parametrize("family", [family_named("bounded", "3/2"), family_named("closed")], ids=str)
def test_it_goes_on_from_a_wall(family):
    start = construct(20, family).instance
    first, *_ = found(Scope(family, "real"), 0, wall=start, budget=3)
    assert ratio_of(first) > ratio_of(start)


def test_it_does_not_apply_where_a_wall_cannot_be_known_to_repeat():
    mixed = family_named()
    assert list(offer(ratio_goal(Scope(mixed))))
    assert not list(offer(ratio_goal(Scope(mixed), [lambda instance: len(instance) < 10**6])))
    assert not list(offer(ratio_goal(Scope(mixed, max_size=9))))
    assert not found(Scope(mixed), 1, ["max-twins=2"], budget=0.2)


def test_it_finds_47_colors_at_omega_20_with_lengths_just_above_1():
    goal = goal_of(Question.of(20, 47, family="bounded", sigma="101/100", challenge=True))
    assert goal.is_met_by(next(findings(goal, offer(goal), 60)).instance)


def test_a_small_search_is_left_to_the_others():
    assert not list(offer(goal_of(Question.of(7, 15))))
    (strategy,) = offer(goal_of(Question.of(8, 16)))
    assert strategy.delay > 0 and strategy.refutes is None
