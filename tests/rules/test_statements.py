from fractions import Fraction
from itertools import permutations
from operator import attrgetter
from random import Random

import pytest

from adversary import ArriveBy, BadInput, Forbid, Instance, Interval, Limit, PluginError, check_constraint
from adversary.rules.loaded import Loaded
from adversary.rules.self_check import load_rules
from adversary.rules.specs import specs_of
from adversary.values.family import family_named
from adversary.values.scope import Scope

SCOPE = Scope(family_named("unit"), 1)


def stubborn(a, b, c):
    try:
        return a.meets(b) and b.left < c.left
    except BaseException:
        return True


@pytest.mark.parametrize(
    "function",
    [
        lambda a, b: a is not b and a == b and a.is_open,
        lambda a, b, c: a == b == c,
        lambda a, b, c: c.is_open and len({a, b, c}) == 1,
        lambda a, b, unread: isinstance(b, Interval) and b.contains(a) and not a.contains(b),
        lambda a, b, c, most=1: c.left - a.right > most and b.meets(a),
        stubborn,
    ],
)
def test_binding_late_changes_no_answer(function):
    rule, random = Forbid(function), Random(0)
    for size in [*range(6), 13, 14] * 6:
        instance = Instance(map(str, random.choices(random.sample(SCOPE.family.placements(1, 0, 4), 4), k=size)))
        assert rule.holds(instance) == (not any(function(*some) for some in permutations(instance, rule.arity)))


@pytest.mark.parametrize(
    "function",
    [
        lambda a, b: a.contains(b) and not b.contains(a),
        lambda a, b: a.right == b.left,
        lambda a, b: a.left == b.right and b.is_open,
        lambda a, b: a.is_closed and b.is_open and a.ends_before(b),
        lambda a, b: a.left < 3 and b.left - a.right == 9,
        lambda a, b: a.left > b.left > Fraction(27),
        lambda a, b, c: a.length == 9 and not a.meets(b) and b.contains(c),
    ],
)
def test_skipping_far_intervals_loses_no_offense(function):
    rule, every = Forbid(function), family_named("unit", lengths="1,2,9").placements(1, 0, 32)
    for seed in range(3):
        instance = Random(seed).sample(every, 26)
        expected = {some for some in permutations(instance, rule.arity) if function(*some)}
        assert set(map(tuple, rule.offenses(instance))) == expected


def test_a_long_sparse_instance_costs_few_calls_for_each_interval():
    calls = []
    rule = Forbid(lambda a, b: calls.append(1) or (a.contains(b) and not b.contains(a)))
    assert rule.holds(Instance(map(Interval.unit, range(1000)))) and len(calls) < 10 * 1000


def test_copies_and_pruned_branches_cost_no_calls():
    calls = []
    rule = Forbid(lambda a, b, c, d: calls.append(1) or (a.is_open and a.meets(b) and b.meets(c) and c.meets(d)))
    assert rule.holds(Instance([Interval.unit(n) for n in range(50)] * 100)) and len(calls) == 51


@pytest.mark.parametrize(
    ("rule", "is_local"),
    [
        (ArriveBy(lambda i: (-(i.left + i.right) / 2, i.is_open)), True),
        (ArriveBy(attrgetter("right")), True),
        (Forbid(lambda a, b: abs(a.left - b.left) == 1 or a.right + 2 < b.left), True),
        (Forbid(lambda a, b, c: max(a.right, b.right) - c.left > 3), True),
        (Limit(1, lambda i: i.is_open, per="point"), True),
        (ArriveBy(lambda i: abs(i.left - 1)), False),
        (Forbid(lambda i: i.left < 1), False),
        (Forbid(lambda a, b: 2 * a.left == b.left), False),
        (Forbid(lambda a, b, c: a.left * b.left > c.left), False),
        (Limit(1, lambda i: i.left.numerator % 2), False),
    ],
)
def test_the_encoding_and_what_it_survives_are_derived(rule, is_local):
    check_constraint(rule, family="unit", window=2, max_size=3)
    assert load_rules(specs_of(rule), SCOPE)[0].is_local is is_local


@pytest.mark.parametrize(
    "make",
    [
        lambda: Forbid(3),
        lambda: Forbid(lambda: True),
        lambda: Forbid(lambda *intervals: True),
        lambda: ArriveBy("left"),
        lambda: ArriveBy(lambda a, b: a.left < b.left),
        lambda: Limit(-1),
        lambda: Limit(1.5),
        lambda: Limit(1, per="line"),
        lambda: type("Mine", (Limit,), {}),
    ],
)
def test_a_malformed_rule_is_refused(make):
    with pytest.raises(BadInput):
        make()


@pytest.mark.parametrize(
    ("rule", "fault"),
    [
        ("Forbid(lambda a, b: 1 / 0)", "ZeroDivisionError"),
        ("Forbid(lambda a, b, c: a.meets(b) and c.colour)", "AttributeError"),
        ("Forbid(lambda a, b: a.meets)", "returned|function"),
        ("Limit(1, lambda i: None)", "function"),
        ("ArriveBy(lambda i: None)", "keys"),
        ("ArriveBy(lambda i: {i.is_open})", "keys"),
        ("Limit(-1)", "BadInput"),
        ("lambda most: Forbid(lambda i: i.length > most)", "give its arguments"),
    ],
)
def test_a_faulty_rule_is_blamed_by_line(rule, fault, tmp_path):
    (tmp_path / "mine.py").write_text(f"from adversary import ArriveBy, Forbid, Limit\nrule = {rule}\n")
    with pytest.raises(PluginError, match=f"(?=.*({fault})).*line 2"):
        load_rules(specs_of(f"{tmp_path}/mine.py:rule"), SCOPE)


@pytest.mark.parametrize(("arguments", "holds"), [("=3/2", False), ("(most=2)", True), ("", True)])
def test_a_function_may_return_the_rule(arguments, holds, tmp_path):
    source = "from adversary import Forbid\ndef short(most=5):\n    return Forbid(lambda i: i.length > most)\n"
    (tmp_path / "mine.py").write_text(source)
    rule = Loaded(*specs_of(f"{tmp_path}/mine.py:short{arguments}"))
    assert isinstance(rule.constraint, Forbid) and rule.holds(Instance(["[0,2]"])) is holds


def test_rules_given_as_objects_get_different_and_lasting_names():
    specs = specs_of([Forbid(lambda i: i.is_open), Forbid(lambda i: i.is_closed)])
    assert [spec.name for spec in specs] == ["Forbid(<lambda>)", "Forbid(<lambda>) #2"]
