"""The counted wall, grown around the top as far as it is needed. docs/model.md has the argument.

Only some placements need support, so having no solution refutes. Those that a solution uses without support need it
from then on, which brings in their neighbors and the layers that hold them.
"""

from collections.abc import Iterator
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
    goal, demand = solving.goal, solving.goal.demand
    supported, most_kinds = set(neighbors(demand, grid, [top])), MOST_KINDS_AT_FIRST
    while True:
        model = Counted(demand, around(demand, grid, top, supported), most_kinds=most_kinds)
        try:
            end = yield from _settle(solving, model)
        except TooLarge:
            if not most_kinds:
                raise
            supported, most_kinds = {top}, 0
            continue
        if not isinstance(end, Loose):
            return end is End.EMPTY
        if refuting_effort(goal) < inf:
            yield from _dive(Solving(goal, solving.rules), grid, top, end, model.placements)
        if supported.issuperset(end.intervals):  # A rule of the order has not told all.
            return False
        supported, most_kinds = supported.union(end.intervals), 0


def _settle(solving: Solving, model: Counted) -> Work[End | Loose]:
    """A maximization first has a short look for the best wall, to skip the colors on the way to it."""
    if not solving.goal.question.colors and refuting_effort(solving.goal) < inf:
        best = replace(model, seeks_best=True, allows_more=True)
        end = yield from solving.attempt(best, (yield from solving.encode(best)), BRIEF * solving.goal.turn)
        if end is not End.HARD:
            return end
    return (yield from solving.settle(model, refuting_effort(solving.goal)))


def _dive(solving: Solving, grid: int, top: Interval, end: End | Loose, offered: Placements) -> Work[None]:
    """Keeps just the placements of a solution, and adds those further out that could support them. This only finds."""
    demand, kept = solving.goal.demand, {top}
    for _ in range(DEEPEST_DIVE):
        if not isinstance(end, Loose):
            return
        kept |= set(end.intervals)
        spurned = frozenset(p for p in offered.intervals if p not in kept and p in offered.supported)
        offered = replace(around(demand, grid, top, kept), barred=offered.barred | spurned)
        model = Counted(demand, offered, True, not solving.goal.question.colors, MOST_KINDS_IN_A_DIVE)
        try:
            end = yield from solving.attempt(model, (yield from solving.encode(model)), BRIEF * solving.goal.turn)
        except TooLarge:
            return
