from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from adversary import BadInput, CheckFailed, FileWarning, InternalError, prove, verify
from adversary.plugins.jobs import Runner
from adversary.upper import known
from adversary.upper.known import from_table
from adversary.values.family import family_named
from adversary.values.scope import Scope
from adversary.values.statement import Statement, implies
from adversary.values.steps import Upper
from adversary.verifier.bounds import stopping_bound
from tests.verifier.walks import stored_tree

LONG = 600
TREES = Path(__file__).parents[1] / "fixtures/trees"


@pytest.mark.parametrize(
    ("options", "method"),
    [
        ({"ratio": "9/4"}, "pivots"),
        ({"ratio": "13/6"}, "weighings"),
        ({"ratio": 2, "grid": 3, "workers": 2}, "weighings"),
        ({"omega": 7, "at_most": 14}, "weighings"),
        ({"ratio": 2, "plus": -1, "family": "any", "constraint": "proper"}, "ends"),
        ({"omega": 3, "at_most": 5, "family": "any", "constraint": "by-end"}, "sweep"),
        ({"ratio": 2}, "weighings"),
        ({"omega": 40, "at_most": 80, "grid": 99}, "weighings"),
        ({"ratio": "3/2", "plus": 3, "grid": 1, "constraint": "max-open=3"}, "weighings"),
    ],
)
def test_true_statements_are_proved(options, method, tmp_path):
    result = prove(**options, time_limit=LONG, out=tmp_path / "proof.json.xz")
    report = verify(result.saved)
    assert result.verdict == "proved" and report.ok and implies(report.statement, result.statement)
    assert result.certificate.method == method


@pytest.mark.parametrize(
    "options",
    [
        {"ratio": "19/10", "plus": 5},
        {"omega": 5, "at_most": 9, "grid": 1},
        {"ratio": "39/20", "family": "closed"},
        {"omega": 40, "at_most": 60, "grid": 1, "constraint": "max-open=3"},
        {"ratio": "7/5", "plus": 2, "grid": 1, "constraint": "max-open=1"},
    ],
)
def test_false_statements_are_disproved(options):
    result = prove(**options, time_limit=LONG)
    report = verify(result.witness, constraint=options.get("constraint", ()))
    assert report.ok and report.colors > result.statement.colors_allowed(report.omega)
    assert result.statement.scope.admits(result.witness.instance)


def test_the_library_answers_and_only_its_slow_certificates_go_by_their_hash(monkeypatch):
    checked = []
    monkeypatch.delattr(Runner, "run")
    monkeypatch.setattr(known, "check_certificate", lambda certificate: checked.append(certificate.statement.ratio))
    results = prove("11/5", family="unit"), prove("11/4", family="bounded", sigma=2)
    assert all("from the library" in result.source for result in results) and checked == [Fraction(11, 5)]


def test_a_known_bound_is_cited_and_not_passed_off_as_a_certificate(tmp_path):
    with pytest.warns(FileWarning, match="is not written"):
        result = prove(5, family="any", out=tmp_path / "proof.json", time_limit=LONG)
    assert (result.verdict, result.evidence, result.certificate, result.saved) == ("proved", "certificate", None, None)
    assert "5w" in result.source


@pytest.mark.parametrize("family", ["mixed", "closed", "open", "unit", "bounded", "any"])
def test_a_line_of_the_table_is_never_below_the_table(family):
    sigmas = [None] if family == "any" else ["1", "5/4", "3/2", "2", "7/2", "8", "20"]
    for scope in (Scope(family_named(family, sigma), grid) for sigma in sigmas for grid in (1, 2, "real")):
        line = from_table(scope)
        for omega in [*range(1, 30), 997]:
            assert stopping_bound(scope.family, scope.grid, omega).value <= line.colors_allowed(omega)


def test_one_statement_implies_another_only_if_it_allows_no_more_colors():
    numbers = [Fraction(n, 6) for n in (-6, -1, 0, 2, 3, 9)]
    lines = [Statement(2 + ratio, plus=plus) for ratio in numbers for plus in numbers]
    for weak in [*lines, *(Statement(Fraction(colors, 3), omega=3) for colors in (5, 6, 7))]:
        for strong in (line for line in lines if implies(line, weak)):
            omegas = range(1, (weak.omega or 40) + 1)
            assert all(strong.colors_allowed(omega) <= weak.colors_allowed(omega) for omega in omegas)
    two = Statement(Fraction(2))
    for narrower in (replace(two, grid=2), replace(two, omega=9), replace(two, constraints=("closed-first",))):
        assert implies(two, narrower) and not implies(narrower, two)


def test_a_false_certificate_does_not_pass_the_gate(monkeypatch, tmp_path):
    lie = replace(stored_tree("ratio-7-3"), statement=Statement(Fraction(17, 8)))
    monkeypatch.setattr(Runner, "run", lambda _, job, receive: receive(Upper.of(lie)))
    with pytest.raises(InternalError, match="the checker rejects"):
        prove("17/8", method="weighings", out=tmp_path / "proof.json")
    assert not list(tmp_path.iterdir())


def test_a_stored_tree_is_checked_and_weighings_go_on_from_it():
    result = prove("11/5", resume=stored_tree("ratio-9-4"), time_limit=LONG)
    assert (result.verdict, result.certificate.method) == ("proved", "weighings")
    assert prove("13/6", resume=TREES / "ratio-13-6.json.xz").certificate == stored_tree("ratio-13-6")
    with pytest.raises(CheckFailed):
        prove("11/5", resume=replace(stored_tree("ratio-9-4"), statement=Statement(Fraction(11, 5))))


@pytest.mark.parametrize("ratio", ["4.2", "4.5", "4.99", "4.9999"])
def test_every_ratio_below_5_is_disproved_by_a_cap(ratio, tmp_path):
    result = prove(ratio, family="any", out=tmp_path / "cap.json", time_limit=LONG)
    report = verify(result.saved)
    assert (result.verdict, report.ok) == ("disproved", True) and Fraction(ratio) < report.ratio < 5


def test_the_answer_to_one_statement_never_replaces_that_to_another(tmp_path):
    first = prove("19/10", family="closed", grid=3, out=tmp_path / "p.json", time_limit=LONG)
    with pytest.warns(FileWarning, match="another question"):
        second = prove("9/5", family="closed", grid=3, out=tmp_path / "p.json", time_limit=LONG)
    assert verify(first.saved).statement.ratio <= Fraction(19, 10) and second.saved.name == "p-2.json"


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"ratio": 2, "omega": 3},
        {"omega": 3},
        {"omega": 3, "at_most": 6, "plus": 1},
        {"ratio": 0},
        {"ratio": 2.25},
        {"ratio": 2, "method": "guessing"},
        {"ratio": 2, "method": "pairs"},
        {"ratio": 2, "method": "pivots"},
        {"ratio": 2, "lengths": "3/2", "grid": 1},
        {"ratio": 2, "grid": 2, "resume": TREES / "grid-3.json.xz"},
        {"ratio": 3, "family": "unit", "resume": TREES / "ratio-11-5.json.xz"},
    ],
)
def test_bad_input(options):
    with pytest.raises(BadInput):
        prove(**options)


def test_the_printed_answer_verifies(cli, tmp_path):
    answer = cli("prove", "--ratio", "7/3", "--json")
    assert answer.json["nodes"] == len(answer.json["certificate"]["proof"]["tree"]) == 4
    (tmp_path / "answer.json").write_text(answer.out)
    assert "proves: colors <= 7/3 * omega" in cli("verify", "answer.json").out


def test_the_witness_that_breaks_a_statement_takes_the_place_of_a_weaker_certificate(cli):
    options = "prove", "--family", "closed", "--grid", 3, "--ratio", "9/5", "--out", "p.json"
    assert cli(*options).out.startswith("disproved")
    assert [path.name for path in Path().iterdir()] == ["p.json"]
    answer = cli("verify", "p.json", "--json").json
    assert 5 * answer["colors"] > 9 * answer["omega"]
