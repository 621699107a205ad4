"""A known result serves every question that it answers, and no other."""

from fractions import Fraction
from itertools import count

import pytest

from adversary import CheckFailed, PluginError, Witness, construct, game, prove, ratio, save, search, verify
from adversary.models.serving import served
from adversary.question import Question
from adversary.values.steps import Lower
from tests.loop import goal_of, in_this_process, planning

CLOSED = construct(3, "closed").instance  # 5 colors.


@pytest.mark.parametrize(
    ("options", "colors"),
    [
        ({"omega": 3}, 5),
        ({"omega": 7}, 10),
        ({"omega": 7, "colors": 4}, 5),
        ({"omega": 7, "max_size": len(CLOSED)}, 5),
        ({"omega": 3, "family": "any", "constraint": "max-open=0"}, 5),
        ({"omega": 2}, None),
        ({"omega": 3, "family": "open"}, None),
        ({"omega": 3, "constraint": "max-closed=1"}, None),
        ({"omega": 3, "window": 2}, None),
        ({"command": "game", "omega": 3, "family": "closed"}, None),
        ({"command": "prove", "ratio": "3/2", "plus": 4}, 45),
    ],
)
def test_a_witness_is_moved_and_repeated_to_fit(options, colors):
    step = served(Lower(CLOSED.shifted(-9), "a test"), goal_of(Question.of(**options)))
    assert (step and step.colors) == colors


def test_a_construction_of_a_narrower_family_serves_under_a_constraint(monkeypatch):
    in_this_process(monkeypatch, colors=79, patience=200)
    found = search(40, constraint="max-open=3")
    assert (found.lower, found.upper, found.found_by) == (79, 80, "a construction")


@pytest.mark.parametrize(("constraint", "least"), [("max-open=0", "5"), ("max-span=20", "2.4")])
def test_what_is_known_of_narrower_families_serves_a_ratio(monkeypatch, constraint, least):
    in_this_process(monkeypatch, colors=1000, patience=120)
    assert ratio("any", constraint=constraint).lower >= Fraction(least)


@pytest.mark.parametrize(
    ("options", "value"),
    [({"family": "closed"}, 2), ({"family": "any"}, 5), ({"family": "any", "constraint": "proper"}, 2)],
)
def test_a_ratio_that_a_construction_approaches_counts_as_reached(options, value):
    result = ratio(**options, time_limit=300)
    assert (result.lower, result.upper, result.witness, result.document()["witness"]) == (value, value, None, None)


def test_a_users_files_are_starts(tmp_path, monkeypatch):
    where = {"grid": 1, "constraint": "max-open=3"}
    proof = prove("3/2", plus=2, **where, out=tmp_path / "proof.json", time_limit=300).saved
    wall = save(search(2, 3, **where, time_limit=300), tmp_path / "wall.json")
    monkeypatch.setattr("adversary.solving.loop.plan", lambda *_: [])
    in_this_process(monkeypatch)
    assert search(40, 63, **where, start=[proof]).evidence == "certificate"
    assert search(40, 63, grid=1, constraint="max-open=4", start=[proof]).verdict == "undecided"
    found = search(2, grid=2, start=[wall, proof])
    assert (found.colors, found.found_by, verify(found.witness).ok) == (3, str(wall), True)
    with pytest.raises(CheckFailed):
        search(2, start=Witness(CLOSED, colors=99))


def test_a_witness_against_first_fit_wins_no_game(monkeypatch):
    planning(monkeypatch)
    in_this_process(monkeypatch)
    assert game(4, family="closed", start=construct(4, "closed")).verdict == "undecided"


def test_a_start_does_not_count_for_an_algorithm_that_does_not_replay(monkeypatch):
    class Unsteady:
        def color(self, interval, colors=count(1)):  # noqa: B008
            return next(colors)

    in_this_process(monkeypatch)
    with pytest.raises(PluginError, match="does not replay"):
        search(3, 6, family="closed", algorithm=Unsteady, start=CLOSED)
