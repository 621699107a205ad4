"""Every instance within a window. This assumes nothing of the constraints."""

from collections.abc import Iterator
from functools import partial
from math import ceil

from adversary.models.asking import Blocking, End, Solving, counts
from adversary.models.goal import Goal
from adversary.models.grid import in_window
from adversary.models.placed import Boolean, Counted
from adversary.values.scope import Scope
from adversary.values.steps import Steps, Strategy

WIDEST = 8  # In longest lengths.


def offer(goal: Goal) -> Iterator[Strategy]:
    scope, rules = goal.scope, goal.imposed
    if scope.family.longest is None:
        return
    grid = 2 * scope.family.coarsest_grid if scope.grid == "real" else scope.grid
    if scope.window and (rules or grid == scope.grid):
        covered = goal.scope_under(rules, grid=grid)
        for wall in (Counted, Boolean) if counts(goal, rules) else (Boolean,):
            name = f"{'counted' if wall is Counted else 'Boolean'} wall on all of the window, on grid {grid}"
            yield Strategy(name, partial(_whole, goal, wall, grid, scope.window, covered), covered)
    elif any(not rule.is_local or grid != scope.grid for rule in rules):
        widest = goal.scope_under(rules, grid=grid, window=WIDEST * ceil(scope.family.longest))
        steps = partial(_widening, goal, grid, widest)
        yield Strategy(
            f"Boolean wall on ever wider windows, on grid {grid}", steps, None if goal.hides_order else widest
        )


def _whole(goal: Goal, wall: type[Counted | Boolean], grid: int, window: int, covered: Scope) -> Steps:
    solving = Solving(goal, goal.imposed, Blocking.ALL_ORDERS)
    yield from solving.refute([[wall(goal.demand, in_window(goal.demand, grid, 0, window))]], covered)


def _widening(goal: Goal, grid: int, widest: Scope) -> Steps:
    """Each window reaches left of 0 too, for constraints that want that."""
    solving, end = Solving(goal, goal.imposed, Blocking.SOME_ORDERS), None
    for quarters in range(1, 5):
        right = (widest.window or 0) * quarters // 4
        end = yield from solving.settle(
            Boolean(goal.demand, in_window(goal.demand, grid, -right // 2, right)), goal.turn
        )
    if end is End.EMPTY and not goal.hides_order:
        yield solving.exhausted(widest)
