"""At a small omega, the sweep bounds the colors by a certificate. Under rules, its walls are witnesses too."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

from adversary.models.goal import Goal
from adversary.rules.ways import needed, tables_of
from adversary.upper.sweep.layouts import layouts
from adversary.upper.sweep.method import Sweep
from adversary.values.family import FAMILIES
from adversary.values.scope import Scope
from adversary.values.statement import Certificate, Statement
from adversary.values.steps import GaveUp, Lower, Steps, Strategy, Upper, Working
from adversary.values.ways import Ways, joined
from adversary.verifier.checkers.sweep import MAX_OMEGA


def offer(goal: Goal) -> Iterator[Strategy]:
    if not 1 <= goal.omega <= MAX_OMEGA:
        return
    family = goal.scope.family
    tables = needed(tables_of(goal.rules, family), lambda ways: ways.plainest)
    ways = joined(tables.values()).plainest
    if not ways.is_free:
        if not ways.is_closed and family.longest is None:  # One kind of ends is far quicker, and often as good.
            alike = joined([ways, Ways.among(ways.kinds[:1])]).closing()
            yield Strategy("sweep with one kind of ends", partial(_steps, goal, alike, None, tables), share=2)
        scope = Scope(family, "real", constraints=tuple(tables))
        yield Strategy("sweep", partial(_steps, goal, ways, scope, tables), scope, share=2)
    elif family.longest is None:
        scope = Scope(FAMILIES["any"], "real")
        yield Strategy("sweep", partial(_steps, goal, Ways.among().plainest, scope, {}), scope)


def _steps(goal: Goal, ways: Ways, scope: Scope | None, tables: dict[str, Ways]) -> Steps:
    sweep: Sweep = goal.notes.setdefault((Sweep, ways), Sweep(ways, goal.omega))  # One serves every aim.
    while True:
        if sweep.reached >= goal.colors > 0:
            yield from _witnesses(goal, sweep)
            if goal.question.colors or not tables:  # Otherwise the bound may still be the best that is known.
                yield GaveUp(detail=f"the sweep cannot rule out {goal.colors} colors")
                return
        if (step := next(sweep.work, None)) is None:
            break
        yield step
    if scope and sweep.proof:
        statement = Statement(Fraction(sweep.reached, goal.omega), "real", goal.omega, scope.family)
        given = {"ways": {name: table.texts() for name, table in tables.items()}} if tables else {}
        statement = replace(statement, constraints=scope.constraints)
        yield Upper.of(Certificate(statement, method="sweep", proof=given | sweep.proof))


def _witnesses(goal: Goal, sweep: Sweep) -> Steps:
    """Without rules, the constructions are smaller."""
    tried = goal.notes.setdefault((sweep, "tried"), set())
    if goal.rules and goal.scope.grid == "real" and sweep.reached not in tried:
        tried.add(sweep.reached)
        for step in layouts(sweep.wall(), goal):
            if isinstance(step, Working):
                yield step
            elif goal.is_met_by(step):
                yield Lower(step, "sweep")
                return
