"""Intervals of any length, as runs of cells."""

from collections.abc import Iterator
from functools import partial
from itertools import count

from adversary.models.asking import Solving
from adversary.models.goal import Goal
from adversary.models.model import Model
from adversary.models.placed import Boolean
from adversary.models.runs import InCells, every_run
from adversary.values.scope import Scope
from adversary.values.steps import Strategy


def offer(goal: Goal) -> Iterator[Strategy]:
    if goal.scope.family.longest is not None:
        return
    plain, ruled = Solving(goal), Solving(goal, goal.imposed)
    if most := most_cells(goal.scope):
        scope = goal.scope_under((), grid="real")
        steps = partial(plain.refute, [[InCells(goal.demand, most)]], scope)
        yield Strategy(f"runs of {most} cells ({plain.engine_name})", steps, scope)
    yield Strategy(f"runs of ever more cells ({ruled.engine_name})", partial(ruled.find, _widening(goal, most)))


def most_cells(scope: Scope) -> int | None:
    """An instance has no more maximal cliques than intervals."""
    return min((max(limit, 1) for limit in (scope.cells, scope.max_size) if limit is not None), default=None)


def _widening(goal: Goal, most: int | None) -> Iterator[Model]:
    for step in count():
        wanted = (2 + step % 2) << (1 + step // 2)  # 4, 6, 8, 12, 16, ...
        cells = min(wanted, most or wanted)
        yield Boolean(goal.demand, every_run(goal.demand, cells)) if goal.imposed else InCells(goal.demand, cells)
        if cells == most:
            return
