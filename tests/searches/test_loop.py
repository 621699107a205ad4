"""Turns, aims, and what the gate and the bracket let pass."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from math import inf

import pytest

from adversary import Certificate, Instance, InternalError, PluginError, construct
from adversary.models import asking
from adversary.question import Question
from adversary.solving.bracket import Bracket
from adversary.solving.plan import SOLVERS, offered
from adversary.values.family import FAMILIES
from adversary.values.scope import Scope
from adversary.values.statement import Statement
from adversary.values.steps import GaveUp, Lower, Strategy, TooLarge, Upper, Working, in_turns
from adversary.values.verdict import Evidence, Reason
from adversary.values.witness import Approach
from adversary_solvers.engines.outcome import OutOfEffort, Unsatisfiable
from tests.loop import findings, goal_of, narrowed, planning

QUESTION = Question.of(2, 4, grid=2, constraint="max-open=9")
WHOLE, COARSE = QUESTION.scope, replace(QUESTION.scope, grid=1)


def scripted(name, *steps, **options):
    return Strategy(name, lambda: iter(steps), **options)


def ending(*steps, refutes=WHOLE):
    return scripted(str(steps), *steps, refutes=refutes)


def exhausted(scope, colors=3):
    return Upper.at(scope, 2, colors, Evidence.SOLVER, "an engine")


def too_large():
    raise TooLarge
    yield


def turns(*strategies, before=0):
    return "".join(strategy.name for strategy, _ in in_turns(strategies, before=before))


def test_effort_is_shared_as_asked():
    assert turns(scripted("a", *[Working(1)] * 4, share=2), scripted("b", *[Working(1)] * 2)) == "abaaba"


def test_a_delayed_strategy_waits_for_the_effort_of_the_whole_search_or_until_nothing_else_is_left():
    late = scripted("b", Working(1), delay=3)
    assert turns(late, scripted("a", *[Working(1)] * 4)) == "aaaba"
    assert turns(late, scripted("a", Working(1)), before=4) == "ba"
    assert turns(late, scripted("a", Working(1))) == "ab"


@pytest.mark.parametrize(
    ("strategies", "reason", "scope"),
    [
        ([], Reason.GAVE_UP, WHOLE),
        ([ending(), ending(Working(9), GaveUp())], Reason.GAVE_UP, WHOLE),
        ([ending(exhausted(COARSE)), ending(GaveUp())], Reason.SCOPE, COARSE),
        ([ending(exhausted(COARSE)), Strategy("large", too_large)], Reason.MEMORY, WHOLE),
        ([ending(exhausted(WHOLE, colors=4))], Reason.GAVE_UP, WHOLE),
    ],
)
def test_only_an_exhausted_scope_that_covers_the_question_refutes(monkeypatch, strategies, reason, scope):
    planning(monkeypatch, *strategies)
    verdict = narrowed(QUESTION).verdict()
    assert (verdict.verdict, verdict.reason, verdict.scope) == ("undecided", reason, scope)
    finer = replace(WHOLE, grid=4)
    planning(monkeypatch, *strategies, ending(Working(9), exhausted(finer), refutes=finer))
    assert narrowed(QUESTION).verdict().verdict == "refuted"


@pytest.mark.parametrize(
    "liar",
    [
        ending(exhausted(WHOLE), refutes=None),
        ending(exhausted(WHOLE), refutes=COARSE),
        ending(Lower(Instance(), "a liar")),
        ending(Lower(construct(3).instance, "a liar")),
    ],
)
def test_a_strategy_may_conclude_only_what_it_has_announced(monkeypatch, liar):
    planning(monkeypatch, liar)
    with pytest.raises(InternalError, match="the strategy"):
        narrowed(QUESTION)


ONE = Statement(Fraction(1))


@pytest.mark.parametrize(
    "lie",
    [
        Lower(Instance(["[0,1]"]), "a liar", 4, 2, True),
        Lower(Instance(["[0,2]"]), "a liar", 1, 1, True),
        Lower(Approach(FAMILIES["closed"], Fraction(3), "a liar"), "a liar", 3, 1, True),
        Lower(construct(40, "any"), "a liar", 166, 40, True),
        Upper.of(Certificate(ONE, "weighings")),
        replace(Upper.of(Certificate(ONE, "weighings")), certificate=None),
    ],
    ids=range(6),
)
def test_the_gate_lets_no_false_step_pass(lie):
    bracket = Bracket(Question.of(command="ratio"), on_better=pytest.fail)
    with pytest.raises(InternalError):
        bracket.offer(lie)
    assert (bracket.lower, bracket.upper) == (None, None)


@pytest.mark.parametrize(("constraint", "error"), [((), InternalError), (lambda instance: True, PluginError)])
def test_sides_that_cross_raise_once_the_witness_is_saved(constraint, error):
    saved, question = [], Question.of(2, grid=2, constraint=constraint)
    bracket = Bracket(question, lambda bracket: saved.append(bracket.lower))
    bracket.offer(exhausted(question.scope))
    with pytest.raises(error, match="contradict"):
        bracket.offer(Lower(construct(2).instance, "a construction", 4, 2))
    assert saved[-1].colors == 4


def test_a_bound_at_a_smaller_omega_or_for_another_algorithm_says_nothing():
    bracket = Bracket(Question.of(3))
    assert not bracket.offer(exhausted(Scope(FAMILIES["any"], "real")))
    assert not bracket.offer(Upper.at(Scope(FAMILIES["any"], "real", algorithm="optimal"), 3, 3, Evidence.SOLVER, ""))


def test_against_a_bound_only_one_strategy_takes_steps_without_a_limit(monkeypatch):
    efforts = defaultdict(set)

    def solve(formula, engine, effort, *_):
        efforts[engine].add(effort)
        return OutOfEffort(0.01) if effort < inf else Unsatisfiable(5)

    monkeypatch.setattr(asking, "solve", solve)
    goal = replace(goal_of(Question.of(4, 9, grid=3, challenge=True, confirm=True)), turn=0.01)
    assert isinstance(next(findings(goal, offered(goal, SOLVERS))), Upper)
    assert efforts["cpsat"] == {inf}
    assert max(efforts["cadical"]) < inf
