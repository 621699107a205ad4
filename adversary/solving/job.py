"""The search as it runs in the child process: one aim after another, each with its own plan."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from adversary.models.goal import Goal
from adversary.models.passes import simplify
from adversary.question import Question
from adversary.rules.self_check import spot_check
from adversary.solving.plan import CERTIFYING, offered, plan
from adversary.solving.scheduler import decide
from adversary.values.errors import InternalError, PluginError
from adversary.values.instance import Instance
from adversary.values.limits import Limits
from adversary.values.steps import Lower, Steps, Strategy, Upper, Working
from adversary.values.verdict import Evidence, Refuted, Undecided
from adversary.verifier.bounds import stopping_bound
from adversary_solvers.engines.catalog import ENGINES

# A look beside the question must not hold its answer back, so it gets little time, and only small models.
GLANCE = 0.15  # CPU seconds.
GLANCE_MEMORY = 2**25
GLANCING = ["counting", "boolean_wall", "windows", "rulers", "cells"]
MOST_SIMPLIFIED = 5000  # Intervals.


@dataclass(frozen=True)
class Reached:
    instance: Instance
    colors: int
    found_by: str


@dataclass(frozen=True)
class OnFinerGrid:
    instance: Instance


Answer = Reached | Refuted | Undecided
Report = Callable[[Answer | OnFinerGrid | str], None]  # A later report supersedes an earlier one of its kind.


@dataclass(frozen=True)
class Job:
    question: Question
    limits: Limits
    start: Instance = Instance()  # noqa: RUF009  A witness to go on from.
    wants_certificate: bool = False
    looks_finer: bool = False
    refuting: float = 1  # The factor on the shares of strategies that can refute the question.

    def run(self, report: Report) -> None:
        goal = replace(Goal.of(self.question, self.limits), best=self.start)
        if self.start and not self.question.colors:
            goal = replace(goal, colors=goal.count(self.start) + 1)
        while isinstance(answer := self.answer(goal, report), Reached):
            report(answer)
            if self.question.colors:
                return
            goal = replace(goal, colors=answer.colors + 1, best=answer.instance)
        report(answer)
        if self.looks_finer and isinstance(answer, Refuted) and not self.question.colors:
            _glance_at_finer_grid(goal, report)

    def _plan(self, goal: Goal) -> list[Strategy]:
        def favored(each: Strategy) -> Strategy:
            can_refute = each.refutes and each.refutes.covers(goal.scope)
            return replace(each, share=each.share * self.refuting) if can_refute else each

        return list(map(favored, plan(goal)))

    def answer(self, goal: Goal, report: Report) -> Answer:
        match outcome := decide(goal, self._plan(goal), report):
            case Lower():
                return _reached(goal, outcome)
            case Upper():
                return self._refuted(goal, outcome, report)
        return outcome

    def _refuted(self, goal: Goal, outcome: Upper, report: Report) -> Refuted:
        if outcome.evidence is Evidence.SOLVER and outcome.scope.constraints:
            _distrust_plugins(goal)
        refuted = Refuted(goal.colors, goal.scope, outcome.evidence, outcome.source, certificate=outcome.certificate)
        if self.question.confirm and outcome.confirm:
            report(refuted)
            report(f"{goal.colors} colors: confirming")
            if outcome.confirm():
                refuted = replace(refuted, evidence=Evidence.CONFIRMED, source=" and ".join(ENGINES.values()))
        if self.wants_certificate and not refuted.certificate:
            report(replace(refuted, detail="no certificate was found within the limits"))
            refuted = _certified(replace(goal, wants_certificate=True), refuted, report)
        return refuted


def _reached(goal: Goal, proposal: Lower) -> Reached:
    instance, colors = proposal.example, goal.count(proposal.example)
    if len(instance) <= MOST_SIMPLIFIED:
        instance = simplify(instance, replace(goal, colors=colors).is_met_by)
    goal.require_repeatable(instance, colors := goal.count(instance))
    return Reached(instance, colors, proposal.found_by)


def _certified(goal: Goal, refuted: Refuted, report: Report) -> Refuted:
    if goal.question.algorithm or not (strategies := list(offered(goal, CERTIFYING))):
        return replace(refuted, detail="no certificate: no method of proof covers this scope")
    match outcome := decide(goal, strategies, report):
        case Upper(evidence=evidence, source=source, certificate=certificate):
            _distrust_plugins(goal)
            return replace(refuted, evidence=evidence, source=source, certificate=certificate)
        case Lower():
            raise InternalError(f"{goal.colors} colors were both refuted and found")
    return replace(refuted, detail=f"no certificate: {outcome.detail}")


def _distrust_plugins(goal: Goal) -> None:
    """Tries the encodings near the best witness, and searches briefly on the predicates alone."""
    suspects = [rule for rule in goal.rules if not rule.is_built_in and (rule.is_encoded or rule.survives)]
    if not suspects or goal.question.algorithm:
        return
    if goal.best:
        spot_check(goal.rules, goal.scope, goal.best)
    blind = [rule.blindfolded() if rule in suspects else rule for rule in goal.rules]
    if found := _glance(replace(goal, rules=blind)):
        names = "; ".join(f"{rule.name}, {rule.where('encode')}" for rule in suspects)
        raise PluginError(
            f"every predicate accepts {found}, but a plug-in's encoding is too tight to allow it, "
            f"or it declares a reduction that it does not survive: {names}"
        )


def _glance_at_finer_grid(goal: Goal, report: Report) -> None:
    scope, question = goal.scope, goal.question
    if scope.grid == "real" or scope.family.longest is None or question.algorithm:
        return
    if goal.colors <= stopping_bound(scope.family, "real", goal.omega).value:
        finer = replace(question, colors=goal.colors, scope=replace(scope, grid=2 * scope.grid))
        if found := _glance(replace(goal, question=finer)):
            report(OnFinerGrid(found))


def _glance(goal: Goal) -> Instance:
    """A witness, if one is quickly found."""
    question, limits = replace(goal.question, challenge=False), replace(goal.limits, memory=GLANCE_MEMORY, workers=1)
    goal = replace(goal, question=question, limits=limits, notes={}, turn=GLANCE / 3)
    strategies = [replace(each, steps=partial(_timed, each.steps()), share=1) for each in offered(goal, GLANCING)]
    outcome = decide(goal, strategies, lambda doing: None, budget=GLANCE)
    return outcome.example if isinstance(outcome, Lower) else Instance()


def _timed(steps: Steps) -> Steps:
    """Effort alone is too rough a measure for so short a look. No witness that is reported depends on it."""
    start = time.process_time()
    for outcome in steps:
        yield Working(max(outcome.effort, time.process_time() - start)) if isinstance(outcome, Working) else outcome
        start = time.process_time()
