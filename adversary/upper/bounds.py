"""The table of bounds refutes without a solver."""

from collections.abc import Iterator

from adversary.models.goal import Goal
from adversary.question import Question
from adversary.values.steps import Strategy
from adversary.values.verdict import Evidence, Refuted
from adversary.verifier.bounds import stopping_bound


def offer(goal: Goal) -> Iterator[Strategy]:
    if refuted := refuted_by_bound(goal.question, goal.colors):
        scope = goal.scope_under(())
        outcome = goal.refuted(scope, refuted.evidence, refuted.source)
        yield Strategy(f"the bound {refuted.source}", lambda: iter([outcome]), refutes=scope)


def refuted_by_bound(question: Question, colors: int) -> Refuted | None:
    if not question.challenge and question.scope.max_size is not None and colors > question.scope.max_size:
        return Refuted(colors, question.scope, Evidence.THEOREM, "one color for each interval")
    bound = stopping_bound(question.scope.family, question.scope.grid, question.omega)
    if question.challenge or question.algorithm or colors <= bound.value:
        return None
    return Refuted(colors, question.scope, bound.evidence, bound.citation)
