from dataclasses import replace
from fractions import Fraction
from math import inf

import numpy as np
import pytest

from adversary import CheckFailed
from adversary.question import Question
from adversary.upper.pairs.descent import Descent
from adversary.upper.pairs.kernels import Weights, gradient, weigh
from adversary.upper.pairs.marks import layouts
from adversary.upper.pairs.rounding import proof
from adversary.upper.pairs.strategy import offer
from adversary.values.family import family_named
from adversary.values.limits import Limits
from adversary.values.scope import Scope
from adversary.values.statement import Statement
from adversary.values.steps import Upper
from adversary.verifier.checkers import pairs as checker
from tests.loop import findings, goal_of


def aim(*family, ratio=None, seconds=1, memory=2**32, certificate=None):
    """The limits only choose the marks. One second allows about 600 types."""
    goal = goal_of(
        Question("ratio", Scope(family_named(*family), "real"), ratio=ratio and Fraction(ratio)),
        limits=Limits(seconds, memory),
    )
    goal.sides.upper = certificate and Upper.of(certificate)
    return goal


def applies(goal):
    return any(offer(goal))


def certificates(goal):
    for step in findings(goal, offer(goal)):
        goal.sides.upper = step
        yield step.certificate


def random_weights(descent):
    random = np.random.default_rng(0)
    points = random.integers(1, 30, descent.has.shape).astype("f") * descent.has
    return Weights(points, random.integers(-2, 3, (len(points), 8)).astype("f"), points.sum(axis=1))


@pytest.mark.parametrize(("family", "ratio"), [(("bounded", 2), "11/4"), (("mixed", "3/2"), "4"), (("open", 3), "3.7")])
def test_it_ends_with_the_ratio_asked_for(family, ratio):
    found = list(certificates(asked := aim(*family, ratio=ratio, seconds=10**6)))
    assert [checker.check_certificate(certificate) for certificate in found] == [None] * len(found)
    assert found[-1].statement == Statement(asked.question.ratio, family=asked.scope.family)
    ratios = [certificate.statement.ratio for certificate in found]
    assert ratios == sorted(set(ratios), reverse=True)


def test_it_yields_only_what_beats_the_best_so_far_and_fits_the_limits():
    (coarse,) = certificates(aim("bounded", 3, seconds=0.1))
    assert coarse.statement.ratio == Fraction("3.67")
    assert not list(certificates(aim("bounded", 3, seconds=10**6, memory=10**5, certificate=coarse)))


def test_its_best_weights_prove_no_less_than_a_wall_reaches():
    *_, best = certificates(aim("bounded", "101/100", ratio="2.39", seconds=0.01))  # 48 colors at omega 20 are known.
    assert best.statement.ratio == Fraction("2.51")
    with pytest.raises(CheckFailed, match="too light"):
        checker.check_certificate(replace(best, statement=replace(best.statement, ratio=Fraction("2.39"))))


def test_it_applies_to_lengths_that_differ_but_not_too_much():
    assert applies(aim("bounded", 9)) and applies(aim("closed", None, "1,10"))
    assert not any(applies(aim(*family)) for family in [("any",), ("unit",), ("bounded", 10), ("bounded", "1e300")])


@pytest.mark.parametrize("family", [("bounded", "7/4"), ("unit", 3), ("closed", None, "2,5")], ids=str)
def test_its_types_and_shares_are_the_checkers(family):
    family = family_named(*family)
    layout = [each for each in layouts(family) if len(each.types) < 100][-1]
    descent = Descent(layout, 0)
    weights = random_weights(descent)
    rows = proof(layout, weights)["types"]
    assert rows.keys() == set(checker.types(layout.marks, family))
    least = np.full((len(rows), len(rows)), inf)
    for (u, v), share in zip(descent.pairs, weigh(descent.shapes, weights, descent.pairs)[0], strict=True):
        held = round(share * (weights.totals[u] + weights.totals[v]) + weights.vectors[u] @ weights.vectors[v])
        least[u, v] = least[v, u] = min(least[u, v], held)
    weighings = [checker.read_weighing(*row) for row in rows.items()]
    for (u, v), held in np.ndenumerate(least):
        assert checker.reaches(weighings[u], weighings[v], min(held, 10**9))
        assert held == inf or not checker.reaches(weighings[u], weighings[v], held + 1)


def test_the_gradient_is_the_slope_of_the_shares():
    descent = Descent(layouts(family_named("bounded", 2))[1], 0)
    random, weights, pairs = np.random.default_rng(1), random_weights(descent), descent.pairs
    weights.points[:] += random.random(descent.has.shape) * descent.has  # No ties.
    shares, sides = weigh(descent.shapes, weights, pairs)
    slopes = gradient(descent.shapes, weights, pairs, shares, sides, np.ones_like(shares))
    for name, slope in slopes._asdict().items():
        move = (np.sign(slope) / 128 * (descent.has if name == "points" else 1)).astype("f")
        up, down = (weights._replace(**{name: getattr(weights, name) + way * move}) for way in (1, -1))
        gain = (weigh(descent.shapes, up, pairs)[0] - weigh(descent.shapes, down, pairs)[0]).sum()
        assert gain == pytest.approx(2 * (slope * move).sum(), rel=0.005)
