from collections import defaultdict
from dataclasses import replace
from math import inf

import pytest

from adversary.models import asking as solving
from adversary.models.goal import Goal
from adversary.question import Question
from adversary.solving.plan import plan
from adversary.solving.scheduler import decide
from adversary.values.errors import InternalError
from adversary.values.limits import Limits
from adversary.values.steps import GaveUp, Strategy, Upper, Working
from adversary.values.verdict import Evidence, Reason
from adversary_solvers.engines.outcome import OutOfEffort, Unsatisfiable


@pytest.fixture
def goal():
    return Goal.of(Question.of(3, 6, grid=2), Limits(60, 2**30))


def scripted(name, *outcomes, **options):
    return Strategy(name, lambda: iter(outcomes), **options)


def turns(goal, *strategies):
    told = []
    decide(goal, strategies, told.append)
    return "".join(doing[-1] for doing in told)


def test_effort_is_shared_as_asked(goal):
    assert turns(goal, scripted("a", *[Working(1)] * 4, share=2), scripted("b", *[Working(1)] * 2)) == "abaaba"


def test_a_delayed_strategy_waits_for_the_effort_of_the_whole_search(goal):
    late = scripted("b", Working(1), delay=3)
    assert turns(goal, late, scripted("a", *[Working(1)] * 4)) == "aaaba"
    assert turns(goal, late, scripted("a", Working(1))) == "ba"


def test_a_delayed_strategy_runs_when_nothing_else_is_left(goal):
    assert turns(goal, scripted("b", Working(1), delay=100), scripted("a", Working(1))) == "ab"


def test_only_an_exhausted_scope_that_covers_the_question_refutes(goal):
    def ending_on(grid):
        scope = replace(goal.scope, grid=grid)
        return scripted("a", Upper(scope, Evidence.SOLVER, "test"), refutes=scope)

    assert isinstance(decide(goal, [ending_on(4)], print), Upper)
    assert decide(goal, [ending_on(1)], print).reason is Reason.SCOPE
    assert decide(goal, [ending_on(1), scripted("b", GaveUp(Reason.MEMORY))], print).reason is Reason.MEMORY
    assert decide(goal, [scripted("b")], print).reason is Reason.GAVE_UP


def test_a_strategy_that_only_finds_may_not_refute(goal):
    with pytest.raises(InternalError, match="may not refute"):
        decide(goal, [scripted("a", Upper(goal.scope, Evidence.SOLVER, "test"))], print)


def test_against_a_bound_only_one_strategy_takes_steps_without_a_limit(monkeypatch):
    efforts = defaultdict(set)

    def solve(formula, engine, effort, *_):
        efforts[engine].add(effort)
        return OutOfEffort(0.01) if effort < inf else Unsatisfiable(5)

    monkeypatch.setattr(solving, "solve", solve)
    goal = replace(Goal.of(Question.of(4, 9, grid=3, challenge=True), Limits(60, 2**30)), turn=0.01)
    assert isinstance(decide(goal, plan(goal), print), Upper)
    assert efforts["cpsat"] == {inf}
    assert max(efforts["cadical"]) < inf
