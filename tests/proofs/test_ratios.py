from fractions import Fraction

import pytest

from adversary import BadInput, FileWarning, Instance, InternalError, ratio, read, verify
from adversary.plugins.jobs import Runner
from adversary.rules.loaded import Loaded, is_repeatable
from adversary.rules.specs import specs_of
from adversary.values.steps import Lower
from tests.loop import in_this_process

LONG = 600


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"family": "closed", "grid": 2, "challenge": True, "workers": 2}, "7/4"),
        ({"grid": 2, "constraint": "closed-first"}, "7/4"),
        ({"grid": 1, "constraint": "max-open=3"}, "3/2"),
    ],
)
def test_both_sides_meet_and_verify(options, expected, tmp_path):
    brackets = []
    result = ratio(
        **options, time_limit=LONG, out=tmp_path, on_better=lambda b: brackets.append(b.lower.ratio if b.lower else 0)
    )
    assert (result.lower, result.upper, result.exact, result.reason) == (*[Fraction(expected)] * 2, True, None)
    assert brackets == sorted(brackets) and len(brackets) > 1
    report = verify(read(tmp_path / "witness.json").instance.repeated(5), constraint=options.get("constraint", ()))
    assert report.ok and Fraction(report.colors, report.omega) == result.lower
    proof = verify(tmp_path / "certificate.json")
    assert proof.ok and (proof.statement.ratio, proof.statement.plus) == (result.upper, result.plus)
    assert bool(result.plus) == (options.get("constraint") == "max-open=3")


def test_a_directory_is_resumed_and_another_question_leaves_it_alone(tmp_path, monkeypatch):
    first = ratio("closed", grid=1, challenge=True, time_limit=LONG, out=tmp_path)
    stored = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with monkeypatch.context() as patch:
        in_this_process(patch, patience=1)
        assert ratio("closed", grid=1, challenge=True, out=tmp_path) == first and first.exact
    with pytest.warns(FileWarning, match="kept"):
        assert ratio("open", grid=1, time_limit=LONG, out=tmp_path).upper == 1
    assert all(path.read_bytes() == content for path, content in stored.items()) and len(stored) == 2


def test_the_theorem_answers_at_once(cli, monkeypatch):
    in_this_process(monkeypatch, patience=5)
    answer = cli("ratio", "--json").json
    assert [answer[key] for key in ("lower", "upper", "plus", "exact")] == ["2", "2", "0", True]
    assert answer["witness"]["colors"] == 2 * answer["witness"]["omega"] and answer["scope"]["grid"] == "real"
    assert ratio()._repr_html_().startswith("<pre>ratio: exactly 2\n")


def test_a_time_limit_leaves_a_true_bracket(cli):
    outcome = cli("ratio", "--family", "bounded", "--sigma", 2, "--grid", 10**7, "--time-limit", 0.01, "--json")
    assert (outcome.code, outcome.json["upper"], outcome.json["reason"]) == (0, "271/100", "time")
    assert Fraction(outcome.json["lower"]) < Fraction("2.71")


def test_a_seed_gives_the_same_steps_again(monkeypatch):
    in_this_process(monkeypatch, patience=400)
    first, second = (ratio("bounded", sigma=2, challenge=True, seed=3) for _ in range(2))
    assert first == second and first.lower > 2 and first.certificate


def test_a_bare_predicate_gives_no_lower_side(monkeypatch):
    in_this_process(monkeypatch, patience=100)
    result = ratio(grid=1, constraint=lambda instance: sum(i.is_open for i in instance) <= 500)
    assert (result.lower, result.witness, result.exact) == (0, None, False)


def at_most_fifty(instance):
    return len(instance) <= 50


@pytest.mark.parametrize(
    ("constraint", "wall", "expected"),
    [
        ("max-open=100000", "[0,1] (1,2)", False),
        ("max-open=0", "[0,1] [1,2]", True),
        ("closed-first", "[0,1] (1,2)", True),
        ("closed-first", "(1,2) [0,1]", False),
        (at_most_fifty, "[0,1]", False),
    ],
)
def test_a_witness_must_hold_however_often_it_is_repeated(constraint, wall, expected):
    assert is_repeatable(Instance(wall.split()), [Loaded(*specs_of(constraint))]) is expected


def test_a_wall_outside_the_scope_does_not_count(monkeypatch):
    wall = ratio().witness.instance
    monkeypatch.setattr(Runner, "run", lambda _, job, receive: receive(Lower(wall, "a liar", 4, 2, True)))
    with pytest.raises(InternalError, match="outside the scope"):
        ratio("closed", grid=1)


@pytest.mark.parametrize("options", [{"family": "bounded"}, {"grid": 0}, {"challenge": 1}, {"out": __file__}])
def test_bad_input(options):
    with pytest.raises(BadInput):
        ratio(**options)
