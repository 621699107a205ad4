"""Weighings as a method of proof: one start after another, each wider than the last."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import floor
from typing import TYPE_CHECKING

from adversary.models.goal import Goal
from adversary.upper.counting import has_dived, lessons
from adversary.values.scope import Scope
from adversary.values.statement import Certificate, Statement
from adversary.values.steps import GaveUp, Steps, Strategy, TooMany, Upper, Working

if TYPE_CHECKING:
    from adversary.upper.weighings.starts import Opening

MAX_WORK = 4 * 10**8  # Layers times weighings and conditions in one case, well within the checker's limit.
KINDS_PER_EFFORT, ENTRIES_PER_EFFORT = 2 * 10**6, 5 * 10**8
KINDS_PER_RANKING, KINDS_PER_LAYER = 1500, 20  # What else there is to do, in the same coin.
COARSE, DELAY = 5, 0.6  # Up to this grid, a solver ends most searches sooner than NumPy loads.
HOPS, NEAR = range(1, 7), 3
PATIENCE = 3  # A search's effort for hops beyond the near ones. Where whole numbers matter, no hop helps.


def offer(goal: Goal) -> Iterator[Strategy]:
    scope, question = goal.scope, goal.question
    if not (scope.family.is_unit if scope.grid == "real" else scope.family.longest) or question.plus < 0:
        return
    refutes = Scope(scope.family, scope.grid, constraints=scope.constraints * (scope.grid != "real"))
    weighings = partial(Strategy, "weighings", partial(_steps, goal), refutes)
    if question.command in ("prove", "ratio") or question.certifying:
        yield weighings()
    elif question.confirm or question.command == "shrink":
        return
    elif goal.challenges_bound:
        yield weighings(delay=DELAY * (scope.grid != "real" and scope.grid <= COARSE))
    elif has_dived(goal) or __name__ in goal.notes:
        yield Strategy("weighings", partial(_after_a_dive, goal), refutes, share=2)
    elif scope.grid != "real" and any(rule.is_local and rule.is_countable for rule in goal.imposed):
        yield weighings(delay=goal.spent + DELAY * (1 if question.colors else 3))


def _after_a_dive(goal: Goal) -> Steps:
    """Near the top they refute sooner than a solver, or else tell the next dives where to aim. That is done once."""
    near = goal.notes.setdefault(__name__, _steps(goal, HOPS[:NEAR], must_refute=False))
    yield from (step for step in near if not isinstance(step, GaveUp))
    yield Working(4 * goal.turn)  # Further hops take long, and a witness may come soon.
    yield from _steps(goal, HOPS[NEAR:])


def _steps(goal: Goal, hops: range = HOPS, must_refute: bool = True) -> Steps:
    """Every certificate is stronger than the one before. Only a search can have no use for one that does not refute."""
    from adversary.upper.weighings.starts import starts

    is_search = goal.question.command not in ("prove", "ratio")
    best = _wanted(replace(goal, colors=goal.colors + 1)) if is_search and must_refute else goal.sides.proved
    reasons, spent = list[str](), 0.0
    yield from lessons(goal)
    try:
        for start in starts(goal, hops):
            if best and _is_reached(best, goal, is_wide=start.hops > 2):
                return
            for step in attempt(goal, start, best):
                if isinstance(step, GaveUp):
                    reasons.append(step.detail)
                    continue
                yield step
                if isinstance(step, Upper) and step.certificate:
                    if _is_reached(best := step.certificate.statement, goal, is_wide=start.hops > 1):
                        return
                elif (
                    isinstance(step, Working)
                    and is_search
                    and (spent := spent + step.effort * (start.hops > NEAR)) > PATIENCE
                ):
                    raise TooMany("too many weighings")
    except TooMany as excess:
        reasons = [*reasons[-1:], f"the next start has {excess}"]
    yield GaveUp(detail=f"weighings do not suffice: {'; '.join(reasons[-2:])}")


def _wanted(goal: Goal) -> Statement:
    """For a ratio, what a witness reaches: no proof need aim lower."""
    scope, question, lower = goal.scope, goal.question, goal.sides.lower
    ratio = (
        Fraction(goal.colors - 1, goal.omega)
        if goal.omega
        else question.ratio or (lower.ratio if lower else Fraction(0))
    )
    return Statement(ratio, scope.grid, question.omega, scope.family, question.plus, scope.constraints)


def _weakness(statement: Statement, goal: Goal) -> tuple[Fraction, Fraction]:
    if goal.omega:
        return Fraction(statement.colors_allowed(statement.omega or goal.omega) or 0), Fraction(0)
    if goal.question.ratio is None:  # Then the constant term is free.
        return statement.ratio, statement.plus
    return max(statement.plus, goal.question.plus), statement.ratio


def _is_reached(best: Statement, goal: Goal, is_wide: bool) -> bool:
    """A free constant term may still fall once the ratio is reached, but is not worth a third hop."""
    is_free = is_wide and goal.question.ratio is None and not goal.omega
    return _weakness(replace(best, plus=Fraction(0)) if is_free else best, goal) <= _weakness(_wanted(goal), goal)


def attempt(goal: Goal, start: "Opening", best: Statement | None) -> Steps:
    """Begins at the aim, and weakens the statement whenever a ranking demands it, unless that makes it no news."""
    from adversary.upper.weighings.ground import Terrain  # NumPy is slow to import.
    from adversary.upper.weighings.rankings import Rankings
    from adversary.upper.weighings.scales import Budget, Scales

    wanted = _wanted(goal)
    ratio, plus, colors = (
        Budget(1, 0, wanted.ratio),
        Budget(0, 1, wanted.plus),
        Budget(wanted.omega or 1, 1, Fraction(0)),
    )
    if wanted.omega is not None:
        colors.stretch(wanted.ratio * wanted.omega + wanted.plus)
        rounds = [[colors]]
    elif goal.question.ratio is None and any(quota.most for quota in start.cases[0].rows.quotas):
        rounds = [[ratio], [ratio, plus]]  # First the least ratio, and then the least constant that goes with it.
    else:
        rounds = [[plus, ratio]]

    def statement() -> Statement:
        if wanted.omega is None:
            return replace(wanted, ratio=ratio.most, plus=plus.most)
        if floor(colors.most) == wanted.colors_allowed(wanted.omega):
            return wanted
        return replace(wanted, ratio=Fraction(floor(colors.most), wanted.omega), plus=Fraction(0))

    for budgets in rounds:
        documents = []
        for ground in map(Terrain, start.cases):
            rankings, scales, paid = Rankings(ground), Scales(ground, budgets), 0.0
            for count, faults in enumerate(rankings.escapes(), 1):
                if (2 * count + len(rankings.conditions)) * ground.layers > MAX_WORK:
                    raise TooMany("more weighings than can be checked")
                for weighing, light in scales.weighings(faults):
                    rankings.add(weighing, light)
                if best and _weakness(statement(), goal) >= _weakness(best, goal):
                    yield GaveUp(detail=f"{start.where}, fractional layers allow {_brief(statement())}")
                    return
                kinds = count * (len(faults) + KINDS_PER_RANKING) + ground.layers * KINDS_PER_LAYER
                if (effort := kinds / KINDS_PER_EFFORT + scales.lp.work / ENTRIES_PER_EFFORT) > paid + 0.05:
                    yield Working(effort - paid, f"{count} weighings {start.where}, for {_brief(statement())}")
                    paid = effort
            documents.append(rankings.document(scales.document))
    yield Upper.of(Certificate(statement(), method="weighings", proof={**start.document, "cases": documents}))


def _brief(statement: Statement) -> str:
    return f"{statement.colors_allowed(statement.omega)} colors" if statement.omega else f"the ratio {statement.ratio}"
