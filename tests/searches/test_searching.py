from math import inf

import pytest

from adversary import InternalError, search
from adversary.core.limits import Limits
from adversary.jobs import Runner
from adversary.searches import hunt
from adversary.searches.question import Question
from adversary.searches.searching import answer
from adversary_solvers.engines.outcome import OutOfEffort, Satisfied
from adversary_solvers.process.child import Worker


def test_2w_colors_on_the_integer_grid_for_every_omega_up_to_30():
    with Worker() as worker:
        for omega in range(1, 31):
            found = answer(Question.of(omega), Runner(Limits(300, 2**32), worker=worker))
            assert (found.colors, found.optimal) == (2 * omega if omega > 1 else 1, True)
            assert found.witness.provenance["found_by"] == "CP-SAT"


@pytest.mark.parametrize(
    ("options", "colors"),
    [
        ({"omega": 4, "family": "closed", "grid": 3}, 7),
        ({"omega": 3, "family": "open", "grid": "real"}, 5),
        ({"omega": 20, "grid": 2}, 40),
        ({"omega": 2, "family": "bounded", "sigma": "5/4", "grid": "real"}, 4),
    ],
)
def test_known_optima(options, colors):
    found = search(**options, time_limit=300)
    assert (found.colors, found.optimal) == (colors, True)


@pytest.mark.parametrize(("omega", "colors", "sigma", "grid"), [(4, 9, 2, 4), (9, 19, "1.001", "real")])
def test_bounded_lengths_pass_2w(omega, colors, sigma, grid):
    assert search(omega, colors, family="bounded", sigma=sigma, grid=grid, time_limit=300).colors >= colors


def test_any_length_refutes_only_within_cells():
    assert search(2, 5, family="any", time_limit=1).verdict == "undecided"
    assert search(2, 5, family="any", cells=8).scope.cells == 8
    assert search(2, 4, family="any", max_size=7).verdict == "refuted"


def test_a_construction_answers_before_a_long_solve():
    assert search(4, 11, family="any").witness.provenance["found_by"] == "construction"


def test_real_endpoints_under_a_constraint_name_the_grid_that_was_exhausted():
    after = search(2, grid="real", constraint="max-open=0", window=4, time_limit=300).next
    assert (after.verdict, after.colors, after.scope.grid, after.scope.window) == ("undecided", 4, 2, 4)


@pytest.mark.parametrize("engine", ["cpsat", "cadical"])
def test_a_seed_gives_the_same_witness_again(engine):
    first, second = (search(3, grid=2, seed=5, engine=engine).witness for _ in range(2))
    assert first == second


def confirm(monkeypatch, second_opinion):
    monkeypatch.setattr(hunt, "solve", lambda *_: second_opinion)
    reports = []
    hunt.run_search(Question.of(2, 5, challenge=True, confirm=True), Limits(inf, 2**32), reports.append)
    return reports[-1]


def test_engines_that_disagree_are_our_fault(monkeypatch):
    with pytest.raises(InternalError, match="disagree"):
        confirm(monkeypatch, Satisfied(0, []))


def test_without_a_second_answer_the_evidence_stays_one_solver(monkeypatch):
    assert confirm(monkeypatch, OutOfEffort(0)).evidence == "solver"
