from fractions import Fraction

import pytest

from adversary import Constraint, Interval, Reduction
from adversary.pictures.weighings import table
from adversary.question import Question
from adversary.rules.proofs import local_rows, mismatch
from adversary.upper.weighings.strategy import offer
from adversary.values.family import Family
from adversary.values.interval import LEFT_OPEN, OPEN, RIGHT_OPEN
from adversary.values.steps import GaveUp, Upper
from adversary.verifier.checkers.catalog import assumed
from tests.loop import goal_of
from tests.proofs.weighings.support import OpenLoad, aim_at, certificates, proved


@pytest.mark.parametrize(
    ("family", "grid", "constraint", "ratio", "plus"),
    [
        ("closed", 1, (), "3/2", 0),
        ("closed", 2, (), "7/4", 0),
        ("closed", 3, (), "13/7", 0),
        ("unit", 1, (), "17/8", 0),
        ("unit", 2, (), "17/8", 0),
        ("unit", "real", (), "11/5", 0),
        ("mixed", 2, "closed-first", "7/4", 0),
        ("mixed", 2, "left-to-right", 1, 0),
        ("mixed", 1, "max-open=3", "3/2", "3/2"),
    ],
)
def test_it_reaches_the_ratio_of_a_wall(family, grid, constraint, ratio, plus):
    statement = proved(family, grid, constraint, at_least=ratio).statement
    assert (statement.ratio, statement.plus, statement.grid) == (Fraction(ratio), Fraction(plus), grid)


@pytest.mark.parametrize(
    ("constraint", "grid", "omega", "colors"),
    [("max-open=3", 1, 40, 61), ("closed-first", 2, 40, 70), (OpenLoad, 2, 24, 42)],
)
def test_rounding_gives_the_optimum_at_one_omega(constraint, grid, omega, colors):
    certificate = proved("mixed", grid, constraint, omega=omega, ratio=Fraction(colors, omega))
    assert certificate.statement.colors_allowed(omega) == colors
    assert assumed(certificate) == list(certificate.statement.constraints)


def test_one_weighing_proves_the_theorem():
    lines = table(proved("mixed", "real", ratio=2)).splitlines()
    assert [line.split()[:5] for line in lines[2:4]] == [["-1", "0-", "0+", "1", "heavy"], ["1", "1", "1", "1", "2"]]


def test_only_a_short_certificate_has_a_table():
    assert "the top is (0,1):" in table(proved("mixed", 1, "max-open=3", at_least="3/2"))
    assert table(proved("unit", 2, (), at_least="17/8")) is None


def test_certificates_get_stronger_and_beat_the_given_one():
    aim = aim_at("unit", 1, at_least="17/8")
    found = list(certificates(aim))
    assert [str(each.statement.ratio) for each in found] == ["5/2", "11/5", "17/8"]
    aim.sides.upper = Upper.of(found[1])
    assert list(certificates(aim)) == found[2:]


def test_a_given_constant_term_is_kept():
    statement = proved("mixed", 1, "max-open=3", ratio="3/2", plus=5).statement
    assert (statement.ratio, statement.plus) == (Fraction(3, 2), 5)


def test_a_family_and_its_mirror_image_agree():
    families = [Family("half", (OPEN, ends), lengths=(Fraction(1), Fraction(2))) for ends in (LEFT_OPEN, RIGHT_OPEN)]
    ratios = []
    for family in families:
        found = certificates(aim_at(family, 1))
        ratios.append([next(found).statement.ratio for _ in range(2)])
    assert ratios[0] == ratios[1] and ratios[0][1] < ratios[0][0]


def test_it_knows_where_it_applies():
    def applies(goal):
        return any(offer(goal))

    assert applies(aim_at(("bounded", 2), 3)) and applies(aim_at("unit", "real"))
    assert not any(map(applies, [aim_at(("bounded", 2), "real"), aim_at("any", "real")]))


def test_it_gives_up_at_once_on_a_huge_grid():
    assert list(certificates(aim_at(("bounded", 3), 10**9, ratio=3))) == []


class NoOpenAtZero(Constraint):
    """It does not survive a shift, so it says nothing about the neighbors of the top."""

    survives = frozenset({Reduction.DROP, Reduction.REORDER})

    def holds(self, instance):
        return not any(i.is_open and abs(i.left) < 50 for i in instance)

    def encode(self, wall):
        wall.at_most(0, [p for p in wall.placements if p.is_open and abs(p.left) < 50])


def test_a_rule_that_is_not_local_is_not_assumed():
    assert local_rows(aim_at("mixed", 1, NoOpenAtZero).rules, [Interval.parse("(0,1)")]) == {}


def test_rows_are_compared_with_the_rule_of_their_name():
    certificate = proved("mixed", 1, "max-open=3", at_least="3/2")
    (same,), (other,), (loose,) = (
        aim_at("mixed", 1, spec).rules for spec in ("max-open=3", "max-open=4", NoOpenAtZero)
    )
    assert mismatch(certificate, same) is None and mismatch(certificate, other) is None
    other.name = loose.name = same.name
    assert "differ under the key 'caps'" in mismatch(certificate, other)
    assert "gives none" in mismatch(certificate, loose)


def test_a_search_backs_its_optimum_with_a_certificate(cli):
    searched = cli("search", "--omega", 40, "--grid", 1, "--constraint", "max-open=3", "--certificate", "proof.json")
    assert "62 colors cannot be forced; evidence: certificate" in searched.out
    assert cli("verify", "proof.json", "--json").json["statement"].startswith("colors <= 61 for")


def test_the_strategy_says_why_it_gives_up_on_colors_that_can_be_forced():
    (strategy,) = offer(goal_of(Question.of(2, 3, family="closed", grid=1).wanting_certificate()))
    *_, last = strategy.steps()
    assert isinstance(last, GaveUp) and last.detail.endswith("fractional layers allow 3 colors")
