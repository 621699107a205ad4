"""Backs a refutation with a certificate, where weighings and rounding suffice."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from adversary.models.goal import Goal
from adversary.proofs.aim import Aim
from adversary.values.scope import Scope
from adversary.values.statement import Certificate, Statement
from adversary.values.steps import GaveUp, Steps, Strategy, Upper, Working

PATIENCE = 3  # The effort for hops beyond the third. Where whole numbers matter, no hop helps.


def offer(goal: Goal) -> Iterator[Strategy]:
    if not goal.wants_certificate:
        return
    from adversary.upper.weighings.method import applies

    scope = Scope(goal.scope.family, goal.scope.grid, constraints=goal.scope.constraints)
    aim = Aim(scope, goal.limits, goal.imposed, Fraction(goal.colors - 1, goal.omega), omega=goal.omega)
    if applies(aim):
        yield Strategy("weighings", partial(_steps, goal, aim), refutes=scope)


def _steps(goal: Goal, aim: Aim) -> Steps:
    from adversary.upper.weighings.method import Progress, events

    scope = aim.scope
    too_weak = Statement(Fraction(goal.colors, goal.omega), scope.grid, goal.omega, scope.family)
    reason, spent = "", 0.0
    for event in events(aim, too_weak):
        if isinstance(event, Certificate):
            yield Upper.of(event)
            return
        if not isinstance(event, Progress):
            reason = event.reason
        elif (spent := spent + event.effort * (event.hops > 3)) > PATIENCE:
            break
        else:
            yield Working(event.effort, event.doing)
    yield GaveUp(detail=f"weighings do not suffice: {reason}")
