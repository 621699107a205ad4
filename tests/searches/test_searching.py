from dataclasses import replace
from math import inf

import pytest
from adversary.solving.job import Job
from adversary.upper.bounds import refuted_by_bound

from adversary import Instance, InternalError, search
from adversary.commands.search import answer
from adversary.models import asking as solving
from adversary.models.goal import Goal
from adversary.plugins.jobs import Runner
from adversary.question import Question
from adversary.solving.plan import plan
from adversary.solving.scheduler import decide
from adversary.values.limits import Limits
from adversary.values.steps import GaveUp, Lower, Strategy, TooLarge, Upper, Working
from adversary.values.verdict import Evidence, Reason
from adversary_solvers.engines.outcome import OutOfEffort, Satisfied
from adversary_solvers.process.child import Worker

LIMITS = Limits(inf, 2**32)


def test_the_solver_finds_2w_colors_on_the_integer_grid_and_no_more():
    with Worker() as worker:
        for omega in (*range(1, 12), 30, 201):
            found = answer(Question.of(omega, challenge=True), Runner(Limits(300, 2**32), worker=worker))
            assert (found.colors, found.next.evidence) == (2 * omega if omega > 1 else 1, "solver")
            assert found.witness.provenance["found_by"] != "construction"


@pytest.mark.parametrize(
    ("options", "colors"),
    [
        ({"omega": 4, "family": "closed", "grid": 3}, 7),
        ({"omega": 3, "family": "open", "grid": "real"}, 5),
        ({"omega": 40, "grid": 7}, 80),
        ({"omega": 13, "grid": "real"}, 26),
        ({"omega": 5, "grid": 2, "workers": 2, "challenge": True}, 10),
        ({"omega": 3, "family": "closed", "lengths": "1,2"}, 5),
        ({"omega": 3, "max_size": 10**20, "challenge": True}, 6),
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
    assert search(8, 17, family="unit", challenge=True, time_limit=300).colors == 17


def test_any_length_within_cells():
    assert search(2, 5, family="any", cells=8).scope.cells == 8
    assert search(2, 4, family="any", max_size=7).verdict == "refuted"


def test_a_construction_answers_before_a_long_solve():
    assert search(4, 11, family="any").witness.provenance["found_by"] == "construction"


def test_real_endpoints_under_a_constraint_name_a_grid_that_was_exhausted():
    after = search(2, grid="real", constraint="max-open=0", window=8, time_limit=300).next
    assert (after.reason, after.colors, after.scope.grid in (2, 3, 4)) == (Reason.SCOPE, 4, True)


def test_a_model_that_would_not_fit_is_no_empty_scope():
    options = {"family": "bounded", "sigma": 3, "grid": "real", "max_size": 1000, "challenge": True}
    verdict = decide(*planned(Question.of(7, 20, **options), Limits(inf, 2**12)), print)
    assert (verdict.reason, verdict.detail) == (Reason.MEMORY, "the next model would not fit")


def planned(question, limits=LIMITS):
    goal = Goal.of(question, limits)
    return goal, plan(goal)


def too_large():
    raise TooLarge
    yield


QUESTION = Question.of(2, 4, grid=2, constraint="max-open=9")
WHOLE, COARSE = QUESTION.scope, replace(QUESTION.scope, grid=1)


def ending(*outcomes, refutes=WHOLE):
    return Strategy(str(outcomes), lambda: iter(outcomes), refutes)


def exhausted(scope):
    return Upper(scope, Evidence.SOLVER, "an engine")


@pytest.mark.parametrize(
    ("strategies", "reason", "scope"),
    [
        ([], Reason.GAVE_UP, WHOLE),
        ([ending(), ending(Working(9), GaveUp())], Reason.GAVE_UP, WHOLE),
        ([ending(exhausted(COARSE)), ending(GaveUp())], Reason.SCOPE, COARSE),
        ([ending(exhausted(COARSE)), Strategy("large", too_large)], Reason.MEMORY, WHOLE),
    ],
)
def test_only_an_exhausted_scope_that_covers_the_question_refutes(strategies, reason, scope):
    goal = Goal.of(QUESTION, LIMITS)
    verdict = decide(goal, strategies, print)
    assert (verdict.verdict, verdict.reason, verdict.scope) == ("undecided", reason, scope)
    assert decide(goal, [*strategies, ending(Working(9), exhausted(WHOLE))], print) == exhausted(WHOLE)


@pytest.mark.parametrize(
    "liar",
    [
        ending(exhausted(WHOLE), refutes=None),
        ending(exhausted(WHOLE), refutes=COARSE),
        ending(Lower(Instance(), "a liar")),
    ],
)
def test_a_strategy_may_conclude_only_what_it_has_announced(liar):
    with pytest.raises(InternalError, match="the strategy"):
        decide(Goal.of(QUESTION, LIMITS), [liar], print)


def test_too_few_intervals_refute_for_every_algorithm_and_campaigns_know_it():
    question = Question.of(3, 5, max_size=4, algorithm="kierstead-trotter")
    assert refuted_by_bound(question, 5).evidence == "theorem" and not refuted_by_bound(question, 4)


def test_no_strategy_for_first_fit_attacks_another_algorithm():
    _, strategies = planned(Question.of(2, 30, algorithm="kierstead-trotter"))
    assert [(each.name, each.refutes) for each in strategies] == [("local search", None)]


@pytest.mark.parametrize("engine", ["cpsat", "cadical"])
def test_a_seed_gives_the_same_witness_again(engine):
    first, second = (search(3, grid=2, seed=5, engine=engine, challenge=True).witness for _ in range(2))
    assert first == second


def confirm(monkeypatch, second_opinion):
    def solve(formula, engine, *rest, real=solving.solve):
        return second_opinion(formula) if engine == "cadical" else real(formula, engine, *rest)

    monkeypatch.setattr(solving, "solve", solve)
    reports = []
    Job(Question.of(2, 5, challenge=True, confirm=True), LIMITS).run(reports.append)
    return reports[-1]


def test_engines_that_disagree_are_our_fault(monkeypatch):
    with pytest.raises(InternalError, match="disagree"):
        confirm(monkeypatch, lambda formula: Satisfied(0, [0] * len(formula.greatest_values)))


def test_without_a_second_answer_the_evidence_stays_one_solver(monkeypatch):
    assert confirm(monkeypatch, lambda _: OutOfEffort(0)).evidence == "solver"
