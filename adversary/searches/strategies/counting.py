"""The counted wall, grown around the top as far as it is needed. docs/model.md has the argument.

Only some placements need support, so having no solution refutes. Those that a solution uses without support need it
from then on, which brings in their neighbors and the layers that hold them.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf

from adversary.core.interval import Interval
from adversary.core.scope import Scope
from adversary.encodings.grid import Placements, around, neighbors
from adversary.encodings.model import TooLarge
from adversary.encodings.placed import Counted
from adversary.searches.goal import Goal
from adversary.searches.scheduler import all_of
from adversary.searches.solving import End, Loose, Solving, Work, counts, grids_to_try, refuting_effort
from adversary.searches.strategy import Steps, Strategy
from adversary.verifier.bounds import stopping_bound

MOST_KINDS_AT_FIRST = 6000  # With more, not even all the top's neighbors start with support.
MOST_KINDS_IN_A_DIVE = 4000
DEEPEST_DIVE = 10
BRIEF = 0.4  # Of a turn.


def offer(goal: Goal) -> Iterator[Strategy]:
    if not counts(goal, ()):
        return
    local = [rule for rule in goal.imposed if rule.is_local and rule.is_countable]
    for grid in grids_to_try(goal):
        if goal.scope.grid == grid or local == goal.imposed:
            scope = goal.scope_under(local, grid=grid, window=None)
            solving = Solving(goal, local, stays_local=True)
            yield Strategy(f"counted wall on grid {grid} (CP-SAT)", partial(_steps, solving, grid, scope), scope)
        if local != goal.imposed and counts(goal, goal.imposed):
            name = f"counted wall on grid {grid} under every constraint (CP-SAT)"
            yield Strategy(name, partial(_steps, Solving(goal, goal.imposed), grid, None))


def _steps(solving: Solving, grid: int, scope: Scope | None) -> Steps:
    tops = solving.goal.scope.family.shapes(grid)
    if (yield from all_of([_is_empty(solving, grid, top) for top in tops], solving.goal.turn)) and scope:
        yield solving.exhausted(scope)


def _is_empty(solving: Solving, grid: int, top: Interval) -> Work[bool]:
    goal, demand, effort = solving.goal, solving.goal.demand, refuting_effort(solving.goal)
    supported, most_kinds = set(neighbors(demand, grid, [top])), MOST_KINDS_AT_FIRST
    while True:
        model = Counted(demand, around(demand, grid, top, supported), most_kinds=most_kinds)
        try:
            if most_kinds and effort < inf and not goal.question.colors:
                yield from _leap(solving, grid, top, model)
            end = yield from solving.settle(model, effort)
        except TooLarge:
            if not most_kinds:
                raise
            supported, most_kinds = {top}, 0
            continue
        if not isinstance(end, Loose):
            return end is End.EMPTY
        if effort < inf:
            yield from _dive(Solving(goal, solving.rules), grid, top, end, model.placements)
        if supported.issuperset(end.intervals):  # An encoding of the order has not told all.
            return False
        supported, most_kinds = supported.union(end.intervals), 0


def _leap(solving: Solving, grid: int, top: Interval, model: Counted) -> Work[None]:
    """A maximization bisects for the most colors that the relaxation allows, and dives there. This only finds."""
    goal, key = solving.goal, (__name__, grid, top, *solving.rules)
    high = goal.notes.get(key, stopping_bound(goal.scope.family, grid, goal.omega).value + 1)
    while high > goal.colors + 1:
        low, reached = goal.colors, None
        while high > low + 1:
            aiming = Solving(replace(goal, colors=(low + high) // 2), solving.rules)
            end = yield from _briefly(aiming, replace(model, demand=aiming.goal.demand))
            if isinstance(end, Loose):
                low, reached = aiming.goal.colors, (aiming, end)
            else:
                high = goal.notes[key] = aiming.goal.colors
        if reached:
            yield from _dive(reached[0], grid, top, reached[1], model.placements)
        high = (goal.colors + low + 1) // 2


def _dive(solving: Solving, grid: int, top: Interval, end: End | Loose, offered: Placements) -> Work[None]:
    """Keeps a solution's placements and their ranking, and adds what could support the outer ones. This only finds."""
    demand, kept = solving.goal.demand, {top}
    with suppress(TooLarge):
        for _ in range(DEEPEST_DIVE):
            if not isinstance(end, Loose):
                return
            kept |= set(end.intervals)
            barred, ranking = offered.barred | (offered.supported - kept), [p for p in end.ranking if p in kept]
            offered = replace(around(demand, grid, top, kept), barred=barred, ranking=ranking)
            end = yield from _briefly(solving, Counted(demand, offered, True, MOST_KINDS_IN_A_DIVE))


def _briefly(solving: Solving, model: Counted) -> Work[End | Loose]:
    return (yield from solving.attempt(model, (yield from solving.encode(model)), BRIEF * solving.goal.turn))
