"""The checker's geometry, layers and premises, against their definitions."""

from fractions import Fraction
from functools import reduce
from itertools import combinations, product
from operator import or_

import pytest

from adversary import Interval
from adversary.values.family import FAMILIES, family_named
from adversary.verifier.checkers.placements import Line
from adversary.verifier.checkers.weighings import Case, Start

NO_ROWS = {"placements": [], "rows": {}}


def case_of(line, ranked, watched=()):
    (top,) = line.read(["[0,1]"])
    return Case(Start(line, [top], top), {"ranked": ranked, "watched": watched, "conditions": []})


def test_real_intervals_that_meet_serve_each_other_and_disjoint_ones_share_no_cell():
    family = FAMILIES["unit"]
    line = Line(family, 2, True, NO_ROWS)
    intervals = [shape.shifted(Fraction(n, 6)) for n in range(-7, 8) for shape in family.shapes(1)]
    runs = {interval: line.read([str(interval)])[0] for interval in intervals}
    assert set(runs.values()) <= set(line.meeting(-8, 14))
    for a, b in product(intervals, repeat=2):
        assert line.serves(runs[a], runs[b]) if a.meets(b) else runs[a][1] < runs[b][0] or runs[b][1] < runs[a][0]


def disjoint_sets(intervals):
    sets = [()]
    for interval in intervals:
        sets += [(*each, interval) for each in sets if not any(map(interval.meets, each))]
    return sets


@pytest.mark.parametrize("family", [FAMILIES["mixed"], family_named("bounded", 2)])
def test_every_layer_has_a_listed_one_that_serves_as_much_and_holds_no_more(family):
    ranked = ["[-1,0]", "[1,2]", "[3,4]"]
    case = case_of(line := Line(family, 1, False, NO_ROWS), ranked)
    listed, _ = case.layers()
    targets = list(map(Interval.parse, [*ranked, "[0,1]"]))
    for layer in disjoint_sets([shape.shifted(n) for n in range(-3, 5) for shape in family.shapes(1)]):
        if any(map(targets[-1].meets, layer)):
            served = sum(any(map(target.meets, layer)) << n for n, target in enumerate(targets))
            held = sum((target in layer) << n for n, target in enumerate(targets[:-1]))
            runs = line.read(list(map(str, layer)))
            covered = reduce(or_, (1 << c - case.low for a, b in runs for c in range(max(a, case.low), b + 1)))
            assert any(not own & ~covered and (h, s) == (held, served) for h, own, s in listed), layer


def test_only_cycles_are_barred():
    case = case_of(Line(FAMILIES["closed"], 1, False, NO_ROWS), ["[-1,0]", "[1,2]", "[2,3]"])
    literals = [sign * variable for variable in range(1, 12) for sign in (1, -1)]
    clauses = (frozenset(each) for size in range(5) for each in combinations(literals, size))
    assert set(filter(case._bars_cycle, clauses)) == {frozenset({2, 6, -3}), frozenset({-2, -6, 3})}


def test_a_forbidden_set_counts_only_if_all_but_the_top_are_listed():
    rows = {"caps": [], "stages": [], "forbidden": ["0 1", "1 2", "2 3"]}
    proof = {"placements": ["[0,1]", "[1,2]", "[2,3]", "[3,4]"], "rows": {"rule": rows}}
    case = case_of(Line(FAMILIES["closed"], 1, False, proof), ["[1,2]"], ["[2,3]"])
    assert set(case._forbidden()) == {frozenset({-1}), frozenset({-1, -4})}
