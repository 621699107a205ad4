from contextlib import suppress
from fractions import Fraction
from itertools import count, product
from math import floor

import pytest

from adversary.rules.statements import ArriveBy, Forbid, Limit
from adversary.rules.ways import allows_all, table_at, table_document, table_of, takes_part
from adversary.values.family import family_named
from adversary.values.instance import Instance
from adversary.values.ways import Way, Ways
from tests.ways.support import ANY, BY_LEFT, NESTED, intervals_on, loaded, random_rules


def seen(rules, intervals):
    pairs = (Instance(pair) for pair in product(intervals, repeat=2) if pair[0].meets(pair[1]))
    return {Way.of(*pair) for pair in pairs if all(rule.holds(pair) for rule in rules)}


@pytest.mark.parametrize("seed", range(4))
def test_the_table_of_random_rules_is_what_real_pairs_show(seed):
    assert table_of(random_rules(seed), ANY).allowed == seen(random_rules(seed), intervals_on(4))


@pytest.mark.parametrize(
    "constraint",
    [
        "longest-first",
        "max-open=1",
        "max-twins=0",
        BY_LEFT,
        NESTED,
        ArriveBy(lambda i: (i.left + i.right) / 2),
        Forbid(lambda a, b: a.meets(b) and abs(a.length - b.length) > 0.5),
        Forbid(lambda a, b: a.length and 2 * a.length <= b.length),
        Forbid(lambda i: 3 - i.length < Fraction(3, 2)),
    ],
)
def test_lengths_are_followed_exactly(constraint):
    rules, family = loaded(constraint), family_named("mixed", lengths="1,3/2,2")
    placements = family.placements(4, 0, 4)
    assert table_of(rules, family).allowed == seen(rules, placements) or not takes_part(rules[0], family)
    short, long = ([i for i in placements if i.length == n] for n in (1, 2))
    pairs = (Instance(pair) for pair in product(long, short) if pair[0].meets(pair[1]))
    assert table_at(rules, family, 2, 1) == {Way.of(*pair) for pair in pairs if rules[0].holds(pair)}
    assert table_of(rules, ANY).allowed >= seen(rules, intervals_on(5))


def test_the_document_tells_apart_rules_that_differ_only_in_lengths():
    family = family_named("closed", lengths="1,2,3")
    one, other = loaded(Forbid(lambda i: i.length == 2), Forbid(lambda i: i.length == 3))
    assert table_of([one], family) == table_of([other], family)
    assert table_document(one, family) != table_document(other, family)


def _caught(i):
    with suppress(Exception):
        return i.left.denominator != 7
    return True


def _endless(i):
    return next(n for n in count() if i.length <= n) != 1000


@pytest.mark.parametrize(
    "function",
    [
        _caught,
        _endless,
        lambda i: i.left != 1000,
        lambda i: i.length != Fraction(22, 7),
        lambda i: i.left % 1 != Fraction(1, 7),
        lambda i: floor(i.left) != 77,
        lambda i: float(i.left) != 77,
        lambda i: i.left + 0.1 != 77,
        lambda i: i.left * i.right != 77,
        lambda i: i.left not in {77},
        lambda i: "77" not in str(i),
        lambda i: f"{i.left}" != "77",
        lambda i: i.shifted(1).left != 77,
        lambda i: type(i.left) is not Fraction,
        lambda i: not isinstance(i.left, Fraction),
    ],
)
def test_a_rule_that_allows_some_rare_interval_leaves_its_ways(function):
    [rule] = loaded(Forbid(function))
    family = family_named("bounded", 2000)
    assert Way(0, 0) in table_of([rule], family).allowed


@pytest.mark.parametrize(
    ("constraint", "family", "part", "everything"),
    [
        ("proper", "closed", False, True),
        ("proper", "mixed", True, False),
        ("max-open=3", "closed", False, True),
        ("max-open=3", "mixed", False, False),
        ("max-intervals=9", "closed", False, False),
        ("longest-first", "unit", False, True),
        ("longest-first", "any", True, False),
        ("left-to-right", "closed", True, False),
        ("max-span=9", "closed", False, False),
        (Limit(2, per="point"), "closed", False, False),
        (Forbid(lambda a, b: b.left - a.right == 1000), "closed", False, False),
        (Forbid(lambda i: i.left.denominator == 1000), "closed", False, False),
        (Forbid(lambda a, b, c: a == b == c), "closed", False, False),
        (lambda instance: True, "closed", False, False),
    ],
)
def test_what_a_rule_says_of_a_family(constraint, family, part, everything):
    [rule] = loaded(constraint)
    assert (takes_part(rule, family_named(family)), allows_all(rule, family_named(family))) == (part, everything)


def test_a_way_is_what_its_operations_say():
    assert Ways.parse(Ways.among().texts()) == Ways.among()
    for a, b in product(intervals_on(4), repeat=2):
        way = Way.of(a, b)
        assert Way.of(*Instance(str(way).split())) == way
        assert (way.swapped(), way.mirrored()) == (Way.of(b, a), Way.of(a.mirrored(), b.mirrored()))
        as_sets = way.closing(left=True, right=True)
        assert (as_sets.left <= 0 <= as_sets.right) == a.contains(b)
