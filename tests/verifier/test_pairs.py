"""The checker of pair weighings against changed and hostile certificates."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from adversary import CheckFailed, verify
from adversary.files.certificates import read_certificate
from adversary.values.family import family_named
from adversary.values.statement import Certificate, Statement
from adversary.verifier.checkers.catalog import check_certificate
from adversary.verifier.checkers.pairs import types

FILE = Path(__file__).parents[1] / "fixtures/certificate-2-pairs.json"
SAMPLE = read_certificate(FILE)  # 37/10 for closed lengths in [1, 3], on the marks -3 to 0.
ROWS = SAMPLE.proof["types"]


def changed(**parts):
    return replace(SAMPLE, proof={**SAMPLE.proof, **parts})


def restated(certificate=SAMPLE, **parts):
    return replace(certificate, statement=replace(certificate.statement, **parts))


def plain(marks, family, ratio, weight=1):
    """Every type puts the same weight on each mark, and none on its ends."""
    every_type = types([Fraction(mark) for mark in marks], family)
    rows = {signs: f"{weight} " * len(marks) + "0 0 " * signs.count("[") + "|" for signs in every_type}
    return Certificate(Statement(Fraction(ratio), family=family), method="pairs", proof={"marks": marks, "types": rows})


def test_the_stored_sample_verifies():
    document = verify(FILE).document()
    assert document["ok"] and document["statement"].startswith(
        "colors <= 37/10 * omega for the family bounded (sigma 3)"
    )


@pytest.mark.parametrize("weight", [1, 10**29 + 1])
def test_equal_weights_prove_the_published_bound_and_nothing_less(weight):
    published = plain(["-2", "-1", "0"], family_named("bounded", 2), 3, weight)
    assert check_certificate(published) is None
    with pytest.raises(CheckFailed, match="too light"):
        check_certificate(restated(published, ratio=3 - Fraction(1, 10**50)))


@pytest.mark.parametrize("family", [("open", 3), ("bounded", "5/2"), ("unit", "29/10")])
def test_it_serves_every_family_with_the_same_types(family):
    assert check_certificate(restated(family=family_named(*family))) is None


def test_lengths_count_in_units_of_the_shortest():
    proof = plain(["-2", "-1", "0"], family_named("closed", lengths="1,2"), 3)
    assert check_certificate(restated(proof, family=family_named("closed", lengths="1/3,2/3"))) is None
    with pytest.raises(CheckFailed, match="must reach 4"):
        check_certificate(restated(proof, family=family_named("closed", lengths="1/2,2")))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"ratio": Fraction(18, 5)}, "too light"),
        ({"ratio": Fraction(0)}, "positive ratio"),
        ({"ratio": Fraction(-4)}, "positive ratio"),
        ({"plus": Fraction(-1)}, "and no more"),
        ({"omega": 3}, "and no more"),
        ({"grid": 2}, "and no more"),
        ({"constraints": ("max-twins=1",)}, "and no more"),
        ({"family": family_named("any")}, "greatest length"),
        ({"family": family_named("bounded", "3.000001")}, "must reach"),
        ({"family": family_named("mixed", 3)}, "must reach"),
        ({"family": family_named("bounded", 2)}, "exactly the"),
    ],
)
def test_a_changed_statement_is_rejected(change, cause):
    with pytest.raises(CheckFailed, match=cause):
        check_certificate(restated(**change))


def test_no_type_can_be_dropped_and_none_added():
    fewer = [{signs: row for signs, row in ROWS.items() if signs != dropped} for dropped in ROWS]
    for rows in (*fewer, {**ROWS, "....": "1 1 1 1 |"}, list(ROWS), None):
        with pytest.raises(CheckFailed, match="exactly the 32 types"):
            check_certificate(changed(types=rows))


def test_every_type_is_weighed_against_itself_and_the_others():
    for signs, row in ROWS.items():
        own_axis = {**{other: f"{each} 0" for other, each in ROWS.items()}, signs: f"{row} 9999"}
        one_mark = {**ROWS, signs: "999999 0 0 0 " + "0 0 " * signs.count("[") + row[row.index("|") :]}
        for rows in (own_axis, one_mark):
            with pytest.raises(CheckFailed, match="too light"):
                check_certificate(changed(types=rows))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("1 1 1 1 1 -1 |", "nonnegative"),
        ("1 1 1 1 1 1.5 |", "nonnegative"),
        ("1 1 1 1 1 \N{ARABIC-INDIC DIGIT TWO} |", "nonnegative"),
        ("1 1 1 1 1 1", "nonnegative"),
        (f"1 1 1 1 1 {10**30} |", "nonnegative"),
        ("1 " * 10**6 + "|", "nonnegative"),
        ("1 1 1 1 1 1 |" + " 0" * 17, "short vector"),
        ([1, 1, 1, 1, 1, 1], "nonnegative"),
        ("1 1 1 1 1 |", "needs 6 weights"),
        ("1 1 1 1 1 1 1 |", "needs 6 weights"),
        ("0 0 0 0 0 0 |", "not all 0"),
        ("1 1 1 1 1 1 | 0", "differ in length"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_broken_row_is_rejected(row, cause):
    with pytest.raises(CheckFailed, match=cause):
        check_certificate(changed(types={**ROWS, "...[": row}))


@pytest.mark.parametrize(
    ("marks", "cause"),
    [
        (None, "list of at most"),
        ([str(n) for n in range(-15, 1)], "list of at most"),
        ([], "include 0"),
        (["-4", "-3", "-2", "-1"], "include 0"),
        (["-3", "-2", "-1/2", "0"], "steps of at most 1"),
        (["-3", "-2", "-1", "-1", "0"], "ascend"),
        (["0", "-1", "-2", "-3"], "ascend"),
        (["-2", "-1", "0", "1"], "must reach 3"),
        ([-3, -2, -1, 0], "must be a string"),
        (["-1e999999999", "0"], "must be a string"),
        (["-1/0", "0"], "must be a string"),
        ([str(n) for n in range(-14, 1)], "limit of 12,000 types"),
    ],
)
def test_wrong_marks_are_rejected(marks, cause):
    with pytest.raises(CheckFailed, match=cause):
        check_certificate(changed(marks=marks))
