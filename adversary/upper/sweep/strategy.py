"""Refutes at a small omega for intervals of any length, with the states of a sweep as the certificate."""

from collections.abc import Iterator
from functools import partial

from adversary.models.goal import Goal
from adversary.upper.sweep.method import Sweep
from adversary.values.family import FAMILIES
from adversary.values.scope import Scope
from adversary.values.steps import GaveUp, Steps, Strategy, Upper, Working
from adversary.verifier.checkers.sweep import MAX_OMEGA

EFFORT_PER_STEP = 0.2


def offer(goal: Goal) -> Iterator[Strategy]:
    if goal.scope.family.longest is None and goal.omega <= MAX_OMEGA:
        yield Strategy("sweep", partial(_steps, goal), refutes=Scope(FAMILIES["any"], "real"))


def _steps(goal: Goal) -> Steps:
    sweep: Sweep = goal.notes.setdefault("sweep", Sweep(goal.omega))  # One serves every aim.
    while sweep.reached < goal.colors:
        if sweep.certificate:
            yield Upper.of(sweep.certificate)
            return
        yield Working(EFFORT_PER_STEP, sweep.advance())
    yield GaveUp(detail=f"the sweep cannot rule out {goal.colors} colors")
