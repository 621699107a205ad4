from fractions import Fraction
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from adversary import Interval
from adversary.claims.auditing import audit, pivot_marks
from adversary.claims.choices import foci, one_focus
from adversary.claims.rows import count_colorings, every_coloring
from adversary.claims.run import Run
from adversary.verifier.replay import optimal_rows
from tests.claims.examples import EXAMPLES
from tests.claims.test_counterexamples import FAILING
from tests.strategies import unit_instances, unit_intervals

TRIPLE = ["[-1,0]", "(0,1)", "[1,2]"]


@given(unit_instances)
def test_neighbors_split_as_defined(instance):
    for f in foci(Run(instance)):
        x = f.interval.left
        aligned = {Interval.unit(x - 1), Interval.unit(x, False), Interval.unit(x + 1)} if f.interval.is_closed else ()
        neighbors = {j for j, other in enumerate(instance) if j != f.I and other.meets(f.interval)}
        twins = {j for j in neighbors if instance[j] == f.interval}
        assert (neighbors, twins, {j for j in neighbors if instance[j] in aligned}) == (f.N, f.T, f.A)


@settings(max_examples=50)
@given(st.lists(unit_intervals, min_size=1, max_size=6))
def test_every_coloring_is_listed_once(intervals):
    def classes(rows):
        return frozenset(frozenset(j for j, row in enumerate(rows) if row == each) for each in rows)

    run = Run(intervals)
    meeting = [(a, b) for a, b in combinations(range(len(intervals)), 2) if intervals[a].meets(intervals[b])]
    candidates = product(range(run.omega), repeat=len(intervals))
    proper = {classes(rows) for rows in candidates if all(rows[a] != rows[b] for a, b in meeting)}
    listed = list(every_coloring(run))
    assert set(map(classes, listed)) == proper
    assert len(listed) == len(proper) == count_colorings(run)
    assert list(listed[0]) == optimal_rows(intervals)


@pytest.mark.parametrize(
    ("name", "case"), [("X1", "easy"), ("W3", "1"), ("W7", "2.a"), ("W13", "2.b.i"), ("W20", "2.b.ii")]
)
def test_the_case_survives_a_shift(name, case):
    entry = EXAMPLES[name]
    for shift in (0, Fraction(-22, 7)):
        run = Run(Interval.parse(text).shifted(shift) for text in entry["intervals"])
        assert one_focus(run, entry["focus"], entry["rows"]).case == case


def test_ties_go_to_the_earliest_unless_all_are_asked_for():
    run = Run([*TRIPLE, *TRIPLE, "[0,1]"])
    assert [f.DA for f in foci(run, focus="top")] == [3]
    assert [f.DA for f in foci(run, focus="top", ties="all")] == [3, 4, 5]


def test_every_tie_of_a_focus_with_three_pivots():
    entry = EXAMPLES["W13"]
    choices = list(foci(Run(entry["intervals"]), focus=entry["focus"], ties="all"))
    assert [f.pivots for f in choices] == [{"DA": 19, "DM": 22, "DAM": 21}, {"DA": 20, "DM": 22, "DAM": 21}]


def test_marks():
    assert pivot_marks(EXAMPLES["W13"]["intervals"], 18) == {18: "I", 19: "DA", 22: "DM", 21: "DAM"}
    assert pivot_marks([*TRIPLE, *TRIPLE, "[0,1]"]) == {6: "I", 3: "DA"}
    assert pivot_marks(["[0,1]", "[0,1]", "[5,6]"]) == {1: "I"}


@settings(max_examples=60)
@given(st.sampled_from(list(EXAMPLES)), st.lists(unit_intervals, max_size=3), st.randoms(use_true_random=False))
def test_no_other_claim_fails_near_the_examples(name, extra, rng):
    intervals = [*EXAMPLES[name]["intervals"], *extra]
    rng.shuffle(intervals)
    result = audit(intervals, ties="all")
    assert set(result.failed) <= FAILING
    assert not any(each.counts["holds"] for each in result.claims.values() if each.claim.always_fails)
