import pytest

from adversary import BadInput, CheckFailed, Instance, Interval, PluginError, Witness
from adversary.claims.auditing import audit, first_failure, pivot_marks
from adversary.claims.catalog import CLAIMS
from adversary.claims.choices import foci
from adversary.claims.claim import Claim, at_most, equal
from adversary.claims.run import Run
from tests.claims.examples import EXAMPLES

PAIR = ["[0,1]", "[1,2]"]


def test_any_focus_can_fail_a_claim_and_the_top_is_shown():
    intervals = EXAMPLES["W13"]["intervals"]
    result = audit(intervals, "dam-color")
    assert (result.focus.I, result.claims["dam-color"].worst.focus.I, result.exit_code) == (22, 18, 1)
    assert audit(intervals, "dam-color", focus="top").claims["dam-color"].status == "not-applicable"


def test_a_claim_that_holds_shows_its_least_slack():
    worst = audit(EXAMPLES["X2"]["intervals"], "integral-2w").claims["integral-2w"].worst
    assert (worst.status, str(worst.tightest), worst.tightest.slack) == ("holds", "6 <= 6", 0)


def test_all_rows_find_what_the_sweep_misses_and_the_failure_can_be_repeated():
    intervals, slug = EXAMPLES["W15"]["intervals"], "da-outside"
    assert not audit(intervals, slug, focus=11).failed
    finding = audit(intervals, slug, focus=11, rows="all").claims[slug]
    assert finding.counts.total() == 1728
    assert audit(intervals, slug, focus=11, rows=finding.worst.focus.rows).failed == [slug]


def test_first_failure():
    run = Run(EXAMPLES["W5"]["intervals"])
    assert first_failure(CLAIMS["da-color"], foci(run)).focus.I == 8
    assert first_failure(CLAIMS["fix-da-color"], foci(run, rows="all", ties="all")) is None


def test_a_users_claim_with_a_hypothesis_and_several_comparisons():
    claim = Claim("mine", "", lambda f: [equal(f.FF(j), 1, member=j) for j in f.N], when=lambda f: f.I != 1)
    finding = audit([*PAIR, "[5,6]"], claim).claims["mine"]
    assert finding.counts == {"fails": 1, "holds": 1, "not-applicable": 1}
    assert (finding.worst.tightest.member, finding.document()["origin"]) == (1, "user")


@pytest.mark.parametrize(
    ("check", "message"),
    [
        (lambda f: True, "gave True, not at_most"),
        (lambda f: at_most(1, 7 * f.w / 3), "not both exact"),
        (lambda f: at_most(f.FF(f.DM), 1), "has no DM"),
        (lambda f: (1 // 0 for _ in f.N), r"ZeroDivisionError at .*test_auditing.py, line \d+"),
    ],
)
def test_a_faulty_claim_is_blamed(check, message):
    with pytest.raises(PluginError, match=message):
        audit(PAIR, Claim("mine", "", check))


@pytest.mark.parametrize(
    ("intervals", "options", "message"),
    [
        ([], {}, "empty"),
        (["[0,1]", "[0,2]"], {}, r"#2 \[0,2\] has length 2"),
        (["[0,1)"], {}, "half open"),
        (PAIR, {"claim": "da-colour"}, "did you mean 'da-color'"),
        (PAIR, {"claim": 3}, "not a claim"),
        (PAIR, {"claim": "mine.py"}, "mine.py:Name"),
        (PAIR, {"claim": ["da-color", Claim("da-color", "", print)]}, "two claims"),
        (PAIR, {"focus": 2}, "index below 2"),
        (PAIR, {"focus": -1}, "index below 2"),
        (PAIR, {"rows": [1]}, "2 intervals, but 1 rows"),
        (PAIR, {"rows": [1, 1]}, "meet, but share row 1"),
        (PAIR, {"rows": [1, 3]}, "from 1 to omega = 2"),
        (PAIR, {"rows": "some"}, "rows must be all"),
        (PAIR, {"ties": "last"}, "earliest, all"),
        (PAIR, {"alpha": "any"}, "literal, color"),
        (PAIR, {"delta": "color"}, "any, all, half"),
        (EXAMPLES["W8"]["intervals"], {"rows": "all"}, "331,776; choose one coloring"),
        ([Interval.unit(x) for x in range(201)], {"rows": "all"}, "limited to 200 intervals"),
        (["[0,1]"] * 200, {}, "choose one focus"),
        (["[0,1]"] * 1500, {"focus": 0}, "shrink the instance"),
    ],
)
def test_bad_input(intervals, options, message):
    with pytest.raises(BadInput, match=message):
        audit(intervals, **options)


def test_a_claim_needs_a_known_case():
    with pytest.raises(BadInput, match="unknown case"):
        Claim("mine", "", print, case="2.c")


def test_marks_have_no_limit():
    assert pivot_marks(["[0,1]"] * 1500) == {1499: "I"}


def test_a_wrong_witness_is_not_audited():
    with pytest.raises(CheckFailed, match="colors 3"):
        audit(Witness(Instance(PAIR), colors=3))
