from fractions import Fraction

import pytest
from hypothesis import given

from adversary import CheckFailed, Instance, InternalError, Interval, Witness, construct
from adversary.values.errors import Exit
from adversary.values.family import family_named
from adversary.verifier import bounds
from adversary.verifier.bounds import Traits, stopping_bound, upper_bounds
from adversary.verifier.replay import first_fit_on_graph, omega, optimal_rows
from adversary.verifier.report import accept, require_true_claims, verify_instance
from tests.strategies import instances, unit_instances

ERRATUM = Instance(["(-1,0)", "(1,2)", "(-2,-1)", "(0,1)", "[-2,-1]", "[1,2]", "[-1,0]", "[0,1]"])
THEOREM_2 = {"ceil(7w/3)-2", "max(2w, ceil(7w/3)-2)"}


def published(text):
    return {bound.name for bound in verify_instance(text.split()).bounds if bound.status != "certified"} - {"8w-3"}


def test_exceeding_theorem_2_as_printed_at_omega_2_is_no_alarm():
    report = verify_instance(ERRATUM)
    assert (report.ok, report.omega, report.colors, report.exit_code) == (True, 2, 4, Exit.ANSWERED)
    assert [(b.name, b.value, b.status) for b, holds in report.bounds.items() if not holds] == [
        ("ceil(7w/3)-2", 3, "published")
    ]
    errata = [w for w in range(1, 6) for b in upper_bounds(Traits.of_instance(ERRATUM), w) if b.erratum]
    assert errata == [2, 3]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[0,1] [1/2,3/2]", {"2w-1", "1+2(w-1)", "ceil(s+1)w", *THEOREM_2}),
        ("(0,1) (1,2)", {"2w-1", "2w", "1+2(w-1)", *THEOREM_2}),
        ("[0,1] (0,1)", {"2w", "2w-1 for open intervals", "1+3(w-1)", *THEOREM_2}),
        ("[1,3] (3,5) [1,3] [1,3]", {"2w", "3w-3", "2w-1 for open intervals", "1+3(w-1)", *THEOREM_2}),
        ("[0,1) [0,1]", {"1+3(w-1)"}),
        ("[0,1] [0,5/2]", {"1+4(w-1)", "ceil(s+1)w"}),
        ("(0,1) [0,2]", {"1+4(w-1)"}),
        ("[0,0] [0,1]", set()),
        ("[0,0] [1,2]", {"no neighbors"}),
    ],
)
def test_the_intervals_decide_which_bounds_apply(text, expected):
    assert published(text) == expected


@pytest.mark.parametrize(
    ("family", "grid", "load", "value", "status"),
    [
        (("mixed",), 1, 1, 1, "proven"),
        (("mixed",), 1, 30, 60, "proven"),
        (("mixed",), "real", 2, 4, "proven"),
        (("mixed",), "real", 3, 6, "proven"),
        (("mixed",), "real", 7, 14, "certified"),
        (("mixed",), 2, 20, 40, "certified"),
        (("mixed",), 97, 70, 140, "certified"),
        (("unit",), "real", 16, 34, "certified"),
        (("bounded", "3/2"), "real", 20, 50, "certified"),
        (("closed", None, "2,3"), "real", 20, 50, "certified"),
        (("mixed", 9), "real", 20, 92, "certified"),
        (("closed",), "real", 9, 17, "proven"),
        (("bounded", "3/2"), 1, 9, 17, "proven"),
        (("bounded", 2), 4, 4, 10, "proven"),
        (("any",), 1, 4, 11, "certified"),
        (("any",), 1, 1, 1, "proven"),
        (("any",), 1, 6, 22, "certified"),
        (("any",), 1, 9, 37, "certified"),
    ],
)
def test_where_a_search_stops(family, grid, load, value, status):
    bound = stopping_bound(family_named(*family), grid, load)
    assert (bound.value, bound.status) == (value, status)


def test_a_published_bound_stops_no_search(monkeypatch):
    monkeypatch.setattr(bounds, "_certified_for", lambda _: bounds.CERTIFIED[:1])  # Ratio 7/3 alone.
    monkeypatch.setattr(bounds, "_formal_bounds", lambda *_: [])
    table = upper_bounds.__wrapped__(Traits.of_family(family_named("mixed"), "real"), 6)
    assert [(b.value, b.stops_search) for b in table[:4]] == [
        (11, False),
        (12, False),
        (12, False),
        (14, True),
    ]


def test_the_grid_of_an_instance_is_taken_after_scaling_and_shifting():
    traits = [Traits.of_instance(Instance(text.split())) for text in ("[1/3,7/3] (4/3,10/3)", "[0,1] [0,2]")]
    assert [(t.longest, t.grid) for t in traits] == [(1, 2), (2, "real")]
    grids = [Traits.of_instance([Interval.unit(0), Interval.unit(Fraction(1, n))]).grid for n in (10**6, 10**6 + 1)]
    assert grids == [10**6, "real"]


@given(instances | unit_instances)
def test_no_instance_exceeds_a_bound(instance):
    assert verify_instance(instance).ok


def test_a_bound_holds_up_to_its_value_and_sounds_the_alarm_above(monkeypatch):
    for value, code in ((4, Exit.CHECK_FAILED), (3, Exit.BOUND_EXCEEDED)):
        table = [bounds.Bound("all", value, "proven", ""), bounds.Bound("open", 2, "proven", "", open_only=True)]
        monkeypatch.setattr("adversary.verifier.report.upper_bounds", lambda *_, table=table: table)
        report = verify_instance(Witness(ERRATUM, omega=3))
        assert (report.exit_code, list(report.bounds.values())) == (code, [value == 4, True])


@pytest.mark.parametrize("claims", [{"omega": 1}, {"omega": 3}, {"colors": 3}, {"colors": 5}])
def test_a_false_claim_fails(claims):
    assert require_true_claims(Witness(ERRATUM, 2, 4)).ok
    with pytest.raises(CheckFailed, match="the replay gives"):
        require_true_claims(Witness(ERRATUM, **claims))


@pytest.mark.parametrize(("load", "colors"), [(1, 4), (2, 5)])
def test_the_gate_rejects_a_weak_proposal(load, colors):
    assert accept(ERRATUM, omega=2, colors=4, provenance={}).colors == 4
    with pytest.raises(InternalError):
        accept(ERRATUM, omega=load, colors=colors, provenance={})


def test_nothing_and_much():
    assert (verify_instance([]).colors, verify_instance([]).bounds) == (0, {})
    assert verify_instance(construct(500)).colors == 1000


@given(instances)
def test_the_rows_are_an_optimal_coloring(instance):
    rows = optimal_rows(instance)
    assert max(rows, default=0) == omega(instance)
    assert not any(rows[a] == rows[b] and instance[a].meets(instance[b]) for a in range(len(rows)) for b in range(a))


def test_a_graph_is_colored_in_the_order_of_its_vertices():
    assert first_fit_on_graph([{2}, {3}, {0, 3}, {1, 2}]) == [1, 1, 2, 3]


def test_at_a_tie_a_theorem_goes_first():
    table = upper_bounds(Traits.of_family(family_named("mixed"), 1), 4)
    assert [(bound.name, bound.status) for bound in table[1:4]] == [
        ("2w", "proven"),
        ("2w for real endpoints", "certified"),
        ("max(2w, ceil(7w/3)-2)", "published"),
    ]


@pytest.mark.parametrize(("family", "ratio", "source"), bounds.APPROACHED, ids=str)
def test_a_limit_from_below_is_the_slope_of_the_best_bound(family, ratio, source):
    assert stopping_bound(family, "real", 101).value - stopping_bound(family, "real", 100).value == ratio


def test_no_name_repeats_the_words_that_introduce_it():
    assert stopping_bound(family_named("any"), "real", 2).name == "4 for w <= 2"
