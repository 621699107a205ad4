"""Weighings as a method of proof: one start after another, each wider than the last."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from fractions import Fraction
from math import floor
from typing import NamedTuple

from adversary.proofs.aim import Aim
from adversary.upper.weighings.ground import Ground
from adversary.upper.weighings.rankings import Rankings
from adversary.upper.weighings.scales import Budget, Scales
from adversary.upper.weighings.starts import Start, starts
from adversary.values.scope import FIRST_FIT
from adversary.values.statement import Certificate, Statement
from adversary.values.steps import TooMany

MAX_WORK = 4 * 10**8  # Layers times weighings and conditions in one case, well within the checker's limit.
KINDS_PER_EFFORT = 400_000


class Progress(NamedTuple):
    effort: float  # Roughly in seconds, but repeatable.
    hops: int
    doing: str


class Shortfall(NamedTuple):
    """Why a start proves nothing new."""

    reason: str


def applies(aim: Aim) -> bool:
    family, grid = aim.scope.family, aim.scope.grid
    has_cells = family.is_unit if grid == "real" else family.longest is not None and bool(family.steps(grid))
    return has_cells and aim.scope.algorithm == FIRST_FIT and (aim.plus or 0) >= 0


def certificates(aim: Aim) -> Iterator[Certificate]:
    for event in events(aim, aim.certificate.statement if aim.certificate else None):
        if isinstance(event, Certificate):
            yield event
        elif isinstance(event, Progress):
            aim.tell(event.doing)


def events(aim: Aim, best: Statement | None) -> Iterator[Certificate | Progress | Shortfall]:
    """Every certificate is stronger than `best`, and than the one before."""
    reasons = []
    try:
        for start in starts(aim):
            if best and _is_reached(best, aim, is_wide=start.hops > 2):
                return
            outcome = yield from attempt(aim, start, best)
            yield outcome
            if isinstance(outcome, Shortfall):
                reasons.append(outcome.reason)
            elif _is_reached(best := outcome.statement, aim, is_wide=start.hops > 1):
                return
    except TooMany as excess:
        yield Shortfall("; ".join([*reasons[-1:], f"the next start has {excess}"]))


def _goal(aim: Aim) -> Statement:
    scope, ratio = aim.scope, aim.at_least if aim.ratio is None else aim.ratio
    return Statement(ratio, scope.grid, aim.omega, scope.family, aim.plus or Fraction(0), scope.constraints)


def _weakness(statement: Statement, aim: Aim) -> tuple[Fraction, Fraction]:
    if aim.omega is not None:
        return Fraction(floor(statement.ratio * (statement.omega or aim.omega) + statement.plus)), Fraction(0)
    if aim.plus is None:
        return statement.ratio, statement.plus
    return max(statement.plus, aim.plus), statement.ratio


def _is_reached(best: Statement, aim: Aim, is_wide: bool) -> bool:
    """A free constant term may still fall once the ratio is reached, but is not worth a third hop."""
    is_free = is_wide and aim.plus is None and aim.omega is None
    return _weakness(replace(best, plus=Fraction(0)) if is_free else best, aim) <= _weakness(_goal(aim), aim)


def attempt(aim: Aim, start: Start, best: Statement | None) -> Generator[Progress, None, Certificate | Shortfall]:
    """Begins at the aim, and weakens the statement whenever a ranking demands it, unless that makes it no news."""
    goal = _goal(aim)
    ratio, plus, colors = Budget(1, 0, goal.ratio), Budget(0, 1, goal.plus), Budget(goal.omega or 1, 1, Fraction(0))
    if goal.omega is not None:
        colors.stretch(goal.ratio * goal.omega + goal.plus)
        rounds = [[colors]]
    elif aim.plus is None and any(cap.most for cap in start.cases[0].rows.quotas):
        rounds = [[ratio], [ratio, plus]]  # First the least ratio, and then the least constant that goes with it.
    else:
        rounds = [[plus, ratio]]

    def statement() -> Statement:
        if goal.omega is None:
            return replace(goal, ratio=ratio.most, plus=plus.most)
        if floor(colors.most) == goal.colors_allowed(goal.omega):
            return goal
        return replace(goal, ratio=Fraction(floor(colors.most), goal.omega), plus=Fraction(0))

    for budgets in rounds:
        documents = []
        for ground in map(Ground, start.cases):
            rankings, scales, work = Rankings(ground), Scales(ground, budgets), 5 * ground.layers
            for count, faults in enumerate(rankings.escapes(), 1):
                if (2 * count + len(rankings.conditions)) * ground.layers > MAX_WORK:
                    raise TooMany("more weighings than can be checked")
                for weighing in scales.weighings(faults):
                    rankings.add(scales.document(weighing), ground.uses @ weighing.amounts < weighing.heavy)
                if best and _weakness(statement(), aim) >= _weakness(best, aim):
                    return Shortfall(f"{start.where}, fractional layers allow {_brief(statement())}")
                if (work := work + len(faults) + 300) > KINDS_PER_EFFORT / 10:
                    doing = f"{count} weighings {start.where}, for {_brief(statement())}"
                    yield Progress(work / KINDS_PER_EFFORT, start.hops, doing)
                    work = 0
            documents.append(rankings.document())
    return Certificate(statement(), method="weighings", proof={**start.document, "cases": documents})


def _brief(statement: Statement) -> str:
    return f"{statement.colors_allowed(statement.omega)} colors" if statement.omega else f"the ratio {statement.ratio}"
