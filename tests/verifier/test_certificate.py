from dataclasses import replace
from fractions import Fraction

import pytest

from adversary import CheckFailed
from adversary.values.family import FAMILIES
from adversary.values.statement import Statement
from adversary.verifier.checkers import pivots as checker
from adversary.verifier.checkers.pivots import cases, check, roots, settles
from tests.verifier.walks import stored_tree

REAL = Statement(Fraction(3))


def stored(name):
    certificate = stored_tree(name)
    return certificate.statement, list(certificate.proof["tree"])


@pytest.mark.parametrize("name", ["grid-1", "grid-3", "ratio-11-5", "omega-02", "omega-06", "omega-08"])
def test_the_stored_certificates_are_accepted(name):
    assert check(*stored(name)) is None


@pytest.mark.parametrize("name", ["ratio-9-4", "grid-2", "omega-05"])
def test_no_line_can_be_dropped_and_none_added(name):
    statement, tree = stored(name)
    for n in range(len(tree)):
        for wrong in (tree[:n] + tree[n + 1 :], tree[:n], tree + tree[n:]):
            with pytest.raises(CheckFailed):
                check(statement, wrong)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("5:2", "5:1", "too many colors"),
        (" 5:2", " 5:2 20:0", "no cell 20"),
        (" 5:2", " 5:2 16:0", "no cell 16"),
        (" 5:2", " 5:2 4:-1", "nonnegative"),
        (" 5:2", " 5:1.5", "nonnegative"),
        (" 5:2", " 5:\N{ARABIC-INDIC DIGIT TWO}", "nonnegative"),
        ("leaf 5:1 8:1", "leaf", "too many colors"),
        ("branch 1:", "branch 0:", "must end at one of the pivots"),
        ("branch 1:", "branch 2:", "must end at one of the pivots"),
        ("branch 1:", "branch 1: 2", "start in"),
        ("branch 1:", "branch 1: 11", "start in"),
    ],
)
def test_a_changed_line_is_rejected(old, new, cause):
    statement, tree = stored("ratio-7-3")
    with pytest.raises(CheckFailed, match=cause):
        check(statement, [line.replace(old, new) for line in tree])


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("ratio-9-4", {"ratio": Fraction(9, 4) - Fraction(1, 10**30)}),
        ("grid-2", {"ratio": Fraction(199, 100)}),
        ("ratio-7-3", {"family": FAMILIES["unit"]}),
        ("ratio-7-3", {"plus": Fraction(-1)}),
        ("grid-1", {"grid": "real"}),
        ("grid-2", {"grid": 3}),
        ("grid-2", {"grid": 4}),
        ("omega-06", {"omega": 12}),
        ("omega-06", {"omega": None}),
        ("omega-06", {"ratio": Fraction(11, 6)}),
        ("omega-02", {"ratio": Fraction(3, 2)}),
    ],
)
def test_a_changed_statement_is_rejected(name, change):
    statement, tree = stored(name)
    with pytest.raises(CheckFailed):
        check(replace(statement, **change), tree)


@pytest.mark.parametrize("change", [{"grid": 0}, {"grid": 33}, {"omega": 0}, {"ratio": Fraction(99, 100)}])
def test_a_statement_out_of_range_is_rejected(change):
    assert roots(Statement(Fraction(1), 32, 1))
    with pytest.raises(CheckFailed, match="a statement needs"):
        roots(replace(REAL, **change))


def test_both_tops_are_covered():
    assert [node.pivots for node in roots(REAL)] == [(6,), (7,)]


def test_a_region_cannot_hold_what_never_occurs():
    on_grid = replace(REAL, grid=1)
    with pytest.raises(CheckFailed, match="can occur"):
        cases(roots(on_grid)[0], [5], 1, on_grid)


def test_the_limits_on_points_and_pivots(monkeypatch):
    monkeypatch.setattr(checker, "MAX_POINTS", 2)
    monkeypatch.setattr(checker, "MAX_PIVOTS", 3)
    (cut,) = cases(roots(REAL)[0], [5], 1, REAL)
    with pytest.raises(CheckFailed, match="at most 2 points"):
        cases(cut, [14], 1, REAL)
    with pytest.raises(CheckFailed, match="fewer than 3"):
        cases(cases(cut, [6], 2, REAL)[0], [18], 1, REAL)


def test_only_a_pivot_that_surely_meets_the_next_is_apart():
    (first,) = cases(roots(REAL)[0], [3], 1, REAL)
    (same, _), (touching, _) = (cases(first, [start], 2, REAL)[::-1] for start in (4, 6))
    near = cases(first, [5], 2, REAL)[-1]
    assert (first.apart, same.apart, touching.apart) == ((False, True), (False, False, True), (False, False, True))
    assert near.apart == (False, True, True)


def test_a_leaf_at_exactly_the_load_settles_nothing():
    # Under an open top, every layer holds one of two points, and the top holds both: at most 2w-1 colors.
    weights = [cell in (7, 8) for cell in range(16)]
    node = roots(REAL)[1]
    assert [settles(node, weights, Statement(Fraction(colors, 4), "real", 4)) for colors in (6, 7)] == [False, True]
