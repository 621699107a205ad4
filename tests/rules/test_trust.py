"""A slip in a hand-written constraint supports no verdict, however large the instances that show it."""

import json
from dataclasses import replace
from itertools import count, pairwise
from random import Random

import pytest

from adversary import ArriveBy, Constraint, Forbid, Instance, Limit, PluginError, Reduction
from adversary.models.goal import Goal
from adversary.question import Question
from adversary.rules.loaded import Loaded, free_wall, is_repeatable
from adversary.rules.self_check import load_rules, require_trust
from adversary.solving.trust import trusted
from adversary.values.family import family_named
from adversary.values.limits import Limits
from adversary.values.scope import Scope
from adversary.values.steps import Upper
from adversary.values.verdict import Evidence
from adversary_solvers.walls.arrivals import Arrivals
from tests.rules.test_grid_models import Given
from tests.searches.researchers_rules import OpenLoad

SCOPE = Scope(family_named(), 1)
PLACEMENTS = SCOPE.family.placements(1, -12, 12)


def opens(intervals):
    return [i for i in intervals if i.is_open]


def most_copies(instance):
    return max(map(instance.count, instance), default=0)


def written(holds, encode=None, survives=frozenset(Reduction)):
    methods = {"holds": lambda _, instance: holds(instance), "survives": survives}
    return type("Written", (Constraint,), methods | ({"encode": lambda _, wall: encode(wall)} if encode else {}))()


def used(constraint):
    """Loaded, and imposed on a model."""
    rule = Loaded(Given("mine", given=constraint), sample=PLACEMENTS[:6])
    rule.encode(PLACEMENTS, Arrivals(free_wall(PLACEMENTS, 2)))
    return rule


def beside_no_twins(wall, slip):
    wall.at_most(20 - slip, opens(wall.placements[1::2]))
    for placement in wall.placements:
        wall.at_most(1, [placement])


def beside_few_near(wall, slip):
    wall.at_most(20 - slip, wall.placements)
    wall.at_most(1, opens(wall.placements))


def far_pairs(wall, slip):
    for a in wall.placements:
        for b in wall.placements:
            if b.left - a.left > 20 - slip:
                wall.forbid([a, b])


def native(wall, slip):
    wall.model.add(wall.count(opens(wall.placements)) <= 20 - slip).only_enforce_if(wall.used(wall.placements[0]))


def balance(wall, slip):
    wall.model.add(2 * wall.count(opens(wall.placements)) - wall.count(wall.placements) <= 20 - slip)


BOUNDS = {
    "a count": (lambda x: len(opens(x)) <= 20, lambda w, slip: w.at_most(20 - slip, opens(w.placements))),
    "copies": (lambda x: most_copies(x) <= 20, lambda w, slip: [w.at_most(20 - slip, [p]) for p in w.placements]),
    "one placement too many": (
        lambda x: len(opens(x)) <= 20,
        lambda w, slip: w.at_most(20, [*opens(w.placements), *w.placements[8 : 8 + slip]]),
    ),
    "weights": (lambda x: len(x) <= 20, lambda w, slip: w.model.add(3 * w.count(w.placements) <= 60 - slip)),
    "a least count": (lambda x: len(opens(x)) >= 20, lambda w, slip: w.at_least(20 + slip, opens(w.placements))),
    "a difference": (lambda x: 2 * len(opens(x)) - len(x) <= 20, balance),
    "beside no twins": (lambda x: len(opens(x)) <= 20 and most_copies(x) <= 1, beside_no_twins),
    "beside another count": (lambda x: len(x) <= 20 and len(opens(x)) <= 1, beside_few_near),
    "a distance": (lambda x: x.span <= 21, far_pairs),
    "a tie": (
        lambda x: all(min(a.left, 9) <= min(b.left, 9) for a, b in pairwise(x)),
        lambda w, slip: w.arrive_by(lambda p: min(p.left, 9 + slip)),
    ),
    "slots": (
        lambda x: len(opens(x)) <= 20,
        lambda w, slip: w.at_most(20 - slip, [slot for slot in w.slots if slot.interval.is_open]),
    ),
    "distinct intervals": (
        lambda x: len(set(x)) <= 20,
        lambda w, slip: w.model.add(sum(map(w.used, w.placements)) <= 20 - slip),
    ),
    "a condition": (lambda x: len(opens(x)) <= 20 or PLACEMENTS[0] not in x, native),
}


@pytest.mark.parametrize("kind", BOUNDS)
def test_a_bound_that_is_off_by_one_is_caught(kind):
    holds, encode = BOUNDS[kind]
    honest, slipped = (used(written(holds, lambda w, slip=slip: encode(w, slip), ())) for slip in (0, 1))
    assert require_trust([honest], SCOPE, 22, Instance()) is None
    with pytest.raises(PluginError, match=r"too tight.*line \d+"):
        require_trust([slipped], SCOPE, 22, Instance())


def test_a_bound_too_large_to_test_counts_only_where_it_cannot_bind():
    rule = used(written(lambda x: len(x) <= 10**6, lambda w: w.at_most(10**6, w.placements), ()))
    assert require_trust([rule], SCOPE, 5, Instance()) is None
    assert "too large" in require_trust([rule], SCOPE, None, Instance())


@pytest.mark.parametrize("holds", [lambda x: x.span >= 40, lambda x: len(x) < 2 or x.span >= 40])
def test_an_untested_declaration_supports_nothing(holds):
    rules = load_rules([Given("wide", given=written(holds))], SCOPE)
    assert "untested" in require_trust(rules, SCOPE, 3, Instance())
    with pytest.raises(PluginError, match="survives dropping"):
        require_trust(rules, SCOPE, 3, Instance(["[0,1]"] * 30 + ["[40,41]"] * 30))


def test_a_tested_declaration_counts():
    rules = load_rules([Given("narrow", given=written(lambda x: x.span <= 2))], SCOPE)
    assert require_trust(rules, SCOPE, 3, Instance()) is None


@pytest.mark.parametrize(
    ("constraint", "expected"),
    [
        (written(lambda x: len(opens(x)) <= 500), False),
        (written(lambda x: True), False),
        (written(lambda x: len(x) <= 10**5, lambda w: w.at_most(10**5, w.placements)), False),
        (written(lambda x: len(x) <= 10**7, lambda w: w.at_most(10**7, w.placements)), False),
        (written(lambda x: len(x) >= 2, lambda w: w.at_least(2, w.placements)), True),
        (Limit(10**30), False),
        (Limit(10**9, per="point"), False),
        (Limit(0, lambda i: i.length > 1), True),
        (ArriveBy(lambda i: i.left), True),
        (ArriveBy(lambda i: -i.left), False),
        (Forbid(lambda a, b, c, d, e: a == b == c == d == e), False),
        (Forbid(lambda a, b, c: a.meets(b) and b.meets(c) and not a.meets(c)), True),
    ],
)
def test_repetition_counts_only_where_it_is_decided(constraint, expected):
    assert is_repeatable(Instance(["[0,1]", "(1,2)"]), [used(constraint)]) is expected


@pytest.mark.parametrize(
    "make",
    [
        lambda n: written(lambda x: len(x) <= n, lambda w: w.at_most(n, w.placements)),
        lambda n: written(lambda x: len(x) <= n),
        lambda n: written(lambda x: True, survives=frozenset(Reduction) if n == 30 else ()),
        lambda n: Limit(n),
        lambda n: Limit(30, lambda i: n == 30 or i.left < 99),
        lambda n: Forbid(lambda a, b, c: a == b == c and (n == 30 or a.left < 99)),
    ],
)
def test_a_transcript_tells_when_a_plugin_has_changed(make):
    rule, crowd = used(make(30)), Instance(["[0,1]"] * 31)
    rule.holds(crowd)
    rule.learn(crowd)
    transcript = json.loads(json.dumps(rule.transcript()))
    assert [Loaded(Given("mine", given=make(n))).still_says(transcript) for n in (30, 31)] == [True, False]


def test_what_is_no_rows_has_no_transcript():
    assert used(written(lambda x: True, lambda w: w.at_most(99, w.slots))).transcript() is None


@pytest.mark.parametrize(
    "rule",
    [
        lambda ticks, dice: ArriveBy(lambda i: (-i.length, next(ticks))),
        lambda ticks, dice: ArriveBy(lambda i: (i.left, dice.random())),
        lambda ticks, dice: Forbid(lambda a, b: a.meets(b) and dice.random() < 0.2),
        lambda ticks, dice: Forbid(lambda a, b, c: a.meets(b) and next(ticks) % 3 == 0),
        lambda ticks, dice: Limit(2, where=lambda i: next(ticks) % 2 == 0),
    ],
)
def test_a_rule_with_state_or_dice_is_refused(rule):
    with pytest.raises(PluginError, match="must depend on the intervals alone"):
        load_rules([Given("mine", given=rule(count(), Random(0)))], SCOPE)


@pytest.mark.parametrize(("sought", "grid", "most"), [(3, 2, 6), (6, 1, 5), (6, 2, 3), (6, 1, 3)])
def test_a_plugin_is_blamed_only_for_what_a_bound_excludes(sought, grid, most):
    """The goal seeks what exists. The bound may allow that, or be on a coarser grid."""
    goal = Goal.of(Question.of(3, sought, grid=2, constraint=OpenLoad(1)), Limits.parse(600, "4G"))
    bound = Upper.at(replace(goal.scope, grid=grid), 3, most, Evidence.SOLVER, "a test")
    if most >= {1: 5, 2: 6}[grid]:
        assert trusted(bound, goal) == bound
    else:
        with pytest.raises(PluginError, match="every predicate accepts"):
            trusted(bound, goal)
