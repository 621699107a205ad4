from math import inf

import pytest

from adversary import InternalError, search
from adversary.models import asking as solving
from adversary.plugins.jobs import Runner
from adversary.question import Question
from adversary.solving.plan import plan
from adversary.solving.run import solve
from adversary.values.limits import Limits
from adversary.values.verdict import Reason
from adversary_solvers.engines.outcome import OutOfEffort, Satisfied
from adversary_solvers.process.child import Worker
from tests.loop import goal_of, narrowed


def test_the_solver_finds_2w_colors_on_the_integer_grid_and_no_more():
    with Worker() as worker:
        for omega in (*range(1, 12), 30, 201):
            found = solve(
                Question.of(omega, grid=1, engine="cpsat"), Runner(Limits(300, 2**32), worker=worker)
            ).verdict()
            assert (found.colors, found.next.evidence) == (2 * omega if omega > 1 else 1, "solver")
            assert found.witness.provenance["found_by"] == found.found_by == found.next.source == "CP-SAT"


@pytest.mark.parametrize(
    ("options", "colors"),
    [
        ({"omega": 4, "family": "closed", "grid": 3}, 7),
        ({"omega": 3, "family": "open", "grid": "real"}, 5),
        ({"omega": 40, "grid": 7}, 80),
        ({"omega": 4, "family": "closed"}, 7),
        ({"omega": 50, "challenge": True}, 100),
        ({"omega": 13, "grid": "real"}, 26),
        ({"omega": 5, "grid": 2, "workers": 2, "challenge": True}, 10),
        ({"omega": 3, "family": "closed", "lengths": "1,2", "grid": 1}, 5),
        ({"omega": 3, "max_size": 10**20, "grid": 1, "challenge": True}, 6),
        ({"omega": 2, "family": "bounded", "sigma": "5/4", "grid": "real"}, 4),
    ],
)
def test_known_optima(options, colors):
    found = search(**options, time_limit=300)
    assert (found.colors, found.optimal) == (colors, True)


@pytest.mark.parametrize(("omega", "colors", "sigma", "grid"), [(4, 9, 2, 4), (9, 19, "1.001", "real")])
def test_bounded_lengths_pass_2w(omega, colors, sigma, grid):
    assert search(omega, colors, family="bounded", sigma=sigma, grid=grid, time_limit=300).colors >= colors


def test_half_open_intervals_pass_2w():
    assert search(8, 17, family="unit", grid=1, challenge=True, time_limit=300).colors == 17


def test_any_length_within_cells():
    assert search(2, 5, family="any", cells=8).scope.cells == 8
    assert search(2, 4, family="any", max_size=7).verdict == "refuted"


def test_a_construction_answers_before_a_long_solve():
    assert search(4, 11, family="any").witness.provenance["found_by"] == "a construction"


def test_a_model_that_would_not_fit_is_no_empty_scope():
    options = {"family": "bounded", "sigma": 3, "grid": "real", "max_size": 1000, "challenge": True}
    verdict = narrowed(Question.of(7, 20, **options), Limits(inf, 2**12)).verdict()
    assert (verdict.reason, verdict.detail) == (Reason.MEMORY, "the next model would not fit")


def test_too_few_intervals_refute_for_every_algorithm():
    assert search(3, 5, max_size=4, algorithm="kierstead-trotter").evidence == "theorem"


def test_no_strategy_for_first_fit_attacks_another_algorithm():
    strategies = plan(goal_of(Question.of(2, 30, algorithm="kierstead-trotter")))
    assert strategies and not any(each.refutes or "wall" in each.name for each in strategies)


@pytest.mark.parametrize("engine", ["cpsat", "cadical"])
def test_a_seed_gives_the_same_witness_again(engine):
    first, second = (search(3, grid=2, seed=5, engine=engine, challenge=True).witness for _ in range(2))
    assert first == second


def confirm(monkeypatch, second_opinion):
    def solve(formula, engine, *rest, real=solving.solve):
        return second_opinion(formula) if engine == "cadical" else real(formula, engine, *rest)

    monkeypatch.setattr(solving, "solve", solve)
    return narrowed(Question.of(2, 5, grid=1, challenge=True, confirm=True)).verdict()


def test_engines_that_disagree_are_our_fault(monkeypatch):
    with pytest.raises(InternalError, match="disagree"):
        confirm(monkeypatch, lambda formula: Satisfied(0, [0] * len(formula.greatest_values)))


def test_without_a_second_answer_the_evidence_stays_one_solver(monkeypatch):
    assert confirm(monkeypatch, lambda _: OutOfEffort(0)).evidence == "solver"
