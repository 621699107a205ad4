from fractions import Fraction
from inspect import signature
from math import inf
from pathlib import Path

import pytest

import adversary
from adversary.campaigns.codec import KINDS
from adversary.campaigns.plan import REFUSED, SHARED_OPTIONS, parse_plan, read_plan
from adversary.campaigns.record import Record
from adversary.options import ASKS
from adversary.values.errors import BadInput
from tests.campaigns.support import entries, prove, ratio, search


def parse(text, folder=Path()):
    return parse_plan(text.encode(), folder)


def test_lists_are_swept_but_constraints_all_apply():
    plan = parse('budget = "2h"\n' + search(omega=[2, 3], grid=[1, "real"], constraint=["max-open=1", "open-first"]))
    assert plan.budget == 7200
    assert [(e.question.omega, e.question.scope.grid) for e in plan.asked] == [(2, 1), (2, "real"), (3, 1), (3, "real")]
    assert {e.question.scope.constraints for e in plan.asked} == {("max-open=1", "open-first")}


@pytest.mark.parametrize("name", KINDS)
def test_every_option_of_a_command_is_taken_or_refused_with_a_reason(name):
    options = set(signature(getattr(adversary, name)).parameters) - {"progress", "on_better"}
    assert {*ASKS[name], "certificate", *REFUSED, *SHARED_OPTIONS} >= options


def test_every_option_of_a_search_is_in_its_key_and_its_document():
    changes = {"omega": 3, "colors": 3, "family": "unit", "sigma": 2, "lengths": "1,2", "grid": 2, "case": "1"}
    changes |= {"algorithm": "optimal", "engine": "cadical", "constraint": "max-open=1", "max_size": 9, "window": 9}
    changes |= {"confirm": True, "challenge": True, "certificate": True, "seed": 1}
    assert {*changes, "cells", "adversary"} == {*ASKS["search"], "certificate"}
    plan = "".join(search(**{"omega": 2, name: value}) for name, value in changes.items()) + search(omega=2)
    questions = [entry.question for entry in entries(plan + search(omega=2, family="any", cells=[2, 3]))]
    assert len(questions) == len(changes) + 3
    assert all(question.from_document(question.document()).key == question.key for question in questions)


@pytest.mark.parametrize(
    ("options", "column", "values"),
    [
        (
            {"constraint": [[], ["max-open=1"], ["max-open=2", "open-first"]]},
            "constraint",
            [None, "max-open=1", "max-open=2 and open-first"],
        ),
        ({"family": ["mixed", "bounded", "any"], "sigma": ["3/2", 2]}, "sigma", [None, "3/2", "2", None]),
        ({"family": ["mixed", "open", "any"], "sigma": 2}, "sigma", ["2", "2", None]),
        ({"sigma": [False, 2]}, "sigma", [None, "2"]),
        ({"lengths": [1, 2]}, "lengths", ["1,2"]),
        ({"lengths": [[1, 2], [1, 1.5]]}, "lengths", ["1,2", "1,3/2"]),
        ({"lengths": ["1,2", "1,3"]}, "lengths", ["1,2", "1,3"]),
        ({"algorithm": ["first-fit", "kierstead-trotter"]}, "algorithm", ["first-fit", "kierstead-trotter"]),
    ],
)
def test_anything_is_swept(options, column, values):
    assert [Record(entry.question).row()[column] for entry in entries(search(omega=2, **options))] == values


def test_a_dict_is_a_plan():
    plan = {
        "search": {"omega": range(2, 4), "sigma": (Fraction(3, 2), 1.1), "colors": None, "grid": 1},
        "ratio": [{"grid": 2}],
    }
    assert read_plan(plan) == parse(search(omega=[2, 3], sigma=["3/2", "1.1"]) + ratio(grid=2))
    for wrong in (None, [plan], {1: 2}, {"search": {"omega": range(10**12)}}, {"search": {"omega": {2: 3}}}):
        with pytest.raises(BadInput):
            read_plan(wrong)


def test_decimals_are_exact_and_both_spellings_work():
    text = (
        '[[search]]\nomega = 2\nfamily = "bounded"\nsigma = 1.1\nmax-size = 9\ntime_limit = 1.5\n[prove]\nratio = 2.3'
    )
    first, second = entries(text)
    assert (first.question.scope.family.sigma, first.question.scope.max_size) == (Fraction(11, 10), 9)
    assert (first.limits.seconds, second.limits.seconds) == (1.5, inf)
    assert second.question.statement.ratio == Fraction(23, 10)


def test_a_question_that_stands_twice_is_asked_once_with_the_wider_limits():
    (entry,) = entries(search(omega=2, time_limit=5, workers=2) + search(omega=2, grid=1, time_limit=9))
    assert (entry.limits.seconds, entry.limits.workers) == (9, 2)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_plan_saved_on_windows_reads_the_same(encoding):
    text = search(omega=[2, 3])
    assert parse_plan(text.replace("\n", "\r\n").encode(encoding), Path()) == parse(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (search(omgea=2), "number 1: unknown key 'omgea'; did you mean 'omega'"),
        (search(omega=2) + search(omega=2, timelimit=1), "number 2: .* did you mean 'time-limit'"),
        ("budgte = 1\n" + search(omega=2), "did you mean 'budget'"),
        ("[[serach]]\nomega = 2", "did you mean 'search'"),
        (search(omega=2, budget="1h"), "budget belongs at the top"),
        ('budget = "soon"\n' + search(omega=2), "budget: 'soon' is not a time"),
        ("budget = 8h", "not valid TOML.*line 1.*quotes"),
        ("retries = -1\n" + search(omega=2), "retries must be"),
        ("", "asks nothing"),
        ("search = 3", "must be a table"),
        (search(grid=2), "omega is missing"),
        (search(omega=[]), "list for omega is empty"),
        (search(omega=[[2]]), "holds a list"),
        (search(omega=[2, 0]), "omega must be a whole number"),
        (search(omega=2, family="mixd"), "did you mean 'mixed'"),
        (search(omega=2, constraint=3), "not the name of a constraint"),
        (search(omega=2, constraint="nowhere.py:Rule"), "cannot read nowhere.py"),
        (search(omega=2, grid=10**9), "could never fit"),
        (search(omega=2, max_size=3) + "max-size = 4", "twice"),
        (search(omega=2, dimacs="f.cnf"), "dimacs cannot stand in a plan: .*--dimacs"),
        (search(omega=[2, 3], out="w.json"), "out names one file"),
        (search(omega=list(range(1, 401)), seed=list(range(400))), "more questions than the limit"),
        (prove(ratio="7/3", resume="c.json"), "resumes from its directory"),
        (search(omega=2, constraint=[[["max-open=1"]]]), "not the name of a constraint"),
        (search(omega=2, lengths=0), "positive numbers"),
        (search(omega=2, algorithm=3), "not the name of an algorithm"),
        (search(omega=2, family="any", sigma=2), "do not go with the family any"),
        (search(omega=2, certificate="c.json"), "true or false"),
        (ratio(omega=2), "unknown key 'omega'"),
        (prove(omega=3), "either a ratio"),
        ("a = " + "[" * 5000, "nested too deeply"),
        ("a." * 5000 + "a = 1", "more dots"),
        ("retries = " + "9" * 5000, "a number is longer"),
        ("retries = 0x" + "f" * 5000, "a number is longer"),
        ("#" * 300_000, "longer than the limit"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_plan_is_refused_with_its_cause(text, message):
    with pytest.raises(BadInput, match=message):
        parse(text)


def test_a_constraint_is_known_by_its_source_and_arguments_not_by_its_path(tmp_path):
    def key(spec):
        return entries(search(omega=2, constraint=spec), tmp_path)[0].question.key

    for name, source in {"a.py": "x = 1", "b.py": "x = 1", "c.py": "x = 2"}.items():
        (tmp_path / name).write_text(source)
    assert key("a.py:Rule") == key("b.py:Rule")
    assert len({key("a.py:Rule"), key("c.py:Rule"), key("a.py:Rule=1"), key("a.py:Other"), key([])}) == 5
