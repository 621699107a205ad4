"""Shares effort among the strategies of a plan, and turns their outcomes into one."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import replace
from math import inf

from adversary.models.goal import Goal
from adversary.values.errors import InternalError
from adversary.values.steps import GaveUp, Lower, Step, Steps, Strategy, TooLarge, TooMany, Upper, Working
from adversary.values.verdict import Reason, Undecided


def decide(
    goal: Goal, strategies: Sequence[Strategy], tell: Callable[[str], None], budget: float = inf
) -> Lower | Upper | Undecided:
    """Always advances the strategy that has had least. What it returns as `Upper` covers the question."""
    running = {strategy: strategy.steps() for strategy in strategies}
    spent, ended = dict.fromkeys(running, 0.0), list[Upper | GaveUp]()
    while running:
        strategy = min(running, key=lambda each: (goal.spent < each.delay, spent[each] / each.share // goal.turn))
        match outcome := step(running[strategy]):
            case Working(effort, doing):
                tell(f"{goal.colors} colors: {doing or strategy.name}")
                spent[strategy] += effort
                goal.notes[Working] = goal.notes.get(Working, 0) + effort
                if sum(spent.values()) > budget:
                    return Undecided(goal.colors, goal.scope, Reason.TIME)
            case Lower(instance):
                if not goal.is_met_by(instance):
                    raise InternalError(f"the strategy {strategy.name!r} proposed what does not meet the goal")
                return outcome
            case Upper(scope):
                if scope.covers(goal.scope):
                    return outcome
                ended.append(outcome)
                del running[strategy]
            case GaveUp():
                ended.append(outcome)
                del running[strategy]
    return _undecided(goal, ended)


def step(steps: Steps) -> Step:
    try:
        return next(steps, GaveUp())
    except TooMany:
        return GaveUp()
    except TooLarge:
        return GaveUp(Reason.MEMORY, "the next model would not fit")


def _undecided(goal: Goal, ended: Sequence[Upper | GaveUp]) -> Undecided:
    """More memory might help, so its lack outranks all else. Only an exhausted scope is ever named as empty."""
    gave_up = [outcome for outcome in ended if isinstance(outcome, GaveUp)]
    if lack := next((outcome for outcome in gave_up if outcome.reason is Reason.MEMORY), None):
        return Undecided(goal.colors, goal.scope, Reason.MEMORY, lack.detail)
    detail = next((outcome.detail for outcome in reversed(gave_up) if outcome.detail), advice(goal))
    scopes = [replace(o.scope, constraints=goal.scope.constraints) for o in ended if isinstance(o, Upper)]
    if not scopes:
        return Undecided(goal.colors, goal.scope, Reason.GAVE_UP, detail)
    widest = max(reversed(scopes), key=lambda scope: sum(map(scope.covers, scopes)))
    return Undecided(goal.colors, widest, Reason.SCOPE, detail)


def advice(goal: Goal) -> str:
    """How to ask so that a refutation is possible."""
    scope = goal.scope
    if goal.question.algorithm:
        return "to refute, give a grid and a small max-size; and a window, if the algorithm reads positions"
    if goal.rules and (scope.grid == "real" or scope.family.longest is None):
        return "under constraints, only a grid of bounded lengths can be refuted"
    if goal.rules:
        return "to refute, let each constraint declare what it survives, or give a window"
    return "to refute, give cells or a max-size" if scope.family.longest is None else "to refute, give a grid"


def all_of(cases: Sequence[Generator[Step, None, bool]], turn: float) -> Generator[Step, None, bool]:
    """Takes turns among cases, each of which returns whether it is empty. Returns whether all are."""
    spent, all_empty = dict.fromkeys(cases, 0.0), True
    while spent:
        case = min(spent, key=lambda case: spent[case] // turn)
        try:
            outcome = next(case)
        except StopIteration as end:
            all_empty &= end.value is True
            del spent[case]
        else:
            spent[case] += outcome.effort if isinstance(outcome, Working) else 0
            yield outcome
    return all_empty
