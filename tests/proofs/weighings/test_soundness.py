"""What the checker accepts is compared with real instances, and what it must refuse is tried on it."""

from copy import copy, deepcopy
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from pathlib import Path
from random import Random

import pytest

from adversary import Instance, Interval
from adversary.files.certificates import read_certificate
from adversary.upper.weighings import ground, rankings, scales
from adversary.upper.weighings.starts import starts
from adversary.upper.weighings.strategy import HOPS, attempt
from adversary.values.errors import CheckFailed
from adversary.values.family import FAMILIES, Family, family_named
from adversary.values.interval import CLOSED, RIGHT_OPEN
from adversary.values.statement import Certificate
from adversary.verifier.checkers import weighings
from adversary.verifier.checkers.catalog import check_certificate
from adversary.verifier.checkers.resolution import check_refutation
from adversary.verifier.replay import first_fit, omega
from tests.brute_force import intervals_within, most_colors
from tests.proofs.weighings.support import (
    OpenLoad,
    aim_at,
    certificates,
    crossing,
    makes_all_heavy,
    proved,
    random_instance,
    views,
)

ROOT = Path(__file__).parents[3]


def at_two_hops(aim):
    """The best certificate from the top, however much the center may show."""
    start = next(start for start in starts(aim, HOPS) if start.where == "at hop 2 from the top")
    *_, last = attempt(aim, start, None)
    return last.certificate


def assert_some_weighing_serves(certificate, instances):
    seen = 0
    for instance in instances:
        assert max(first_fit(instance)) <= certificate.statement.colors_allowed(omega(instance))
        for case, layers, marks in islice(views(certificate, instance), 3):
            assert any(makes_all_heavy(certificate, each, layers, marks) for each in case["weighings"]), instance
            seen += 1
    assert seen >= len(instances)


@pytest.mark.parametrize(
    ("family", "grid", "constraint"),
    [
        ("closed", 3, ()),
        ("unit", 1, ()),
        (("mixed", None, "1,2"), 1, ()),
        (Family("half", (CLOSED, RIGHT_OPEN), lengths=(Fraction(1),)), 2, ()),
        ("mixed", 2, "closed-first"),
        ("mixed", 2, "open-first"),
        ("mixed", 1, "max-open=3"),
        ("mixed", 2, "max-span=3"),
        ("mixed", 2, OpenLoad),
        ("mixed", 1, ("max-closed=4", "open-first")),
    ],
)
def test_some_weighing_makes_every_layer_of_a_random_wall_heavy(family, grid, constraint):
    aim, random = aim_at(family, grid, constraint), Random(1)
    check_certificate(certificate := at_two_hops(aim))
    assert_some_weighing_serves(
        certificate, [random_instance(random, aim.scope.family, grid, aim.rules, 30) for _ in range(12)]
    )


@pytest.mark.parametrize(
    "file", ["tests/fixtures/certificate-2-weighings.json", "results/certificates/unit-17-8.json.xz"]
)
def test_so_it_does_with_real_endpoints(file):
    random = Random(2)
    instances = [random_instance(random, FAMILIES["unit"], grid, size=25) for grid in (2, 3, 7) * 3]
    assert_some_weighing_serves(read_certificate(ROOT / file), instances)


def test_the_facts_about_crossings_hold_for_real_rankings():
    certificate, random = read_certificate(ROOT / "results/certificates/unit-17-8.json.xz"), Random(3)
    cases = zip(weighings._starts(certificate.statement, certificate.proof), certificate.proof["cases"], strict=True)
    facts, seen = {id(case): list(weighings.Case(start, case)._crossed()) for start, case in cases}, set()
    for grid in (2, 3, 5, 9) * 5:
        for case, layers, marks in islice(
            views(certificate, random_instance(random, FAMILIES["unit"], grid, size=20)), 4
        ):
            s, t = crossing(layers, -2), crossing(layers, -1)
            phantoms = map(Interval.unit, (s - 1, t - 1, s - 2, t))
            heights = {}
            for height, interval in enumerate([*phantoms, *(interval for layer in layers for interval in layer)]):
                unit, fraction = divmod(interval.left, 1)
                left = unit + (sum(mark < fraction for mark in marks) - Fraction(fraction not in marks, 2)) / len(marks)
                heights[str(Interval(left, left + 1, *interval.ends) if fraction in marks else Interval.unit(left))] = (
                    height
                )
            ranks = [heights.get(name, -1) for name in case["ranked"]]
            for fact in facts[id(case)]:
                pairs = (divmod(abs(literal) - 1, len(ranks))[:: 1 if literal > 0 else -1] for literal in fact)
                assert any(ranks[q] > ranks[p] for q, p in pairs)
            seen.add(id(case))
    assert len(seen) == 3 and all(facts.values())


@pytest.mark.parametrize(
    ("family", "grid", "window", "omega_"), [(("mixed",), 1, 4, 2), (("closed",), 2, 4, 3), (("bounded", 2), 1, 5, 2)]
)
def test_the_bound_at_one_omega_is_that_of_brute_force(family, grid, window, omega_):
    check_certificate(certificate := at_two_hops(aim_at(family, grid, omega=omega_)))
    assert certificate.statement.colors_allowed(omega_) == most_colors(intervals_within(window, grid, *family), omega_)


def most_colors_under(rule, placements, omega_):
    """Every arrival order. Since the rule survives dropping, every beginning of an allowed instance is allowed."""
    states, best = {frozenset(): ()}, 0
    while states:
        grown = {}
        for arrivals in states.values():
            for instance in (Instance([*arrivals, placement]) for placement in placements):
                colors = first_fit(instance)
                key = frozenset(zip(instance, colors, strict=True))
                if key not in grown and omega(instance) <= omega_ and rule.holds(instance):
                    grown[key], best = instance, max(best, *colors)
        states = grown
    return best


@pytest.mark.parametrize(
    "constraint", ["max-open=0", "max-open=1", "closed-first", "left-to-right", "max-span=2", OpenLoad]
)
def test_under_each_kind_of_constraint_too(constraint):
    aim = aim_at("mixed", 1, constraint, omega=2)
    check_certificate(certificate := at_two_hops(aim))
    assert certificate.statement.colors_allowed(2) == most_colors_under(
        aim.rules[0], intervals_within(4, 1, "mixed"), 2
    )


FALSE = [
    ("closed", 2, (), "12/7"),
    ("unit", 1, (), "19/9"),
    ("unit", "real", (), 2),
    ("mixed", 2, "closed-first", "5/3"),
]


@pytest.mark.parametrize(("family", "grid", "constraint", "ratio"), FALSE)
@pytest.mark.parametrize("fault", ["overspends", "prunes too much", "overlooks light layers"])
def test_a_faulty_search_gets_no_false_statement_past_the_checker(monkeypatch, fault, family, grid, constraint, ratio):
    aim = aim_at(family, grid, constraint, ratio=ratio, plus=0)
    *_, start = (start for start in islice(starts(aim, HOPS), 2 if grid == "real" else 4) if start.hops == 2)
    if fault == "prunes too much":
        monkeypatch.setattr(ground, "_unbeaten", lambda kinds: kinds[:1])
    elif fault == "overlooks light layers":
        add = rankings.Rankings.add
        monkeypatch.setattr(rankings.Rankings, "add", lambda self, weighing, light: add(self, weighing, light & False))
    else:
        solve = scales.Covering.solve
        monkeypatch.setattr(scales.Covering, "solve", lambda self, limits, *rest: solve(self, [9.0] * 2, *rest))
        monkeypatch.setattr(scales.Scales, "_fits", lambda self, weighing, may_stretch=False: True)
    monkeypatch.setattr("adversary.upper.weighings.starts.starts", lambda aim, hops: [start])
    (certificate,) = certificates(aim)
    assert certificate.statement.ratio == aim.question.ratio
    with pytest.raises(CheckFailed):
        check_certificate(certificate)


@pytest.mark.parametrize(
    ("family", "grid", "constraint"),
    [("unit", 2, ()), (("bounded", 2), 1, ()), ("mixed", 2, "open-first"), ("mixed", 2, "max-open=3")],
)
def test_ranking_by_the_lowest_miss_changes_no_bound(monkeypatch, family, grid, constraint):
    quick = at_two_hops(aim_at(family, grid, constraint))
    monkeypatch.setattr(
        ground.Terrain, "_held_with", lambda self, run: (run in self.ranked) << self._listed.get(run, 0)
    )
    plain = at_two_hops(aim_at(family, grid, constraint))
    assert quick.statement == plain.statement and quick.proof != plain.proof


def test_it_is_refused_beside_a_premise_about_uses(monkeypatch):
    held_with = ground.Terrain._held_with

    def regardless(self, run):
        unaware = copy(self)
        unaware.forbidden = unaware.facts = []
        return held_with(unaware if run in self.ranked else self, run)

    monkeypatch.setattr(ground.Terrain, "_held_with", regardless)
    refuses(at_two_hops(aim_at("mixed", 2, "max-span=3")), "light")
    aim = aim_at("unit", "real", (), ratio="11/5")
    *_, last = attempt(aim, list(starts(aim, HOPS))[-1], None)
    refuses(last.certificate, "light")


def capped():
    return proved("mixed", 1, "max-open=3", at_least="3/2")


def refuses(certificate, complaint=None, proof=None, **statement):
    changed = replace(
        certificate, statement=replace(certificate.statement, **statement), proof=proof or certificate.proof
    )
    with pytest.raises(CheckFailed, match=complaint):
        check_certificate(changed)


def test_no_stronger_or_other_statement_is_accepted():
    closed, real = proved("closed", 2, (), at_least="7/4"), proved("mixed", "real", ratio=2)
    for changes in ({"ratio": Fraction(174, 100)}, {"grid": 4}, {"grid": "real"}, {"family": FAMILIES["mixed"]}):
        refuses(closed, **changes)
    for family in (
        FAMILIES["unit"],
        FAMILIES["any"],
        family_named("bounded", "101/100"),
        family_named("mixed", None, 2),
    ):
        refuses(real, family=family)
    refuses(real, "negative", plus=Fraction(-1))
    refuses(capped(), "more colors", plus=Fraction(7, 5))
    refuses(capped(), "more colors", ratio=Fraction(60, 40), plus=Fraction(0), omega=40)
    refuses(capped(), "does not name", constraints=())


def test_the_constant_term_rounds_down_at_one_omega():
    certificate = capped()
    statement = replace(certificate.statement, ratio=Fraction(61, 40), plus=Fraction(0), omega=40)
    check_certificate(replace(certificate, statement=statement))


def places(node, path=()):
    yield path, node
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from places(child, (*path, key))


def edited(proof, path, value):
    proof = node = deepcopy(proof)
    for key in path[:-1]:
        node = node[key]
    node[path[-1]] = value
    return proof


def test_every_case_weighing_weight_and_exception_is_needed():
    certificate = proved("closed", 2, (), at_least="7/4")
    tried = 0
    for path, node in places(certificate.proof):
        if path[-1:] in (("cases",), ("weighings",), ("ranked",), ("refutation",), ("weights",), ("unless",)):
            parts = node if isinstance(node, list) else node.split()
            for rest in (parts[:gone] + parts[gone + 1 :] for gone in range(len(parts))):
                refuses(certificate, proof=edited(certificate.proof, path, rest if parts is node else " ".join(rest)))
                tried += 1
    assert tried > 50


@pytest.mark.parametrize(
    ("constraint", "kind"), [("max-open=3", "caps"), ("closed-first", "stages"), ("max-span=3", "forbidden")]
)
def test_the_rows_are_needed(constraint, kind):
    certificate = at_two_hops(aim_at("mixed", 2, constraint))
    refuses(certificate, proof=edited(certificate.proof, ("rows", constraint, kind), []))


def test_signs_and_sizes_of_caps_count():
    certificate, cap = capped(), ("rows", "max-open=3", "caps", 0)
    coefficients = certificate.proof["rows"]["max-open=3"]["caps"][0]["coefficients"]
    refuses(certificate, "more colors", edited(certificate.proof, (*cap, "most"), 4))
    refuses(certificate, "negative", edited(certificate.proof, (*cap, "coefficients"), coefficients + " 0:-1"))
    for part, text in (("prices", "0:-1"), ("prices", "-1:1"), ("weights", "0:-1"), ("heavy", 0)):
        refuses(certificate, "negative", edited(certificate.proof, ("cases", 0, "weighings", 0, part), text))


def test_a_malformed_proof_fails_cleanly():
    certificate = capped()
    for path, _ in islice(places(certificate.proof), 1, None):
        for junk in (None, 1.5, "x", [[]], {"a": 1}):
            refuses(certificate, proof=edited(certificate.proof, path, junk))


@pytest.mark.parametrize(
    ("grid", "ranked"),
    [(10**15, []), (1, ["[1000000000,1000000001]"]), (1, [f"[{n},{n + 1}]" for n in range(2, 200, 2)])],
)
def test_a_huge_geometry_is_refused(grid, ranked):
    certificate = proved("closed", 2, (), at_least="7/4")
    refuses(certificate, "limit", edited(certificate.proof, ("cases", 0, "ranked"), ranked), grid=grid)


def test_a_proof_without_weighings_is_refused():
    case = {"ranked": ["[-1,0]", "[1,2]", "[2,3]"], "watched": [], "conditions": [], "weighings": []}
    statement = proved("closed", 2, (), at_least="7/4").statement
    for steps in (["0"], ["2 0", "-2 0", "0 1 2"], ["2 6 3 0"], ["1 -1 0", "0 1"], ["0 1"], []):
        proof = {"start": "span", "placements": [], "rows": {}, "cases": [case | {"refutation": steps}]}
        refuses(Certificate(statement, method="weighings", proof=proof))


def test_a_condition_implies_only_its_parts():
    certificate = proved("closed", 2, (), at_least="7/4")
    case = certificate.proof["cases"][0]
    size, tried = len(case["ranked"]), 0
    held, missed = ([int(p) for p in side.split()] for side in case["conditions"][0].split(">"))
    parts = {q * size + q + 1 for q in held}
    parts |= {q * size + p + 1 if q < p else -(p * size + q + 1) for q in held for p in missed}
    for literal in set(range(-(size**2), size**2 + 3)) - {0}:
        steps = [f"{-(size**2) - 1} {literal} 0"]
        complaint = "no contradiction" if literal in parts else "no premise"
        refuses(certificate, complaint, edited(certificate.proof, ("cases", 0, "refutation"), steps))
        tried += literal in parts
    assert tried == len(parts) > 1


def test_a_refutation_follows_its_hints():
    premises = ["1 2 0", "1 -2 0", "-1 2 0", "-1 -2 0"]
    check_refutation([*premises, "1 0 1 2", "0 5 3 4"], lambda clause: len(clause) == 2)
    for steps in (["0 1 2 3 4"], ["1 0 1", "0 5 3 4"], ["1 0 1 3", "0 5 3 4"], ["1 0 1 2", "0 5 3"], ["1 0 1 2"]):
        with pytest.raises(CheckFailed):
            check_refutation([*premises, *steps], lambda clause: len(clause) == 2)


@pytest.mark.parametrize("file", ["certificate-2-weighings.json", "certificate-2-weighings-rows.json"])
def test_the_stored_samples_check(file):
    certificate = read_certificate(ROOT / "tests/fixtures" / file)
    assert certificate.method == "weighings"
    check_certificate(certificate)
