from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from adversary.rules.statements import Forbid
from adversary.rules.ways import mismatch
from adversary.upper import ends
from adversary.values.family import family_named
from adversary.values.interval import Interval
from adversary.values.ways import Way
from adversary.verifier.checkers.catalog import assumed
from adversary.verifier.checkers.ends import _sure_spots
from tests.ways.support import ANY, BY_LEFT, BY_RIGHT, NESTED, as_read, goal_of, intervals_on, is_accepted, loaded


def certificate(*constraints, **options):
    steps = (step for each in ends.offer(goal_of(2, loaded(*constraints), **options)) for step in each.steps())
    return next((step.certificate for step in steps), None)


@pytest.mark.parametrize(
    ("constraints", "options", "spots", "used"),
    [
        (["left-to-right"], {}, 1, ["left-to-right"]),
        (["proper"], {}, 2, ["proper"]),
        ([BY_LEFT], {}, 2, ["rule0"]),
        (["longest-first"], {}, 3, ["longest-first"]),
        (["longest-first"], {"family": "bounded", "sigma": 3}, 2, ["longest-first"]),
        (["max-open=3", "proper", "left-to-right"], {}, 1, ["left-to-right"]),
        (["by-end", "proper"], {}, 1, ["by-end", "proper"]),
        ([Forbid(lambda a, b: a.meets(b))], {}, 1, ["rule0"]),
    ],
)
def test_the_bound_for_every_omega(constraints, options, spots, used):
    made = as_read(certificate(*constraints, **options))
    said = made.statement
    assert (said.ratio, said.plus, said.omega, list(said.constraints)) == (spots, 1 - spots, None, used)
    assert is_accepted(made)
    assert assumed(made) == used
    assert not any(mismatch(made, rule) for rule in loaded(*constraints))
    for change in ({"plus": said.plus - 1}, {"ratio": said.ratio - Fraction(1, 99), "plus": 9}, {"constraints": ()}):
        assert not is_accepted(replace(made, statement=replace(said, **change)))


@pytest.mark.parametrize("constraints", [[], ["by-end"], ["shortest-first"], [BY_RIGHT], [NESTED], ["max-open=0"]])
def test_no_bound_if_an_earlier_neighbor_may_lie_inside(constraints):
    assert certificate(*constraints) is None


def test_a_sure_spot_is_a_point_of_both():
    near = Fraction(1, 10)
    for a, top in product(intervals_on(4), repeat=2):
        points = {"after left": top.left + near, "before right": top.right - near}
        points |= {"left": top.left + near * (not top.left_closed), "right": top.right - near * (not top.right_closed)}
        for spot in _sure_spots(Way.of(a, top)) if a.meets(top) else ():
            assert all(each.contains(Interval(points[spot], points[spot])) for each in (a, top))


def test_no_spot_can_be_left_out():
    made = certificate("longest-first")
    for kind, spots in made.proof["spots"].items():
        for spot in spots:
            fewer = made.proof["spots"] | {kind: [each for each in spots if each != spot]}
            assert not is_accepted(replace(made, proof={**made.proof, "spots": fewer}))


def test_a_table_that_is_not_the_rules_is_noticed():
    made, [rule] = certificate("proper"), loaded("proper")
    texts = made.proof["ways"]["proper"]
    for gone in Random(0).sample(texts, 5):
        forged = replace(made, proof={**made.proof, "ways": {"proper": [text for text in texts if text != gone]}})
        assert gone in mismatch(forged, rule)
    rule.constraint = loaded("max-span=3")[0].constraint
    assert mismatch(made, rule)


def test_a_table_for_one_family_does_not_pass_for_a_wider():
    made, [rule] = certificate("longest-first", family="bounded", sigma=3), loaded("longest-first")
    for family, is_noticed in ((ANY, True), (family_named("mixed"), True), (family_named("bounded", 9), False)):
        assert bool(mismatch(replace(made, statement=replace(made.statement, family=family)), rule)) == is_noticed


@pytest.mark.parametrize(
    "change",
    [
        {"spots": None},
        {"spots": {"[]": "left right", "()": "left right", "[)": "left right", "(]": "left right"}},
        {"ways": []},
        {"ways": {}},
        {"ways": {"other": []}},
        {"ways": {"proper": "x"}},
        {"ways": {"proper": [["[0,2] [0,2]"]]}},
        {"ways": {"proper": ["[0,1] [5,6]"]}},
    ],
)
def test_a_malformed_proof_is_refused(change):
    made = certificate("proper")
    assert not is_accepted(replace(made, proof=made.proof | change))
